//! The linear programs of multicommodity h-route flows and cuts, with both sides as witnesses.
//!
//! ```
//! use multiroute_graph::{Instance, Program};
//! use multiroute_lp::{Options, solve};
//!
//! // Five parallel edges of capacity 1.
//! let mut instance = Instance::new();
//! let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
//! for _ in 0..5 {
//!     instance.add_edge(a, b, 1.0)?;
//! }
//! instance.add_pair(a, b, 1.0)?;
//!
//! // All five can be filled with traffic on three routes, and a 3-route cut must take three.
//! let flow = solve(&instance, Program::Flow, 3, &Options::new())?.relaxation;
//! assert!(flow.lower <= 5.0 && 5.0 <= flow.upper && flow.gap() <= 1e-6);
//! let cut = solve(&instance, Program::Cut, 3, &Options::new())?.relaxation;
//! assert!(cut.lower <= 3.0 && 3.0 <= cut.upper && cut.gap() <= 1e-6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every program packs bundles of disjoint paths into the capacities, and its dual gives lengths to
//! the edges. [`solve`] generates the bundles that it needs, so memory grows with the network and
//! the answer. [`ArcModel`] is the textbook form, for cross-checks and for export.
//! [`capped`] and [`upgrade`] are further goals of the same engines. [`BranchAndCut`] proves stronger bounds
//! on the cheapest cut, the sparsest cut and the worst loss, up to their optima.
//!
//! What needs no linear program is in `multiroute-routing`. That solves the programs of one pair by maximum
//! flows, and is behind [`routes()`] and [`one_pair_cut`].
//!
//! This crate compiles HiGHS, which needs cmake, a C++ compiler and libclang.

mod arc;
mod bound;
mod engine;
mod error;
mod highs;
mod options;
mod planning;
mod routes;
mod solution;
mod solve;

use multiroute_graph::{Instance, Program};

pub use arc::{ArcModel, ArcSolver, IntegerSolution};
pub use bound::{BranchAndCut, CutBound, SurplusBound};
pub use error::Error;
pub use multiroute_routing::{PairCut, one_pair_cut};
pub use options::{Engine, Options, default_gap};
pub use planning::upgrade::upgrade;
pub use routes::{any_routes, routes};
pub use solution::Solution;
pub use solve::{capped, solve};

/// Refuses a program that has no optimum.
fn check_question(instance: &Instance, program: Program, routes: usize) -> Result<(), Error> {
    if routes == 0 {
        Err(Error::NoRoutes)
    } else if program == Program::Cut
        && let Some(rule) = instance.rule_beyond_view()
    {
        Err(Error::Rule(rule))
    } else if program == Program::Concurrent
        && instance.pairs().iter().all(|pair| pair.demand == 0.0)
    {
        Err(Error::NoDemand)
    } else {
        Ok(())
    }
}
