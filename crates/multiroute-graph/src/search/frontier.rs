//! Dijkstra's algorithm, for every search outside the checker.
//!
//! **Method.** The frontier keeps the labels and the queue. Its caller settles a node and offers the
//! ways on from there, and so decides what the graph and its lengths are. No length may be negative.
//!
//! **Complexity.** O(log m) for each offer that is taken. A restart clears only what was reached.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::{Length, NodeId};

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

/// Distances from the roots, settled in rising order. `Via` is what the caller needs to walk back.
#[derive(Clone, Debug)]
pub struct Frontier<L, Via = ()> {
    distances: Vec<L>,
    vias: Vec<Via>,
    /// The first `reached_count` are those with a distance. One place more takes a node that may not be new.
    reached: Vec<NodeId>,
    reached_count: usize,
    heap: BinaryHeap<Waiting<L>>,
    /// Nodes at exactly `radius`. Reduced lengths are mostly zero, and these skip the heap.
    level: Vec<NodeId>,
    radius: L,
    /// How many nodes all runs so far have settled.
    pub(super) settled: usize,
}

impl<L: Length, Via: Copy + Default> Frontier<L, Via> {
    /// With no root yet.
    pub fn new(node_count: usize) -> Self {
        Self {
            distances: vec![L::INFINITE; node_count],
            vias: vec![Via::default(); node_count],
            reached: vec![NodeId::new(0); node_count + 1],
            reached_count: 0,
            heap: BinaryHeap::new(),
            level: Vec::new(),
            radius: L::ZERO,
            settled: 0,
        }
    }

    /// Forgets the last run, and starts from these nodes.
    pub fn restart(&mut self, roots: &[NodeId]) {
        for node in &self.reached[..std::mem::take(&mut self.reached_count)] {
            self.distances[node.index()] = L::INFINITE;
        }
        self.heap.clear();
        self.level.clear();
        self.radius = L::ZERO;
        for &root in roots {
            self.offer(root, L::ZERO, Via::default());
        }
    }

    /// Makes a root of a node that was reached. The run goes back to distance zero, and settles that
    /// node and those that come nearer by it once more.
    pub fn make_root(&mut self, node: NodeId) {
        let radius = std::mem::replace(&mut self.radius, L::ZERO);
        let level = self.level.drain(..).map(|node| Waiting(radius, node));
        self.heap.extend(level);
        self.heap.push(Waiting(L::ZERO, node));
        self.distances[node.index()] = L::ZERO;
        self.vias[node.index()] = Via::default();
    }

    /// Records a way to a node. False if a way as short is known.
    #[inline(always)]
    pub fn offer(&mut self, node: NodeId, distance: L, via: Via) -> bool {
        let known = self.distances[node.index()];
        if distance >= known {
            return false;
        }
        self.reached[self.reached_count] = node;
        self.reached_count += usize::from(known == L::INFINITE);
        self.distances[node.index()] = distance;
        self.vias[node.index()] = via;
        if distance == self.radius {
            self.level.push(node);
        } else {
            self.heap.push(Waiting(distance, node));
        }
        true
    }

    /// Every node that is nearer than this has been settled.
    #[inline]
    pub fn horizon(&self) -> L {
        if self.level.is_empty() {
            self.heap.peek().map_or(L::INFINITE, |next| next.0)
        } else {
            self.radius
        }
    }

    /// Settles the nearest waiting node, unless it is `limit` or more away.
    #[inline(always)]
    pub fn settle(&mut self, limit: L) -> Option<NodeId> {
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
    pub fn radius(&self) -> L {
        self.radius
    }

    /// The length of the best way so far, or [`Length::INFINITE`].
    #[inline]
    pub fn distance(&self, node: NodeId) -> L {
        self.distances[node.index()]
    }

    /// The last step of the best way to a node that was reached. A root has the default.
    #[inline]
    pub fn via(&self, node: NodeId) -> Via {
        self.vias[node.index()]
    }

    /// The nodes with a distance, settled or not.
    pub fn reached(&self) -> &[NodeId] {
        &self.reached[..self.reached_count]
    }
}
