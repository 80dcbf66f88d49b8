//! A tree that grows by the shortest path to the nearest node that it wants.

use multiroute_graph::{EdgeId, Graph, NodeId};

use super::frontier::Frontier;

pub(super) struct GrowingTree<'a> {
    graph: &'a Graph,
    lengths: &'a [f64],
    /// Distances from the tree, as far as known.
    frontier: Frontier,
    pub(super) nodes: Vec<NodeId>,
    pub(super) spans: Vec<EdgeId>,
    /// The spans looked along so far.
    pub(super) steps: usize,
}

impl<'a> GrowingTree<'a> {
    pub(super) fn new(graph: &'a Graph, lengths: &'a [f64]) -> Self {
        Self {
            graph,
            lengths,
            frontier: Frontier::new(graph.node_count()),
            nodes: Vec::new(),
            spans: Vec::new(),
            steps: 0,
        }
    }

    /// Starts again with a tree of one node.
    pub(super) fn restart(&mut self, root: NodeId) {
        self.frontier.restart(&[root]);
        self.nodes.clear();
        self.spans.clear();
        self.nodes.push(root);
    }

    /// Joins the nearest `wanted` node to the tree if it is nearer than `limit`, and returns it and
    /// its distance. A node that was not wanted once must never be wanted later.
    pub(super) fn join_nearest(
        &mut self,
        limit: f64,
        mut wanted: impl FnMut(NodeId) -> bool,
    ) -> Option<(NodeId, f64)> {
        while let Some((node, distance)) = self.frontier.pop() {
            if wanted(node) {
                self.join(node);
                return Some((node, distance));
            }
            for (span, next) in self.graph.neighbours(node) {
                self.steps += 2;
                let further = distance + self.lengths[span.index()];
                if further < self.frontier.distance(next).min(limit) {
                    self.frontier.reach(next, further, Some((span, node)));
                }
            }
        }
        None
    }

    fn join(&mut self, mut node: NodeId) {
        if self.frontier.step_back(node).is_none() {
            // It is in the tree already, and has yet to be looked beyond.
            self.frontier.reach(node, 0.0, None);
        }
        while let Some((span, previous)) = self.frontier.step_back(node) {
            self.nodes.push(node);
            self.spans.push(span);
            self.frontier.reach(node, 0.0, None);
            node = previous;
        }
    }
}
