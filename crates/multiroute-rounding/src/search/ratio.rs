//! Edge sets judged by capacity per unit of separated demand, and annealing over them.

use multiroute_graph::{EdgeId, NodeId, Pair, RouteCounter};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::cheap_cut::{Bias, cheap_cut};
use super::meter::Meter;
use super::population::Found;
use super::terrain::Terrain;

/// A set whose ratio is this many times the best is not worth pruning.
const HOPELESS: f64 = 4.0;

/// The rise in the ratio's logarithm that a move is typically allowed at the start.
const HEAT: f64 = 0.2;

#[derive(Debug)]
pub(super) struct Judge<'a> {
    terrain: &'a Terrain,
    /// The pairs with demand.
    pairs: &'a [Pair],
    pub(super) meter: Meter<'a>,
    /// The set with the lowest ratio so far, which is its cost.
    pub(super) best: Found,
    goal: f64,
    removed: Vec<bool>,
    counter: RouteCounter<'a>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        terrain: &'a Terrain,
        pairs: &'a [Pair],
        best: Found,
        goal: f64,
        meter: Meter<'a>,
    ) -> Self {
        let removed = vec![false; terrain.graph.edge_count()];
        Self {
            terrain,
            pairs,
            meter,
            best,
            goal,
            removed,
            counter: RouteCounter::new(&terrain.graph),
        }
    }

    /// Whether the goal is met or the meter has halted.
    pub(super) fn is_done(&mut self) -> bool {
        self.best.cost <= self.goal || self.meter.halted()
    }

    /// Prunes a promising set, the dearest edges first, and keeps it if it is the best.
    pub(super) fn offer(&mut self, mut edges: Vec<EdgeId>) {
        if self.ratio(&edges) < HOPELESS * self.best.cost {
            self.terrain.sort_dearest_first(&mut edges);
            self.prune(edges);
        }
    }

    /// The ends of the pairs that the best set separates.
    pub(super) fn separated_by_best(&mut self) -> Vec<[NodeId; 2]> {
        let connected = self.connected(&self.best.edges.clone());
        self.pairs
            .iter()
            .zip(connected)
            .filter(|(_, connected)| !connected)
            .map(|(pair, _)| pair.ends())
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
        let &seed = edges.choose(rng).expect("an empty set meets every goal");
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
        let pairs = self.pairs.iter().zip(self.connected(edges));
        let open: Vec<&Pair> = pairs
            .filter(|&(_, connected)| connected)
            .map(|(pair, _)| pair)
            .collect();
        // The larger of two random demands, so that heavy pairs come up more often.
        let drawn = [open.choose(rng), open.choose(rng)].into_iter().flatten();
        let Some(ends) = drawn
            .max_by(|first, second| first.demand.total_cmp(&second.demand))
            .map(|pair| pair.ends())
        else {
            return Vec::new();
        };
        self.mark(edges, true);
        let (counter, removed) = (&mut self.counter, &self.removed);
        counter.count(ends, terrain.routes, |edge| !removed[edge.index()]);
        let bias = |edge| bias.of(terrain, edge);
        let cut = cheap_cut(terrain, counter, ends, removed, bias, rng, &mut self.meter);
        self.mark(edges, false);
        cut
    }

    /// Drops each edge in turn unless the ratio would rise.
    fn prune(&mut self, edges: Vec<EdgeId>) -> Found {
        let mut found = Found {
            cost: self.ratio(&edges),
            edges,
        };
        let mut place = 0;
        while place < found.edges.len() && found.cost.is_finite() && !self.meter.halted() {
            let edge = found.edges.remove(place);
            let ratio = self.ratio(&found.edges);
            if ratio <= found.cost {
                found.cost = ratio;
            } else {
                found.edges.insert(place, edge);
                place += 1;
            }
        }
        if found.cost < self.best.cost {
            self.best = found.clone();
        }
        found
    }

    fn ratio(&mut self, edges: &[EdgeId]) -> f64 {
        let pairs = self.pairs.iter().zip(self.connected(edges));
        let demand: f64 = pairs
            .filter(|&(_, connected)| !connected)
            .map(|(pair, _)| pair.demand)
            .sum();
        if demand > 0.0 {
            self.terrain.total(edges) / demand
        } else {
            f64::INFINITY
        }
    }

    fn connected(&mut self, edges: &[EdgeId]) -> Vec<bool> {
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
            .for_each(|edge| self.removed[edge.index()] = removed);
    }
}
