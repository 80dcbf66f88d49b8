//! The flags that several commands share.

mod input;
mod output;
mod prices;
mod solver;
pub mod values;

pub use input::Input;
pub use output::{JsonOutput, JsonTarget, to_json};
pub use prices::Prices;
pub use solver::{CutFlags, Routes, Solver, TimeLimit};
