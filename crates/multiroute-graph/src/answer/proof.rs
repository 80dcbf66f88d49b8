//! The witness of a bound on cuts that is stronger than the paper's programs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{EdgeId, LinkId, NodeId, PairId};

/// A lower bound on every cut, as rows that all cuts satisfy and multipliers that add them up.
///
/// It speaks of a network of *links*. Remove a cut, and put nodes that still have h routes of links
/// between them into one *group*. Each link is then in one [`LinkState`], which gives it two
/// numbers: z is 1 if it joins two groups, and x is 1 if it also is cut. Two nodes are *apart* if
/// they are a pair or never had h routes of links, so that no cut leaves them in one group.
///
/// Under a [rule beyond the paper](crate::Instance::rule_beyond_paper) there are no groups. Then x is
/// 1 if a link loses an edge, cases split on [`LinkState::Cut`] only, and every row is a
/// [`ProofRow::Bundle`] of a pair, which obeys the rules and has that pair's h.
///
/// For the cheapest cut it bounds the capacity c·x. The other questions let a pair keep its routes,
/// which u = 1 stands for, so a pair is apart only in a [`ProofRow::Exposed`]. With d the demands,
/// the proof bounds c·x + `price`·d·u, or without a price d·u.
///
/// Any multipliers prove something, so rounding error can weaken the bound and cannot falsify it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct BoundProof {
    /// Paths of the instance, no two with an edge in common.
    pub links: Vec<Link>,
    /// Inequalities over x and z.
    pub rows: Vec<ProofRow>,
    /// The most that the proof claims. A state that would cost this much needs no further look.
    pub ceiling: f64,
    /// A tree in preorder. A case with a split is followed by the cases in which its link is not
    /// in its state, and then by those in which it is.
    pub cases: Vec<ProofCase>,
    /// The ratio of cost to exposed demand that the proof sets out to show. The sparsest cut needs one,
    /// and the cheapest has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub price: Option<f64>,
}

impl BoundProof {
    /// A proof as given. Nothing is checked.
    pub fn new(links: Vec<Link>, rows: Vec<ProofRow>, ceiling: f64, cases: Vec<ProofCase>) -> Self {
        Self {
            links,
            rows,
            ceiling,
            cases,
            price: None,
        }
    }
}

/// A path that counts as one edge, with the capacity of its narrowest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Link {
    /// Two different nodes.
    pub ends: [NodeId; 2],
    /// The edges in order from the first end to the second.
    pub edges: Vec<EdgeId>,
}

impl Link {
    /// A link as given. Nothing is checked.
    pub fn new(ends: [NodeId; 2], edges: Vec<EdgeId>) -> Self {
        Self { ends, edges }
    }
}

/// What a cut makes of a link. A proof relies on there being no other state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LinkState {
    /// Its ends are in one group: x = 0 and z = 0. Not if they are apart.
    Inside,
    /// It joins two groups and stays: x = 0 and z = 1. Not for one route.
    Kept,
    /// It joins two groups and loses an edge: x = 1 and z = 1.
    Cut,
}

/// An inequality that every cut satisfies. Its lists ascend, except for paths.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProofRow {
    /// x(paths) ≥ (number of paths) − h + 1.
    Bundle {
        /// Two nodes that are apart.
        ends: [NodeId; 2],
        /// At least h paths from the first to the second, with no link twice.
        paths: Vec<Vec<LinkId>>,
    },
    /// x(paths) ≥ (number of paths − h + 1)·z(link).
    Detour {
        /// Any link.
        link: LinkId,
        /// At least h paths from its first end to its second, with no link twice.
        paths: Vec<Vec<LinkId>>,
    },
    /// Σ weight·x ≥ `scale`. A link's weight is the largest ⌈scale / s⌉ of any step that has it,
    /// where s is the step's number of paths − h + 1.
    Chain {
        /// Two nodes and at least h paths from the first to the second, with no link twice. The
        /// ends of each earlier step count as one node. Those of the last are apart.
        steps: Vec<([NodeId; 2], Vec<Vec<LinkId>>)>,
        /// The right side.
        scale: u16,
    },
    /// Σ ⌈L / s⌉·x(paths) ≥ L·(number of legs − 1), where s is a leg's number of paths − h + 1 and L
    /// is the largest s.
    Star {
        /// Any node.
        centre: NodeId,
        /// Nodes of which any two are apart, each with at least h paths from it to the centre that
        /// have no link twice.
        legs: Vec<(NodeId, Vec<Vec<LinkId>>)>,
    },
    /// z(links) ≥ (number of terminals) − 1.
    Tree {
        /// Nodes of which any two are apart.
        terminals: Vec<NodeId>,
        /// Links that connect them all.
        links: Vec<LinkId>,
    },
    /// (x − z)(all links among the nodes) + (h − 1)·z(links) ≥ (h − 1)·(links − nodes + 1).
    Forest {
        /// At least one node.
        nodes: Vec<NodeId>,
        /// Links among them that form no cycle.
        links: Vec<LinkId>,
    },
    /// x(links) ≥ (number of links) − ⌊h·(nodes − 1) / 2⌋.
    Simple {
        /// No two with the same ends. They give the nodes and their degrees, and any two nodes of
        /// degree h or more are apart.
        links: Vec<LinkId>,
    },
    /// Σ (girth − weight)·x ≥ Σ (girth − weight) − girth·(nodes − 1) − Σ toll·⌊degree / 2⌋, with
    /// every number divided by `divisor` and rounded up. For at most three routes.
    Cactus {
        /// Links with weights of at most `girth`. They give the nodes and their degrees, and any
        /// two nodes of degree 3 or more are apart.
        weights: Vec<(LinkId, u16)>,
        /// Nodes with their tolls.
        tolls: Vec<(NodeId, u16)>,
        /// What the weights and tolls along any cycle of those links add up to at least.
        girth: u16,
        /// At least 1.
        divisor: u16,
    },
    /// Another row, with its right side times u(pair) added on the left. Pairs with the same ends and
    /// the same h share their u.
    Exposed {
        /// A pair that takes part and has demand.
        pair: PairId,
        /// A row without negative factors that holds if the pair's ends are apart.
        row: Box<ProofRow>,
    },
    /// Σ weight·x ≤ `parts`, for the worst loss. A link's weight is the largest whole number below
    /// (parts + 1)·cost / budget, but at least 0 and at most parts + 1.
    Budget {
        /// The right side.
        parts: u32,
    },
    /// x(links) ≤ (number of links) − 1, for the worst loss.
    OverBudget {
        /// Links that together cost more than the budget.
        links: Vec<LinkId>,
    },
}

/// The cuts that agree with all splits above, and a bound on them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ProofCase {
    /// Positions of rows, each with its multiplier. Without any, the case has its parent's bound.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub multipliers: Vec<(usize, f64)>,
    /// The link and the state on which the case divides in two.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<(LinkId, LinkState)>,
}

impl ProofCase {
    /// A case as given. Nothing is checked.
    pub fn new(multipliers: Vec<(usize, f64)>, split: Option<(LinkId, LinkState)>) -> Self {
        Self { multipliers, split }
    }
}
