//! Which pairs still have their routes, in linear time for up to three routes.
//!
//! **Method.** Having h edge-disjoint paths is an equivalence relation on nodes. One depth-first search
//! finds its classes for h ≤ 3: tree edges join classes for one route, tree edges that are not bridges
//! for two, and Tsin's absorption of paths for three. For more routes, the pairs within a class of
//! three are left to flows.

use multiroute_graph::{EdgeId, Graph, NodeId, Pair, route_counts};

/// For each pair, whether it has `routes` edge-disjoint paths over the edges that are not removed.
pub(crate) fn connected(
    graph: &Graph,
    pairs: &[Pair],
    routes: usize,
    removed: &[bool],
) -> Vec<bool> {
    let classes = Search::run(graph, routes, removed);
    let together = |pair: &Pair| classes[pair.source.index()] == classes[pair.target.index()];
    let mut connected: Vec<bool> = pairs.iter().map(together).collect();
    if routes > 3 {
        count_routes(
            graph,
            pairs,
            routes,
            |edge| !removed[edge.index()],
            &mut connected,
        );
    }
    connected
}

/// Settles the pairs that are marked as `connected` so far.
fn count_routes(
    graph: &Graph,
    pairs: &[Pair],
    routes: usize,
    present: impl Fn(EdgeId) -> bool + Copy,
    connected: &mut [bool],
) {
    let degree = |node| {
        graph
            .neighbours(NodeId::new(node))
            .filter(|&(edge, _)| present(edge))
            .count()
    };
    let enough: Vec<bool> = (0..graph.node_count())
        .map(|node| degree(node) >= routes)
        .collect();
    for (pair, connected) in pairs.iter().zip(connected.iter_mut()) {
        *connected &= pair.ends().iter().all(|end| enough[end.index()]);
    }
    let open: Vec<usize> = (0..pairs.len()).filter(|&pair| connected[pair]).collect();
    let asked: Vec<Pair> = open.iter().map(|&pair| pairs[pair]).collect();
    for (pair, count) in open
        .into_iter()
        .zip(route_counts(graph, &asked, routes, present))
    {
        connected[pair] = count == routes;
    }
}

const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
struct Visit {
    /// When the search entered the node, and when it left.
    entered: usize,
    left: usize,
    /// The earliest entry that a back edge from its subtree reaches.
    low: usize,
    /// How many edges that are not tree edges leave its class upwards.
    leaving: isize,
    /// The next class down the path towards that back edge.
    next: usize,
    /// The ancestor whose class it has joined, or itself.
    leader: usize,
}

struct Search {
    routes: usize,
    visits: Vec<Visit>,
    order: Vec<usize>,
}

impl Search {
    /// For each node, the first node of its class.
    fn run(graph: &Graph, routes: usize, removed: &[bool]) -> Vec<usize> {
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
                match edges.find(|&(edge, _)| !removed[edge.index()] && Some(edge) != *came_by) {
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
        let mut classes = vec![NONE; nodes];
        for &node in &search.order {
            classes[node] = node;
            classes[node] = classes[search.visits[node].leader];
        }
        classes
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

    /// An edge to an ancestor leaves the class. One from a descendant is a third route to the classes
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
            self.visits[node].next = self.absorb(node, path, |class| {
                (class.entered..class.left).contains(&entered)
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
        // A class with at most two edges is complete, and drops out of the path.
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

    /// Joins the classes of a path to that of `node` while they pass the test, and returns the rest of it.
    fn absorb(&mut self, node: usize, mut path: usize, test: impl Fn(&Visit) -> bool) -> usize {
        while self.routes >= 3 && path != NONE && test(&self.visits[path]) {
            self.visits[path].leader = node;
            self.visits[node].leaving += self.visits[path].leaving;
            path = self.visits[path].next;
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::{brute, random};
    use rand::Rng;

    use super::*;

    #[test]
    fn agrees_with_counting_paths() {
        for seed in 0..4000 {
            let mut rng = random::rng(seed);
            let (edges, pairs) = if seed % 20 == 0 { (50, 400) } else { (30, 25) };
            let instance = random::multigraph(&mut rng, 14, edges, pairs);
            let removed: Vec<bool> = instance
                .edges()
                .iter()
                .map(|_| rng.random_ratio(1, 8))
                .collect();
            let cut = crate::rounding::cut_of(&instance, &removed).edges;
            let counts: Vec<usize> = instance
                .pairs()
                .iter()
                .map(|pair| brute::routes(&instance, pair.ends(), &cut))
                .collect();
            for routes in 1..=5 {
                let expected: Vec<bool> = counts.iter().map(|&count| count >= routes).collect();
                assert_eq!(
                    connected(&instance.graph(), instance.pairs(), routes, &removed),
                    expected,
                    "seed {seed}, {routes} routes"
                );
            }
        }
    }
}
