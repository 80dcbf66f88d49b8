//! One step in the trace of a rounding.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{EdgeId, NodeId};

/// A ball that a rounding algorithm grew and cut out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Ball {
    /// The terminal that it grew from.
    pub centre: NodeId,
    /// How far it grew, where the other terminal is at 1.
    pub radius: f64,
    /// The nodes inside it, apart from those that an earlier ball took.
    pub nodes: Vec<NodeId>,
    /// The edges of its boundary that stay.
    pub kept: Vec<EdgeId>,
    /// The edges that it adds to the cut.
    pub cut: Vec<EdgeId>,
    /// The capacity cut at its boundary.
    pub price: f64,
    /// The capacity times length that pays for the price.
    pub volume: f64,
    /// The level of the super edge that it became, or 0 if it became none.
    pub level: usize,
    /// The depth of the recursive call that grew it, from 0.
    pub depth: usize,
}

impl Ball {
    /// A ball of radius 0 that holds and cuts nothing yet.
    pub fn new(centre: NodeId) -> Self {
        Self {
            centre,
            radius: 0.0,
            nodes: Vec::new(),
            kept: Vec::new(),
            cut: Vec::new(),
            price: 0.0,
            volume: 0.0,
            level: 0,
            depth: 0,
        }
    }
}
