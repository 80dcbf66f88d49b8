//! How much of a network may be lost at once.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Direction, Disjoint, Instance};

/// How much of a network may be lost at once.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Budget {
    /// At most so many edges, whatever their capacities.
    Links(u32),
    /// Edges of at most this total capacity.
    Capacity(f64),
    /// At most so many links, nodes or risk groups.
    Failures(Failures),
}

/// How many elements may fail at once, and of which kinds. A node takes its links with it, and a risk group
/// its links and nodes.
///
/// ```
/// use multiroute_graph::{Budget, Failures};
///
/// let any_two_nodes = Budget::Failures(Failures::new(2).with_links(false).with_nodes(true));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Failures {
    /// The most elements.
    pub count: u32,
    /// Whether a link may be one.
    pub links: bool,
    /// Whether a node may be one.
    pub nodes: bool,
    /// Whether a risk group may be one.
    pub risks: bool,
}

impl Failures {
    /// So many links.
    pub fn new(count: u32) -> Self {
        Self {
            count,
            links: true,
            nodes: false,
            risks: false,
        }
    }

    /// So many of what the instance's routes must not share: links, nodes if routes are node-disjoint, and
    /// risk groups if there are any.
    pub fn under_rules(instance: &Instance, count: u32) -> Self {
        Self::new(count)
            .with_nodes(instance.disjoint() == Disjoint::Nodes)
            .with_risks(!instance.risks().is_empty())
    }

    /// Sets whether links may fail.
    #[must_use]
    pub fn with_links(self, links: bool) -> Self {
        Self { links, ..self }
    }

    /// Sets whether nodes may fail.
    #[must_use]
    pub fn with_nodes(self, nodes: bool) -> Self {
        Self { nodes, ..self }
    }

    /// Sets whether risk groups may fail.
    #[must_use]
    pub fn with_risks(self, risks: bool) -> Self {
        Self { risks, ..self }
    }
}

impl Instance {
    /// The same network, pairs and rules with a capacity of 1 on each edge, which both directions of a
    /// duplex edge share. The capacity of a cut is then its number of edges.
    #[must_use]
    pub fn with_unit_capacities(&self) -> Self {
        let mut result = self.clone();
        for edge in &mut result.edges {
            edge.capacity = 1.0;
            if let Direction::Duplex(_) = edge.direction {
                (edge.direction, edge.reverse_metric) = (Direction::Shared, None);
            }
        }
        result
    }
}
