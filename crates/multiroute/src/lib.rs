//! Flows and cuts in networks where traffic must ride on h disjoint routes at once.
//!
//! ```
//! use multiroute::{Instance, Options};
//!
//! // A ring of four cities.
//! let mut instance = Instance::new();
//! let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| instance.add_node(name));
//! for (source, target, capacity) in [(a, b, 10.0), (b, c, 10.0), (c, d, 4.0), (d, a, 7.0)] {
//!     instance.add_edge(source, target, capacity)?;
//! }
//! let pair = instance.add_pair(a, c, 1.0)?;
//!
//! let options = Options::new(2);
//! let mut routes = multiroute::routes(&instance, &options)?.on(&instance).routes(pair);
//! routes.sort();
//! assert_eq!(routes, [[a, b, c], [a, d, c]]);
//!
//! // Each way round carries 4, and losing the link c–d leaves only one of them.
//! let flow = multiroute::flow(&instance, &options)?;
//! assert!((flow.value() - 8.0).abs() < 1e-5);
//! let cut = multiroute::cut(&instance, &options)?;
//! assert_eq!((cut.value(), cut.bound()), (4.0, 4.0));
//! assert_eq!(cut.on(&instance).named_cut(), [["c", "d"]]);
//!
//! // What if that link were wider?
//! instance.set_capacity(cut.cut_edges()[0], 20.0)?;
//! assert!((multiroute::flow(&instance, &options)?.value() - 14.0).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Question | Call |
//! |---|---|
//! | Is every pair protected, and by which routes? | [`routes`] |
//! | How much protected traffic fits? | [`flow`], [`concurrent`] for all demands in proportion, or [`capped`] for as much of them as can |
//! | What should I buy? | [`upgrade`] |
//! | Which cheapest losses strip every pair of its protection? | [`cut`] |
//! | Where is the weakest spot? | [`sparsest`], or [`worst`] within a budget |
//! | What if any one or two links, nodes or ducts fail? | [`worst`] with [`Budget::Failures`] |
//! | How far apart are flow and cut? | [`duality()`] |
//! | What is the optimum of one linear program? | [`lp()`], or [`arc_model`] for another solver |
//!
//! A call returns an [`Answer`] with a bound and witnesses, which the exact checker has already
//! confirmed. [`duality()`] returns two of them, and [`arc_model`] only builds a model. One bound can go
//! beyond what its witness proves: that of [`Method::Exact`], and [`Answer::bound_certified`] then says so.
//!
//! All calls obey the instance's [rules](graph::Rule), or refuse them. Pairs with fewer than h routes are
//! set aside. [Strict](Options::with_strict) options keep them, except in [`routes`]. The work runs on
//! the current rayon pool, and unless it is stopped its result does not depend on the pool's size.
//!
//! | Cargo feature | Adds |
//! |---|---|
//! | `io` | `multiroute::io`, which reads and writes networks and results |
//! | `report` | `multiroute::report`, which turns answers into pages and drawings |
//!
//! This crate compiles HiGHS, which needs cmake, a C++ compiler and libclang. For routes alone,
//! [`multiroute-routing`](routing) and the checker build in seconds.

mod best_bound;
mod branch_and_cut;
mod cheapest;
mod cuts;
mod error;
mod flows;
mod one_pair;
mod options;
mod plans;
mod question;
mod schedule;
mod survey;
mod weakest;
mod worst;

pub use multiroute_duality as duality;
pub use multiroute_graph as graph;
#[cfg(feature = "io")]
pub use multiroute_io as io;
pub use multiroute_lp as lp;
#[cfg(feature = "report")]
pub use multiroute_report as report;
pub use multiroute_rounding as rounding;
pub use multiroute_routing as routing;

pub use cuts::{cut, duality};
pub use error::Error;
pub use flows::{arc_model, concurrent, flow, lp};
pub use multiroute_duality::Rejection;
pub use multiroute_graph::{
    Answer, Budget, Control, Duality, EdgeId, Failures, Instance, InstanceError, Limits, Method,
    NodeId, PairId, Program, RiskId, Status,
};
pub use options::Options;
pub use plans::{capped, routes, upgrade};
pub use weakest::sparsest;
pub use worst::worst;
