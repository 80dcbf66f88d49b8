//! The cheapest cut of one pair.
//!
//! **Problem.** It is the least ordinary minimum cut, over all choices of h − 1 ways that stay.
//!
//! **Method.** Branch and bound, the weakest case first. Under a cap, the maximum flow less the cap for
//! each way that may stay is a bound. Where the best cap falls short, some minimum cut has more capped
//! ways than may stay. The heaviest of them either stays, or counts with its whole capacity.
//!
//! **Guarantee.** The bound holds at every moment, and meets the cut unless work or time runs out.
//!
//! **Complexity.** A case with h − 1 ways that stay is one maximum flow, so there are O(mʰ⁻¹) cases of a
//! few flows each. On road networks there are few, and often only the first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{
    Control, Cut, Divisor, EdgeId, Instance, PairCase, PairId, PairProof, Stop,
};

use super::caps::{Bound, CapSearch, Restriction};
use super::pair_network::{PairNetwork, Way};
use crate::network::reduction::Reduction;
use crate::network::spans::Capacities;

/// The arcs that the flows may look at for an effort of 1, which takes a few seconds.
const WORK: f64 = 1.5e8;
/// Up to so many routes there are few enough cases to finish, and so many times the work is allowed.
const FEW_ROUTES: i128 = 3;
const PATIENCE: f64 = 40.0;
/// A divisor of fewer units is lost when a bound is rounded to a float.
const LEAST_DIVISOR: i128 = 1 << 48;

/// The best cut of one pair that was found, and a bound on its capacity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PairCut {
    /// The cut. It holds every edge of capacity 0, needed or not.
    pub cut: Cut,
    /// No cut is cheaper.
    pub bound: f64,
    /// The witness of that.
    pub proof: PairProof,
    /// Why the search ended early, if it was stopped.
    pub stopped: Option<Stop>,
}

/// The cheapest cut of an instance with one pair, under its rules and by maximum flows alone.
///
/// It searches until the cut is proven, or the work that `effort` allows is used up. An effort of 1 is a
/// few seconds, or forty times that for up to three routes, and an infinite one sets no limit.
///
/// There is no result if `routes` is 0, or the instance has risk groups, limits on a route or another number of pairs.
///
/// ```
/// use multiroute_graph::{Control, Instance};
///
/// // a ══ b ≣ c. Program (1) gives 6 for two routes, with half of a cut on each side of b.
/// let mut instance = Instance::new();
/// let [a, b, c] = ["a", "b", "c"].map(|name| instance.add_node(name));
/// for (u, v, capacity) in [(a, b, 7.0), (a, b, 20.0)].into_iter().chain([(b, c, 3.0); 4]) {
///     instance.add_edge(u, v, capacity)?;
/// }
/// instance.add_pair(a, c, 1.0)?;
///
/// let found = multiroute_routing::one_pair_cut(&instance, 2, 1.0, &Control::new()).unwrap();
/// assert_eq!((found.cut.capacity, found.bound), (7.0, 7.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn one_pair_cut(
    instance: &Instance,
    routes: usize,
    effort: f64,
    control: &Control,
) -> Option<PairCut> {
    let [pair] = instance.pairs() else {
        return None;
    };
    (routes > 0 && instance.rule_beyond_view().is_none()).then_some(())?;
    let _span = tracing::info_span!("cut of one pair").entered();
    let reduction = Reduction::new(instance, Capacities::Pooled, &pair.ends());
    let capacities = instance.capacities();
    let divisor = Divisor::of(&capacities);
    let free = (0..capacities.len()).filter(|&edge| capacities[edge] == 0.0);
    let mut edges: Vec<EdgeId> = free.map(EdgeId::new).collect();
    let cases = vec![PairCase::Cap(0.0)];
    let mut proof = PairProof::new(PairId::new(0), reduction.proof_links(), 0.0, cases);
    let mut stopped = None;

    if let Some(network) = PairNetwork::new(&reduction, pair, routes, f64::INFINITY) {
        // A cheaper cut is cheaper by the divisor.
        let slack = network.units(0.99 * divisor.get());
        let mut tree = Tree {
            network: &network,
            search: CapSearch::new(&network, control),
            slack: if slack < LEAST_DIVISOR { 0 } else { slack },
            entries: Vec::new(),
            open: BinaryHeap::new(),
        };
        let patience = if network.routes > FEW_ROUTES {
            1.0
        } else {
            PATIENCE
        };
        let ceiling = tree.grow((WORK * patience * effort) as u64, control);
        (proof.ceiling, proof.cases) = (network.value(ceiling), tree.cases(ceiling));
        let paid = tree.search.cheapest.paid.iter();
        edges.extend(paid.map(|&channel| reduction.narrowest[channel].edge));
        stopped = tree.search.stopped;
        tracing::debug!(work = tree.search.flows.work(), cases = proof.cases.len());
    }
    Some(PairCut {
        cut: Cut::new(instance, edges),
        bound: divisor.round_up(proof.ceiling),
        proof,
        stopped,
    })
}

/// One side of a split: the position of the case that it divides, that case's way, and whether it stays.
type Side = (usize, Way, bool);

struct Entry {
    side: Option<Side>,
    bound: Bound,
    /// What to split on, unless the bound is high enough or the search for it was stopped.
    way: Option<Way>,
    /// Where the side on which that way does not stay is. The other side is next to it.
    sides: Option<usize>,
}

struct Tree<'a> {
    network: &'a PairNetwork<'a>,
    search: CapSearch<'a>,
    /// A bound that is this near to a cut proves it.
    slack: i128,
    entries: Vec<Entry>,
    /// The leaves by their bounds.
    open: BinaryHeap<Reverse<(i128, usize)>>,
}

impl Tree<'_> {
    /// Splits cases until the cut is proven, or work or time runs out. Returns what all leaves show.
    fn grow(&mut self, work: u64, control: &Control) -> i128 {
        self.add(None);
        loop {
            let Reverse((least, position)) = self.open.pop().expect("a tree has a leaf");
            let cost = self.search.cheapest.cost;
            let [value, bound] = [cost, least.min(cost)].map(|side| Some(self.network.value(side)));
            control.report("raising the bound", value, bound);
            let goes_on = least < cost - self.slack
                && self.search.stopped.is_none()
                && self.search.flows.work() < work;
            let Some(way) = self.entries[position].way.filter(|_| goes_on) else {
                return least.min(cost - self.slack);
            };
            self.entries[position].sides = Some(self.entries.len());
            for stays in [false, true] {
                self.add(Some((position, way, stays)));
            }
        }
    }

    /// Bounds a case. Its parent's cap shows at least the parent's bound in it.
    fn add(&mut self, side: Option<Side>) {
        let mut case = Restriction::default();
        for (_, way, stays) in std::iter::successors(side, |side| self.entries[side.0].side) {
            match stays {
                true => case.staying.push(way),
                false => case.uncapped.push(way),
            }
        }
        let known = side.map(|(parent, ..)| self.entries[parent].bound);
        let peak = self.search.highest(&case, known, self.slack);
        self.open
            .push(Reverse((peak.bound.value, self.entries.len())));
        self.entries.push(Entry {
            side,
            bound: peak.bound,
            way: peak.rising.map(|(_, way)| way),
            sides: None,
        });
    }

    /// The tree in preorder, without the cases that add nothing to a bound of `ceiling`.
    fn cases(&self, ceiling: i128) -> Vec<PairCase> {
        let (mut cases, mut pending) = (Vec::new(), vec![0]);
        while let Some(entry) = pending.pop().map(|position| &self.entries[position]) {
            let split = entry.way.zip(entry.sides);
            cases.push(match split.filter(|_| entry.bound.value < ceiling) {
                Some((way, first)) => {
                    pending.extend([first + 1, first]);
                    self.name(way)
                }
                None => PairCase::Cap(self.network.value(entry.bound.cap)),
            });
        }
        cases
    }

    fn name(&self, way: Way) -> PairCase {
        let (reduction, edge) = (self.network.reduction, ViewEdgeId::new(way / 2));
        match reduction.view.link(edge) {
            None => PairCase::Through(reduction.origins[self.network.passage(way)[0].index()]),
            Some(span) if span.index() != edge.index() || way % 2 == 1 => PairCase::Against(span),
            Some(span) => PairCase::Along(span),
        }
    }
}
