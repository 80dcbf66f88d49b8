//! What can be wrong with a part of a bound's proof.

use std::fmt;

use multiroute_graph::{EdgeId, LinkId, NodeId, PairId, Rule};

/// What is wrong with a link, a row or a case of a bound's proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The instance has no such node.
    UnknownNode(NodeId),
    /// The proof has no such link.
    UnknownLink(LinkId),
    /// The proof has no row at this position.
    UnknownRow(usize),
    /// This version of the checker does not know the kind of row.
    UnknownKind,
    /// A list that must ascend repeats an entry or is out of order.
    NotAscending,
    /// A path does not lead from the first end to a different second one.
    BrokenPath,
    /// This edge is in two links, or twice in one.
    SharedEdge(EdgeId),
    /// A bundle has fewer than h paths.
    TooFewPaths,
    /// A bundle uses this link twice.
    SharedLink(LinkId),
    /// These two nodes are not a pair, and a cut may leave them their routes.
    NotApart([NodeId; 2]),
    /// A tree's links do not connect this terminal to the first.
    NotConnected(NodeId),
    /// A forest has no nodes.
    NoNodes,
    /// This link of a forest has an end outside the row's nodes.
    Outside(LinkId),
    /// This link closes a cycle in a forest.
    Cycle(LinkId),
    /// This link has the same ends as another in a row for simple graphs.
    Parallel(LinkId),
    /// A cactus row is used for more than three routes.
    TooManyRoutes,
    /// The weight of this link is above the girth.
    Overweight(LinkId),
    /// A cycle through this link costs less than the girth.
    CheapCycle(LinkId),
    /// The divisor is 0.
    ZeroDivisor,
    /// The list of cases ends before the tree does.
    MissingCase,
    /// The tree is complete without this case.
    SpareCase,
    /// Under this rule, no kind of row holds but the bundle.
    KindUnderRule(Rule),
    /// Under this rule, a case may split only on whether a link is cut.
    StateUnderRule(Rule),
    /// A path runs against this one-way edge.
    WrongWay(EdgeId),
    /// A path passes through this node, which bars transit.
    NoTransit(NodeId),
    /// A bundle passes through this node twice, where routes must be node-disjoint.
    SharedNode(NodeId),
    /// A row depends on this pair, which takes no part, has no demand, or must be cut anyway.
    NotAtStake(PairId),
    /// A row that depends on a pair has a negative factor.
    NegativeFactor,
    /// A row speaks of a budget, and the question has none.
    NoBudget,
    /// Links that are said to be over the budget are not.
    WithinBudget,
    /// A case splits on a way that cannot stay, or on which a case above it has split.
    NoOpenWay,
    /// The maximum flow of a leaf does not show the ceiling.
    ShortFlow,
}

/// `Ok` if the claim `holds`, and otherwise the flaw.
pub(crate) fn ensure(holds: bool, otherwise: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// The rest of a sentence that starts with the flawed part.
impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownNode(node) => write!(f, "names node {node}, which does not exist"),
            Self::UnknownLink(link) => write!(f, "names link {link}, which does not exist"),
            Self::UnknownRow(row) => write!(f, "names row {row}, which does not exist"),
            Self::UnknownKind => f.write_str("is of a kind that this checker does not know"),
            Self::NotAscending => f.write_str("has an entry twice or out of order"),
            Self::BrokenPath => f.write_str("has a path that does not join its two ends"),
            Self::SharedEdge(edge) => write!(f, "uses edge {edge}, which is already in use"),
            Self::TooFewPaths => f.write_str("has fewer paths than there are routes"),
            Self::SharedLink(link) => write!(f, "uses link {link} twice"),
            Self::NotApart([u, v]) => {
                write!(
                    f,
                    "needs nodes {u} and {v} separated, which a cut need not do"
                )
            }
            Self::NotConnected(node) => write!(f, "does not connect node {node} to the others"),
            Self::NoNodes => f.write_str("has no nodes"),
            Self::Outside(link) => write!(f, "has link {link}, which leaves its nodes"),
            Self::Cycle(link) => write!(f, "is not a forest, as link {link} closes a cycle"),
            Self::Parallel(link) => write!(f, "has link {link} and another with the same ends"),
            Self::TooManyRoutes => f.write_str("holds for at most three routes"),
            Self::Overweight(link) => write!(f, "gives link {link} more weight than its girth"),
            Self::CheapCycle(link) => {
                write!(f, "has a cycle through link {link} that is below its girth")
            }
            Self::ZeroDivisor => f.write_str("has the divisor 0"),
            Self::MissingCase => f.write_str("is missing"),
            Self::SpareCase => f.write_str("belongs to no split"),
            Self::KindUnderRule(rule) => write!(f, "is of a kind that does not hold with {rule}"),
            Self::StateUnderRule(rule) => {
                write!(f, "splits on a state that does not exist with {rule}")
            }
            Self::NotAtStake(pair) => write!(f, "depends on pair {pair}, which is not at stake"),
            Self::NegativeFactor => f.write_str("depends on a pair and has a negative factor"),
            Self::NoBudget => f.write_str("speaks of a budget, and there is none"),
            Self::WithinBudget => f.write_str("bars links that are within the budget"),
            Self::NoOpenWay => {
                f.write_str("splits on a way that cannot stay or is decided already")
            }
            Self::ShortFlow => f.write_str("has too little flow to show the ceiling"),
            Self::WrongWay(edge) => write!(f, "runs against the one-way edge {edge}"),
            Self::NoTransit(node) => write!(f, "passes through node {node}, which bars transit"),
            Self::SharedNode(node) => write!(f, "passes through node {node} twice"),
        }
    }
}
