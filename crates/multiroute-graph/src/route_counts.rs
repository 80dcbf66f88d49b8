//! How many edge-disjoint routes each of many pairs has.
//!
//! **Method.** With fewer pairs than terminals, each pair is counted by itself. Otherwise Gusfield's
//! method builds a tree on the terminals in which the lightest edge between two of them is their
//! count, and the pairs are read off that tree.
//!
//! **Complexity.** min(k, t) counts for k pairs with t terminals, plus O(log t) a pair.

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
    if pairs.len() <= terminals.len() {
        let mut counter = RouteCounter::new(graph);
        return pairs
            .iter()
            .map(|pair| counter.count(pair.ends(), limit, &present))
            .collect();
    }
    let merges = Merges::new(
        graph.node_count(),
        flow_tree(graph, &terminals, limit, present),
    );
    pairs
        .iter()
        .map(|pair| merges.lightest_between(pair.ends()).min(limit))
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
    let mut heads = vec![terminals[0]];
    let mut groups = vec![0; graph.node_count()];
    let mut tree = Vec::new();
    for &terminal in &terminals[1..] {
        let group = groups[terminal.index()];
        let ends = [terminal, heads[group]];
        let separation = counter.separate(ends, limit, &present);
        tree.push((separation.map_or(limit, |found| found.routes), ends));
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
