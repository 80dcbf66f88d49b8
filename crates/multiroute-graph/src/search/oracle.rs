//! The cheapest j edge-disjoint paths between two nodes, for j = 1, 2, ...
//!
//! **Problem.** Given edge lengths, find j edge-disjoint paths of least total length: a minimum-cost
//! flow of value j with unit capacities.
//!
//! **Method.** Successive shortest paths, which with unit capacities is Suurballe's algorithm. One
//! shortest-path tree grows from the target, only as far as needed, and serves every source. It gives
//! the first path, and its distances are the first potentials. Each further path is a bidirectional
//! Dijkstra search on reduced lengths. The potentials steer the source's half towards the target. The
//! target's half pays off because optimal lengths ring the terminals: a search from the source alone
//! would see the whole graph before it crossed that ring. Where a tree has many sources, it can find
//! all their [second paths](super::second_paths) at once.
//!
//! **Guarantee.** After every step the paths are the cheapest of their number, and the potentials
//! π prove it: π(u) − π(v) is at least the length of an edge that a path crosses from u to v, and
//! at most the length from u to v of any other edge that leads that way. The steps' costs never
//! fall. With integer lengths all of this is exact.
//!
//! **Complexity.** O(m log m) a path, and only what a search reached is cleared for the next.

use super::frontier::Frontier;
use super::graph::Arc;
use super::length::Lengths;
use super::second_paths::{SecondPaths, WholeTree};
use super::unit_flow::{SIGNS, UnitFlow};
use crate::instance::ids::Position;
use crate::{EdgeId, Graph, Length, NodeId};

/// Room for a path that seldom has to grow.
const USUAL_EDGES: usize = 32;

/// Work space for finding cheapest disjoint paths in one graph.
///
/// ```
/// use multiroute_graph::{Graph, NodeId, Oracle};
///
/// //      1 ─3─┐      The shortest path, 0-1-2-3, is in neither
/// //   1╱ │1   │      of the two cheapest disjoint paths.
/// //   0  │    3
/// //   3╲ │   ╱1
/// //      2 ─┘
/// let edges = [[0, 1], [1, 2], [2, 3], [0, 2], [1, 3]];
/// let graph = Graph::new(4, edges.map(|ends| ends.map(NodeId::new)));
/// let lengths = [1_i64, 1, 1, 3, 3];
///
/// let mut oracle = Oracle::new(&graph);
/// let mut tree = oracle.towards(NodeId::new(3), &lengths);
/// let mut search = tree.search(NodeId::new(0));
/// assert_eq!(search.add_path(), Some(3));
/// assert_eq!(search.add_path(), Some(5));
/// assert_eq!(search.add_path(), None);
/// assert_eq!(search.cost(), 8);
/// assert!(search.paths().iter().all(|path| path.len() == 2));
/// ```
#[derive(Clone, Debug)]
pub struct Oracle<'g, L, E = EdgeId> {
    graph: &'g Graph<E>,
    tree: Frontier<L, Arc>,
    /// The searches from the source and from the target.
    residual: [Frontier<L, Arc>; 2],
    flow: UnitFlow<E>,
    /// What the searches of the current source have added to the tree's potentials.
    raises: Vec<L>,
    raised: Vec<NodeId>,
    places: Vec<Option<u32>>,
    /// During a search for a further path, the nodes that the flow touches.
    on_path: Vec<bool>,
    /// Allocated when a tree first [shares second paths](PathTree::share_second_paths).
    second_paths: Option<SecondPaths<L>>,
}

impl<'g, L: Length, E: Position> Oracle<'g, L, E> {
    /// Allocates for this graph.
    pub fn new(graph: &'g Graph<E>) -> Self {
        let nodes = graph.node_count();
        Self {
            graph,
            tree: Frontier::new(nodes),
            residual: [Frontier::new(nodes), Frontier::new(nodes)],
            flow: UnitFlow::new(graph.edge_count()),
            raises: vec![L::ZERO; nodes],
            raised: Vec::new(),
            places: vec![None; nodes],
            on_path: vec![false; nodes],
            second_paths: None,
        }
    }

    /// Starts the searches that end at `target` under these lengths, one for each edge.
    pub fn towards<'a>(&'a mut self, target: NodeId, lengths: &'a [L]) -> PathTree<'a, 'g, L, E> {
        self.start(target, Lengths::by_edge(lengths))
    }

    /// The same with two lengths for each edge: from its first end, and from its second.
    pub fn towards_each_way<'a>(
        &'a mut self,
        target: NodeId,
        lengths: &'a [[L; 2]],
    ) -> PathTree<'a, 'g, L, E> {
        self.start(target, Lengths::each_way(lengths))
    }

    /// The work since this was last called, of which a unit is one node that a search has settled.
    pub fn take_work(&mut self) -> usize {
        let all = self.residual.iter_mut().chain([&mut self.tree]);
        let shared = self.second_paths.as_mut().map_or(0, SecondPaths::take_work);
        all.fold(shared, |sum, search| {
            sum + std::mem::take(&mut search.settled)
        })
    }

    fn mark_paths(&mut self, mark: bool) {
        for end in self.flow.edges().flat_map(|edge| self.graph.ends(edge)) {
            self.on_path[end.index()] = mark;
        }
    }

    pub(super) fn start<'a>(
        &'a mut self,
        target: NodeId,
        lengths: Lengths<'a, L>,
    ) -> PathTree<'a, 'g, L, E> {
        self.tree.restart(&[target]);
        PathTree {
            oracle: self,
            lengths,
            target,
            has_second_paths: false,
        }
    }

    /// Settles nodes of the tree until `is_enough`, or until the next is `limit` away.
    #[inline]
    fn grow_tree(
        &mut self,
        lengths: Lengths<L>,
        limit: L,
        is_enough: impl Fn(&Frontier<L, Arc>) -> bool,
    ) {
        while !is_enough(&self.tree) {
            let Some(node) = self.tree.settle(limit) else {
                break;
            };
            let radius = self.tree.radius();
            for &arc in self.graph.open_arcs(node, 1) {
                let distance = radius.plus(lengths.of(arc.index() ^ 1));
                self.tree.offer(arc.head, distance, arc);
            }
        }
    }

    /// The parts that the second paths of a whole tree need.
    fn whole_tree<'a>(
        &'a mut self,
        target: NodeId,
        lengths: Lengths<'a, L>,
    ) -> (
        WholeTree<'a, L, E>,
        &'a mut SecondPaths<L>,
        &'a mut UnitFlow<E>,
    ) {
        let (graph, labels) = (self.graph, &self.tree);
        let allocate = || SecondPaths::new(graph.node_count());
        let tree = WholeTree {
            graph,
            lengths,
            labels,
            target,
        };
        (
            tree,
            self.second_paths.get_or_insert_with(allocate),
            &mut self.flow,
        )
    }
}

/// Shortest paths to one target, shared by the searches from all sources.
#[derive(Debug)]
pub struct PathTree<'a, 'g, L, E = EdgeId> {
    oracle: &'a mut Oracle<'g, L, E>,
    lengths: Lengths<'a, L>,
    target: NodeId,
    has_second_paths: bool,
}

impl<'g, L: Length, E: Position> PathTree<'_, 'g, L, E> {
    /// Finds the second paths of all sources at once. A search then has no potentials at two paths, and
    /// starts again if it is asked for a third.
    pub(super) fn share_second_paths(&mut self) {
        self.oracle.grow_tree(self.lengths, L::INFINITE, |_| false);
        let (tree, second_paths, _) = self.oracle.whole_tree(self.target, self.lengths);
        second_paths.find(tree);
        self.has_second_paths = true;
    }

    /// The work of the searches for further paths, since it was last taken.
    pub(super) fn further_work(&self) -> usize {
        self.oracle.residual.iter().map(|own| own.settled).sum()
    }

    /// Starts with no paths from `source`. There are none to find if it is the target.
    pub fn search(&mut self, source: NodeId) -> PathSearch<'_, 'g, L, E> {
        let oracle = &mut *self.oracle;
        oracle.flow.clear();
        for node in oracle.raised.drain(..) {
            oracle.raises[node.index()] = L::ZERO;
        }
        PathSearch {
            oracle,
            lengths: self.lengths,
            source,
            target: self.target,
            ceiling: L::ZERO,
            offset: L::ZERO,
            count: 0,
            cost: L::ZERO,
            is_looked_up: self.has_second_paths,
        }
    }
}

/// A growing set of edge-disjoint paths between two nodes, always the cheapest of its size.
#[derive(Debug)]
pub struct PathSearch<'a, 'g, L, E = EdgeId> {
    oracle: &'a mut Oracle<'g, L, E>,
    lengths: Lengths<'a, L>,
    source: NodeId,
    target: NodeId,
    /// The tree's distances are final up to here, and are capped here as potentials.
    ceiling: L,
    /// Added to every potential, to keep the target's at zero.
    offset: L,
    count: usize,
    cost: L,
    /// Whether the paths so far were only looked up among the shared ones, and are not in the flow.
    is_looked_up: bool,
}

impl<L: Length, E: Position> PathSearch<'_, '_, L, E> {
    /// Adds a path, rerouting the others as needed, and returns the rise in total length. Returns
    /// `None` if there is no further path.
    pub fn add_path(&mut self) -> Option<L> {
        self.add_path_below(L::INFINITE)
    }

    /// Like [`add_path`](Self::add_path), but only if the rise is less than `limit`. Otherwise it
    /// lifts the source's potential to a finite `limit`, which proves that there is no such path.
    pub fn add_path_below(&mut self, limit: L) -> Option<L> {
        if self.source == self.target {
            return None;
        }
        if self.is_looked_up && self.count == 2 {
            (self.is_looked_up, self.count, self.cost) = (false, 0, L::ZERO);
            self.oracle.flow.clear();
            self.add_path().and_then(|_| self.add_path())?;
        }
        let rise = match self.count {
            _ if self.is_looked_up => self.look_up().filter(|&rise| rise < limit),
            0 => self.follow_tree(limit).then(|| self.potential(self.source)),
            _ => self.augment(limit).then(|| self.potential(self.source)),
        }?;
        self.count += 1;
        self.cost = self.cost + rise;
        Some(rise)
    }

    /// The number of paths so far.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Their total length.
    pub fn cost(&self) -> L {
        self.cost
    }

    /// The paths so far, each from the source to the target and with no node twice.
    pub fn paths(&mut self) -> Vec<Vec<E>> {
        if self.count == 1 {
            return vec![self.tree_path()];
        }
        if self.is_looked_up && self.count == 2 {
            let (tree, second_paths, flow) = self.oracle.whole_tree(self.target, self.lengths);
            flow.clear();
            second_paths.send(tree, self.source, flow);
        }
        let Oracle {
            graph,
            flow,
            places,
            ..
        } = self.oracle;
        flow.paths(graph, [self.source, self.target], self.count, places)
    }

    /// A node's potential: 0 at the target, and at the source the last rise or limit.
    #[inline]
    pub fn potential(&self, node: NodeId) -> L {
        let distance = self.oracle.tree.distance(node);
        let capped = if distance < self.ceiling {
            distance
        } else {
            self.ceiling
        };
        capped + (self.oracle.raises[node.index()] + self.offset)
    }

    /// The first path, before another has rerouted it.
    fn tree_path(&self) -> Vec<E> {
        let (mut path, mut node) = (Vec::with_capacity(USUAL_EDGES), self.source);
        while node != self.target {
            let arc = self.oracle.tree.via(node);
            path.push(arc.edge());
            node = self.oracle.graph.tail(arc);
        }
        path
    }

    /// The rise of the first or second path, from the shared ones.
    fn look_up(&self) -> Option<L> {
        let distance = self.oracle.tree.distance(self.source);
        if self.count == 0 {
            return Some(distance);
        }
        let excess = self.oracle.second_paths.as_ref()?.excess(self.source)?;
        Some(distance + excess)
    }

    /// Grows the tree to the source and takes its path.
    fn follow_tree(&mut self, limit: L) -> bool {
        let is_final = |tree: &Frontier<L, Arc>| tree.distance(self.source) <= tree.radius();
        self.oracle.grow_tree(self.lengths, limit, is_final);
        let Oracle {
            graph, tree, flow, ..
        } = self.oracle;
        if tree.distance(self.source) >= limit {
            self.ceiling = if limit < L::INFINITE {
                limit
            } else {
                tree.radius()
            };
            return false;
        }
        self.ceiling = tree.radius();
        flow.send_back(graph, self.source, self.target, SIGNS[1], |node| {
            tree.via(node)
        });
        true
    }

    /// Searches the residual graph on reduced lengths, and sends a unit if a path is short enough.
    fn augment(&mut self, limit: L) -> bool {
        let reach = if limit < L::INFINITE {
            limit - self.potential(self.source)
        } else {
            limit
        };
        let mut best = Meeting {
            distance: reach,
            node: None,
        };
        self.oracle.mark_paths(true);
        self.oracle.residual[0].restart(&[self.source]);
        self.oracle.residual[1].restart(&[self.target]);
        let mut goes_on = true;
        while goes_on {
            let [forward, backward] = &self.oracle.residual;
            goes_on = match forward.reached().len() <= backward.reached().len() {
                true => self.take_turn::<0>(&mut best),
                false => self.take_turn::<1>(&mut best),
            };
        }
        self.oracle.mark_paths(false);
        if let Some(node) = best.node {
            self.send_through(node, best.distance);
        }
        if L::ZERO < best.distance && best.distance < L::INFINITE {
            self.raise_potentials(best.distance);
        }
        best.node.is_some()
    }

    /// Lets one side settle a few nodes, which is quicker than a change of sides after each. False if no
    /// shorter path can be found.
    fn take_turn<const SIDE: usize>(&mut self, best: &mut Meeting<L>) -> bool {
        let rest = self.oracle.residual[1 - SIDE].horizon();
        // A side grows by about an eighth, which on road networks settles hardly any node in vain.
        for _ in 0..=self.oracle.residual[SIDE].reached().len() / 8 {
            let own = self.oracle.residual[SIDE].horizon();
            if own == L::INFINITE || rest == L::INFINITE || own.plus(rest) >= best.distance {
                return false;
            }
            self.expand::<SIDE>(best);
        }
        true
    }

    /// Settles one node of the search from the source (`SIDE` 0) or from the target (`SIDE` 1).
    #[inline]
    fn expand<const SIDE: usize>(&mut self, best: &mut Meeting<L>) {
        let Oracle {
            graph,
            tree,
            residual: [forward, backward],
            flow,
            raises,
            on_path,
            ..
        } = self.oracle;
        let (own, other) = if SIDE == 0 {
            (forward, &*backward)
        } else {
            (backward, &*forward)
        };
        let Some(node) = own.settle(L::INFINITE) else {
            return;
        };
        let (lengths, ceiling, radius, raises) =
            (self.lengths, self.ceiling, own.radius(), &raises[..]);
        // The potential, less the offset that all nodes share.
        let height = |node: NodeId| {
            let distance = tree.distance(node);
            (if distance < ceiling {
                distance
            } else {
                ceiling
            })
            .plus(raises[node.index()])
        };
        let here = height(node);
        let mut relax = |arc: Arc, length: L| {
            let climb = height(arc.head).minus(here);
            let reduced = if SIDE == 0 {
                length.plus(climb)
            } else {
                length.minus(climb)
            };
            // Only float error can make a reduced length negative.
            let distance = if reduced > L::ZERO {
                radius.plus(reduced)
            } else {
                radius
            };
            if distance < best.distance && own.offer(arc.head, distance, arc) {
                let rest = other.distance(arc.head);
                if rest < L::INFINITE && distance + rest < best.distance {
                    (best.distance, best.node) = (distance + rest, Some(arc.head));
                }
            }
        };
        // Few nodes are on a path, and the others need no look at the flow or at closed arcs.
        let is_on_path = on_path[node.index()];
        for &arc in if is_on_path {
            graph.arcs(node)
        } else {
            graph.open_arcs(node, SIDE)
        } {
            let travelled = arc.index() ^ SIDE;
            let length = match is_on_path.then(|| flow.along(arc) * SIGNS[SIDE]) {
                None => lengths.of(travelled),
                Some(0) if !graph.is_closed(travelled) => lengths.of(travelled),
                Some(-1) => L::ZERO - lengths.of(travelled ^ 1),
                Some(_) => continue,
            };
            relax(arc, length);
        }
    }

    /// Sends a unit along the two searches' ways to the node where they met.
    fn send_through(&mut self, mut meeting: NodeId, distance: L) {
        let Oracle {
            graph,
            residual,
            flow,
            ..
        } = self.oracle;
        // Float error can let the two ways overlap, so join them at the last node that is as good.
        let mut node = meeting;
        while node != self.target {
            node = graph.tail(residual[1].via(node));
            let ahead = residual[0].distance(node);
            if ahead < L::INFINITE && ahead + residual[1].distance(node) <= distance {
                meeting = node;
            }
        }
        for (side, root) in [self.source, self.target].into_iter().enumerate() {
            flow.send_back(graph, meeting, root, SIGNS[side], |node| {
                residual[side].via(node)
            });
        }
    }

    /// Widens the potentials' difference between the ends by `distance`. Each search takes a part
    /// of it within which it has settled every node.
    fn raise_potentials(&mut self, distance: L) {
        let Oracle {
            residual,
            raises,
            raised,
            ..
        } = self.oracle;
        let horizon = residual[0].horizon();
        let ahead = if horizon < distance {
            horizon
        } else {
            distance
        };
        for (side, part) in [ahead, distance - ahead].into_iter().enumerate() {
            for &node in residual[side].reached() {
                let reached = residual[side].distance(node);
                if reached < part {
                    let raise = &mut raises[node.index()];
                    if *raise == L::ZERO {
                        raised.push(node);
                    }
                    *raise = if side == 0 {
                        *raise + (part - reached)
                    } else {
                        *raise - (part - reached)
                    };
                }
            }
        }
        self.offset = self.offset + (distance - ahead);
    }
}

/// The shortest path that the two searches have found, or the length that it must beat.
struct Meeting<L> {
    distance: L,
    node: Option<NodeId>,
}
