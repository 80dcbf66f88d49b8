//! One entry of a ranking of failures.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Element;

/// Elements that fail together, each of which adds to the damage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RankedFailure {
    /// The elements, ascending. Without any one of them, the others expose less.
    pub failures: Vec<Element>,
    /// The demand of the active pairs that they leave with fewer than h routes, rounded down.
    pub value: f64,
}

impl RankedFailure {
    /// An entry as given. Nothing is checked.
    pub fn new(failures: Vec<Element>, value: f64) -> Self {
        Self { failures, value }
    }
}
