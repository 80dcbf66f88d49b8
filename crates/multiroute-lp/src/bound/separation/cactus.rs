//! Cactus rows, for three routes.
//!
//! `weights` prices the cycles of a subgraph, `overload` finds the parts that keep too many spans at
//! those prices, and the worst parts are priced again on their own.

use multiroute_graph::NodeId;

use super::overload::Loads;
use super::round::{BROKEN, Round};
use super::weights::{GIRTH, Prices};
use crate::bound::reduced::SpanId;
use crate::bound::row::Row;

/// The parts of a subgraph that are priced again, and what that is expected to gain.
const PARTS: usize = 4;
const PROMISE: f64 = 1.05;

impl Round<'_> {
    pub(super) fn find_cacti(&mut self) {
        let attempts = self.attempts(3, 12);
        for _ in 0..attempts {
            let spans = self.subgraph();
            let Some(prices) = self.price(spans) else {
                continue;
            };
            self.add_cactus(&prices);
            for nodes in self.overloaded(&prices) {
                let inside = |span: &SpanId| {
                    self.reduced
                        .graph
                        .ends(*span)
                        .iter()
                        .all(|end| nodes.binary_search(end).is_ok())
                };
                let spans = prices
                    .weights()
                    .map(|(span, _)| span)
                    .filter(inside)
                    .collect();
                if let Some(prices) = self.price(spans) {
                    self.add_cactus(&prices);
                }
            }
        }
    }

    fn price(&mut self, spans: Vec<SpanId>) -> Option<Prices> {
        let prices = Prices::new(&self.reduced.graph, spans, self.point, self.random)?;
        self.steps += prices.steps;
        Some(prices)
    }

    /// The node sets that keep most beyond what the prices allow, each ascending.
    fn overloaded(&mut self, prices: &Prices) -> Vec<Vec<NodeId>> {
        let weigh = |(span, weight): (SpanId, u16)| {
            (
                (1.0 - self.point.x(span)) * f64::from(GIRTH - weight) / f64::from(GIRTH),
                span,
            )
        };
        let mut spans: Vec<(f64, SpanId)> = prices.weights().map(weigh).collect();
        spans.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut loads, mut sets) = (Loads::new(&self.reduced.graph), Vec::new());
        for (weight, span) in spans {
            if let Some((nodes, excess)) = loads.add(span, (weight * PROMISE).min(1.0)) {
                let mut nodes = nodes.to_vec();
                nodes.sort_unstable();
                sets.push((excess / (nodes.len() as f64).sqrt(), nodes));
            }
        }
        self.steps += loads.steps;
        sets.sort_by(|a, b| b.0.total_cmp(&a.0));
        sets.into_iter()
            .take(PARTS)
            .map(|(_, nodes)| nodes)
            .collect()
    }

    /// Adds the row with the divisor that breaks it most, if any does: a Chvátal–Gomory rounding.
    fn add_cactus(&mut self, prices: &Prices) {
        let Ok(least) = u32::try_from(prices.least()) else {
            return;
        };
        let (weights, tolls): (Vec<_>, Vec<_>) =
            (prices.weights().collect(), prices.tolls().collect());
        let mut divisors: Vec<u16> = weights.iter().map(|&(_, weight)| GIRTH - weight).collect();
        divisors.extend([1, GIRTH / 12, GIRTH / 6, GIRTH / 4, GIRTH / 3]);
        divisors.sort_unstable();
        divisors.dedup();
        let distance = |divisor: u16| {
            let (mut sum, mut square) = (0.0, 0.0);
            for &(span, weight) in &weights {
                let factor = f64::from((GIRTH - weight).div_ceil(divisor));
                (sum, square) = (sum + factor * self.point.x(span), square + factor * factor);
            }
            (
                (f64::from(least.div_ceil(divisor.into())) - sum) / square.sqrt(),
                divisor,
            )
        };
        self.steps += divisors.len() * weights.len() / 2;
        let best = divisors
            .into_iter()
            .filter(|&divisor| divisor > 0)
            .map(distance)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, divisor)) = best.filter(|best| best.0 > BROKEN) {
            self.rows.push(Row::cactus(
                self.reduced,
                &weights,
                &tolls,
                GIRTH,
                divisor,
                least,
            ));
        }
    }
}
