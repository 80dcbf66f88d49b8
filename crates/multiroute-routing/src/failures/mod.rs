//! The links, nodes and risk groups whose failure exposes most demand. `docs/failures.md` describes the method.
//!
//! **Problem.** Among the sets of elements within a budget, rank those that leave most demand with fewer than h
//! routes. It is NP-hard. Risk groups only fail here, and do not bind the routes. Limits play no part.
//!
//! **Method.** [Greedy choices](greedy) give a first set. An [exhaustive search](exhaustive) follows, and if its
//! work does not suffice, [annealing]. They measure damage by [groups] or by [bundles].
//!
//! **Guarantee.** The set exposes at least as much as the greedy ones, and most of all if there is a bound.
//!
//! **Complexity.** One flow for each pair at most, and then the work that the effort allows.

mod annealing;
mod blocks;
mod bundles;
mod exhaustive;
mod gauge;
mod greedy;
mod groups;
mod outage;
mod ranking;
mod scenario;

use multiroute_graph::internal::separated_pairs;
use multiroute_graph::{Budget, Control, Element, ExactSum, Instance, RankedFailure, Stop};
use rayon::prelude::*;

use self::bundles::Bundles;
use self::gauge::Gauge;
use self::groups::Groups;
use self::outage::Outage;
use self::ranking::Ranking;
use self::scenario::{DEEPEST, Scenario};
use crate::network::column::scramble;
use crate::routes::shortest::GRACE;

/// The work of the exhaustive search at an effort of 1, and the least that the greedy choices get. It is a few
/// seconds, like that of the other searches.
const WORK: f64 = 1.5e9;
/// The runs of annealing, which are parallel, and the work of each. A fifth of that came within 0.1% of the
/// published values that were tried.
const RUNS: u64 = 4;
const RUN_WORK: f64 = 2.5e8;
/// A run on a small network ends after about so many looks at it for each candidate and each failure. A judgement.
const LOOKS: f64 = 200.0;
/// With more demands than so many for each node and edge, rerouting them costs more than it prunes. A judgement.
const CROWDED: usize = 8;
/// The search by groups skips harmless links, so it may take less work than expected. It is run to its end if the
/// expected work is at most the first of these times the allowed, and not begun above the second. Judgements.
const SURE: f64 = 2.0;
const HOPELESS: f64 = 8.0;
/// The exhaustive search leaves the other half of its time to annealing, or to the check that repeats it.
const EXHAUSTIVE_PERCENT: u8 = 50;

/// A search for the worst failures.
#[derive(Clone, Debug)]
pub struct FailureSearch {
    /// The h of each pair that has none of its own.
    pub routes: usize,
    /// What may fail.
    pub budget: Budget,
    /// How many sets to rank, if any. Where one element may fail, all are.
    pub rank: Option<usize>,
    /// Multiplies the work.
    pub effort: f64,
    /// Whether an exhaustive search that did not end is tried again, with no limit on its work.
    pub is_unlimited: bool,
    /// Seeds the annealing.
    pub seed: u64,
    /// Ends the search early.
    pub control: Control,
}

/// What a [`FailureSearch`] found.
#[derive(Clone, Debug, Default)]
pub struct WorstFailures {
    /// The worst set, ascending.
    pub failures: Vec<Element>,
    /// Empty unless it was asked for.
    pub ranking: Vec<RankedFailure>,
    /// If every set that can matter was tried: the most demand that one exposes. The ranking is then complete.
    pub bound: Option<f64>,
    /// Why some stage ended early.
    pub stopped: Option<Stop>,
}

impl FailureSearch {
    /// Runs it for all pairs of the instance. Unless it is stopped, the result does not depend on the threads.
    pub fn run(&self, instance: &Instance) -> WorstFailures {
        let _span = tracing::info_span!("failures", routes = self.routes).entered();
        self.control.report("trying failures", None, None);
        let scenario = Scenario::new(instance, self.routes, self.budget);
        let mut outage = Outage::new(&scenario, &self.control);
        match scenario.only_links {
            true => greedy::heaviest_ends_first(&mut outage),
            false => greedy::busiest_first(&mut outage),
        }
        let groups = Groups::new(&scenario);
        let found = self.search(&scenario, groups.as_ref(), &outage.failed);
        found.unwrap_or_else(|| WorstFailures {
            failures: scenario.elements_of(&outage.failed),
            stopped: self.control.stop(),
            ..WorstFailures::default()
        })
    }

    /// Goes on from a set that was chosen without counting routes. `None` if it is stopped before it knows the damage
    /// of any set.
    fn search(
        &self,
        scenario: &Scenario,
        groups: Option<&Groups>,
        first: &[usize],
    ) -> Option<WorstFailures> {
        let room = scenario.room(scenario.budget, |_| true);
        let expected = groups.map_or(f64::INFINITY, |own| expected_work(scenario, own, room));
        let is_crowded = scenario.demands.len() > CROWDED * scenario.size();
        let by_groups = groups.filter(|_| is_crowded || expected <= SURE * self.ample_work());
        let for_one_route = groups.filter(|_| scenario.most_routes == 1);
        let thorough = match by_groups {
            Some(groups) => Gauge::Groups(groups),
            None => Gauge::Bundles(Bundles::new(scenario, &self.control)?),
        };
        let quick = for_one_route.map_or_else(|| thorough.clone(), Gauge::Groups);

        let control = self.control.with_grace(GRACE);
        let base = quick.probe(&mut Outage::new(scenario, &control), -1)?;
        let places = match (self.rank, self.budget) {
            (Some(_), Budget::Failures(kinds)) if kinds.count == 1 => usize::MAX,
            (rank, _) => rank.unwrap_or(1).max(1),
        };
        let (mut ranking, mut seen) = (Ranking::new(places, base), Ranking::new(places, base));
        let mut stopped = self.choose_greedily(scenario, &quick, first, &mut seen);
        stopped = stopped.or(self.admit(scenario, &quick, &seen, &mut ranking));
        // Whether the ranking is complete, and why the search was stopped if it was.
        let try_all = |ranking: &mut Ranking, work: f64| {
            let control = self.control.share(EXHAUSTIVE_PERCENT);
            let mut outage = Outage::new(scenario, &control);
            let work = match by_groups {
                _ if ranking.floor() == scenario.total => return (true, None),
                Some(_) if expected <= SURE * work => u64::MAX,
                Some(_) if expected > HOPELESS * work => return (false, None),
                _ => work as u64,
            };
            let is_complete = exhaustive::search(&thorough, &mut outage, ranking, work);
            (is_complete, outage.work.stopped)
        };
        let (mut is_complete, mut cut_short) = try_all(&mut ranking, WORK * self.effort);
        if !is_complete {
            (ranking.iter()).for_each(|(value, set)| seen.offer(value, set));
            stopped = stopped.or(self.anneal(scenario, &quick, room, &mut seen));
            stopped = stopped.or(self.admit(scenario, &quick, &seen, &mut ranking));
            if self.is_unlimited {
                (is_complete, cut_short) = try_all(&mut ranking, f64::INFINITY);
            }
        }
        // A stage that had its grace takes a cancel for the end of its time.
        let stopped = stopped.or(cut_short).filter(|_| !is_complete);
        let stopped = stopped.map(|own| self.control.stop().unwrap_or(own));

        // A stopped run may not have got to prune its worst set, or to measure any.
        let (value, mut set) = std::cmp::max_by_key(seen.worst(), ranking.worst(), |own| own.0);
        if set.is_empty() && stopped.is_some() {
            set = first;
        }
        let is_proven = is_complete && (scenario.is_exact || self.rank.is_none());
        Some(WorstFailures {
            failures: scenario.elements_of(set),
            ranking: self
                .rank
                .map_or(Vec::new(), |_| self.list(scenario, &ranking)),
            bound: is_proven.then(|| scenario.round_up(value)),
            stopped,
        })
    }

    /// The work of an effort of at least 1, for the stages that a lower one must not starve.
    fn ample_work(&self) -> f64 {
        WORK * self.effort.max(1.0)
    }

    fn choose_greedily(
        &self,
        scenario: &Scenario,
        gauge: &Gauge,
        first: &[usize],
        seen: &mut Ranking,
    ) -> Option<Stop> {
        let control = self.control.with_grace(GRACE);
        let mut offer = |set: &[usize]| {
            let mut outage = Outage::new(scenario, &control);
            outage.set_to(set);
            let value = gauge.probe(&mut outage, -1);
            value.inspect(|&value| seen.offer(value, set));
            outage.work.stopped
        };
        let mut stopped = offer(first);
        let control = self.control.share(EXHAUSTIVE_PERCENT);
        let costs_differ = matches!(self.budget, Budget::Capacity(_));
        for by_cost in [false].into_iter().chain(costs_differ.then_some(true)) {
            let mut outage = Outage::new(scenario, &control);
            outage.work.allow(self.ample_work() as u64);
            greedy::most_damage_first(&mut gauge.clone(), &mut outage, by_cost);
            stopped = stopped.or(outage.work.stopped).or(offer(&outage.failed));
        }
        stopped
    }

    /// Each run starts from the worst set so far.
    fn anneal(
        &self,
        scenario: &Scenario,
        gauge: &Gauge,
        room: usize,
        seen: &mut Ranking,
    ) -> Option<Stop> {
        let value = scenario.grid.value(seen.worst().0);
        self.control.report("swapping failures", Some(value), None);
        let looks = LOOKS * scenario.candidates.len() as f64 * room as f64;
        let size = scenario.size() + scenario.demands.len();
        let work = self.effort * RUN_WORK.min(looks * size as f64);
        let run = |run: u64| {
            // Runs that wait for a thread would get no time, so each takes its part of what is left.
            let waves = (RUNS - run).div_ceil(rayon::current_num_threads() as u64);
            let control = self.control.share((100 / waves) as u8);
            let (mut outage, mut own) = (Outage::new(scenario, &control), seen.clone());
            outage.set_to(seen.worst().1);
            outage.work.allow(work as u64);
            annealing::anneal(
                gauge.clone(),
                &mut outage,
                &mut own,
                scramble(self.seed) ^ run,
            );
            (run, own, outage.work.stopped)
        };
        let mut runs: Vec<_> = (0..RUNS).par_bridge().map(run).collect();
        runs.sort_by_key(|run| run.0);
        for (value, set) in runs.iter().flat_map(|run| run.1.iter()) {
            seen.offer(value, set);
        }
        runs.iter().find_map(|run| run.2)
    }

    /// Ranks the sets that were seen, each without the members that add nothing.
    fn admit(
        &self,
        scenario: &Scenario,
        gauge: &Gauge,
        seen: &Ranking,
        ranking: &mut Ranking,
    ) -> Option<Stop> {
        let control = self.control.with_grace(GRACE);
        let (mut outage, mut gauge) = (Outage::new(scenario, &control), gauge.clone());
        outage.work.allow(self.ample_work() as u64);
        for (value, set) in seen.iter() {
            if value > ranking.floor() {
                outage.set_to(set);
                let needed = (gauge.survey(&mut outage)).and(gauge.needed(&mut outage, value));
                needed.inspect(|set| ranking.offer(value, set));
            }
        }
        outage.work.stopped
    }

    fn list(&self, scenario: &Scenario, ranking: &Ranking) -> Vec<RankedFailure> {
        let instance = scenario.elements.instance;
        let entry = |(weight, set)| {
            let failures = scenario.elements_of(set);
            if scenario.is_exact {
                return RankedFailure::new(failures, scenario.grid.value(weight));
            }
            let links = scenario.elements.links_of_all(&failures);
            let pairs = separated_pairs(instance, self.routes, &links).into_iter();
            let demand = ExactSum::from_iter(pairs.map(|pair| instance[pair].demand));
            RankedFailure::new(failures, demand.round_down())
        };
        let mut list = Vec::from_iter(ranking.iter().map(entry));
        list.sort_by(|first, second| second.value.total_cmp(&first.value));
        list
    }
}

/// The work of an exhaustive search by groups that prunes nothing.
fn expected_work(scenario: &Scenario, groups: &Groups, room: usize) -> f64 {
    let count = scenario.candidates.len();
    let is_risk = |own: &&scenario::Candidate| matches!(own.element, Element::Risk(_));
    let unknown = match scenario.most_routes {
        1 => scenario.candidates.iter().filter(is_risk).count(),
        _ => count,
    };
    // The sets of fewer than `room` candidates, and of those the largest.
    let (mut inner, mut largest) = (1.0, 1.0);
    for size in 1..room.min(DEEPEST + 1) {
        largest *= (count + 1 - size) as f64 / size as f64;
        inner += largest;
    }
    let leaves = largest * unknown as f64 / room.max(1) as f64;
    (2.0 * inner + leaves) * groups.pass as f64
}
