//! Edge sets judged by capacity per unit of separated demand, and annealing over them.
//!
//! With a budget, every set within it counts as having the same capacity, so the best one separates most
//! demand. A set beyond it sheds edges until it fits.

use multiroute_graph::{EdgeId, ExactSum, NodeId, Pair, RouteCounter};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::census::Census;
use super::cheap_cut::{Bias, cheap_cut};
use super::meter::Meter;
use super::population::Found;
use super::terrain::Terrain;

/// A set whose ratio is this many times the best is not worth pruning.
const HOPELESS: f64 = 4.0;

/// The rise in the ratio's logarithm that a move is typically allowed at the start.
const HEAT: f64 = 0.2;

/// The futile flows that the census may spend on a new set, and on a set less one edge.
const FIRST_LOOK: usize = 12;
const NEXT_LOOK: usize = 3;
const EXACT: usize = usize::MAX;

#[derive(Debug)]
pub(super) struct Judge<'a> {
    terrain: &'a Terrain,
    /// The pairs with demand.
    pairs: &'a [Pair],
    pub(super) meter: Meter<'a>,
    /// The set with the lowest ratio so far, which is its cost.
    pub(super) best: Found,
    goal: f64,
    budget: Option<f64>,
    /// Without it, each count sorts all nodes by their routes and is exact. With it a ratio may be
    /// taken for higher than it is, but never for lower.
    census: Option<Census<'a>>,
    /// A pair that the next set is known to separate.
    pub(super) likely: Option<usize>,
    /// By edge of the view, and all false between calls.
    removed: Vec<bool>,
    counter: RouteCounter<'a>,
}

impl<'a> Judge<'a> {
    /// Starts with no edges as the best set.
    pub(super) fn new(
        terrain: &'a Terrain,
        pairs: &'a [Pair],
        census: Option<Census<'a>>,
        budget: Option<f64>,
        goal: f64,
        meter: Meter<'a>,
    ) -> Self {
        let removed = vec![false; terrain.view.graph().edge_count()];
        Self {
            terrain,
            pairs,
            meter,
            best: Found::new(f64::INFINITY, Vec::new()),
            budget,
            census,
            likely: None,
            goal,
            removed,
            counter: RouteCounter::new(terrain.view.graph()),
        }
    }

    /// Takes these edges as the best set, whatever their ratio.
    pub(super) fn start_from(&mut self, edges: Vec<EdgeId>) {
        self.best = Found::new(self.ratio(&edges, EXACT), edges);
    }

    /// Whether the goal is met or the meter has halted.
    pub(super) fn is_done(&mut self) -> bool {
        self.best.cost <= self.goal || self.meter.halted()
    }

    /// Prunes a promising set, the dearest edges first, and keeps it if it is the best.
    pub(super) fn offer(&mut self, mut edges: Vec<EdgeId>) {
        if self.ratio(&edges, FIRST_LOOK) < HOPELESS * self.best.cost {
            self.terrain.sort_dearest_first(&mut edges);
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
        let (start, end) = (self.meter.work, self.meter.limit);
        let mut current = self.best.clone();
        while !self.is_done() {
            let left = (end - self.meter.work) as f64 / (end - start) as f64;
            let allowed = current.cost * (1.0 - rng.random::<f64>()).powf(-HEAT * left);
            let bias = Bias::random(rng);
            let mut edges = self.spoil(&current.edges, bias, rng);
            edges.sort_unstable();
            edges.dedup();
            let priority = |edge: EdgeId| self.terrain.capacity(edge) * bias.of(self.terrain, edge);
            edges.sort_by(|&first, &second| priority(second).total_cmp(&priority(first)));
            let found = self.prune(edges);
            if found.cost <= allowed {
                current = found;
            }
        }
    }

    /// Drops some edges of a set, and adds those around a few nodes or a cheap cut of one more pair.
    fn spoil(&mut self, edges: &[EdgeId], bias: Bias, rng: &mut ChaCha8Rng) -> Vec<EdgeId> {
        let (terrain, graph) = (self.terrain, &self.terrain.graph);
        let Some(&seed) = edges.choose(rng) else {
            return self.cut_another_pair(edges, bias, rng);
        };
        let node = graph.ends(seed)[rng.random_range(0..2)];
        let at = |node: NodeId| graph.neighbours(node).map(|(edge, _)| edge);
        let mut spoiled = edges.to_vec();
        match rng.random_range(0..6) {
            0 => {
                spoiled.retain(|&edge| !graph.ends(edge).contains(&node));
                spoiled.extend(at(node).filter(|edge| !edges.contains(edge)));
            }
            1 => {
                spoiled.extend(
                    terrain
                        .patch(node, rng.random_range(1..=3))
                        .into_iter()
                        .flat_map(at),
                );
                spoiled.retain(|&edge| edge != seed);
            }
            kind => {
                let kept = [0.0, 0.5, 0.9, 1.0][kind - 2];
                spoiled.retain(|_| rng.random_bool(kept));
                let cut = self.cut_another_pair(&spoiled, bias, rng);
                spoiled.extend(cut);
            }
        }
        spoiled
    }

    fn cut_another_pair(
        &mut self,
        edges: &[EdgeId],
        bias: Bias,
        rng: &mut ChaCha8Rng,
    ) -> Vec<EdgeId> {
        let terrain = self.terrain;
        let connected = self.connected(edges, NEXT_LOOK);
        let open: Vec<usize> = (0..connected.len())
            .filter(|&pair| connected[pair])
            .collect();
        // The larger of two random demands, so that heavy pairs come up more often.
        let drawn = [open.choose(rng), open.choose(rng)].into_iter().flatten();
        let demand = |&pair: &usize| self.pairs[pair].demand;
        self.likely = drawn
            .copied()
            .max_by(|first, second| demand(first).total_cmp(&demand(second)));
        let Some(need) = self.likely.map(|pair| terrain.need(&self.pairs[pair])) else {
            return Vec::new();
        };
        self.mark(edges, true);
        let (counter, removed) = (&mut self.counter, &self.removed);
        counter.count(need.ends, need.routes, |edge| !removed[edge.index()]);
        let bias = |edge| bias.of(terrain, edge);
        let cut = cheap_cut(terrain, counter, need, removed, bias, rng, &mut self.meter);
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
        while place < found.edges.len() && found.cost.is_finite() && !self.meter.halted() {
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
            if self.census.is_some() {
                found.cost = found.cost.min(self.ratio(&found.edges, EXACT));
            }
            self.best = found.clone();
        }
        found
    }

    fn is_over_budget(&self, edges: &[EdgeId]) -> bool {
        let capacities = edges.iter().map(|&edge| self.terrain.capacity(edge));
        (self.budget).is_some_and(|budget| capacities.collect::<ExactSum>().round_up() > budget)
    }

    /// The best set that lacks one of these edges. It is empty if they all separate nothing, or the
    /// meter halts.
    fn without_one(&mut self, edges: &[EdgeId]) -> Found {
        let mut best = Found::new(f64::INFINITY, Vec::new());
        for place in 0..edges.len() {
            if self.meter.halted() {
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
            let total = self.terrain.total(edges);
            self.budget
                .map_or(total, |budget| (total / budget).max(1.0))
                / demand
        } else {
            f64::INFINITY
        }
    }

    fn connected(&mut self, edges: &[EdgeId], patience: usize) -> Vec<bool> {
        if let Some(census) = &mut self.census {
            return census.connected(edges, self.likely.take(), patience, &mut self.meter);
        }
        let Terrain { graph, routes, .. } = self.terrain;
        let flows = if *routes > 3 {
            self.pairs.len().min(graph.node_count())
        } else {
            0
        };
        self.meter
            .add(30 + (4 + flows) * (graph.node_count() + graph.edge_count()) + self.pairs.len());
        self.mark(edges, true);
        let connected = self
            .terrain
            .view
            .has_routes(self.pairs, *routes, |edge| !self.removed[edge.index()]);
        self.mark(edges, false);
        connected
    }

    fn mark(&mut self, edges: &[EdgeId], removed: bool) {
        edges
            .iter()
            .flat_map(|&link| self.terrain.view.edges(link))
            .for_each(|edge| self.removed[edge.index()] = removed);
    }
}
