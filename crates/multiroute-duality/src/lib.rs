//! Checks h-route flows, cuts and their bounds in exact arithmetic, without a solver.
//!
//! ```
//! use multiroute_duality::{Rejection, verify};
//! use multiroute_graph::{Answer, Bundle, Instance, Problem, Status};
//!
//! let mut instance = Instance::new();
//! let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
//! let thin = instance.add_edge(a, b, 3.0)?;
//! let thick = instance.add_edge(a, b, 5.0)?;
//! let pair = instance.add_pair(a, b, 1.0)?;
//!
//! // Two routes carry 3 each, and a length of 1 on the thin edge shows that no more fits.
//! let mut answer = Answer::new(Problem::Flow, 2);
//! answer.bundles = vec![Bundle::new(pair, 3.0, vec![vec![thin], vec![thick]])];
//! answer.lengths = vec![1.0, 0.0];
//! (answer.value, answer.bound, answer.status) = (Some(6.0), Some(6.0), Status::Optimal);
//! assert_eq!(verify(&instance, &answer)?.proven_bound, Some(6.0));
//!
//! answer.bundles[0].amount = 3.0_f64.next_up();
//! let rejection = verify(&instance, &answer).unwrap_err();
//! assert!(matches!(rejection, Rejection::Overload { edge, .. } if edge == thin));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`verify`] recomputes every claim of an [`Answer`](multiroute_graph::Answer) from the instance
//! and the witnesses. [`chain`] lists the inequalities between a flow and a cut, and
//! [`verify_duality`] checks the two answers together with that list.
//!
//! Every float is read as the rational number that it is, so there is no tolerance. The checker
//! shares only data types with the solver: its searches and its arithmetic are its own.

mod chain;
mod claims;
mod covering;
mod cuts;
mod exact;
mod failures;
mod flaw;
mod packing;
mod plans;
mod proof;
mod rejection;
mod rules;
mod search;
mod shape;
mod submission;
mod verify;
mod walker;
mod wording;

pub use chain::{VerifiedDuality, chain, verify_duality};
pub use flaw::Flaw;
pub use rejection::{Claim, Place, Rejection};
pub use verify::{Verified, verify};

/// For the other crates of multiroute. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::failures::MOST_STEPS;
    pub use crate::plans::routes::Detour;
    pub use crate::verify::verify_within;
}
