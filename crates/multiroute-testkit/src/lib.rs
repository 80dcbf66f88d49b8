//! Seeded instances and brute-force answers for the tests of multiroute.
//!
//! Nothing here calls the searches of `multiroute-graph`, so it can serve as their reference.

pub mod branches;
pub mod brute;
pub mod hard;
pub mod paths;
pub mod random;
pub mod shaped;
pub mod trace;
