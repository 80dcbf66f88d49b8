//! One module for each command, and one for all that solve.

pub mod completions;
pub mod convert;
pub mod generate;
pub mod info;
pub mod report;
pub mod solve;
pub mod verify;
pub mod worst;

mod delivery;
mod question;
mod tables;
