//! A tree that grows by the shortest path to the nearest node that it wants.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{EdgeId, Graph, NodeId};

pub(super) struct Growth<'a> {
    graph: &'a Graph,
    lengths: &'a [f64],
    /// From the tree, as far as known.
    distances: Vec<f64>,
    /// The link and the node before each node on its way from the tree. Absent in the tree.
    steps_back: Vec<Option<(EdgeId, NodeId)>>,
    reached: Vec<NodeId>,
    /// By the bits of the distance, which are ordered as non-negative floats are.
    queue: BinaryHeap<Reverse<(u64, NodeId)>>,
    pub(super) nodes: Vec<NodeId>,
    pub(super) links: Vec<EdgeId>,
    /// The links looked along so far.
    pub(super) steps: usize,
}

impl<'a> Growth<'a> {
    pub(super) fn new(graph: &'a Graph, lengths: &'a [f64]) -> Self {
        Self {
            graph,
            lengths,
            distances: vec![f64::INFINITY; graph.node_count()],
            steps_back: vec![None; graph.node_count()],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            nodes: Vec::new(),
            links: Vec::new(),
            steps: 0,
        }
    }

    /// Starts again with a tree of one node.
    pub(super) fn restart(&mut self, root: NodeId) {
        for node in self.reached.drain(..) {
            self.distances[node.index()] = f64::INFINITY;
        }
        self.queue.clear();
        self.nodes.clear();
        self.links.clear();
        self.nodes.push(root);
        self.reach(root, 0.0, None);
    }

    /// Joins the nearest `wanted` node to the tree if it is nearer than `limit`, and returns it and
    /// its distance. A node that was not wanted once must never be wanted later.
    pub(super) fn join_nearest(
        &mut self,
        limit: f64,
        mut wanted: impl FnMut(NodeId) -> bool,
    ) -> Option<(NodeId, f64)> {
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let distance = f64::from_bits(bits);
            if distance > self.distances[node.index()] {
                continue;
            }
            if wanted(node) {
                self.join(node);
                return Some((node, distance));
            }
            for (link, next) in self.graph.neighbours(node) {
                self.steps += 2;
                let further = distance + self.lengths[link.index()];
                if further < self.distances[next.index()].min(limit) {
                    self.reach(next, further, Some((link, node)));
                }
            }
        }
        None
    }

    fn join(&mut self, mut node: NodeId) {
        self.queue.push(Reverse((0, node)));
        while let Some((link, previous)) = self.steps_back[node.index()] {
            self.nodes.push(node);
            self.links.push(link);
            self.reach(node, 0.0, None);
            node = previous;
        }
    }

    fn reach(&mut self, node: NodeId, distance: f64, step_back: Option<(EdgeId, NodeId)>) {
        if self.distances[node.index()] == f64::INFINITY {
            self.reached.push(node);
        }
        self.distances[node.index()] = distance;
        self.steps_back[node.index()] = step_back;
        self.queue.push(Reverse((distance.to_bits(), node)));
    }
}
