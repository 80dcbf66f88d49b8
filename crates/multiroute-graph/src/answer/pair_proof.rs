//! The witness of a bound on the cuts of one pair.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Link, LinkId, NodeId, PairId};

/// A lower bound on every cut that separates one pair, as cases that one maximum flow settles each.
///
/// After such a cut, some set of nodes holds the source and not the target, and at most h − 1 ways
/// out of it *stay*. The others are links that are cut. A way is a link in one direction or, for
/// node-disjoint routes, the passage through a node with more than three links.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PairProof {
    /// A pair that takes part.
    pub pair: PairId,
    /// Paths of the instance that obey its rules, no two with an edge in common. One that has a
    /// one-way edge leads from its first end to its second only. For node-disjoint routes, no node
    /// inside one is on another.
    pub links: Vec<Link>,
    /// What every case shows a cut to cost at least.
    pub ceiling: f64,
    /// A tree in preorder. A way is followed by the cases in which it is not among those that stay,
    /// and then by those in which it is.
    pub cases: Vec<PairCase>,
}

impl PairProof {
    /// A proof as given. Nothing is checked.
    pub fn new(pair: PairId, links: Vec<Link>, ceiling: f64, cases: Vec<PairCase>) -> Self {
        Self {
            pair,
            links,
            ceiling,
            cases,
        }
    }
}

/// The cuts of one pair that agree with all splits above: a way on which they divide in two, or a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PairCase {
    /// The way along this link from its first end.
    Along(LinkId),
    /// The way along this link from its second end.
    Against(LinkId),
    /// The way through this node.
    Through(NodeId),
    /// A leaf. Each way that stays is removed, its start is a source and its end a target. Each that no
    /// split names carries at most this cap. The maximum flow, less the cap for each further way that
    /// may stay, is at least the ceiling.
    Cap(f64),
}
