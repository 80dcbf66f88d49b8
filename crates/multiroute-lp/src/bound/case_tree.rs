//! The tree of cases: which one to take up next, and what becomes of it.

use std::collections::BTreeMap;
use std::rc::Rc;

use multiroute_graph::{Control, LinkState, Stop};

use super::branching::PseudoCosts;
use super::case_lp::CaseLp;
use super::cutting::Stage;
use super::dual::{Dual, Grid};
use super::goal::Goal;
use super::record::Record;
use super::row::{Point, Row};
use super::separation::Separator;
use super::skeleton::Skeleton;
use super::states::{Split, States};
use crate::Error;

/// Beyond so many open cases times spans, the search goes depth first to spare memory.
const MOST_OPEN_CELLS: usize = 5_000_000;
/// The percentage of the work, witness and time that is spent on proving the best ratio itself.
const BEFORE_CONCEDING: u8 = 55;
/// A price that is lowered falls to this share of what it must, so that it falls seldom.
const CONCESSION: f64 = 0.997;

/// The cuts that agree with some answers.
pub(super) struct Case {
    pub(super) states: Vec<States>,
    /// By its own multipliers or those of a case above.
    pub(super) bound: i64,
    /// Its own best multipliers.
    pub(super) dual: Option<Rc<Dual>>,
    /// Absent at the root.
    pub(super) origin: Option<Origin>,
    /// Its position in the record, if it is there.
    pub(super) entry: Option<usize>,
}

/// The split that a case came from.
pub(super) struct Origin {
    /// The parent's multipliers, whose rows make a good start.
    pub(super) dual: Rc<Dual>,
    pub(super) split: Split,
    pub(super) holds: bool,
    /// How far the answer moves the parent's optimum.
    pub(super) distance: f64,
}

impl Case {
    pub(super) fn offer(&mut self, dual: Dual) {
        if self.dual.as_ref().is_none_or(|own| dual.bound >= own.bound) {
            self.bound = self.bound.max(dual.bound);
            self.dual = Some(Rc::new(dual));
        }
    }
}

/// When a run of the search ends, and how much of it is recorded.
pub(super) struct Limits<'a> {
    pub(super) work: u64,
    pub(super) witness: usize,
    /// Whether to go on once the witness is full.
    pub(super) beyond_witness: bool,
    pub(super) control: &'a Control,
}

/// A set of spans that answers the question, and its [value](Skeleton::value).
pub(super) struct BestCut {
    pub(super) removed: Vec<bool>,
    value: f64,
}

pub(super) struct CaseTree {
    pub(super) skeleton: Rc<Skeleton>,
    pub(super) grid: Grid,
    pub(super) lp: CaseLp,
    pub(super) stage: Stage,
    pub(super) separator: Separator,
    pub(super) pseudo_costs: PseudoCosts,
    pub(super) record: Record,
    /// The best cut so far.
    pub(super) best: BestCut,
    /// The bound at which a case holds no better cut.
    pub(super) ceiling: i64,
    /// By bound, and the newest first among equals.
    open: BTreeMap<(i64, usize), Case>,
    /// Cases that are taken up before the open ones, from the end.
    dive: Vec<Case>,
    /// How many cases have been open.
    opened: usize,
}

impl CaseTree {
    /// Starts from the best of these spans, all spans and none.
    pub(super) fn new(skeleton: Rc<Skeleton>, removed: Vec<bool>) -> Result<Self, Error> {
        let [all, none] = [true, false].map(|removed| vec![removed; skeleton.span_count()]);
        let starts = [removed, all, none].map(|removed| BestCut {
            value: skeleton.value(&removed),
            removed,
        });
        let best = starts
            .into_iter()
            .min_by(|a, b| a.value.total_cmp(&b.value));
        let best = best.expect("there are three");
        let grid = skeleton.grid(best.value);
        let (stage, groups) = Stage::first(&skeleton);
        let root = Case {
            states: States::initial(&skeleton),
            bound: 0,
            dual: None,
            origin: None,
            entry: Some(0),
        };
        let mut lp = CaseLp::new(&skeleton, &grid, groups)?;
        if let Goal::Worst(budget) = skeleton.goal {
            lp.add([Rc::new(Row::budget(&skeleton, budget))])?;
        }
        Ok(Self {
            lp,
            stage,
            separator: Separator::new(),
            pseudo_costs: PseudoCosts::new(skeleton.span_count()),
            record: Record::new(),
            ceiling: skeleton.ceiling(&grid, best.value),
            best,
            open: BTreeMap::new(),
            dive: vec![root],
            opened: 0,
            skeleton,
            grid,
        })
    }

    /// Takes these spans as the best cut if they are better. Says if they answer the question.
    pub(super) fn offer(&mut self, removed: Vec<bool>) -> bool {
        let value = self.skeleton.value(&removed);
        if value < self.best.value {
            self.ceiling = self.ceiling.min(self.skeleton.ceiling(&self.grid, value));
            self.best = BestCut { removed, value };
        }
        value.is_finite()
    }

    /// Starts again if the best cut has become too cheap for the grid, or its ratio is no longer the aim.
    fn refine(&mut self) -> Result<(), Error> {
        let is_stale = match self.skeleton.goal {
            Goal::Sparsest => {
                self.grid.price != self.best.value || matches!(self.stage, Stage::Conceding)
            }
            _ => self.grid.is_too_coarse_for(self.best.value),
        };
        if is_stale {
            let work = self.work();
            *self = Self::new(Rc::clone(&self.skeleton), self.best.removed.clone())?;
            self.lp.work = work;
        }
        Ok(())
    }

    /// No cut is cheaper than so many units.
    pub(super) fn bound(&self) -> i64 {
        let waiting = self.open.values().take(1).chain(&self.dive);
        waiting.map(|case| case.bound).fold(self.ceiling, i64::min)
    }

    pub(super) fn work(&self) -> u64 {
        self.lp.work + self.separator.work
    }

    pub(super) fn must_stop(&self, limits: &Limits) -> bool {
        self.work() >= limits.work || limits.control.stop().is_some()
    }

    pub(super) fn report(&self, stage: &'static str, bound: i64, control: &Control) {
        let value = match self.skeleton.goal {
            Goal::Worst(_) => self.skeleton.stakes.exposed(self.best.value),
            _ => self.best.value,
        };
        let bound = self.skeleton.proven(&self.grid, bound.min(self.ceiling));
        control.report(stage, Some(value), Some(bound));
    }

    /// Takes up cases until none is left or a limit is met. If HiGHS fails, all bounds still hold.
    /// Says if time ran out for dividing cases, although some was left to concede the others.
    pub(super) fn run(&mut self, limits: &Limits) -> Result<Option<Stop>, Error> {
        if self.skeleton.goal != Goal::Sparsest || limits.beyond_witness {
            return self.branch(limits).map(|()| None);
        }
        let control = limits.control.share(BEFORE_CONCEDING);
        self.branch(&Limits {
            work: limits.work / 100 * u64::from(BEFORE_CONCEDING),
            witness: limits.witness / 100 * usize::from(BEFORE_CONCEDING),
            control: &control,
            ..*limits
        })?;
        let stop = control.stop().filter(|_| self.bound() < self.ceiling);
        self.stage = Stage::Conceding;
        while let Some(mut case) = self.next_case() {
            let closed = self.concede(&mut case, limits);
            if !matches!(closed, Ok(true)) {
                self.dive.push(case);
                return closed.map(|_| stop);
            }
        }
        Ok(stop)
    }

    /// An open case proves next to nothing about the ratio. This closes one by lowering the price to
    /// the ratio of its optimum, again and again (Dinkelbach's method). Says whether it got so far.
    fn concede(&mut self, case: &mut Case, limits: &Limits) -> Result<bool, Error> {
        while case.bound < self.ceiling {
            let Some(point) = self.tighten_and_record(case, limits)? else {
                return Ok(false);
            };
            if case.bound < self.ceiling {
                let factor = (self.skeleton.ratio_at(&point) / self.grid.price).min(1.0);
                let first = 2 * self.skeleton.span_count();
                self.grid.lower_price(first, factor * CONCESSION);
                self.lp.reprice(&self.grid)?;
            }
        }
        Ok(true)
    }

    fn next_case(&mut self) -> Option<Case> {
        self.dive.pop().or_else(|| Some(self.open.pop_first()?.1))
    }

    fn branch(&mut self, limits: &Limits) -> Result<(), Error> {
        while !self.must_stop(limits) {
            self.refine()?;
            let recording = self.record.size < limits.witness;
            if !recording && !limits.beyond_witness {
                break;
            }
            let Some(mut case) = self.next_case() else {
                break;
            };
            case.entry = case.entry.filter(|_| recording);
            if case.bound < self.ceiling {
                match self.take_up(&mut case, limits) {
                    Ok(true) => {}
                    unfinished => {
                        self.dive.push(case);
                        unfinished?;
                    }
                }
                self.report("branching", self.bound(), limits.control);
            }
        }
        Ok(())
    }

    fn tighten_and_record(
        &mut self,
        case: &mut Case,
        limits: &Limits,
    ) -> Result<Option<Point>, Error> {
        let point = self.tighten(case, limits);
        if let (Some(entry), Some(dual)) = (case.entry, &case.dual) {
            self.record.set(entry, dual);
        }
        point
    }

    /// Closes or divides a case, and says whether it got so far.
    fn take_up(&mut self, case: &mut Case, limits: &Limits) -> Result<bool, Error> {
        let point = self.tighten_and_record(case, limits)?;
        let (Some(point), Some(dual)) = (point, case.dual.clone()) else {
            return Ok(false);
        };
        if let Some(origin) = &case.origin {
            let gain = case.bound.min(self.ceiling) - origin.dual.bound;
            self.pseudo_costs
                .note(origin.split, origin.holds, gain, origin.distance);
        }
        if case.bound < self.ceiling {
            let mut states = case.states.clone();
            dual.rule_out(&self.grid, self.ceiling, &mut states);
            // A witness needs a split before it can take new multipliers.
            if Split::open(&states).next().is_some() {
                case.states = states;
            }
            self.divide(case, &dual, &point, limits)?;
        }
        Ok(true)
    }

    fn divide(
        &mut self,
        case: &Case,
        dual: &Rc<Dual>,
        point: &Point,
        limits: &Limits,
    ) -> Result<(), Error> {
        let Some((split, probes)) = self.choose_split(case, point, limits)? else {
            // Each span has one state left, so the case holds at most one cut.
            self.offer(
                case.states
                    .iter()
                    .map(|states| states.has(LinkState::Cut))
                    .collect(),
            );
            return Ok(());
        };
        let entries = case.entry.map(|entry| self.record.split(entry, split));
        let mut sides = Vec::new();
        for (holds, probe) in [false, true].into_iter().zip(probes) {
            let mut side = Case {
                states: split.side(&case.states, holds),
                bound: case.bound,
                dual: None,
                origin: Some(Origin {
                    dual: Rc::clone(dual),
                    split,
                    holds,
                    distance: split.distances(point)[usize::from(holds)],
                }),
                entry: entries.map(|entries| entries[usize::from(holds)]),
            };
            probe.into_iter().for_each(|dual| side.offer(dual));
            if let (Some(entry), Some(dual)) = (side.entry, &side.dual) {
                self.record.set(entry, dual);
            }
            sides.extend((side.bound < self.ceiling).then_some(side));
        }
        self.queue(sides, entries.is_some());
        Ok(())
    }

    /// A witness needs the weakest case first. Beyond it, one side is taken up at once: its program
    /// is nearly solved, and cuts are found deep in the tree.
    fn queue(&mut self, mut sides: Vec<Case>, recorded: bool) {
        sides.sort_by_key(|side| std::cmp::Reverse(side.bound));
        if self.open.len() * (self.skeleton.span_count() + 100) > MOST_OPEN_CELLS {
            self.dive.append(&mut sides);
        } else if !recorded {
            self.dive.extend(sides.pop());
        }
        for side in sides {
            self.opened += 1;
            self.open
                .insert((side.bound, usize::MAX - self.opened), side);
        }
    }
}
