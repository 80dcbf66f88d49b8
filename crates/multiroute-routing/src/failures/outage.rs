//! The elements that have failed at some moment of a search, with its work space.

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{Control, EdgeId, Element, ExactSum, NodeId, RouteCounter};

use super::scenario::Scenario;

pub(super) struct Outage<'a> {
    pub(super) scenario: &'a Scenario<'a>,
    /// Positions of candidates.
    pub(super) failed: Vec<usize>,
    pub(super) has_failed: Vec<bool>,
    /// For each edge of the view, how many of them take it along.
    pub(super) closures: Vec<u32>,
    pub(super) counter: RouteCounter<'a>,
    pub(super) work: WorkBudget<'a>,
}

impl<'a> Outage<'a> {
    /// Nothing has failed, and the work has no limit.
    pub(super) fn new(scenario: &'a Scenario, control: &'a Control) -> Self {
        Self {
            scenario,
            failed: Vec::new(),
            has_failed: vec![false; scenario.candidates.len()],
            closures: vec![0; scenario.takers.len()],
            counter: RouteCounter::new(scenario.view.graph()),
            work: WorkBudget::new(control),
        }
    }

    /// `None` once the work is used up or the run is stopped.
    pub(super) fn go_on(&mut self) -> Option<()> {
        (!self.work.halted()).then_some(())
    }

    #[inline]
    pub(super) fn is_open(&self, edge: EdgeId) -> bool {
        self.closures[edge.index()] == 0
    }

    pub(super) fn fail(&mut self, candidate: usize) {
        self.failed.push(candidate);
        self.mark(candidate, true);
    }

    pub(super) fn restore(&mut self, candidate: usize) {
        self.failed.retain(|&other| other != candidate);
        self.mark(candidate, false);
    }

    /// Lets these candidates fail, and no others.
    pub(super) fn set_to(&mut self, set: &[usize]) {
        while let Some(candidate) = self.failed.pop() {
            self.mark(candidate, false);
        }
        set.iter().for_each(|&candidate| self.fail(candidate));
    }

    /// Does something while one failed candidate is back.
    pub(super) fn without<T>(&mut self, candidate: usize, act: impl FnOnce(&mut Self) -> T) -> T {
        self.mark(candidate, false);
        let outcome = act(self);
        self.mark(candidate, true);
        outcome
    }

    fn mark(&mut self, candidate: usize, fails: bool) {
        let edges = &self.scenario.candidates[candidate].edges;
        self.has_failed[candidate] = fails;
        for edge in edges {
            let closures = &mut self.closures[edge.index()];
            *closures = if fails { *closures + 1 } else { *closures - 1 };
        }
        self.work.add(1 + edges.len() / 2);
    }

    /// What is left of the budget, rounded down. A cost fits exactly when it is at most that.
    pub(super) fn left(&self) -> f64 {
        let Scenario {
            candidates, budget, ..
        } = self.scenario;
        let costs = self.failed.iter().map(|&at| -candidates[at].cost);
        match costs.clone().all(|cost| cost == -1.0) && budget.fract() == 0.0 {
            true => budget - self.failed.len() as f64,
            false => ExactSum::from_iter(costs.chain([*budget])).round_down(),
        }
    }

    /// The edges that a candidate's failure would close.
    pub(super) fn open_edges(&self, candidate: usize) -> usize {
        let edges = self.scenario.candidates[candidate].edges.iter();
        edges.filter(|&&edge| self.is_open(edge)).count()
    }

    /// The routes between two nodes of the view, up to a limit.
    pub(super) fn count(&mut self, ends: [NodeId; 2], limit: usize) -> usize {
        let closures = &self.closures;
        let routes = (self.counter).count(ends, limit, |edge| closures[edge.index()] == 0);
        self.work.add(self.counter.take_work());
        routes
    }

    /// Whether a candidate is sure to add nothing to any set of `room` more that it belongs to. That holds for a
    /// link whose ends keep h routes without such a set, since no smaller cut can then run between them.
    pub(super) fn is_harmless(&mut self, candidate: usize, room: usize) -> bool {
        let scenario = self.scenario;
        let (own, enough) = (&scenario.candidates[candidate], scenario.most_routes + room);
        let (graph, is_symmetric) = (scenario.view.graph(), scenario.view.is_symmetric());
        // Among one-way edges, the routes along a two-way edge say nothing of those against it.
        let ways = |&edge: &EdgeId| {
            let [tail, head] = graph.ends(edge);
            let back = !is_symmetric && !graph.is_one_way(edge);
            [[tail, head]]
                .into_iter()
                .chain(back.then_some([head, tail]))
        };
        self.open_edges(candidate) == 0
            || matches!(own.element, Element::Edge(_))
                && (room == 1 || scenario.only_links)
                && (own.edges.iter().flat_map(ways)).all(|ends| self.count(ends, enough) == enough)
    }
}
