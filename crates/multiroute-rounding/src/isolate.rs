//! A valid cut at once, for a run that was stopped.
//!
//! A node that keeps only its h − 1 dearest edges has fewer than h routes to any other. Doing that to
//! the cheaper end of each pair takes O(m log m + k). A fixed allowance of work goes into skipping
//! pairs that have lost their routes already.

use std::cell::Cell;

use multiroute_graph::{EdgeId, Graph, NodeId, RouteCounter};

use crate::lengths::grid::GridProblem;

/// How many edges the connectivity tests may look at.
const ALLOWANCE: usize = 2_000_000;

/// Extends the `removed` edges to a cut.
pub(crate) fn isolate(problem: &GridProblem, mut removed: Vec<bool>) -> Vec<bool> {
    let GridProblem {
        graph,
        capacities,
        routes,
        ..
    } = problem;
    let surplus = |node, removed: &[bool]| {
        surplus(graph, capacities, *routes, node, |edge| {
            !removed[edge.index()]
        })
    };
    let price = |edges: &[EdgeId]| {
        edges
            .iter()
            .map(|edge| capacities[edge.index()])
            .sum::<f64>()
    };
    let nodes = (0..graph.node_count()).map(NodeId::new);
    let prices: Vec<f64> = nodes
        .clone()
        .map(|node| price(&surplus(node, &removed)))
        .collect();
    let degree = |node| {
        graph
            .neighbours(node)
            .filter(|(edge, _)| !removed[edge.index()])
            .count()
    };
    let mut degrees: Vec<usize> = nodes.map(degree).collect();

    let mut counter = RouteCounter::new(graph);
    let work = Cell::new(0);
    for &[source, target] in &problem.pairs {
        let present = |edge: EdgeId| {
            work.set(work.get() + 1);
            !removed[edge.index()]
        };
        if degrees[source.index()].min(degrees[target.index()]) < *routes
            || work.get() < ALLOWANCE && counter.count([source, target], *routes, present) < *routes
        {
            continue;
        }
        let cheaper = if prices[source.index()] < prices[target.index()] {
            source
        } else {
            target
        };
        for edge in surplus(cheaper, &removed) {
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
