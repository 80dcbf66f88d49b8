//! The cheapest j edge-disjoint paths between two nodes, for j = 1, 2, ...
//!
//! **Problem.** Given edge lengths, find j edge-disjoint paths of least total length: a minimum-cost
//! flow of value j with unit capacities.
//!
//! **Method.** Successive shortest paths. One shortest-path tree grows from the target, only as far
//! as needed, and serves every source. It gives the first path, and its distances are the first
//! potentials. Each further path is a search from the source on reduced lengths, which those
//! potentials steer towards the target.
//!
//! **Guarantee.** After every step the paths are the cheapest of their number, and the potentials
//! π prove it: π(u) − π(v) is at least the length of an edge that a path crosses from u to v, and
//! |π(u) − π(v)| is at most the length of any other edge. The steps' costs never fall. With
//! integer lengths all of this is exact.
//!
//! **Complexity.** O(m log m) a path, and only what a search reached is cleared for the next.

use crate::frontier::Frontier;
use crate::unit_flow::UnitFlow;
use crate::{EdgeId, Graph, Length, NodeId};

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
pub struct Oracle<'g, L> {
    graph: &'g Graph,
    tree: Frontier<L>,
    residual: Frontier<L>,
    flow: UnitFlow,
    /// What the searches of the current source have added to the tree's potentials.
    raises: Vec<L>,
    raised: Vec<NodeId>,
    places: Vec<Option<u32>>,
}

impl<'g, L: Length> Oracle<'g, L> {
    /// Allocates for this graph.
    pub fn new(graph: &'g Graph) -> Self {
        let nodes = graph.node_count();
        Self {
            graph,
            tree: Frontier::new(nodes),
            residual: Frontier::new(nodes),
            flow: UnitFlow::new(graph.edge_count()),
            raises: vec![L::ZERO; nodes],
            raised: Vec::new(),
            places: vec![None; nodes],
        }
    }

    /// Starts the searches that end at `target` under these lengths, one for each edge.
    pub fn towards<'a>(&'a mut self, target: NodeId, lengths: &'a [L]) -> PathTree<'a, 'g, L> {
        self.tree.restart(target);
        PathTree {
            oracle: self,
            lengths,
            target,
        }
    }
}

/// Shortest paths to one target, shared by the searches from all sources.
#[derive(Debug)]
pub struct PathTree<'a, 'g, L> {
    oracle: &'a mut Oracle<'g, L>,
    lengths: &'a [L],
    target: NodeId,
}

impl<'g, L: Length> PathTree<'_, 'g, L> {
    /// Starts with no paths from `source`. There are none to find if it is the target.
    pub fn search(&mut self, source: NodeId) -> PathSearch<'_, 'g, L> {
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
            count: 0,
            cost: L::ZERO,
        }
    }
}

/// A growing set of edge-disjoint paths between two nodes, always the cheapest of its size.
#[derive(Debug)]
pub struct PathSearch<'a, 'g, L> {
    oracle: &'a mut Oracle<'g, L>,
    lengths: &'a [L],
    source: NodeId,
    target: NodeId,
    /// The tree's distances are final up to here, and are capped here as potentials.
    ceiling: L,
    count: usize,
    cost: L,
}

impl<L: Length> PathSearch<'_, '_, L> {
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
        let found = if self.count == 0 {
            self.follow_tree(limit)
        } else {
            self.augment(limit)
        };
        found.then(|| {
            let rise = self.potential(self.source);
            self.count += 1;
            self.cost = self.cost + rise;
            rise
        })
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
    pub fn paths(&mut self) -> Vec<Vec<EdgeId>> {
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
        capped + self.oracle.raises[node.index()]
    }

    /// Grows the tree to the source and takes its path.
    fn follow_tree(&mut self, limit: L) -> bool {
        let Oracle {
            graph, tree, flow, ..
        } = self.oracle;
        while tree.distance(self.source) > tree.radius() {
            let Some(node) = tree.settle(limit) else {
                break;
            };
            for &arc in graph.arcs(node) {
                tree.offer(arc, tree.radius() + self.lengths[arc.edge().index()]);
            }
        }
        if tree.distance(self.source) >= limit {
            self.ceiling = if limit < L::INFINITE {
                limit
            } else {
                tree.radius()
            };
            return false;
        }
        self.ceiling = tree.radius();
        let mut node = self.source;
        while node != self.target {
            flow.send(tree.via(node), -1);
            node = graph.tail(tree.via(node));
        }
        true
    }

    /// Searches the residual graph on reduced lengths, and sends a unit if it reaches the target.
    fn augment(&mut self, limit: L) -> bool {
        let bounded = limit < L::INFINITE;
        let reach = if bounded {
            limit - self.potential(self.source)
        } else {
            limit
        };
        let found = self.reach_target(reach);
        if found {
            self.raise_potentials(self.oracle.residual.radius());
            let Oracle {
                graph,
                residual,
                flow,
                ..
            } = self.oracle;
            let mut node = self.target;
            while node != self.source {
                flow.send(residual.via(node), 1);
                node = graph.tail(residual.via(node));
            }
        } else if bounded {
            self.raise_potentials(reach);
        }
        found
    }

    fn reach_target(&mut self, reach: L) -> bool {
        let graph = self.oracle.graph;
        self.oracle.residual.restart(self.source);
        while let Some(node) = self.oracle.residual.settle(reach) {
            let radius = self.oracle.residual.radius();
            if self.oracle.residual.distance(self.target) <= radius {
                return true;
            }
            let base = radius - self.potential(node);
            for &arc in graph.arcs(node) {
                let length = self.lengths[arc.edge().index()];
                let distance = match self.oracle.flow.along(arc) {
                    0 => base + length + self.potential(arc.head),
                    -1 => base - length + self.potential(arc.head),
                    _ => continue,
                };
                // Only float error can make a reduced length negative.
                self.oracle
                    .residual
                    .offer(arc, if distance > radius { distance } else { radius });
            }
        }
        false
    }

    /// Raises each node that the last search found nearer than `reach` by the difference.
    fn raise_potentials(&mut self, reach: L) {
        let Oracle {
            residual,
            raises,
            raised,
            ..
        } = self.oracle;
        for &node in residual.reached() {
            if residual.distance(node) < reach {
                let raise = &mut raises[node.index()];
                if *raise == L::ZERO {
                    raised.push(node);
                }
                *raise = *raise + (reach - residual.distance(node));
            }
        }
    }
}
