//! Weights on spans and tolls on nodes that make every cycle of a subgraph cost the girth.
//!
//! The cheaper they are for the spans that a point keeps, the stronger the cactus row. Each span
//! starts with its share of the shortest cycle through it. Weight then moves into the tolls of
//! nodes of odd degree, where one span must stay out of the cycles, and each span gives up what no
//! cycle needs, the least cut first.

use multiroute_graph::internal::{Frontier, position_type};
use multiroute_graph::{Graph, NodeId};
use rand::Rng;

use crate::bound::reduced::SpanId;
use crate::bound::row::Point;

/// What a cycle costs at least. Small cycles can share it evenly.
pub(super) const GIRTH: u16 = 120;
/// The share of the attempts that use tolls. A row without them can gain more from rounding.
const WITH_TOLLS: f64 = 0.7;

position_type!(
    /// The position of a span among those of a subgraph.
    MemberId
);

/// A subgraph without dead ends, under its own numbering, and its prices.
pub(super) struct Prices {
    graph: Graph<MemberId>,
    spans: Vec<SpanId>,
    nodes: Vec<NodeId>,
    weights: Vec<u16>,
    tolls: Vec<u16>,
    paid: Frontier<i64>,
    pub(super) steps: usize,
}

impl Prices {
    /// `None` if the spans have fewer than three independent cycles, which bundle rows cover.
    pub(super) fn new(
        whole: &Graph<SpanId>,
        spans: Vec<SpanId>,
        point: &Point,
        random: &mut impl Rng,
    ) -> Option<Self> {
        let spans = without_dead_ends(whole, spans);
        let mut nodes: Vec<NodeId> = spans.iter().flat_map(|&span| whole.ends(span)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        if spans.len() < nodes.len() + 2 {
            return None;
        }
        let local = |node: NodeId| NodeId::new(nodes.partition_point(|&other| other < node));
        let mut prices = Self {
            graph: Graph::new(
                nodes.len(),
                spans.iter().map(|&span| whole.ends(span).map(local)),
            )
            .retyped(),
            weights: Vec::new(),
            tolls: vec![0; nodes.len()],
            paid: Frontier::new(nodes.len()),
            steps: 10 * spans.len(),
            spans,
            nodes,
        };
        let cut: Vec<f64> = prices.spans.iter().map(|&span| point.x(span)).collect();
        prices.share_cycles(&cut, random.random_range(0.5..1.0));
        if random.random_bool(WITH_TOLLS) {
            prices.raise_tolls(&cut);
        }
        let mut order: Vec<_> = prices
            .ids()
            .map(|span| (cut[span.index()] + 0.05 * random.random::<f64>(), span))
            .collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, span) in order {
            prices.weights[span.index()] = GIRTH - prices.detour(span);
        }
        Some(prices)
    }

    pub(super) fn weights(&self) -> impl Iterator<Item = (SpanId, u16)> {
        self.spans.iter().copied().zip(self.weights.iter().copied())
    }

    pub(super) fn tolls(&self) -> impl Iterator<Item = (NodeId, u16)> {
        let all = self.nodes.iter().copied().zip(self.tolls.iter().copied());
        all.filter(|&(_, toll)| toll > 0)
    }

    /// The right side of the row.
    pub(super) fn least(&self) -> i64 {
        let spans = self.weights.iter().map(|&weight| i64::from(GIRTH - weight));
        let tolls = self.tolls.iter().enumerate().map(|(node, &toll)| {
            i64::from(toll) * (self.graph.neighbours(NodeId::new(node)).len() / 2) as i64
        });
        spans.sum::<i64>() - tolls.sum::<i64>() - i64::from(GIRTH) * (self.nodes.len() as i64 - 1)
    }

    fn ids(&self) -> impl Iterator<Item = MemberId> + use<> {
        (0..self.spans.len()).map(MemberId::new)
    }

    /// Spans that are cut by more than `heavy` pay for their cycles alone. The others pay one part
    /// in as many as their shortest cycle has spans.
    fn share_cycles(&mut self, cut: &[f64], heavy: f64) {
        self.weights = cut
            .iter()
            .map(|&cut| if cut > heavy { GIRTH } else { 1 })
            .collect();
        let share = |span: MemberId| {
            if cut[span.index()] > heavy {
                GIRTH
            } else {
                GIRTH.div_ceil(self.detour(span) + 1)
            }
        };
        self.weights = (0..cut.len()).map(MemberId::new).map(share).collect();
    }

    /// A cycle through a node uses two of its spans, so a toll can replace half as much weight on
    /// each. Neighbours compete for a span's weight, so each first takes half of what it could.
    fn raise_tolls(&mut self, cut: &[f64]) {
        let graph = &self.graph;
        let gains = |node: &NodeId| {
            let lost: f64 = graph
                .neighbours(*node)
                .map(|(span, _)| cut[span.index()])
                .sum();
            graph.neighbours(*node).len() % 2 == 1 && lost < 1.0
        };
        let odd: Vec<NodeId> = (0..self.nodes.len())
            .map(NodeId::new)
            .filter(gains)
            .collect();
        let lightest = |weights: &[u16], node| {
            graph
                .neighbours(node)
                .map(|(span, _)| weights[span.index()])
                .min()
                .unwrap_or(0)
        };
        let halves: Vec<_> = odd
            .iter()
            .map(|&node| (node, Some(lightest(&self.weights, node) / 2)))
            .collect();
        for (node, amount) in halves
            .into_iter()
            .chain(odd.iter().map(|&node| (node, None)))
        {
            let amount = amount.unwrap_or_else(|| lightest(&self.weights, node));
            graph
                .neighbours(node)
                .for_each(|(span, _)| self.weights[span.index()] -= amount);
            self.tolls[node.index()] += 2 * amount;
        }
    }

    /// What the cheapest cycle through the span pays elsewhere, or the girth if that is less.
    fn detour(&mut self, span: MemberId) -> u16 {
        let [from, to] = self.graph.ends(span);
        let most = |paid: &Frontier<i64>| paid.distance(to).min(GIRTH.into());
        self.paid.restart(&[]);
        self.paid.offer(from, self.tolls[from.index()].into(), ());
        while let Some(node) = self.paid.settle(most(&self.paid)) {
            for (step, next) in self.graph.neighbours(node) {
                self.steps += 1;
                let price = self.weights[step.index()] + self.tolls[next.index()];
                let further = self.paid.radius() + i64::from(price);
                if step != span && further < GIRTH.into() {
                    self.paid.offer(next, further, ());
                }
            }
        }
        most(&self.paid) as u16
    }
}

fn without_dead_ends(whole: &Graph<SpanId>, mut spans: Vec<SpanId>) -> Vec<SpanId> {
    loop {
        let mut degrees = vec![0; whole.node_count()];
        spans
            .iter()
            .flat_map(|&span| whole.ends(span))
            .for_each(|end| degrees[end.index()] += 1);
        let before = spans.len();
        spans.retain(|&span| whole.ends(span).iter().all(|end| degrees[end.index()] > 1));
        if spans.len() == before {
            return spans;
        }
    }
}
