//! How much of a network may be lost at once.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Direction, Instance};

/// How much of a network may be lost at once.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Budget {
    /// At most so many edges, whatever their capacities.
    Links(u32),
    /// Edges of at most this total capacity.
    Capacity(f64),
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
