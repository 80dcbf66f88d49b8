//! The tree of cases: which one to take up next, and what becomes of it.
//!
//! It takes the weakest bound first while it records a witness, and dives beyond that. For a ratio, cases
//! that stay open are closed by Dinkelbach's method.

use std::collections::BTreeMap;
use std::rc::Rc;

use multiroute_graph::{LinkState, Stop};

use super::branching::PseudoCosts;
use super::cutting::{CuttingPlanes, Stage};
use super::dual::Dual;
use super::objective::Objective;
use super::proof_tree::ProofTree;
use super::reduced::ReducedInstance;
use super::row::Point;
use super::states::{Split, States};
use super::subproblem::{Limits, Origin, Subproblem};
use crate::Error;

/// Beyond so many open cases times spans, the search goes depth first to spare memory. A cell is a byte,
/// but each case also holds on to multipliers and rows.
const MOST_OPEN_CELLS: usize = 5_000_000;
/// The percentage of the work, witness and time that is spent on proving the best ratio itself. A
/// judgement: about half, since the rest must pay for closing every case that this part opens.
const BEFORE_DINKELBACH: u8 = 55;
/// A price that is lowered falls to this share of what it must, so that it falls seldom.
const PRICE_MARGIN: f64 = 0.997;

pub(super) struct CaseTree {
    pub(super) planes: CuttingPlanes,
    pub(super) record: ProofTree,
    pseudo_costs: PseudoCosts,
    /// By bound, and the newest first among equals.
    open: BTreeMap<(i64, usize), Subproblem>,
    /// Cases that are taken up before the open ones, from the end.
    dive: Vec<Subproblem>,
    /// How many cases have been open.
    opened: usize,
}

impl CaseTree {
    /// Starts from the best of these spans, all spans and none.
    pub(super) fn new(reduced: Rc<ReducedInstance>, removed: Vec<bool>) -> Result<Self, Error> {
        let root = Subproblem {
            states: States::initial(&reduced),
            bound: 0,
            dual: None,
            origin: None,
            entry: Some(0),
        };
        Ok(Self {
            pseudo_costs: PseudoCosts::new(reduced.span_count()),
            planes: CuttingPlanes::new(reduced, removed)?,
            record: ProofTree::new(),
            open: BTreeMap::new(),
            dive: vec![root],
            opened: 0,
        })
    }

    /// Starts again if the best cut has become too cheap for the grid, or its ratio is no longer the aim.
    fn refine(&mut self) -> Result<(), Error> {
        let is_stale = match self.planes.reduced.objective {
            Objective::Sparsest => {
                self.planes.grid.price != self.planes.best.value
                    || matches!(self.planes.stage, Stage::Dinkelbach)
            }
            _ => self.planes.grid.is_too_coarse_for(self.planes.best.value),
        };
        if is_stale {
            let work = self.planes.work();
            *self = Self::new(
                Rc::clone(&self.planes.reduced),
                self.planes.best.removed.clone(),
            )?;
            self.planes.lp.work = work;
        }
        Ok(())
    }

    /// No cut is cheaper than so many units.
    pub(super) fn bound(&self) -> i64 {
        let waiting = self.open.values().take(1).chain(&self.dive);
        waiting
            .map(|case| case.bound)
            .fold(self.planes.ceiling, i64::min)
    }

    /// Takes up cases until none is left or a limit is met. If HiGHS fails, all bounds still hold.
    /// Says if time ran out for dividing cases, although some was left to close the others at a lower price.
    pub(super) fn run(&mut self, limits: &Limits) -> Result<Option<Stop>, Error> {
        if self.planes.reduced.objective != Objective::Sparsest || limits.beyond_witness {
            return self.branch(limits).map(|()| None);
        }
        let control = limits.control.share(BEFORE_DINKELBACH);
        self.branch(&Limits {
            work: limits.work / 100 * u64::from(BEFORE_DINKELBACH),
            witness: limits.witness / 100 * usize::from(BEFORE_DINKELBACH),
            control: &control,
            ..*limits
        })?;
        let stop = control
            .stop()
            .filter(|_| self.bound() < self.planes.ceiling);
        self.planes.stage = Stage::Dinkelbach;
        while let Some(mut case) = self.next_case() {
            let closed = self.close_by_dinkelbach(&mut case, limits);
            if !matches!(closed, Ok(true)) {
                self.dive.push(case);
                return closed.map(|_| stop);
            }
        }
        Ok(stop)
    }

    /// An open case proves next to nothing about the ratio. This closes one by lowering the price to
    /// the ratio of its optimum, again and again (Dinkelbach's method). Says whether it got so far.
    fn close_by_dinkelbach(
        &mut self,
        case: &mut Subproblem,
        limits: &Limits,
    ) -> Result<bool, Error> {
        while case.bound < self.planes.ceiling {
            let Some(point) = self.tighten_and_record(case, limits)? else {
                return Ok(false);
            };
            if case.bound < self.planes.ceiling {
                let factor =
                    (self.planes.reduced.ratio_at(&point) / self.planes.grid.price).min(1.0);
                let first = 2 * self.planes.reduced.span_count();
                self.planes.grid.lower_price(first, factor * PRICE_MARGIN);
                self.planes.lp.reprice(&self.planes.grid)?;
            }
        }
        Ok(true)
    }

    fn next_case(&mut self) -> Option<Subproblem> {
        self.dive.pop().or_else(|| Some(self.open.pop_first()?.1))
    }

    fn branch(&mut self, limits: &Limits) -> Result<(), Error> {
        while !self.planes.must_stop(limits) {
            self.refine()?;
            let recording = self.record.size < limits.witness;
            if !recording && !limits.beyond_witness {
                break;
            }
            let Some(mut case) = self.next_case() else {
                break;
            };
            case.entry = case.entry.filter(|_| recording);
            if case.bound < self.planes.ceiling {
                match self.take_up(&mut case, limits) {
                    Ok(true) => {}
                    unfinished => {
                        self.dive.push(case);
                        unfinished?;
                    }
                }
                self.planes
                    .report("branching", self.bound(), limits.control);
            }
        }
        Ok(())
    }

    fn tighten_and_record(
        &mut self,
        case: &mut Subproblem,
        limits: &Limits,
    ) -> Result<Option<Point>, Error> {
        let point = self.planes.tighten(case, limits);
        if let (Some(entry), Some(dual)) = (case.entry, &case.dual) {
            self.record.set(entry, dual);
        }
        point
    }

    /// Closes or divides a case, and says whether it got so far.
    fn take_up(&mut self, case: &mut Subproblem, limits: &Limits) -> Result<bool, Error> {
        let point = self.tighten_and_record(case, limits)?;
        let (Some(point), Some(dual)) = (point, case.dual.clone()) else {
            return Ok(false);
        };
        if let Some(origin) = &case.origin {
            let gain = case.bound.min(self.planes.ceiling) - origin.dual.bound;
            self.pseudo_costs
                .note(origin.split, origin.holds, gain, origin.distance);
        }
        if case.bound < self.planes.ceiling {
            let mut states = case.states.clone();
            dual.rule_out(&self.planes.grid, self.planes.ceiling, &mut states);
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
        case: &Subproblem,
        dual: &Rc<Dual>,
        point: &Point,
        limits: &Limits,
    ) -> Result<(), Error> {
        let Some((split, probes)) =
            self.pseudo_costs
                .choose_split(&mut self.planes, case, point, limits)?
        else {
            // Each span has one state left, so the case holds at most one cut.
            self.planes.offer(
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
            let mut side = Subproblem {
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
            sides.extend((side.bound < self.planes.ceiling).then_some(side));
        }
        self.queue(sides, entries.is_some());
        Ok(())
    }

    /// A witness needs the weakest case first. Beyond it, one side is taken up at once: its program
    /// is nearly solved, and cuts are found deep in the tree.
    fn queue(&mut self, mut sides: Vec<Subproblem>, recorded: bool) {
        sides.sort_by_key(|side| std::cmp::Reverse(side.bound));
        if self.open.len() * (self.planes.reduced.span_count() + 100) > MOST_OPEN_CELLS {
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
