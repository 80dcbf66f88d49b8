//! The parts of an upgrade that can be ordered: what each link gets, and the rows of its bound.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{EdgeId, Module, NodeId};

/// What is ordered for one edge.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct OrderLine {
    /// The edge.
    pub edge: EdgeId,
    /// Which of the modules on offer it gets. The load fits in the exact sum of their sizes, and
    /// the upgrade's `added` is that sum rounded up. There are none where capacity is sold by the unit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modules: Vec<Lot>,
    /// Whether it had capacity 0, so that its setup cost is paid.
    pub built: bool,
    /// What all of that costs, rounded up.
    pub price: f64,
}

impl OrderLine {
    /// A line as given. Nothing is checked.
    pub fn new(edge: EdgeId, modules: Vec<Lot>, built: bool, price: f64) -> Self {
        Self {
            edge,
            modules,
            built,
            price,
        }
    }
}

/// So many of one module.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Lot {
    /// How many, at least 1.
    pub count: u64,
    /// The size of one.
    pub size: f64,
    /// The price of one.
    pub price: f64,
}

impl Lot {
    /// So many of this module.
    pub fn new(count: u64, module: Module) -> Self {
        Self {
            count,
            size: module.size,
            price: module.price,
        }
    }
}

/// An inequality about the links at one node that every upgrade satisfies, and its weight in the bound.
///
/// Without a `divisor`, it says that the node has as many links with capacity as any of its demands has
/// routes. With one, it says that they carry each of its demands h times, or h − 1 times `without` one of
/// them. Let b be what their capacities lack for that, q the divisor, and r = b − q·(⌈b/q⌉ − 1). Mixed-integer
/// rounding then asks for r·⌈b/q⌉, towards which a unit counts 1, and a module of size a counts
/// r·⌊a/q⌋ + min(a mod q, r) or all of it, whichever is less.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NodeRow {
    /// The node.
    pub node: NodeId,
    /// Which of its demands and capacities count.
    pub side: Side,
    /// The size by which the row is rounded, if it is about capacity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub divisor: Option<f64>,
    /// The link that such a row leaves out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub without: Option<EdgeId>,
    /// Its weight.
    pub multiplier: f64,
}

impl NodeRow {
    /// The row that counts built links, with no weight yet.
    pub fn new(node: NodeId, side: Side) -> Self {
        Self {
            node,
            side,
            divisor: None,
            without: None,
            multiplier: 0.0,
        }
    }
}

/// The traffic at a node that a [`NodeRow`] speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// That of the pairs which start there, on the capacities that lead away.
    Leaving,
    /// That of the pairs which end there, on the capacities that lead to it.
    Arriving,
    /// Both together.
    Both,
}
