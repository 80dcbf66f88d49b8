//! Cactus rows, for three routes.
//!
//! A subgraph is grown from a random node so that its nodes of degree 3 or more are all apart.
//! `weights` prices its cycles, `overload` finds the parts of it that keep too many links at those
//! prices, and the worst parts are priced again on their own.

use std::cmp::Reverse;
use std::ops::Range;

use multiroute_graph::{EdgeId, NodeId};
use rand::Rng;

use super::growth::Growth;
use super::overload::Loads;
use super::weights::{GIRTH, Prices};
use super::{BROKEN, Round};
use crate::bound::row::Row;

/// The most nodes in a subgraph.
const MOST_NODES: usize = 80;
/// The share of the subgraphs that are small, and their sizes. More of their nodes are all apart.
const LOCAL: f64 = 0.6;
const FEW_NODES: Range<usize> = 6..20;
/// The parts of a subgraph that are priced again, and what that is expected to gain.
const PARTS: usize = 4;
const PROMISE: f64 = 1.05;

impl Round<'_> {
    pub(super) fn find_cacti(&mut self) {
        let attempts = self.attempts([3, 12]);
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

    /// Links around a random node, on which a cactus row holds.
    fn subgraph(&mut self) -> Vec<EdgeId> {
        let (network, point) = (self.network, self.point);
        let graph = &network.graph;
        let mut members = self.neighbourhood();
        if self.random.random() {
            members.sort_by_cached_key(|node| {
                Reverse(network.partners[node.index()].len() * self.random.random_range(80..100))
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
        let is_among = |link| graph.ends(link).iter().all(|end| is_member[end.index()]);
        let mut present: Vec<bool> = network
            .link_ids()
            .map(|link| point.x(link) < most_cut && is_among(link))
            .collect();
        self.limit_degrees(&members, &mut present);
        network
            .link_ids()
            .filter(|link| present[link.index()])
            .collect()
    }

    /// Drops links until the nodes with more than two are all apart. Earlier nodes have priority.
    fn limit_degrees(&mut self, members: &[NodeId], present: &mut [bool]) {
        let (network, point) = (self.network, self.point);
        let steps_from = |node, present: &[bool]| -> Vec<(EdgeId, NodeId)> {
            let steps = network.graph.neighbours(node);
            steps.filter(|step| present[step.0.index()]).collect()
        };
        let (mut branching, mut passing) = (Vec::<NodeId>::new(), Vec::new());
        for &node in members {
            self.steps += 20 + branching.len();
            if steps_from(node, present).len() > 2 {
                let fits = branching
                    .iter()
                    .all(|&other| network.are_apart([node, other]));
                if fits { &mut branching } else { &mut passing }.push(node);
            }
        }
        while let Some(node) = passing.pop() {
            // A link between two such nodes is the first to go, as that serves both.
            let mut own = steps_from(node, present);
            own.sort_by_cached_key(|&(link, other)| {
                let serves_both = passing.contains(&other) && steps_from(other, present).len() > 2;
                (point.x(link) + 0.5 * f64::from(serves_both) + 0.05 * self.random.random::<f64>())
                    .to_bits()
            });
            own.iter()
                .skip(2)
                .for_each(|step| present[step.0.index()] = false);
        }
    }

    /// A random node and those nearest to it under x, in that order.
    fn neighbourhood(&mut self) -> Vec<NodeId> {
        let (graph, point) = (&self.network.graph, self.point);
        let lengths = self.lengths(|link| point.x(link) + 0.1);
        let mut growth = Growth::new(graph, &lengths);
        growth.restart(NodeId::new(self.random.random_range(0..graph.node_count())));
        let size = if self.random.random_bool(LOCAL) {
            self.random.random_range(FEW_NODES)
        } else {
            MOST_NODES
        };
        let mut members = Vec::new();
        growth.join_nearest(f64::INFINITY, |node| {
            members.push(node);
            members.len() == size
        });
        self.steps += growth.steps;
        members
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
        for (weight, link) in links {
            if let Some((nodes, excess)) = loads.add(link, (weight * PROMISE).min(1.0)) {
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
