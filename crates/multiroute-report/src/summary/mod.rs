//! What people read in a terminal: the summary of a result, a verdict, and what a file holds.

pub(crate) mod context;
pub(crate) mod info;
pub(crate) mod inventory;
pub(crate) mod result;
pub(crate) mod verdict;

mod answer;
mod duality;
mod failures;
mod links;
mod page;
mod plan;
