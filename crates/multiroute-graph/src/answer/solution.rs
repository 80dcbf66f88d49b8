//! The parts that answers are made of.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{EdgeId, ExactSum, Instance, PairId};

/// Disjoint paths between the ends of one pair, all carrying the same amount.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Bundle {
    /// The pair whose ends the paths join.
    pub pair: PairId,
    /// What each path carries.
    pub amount: f64,
    /// The edges of each path, in order from the pair's source to its target.
    pub paths: Vec<Vec<EdgeId>>,
}

impl Bundle {
    /// A bundle as given. Nothing is checked.
    pub fn new(pair: PairId, amount: f64, paths: Vec<Vec<EdgeId>>) -> Self {
        Self {
            pair,
            amount,
            paths,
        }
    }
}

/// A set of edges to remove, with its cost.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// The edges, ascending and without repeats.
    pub edges: Vec<EdgeId>,
    /// Their total capacity: the exact sum, rounded up to a float.
    pub capacity: f64,
}

impl Cut {
    /// These edges of the instance, in any order and with any repeats.
    ///
    /// # Panics
    ///
    /// If an edge is not in the instance.
    pub fn new(instance: &Instance, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        let mut edges: Vec<EdgeId> = edges.into_iter().collect();
        edges.sort_unstable();
        edges.dedup();
        let total: ExactSum = edges.iter().map(|&edge| instance[edge].capacity).collect();
        Self {
            edges,
            capacity: total.round_up(),
        }
    }
}

/// Two numbers that enclose the optimum of a linear program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Relaxation {
    /// What the bundles achieve, rounded down.
    pub lower: f64,
    /// What the lengths cost, rounded up.
    pub upper: f64,
}

impl Relaxation {
    /// The interval from `lower` to `upper`.
    pub fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    /// The width as a fraction of the upper end; 0 if both ends are 0.
    pub fn gap(&self) -> f64 {
        if self.upper > 0.0 {
            (self.upper - self.lower) / self.upper
        } else {
            0.0
        }
    }
}

/// One of the paper's linear programs. In JSON it is the paper's number.
///
/// A *j-bundle* is a set of j edge-disjoint paths of one pair, and h is the number of routes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "u8", try_from = "u8")]
#[non_exhaustive]
pub enum Program {
    /// (1), the fractional cut: the cheapest lengths that make every j-bundle at least
    /// j − h + 1 long.
    Cut,
    /// (7), the maximum flow: the most that h-bundles can carry, summed over all their paths.
    Flow,
    /// (8), the dual of (7): h times the cost of the cheapest lengths that make every h-bundle at
    /// least 1 long.
    FlowDual,
    /// (11), the fractional sparsest cut. Its optimum is the largest factor by which all demands
    /// fit at once, each in full on h routes.
    Concurrent,
}

impl From<Program> for u8 {
    fn from(program: Program) -> Self {
        match program {
            Program::Cut => 1,
            Program::Flow => 7,
            Program::FlowDual => 8,
            Program::Concurrent => 11,
        }
    }
}

/// A number that belongs to no [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no program {0}; choose 1, 7, 8 or 11")]
pub struct UnknownProgram(u8);

impl TryFrom<u8> for Program {
    type Error = UnknownProgram;

    fn try_from(number: u8) -> Result<Self, UnknownProgram> {
        [Self::Cut, Self::Flow, Self::FlowDual, Self::Concurrent]
            .into_iter()
            .find(|&program| u8::from(program) == number)
            .ok_or(UnknownProgram(number))
    }
}

impl JsonSchema for Program {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Program".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "The number of a linear program in the paper.",
            "enum": [1, 7, 8, 11]
        })
    }
}
