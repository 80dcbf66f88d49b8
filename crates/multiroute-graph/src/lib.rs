//! Undirected multigraphs with terminal pairs, and the searches that h-route flows and cuts need.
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
//! - Input: [`Instance`], which converts from and to petgraph, and its adjacency, [`Graph`].
//! - Searches: [`Oracle`] for the cheapest disjoint paths, [`RouteCounter`] and [`route_counts`] for
//!   connectivity, [`max_flow`] and [`max_route_flow`] for one pair's flow and cut.
//! - Output shared by the other multiroute crates: [`Answer`] and its parts.
//! - Long runs: [`Control`].

mod answer;
mod ball;
mod control;
mod convert;
mod divisor;
mod exact_sum;
mod frontier;
mod graph;
mod ids;
mod instance;
mod kishimoto;
mod length;
mod max_flow;
mod name;
mod oracle;
mod proof;
mod route_counter;
mod route_counts;
mod solution;
mod unit_flow;

pub use answer::{Answer, Duality, Inequality, Method, Problem, Status};
pub use ball::{Ball, Extension, Place, StandIn};
pub use control::{Control, Progress, Stop};
pub use convert::Imported;
pub use divisor::Divisor;
pub use exact_sum::ExactSum;
pub use graph::Graph;
pub use ids::{EdgeId, LinkId, NodeId, PairId};
pub use instance::{Edge, Instance, InstanceError, Node, Pair};
pub use kishimoto::{RouteFlow, max_route_flow};
pub use length::Length;
pub use max_flow::{MaxFlow, max_flow};
pub use name::Name;
pub use oracle::{Oracle, PathSearch, PathTree};
pub use proof::{BoundProof, Link, LinkState, ProofCase, ProofRow};
pub use route_counter::{RouteCounter, Separation};
pub use route_counts::route_counts;
pub use solution::{Bundle, Cut, Program, Relaxation, UnknownProgram};
