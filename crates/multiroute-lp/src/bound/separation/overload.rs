//! Node sets S whose spans weigh more than |S| − 1: broken subtour constraints of the forest polytope.
//!
//! **Method.** A pebble game with fractional pebbles. Each node can bear a weight of 1, and each span's
//! weight is borne by its two ends. Spans are added one by one. A span fits if shifting weight along other
//! spans frees its own weight and 1 more at its ends. If not, the nodes that the shifting reached are the
//! smallest set that it overloads most, and it keeps what fits. So one pass gives many small sets, and at
//! least one if any set is overloaded.

use multiroute_graph::{Graph, NodeId};

use super::BROKEN;
use crate::bound::reduced::SpanId;

/// A weight below this is not worth shifting. It is a hundredth of what breaks a row.
const DUST: f64 = 1e-6;

pub(super) struct Loads<'a> {
    graph: &'a Graph<SpanId>,
    /// What each end of each span bears.
    borne: Vec<[f64; 2]>,
    free: Vec<f64>,
    /// For each node that the last search reached, the span and node that it came from.
    came_by: Vec<Option<(SpanId, NodeId)>>,
    reached: Vec<NodeId>,
    pub(super) steps: usize,
}

impl<'a> Loads<'a> {
    pub(super) fn new(graph: &'a Graph<SpanId>) -> Self {
        Self {
            graph,
            borne: vec![[0.0; 2]; graph.edge_count()],
            free: vec![1.0; graph.node_count()],
            came_by: vec![None; graph.node_count()],
            reached: Vec::new(),
            steps: graph.edge_count(),
        }
    }

    /// Puts weight on one end of a span. The caller knows that it overloads no set.
    pub(super) fn place(&mut self, span: SpanId, end: NodeId, weight: f64) {
        let side = self.side(span, end);
        self.borne[span.index()][side] += weight;
        self.free[end.index()] -= weight;
    }

    /// Adds as much of the weight as fits. If some does not, returns the set and that excess.
    pub(super) fn add(&mut self, span: SpanId, weight: f64) -> Option<(&[NodeId], f64)> {
        let [u, v] = self.graph.ends(span);
        let room = |loads: &Self| loads.free[u.index()] + loads.free[v.index()] - 1.0;
        while room(self) < weight - DUST && self.shift_away(span) {}
        let fits = room(self).clamp(0.0, weight);
        let at_first = fits.min(self.free[u.index()]);
        self.place(span, u, at_first);
        self.place(span, v, fits - at_first);
        (weight - fits > BROKEN).then_some((&self.reached, weight - fits))
    }

    /// Moves weight from the span's ends to the nearest node with room. False if there is none.
    fn shift_away(&mut self, start: SpanId) -> bool {
        for node in self.reached.drain(..) {
            self.came_by[node.index()] = None;
        }
        for end in self.graph.ends(start) {
            self.came_by[end.index()] = Some((start, end));
            self.reached.push(end);
        }
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for (span, other) in self.graph.neighbours(node) {
                self.steps += 1;
                if self.came_by[other.index()].is_none() && self.bears(span, node) > DUST {
                    self.came_by[other.index()] = Some((span, node));
                    self.reached.push(other);
                    if self.free[other.index()] > DUST {
                        self.shift_to(other);
                        return true;
                    }
                }
            }
        }
        false
    }

    fn shift_to(&mut self, last: NodeId) {
        let (mut amount, mut node) = (self.free[last.index()], last);
        while let Some((span, previous)) = self.step_back(node) {
            (amount, node) = (amount.min(self.bears(span, previous)), previous);
        }
        node = last;
        while let Some((span, previous)) = self.step_back(node) {
            self.place(span, node, amount);
            self.place(span, previous, -amount);
            node = previous;
        }
    }

    fn step_back(&self, node: NodeId) -> Option<(SpanId, NodeId)> {
        self.came_by[node.index()].filter(|&(_, previous)| previous != node)
    }

    fn bears(&self, span: SpanId, end: NodeId) -> f64 {
        self.borne[span.index()][self.side(span, end)]
    }

    fn side(&self, span: SpanId, end: NodeId) -> usize {
        usize::from(self.graph.ends(span)[1] == end)
    }
}
