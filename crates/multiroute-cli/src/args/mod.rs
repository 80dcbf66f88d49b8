//! The flags that several commands share.

mod output;
mod solver;

pub use output::{JsonOutput, JsonTarget};
pub use solver::{CutFlags, Routes, Solver, TimeLimit};
