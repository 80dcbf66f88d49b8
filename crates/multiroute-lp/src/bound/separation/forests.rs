//! Forest rows: node sets that keep more spans between their groups than h routes allow.
//!
//! A span weighs (z − x) / (h − 1), and 1 − z more if it is in a minimum spanning forest under z.
//! A set breaks its row if its spans weigh more than |S| − 1. That forest joins nodes by long ways
//! round, so each set is also rebuilt from short paths between the spans that matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::NodeId;
use rand::Rng;
use rand::seq::SliceRandom;

use super::overload::Loads;
use super::round::{BROKEN, Round};
use super::steiner_tree::SteinerTree;
use crate::bound::reduced::SpanId;
use crate::bound::row::Row;

/// Work space for minimum spanning forests within node sets.
struct Prim<'a> {
    /// Of each span: z with noise.
    lengths: &'a [f64],
    unreached: Vec<bool>,
}

/// What a node set holds.
struct Interior {
    among: Vec<SpanId>,
    /// The forest's spans, each with the end that is further from its root.
    forest: Vec<(SpanId, NodeId)>,
}

impl Round<'_> {
    pub(super) fn find_forests(&mut self) {
        let (reduced, point) = (self.reduced, self.point);
        let spare = reduced.routes as f64 - 1.0;
        let lengths = self.lengths(|span| point.z(span));
        let detours = self.lengths(|span| (spare - 1.0) * point.z(span) + point.x(span));
        let mut steiner = SteinerTree::new(&reduced.graph, &detours);
        let mut prim = Prim {
            lengths: &lengths,
            unreached: vec![false; reduced.graph.node_count()],
        };
        let mut nodes: Vec<NodeId> = reduced.node_ids().collect();
        nodes.shuffle(self.random);
        let mut loads = Loads::new(&reduced.graph);
        let mut weights: Vec<f64> = reduced
            .span_ids()
            .map(|span| point.kept(span) / spare)
            .collect();
        let whole = self.interior(&mut prim, &nodes);
        // Small sets alone take many rounds to add up to the row of all nodes.
        self.rows.push(self.forest_row(&nodes, &whole));
        for (span, end) in whole.forest {
            loads.place(
                span,
                end,
                std::mem::take(&mut weights[span.index()]) + 1.0 - point.z(span),
            );
        }
        for span in self.heaviest_first(&weights) {
            if self.is_spent() {
                break;
            }
            if let Some((nodes, _)) = loads.add(span, weights[span.index()]) {
                let interior = self.interior(&mut prim, nodes);
                let long = self.forest_row(nodes, &interior);
                let short = self.shortened(&mut prim, &mut steiner, &interior);
                let better = short.filter(|short| short.distance(point) > long.distance(point));
                self.rows.push(better.unwrap_or(long));
            }
        }
        self.steps += loads.steps + steiner.steps;
    }

    /// The spans with weight, in an order that is blurred so that rounds find different sets.
    fn heaviest_first(&mut self, weights: &[f64]) -> Vec<SpanId> {
        let weighted = self
            .reduced
            .span_ids()
            .filter(|span| weights[span.index()] > BROKEN);
        let mut spans: Vec<SpanId> = weighted.collect();
        spans.sort_by_cached_key(|span| {
            Reverse((weights[span.index()] * self.random.random_range(1.0..1.3)).to_bits())
        });
        spans
    }

    fn forest_row(&self, nodes: &[NodeId], interior: &Interior) -> Row {
        let useful = |span: &SpanId| !self.reduced.always_between[span.index()];
        let forest: Vec<SpanId> = interior
            .forest
            .iter()
            .map(|step| step.0)
            .filter(useful)
            .collect();
        Row::forest(self.reduced, nodes, &interior.among, &forest)
    }

    /// The row of a short tree that joins the ends of the interior's kept spans outside its forest.
    fn shortened(
        &mut self,
        prim: &mut Prim,
        steiner: &mut SteinerTree,
        interior: &Interior,
    ) -> Option<Row> {
        let mut forest: Vec<SpanId> = interior.forest.iter().map(|step| step.0).collect();
        forest.sort_unstable();
        let matters = |span: &&SpanId| {
            self.point.kept(**span) > BROKEN && forest.binary_search(span).is_err()
        };
        let mut ends: Vec<NodeId> = interior
            .among
            .iter()
            .filter(matters)
            .flat_map(|&span| self.reduced.graph.ends(span))
            .collect();
        ends.sort_unstable();
        ends.dedup();
        steiner.restart(ends.pop()?);
        while !ends.is_empty() {
            let (node, _) =
                steiner.join_nearest(f64::INFINITY, |node| ends.binary_search(&node).is_ok())?;
            ends.retain(|&end| end != node);
        }
        let interior = self.interior(prim, &steiner.nodes);
        Some(self.forest_row(&steiner.nodes, &interior))
    }

    /// Prim's algorithm within the nodes.
    fn interior(&mut self, prim: &mut Prim, nodes: &[NodeId]) -> Interior {
        let Prim { lengths, unreached } = prim;
        nodes.iter().for_each(|node| unreached[node.index()] = true);
        let mut interior = Interior {
            among: Vec::new(),
            forest: Vec::new(),
        };
        let mut queue = BinaryHeap::new();
        for &root in nodes {
            queue.push((Reverse(0), root, None));
            while let Some((_, node, span)) = queue.pop() {
                if !std::mem::take(&mut unreached[node.index()]) {
                    continue;
                }
                interior.forest.extend(span.map(|span| (span, node)));
                for (span, next) in self.reduced.graph.neighbours(node) {
                    self.steps += 4;
                    if unreached[next.index()] {
                        interior.among.push(span);
                        queue.push((Reverse(lengths[span.index()].to_bits()), next, Some(span)));
                    }
                }
            }
        }
        interior
    }
}
