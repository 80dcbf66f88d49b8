//! The state of one run of Dijkstra's algorithm, reusable without clearing.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::graph::Arc;
use crate::{Length, NodeId};

#[derive(Clone, Copy, Debug)]
struct Label<L> {
    distance: L,
    via: Arc,
}

#[derive(Clone, Copy, Debug)]
struct Waiting<L>(L, NodeId);

impl<L: Length> Ord for Waiting<L> {
    /// Reversed, so that the nearest node is on top of the heap.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.partial_cmp(&self.0).unwrap_or(Ordering::Equal)
    }
}

impl<L: Length> PartialOrd for Waiting<L> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        other.0 <= self.0
    }
}

impl<L: Length> PartialEq for Waiting<L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<L: Length> Eq for Waiting<L> {}

/// Distances from one root, settled in rising order.
#[derive(Clone, Debug)]
pub(super) struct Frontier<L> {
    labels: Vec<Label<L>>,
    reached: Vec<NodeId>,
    heap: BinaryHeap<Waiting<L>>,
    /// Nodes at exactly `radius`. Reduced lengths are mostly zero, and these skip the heap.
    level: Vec<NodeId>,
    radius: L,
    /// How many nodes all runs so far have settled.
    pub(super) settled: usize,
}

impl<L: Length> Frontier<L> {
    pub(super) fn new(node_count: usize) -> Self {
        Self {
            labels: vec![
                Label {
                    distance: L::INFINITE,
                    via: Arc::NONE
                };
                node_count
            ],
            reached: Vec::new(),
            heap: BinaryHeap::new(),
            level: Vec::new(),
            radius: L::ZERO,
            settled: 0,
        }
    }

    /// Forgets the last run, in time linear in what it reached.
    pub(super) fn restart(&mut self, root: NodeId) {
        for node in self.reached.drain(..) {
            self.labels[node.index()].distance = L::INFINITE;
        }
        self.heap.clear();
        self.level.clear();
        self.radius = L::ZERO;
        self.offer(Arc::NONE.leading_to(root), L::ZERO);
    }

    /// Records a way to the head of `arc`. False if a way as short is known.
    #[inline]
    pub(super) fn offer(&mut self, arc: Arc, distance: L) -> bool {
        let label = &mut self.labels[arc.head.index()];
        if distance >= label.distance {
            return false;
        }
        if label.distance == L::INFINITE {
            self.reached.push(arc.head);
        }
        *label = Label { distance, via: arc };
        if distance == self.radius {
            self.level.push(arc.head);
        } else {
            self.heap.push(Waiting(distance, arc.head));
        }
        true
    }

    /// Every node that is nearer than this has been settled.
    #[inline]
    pub(super) fn horizon(&self) -> L {
        if self.level.is_empty() {
            self.heap.peek().map_or(L::INFINITE, |next| next.0)
        } else {
            self.radius
        }
    }

    /// Settles the nearest waiting node, unless it is `limit` or more away.
    #[inline]
    pub(super) fn settle(&mut self, limit: L) -> Option<NodeId> {
        if self.radius >= limit {
            return None;
        }
        if let Some(node) = self.level.pop() {
            self.settled += 1;
            return Some(node);
        }
        while self.heap.peek()?.0 < limit {
            let Waiting(distance, node) = self.heap.pop()?;
            if distance == self.distance(node) {
                self.radius = distance;
                self.settled += 1;
                return Some(node);
            }
        }
        None
    }

    /// The distance of the last node settled. A distance up to this one is final.
    #[inline]
    pub(super) fn radius(&self) -> L {
        self.radius
    }

    #[inline]
    pub(super) fn distance(&self, node: NodeId) -> L {
        self.labels[node.index()].distance
    }

    /// The last arc of the best way to a node other than the root.
    #[inline]
    pub(super) fn via(&self, node: NodeId) -> Arc {
        self.labels[node.index()].via
    }

    pub(super) fn reached(&self) -> &[NodeId] {
        &self.reached
    }
}
