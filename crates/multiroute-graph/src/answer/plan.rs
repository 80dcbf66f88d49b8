//! The parts of the answers to a planner's questions: weak points, fallbacks, purchases and proofs by cases.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{EdgeId, Element, NodeRow, OrderLine, PairId};

/// What disconnects a pair that lacks its routes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WeakPoints {
    /// The pair.
    pub pair: PairId,
    /// Sets whose failure leaves the pair no route, each ascending. These are all single elements
    /// that do, ascending, or else one smallest set of fewer than h. A pair that has no route to
    /// begin with has the empty set. Nodes count only where routes must be node-disjoint.
    ///
    /// With risk groups there may be no such set, and then none is listed. That none is smaller than
    /// the one listed, or that there is none, is then proven for sets of one or two elements only.
    ///
    /// Limits on a route play no part. A pair that has its h routes without them has no set.
    pub failures: Vec<Vec<Element>>,
}

impl WeakPoints {
    /// Weak points as given. Nothing is checked.
    pub fn new(pair: PairId, failures: Vec<Vec<Element>>) -> Self {
        Self { pair, failures }
    }
}

/// The routes that a pair which is set aside would have but for the limits on a route.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct OverLimit {
    /// The pair.
    pub pair: PairId,
    /// As many of its h routes as it then has, which is more than it has within its limits. They obey every
    /// other rule. For `routes`, they are the shortest that were found.
    pub paths: Vec<Vec<EdgeId>>,
    /// If they are fewer than h because of risk groups: the cases of a `RiskProof` for one route more,
    /// which makes no use of the limits.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<Option<Element>>,
}

impl OverLimit {
    /// The routes as given. Nothing is checked.
    pub fn new(pair: PairId, paths: Vec<Vec<EdgeId>>, cases: Vec<Option<Element>>) -> Self {
        Self { pair, paths, cases }
    }
}

/// Routes that are as disjoint as could be found, for a pair that lacks disjoint ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Fallback {
    /// The pair, which stays set aside.
    pub pair: PairId,
    /// Its h routes. Each obeys the directions and the limits, and passes no node that bars transit.
    pub paths: Vec<Vec<EdgeId>>,
    /// What two or more of them touch and disjoint routes must not, ascending.
    pub shared: Vec<Element>,
    /// How many of the routes touch each of those, less one, in total.
    pub repeated_uses: usize,
    /// If present, no h routes have fewer repeated uses, and none with as few have less metric than this.
    /// It is absent with risk groups, and for a pair with limits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
}

impl Fallback {
    /// Routes as given, with no bound. Nothing is checked.
    pub fn new(
        pair: PairId,
        paths: Vec<Vec<EdgeId>>,
        shared: Vec<Element>,
        repeated_uses: usize,
    ) -> Self {
        Self {
            pair,
            paths,
            shared,
            repeated_uses,
            bound: None,
        }
    }
}

/// Added capacity, and what it was bought for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Upgrade {
    /// Each demand counts as its product with this, in floating point.
    pub growth: f64,
    /// If present, each addition is its product with a whole number, in floating point, unless the edge has
    /// modules of its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub module: Option<f64>,
    /// What each edge gains. For a duplex edge, that is from its source to its target.
    pub added: Vec<f64>,
    /// Where some edge is duplex: what each such edge gains the other way, and 0 for any other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reverse_added: Option<Vec<f64>>,
    /// With prices or unsplit demands: one line for each edge that gains capacity, ascending.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order: Option<Vec<OrderLine>>,
    /// With an order: what the bound rests on beside the lengths.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub node_rows: Vec<NodeRow>,
}

impl Upgrade {
    /// An upgrade as given. Nothing is checked.
    pub fn new(
        growth: f64,
        module: Option<f64>,
        added: Vec<f64>,
        reverse_added: Option<Vec<f64>>,
    ) -> Self {
        Self {
            growth,
            module,
            added,
            reverse_added,
            order: None,
            node_rows: Vec::new(),
        }
    }
}

/// The proof that risk groups or limits on a route leave a pair no short bundle, or none at all.
///
/// It divides the pair's bundles into cases by which route may touch an element. In a case that is
/// not divided further, a bundle is at least as long as the shortest paths that each route has left
/// within its limits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct RiskProof {
    /// The pair.
    pub pair: PairId,
    /// The number of routes in the bundles that it speaks of.
    pub routes: usize,
    /// A tree in preorder, with `null` for a leaf. An element is followed by one subtree for each
    /// route that may be the only one to touch it: those that were given an element above, in order,
    /// and one more if there is one.
    pub cases: Vec<Option<Element>>,
}

impl RiskProof {
    /// A proof as given. Nothing is checked.
    pub fn new(pair: PairId, routes: usize, cases: Vec<Option<Element>>) -> Self {
        Self {
            pair,
            routes,
            cases,
        }
    }
}
