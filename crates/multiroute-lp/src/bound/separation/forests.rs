//! Forest rows: node sets that keep more links between their groups than h routes allow.
//!
//! A link weighs (z − x) / (h − 1), and 1 − z more if it is in a minimum spanning forest under z.
//! A set breaks its row if its links weigh more than |S| − 1. That forest joins nodes by long ways
//! round, so each set is also rebuilt from short paths between the links that matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{EdgeId, NodeId};
use rand::Rng;
use rand::seq::SliceRandom;

use super::growth::Growth;
use super::overload::Loads;
use super::{BROKEN, Round};
use crate::bound::row::Row;

/// Work space for minimum spanning forests within node sets.
struct Spanner<'a> {
    /// Of each link: z with noise.
    lengths: &'a [f64],
    unreached: Vec<bool>,
}

/// What a node set holds.
struct Span {
    among: Vec<EdgeId>,
    /// The forest's links, each with the end that is further from its root.
    forest: Vec<(EdgeId, NodeId)>,
}

impl Round<'_> {
    pub(super) fn find_forests(&mut self) {
        let (network, point) = (self.network, self.point);
        let spare = network.routes as f64 - 1.0;
        let lengths = self.lengths(|link| point.z(link));
        let detours = self.lengths(|link| (spare - 1.0) * point.z(link) + point.x(link));
        let mut growth = Growth::new(&network.graph, &detours);
        let mut spanner = Spanner {
            lengths: &lengths,
            unreached: vec![false; network.graph.node_count()],
        };
        let mut nodes: Vec<NodeId> = network.node_ids().collect();
        nodes.shuffle(self.random);
        let mut loads = Loads::new(&network.graph);
        let mut weights: Vec<f64> = network
            .link_ids()
            .map(|link| point.kept(link) / spare)
            .collect();
        let whole = self.span(&mut spanner, &nodes);
        // Small sets alone take many rounds to add up to the row of all nodes.
        self.rows.push(self.forest_row(&nodes, &whole));
        for (link, end) in whole.forest {
            loads.place(
                link,
                end,
                std::mem::take(&mut weights[link.index()]) + 1.0 - point.z(link),
            );
        }
        for link in self.heaviest_first(&weights) {
            if self.is_spent() {
                break;
            }
            if let Some((nodes, _)) = loads.add(link, weights[link.index()]) {
                let span = self.span(&mut spanner, nodes);
                let long = self.forest_row(nodes, &span);
                let short = self.shortened(&mut spanner, &mut growth, &span);
                let better = short.filter(|short| short.distance(point) > long.distance(point));
                self.rows.push(better.unwrap_or(long));
            }
        }
        self.steps += loads.steps + growth.steps;
    }

    /// The links with weight, in an order that is blurred so that rounds find different sets.
    fn heaviest_first(&mut self, weights: &[f64]) -> Vec<EdgeId> {
        let weighted = self
            .network
            .link_ids()
            .filter(|link| weights[link.index()] > BROKEN);
        let mut links: Vec<EdgeId> = weighted.collect();
        links.sort_by_cached_key(|link| {
            Reverse((weights[link.index()] * self.random.random_range(1.0..1.3)).to_bits())
        });
        links
    }

    fn forest_row(&self, nodes: &[NodeId], span: &Span) -> Row {
        let useful = |link: &EdgeId| !self.network.always_between[link.index()];
        let forest: Vec<EdgeId> = span
            .forest
            .iter()
            .map(|step| step.0)
            .filter(useful)
            .collect();
        Row::forest(self.network, nodes, &span.among, &forest)
    }

    /// The row of a short tree that joins the ends of the span's kept links outside its forest.
    fn shortened(
        &mut self,
        spanner: &mut Spanner,
        growth: &mut Growth,
        span: &Span,
    ) -> Option<Row> {
        let mut forest: Vec<EdgeId> = span.forest.iter().map(|step| step.0).collect();
        forest.sort_unstable();
        let matters = |link: &&EdgeId| {
            self.point.kept(**link) > BROKEN && forest.binary_search(link).is_err()
        };
        let mut ends: Vec<NodeId> = span
            .among
            .iter()
            .filter(matters)
            .flat_map(|&link| self.network.graph.ends(link))
            .collect();
        ends.sort_unstable();
        ends.dedup();
        growth.restart(ends.pop()?);
        while !ends.is_empty() {
            let (node, _) =
                growth.join_nearest(f64::INFINITY, |node| ends.binary_search(&node).is_ok())?;
            ends.retain(|&end| end != node);
        }
        let span = self.span(spanner, &growth.nodes);
        Some(self.forest_row(&growth.nodes, &span))
    }

    /// Prim's algorithm within the nodes.
    fn span(&mut self, spanner: &mut Spanner, nodes: &[NodeId]) -> Span {
        let Spanner { lengths, unreached } = spanner;
        nodes.iter().for_each(|node| unreached[node.index()] = true);
        let mut span = Span {
            among: Vec::new(),
            forest: Vec::new(),
        };
        let mut queue = BinaryHeap::new();
        for &root in nodes {
            queue.push((Reverse(0), root, None));
            while let Some((_, node, link)) = queue.pop() {
                if !std::mem::take(&mut unreached[node.index()]) {
                    continue;
                }
                span.forest.extend(link.map(|link| (link, node)));
                for (link, next) in self.network.graph.neighbours(node) {
                    self.steps += 4;
                    if unreached[next.index()] {
                        span.among.push(link);
                        queue.push((Reverse(lengths[link.index()].to_bits()), next, Some(link)));
                    }
                }
            }
        }
        span
    }
}
