//! How many edge-disjoint routes join two nodes.
//!
//! **Method.** Augmenting paths with unit capacities, so parallel edges count one each and
//! capacities play no part. Each search runs from both ends and extends the side that has seen
//! less, so a small cut near either end is found without visiting the rest of the graph.
//!
//! **Guarantee.** The count is exact up to the limit asked for. Below the limit it comes with a node
//! set that exactly as many edges leave (Menger's theorem).
//!
//! **Complexity.** O(m) a route.

use crate::graph::Arc;
use crate::unit_flow::{SIGNS, UnitFlow};
use crate::{EdgeId, Graph, NodeId};

/// The proof that two nodes have no more than some number of routes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Separation<'a> {
    /// How many routes they have, and so how many present edges leave `side`.
    pub routes: usize,
    /// A node set that starts with one of the two nodes and lacks the other. Of the two sides of
    /// the cut, it is the one that was quicker to explore.
    pub side: &'a [NodeId],
}

/// Work space for counting edge-disjoint routes in one graph or in parts of it.
///
/// ```
/// use multiroute_graph::{Graph, NodeId, RouteCounter};
///
/// // 0 ══ 1 ── 2
/// let [a, b, c] = [0, 1, 2].map(NodeId::new);
/// let graph = Graph::new(3, [[a, b], [a, b], [b, c]]);
/// let mut counter = RouteCounter::new(&graph);
/// assert_eq!(counter.count([a, b], 5, |_| true), 2);
/// assert_eq!(counter.count([a, c], 5, |_| true), 1);
/// assert_eq!(counter.count([a, b], 5, |edge| edge.index() != 0), 1);
/// ```
#[derive(Clone, Debug)]
pub struct RouteCounter<'g> {
    graph: &'g Graph,
    flow: UnitFlow,
    /// Which search saw each node, as an index into `seen`.
    sides: Vec<Option<u8>>,
    via: Vec<Arc>,
    seen: [Vec<NodeId>; 2],
}

impl<'g> RouteCounter<'g> {
    /// Allocates for this graph.
    pub fn new(graph: &'g Graph) -> Self {
        Self {
            graph,
            flow: UnitFlow::new(graph.edge_count()),
            sides: vec![None; graph.node_count()],
            via: vec![Arc::NONE; graph.node_count()],
            seen: [Vec::new(), Vec::new()],
        }
    }

    /// The number of edge-disjoint routes between `ends` over the edges that are `present`, or
    /// `limit` if that is less. A node has any number of routes to itself.
    pub fn count(
        &mut self,
        ends: [NodeId; 2],
        limit: usize,
        present: impl Fn(EdgeId) -> bool,
    ) -> usize {
        self.separate(ends, limit, present)
            .map_or(limit, |separation| separation.routes)
    }

    /// A cut of fewer than `routes` present edges between `ends`, if there is one.
    pub fn separate(
        &mut self,
        ends: [NodeId; 2],
        routes: usize,
        present: impl Fn(EdgeId) -> bool,
    ) -> Option<Separation<'_>> {
        self.separate_from_class(ends, routes, present, |_| false)
    }

    /// [`separate`](Self::separate), given nodes that are known to have `routes` routes to `ends[1]`.
    /// No smaller cut parts them from it, so a route may end at whichever is nearest.
    pub(crate) fn separate_from_class(
        &mut self,
        ends: [NodeId; 2],
        routes: usize,
        present: impl Fn(EdgeId) -> bool,
        in_class: impl Fn(NodeId) -> bool,
    ) -> Option<Separation<'_>> {
        if ends[0] == ends[1] {
            return None;
        }
        self.flow.clear();
        for found in 0..routes {
            if let Err(side) = self.augment(ends, &present, &in_class) {
                return Some(Separation {
                    routes: found,
                    side: &self.seen[side],
                });
            }
        }
        None
    }

    /// Adds a route, or names the side whose search ran out.
    fn augment(
        &mut self,
        ends: [NodeId; 2],
        present: impl Fn(EdgeId) -> bool,
        in_class: impl Fn(NodeId) -> bool,
    ) -> Result<(), usize> {
        for seen in &mut self.seen {
            seen.drain(..)
                .for_each(|node| self.sides[node.index()] = None);
        }
        for (side, end) in ends.into_iter().enumerate() {
            self.sides[end.index()] = Some(side as u8);
            self.seen[side].push(end);
        }
        let mut next = [0, 0];
        // The arcs at the nodes that each side has seen, so that a hub is expanded last.
        let mut work = ends.map(|end| self.graph.arcs(end).len());
        loop {
            let side = usize::from(work[1] < work[0]);
            let &node = self.seen[side].get(next[side]).ok_or(side)?;
            next[side] += 1;
            for &arc in self.graph.arcs(node) {
                let owner = self.sides[arc.head.index()];
                if owner == Some(side as u8)
                    || self.flow.along(arc) == SIGNS[side]
                    || !present(arc.edge())
                {
                    continue;
                }
                if owner.is_some() || (side == 0 && in_class(arc.head)) {
                    let via = |node: NodeId| self.via[node.index()];
                    self.flow.send(arc, SIGNS[side]);
                    self.flow
                        .send_back(self.graph, node, ends[side], SIGNS[side], via);
                    if owner.is_some() {
                        self.flow.send_back(
                            self.graph,
                            arc.head,
                            ends[1 - side],
                            SIGNS[1 - side],
                            via,
                        );
                    }
                    return Ok(());
                }
                self.sides[arc.head.index()] = Some(side as u8);
                self.via[arc.head.index()] = arc;
                self.seen[side].push(arc.head);
                work[side] += self.graph.arcs(arc.head).len();
            }
        }
    }
}
