//! Edge sets judged by capacity per unit of separated demand, and annealing over them.
//!
//! With a budget, every set within it counts as having the same capacity, so the best one separates most
//! demand. A set beyond it sheds edges until it fits.

use multiroute_graph::internal::{ViewEdgeId, WorkBudget};
use multiroute_graph::{EdgeId, ExactSum, NodeId, Pair, RouteCounter};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::cheap_cut::{Bias, cheap_cut};
use super::connectivity::Connectivity;
use super::context::{Context, NeedId};
use super::population::Found;

/// A set whose ratio is this many times the best is not worth pruning. A judgement, like the next.
const HOPELESS: f64 = 4.0;

/// The rise in the ratio's logarithm that a move is typically allowed at the start.
const TEMPERATURE: f64 = 0.2;

/// The futile flows that a count may spend on a new set, and on a set less one edge. The second is asked
/// once for each edge, so it gets fewer. Both are judgements.
const FIRST_LOOK: usize = 12;
const NEXT_LOOK: usize = 3;
const EXACT: usize = usize::MAX;

#[derive(Debug)]
pub(super) struct RatioSearch<'a> {
    context: &'a Context,
    /// The pairs with demand.
    pairs: &'a [Pair],
    pub(super) work: WorkBudget<'a>,
    /// The set with the lowest ratio so far, which is its cost.
    pub(super) best: Found,
    goal: f64,
    budget: Option<f64>,
    /// Without it, each count sorts all nodes by their routes and is exact. With it a ratio may be
    /// taken for higher than it is, but never for lower.
    connectivity: Option<Connectivity<'a>>,
    /// A pair that the next set is known to separate.
    pub(super) likely: Option<NeedId>,
    /// By edge of the view, and all false between calls.
    removed: Vec<bool>,
    counter: RouteCounter<'a, ViewEdgeId>,
}

impl<'a> RatioSearch<'a> {
    /// Starts with no edges as the best set.
    pub(super) fn new(
        context: &'a Context,
        pairs: &'a [Pair],
        connectivity: Option<Connectivity<'a>>,
        budget: Option<f64>,
        goal: f64,
        work: WorkBudget<'a>,
    ) -> Self {
        let removed = vec![false; context.view.graph().edge_count()];
        Self {
            context,
            pairs,
            work,
            best: Found::new(f64::INFINITY, Vec::new()),
            budget,
            connectivity,
            likely: None,
            goal,
            removed,
            counter: RouteCounter::new(context.view.graph()),
        }
    }

    /// Takes these edges as the best set, whatever their ratio.
    pub(super) fn start_from(&mut self, edges: Vec<EdgeId>) {
        self.best = Found::new(self.ratio(&edges, EXACT), edges);
    }

    /// Whether the goal is met or the work budget has ended.
    pub(super) fn is_done(&mut self) -> bool {
        self.best.cost <= self.goal || self.work.halted()
    }

    /// Prunes a promising set, the dearest edges first, and keeps it if it is the best.
    pub(super) fn offer(&mut self, mut edges: Vec<EdgeId>) {
        if self.ratio(&edges, FIRST_LOOK) < HOPELESS * self.best.cost {
            self.context.sort_dearest_first(&mut edges);
            self.prune(edges);
        }
    }

    /// The pairs that the best set separates.
    pub(super) fn separated_by_best(&mut self) -> Vec<Pair> {
        let connected = self.connected(&self.best.edges.clone(), EXACT);
        self.pairs
            .iter()
            .zip(connected)
            .filter(|(_, connected)| !connected)
            .map(|(&pair, _)| pair)
            .collect()
    }

    /// Wanders from the best set until done, ever less willing to go uphill.
    pub(super) fn anneal(&mut self, rng: &mut ChaCha8Rng) {
        let (start, end) = (self.work.spent, self.work.limit);
        let mut current = self.best.clone();
        while !self.is_done() {
            let left = (end - self.work.spent) as f64 / (end - start) as f64;
            let allowed = current.cost * (1.0 - rng.random::<f64>()).powf(-TEMPERATURE * left);
            let bias = Bias::random(rng);
            let mut edges = self.perturb(&current.edges, bias, rng);
            edges.sort_unstable();
            edges.dedup();
            let priority = |edge: EdgeId| self.context.capacity(edge) * bias.of(self.context, edge);
            edges.sort_by(|&first, &second| priority(second).total_cmp(&priority(first)));
            let found = self.prune(edges);
            if found.cost <= allowed {
                current = found;
            }
        }
    }

    /// Drops some edges of a set, and adds those around a few nodes or a cheap cut of one more pair.
    fn perturb(&mut self, edges: &[EdgeId], bias: Bias, rng: &mut ChaCha8Rng) -> Vec<EdgeId> {
        let (context, graph) = (self.context, &self.context.graph);
        let Some(&seed) = edges.choose(rng) else {
            return self.cut_another_pair(edges, bias, rng);
        };
        let node = graph.ends(seed)[rng.random_range(0..2)];
        let at = |node: NodeId| graph.neighbours(node).map(|(edge, _)| edge);
        let mut changed = edges.to_vec();
        match rng.random_range(0..6) {
            0 => {
                changed.retain(|&edge| !graph.ends(edge).contains(&node));
                changed.extend(at(node).filter(|edge| !edges.contains(edge)));
            }
            1 => {
                changed.extend(
                    context
                        .patch(node, rng.random_range(1..=3))
                        .into_iter()
                        .flat_map(at),
                );
                changed.retain(|&edge| edge != seed);
            }
            kind => {
                let kept = [0.0, 0.5, 0.9, 1.0][kind - 2];
                changed.retain(|_| rng.random_bool(kept));
                let cut = self.cut_another_pair(&changed, bias, rng);
                changed.extend(cut);
            }
        }
        changed
    }

    fn cut_another_pair(
        &mut self,
        edges: &[EdgeId],
        bias: Bias,
        rng: &mut ChaCha8Rng,
    ) -> Vec<EdgeId> {
        let context = self.context;
        let connected = self.connected(edges, NEXT_LOOK);
        let open: Vec<usize> = (0..connected.len())
            .filter(|&pair| connected[pair])
            .collect();
        // The larger of two random demands, so that heavy pairs come up more often.
        let drawn = [open.choose(rng), open.choose(rng)].into_iter().flatten();
        let demand = |&pair: &usize| self.pairs[pair].demand;
        self.likely = drawn
            .copied()
            .max_by(|first, second| demand(first).total_cmp(&demand(second)))
            .map(NeedId::new);
        let Some(need) = self
            .likely
            .map(|pair| context.need(&self.pairs[pair.index()]))
        else {
            return Vec::new();
        };
        self.mark(edges, true);
        let (counter, removed) = (&mut self.counter, &self.removed);
        counter.count(need.ends, need.routes, |edge| !removed[edge.index()]);
        let bias = |edge| bias.of(context, edge);
        let cut = cheap_cut(context, counter, need, removed, bias, rng, &mut self.work);
        self.mark(edges, false);
        cut
    }

    /// Drops each edge in turn unless the ratio would rise.
    fn prune(&mut self, edges: Vec<EdgeId>) -> Found {
        let mut found = Found {
            cost: self.ratio(&edges, FIRST_LOOK),
            edges,
        };
        let mut place = 0;
        while place < found.edges.len() && found.cost.is_finite() && !self.work.halted() {
            let edge = found.edges.remove(place);
            let ratio = self.ratio(&found.edges, NEXT_LOOK);
            if ratio <= found.cost {
                found.cost = ratio;
            } else {
                found.edges.insert(place, edge);
                place += 1;
            }
        }
        while self.is_over_budget(&found.edges) {
            found = self.without_one(&found.edges);
        }
        if found.cost < self.best.cost {
            if self.connectivity.is_some() {
                found.cost = found.cost.min(self.ratio(&found.edges, EXACT));
            }
            self.best = found.clone();
        }
        found
    }

    fn is_over_budget(&self, edges: &[EdgeId]) -> bool {
        let capacities = edges.iter().map(|&edge| self.context.capacity(edge));
        (self.budget).is_some_and(|budget| capacities.collect::<ExactSum>().round_up() > budget)
    }

    /// The best set that lacks one of these edges. It is empty if they all separate nothing, or the
    /// work budget ends.
    fn without_one(&mut self, edges: &[EdgeId]) -> Found {
        let mut best = Found::new(f64::INFINITY, Vec::new());
        for place in 0..edges.len() {
            if self.work.halted() {
                break;
            }
            let edges = [&edges[..place], &edges[place + 1..]].concat();
            let cost = self.ratio(&edges, NEXT_LOOK);
            if cost < best.cost {
                best = Found { cost, edges };
            }
        }
        best
    }

    fn ratio(&mut self, edges: &[EdgeId], patience: usize) -> f64 {
        let pairs = self.pairs.iter().zip(self.connected(edges, patience));
        let demand: f64 = pairs
            .filter(|&(_, connected)| !connected)
            .map(|(pair, _)| pair.demand)
            .sum();
        if demand > 0.0 {
            let total = self.context.total(edges);
            self.budget
                .map_or(total, |budget| (total / budget).max(1.0))
                / demand
        } else {
            f64::INFINITY
        }
    }

    fn connected(&mut self, edges: &[EdgeId], patience: usize) -> Vec<bool> {
        if let Some(connectivity) = &mut self.connectivity {
            return connectivity.connected(edges, self.likely.take(), patience, &mut self.work);
        }
        let Context { graph, routes, .. } = self.context;
        let flows = if *routes > 3 {
            self.pairs.len().min(graph.node_count())
        } else {
            0
        };
        self.work
            .add(30 + (4 + flows) * (graph.node_count() + graph.edge_count()) + self.pairs.len());
        self.mark(edges, true);
        let connected = self
            .context
            .view
            .has_routes(self.pairs, *routes, |edge| !self.removed[edge.index()]);
        self.mark(edges, false);
        connected
    }

    fn mark(&mut self, edges: &[EdgeId], removed: bool) {
        edges
            .iter()
            .flat_map(|&link| self.context.view.edges(link))
            .for_each(|edge| self.removed[edge.index()] = removed);
    }
}
