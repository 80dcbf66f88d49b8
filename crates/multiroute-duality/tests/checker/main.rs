//! The checker against true answers, forged ones and brute force.

mod duality;
mod edge_cases;
mod examples;
mod forgeries;
mod independence;
mod plans;
mod proofs;
mod random;
mod rules;
