//! The tree of cases: which one to take up next, and what becomes of it.

use std::collections::BTreeMap;
use std::rc::Rc;

use multiroute_graph::{Control, ExactSum, LinkState};

use super::branching::PseudoCosts;
use super::cutting::Stage;
use super::dual::{Dual, Grid};
use super::network::Network;
use super::program::Program;
use super::record::Record;
use super::row::Point;
use super::separation::Separator;
use super::states::{Split, States};
use super::tune;
use crate::Error;

/// Beyond so many open cases times links, the search goes depth first to spare memory.
const MOST_OPEN_CELLS: usize = 5_000_000;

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

pub(super) struct Search {
    pub(super) network: Network,
    pub(super) grid: Grid,
    pub(super) program: Program,
    pub(super) stage: Stage,
    pub(super) separator: Separator,
    pub(super) pseudo_costs: PseudoCosts,
    pub(super) record: Record,
    /// The links of the cheapest cut so far, and its capacity.
    pub(super) best: (Vec<bool>, f64),
    pub(super) ceiling: i64,
    /// The last optimum at the root.
    pub(super) root: Option<Point>,
    /// By bound, and the newest first among equals.
    open: BTreeMap<(i64, usize), Case>,
    /// Cases that are taken up before the open ones, from the end.
    dive: Vec<Case>,
    pub(super) made: usize,
}

impl Search {
    pub(super) fn new(network: Network, cut: Vec<bool>) -> Result<Self, Error> {
        let capacity = capacity(&network, &cut);
        let grid = Grid::new(&network.capacities, capacity);
        let free = network
            .always_between
            .iter()
            .filter(|between| !**between)
            .count();
        let groups = network.routes == 1
            || (network.routes == 2 && free <= tune("SMALL", 200.0) as usize)
            || free == 0;
        let root = Case {
            states: States::initial(&network),
            bound: 0,
            dual: None,
            origin: None,
            entry: Some(0),
        };
        Ok(Self {
            program: Program::new(&network, &grid, groups)?,
            stage: if groups {
                Stage::Decided
            } else {
                Stage::Lengths
            },
            separator: Separator::new(),
            pseudo_costs: PseudoCosts::new(network.link_count()),
            record: Record::new(),
            best: (cut, capacity),
            ceiling: grid.ceiling(capacity),
            root: None,
            open: BTreeMap::new(),
            dive: vec![root],
            made: 0,
            network,
            grid,
        })
    }

    /// Takes these links as the best cut if they are a cut and are cheaper. Says if they are a cut.
    pub(super) fn offer(&mut self, removed: Vec<bool>) -> bool {
        let (is_cut, capacity) = (
            self.network.is_cut(&removed),
            capacity(&self.network, &removed),
        );
        if is_cut && capacity < self.best.1 {
            self.best = (removed, capacity);
            self.ceiling = self.ceiling.min(self.grid.ceiling(capacity));
        }
        is_cut
    }

    /// No cut is cheaper than so many units.
    pub(super) fn bound(&self) -> i64 {
        let waiting = self.open.values().take(1).chain(&self.dive);
        waiting.map(|case| case.bound).fold(self.ceiling, i64::min)
    }

    pub(super) fn work(&self) -> u64 {
        self.program.work + self.separator.work
    }

    pub(super) fn must_stop(&self, limits: &Limits) -> bool {
        self.work() >= limits.work || limits.control.stop().is_some()
    }

    pub(super) fn report(&self, stage: &'static str, bound: i64, control: &Control) {
        let bound = self.grid.proven(bound.min(self.ceiling));
        control.report(stage, Some(self.best.1), Some(bound));
    }

    /// Takes up cases until none is left or a limit is met.
    pub(super) fn run(&mut self, limits: &Limits) -> Result<(), Error> {
        while !self.must_stop(limits) {
            let recording = self.record.size < limits.witness;
            if !recording && !limits.beyond_witness {
                break;
            }
            let next = self.dive.pop().or_else(|| Some(self.open.pop_first()?.1));
            let Some(mut case) = next else { break };
            case.entry = case.entry.filter(|_| recording);
            if case.bound < self.ceiling {
                self.take_up(case, limits)?;
                self.report("branching", self.bound(), limits.control);
            }
        }
        Ok(())
    }

    fn take_up(&mut self, mut case: Case, limits: &Limits) -> Result<(), Error> {
        let point = self.tighten(&mut case, limits)?;
        if let (Some(entry), Some(dual)) = (case.entry, &case.dual) {
            self.record.set(entry, dual);
        }
        let (Some(point), Some(dual)) = (point, case.dual.clone()) else {
            self.dive.push(case);
            return Ok(());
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
        Ok(())
    }

    fn divide(
        &mut self,
        case: Case,
        dual: &Rc<Dual>,
        point: &Point,
        limits: &Limits,
    ) -> Result<(), Error> {
        let Some((split, probes)) = self.choose_split(&case, point, limits)? else {
            // Each link has one state left, so the case holds at most one cut.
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
        if self.open.len() * (self.network.link_count() + 100) > MOST_OPEN_CELLS {
            self.dive.append(&mut sides);
        } else if !recorded && tune("DIVE", 1.0) > 0.0 {
            self.dive.extend(sides.pop());
        }
        for side in sides {
            self.made += 1;
            self.open.insert((side.bound, usize::MAX - self.made), side);
        }
    }
}

/// The exact sum, rounded up.
fn capacity(network: &Network, removed: &[bool]) -> f64 {
    let links = network.capacities.iter().zip(removed);
    links
        .filter(|(_, removed)| **removed)
        .map(|(capacity, _)| *capacity)
        .collect::<ExactSum>()
        .round_up()
}
