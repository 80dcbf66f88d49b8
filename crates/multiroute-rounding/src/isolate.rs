//! A valid cut at once, for a run that was stopped or has no rounding to start from.
//!
//! Under any rules, a node that keeps only its h − 1 dearest edges has fewer than h routes to any other.
//! Doing that to the cheaper end of each pair takes O(m log m + k). A fixed allowance of work goes into
//! skipping pairs that have lost their routes already.

use std::collections::HashMap;

use multiroute_graph::{EdgeId, Graph, Instance, NodeId, RouteCounter};

/// How many edges the connectivity tests may look at. A judgement: little enough for a run that is already
/// late.
const ALLOWANCE: usize = 2_000_000;

/// Extends the `removed` edges to a cut of these pairs, each with the routes that it needs.
pub(crate) fn isolate(
    instance: &Instance,
    pairs: impl Iterator<Item = ([NodeId; 2], usize)>,
    mut removed: Vec<bool>,
) -> Vec<bool> {
    let (graph, view, capacities) = (instance.graph(), instance.view(), instance.capacities());
    let degree = |node| {
        let edges = graph.neighbours(NodeId::new(node));
        edges.filter(|(edge, _)| !removed[edge.index()]).count()
    };
    let mut degrees: Vec<usize> = (0..graph.node_count()).map(degree).collect();
    let mut prices = HashMap::new();
    let (mut counter, mut work) = (RouteCounter::new(view.graph()), 0);
    for (ends, routes) in pairs {
        let present = |link: EdgeId| !removed[link.index()];
        let in_view = |edge| view.link(edge).is_none_or(present);
        work += counter.take_work();
        if ends.iter().any(|end| degrees[end.index()] < routes)
            || work < ALLOWANCE && counter.count(view.ends(ends), routes, in_view) < routes
        {
            continue;
        }
        let surplus = |node| surplus(&graph, &capacities, routes, node, present);
        let price = |node| {
            surplus(node)
                .iter()
                .map(|edge| capacities[edge.index()])
                .sum()
        };
        let [source, target]: [f64; 2] =
            ends.map(|end| *prices.entry((end, routes)).or_insert_with(|| price(end)));
        for edge in surplus(ends[usize::from(target <= source)]) {
            removed[edge.index()] = true;
            graph
                .ends(edge)
                .iter()
                .for_each(|end| degrees[end.index()] -= 1);
        }
    }
    removed
}

/// The present edges at a node, less the `routes` − 1 dearest.
pub(crate) fn surplus(
    graph: &Graph,
    capacities: &[f64],
    routes: usize,
    node: NodeId,
    present: impl Fn(EdgeId) -> bool,
) -> Vec<EdgeId> {
    let mut edges: Vec<EdgeId> = graph
        .neighbours(node)
        .map(|(edge, _)| edge)
        .filter(|&edge| present(edge))
        .collect();
    edges.sort_by(|first, second| capacities[first.index()].total_cmp(&capacities[second.index()]));
    edges.truncate(edges.len().saturating_sub(routes - 1));
    edges
}
