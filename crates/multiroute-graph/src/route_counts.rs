//! How many edge-disjoint routes each of many pairs has.
//!
//! **Method.** Gusfield's method builds a tree on the terminals in which the lightest edge between
//! two of them is their count, and the pairs are read off that tree. A terminal's routes need only
//! reach terminals that are known to have as many, so the searches shorten as the tree grows.
//!
//! **Complexity.** One count for each terminal, plus O(log t) a pair for t terminals.

use std::cmp::Reverse;

use crate::{EdgeId, Graph, NodeId, Pair, RouteCounter};

/// For each pair, the number of edge-disjoint routes over the edges that are `present`, or
/// `limit` if that is less.
pub fn route_counts(
    graph: &Graph,
    pairs: &[Pair],
    limit: usize,
    present: impl Fn(EdgeId) -> bool,
) -> Vec<usize> {
    let mut is_terminal = vec![false; graph.node_count()];
    let mut terminals = Vec::new();
    for end in pairs.iter().flat_map(Pair::ends) {
        if !std::mem::replace(&mut is_terminal[end.index()], true) {
            terminals.push(end);
        }
    }
    // Scattered terminals soon leave one near each of the others, however the nodes are numbered.
    terminals.sort_by_key(|node| (node.index() as u32).reverse_bits());
    let merges = Merges::new(
        graph.node_count(),
        flow_tree(graph, &terminals, limit, present),
    );
    pairs
        .iter()
        .map(|pair| merges.lightest_between(pair.ends()))
        .collect()
}

/// The edges of an equivalent flow tree, each with its count.
fn flow_tree(
    graph: &Graph,
    terminals: &[NodeId],
    limit: usize,
    present: impl Fn(EdgeId) -> bool,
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
        let in_class = |node: NodeId| {
            counted[node.index()].is_some_and(|(head, count)| head == ends[1] && count >= most)
        };
        let separation = counter.separate_from_class(ends, most, &present, in_class);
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
struct Merges(Vec<Option<(usize, NodeId)>>);

impl Merges {
    fn new(node_count: usize, mut tree: Vec<(usize, [NodeId; 2])>) -> Self {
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

    fn lightest_between(&self, mut ends: [NodeId; 2]) -> usize {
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
