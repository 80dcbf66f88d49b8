//! What the searches read and never change.

use multiroute_graph::internal::{ViewEdgeId, position_type};
use multiroute_graph::{Direction, EdgeId, Graph, Instance, NodeId, Pair, View};

position_type!(
    /// The position of a pair among those that a search works on, which need not be the instance's.
    pub(super) NeedId
);

/// The graph that has these pairs as its edges.
pub(super) fn demand_graph(node_count: usize, pairs: &[Pair]) -> Graph<NeedId> {
    Graph::new(node_count, pairs.iter().map(Pair::ends)).retyped()
}

/// A pair's connectivity requirement, between nodes of the view.
#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub(super) ends: [NodeId; 2],
    pub(super) routes: usize,
}

#[derive(Debug)]
pub(super) struct Context {
    /// The links without their rules, which say what lies near what. A cut is made of these.
    pub(super) graph: Graph,
    /// Where routes are counted.
    pub(super) view: View<EdgeId, ViewEdgeId>,
    pub(super) capacities: Vec<f64>,
    /// Lengths from 0 to 1 that say how likely each edge is to be in a good cut.
    pub(super) hints: Vec<f64>,
    /// What a pair needs that has no number of its own.
    pub(super) routes: usize,
    /// Whether the view tells a pair from its opposite although they have the same routes.
    mirrored: bool,
}

impl Context {
    /// Lengths of any scale serve as hints, and so do none at all.
    pub(super) fn new(instance: &Instance, routes: usize, lengths: &[f64]) -> Self {
        let hint = |edge: usize| {
            lengths
                .get(edge)
                .map_or(0.0, |length| length.clamp(0.0, 1.0))
        };
        let view = instance.view().retyped();
        let mut directions = instance.edges().iter().map(|edge| edge.direction);
        Self {
            mirrored: !view.is_symmetric() && directions.all(|way| way != Direction::OneWay),
            graph: instance.graph(),
            view,
            capacities: instance.capacities(),
            hints: (0..instance.edges().len()).map(hint).collect(),
            routes,
        }
    }

    pub(super) fn need(&self, pair: &Pair) -> Need {
        let mut ends = pair.ends();
        if self.mirrored {
            // Opposite pairs then share their witnesses.
            ends.sort_unstable();
        }
        Need {
            ends: self.view.ends(ends),
            routes: pair.routes_or(self.routes),
        }
    }

    pub(super) fn needs(&self, pairs: &[Pair]) -> Vec<Need> {
        pairs.iter().map(|pair| self.need(pair)).collect()
    }

    pub(super) fn capacity(&self, edge: EdgeId) -> f64 {
        self.capacities[edge.index()]
    }

    pub(super) fn total(&self, edges: &[EdgeId]) -> f64 {
        edges
            .iter()
            .fold(0.0, |sum, &edge| sum + self.capacity(edge))
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.graph.edge_count()).map(EdgeId::new)
    }

    /// Sorts by falling capacity, and keeps the order of equals.
    pub(super) fn sort_dearest_first(&self, edges: &mut [EdgeId]) {
        edges.sort_by(|&first, &second| self.capacity(second).total_cmp(&self.capacity(first)));
    }

    /// Up to `size` nodes around `centre`, by breadth-first search over all edges.
    pub(super) fn patch(&self, centre: NodeId, size: usize) -> Vec<NodeId> {
        let mut patch = vec![centre];
        let mut next = 0;
        while next < patch.len() {
            for (_, head) in self.graph.neighbours(patch[next]) {
                if patch.len() >= size {
                    return patch;
                }
                if !patch.contains(&head) {
                    patch.push(head);
                }
            }
            next += 1;
        }
        patch
    }
}
