//! The labels and the queue of Dijkstra's algorithm, cleared in the time that they took to fill.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{EdgeId, NodeId};

/// The span and the node before a node on its way from a start.
pub(super) type StepBack = Option<(EdgeId, NodeId)>;

pub(super) struct Frontier {
    labels: Vec<(f64, StepBack)>,
    pub(super) reached: Vec<NodeId>,
    /// By the bits of the distance, which are ordered as non-negative floats are.
    queue: BinaryHeap<Reverse<(u64, NodeId)>>,
}

impl Frontier {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            labels: vec![(f64::INFINITY, None); nodes],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    pub(super) fn restart(&mut self, starts: &[NodeId]) {
        for node in self.reached.drain(..) {
            self.labels[node.index()].0 = f64::INFINITY;
        }
        self.queue.clear();
        starts
            .iter()
            .for_each(|&start| self.reach(start, 0.0, None));
    }

    pub(super) fn distance(&self, node: NodeId) -> f64 {
        self.labels[node.index()].0
    }

    pub(super) fn step_back(&self, node: NodeId) -> StepBack {
        self.labels[node.index()].1
    }

    /// Gives a node a distance that is no longer than it had, and queues it.
    pub(super) fn reach(&mut self, node: NodeId, distance: f64, step_back: StepBack) {
        if self.distance(node) == f64::INFINITY {
            self.reached.push(node);
        }
        self.labels[node.index()] = (distance, step_back);
        self.queue.push(Reverse((distance.to_bits(), node)));
    }

    /// Takes the nearest queued node, with its distance.
    pub(super) fn pop(&mut self) -> Option<(NodeId, f64)> {
        loop {
            let Reverse((bits, node)) = self.queue.pop()?;
            if f64::from_bits(bits) <= self.distance(node) {
                return Some((node, self.distance(node)));
            }
        }
    }
}
