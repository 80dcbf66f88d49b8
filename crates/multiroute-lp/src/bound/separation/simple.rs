//! Simple rows, for four routes or more: subgraphs without parallel spans that keep more than h / 2
//! spans for each node but one.

use std::collections::HashSet;

use super::overload::Loads;
use super::round::Round;
use crate::bound::reduced::SpanId;
use crate::bound::row::Row;

/// What rounding the right side is expected to gain. Weights are raised by it, so that sets which only
/// break the rounded row are found too.
const PROMISE: f64 = 1.03;

impl Round<'_> {
    pub(super) fn find_simple(&mut self) {
        let (reduced, point) = (self.reduced, self.point);
        for _ in 0..self.attempts(2, 8) {
            let (mut spans, mut joined) = (self.subgraph(), HashSet::new());
            spans.sort_by(|&a, &b| point.x(a).total_cmp(&point.x(b)));
            spans.retain(|&span| {
                let [u, v] = reduced.graph.ends(span);
                joined.insert([u.min(v), u.max(v)])
            });
            self.rows.push(Row::simple(reduced, &spans));
            let mut loads = Loads::new(&reduced.graph);
            for &span in &spans {
                let weight = PROMISE * 2.0 * (1.0 - point.x(span)) / reduced.routes as f64;
                if let Some((nodes, _)) = loads.add(span, weight) {
                    let inside = |span: &SpanId| {
                        reduced
                            .graph
                            .ends(*span)
                            .iter()
                            .all(|end| nodes.contains(end))
                    };
                    let part: Vec<SpanId> = spans.iter().copied().filter(inside).collect();
                    self.steps += spans.len() * nodes.len() / 8;
                    self.rows.push(Row::simple(reduced, &part));
                }
            }
            self.steps += loads.steps;
        }
    }
}
