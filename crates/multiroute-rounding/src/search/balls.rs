//! Sparse cuts that are the boundary of one node set: a sweep cut, refined by local moves.
//!
//! The set grows from a centre in order of distance. The size with the best ratio is taken, and then
//! single nodes move in or out while that helps. The ratio here counts only the pairs that the set
//! splits, so under any rules the true one is no higher. A step takes O(log m) for each edge at the node.

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{EdgeId, Graph, NodeId, Pair};

use super::context::{Context, NeedId, demand_graph};
use crate::lengths::grid::to_grid;
use crate::lengths::paths::distances;
use crate::rank_tree::RankTree;

#[derive(Debug)]
pub(super) struct Balls<'a> {
    context: &'a Context,
    pairs: &'a [Pair],
    /// The pairs as the edges of a graph.
    demand_graph: Graph<NeedId>,
    /// Each edge's place by falling capacity.
    ranks: Vec<usize>,
    inside: Vec<bool>,
    boundary: RankTree,
    /// How many pairs the set splits, and their demand.
    split: usize,
    demand: f64,
    /// Pairs that need fewer routes than this do not count.
    routes: usize,
}

impl<'a> Balls<'a> {
    pub(super) fn new(context: &'a Context, pairs: &'a [Pair]) -> Self {
        let mut edges: Vec<EdgeId> = context.edges().collect();
        context.sort_dearest_first(&mut edges);
        let mut ranks = vec![0; edges.len()];
        for (rank, edge) in edges.iter().enumerate() {
            ranks[edge.index()] = rank;
        }
        let nodes = context.graph.node_count();
        Self {
            context,
            pairs,
            demand_graph: demand_graph(nodes, pairs),
            boundary: RankTree::new(ranks.len()),
            ranks,
            inside: vec![false; nodes],
            split: 0,
            demand: 0.0,
            routes: context.routes,
        }
    }

    /// The boundary of a good set around `centre`, less its `routes` − 1 dearest edges, and a pair
    /// that this separates.
    pub(super) fn around(
        &mut self,
        centre: NodeId,
        routes: usize,
        work: &mut WorkBudget<'_>,
    ) -> (Vec<EdgeId>, Option<NeedId>) {
        self.routes = routes;
        let order = self.by_distance(centre);
        let mut best = (f64::INFINITY, 1);
        for (index, &node) in order.iter().enumerate() {
            let ratio = self.flip(node, work);
            if ratio < best.0 {
                best = (ratio, index + 1);
            }
        }
        order[best.1..]
            .iter()
            .for_each(|&node| _ = self.flip(node, work));
        self.refine(best.0, work);

        let mut edges = self.boundary_edges();
        let split = self.pairs.iter().position(|pair| {
            self.inside[pair.source.index()] != self.inside[pair.target.index()]
                && self.counts(pair)
        });
        for node in order {
            if self.inside[node.index()] {
                self.flip(node, work);
            }
        }
        self.context.sort_dearest_first(&mut edges);
        (
            edges.split_off(edges.len().min(routes - 1)),
            split.map(NeedId::new),
        )
    }

    fn counts(&self, pair: &Pair) -> bool {
        pair.routes_or(self.context.routes) >= self.routes
    }

    /// Moves ends of boundary edges across while the ratio falls.
    fn refine(&mut self, mut ratio: f64, work: &mut WorkBudget<'_>) {
        let mut improved = true;
        while std::mem::take(&mut improved) && !work.halted() {
            work.add(self.ranks.len());
            for node in self
                .boundary_edges()
                .into_iter()
                .flat_map(|edge| self.context.graph.ends(edge))
            {
                let moved = self.flip(node, work);
                if moved < ratio * (1.0 - 1e-9) {
                    (ratio, improved) = (moved, true);
                } else {
                    self.flip(node, work);
                }
            }
        }
    }

    fn boundary_edges(&self) -> Vec<EdgeId> {
        let crosses = |&edge: &EdgeId| {
            let [u, v] = self.context.graph.ends(edge);
            self.inside[u.index()] != self.inside[v.index()]
        };
        self.context.edges().filter(crosses).collect()
    }

    /// The nodes that `centre` reaches, by distance under the hints and then by the number of edges.
    fn by_distance(&self, centre: NodeId) -> Vec<NodeId> {
        let length = |edge: EdgeId| Some(1 + to_grid(self.context.hints[edge.index()]));
        let distances = distances(&self.context.graph, centre, i64::MAX, length);
        let all = distances.into_iter().zip((0..).map(NodeId::new));
        let mut reached: Vec<_> = all.filter(|&(distance, _)| distance < i64::MAX).collect();
        reached.sort_unstable();
        reached.into_iter().map(|(_, node)| node).collect()
    }

    /// Moves a node in or out, and returns the new ratio.
    fn flip(&mut self, node: NodeId, work: &mut WorkBudget<'_>) -> f64 {
        let inside = !self.inside[node.index()];
        self.inside[node.index()] = inside;
        for (edge, head) in self.context.graph.neighbours(node) {
            let crosses = self.inside[head.index()] != inside;
            self.boundary.set(
                self.ranks[edge.index()],
                crosses.then(|| self.context.capacity(edge)),
            );
            work.add(16);
        }
        for (pair, partner) in self.demand_graph.neighbours(node) {
            let pair = &self.pairs[pair.index()];
            work.add(1);
            if !self.counts(pair) {
                continue;
            }
            let demand = pair.demand;
            (self.split, self.demand) = match self.inside[partner.index()] != inside {
                true => (self.split + 1, self.demand + demand),
                false if self.split == 1 => (0, 0.0),
                false => (self.split - 1, self.demand - demand),
            };
        }
        match self.demand > 0.0 {
            true => self.boundary.sum_after(self.routes - 1) / self.demand,
            false => f64::INFINITY,
        }
    }
}
