//! The groups of nodes with one, two or three routes between them, in linear time.
//!
//! **Method.** One depth-first search. Tree edges join groups for one route, tree edges that are not
//! bridges for two, and Tsin's absorption of paths for three.
//!
//! **Complexity.** O(n + m).

use crate::instance::ids::Position;
use crate::{Graph, NodeId};

/// The most routes that the search tells apart.
pub(super) const MOST_ROUTES: usize = 3;

/// For each node, the first node of its group over the edges that are `present`, taken as two-way.
pub(super) fn groups<E: Position>(
    graph: &Graph<E>,
    routes: usize,
    present: impl Fn(E) -> bool,
) -> Vec<usize> {
    DepthFirst::run(graph, routes, present)
}

const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
struct Visit {
    /// When the search entered the node, and when it left.
    entered: usize,
    left: usize,
    /// The earliest entry that a back edge from its subtree reaches.
    low: usize,
    /// How many edges that are not tree edges leave its group upwards.
    leaving: isize,
    /// The next group down the path towards that back edge.
    next: usize,
    /// The ancestor whose group it has joined, or itself.
    leader: usize,
}

struct DepthFirst {
    routes: usize,
    visits: Vec<Visit>,
    order: Vec<usize>,
}

impl DepthFirst {
    fn run<E: Position>(
        graph: &Graph<E>,
        routes: usize,
        present: impl Fn(E) -> bool,
    ) -> Vec<usize> {
        let unseen = |leader| Visit {
            entered: NONE,
            left: NONE,
            low: NONE,
            leaving: 0,
            next: NONE,
            leader,
        };
        let nodes = graph.node_count();
        let mut search = Self {
            routes,
            visits: (0..nodes).map(unseen).collect(),
            order: Vec::with_capacity(nodes),
        };
        let mut stack = Vec::new();
        for root in 0..nodes {
            if search.enter(root) {
                stack.push((root, None, graph.neighbours(NodeId::new(root))));
            }
            while let Some((node, came_by, edges)) = stack.last_mut() {
                let node = *node;
                match edges.find(|&(edge, _)| present(edge) && Some(edge) != *came_by) {
                    Some((edge, head)) if search.enter(head.index()) => {
                        stack.push((head.index(), Some(edge), graph.neighbours(head)));
                    }
                    Some((_, head)) => search.back_edge(node, head.index()),
                    None => {
                        stack.pop();
                        search.leave(node, stack.last().map(|parent| parent.0));
                    }
                }
            }
        }
        let mut groups = vec![NONE; nodes];
        for &node in &search.order {
            groups[node] = node;
            groups[node] = groups[search.visits[node].leader];
        }
        groups
    }

    /// False if the node was entered before.
    fn enter(&mut self, node: usize) -> bool {
        let visit = &mut self.visits[node];
        let fresh = visit.entered == NONE;
        if fresh {
            (visit.entered, visit.low) = (self.order.len(), self.order.len());
            self.order.push(node);
        }
        fresh
    }

    /// An edge to an ancestor leaves the group. One from a descendant is a third route to the groups
    /// on the path above that descendant.
    fn back_edge(&mut self, node: usize, other: usize) {
        let entered = self.visits[other].entered;
        let visit = &mut self.visits[node];
        if entered < visit.entered {
            visit.leaving += 1;
            if entered < visit.low {
                visit.low = entered;
                let path = std::mem::replace(&mut visit.next, NONE);
                self.absorb(node, path, |_| true);
            }
        } else {
            visit.leaving -= 1;
            let path = visit.next;
            self.visits[node].next = self.absorb(node, path, |group| {
                (group.entered..group.left).contains(&entered)
            });
        }
    }

    fn leave(&mut self, node: usize, parent: Option<usize>) {
        self.visits[node].left = self.order.len();
        let Some(parent) = parent else { return };
        let Visit {
            low,
            leaving,
            next,
            entered,
            ..
        } = self.visits[node];
        if self.routes == 1 || self.routes == 2 && low < entered {
            self.visits[node].leader = parent;
        }
        // A group with at most two edges is complete, and drops out of the path.
        let mut path = node;
        if leaving + isize::from(next != NONE) <= 1 {
            self.visits[parent].leaving += leaving;
            path = next;
        }
        if low < self.visits[parent].low {
            self.visits[parent].low = low;
            std::mem::swap(&mut path, &mut self.visits[parent].next);
        }
        self.absorb(parent, path, |_| true);
    }

    /// Joins the groups of a path to that of `node` while they pass the test, and returns the rest of it.
    fn absorb(&mut self, node: usize, mut path: usize, test: impl Fn(&Visit) -> bool) -> usize {
        while self.routes >= 3 && path != NONE && test(&self.visits[path]) {
            self.visits[path].leader = node;
            self.visits[node].leaving += self.visits[path].leaving;
            path = self.visits[path].next;
        }
        path
    }
}
