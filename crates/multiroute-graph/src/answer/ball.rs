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
    /// The other terminal of the pair that it separates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub opposite: Option<NodeId>,
    /// The total width of the good radii that its radius was chosen from.
    #[serde(default)]
    pub width: f64,
    /// How many pairs lie inside it and are left to a recursive call.
    #[serde(default)]
    pub inner_pairs: usize,
    /// Whether it grew from the source of its pair, not from the target.
    #[serde(default)]
    pub from_source: bool,
    /// Whether it belongs to the 2-route cut that closes a 3-route rounding.
    #[serde(default)]
    pub closing: bool,
    /// What multilevel ball growing made of it, with three routes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extension: Option<Extension>,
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
            opposite: None,
            width: 0.0,
            inner_pairs: 0,
            from_source: false,
            closing: false,
            extension: None,
        }
    }
}

/// A ball together with its two kept edges: the paper's extended ball.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Extension {
    /// The outer ends of the kept edges: one node or two.
    pub entry_nodes: Vec<NodeId>,
    /// The length of the shortest path through it from one entry node to the other, if any.
    pub distance: Option<f64>,
    /// The capacity of the super edge that it became, if it became one and that is finite.
    pub capacity: Option<f64>,
    /// The capacity cut inside it to part the entry nodes, if they were too far apart to contract.
    pub price: Option<f64>,
    /// The capacity times length of all its edges, which pays for that price.
    pub volume: f64,
    /// The total width of the radii that only a protected edge ruled out.
    pub blocked_width: f64,
    /// The super edges and forbidden edges that touch the ball.
    pub stand_ins: Vec<StandIn>,
    /// How many forbidden edges the recursive call on the ball had.
    pub forbidden_edges: usize,
    /// The length of the shortest way round the outside between the kept edges' inner ends, if a
    /// recursive call was made on the ball and there was such a way.
    pub detour: Option<f64>,
}

/// A super edge or a forbidden edge, as one ball met it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct StandIn {
    /// The position in the trace of the ball whose inside, or for a forbidden edge whose outside,
    /// it stands for.
    pub ball: usize,
    /// The level of a super edge, or 0 for a forbidden edge.
    pub level: usize,
    /// Where it lies.
    pub place: Place,
    /// Whether radii within its length were ruled out.
    pub protected: bool,
    /// Whether it is or holds a forbidden edge.
    pub tainted: bool,
    /// Whether it added to the ball's volume.
    pub charged: bool,
    /// Whether the ball around the opposite terminal would have kept it too.
    pub shared: bool,
    /// How many pairs inside it are waiting for a recursive call.
    pub inner_pairs: usize,
}

/// Where an edge lies with respect to a ball.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Place {
    /// Both ends are in the ball.
    #[default]
    Inner,
    /// It crosses the boundary and stays.
    Kept,
    /// It crosses the boundary and is cut.
    Cut,
}
