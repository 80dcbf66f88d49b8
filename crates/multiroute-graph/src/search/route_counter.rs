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

use super::graph::Arc;
use super::unit_flow::{SIGNS, UnitFlow};
use crate::instance::ids::Position;
use crate::{EdgeId, Graph, NodeId};

/// The largest weight in [`RouteCounter::minimum_cut`], so that twice it fits into a flow's unit.
const HEAVIEST: u8 = 63;
/// The side of a node that neither search has seen.
const UNSEEN: u8 = 2;

/// The proof that two nodes have no more than some number of routes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Separation<'a> {
    /// How many routes they have, and so how many present edges leave `side`. One-way edges count
    /// only if they lead from the first node's side to the other.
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
pub struct RouteCounter<'g, E = EdgeId> {
    graph: &'g Graph<E>,
    flow: UnitFlow<E>,
    /// Which search saw each node, as an index into `seen`.
    sides: Vec<u8>,
    via: Vec<Arc>,
    seen: [Vec<NodeId>; 2],
    work: usize,
}

/// How far the search from one end has come.
#[derive(Clone, Copy, Debug)]
struct Front {
    /// The place in `seen` of the node to expand next.
    next: usize,
    /// The work so far and for that node, so that a hub is expanded last.
    cost: usize,
}

impl<'g, E: Position> RouteCounter<'g, E> {
    /// Allocates for this graph.
    pub fn new(graph: &'g Graph<E>) -> Self {
        Self {
            graph,
            flow: UnitFlow::new(graph.edge_count()),
            sides: vec![UNSEEN; graph.node_count()],
            via: vec![Arc::NONE; graph.node_count()],
            seen: [Vec::new(), Vec::new()],
            work: 0,
        }
    }

    /// The number of edge-disjoint routes between `ends` over the edges that are `present`, or
    /// `limit` if that is less. A node has any number of routes to itself.
    pub fn count(&mut self, ends: [NodeId; 2], limit: usize, present: impl Fn(E) -> bool) -> usize {
        self.separate(ends, limit, present)
            .map_or(limit, |separation| separation.routes)
    }

    /// A cut of fewer than `routes` present edges between `ends`, if there is one.
    pub fn separate(
        &mut self,
        ends: [NodeId; 2],
        routes: usize,
        present: impl Fn(E) -> bool,
    ) -> Option<Separation<'_>> {
        self.separate_from_group(ends, routes, present, |_| false)
    }

    /// The lightest edges that part `ends`, under whole weights of which 0 stands for an absent edge.
    /// Weights above 63 count as 63, and few levels make for few augmenting paths.
    ///
    /// After each path, `goes_on` is given the [work](Self::take_work) and may end the search, which
    /// then finds nothing.
    pub fn minimum_cut(
        &mut self,
        ends: [NodeId; 2],
        weight: impl Fn(E) -> u8,
        mut goes_on: impl FnMut(usize) -> bool,
    ) -> Option<Vec<E>> {
        if ends[0] == ends[1] {
            return None;
        }
        self.flow.clear();
        let capacity = |edge| weight(edge).min(HEAVIEST) as i8;
        let mut least = 4;
        let side = loop {
            match self.augment(ends, least, capacity, |_| false) {
                Ok(()) => goes_on(self.take_work()).then_some(())?,
                Err(side) if least == 1 => break side,
                Err(_) => least = 1,
            }
        };
        let arcs = self.seen[side]
            .iter()
            .flat_map(|&node| self.graph.arcs(node));
        let leaves = |arc: &&Arc| {
            self.sides[arc.head.index()] != side as u8
                && !self.graph.is_closed(arc.index() ^ side)
                && weight(arc.edge()) > 0
        };
        Some(arcs.filter(leaves).map(|arc| arc.edge()).collect())
    }

    /// The edges that the routes of the latest call use, some more than once.
    pub fn used(&self) -> impl Iterator<Item = E> + '_ {
        self.flow.edges()
    }

    /// The work since this was last called, of which a unit is about one edge looked at.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// [`separate`](Self::separate), given nodes that are known to have `routes` routes to `ends[1]`.
    /// No smaller cut parts them from it, so a route may end at whichever is nearest.
    pub(super) fn separate_from_group(
        &mut self,
        ends: [NodeId; 2],
        routes: usize,
        present: impl Fn(E) -> bool,
        in_group: impl Fn(NodeId) -> bool,
    ) -> Option<Separation<'_>> {
        if ends[0] == ends[1] {
            return None;
        }
        self.flow.clear();
        for found in 0..routes {
            if let Err(side) = self.augment(ends, 1, |edge| present(edge).into(), &in_group) {
                return Some(Separation {
                    routes: found,
                    side: &self.seen[side],
                });
            }
        }
        None
    }

    /// Fills a path with room for at least `least` units, or names the side whose search ran out.
    fn augment(
        &mut self,
        ends: [NodeId; 2],
        least: i8,
        capacity: impl Fn(E) -> i8,
        in_group: impl Fn(NodeId) -> bool,
    ) -> Result<(), usize> {
        for seen in &mut self.seen {
            seen.drain(..)
                .for_each(|node| self.sides[node.index()] = UNSEEN);
        }
        for (side, end) in ends.into_iter().enumerate() {
            self.sides[end.index()] = side as u8;
            self.seen[side].push(end);
        }
        let mut fronts = ends.map(|end| Front {
            next: 0,
            cost: self.graph.arcs(end).len() + 1,
        });
        loop {
            let side = usize::from(fronts[1].cost < fronts[0].cost);
            // A turn of several nodes is quicker than a change of sides after each.
            let until = fronts[1 - side].cost + fronts[1 - side].cost / 4;
            let met = match side {
                0 => self.expand::<0>(&mut fronts[0], until, least, &capacity, &in_group),
                _ => self.expand::<1>(&mut fronts[1], until, least, &capacity, |_| false),
            };
            if let Some((node, arc)) = met {
                let far = match self.sides[arc.head.index()] {
                    UNSEEN => ends[1],
                    _ => arc.head,
                };
                let tips = if side == 0 { [node, far] } else { [far, node] };
                self.fill(ends, tips, (arc, side), capacity);
                return Ok(());
            }
            if fronts[side].next == self.seen[side].len() {
                return Err(side);
            }
        }
    }

    /// Expands one side's nodes until they run out or the cost passes `until`. Ends early at a node
    /// with an arc to the other side, or to a node that `is_goal`.
    fn expand<const SIDE: usize>(
        &mut self,
        front: &mut Front,
        until: usize,
        least: i8,
        capacity: impl Fn(E) -> i8,
        is_goal: impl Fn(NodeId) -> bool,
    ) -> Option<(NodeId, Arc)> {
        let mut node = self.seen[SIDE][front.next];
        let mut arcs = self.graph.arcs(node);
        while front.cost <= until {
            self.work += arcs.len() + 1;
            for &arc in arcs {
                let owner = self.sides[arc.head.index()];
                if owner == SIDE as u8 || self.room(arc, SIDE, &capacity) < least.into() {
                    continue;
                }
                if owner != UNSEEN || is_goal(arc.head) {
                    return Some((node, arc));
                }
                self.sides[arc.head.index()] = SIDE as u8;
                self.via[arc.head.index()] = arc;
                self.seen[SIDE].push(arc.head);
            }
            front.next += 1;
            node = *self.seen[SIDE].get(front.next)?;
            arcs = self.graph.arcs(node);
            front.cost += arcs.len() + 1;
        }
        None
    }

    /// The units that fit on an arc that the search from this side follows.
    #[inline]
    fn room(&self, arc: Arc, side: usize, capacity: impl Fn(E) -> i8) -> i32 {
        let open = !self.graph.is_closed(arc.index() ^ side);
        i32::from(open) * i32::from(capacity(arc.edge()))
            - i32::from(SIGNS[side]) * i32::from(self.flow.along(arc))
    }

    /// Sends what fits along the two searches' ways to their `tips`, and over the arc between them.
    fn fill(
        &mut self,
        ends: [NodeId; 2],
        tips: [NodeId; 2],
        (joint, joint_side): (Arc, usize),
        capacity: impl Fn(E) -> i8,
    ) {
        let mut units = self.room(joint, joint_side, &capacity);
        for (side, mut node) in tips.into_iter().enumerate() {
            while node != ends[side] {
                let arc = self.via[node.index()];
                units = units.min(self.room(arc, side, &capacity));
                node = self.graph.tail(arc);
                self.work += 2;
            }
        }
        let units = units as i8;
        self.flow.send(joint, SIGNS[joint_side] * units);
        for (side, tip) in tips.into_iter().enumerate() {
            let via = |node: NodeId| self.via[node.index()];
            self.flow
                .send_back(self.graph, tip, ends[side], SIGNS[side] * units, via);
        }
    }
}
