//! Sorts nodes by the number of edge-disjoint routes between them.
//!
//! **Method.** Over two-way edges, having h routes is an equivalence, whose classes are *groups*.
//! A [depth-first search](super::depth_first) finds them for up to three routes. Only nodes that it
//! leaves together need the flows of a [`FlowTree`]. One-way edges leave no equivalence, so each
//! pair is then counted by itself.
//!
//! **Complexity.** O(n + m) for up to three routes, and beyond that one count for each such node.

use super::depth_first::{self, MOST_ROUTES};
use super::flow_tree::FlowTree;
use super::hops::Hops;
use crate::instance::ids::Position;
use crate::{EdgeId, Graph, NodeId, Pair, RouteCounter};

/// With more nodes than this for each pair, terminals lie so far apart that they are counted in [`Hops`]. A
/// judgement; both ways give the same counts.
const SPARSE: usize = 1000;

/// A label below the number of nodes for each node. Two labels are equal exactly when their nodes
/// have `routes` edge-disjoint routes over the edges that are `present`, taken as two-way.
///
/// ```
/// use multiroute_graph::{Graph, NodeId, route_groups};
///
/// // 0 ══ 1 ── 2
/// let [a, b, c] = [0, 1, 2].map(NodeId::new);
/// let groups = route_groups(&Graph::new(3, [[a, b], [a, b], [b, c]]), 2, |_| true);
/// assert!(groups[0] == groups[1] && groups[1] != groups[2]);
/// ```
pub fn route_groups(graph: &Graph, routes: usize, present: impl Fn(EdgeId) -> bool) -> Vec<usize> {
    typed_route_groups(graph, routes, present)
}

/// [`route_groups`] for edges of any type.
pub fn typed_route_groups<E: Position>(
    graph: &Graph<E>,
    routes: usize,
    present: impl Fn(E) -> bool,
) -> Vec<usize> {
    groups_over(graph, routes, &marks(graph, present))
}

/// Whether each edge is present. The searches are then compiled once, and not for each caller's test.
fn marks<E: Position>(graph: &Graph<E>, present: impl Fn(E) -> bool) -> Vec<bool> {
    (0..graph.edge_count()).map(E::new).map(present).collect()
}

fn groups_over<E: Position>(graph: &Graph<E>, routes: usize, marks: &[bool]) -> Vec<usize> {
    let present = |edge: E| marks[edge.index()];
    let nodes = || (0..graph.node_count()).map(NodeId::new);
    match routes {
        0 => vec![0; graph.node_count()],
        1..=MOST_ROUTES => depth_first::groups(graph, routes, present),
        _ => {
            let busy = nodes().filter(|&node| has_degree(graph, node, routes, present));
            let tree = FlowTree::new(graph, busy.collect(), routes, present);
            nodes()
                .map(|node| tree.leader(node, routes).index())
                .collect()
        }
    }
}

/// For each pair, the number of edge-disjoint routes over the edges that are `present`, or
/// `limit` if that is less.
pub fn route_counts(
    graph: &Graph,
    pairs: &[Pair],
    limit: usize,
    present: impl Fn(EdgeId) -> bool,
) -> Vec<usize> {
    typed_route_counts(graph, pairs, limit, present)
}

pub(super) fn typed_route_counts<E: Position>(
    graph: &Graph<E>,
    pairs: &[Pair],
    limit: usize,
    present: impl Fn(E) -> bool,
) -> Vec<usize> {
    counts_over(graph, pairs, limit, &marks(graph, present))
}

fn counts_over<E: Position>(
    graph: &Graph<E>,
    pairs: &[Pair],
    limit: usize,
    marks: &[bool],
) -> Vec<usize> {
    let present = |edge: E| marks[edge.index()];
    if graph.has_one_way() {
        let mut counter = RouteCounter::new(graph);
        let count = |pair: &Pair| counter.count(pair.ends(), limit, present);
        return pairs.iter().map(count).collect();
    }
    let mut counts = vec![0; pairs.len()];
    for routes in 1..=limit.min(MOST_ROUTES) {
        let groups = depth_first::groups(graph, routes, present);
        for (count, pair) in counts.iter_mut().zip(pairs) {
            *count += usize::from(groups[pair.source.index()] == groups[pair.target.index()]);
        }
    }
    if limit > MOST_ROUTES {
        let busy: Vec<bool> = (0..graph.node_count())
            .map(|node| has_degree(graph, NodeId::new(node), MOST_ROUTES + 1, present))
            .collect();
        let is_open = |&at: &usize| {
            counts[at] == MOST_ROUTES && pairs[at].ends().iter().all(|end| busy[end.index()])
        };
        let open: Vec<usize> = (0..pairs.len()).filter(is_open).collect();
        if graph.node_count() > SPARSE * open.len()
            && let Some(&first) = open.first()
        {
            let mut hops = Hops::new(graph, pairs[first].source, present);
            open.iter()
                .for_each(|&at| counts[at] = hops.count(pairs[at].ends(), limit));
            return counts;
        }
        let terminals = open.iter().flat_map(|&at| pairs[at].ends());
        let tree = FlowTree::new(graph, terminals.collect(), limit, present);
        for at in open {
            counts[at] = tree.lightest_between(pairs[at].ends());
        }
    }
    counts
}

fn has_degree<E: Position>(
    graph: &Graph<E>,
    node: NodeId,
    least: usize,
    present: impl Fn(E) -> bool,
) -> bool {
    let mut edges = graph.neighbours(node).filter(|&(edge, _)| present(edge));
    edges.nth(least - 1).is_some()
}
