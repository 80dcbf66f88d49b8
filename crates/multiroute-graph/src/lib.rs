//! Multigraphs with terminal pairs, and the searches that h-route flows and cuts need.
//!
//! ```
//! use multiroute_graph::{Instance, max_route_flow, route_counts};
//!
//! let mut instance = Instance::new();
//! let [a, b, c] = ["a", "b", "c"].map(|name| instance.add_node(name));
//! for (source, target, capacity) in [(a, b, 4.0), (b, c, 4.0), (a, c, 1.0)] {
//!     instance.add_edge(source, target, capacity)?;
//! }
//! instance.add_pair(a, c, 1.0)?;
//!
//! let graph = instance.graph();
//! assert_eq!(route_counts(&graph, instance.pairs(), usize::MAX, |_| true), [2]);
//! assert_eq!(max_route_flow(&graph, &instance.capacities(), [a, c], 2).value, 2.0);
//! # Ok::<(), multiroute_graph::InstanceError>(())
//! ```
//!
//! - Input: [`Instance`], which converts from and to petgraph, with its [`Rule`]s.
//! - What is searched: a [`Graph`], or the [`View`] in which the rules are already met.
//! - Searches: [`Oracle`] for the cheapest disjoint paths, [`RouteCounter`], [`route_counts`] and
//!   [`route_groups`] for connectivity, [`max_flow`] and [`max_route_flow`] for one pair's flow and cut,
//!   and [`FlowSearch`] for many such flows.
//! - Output shared by the other multiroute crates: [`Answer`] and its parts, and its [`Reading`] in an
//!   instance's own names.
//! - Long runs: [`Control`].

mod answer;
mod control;
mod instance;
mod numbers;
mod search;
mod spreadsheet;
mod work_budget;

pub use answer::ball::{Ball, Extension, Place, StandIn};
pub use answer::order::{Lot, NodeRow, OrderLine, Side};
pub use answer::pair_proof::{PairCase, PairProof};
pub use answer::plan::{Fallback, OverLimit, RiskProof, Upgrade, WeakPoints};
pub use answer::proof::{BoundProof, Link, LinkState, ProofCase, ProofRow};
pub use answer::ranked::RankedFailure;
pub use answer::reading::Reading;
pub use answer::solution::{Bundle, Cut, Program, Relaxation, UnknownProgram};
pub use answer::{Answer, Duality, Inequality, Method, Problem, Status};
pub use control::{Control, Progress, Stop};
pub use instance::Instance;
pub use instance::budget::{Budget, Failures};
pub use instance::convert::Imported;
pub use instance::error::InstanceError;
pub use instance::ids::{EdgeId, LinkId, NodeId, PairId, RiskId};
pub use instance::limits::Limits;
pub use instance::name::Name;
pub use instance::offer::{Module, Offer};
pub use instance::parts::{Direction, Edge, Node, Pair};
pub use instance::rules::{Disjoint, Element, Risk, Rule};
pub use numbers::divisor::Divisor;
pub use numbers::exact_sum::ExactSum;
pub use search::flow_search::FlowSearch;
pub use search::graph::Graph;
pub use search::groups::{route_counts, route_groups};
pub use search::kishimoto::{RouteFlow, max_route_flow};
pub use search::length::Length;
pub use search::max_flow::{MaxFlow, max_flow};
pub use search::oracle::{Oracle, PathSearch, PathTree};
pub use search::route_counter::{RouteCounter, Separation};
pub use search::view::View;

/// What the other multiroute crates need of this one. It is outside the promise of compatibility.
#[doc(hidden)]
pub mod internal {
    pub use crate::instance::ids::Position;
    pub use crate::position_type;
    pub use crate::search::each_pair::{Findings, Shared, batch_size, each_pair};
    pub use crate::search::elements::Elements;
    pub use crate::search::frontier::Frontier;
    pub use crate::search::groups::typed_route_groups;
    pub use crate::search::length::Lengths;
    pub use crate::search::view::{ViewEdgeId, separated_pairs};
    pub use crate::spreadsheet::{KEPT_DIGITS, would_change};
    pub use crate::work_budget::WorkBudget;
}
