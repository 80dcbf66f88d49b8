//! A tree on some nodes in which the lightest edge between two of them is their number of routes.
//!
//! **Method.** Gusfield's. A terminal's routes need only reach terminals that are known to have as
//! many, so the searches shorten as the tree grows.
//!
//! **Complexity.** One count for each terminal, and O(log t) for a look-up among t terminals.

use std::cmp::Reverse;

use crate::instance::ids::Position;
use crate::{Graph, NodeId, RouteCounter};

/// The edges of an equivalent flow tree, each with its count.
fn tree_edges<E: Position>(
    graph: &Graph<E>,
    terminals: &[NodeId],
    limit: usize,
    present: impl Fn(E) -> bool,
) -> Vec<(usize, [NodeId; 2])> {
    let mut counter = RouteCounter::new(graph);
    // Waiting terminals that no cut has parted share a group, headed by a finished terminal.
    let mut heads = Vec::from_iter(terminals.first().copied());
    let mut groups = vec![0; graph.node_count()];
    let mut tree = Vec::new();
    // For each finished terminal, the head that it was counted against, and the count.
    let mut counted: Vec<Option<(NodeId, usize)>> = vec![None; graph.node_count()];
    for &terminal in terminals.iter().skip(1) {
        let group = groups[terminal.index()];
        let ends = [terminal, heads[group]];
        // If every edge of the terminal starts a route, it is a minimum cut by itself.
        let most = graph
            .neighbours(terminal)
            .filter(|&(edge, _)| present(edge))
            .take(limit)
            .count();
        let in_group = |node: NodeId| {
            counted[node.index()].is_some_and(|(head, count)| head == ends[1] && count >= most)
        };
        let separation = counter.separate_from_group(ends, most, &present, in_group);
        let count = separation.map_or(most, |found| found.routes);
        counted[terminal.index()] = Some((ends[1], count));
        tree.push((count, ends));
        let Some(found) = separation else { continue };
        for node in found.side {
            if groups[node.index()] == group {
                groups[node.index()] = heads.len();
            }
        }
        heads[group] = ends[usize::from(found.side[0] == terminal)];
        heads.push(found.side[0]);
    }
    tree
}

/// A union-find forest that merged the tree's edges from the heaviest down, by size and without
/// path compression. Weights fall towards the roots.
pub(super) struct FlowTree(Vec<Option<(usize, NodeId)>>);

impl FlowTree {
    /// Counts up to `limit` routes between the terminals, over two-way edges that are `present`.
    pub(super) fn new<E: Position>(
        graph: &Graph<E>,
        mut terminals: Vec<NodeId>,
        limit: usize,
        present: impl Fn(E) -> bool,
    ) -> Self {
        // Scattered terminals soon leave one near each of the others, however the nodes are numbered.
        terminals.sort_unstable_by_key(|node| (node.index() as u32).reverse_bits());
        terminals.dedup();
        let (node_count, mut tree) = (
            graph.node_count(),
            tree_edges(graph, &terminals, limit, present),
        );
        tree.sort_by_key(|&(weight, _)| Reverse(weight));
        let mut parents: Vec<Option<(usize, NodeId)>> = vec![None; node_count];
        let mut sizes = vec![1_usize; node_count];
        for (weight, ends) in tree {
            let mut roots = ends.map(|mut node| {
                while let Some((_, parent)) = parents[node.index()] {
                    node = parent;
                }
                node
            });
            roots.sort_by_key(|root| sizes[root.index()]);
            parents[roots[0].index()] = Some((weight, roots[1]));
            sizes[roots[1].index()] += sizes[roots[0].index()];
        }
        Self(parents)
    }

    /// One terminal for all that have `routes` routes to this one.
    pub(super) fn leader(&self, mut node: NodeId, routes: usize) -> NodeId {
        while let Some((_, parent)) = self.0[node.index()].filter(|step| step.0 >= routes) {
            node = parent;
        }
        node
    }

    /// The number of routes between two terminals.
    pub(super) fn lightest_between(&self, mut ends: [NodeId; 2]) -> usize {
        let mut lightest = usize::MAX;
        while ends[0] != ends[1] {
            let steps = ends.map(|end| self.0[end.index()]);
            // Climbing the heavier step never passes the meeting point by a lighter edge.
            let [first, second] = steps.map(|step| step.map(|(weight, _)| weight));
            let side = usize::from(second > first);
            let (weight, parent) = steps[side].expect("all terminals are in one tree");
            lightest = lightest.min(weight);
            ends[side] = parent;
        }
        lightest
    }
}
