//! What the searches read and never change.

use multiroute_graph::{EdgeId, Graph, Instance, NodeId, View};

#[derive(Debug)]
pub(super) struct Terrain {
    pub(super) graph: Graph,
    pub(super) view: View,
    pub(super) capacities: Vec<f64>,
    /// Lengths from 0 to 1 that say how likely each edge is to be in a good cut.
    pub(super) hints: Vec<f64>,
    pub(super) routes: usize,
}

impl Terrain {
    /// Lengths of any scale serve as hints, and so do none at all.
    pub(super) fn new(instance: &Instance, routes: usize, lengths: &[f64]) -> Self {
        let hint = |edge: usize| {
            lengths
                .get(edge)
                .map_or(0.0, |length| length.clamp(0.0, 1.0))
        };
        Self {
            graph: instance.graph(),
            view: instance.view(),
            capacities: instance.capacities(),
            hints: (0..instance.edges().len()).map(hint).collect(),
            routes,
        }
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
