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

    /// Sets what a unit of traffic, or of added capacity, costs on an edge.
    ///
    /// # Errors
    ///
    /// If the edge is unknown, or the metric is neither 0 nor between 1e-100 and 1e100.
    pub fn set_metric(&mut self, edge: EdgeId, metric: f64) -> Result<(), InstanceError> {
        self.edge_mut(edge)?.metric =
            checked_amount(metric).ok_or(InstanceError::Metric(metric))?;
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
        let [mut has_one_way, mut has_duplex, mut has_metric] = [false; 3];
        for edge in &self.edges {
            has_one_way |= edge.direction == Direction::OneWay;
            has_duplex |= matches!(edge.direction, Direction::Duplex(_));
            has_metric |= edge.metric != 1.0;
        }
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
        ]
        .into_iter()
        .filter_map(|(rule, used)| used.then_some(rule))
        .collect()
    }

    /// The first rule under which a cut for so many routes is not the paper's problem, because
    /// having enough routes is no longer an equivalence between nodes.
    pub fn rule_beyond_paper(&self, routes: usize) -> Option<Rule> {
        self.rules().into_iter().find(|rule| match rule {
            Rule::Duplex | Rule::Metric => false,
            Rule::PairRoutes => self
                .pairs
                .iter()
                .any(|pair| pair.routes_or(routes) != routes),
            _ => true,
        })
    }
}

fn ascending<Id: Copy + Ord>(ids: &[Id]) -> Vec<Id> {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids.dedup();
    ids
}
