//! The programs and the cheapest cut of one pair, by maximum flows alone.
//!
//! **Problem.** Cap every capacity at τ, and let g(τ) be the maximum flow. A flow of F under that cap
//! splits into bundles whose surpluses total F − (h − 1)·τ. So (1) is the largest g(τ) − (h − 1)·τ, and
//! (7) is h times the largest τ with g(τ) ≥ h·τ, which is Kishimoto's theorem.
//!
//! **Method.** `pair_network` puts the capacities on a grid, and `caps` finds the best τ from the minimum
//! cuts that it meets. `short_flow` sends the flow, `cycles` and `decomposition` take it apart, and `program`
//! makes a solution of them. `cut` branches where the cheapest cut is dearer than (1).
//!
//! **Guarantee.** All flows are in integers, so they are conserved and fit exactly. One thread does
//! the work, which is counted and not timed.
//!
//! **Complexity.** A few maximum flows for a program, and then time and memory in step with its bundles.

pub(crate) mod cut;
pub(crate) mod program;

mod caps;
mod cycles;
mod decomposition;
mod pair_network;
mod short_flow;
