//! Random subgraphs whose nodes of degree h or more are all apart, for cactus and simple rows.

use std::cmp::Reverse;
use std::ops::Range;

use multiroute_graph::NodeId;
use rand::Rng;

use super::round::{BROKEN, Round};
use super::steiner_tree::SteinerTree;
use crate::bound::reduced::SpanId;

/// The most nodes in a subgraph. Pricing its cycles takes a search for each span.
const MOST_NODES: usize = 80;
/// The share of the subgraphs that are small, and their sizes. More of their nodes are all apart.
const LOCAL: f64 = 0.6;
const FEW_NODES: Range<usize> = 6..20;

impl Round<'_> {
    /// Spans around a random node, of which a cut leaves no h routes anywhere.
    pub(super) fn subgraph(&mut self) -> Vec<SpanId> {
        let (reduced, point) = (self.reduced, self.point);
        let graph = &reduced.graph;
        let mut members = self.neighbourhood();
        if self.random.random() {
            members.sort_by_cached_key(|node| {
                Reverse(reduced.partners[node.index()].len() * self.random.random_range(80..100))
            });
        }
        let mut is_member = vec![false; graph.node_count()];
        members
            .iter()
            .for_each(|node| is_member[node.index()] = true);
        let most_cut = if self.random.random() {
            1.0 - BROKEN
        } else {
            f64::INFINITY
        };
        let is_among = |span| graph.ends(span).iter().all(|end| is_member[end.index()]);
        let mut present: Vec<bool> = reduced
            .span_ids()
            .map(|span| point.x(span) < most_cut && is_among(span))
            .collect();
        self.limit_degrees(&members, &mut present);
        reduced
            .span_ids()
            .filter(|span| present[span.index()])
            .collect()
    }

    /// Drops spans until the nodes with h or more are all apart. Earlier nodes have priority.
    fn limit_degrees(&mut self, members: &[NodeId], present: &mut [bool]) {
        let (reduced, point) = (self.reduced, self.point);
        let steps_from = |node, present: &[bool]| -> Vec<(SpanId, NodeId)> {
            let steps = reduced.graph.neighbours(node);
            steps.filter(|step| present[step.0.index()]).collect()
        };
        let (mut branching, mut passing) = (Vec::<NodeId>::new(), Vec::new());
        for &node in members {
            self.steps += 20 + branching.len();
            if steps_from(node, present).len() >= reduced.routes {
                let fits = branching
                    .iter()
                    .all(|&other| reduced.are_apart([node, other]));
                if fits { &mut branching } else { &mut passing }.push(node);
            }
        }
        while let Some(node) = passing.pop() {
            // A span between two such nodes is the first to go, as that serves both.
            let mut own = steps_from(node, present);
            own.sort_by_cached_key(|&(span, other)| {
                let serves_both =
                    passing.contains(&other) && steps_from(other, present).len() >= reduced.routes;
                (point.x(span) + 0.5 * f64::from(serves_both) + 0.05 * self.random.random::<f64>())
                    .to_bits()
            });
            own.iter()
                .skip(reduced.routes - 1)
                .for_each(|step| present[step.0.index()] = false);
        }
    }

    /// A random node and those nearest to it under x, in that order.
    fn neighbourhood(&mut self) -> Vec<NodeId> {
        let (graph, point) = (&self.reduced.graph, self.point);
        let lengths = self.lengths(|span| point.x(span) + 0.1);
        let mut steiner = SteinerTree::new(graph, &lengths);
        steiner.restart(NodeId::new(self.random.random_range(0..graph.node_count())));
        let size = if self.random.random_bool(LOCAL) {
            self.random.random_range(FEW_NODES)
        } else {
            MOST_NODES
        };
        let mut members = Vec::new();
        steiner.join_nearest(f64::INFINITY, |node| {
            members.push(node);
            members.len() == size
        });
        self.steps += steiner.steps;
        members
    }
}
