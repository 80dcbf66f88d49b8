//! Nodes, edges and pairs.

use crate::{Limits, Name, NodeId, Offer};

/// A node of an [`Instance`](crate::Instance).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Its identifier, unique in the instance.
    pub name: Name,
    /// A name for people, which need not be unique.
    pub label: Option<String>,
    /// Where to draw it, as `[x, y]`.
    pub position: Option<[f64; 2]>,
    /// Whether a route may pass through it. One may always start or end there.
    pub transit: bool,
}

/// An edge of an [`Instance`](crate::Instance): one link, which fails as a whole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// One end, and the tail of a one-way edge.
    pub source: NodeId,
    /// The other end. A loop is allowed, and no route uses it.
    pub target: NodeId,
    /// What it carries in both directions together, and what cutting it costs.
    pub capacity: f64,
    /// Its identifier in the file, if it had one.
    pub name: Option<Name>,
    /// Which way traffic may go, and how the capacity is divided.
    pub direction: Direction,
    /// What a unit of traffic costs on it: km, delay or money. By default 1. Unless its [offer](Self::offer)
    /// says otherwise, so does a unit of added capacity.
    pub metric: f64,
    /// The metric from the target to the source, where a duplex edge has another that way.
    pub reverse_metric: Option<f64>,
    /// Absent for the default. Most networks have none, so it is kept out of line.
    pub(super) offer: Option<Box<Offer>>,
}

impl Edge {
    /// The source and the target.
    pub fn ends(&self) -> [NodeId; 2] {
        [self.source, self.target]
    }

    /// The metric from the source to the target, and the other way.
    pub fn metrics(&self) -> [f64; 2] {
        [self.metric, self.reverse_metric.unwrap_or(self.metric)]
    }
}

/// How traffic may use an [`Edge`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Direction {
    /// Both ways, which share the capacity.
    #[default]
    Shared,
    /// From the source to the target only.
    OneWay,
    /// Both ways, each with a capacity of its own: from the source, and from the target. The edge's
    /// capacity is their sum in floating point.
    Duplex([f64; 2]),
}

/// Two different nodes that want routes between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// Where its paths start.
    pub source: NodeId,
    /// Where its paths end.
    pub target: NodeId,
    /// What it wants to send. The maximum flow and the cheapest cut ignore it.
    pub demand: f64,
    /// How many routes it needs, if not the number that the question asks for.
    pub routes: Option<usize>,
    /// Its own limits on each route. [`Instance::limits_of`](crate::Instance::limits_of) adds those of every pair.
    pub limits: Limits,
}

impl Pair {
    /// The source and the target.
    pub fn ends(&self) -> [NodeId; 2] {
        [self.source, self.target]
    }

    /// How many routes it needs in a question that asks for `default`.
    pub fn routes_or(&self, default: usize) -> usize {
        self.routes.unwrap_or(default)
    }
}
