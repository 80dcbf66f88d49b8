//! A tree that grows by the shortest path to the nearest node that it wants: the heuristic of
//! Takahashi and Matsuyama for Steiner trees.

use multiroute_graph::internal::Frontier;
use multiroute_graph::{Graph, NodeId};

use crate::bound::reduced::SpanId;

pub(super) struct SteinerTree<'a> {
    graph: &'a Graph<SpanId>,
    lengths: &'a [f64],
    /// Its roots are the tree. Any other node is reached over a span from a nearer one.
    frontier: Frontier<f64, Option<(SpanId, NodeId)>>,
    pub(super) nodes: Vec<NodeId>,
    pub(super) spans: Vec<SpanId>,
    /// The spans looked along so far.
    pub(super) steps: usize,
}

impl<'a> SteinerTree<'a> {
    pub(super) fn new(graph: &'a Graph<SpanId>, lengths: &'a [f64]) -> Self {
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
        while let Some(node) = self.frontier.settle(f64::INFINITY) {
            let distance = self.frontier.radius();
            if wanted(node) {
                self.join(node);
                return Some((node, distance));
            }
            for (span, next) in self.graph.neighbours(node) {
                self.steps += 2;
                let further = distance + self.lengths[span.index()];
                if further < limit {
                    self.frontier.offer(next, further, Some((span, node)));
                }
            }
        }
        None
    }

    fn join(&mut self, mut node: NodeId) {
        if self.frontier.via(node).is_none() {
            // It is in the tree already, and has yet to be looked beyond.
            self.frontier.make_root(node);
        }
        while let Some((span, previous)) = self.frontier.via(node) {
            self.nodes.push(node);
            self.spans.push(span);
            self.frontier.make_root(node);
            node = previous;
        }
    }
}
