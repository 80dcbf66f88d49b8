//! Shortest disjoint routes under every rule, and what disconnects a pair that lacks them. It needs no
//! solver, and builds in seconds.
//!
//! ```
//! use multiroute_graph::Instance;
//! use multiroute_routing::{Options, routes};
//!
//! // A triangle, with a spur from c to d.
//! let mut instance = Instance::new();
//! let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| instance.add_node(name));
//! for (source, target) in [(a, b), (b, c), (a, c), (c, d)] {
//!     instance.add_edge(source, target, 1.0)?;
//! }
//! let protected = instance.add_pair(a, c, 1.0)?;
//! let exposed = instance.add_pair(a, d, 1.0)?;
//!
//! let answer = routes(&instance, &Options::new(2))?;
//! let mut found = answer.on(&instance).routes(protected);
//! found.sort();
//! assert_eq!(found, [vec![a, b, c], vec![a, c]]);
//! assert_eq!(answer.set_aside, [exposed]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`routes()`] returns an answer with its witnesses and does not check it: that is the job of
//! `multiroute-duality`, which needs no solver either. [`one_pair_cut`] finds and proves the cheapest cut of
//! one pair by maximum flows.

mod error;
mod failures;
mod grid;
mod network;
mod one_pair;
mod options;
mod provision;
mod routes;
mod search;

pub use error::Error;
pub use one_pair::cut::{PairCut, one_pair_cut};
pub use options::Options;
pub use routes::routes;

/// What the other multiroute crates need of this one. It is outside the promise of compatibility.
#[doc(hidden)]
pub mod internal {
    pub use crate::failures::{FailureSearch, WorstFailures};
    pub use crate::grid::{Grid, Whole, are_far_apart, power_of_two_below};
    pub use crate::network::column::{Column, scramble};
    pub use crate::network::elements::Elements;
    pub use crate::network::reduction::{Channel, Reduction, Search, SpanId};
    pub use crate::network::spans::{Capacities, Step};
    pub use crate::network::{Commodity, Network};
    pub use crate::one_pair::program::{Objective, PairSolution, solve_one_pair};
    pub use crate::provision::market::{Market, Rung, whole_modules};
    pub use crate::provision::{Provision, Provisioning, provision};
    pub use crate::routes::shortest::any_routes;
    pub use crate::search::pass::{Finding, Pass};
}
