//! Simple rows, for four routes or more: subgraphs without parallel spans that keep more than h / 2
//! spans for each node but one.

use std::collections::HashSet;

use multiroute_graph::EdgeId;

use super::Round;
use super::overload::Loads;
use crate::bound::row::Row;

/// What rounding the right side is expected to gain.
const PROMISE: f64 = 1.03;

impl Round<'_> {
    pub(super) fn find_simple(&mut self) {
        let (skeleton, point) = (self.skeleton, self.point);
        for _ in 0..self.attempts([2, 8]) {
            let (mut spans, mut joined) = (self.subgraph(), HashSet::new());
            spans.sort_by(|&a, &b| point.x(a).total_cmp(&point.x(b)));
            spans.retain(|&span| {
                let [u, v] = skeleton.graph.ends(span);
                joined.insert([u.min(v), u.max(v)])
            });
            self.rows.push(Row::simple(skeleton, &spans));
            let mut loads = Loads::new(&skeleton.graph);
            for &span in &spans {
                let weight = PROMISE * 2.0 * (1.0 - point.x(span)) / skeleton.routes as f64;
                if let Some((nodes, _)) = loads.add(span, weight) {
                    let inside = |span: &EdgeId| {
                        skeleton
                            .graph
                            .ends(*span)
                            .iter()
                            .all(|end| nodes.contains(end))
                    };
                    let part: Vec<EdgeId> = spans.iter().copied().filter(inside).collect();
                    self.steps += spans.len() * nodes.len() / 8;
                    self.rows.push(Row::simple(skeleton, &part));
                }
            }
            self.steps += loads.steps;
        }
    }
}
