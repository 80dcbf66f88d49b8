//! The rules of real networks, which the paper's model lacks.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::checked_amount;
use crate::{Direction, EdgeId, Instance, InstanceError, NodeId, PairId, RiskId};

/// The most routes that a pair may ask for: far more than any network offers, and few enough that no
/// product with it overflows.
const MOST_ROUTES: usize = 1000;

/// What the routes of one pair must not share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Disjoint {
    /// A link.
    #[default]
    Links,
    /// A link, or a node other than the pair's two ends.
    Nodes,
}

/// Links and nodes that fail together, such as those in one duct. No two routes of a pair may touch
/// one group, unless it lists one of the pair's own ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Risk {
    /// What its file calls it.
    pub name: String,
    /// Ascending.
    pub edges: Vec<EdgeId>,
    /// Ascending.
    pub nodes: Vec<NodeId>,
}

/// Something that can fail, and that two routes may be barred from sharing.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Element {
    /// A link, in both its directions.
    Edge(EdgeId),
    /// A node.
    Node(NodeId),
    /// A risk group.
    Risk(RiskId),
}

/// A way in which an instance departs from the paper's model. It displays as a few words, such as
/// "one-way links".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// An edge is [`Direction::OneWay`].
    OneWay,
    /// An edge is [`Direction::Duplex`].
    Duplex,
    /// [`Disjoint::Nodes`].
    DisjointNodes,
    /// A node bars transit.
    NoTransit,
    /// A pair has its own number of routes.
    PairRoutes,
    /// There are [risk groups](Risk).
    Risks,
    /// The edges have a metric.
    Metric,
    /// A duplex edge has [another metric](crate::Edge::reverse_metric) on its way back.
    ReverseMetric,
    /// There are [limits](crate::Limits) on the number of a route's links.
    MaxHops,
    /// There are [limits](crate::Limits) on a route's metric.
    MaxMetric,
    /// An edge has an [offer](crate::Offer) of its own.
    Prices,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::OneWay => "one-way links",
            Self::Duplex => "a capacity for each direction",
            Self::DisjointNodes => "node-disjoint routes",
            Self::NoTransit => "nodes that bar transit",
            Self::PairRoutes => "a number of routes for each pair",
            Self::Risks => "risk groups",
            Self::Metric => "a metric",
            Self::ReverseMetric => "a metric for each direction",
            Self::MaxHops => "a limit on hops",
            Self::MaxMetric => "a limit on the metric",
            Self::Prices => "prices",
        })
    }
}

impl Instance {
    /// Adds an edge that carries traffic from `source` to `target` only.
    ///
    /// # Errors
    ///
    /// As [`add_edge`](Self::add_edge).
    pub fn add_one_way(
        &mut self,
        source: NodeId,
        target: NodeId,
        capacity: f64,
    ) -> Result<EdgeId, InstanceError> {
        let edge = self.add_edge(source, target, capacity)?;
        self.edge_mut(edge)?.direction = Direction::OneWay;
        Ok(edge)
    }

    /// Adds an edge with one capacity from `source` to `target`, and another the other way.
    ///
    /// # Errors
    ///
    /// As [`add_edge`](Self::add_edge), for either capacity or their sum.
    pub fn add_duplex(
        &mut self,
        source: NodeId,
        target: NodeId,
        capacities: [f64; 2],
    ) -> Result<EdgeId, InstanceError> {
        let [along, against] =
            capacities.map(|value| checked_amount(value).ok_or(InstanceError::Capacity(value)));
        let (along, against) = (along?, against?);
        let edge = self.add_edge(source, target, along + against)?;
        self.edge_mut(edge)?.direction = Direction::Duplex([along, against]);
        Ok(edge)
    }

    /// Sets what a unit of traffic, or of added capacity, costs on an edge, in either direction.
    ///
    /// # Errors
    ///
    /// If the edge is unknown, or the metric is neither 0 nor between 1e-100 and 1e100.
    pub fn set_metric(&mut self, edge: EdgeId, metric: f64) -> Result<(), InstanceError> {
        let edge = self.edge_mut(edge)?;
        (edge.metric, edge.reverse_metric) = (checked_metric(metric)?, None);
        Ok(())
    }

    /// Gives a duplex edge one metric from its source to its target, and another the other way.
    ///
    /// # Errors
    ///
    /// As [`set_metric`](Self::set_metric), and if the edge is not duplex.
    pub fn set_duplex_metrics(
        &mut self,
        id: EdgeId,
        metrics: [f64; 2],
    ) -> Result<(), InstanceError> {
        let edge = self.edge_mut(id)?;
        if !matches!(edge.direction, Direction::Duplex(_)) {
            return Err(InstanceError::NotDuplex(id));
        }
        let (along, back) = (checked_metric(metrics[0])?, checked_metric(metrics[1])?);
        (edge.metric, edge.reverse_metric) = (along, (back != along).then_some(back));
        Ok(())
    }

    /// Says what the metric measures, such as `km`.
    pub fn set_metric_name(&mut self, name: impl Into<String>) {
        self.metric_name = Some(name.into());
    }

    /// What the metric measures, if that was said.
    pub fn metric_name(&self) -> Option<&str> {
        self.metric_name.as_deref()
    }

    /// Sets whether routes may pass through a node.
    ///
    /// # Errors
    ///
    /// If the node is unknown.
    pub fn set_transit(&mut self, node: NodeId, transit: bool) -> Result<(), InstanceError> {
        self.node_mut(node)?.transit = transit;
        Ok(())
    }

    /// Gives a pair its own number of routes.
    ///
    /// # Errors
    ///
    /// If the pair is unknown, or the number is not from 1 to 1,000.
    pub fn set_pair_routes(&mut self, pair: PairId, routes: usize) -> Result<(), InstanceError> {
        let found = self.pair_mut(pair)?;
        if !(1..=MOST_ROUTES).contains(&routes) {
            return Err(InstanceError::Routes(routes));
        }
        found.routes = Some(routes);
        Ok(())
    }

    /// Sets what the routes of one pair must not share.
    pub fn set_disjoint(&mut self, disjoint: Disjoint) {
        self.disjoint = disjoint;
    }

    /// What the routes of one pair must not share.
    pub fn disjoint(&self) -> Disjoint {
        self.disjoint
    }

    /// Adds a risk group of these edges and nodes, in any order and with any repeats.
    ///
    /// # Errors
    ///
    /// If an edge or a node is unknown.
    pub fn add_risk(
        &mut self,
        name: impl Into<String>,
        edges: &[EdgeId],
        nodes: &[NodeId],
    ) -> Result<RiskId, InstanceError> {
        edges
            .iter()
            .try_for_each(|&edge| self.edge_mut(edge).map(drop))?;
        nodes
            .iter()
            .try_for_each(|&node| self.node_mut(node).map(drop))?;
        self.risks.push(Risk {
            name: name.into(),
            edges: ascending(edges),
            nodes: ascending(nodes),
        });
        Ok(RiskId::new(self.risks.len() - 1))
    }

    /// Removes every risk group.
    pub fn clear_risks(&mut self) {
        self.risks.clear();
    }

    /// All risk groups, by [`RiskId::index`].
    pub fn risks(&self) -> &[Risk] {
        &self.risks
    }

    /// Whether some edge has a direction, so that A to B and B to A are two pairs.
    pub fn is_directed(&self) -> bool {
        self.edges
            .iter()
            .any(|edge| edge.direction != Direction::Shared)
    }

    /// The rules in use. An instance without any is the paper's.
    pub fn rules(&self) -> Vec<Rule> {
        let [
            mut has_one_way,
            mut has_duplex,
            mut has_metric,
            mut has_reverse,
            mut has_prices,
        ] = [false; 5];
        for edge in &self.edges {
            has_one_way |= edge.direction == Direction::OneWay;
            has_duplex |= matches!(edge.direction, Direction::Duplex(_));
            has_metric |= edge.metrics() != [1.0; 2];
            has_reverse |= edge.reverse_metric.is_some();
            has_prices |= edge.offer.is_some();
        }
        let limits = || {
            self.pairs
                .iter()
                .map(|pair| pair.limits)
                .chain([self.limits])
        };
        [
            (Rule::OneWay, has_one_way),
            (Rule::Duplex, has_duplex),
            (Rule::DisjointNodes, self.disjoint == Disjoint::Nodes),
            (Rule::NoTransit, self.nodes.iter().any(|node| !node.transit)),
            (
                Rule::PairRoutes,
                self.pairs.iter().any(|pair| pair.routes.is_some()),
            ),
            (Rule::Risks, !self.risks.is_empty()),
            (Rule::Metric, has_metric || self.metric_name.is_some()),
            (Rule::ReverseMetric, has_reverse),
            (Rule::MaxHops, limits().any(|own| own.hops.is_some())),
            (Rule::MaxMetric, limits().any(|own| own.metric.is_some())),
            (Rule::Prices, has_prices),
        ]
        .into_iter()
        .filter_map(|(rule, used)| used.then_some(rule))
        .collect()
    }

    /// The first rule under which a cut for so many routes is not the paper's problem, because
    /// having enough routes is no longer an equivalence between nodes.
    pub fn rule_beyond_paper(&self, routes: usize) -> Option<Rule> {
        self.rules().into_iter().find(|rule| match rule {
            Rule::Duplex | Rule::Metric | Rule::ReverseMetric | Rule::Prices => false,
            Rule::PairRoutes => self
                .pairs
                .iter()
                .any(|pair| pair.routes_or(routes) != routes),
            _ => true,
        })
    }

    /// The first rule that a [view](Self::view) does not meet. Under it, counting a pair's routes is NP-hard,
    /// and no cut is defined.
    #[doc(hidden)]
    pub fn rule_beyond_view(&self) -> Option<Rule> {
        let is_beyond = |rule: &Rule| matches!(rule, Rule::Risks | Rule::MaxHops | Rule::MaxMetric);
        self.rules().into_iter().find(is_beyond)
    }
}

fn checked_metric(metric: f64) -> Result<f64, InstanceError> {
    checked_amount(metric).ok_or(InstanceError::Metric(metric))
}

fn ascending<Id: Copy + Ord>(ids: &[Id]) -> Vec<Id> {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids.dedup();
    ids
}
