//! Cactus rows, for three routes.
//!
//! A subgraph is grown from a random node so that its nodes of degree 3 or more are all apart.
//! `weights` prices its cycles, `overload` finds the parts of it that keep too many links at those
//! prices, and the worst parts are priced again on their own.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{EdgeId, NodeId};
use rand::Rng;

use super::overload::Loads;
use super::weights::{GIRTH, Prices};
use super::{BROKEN, Round, tune};
use crate::bound::row::Row;

/// The most nodes in a subgraph.
const MOST_NODES: usize = 80;

impl Round<'_> {
    pub(super) fn find_cacti(&mut self) {
        let attempts = if self.scope.thorough {
            tune("CROOT", 6.0)
        } else {
            tune("CNODE", 2.0)
        } as usize;
        for _ in 0..attempts {
            let links = self.subgraph();
            let Some(prices) = self.price(links) else {
                continue;
            };
            self.add_cactus(&prices);
            for nodes in self.overloaded(&prices) {
                let inside = |link: &EdgeId| {
                    self.network
                        .graph
                        .ends(*link)
                        .iter()
                        .all(|end| nodes.binary_search(end).is_ok())
                };
                let links = prices
                    .weights()
                    .map(|(link, _)| link)
                    .filter(inside)
                    .collect();
                if let Some(prices) = self.price(links) {
                    self.add_cactus(&prices);
                }
            }
        }
    }

    /// Links around a random node. A node that is not apart from all branching ones before it
    /// keeps only its two least cut links.
    fn subgraph(&mut self) -> Vec<EdgeId> {
        let (network, point) = (self.network, self.point);
        let graph = &network.graph;
        let lengths = self.lengths(|link| point.x(link));
        let root = NodeId::new(self.random.random_range(0..graph.node_count()));
        let mut queue = BinaryHeap::from([(Reverse(0), root)]);
        let (mut order, mut is_member) = (Vec::new(), vec![false; graph.node_count()]);
        while order.len() < MOST_NODES
            && let Some((Reverse(bits), node)) = queue.pop()
        {
            if !std::mem::replace(&mut is_member[node.index()], true) {
                order.push(node);
                let step = |(link, next): (EdgeId, NodeId)| {
                    (
                        Reverse((f64::from_bits(bits) + lengths[link.index()] + 0.1).to_bits()),
                        next,
                    )
                };
                queue.extend(graph.neighbours(node).map(step));
            }
        }
        let most_cut = if self.random.random() {
            1.0 - BROKEN
        } else {
            f64::INFINITY
        };
        let is_among = |link| graph.ends(link).iter().all(|end| is_member[end.index()]);
        let mut present: Vec<bool> = network
            .link_ids()
            .map(|link| point.x(link) < most_cut && is_among(link))
            .collect();
        let mut branching: Vec<NodeId> = Vec::new();
        for node in order {
            let mut own: Vec<EdgeId> = graph
                .neighbours(node)
                .map(|step| step.0)
                .filter(|link| present[link.index()])
                .collect();
            self.steps += 8 * own.len() + branching.len();
            if own.len() <= 2 {
                continue;
            } else if branching
                .iter()
                .all(|&other| network.are_apart([node, other]))
            {
                branching.push(node);
            } else {
                own.sort_by(|a, b| lengths[a.index()].total_cmp(&lengths[b.index()]));
                own[2..]
                    .iter()
                    .for_each(|link| present[link.index()] = false);
            }
        }
        network
            .link_ids()
            .filter(|link| present[link.index()])
            .collect()
    }

    fn price(&mut self, links: Vec<EdgeId>) -> Option<Prices> {
        let prices = Prices::new(&self.network.graph, links, self.point, self.random)?;
        self.steps += prices.steps;
        Some(prices)
    }

    /// The node sets that keep most beyond what the prices allow, each ascending.
    fn overloaded(&mut self, prices: &Prices) -> Vec<Vec<NodeId>> {
        let weigh = |(link, weight): (EdgeId, u16)| {
            (
                (1.0 - self.point.x(link)) * f64::from(GIRTH - weight) / f64::from(GIRTH),
                link,
            )
        };
        let mut links: Vec<(f64, EdgeId)> = prices.weights().map(weigh).collect();
        links.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut loads, mut sets) = (Loads::new(&self.network.graph), Vec::new());
        let eager = tune("EAGER", 1.05);
        for (weight, link) in links {
            if let Some((nodes, excess)) = loads.add(link, (weight * eager).min(1.0)) {
                let mut nodes = nodes.to_vec();
                nodes.sort_unstable();
                sets.push((excess / (nodes.len() as f64).sqrt(), nodes));
            }
        }
        self.steps += loads.steps;
        sets.sort_by(|a, b| b.0.total_cmp(&a.0));
        sets.into_iter()
            .take(tune("CSETS", 4.0) as usize)
            .map(|(_, nodes)| nodes)
            .collect()
    }

    /// Adds the row with the divisor that breaks it most, if any does.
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
            for &(link, weight) in &weights {
                let factor = f64::from((GIRTH - weight).div_ceil(divisor));
                (sum, square) = (sum + factor * self.point.x(link), square + factor * factor);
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
                self.network,
                &weights,
                &tolls,
                [GIRTH, divisor],
                least,
            ));
        }
    }
}
