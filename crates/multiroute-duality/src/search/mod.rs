//! The checker's own searches, which share no code with the solver's.

pub(crate) mod adjacency;
pub(crate) mod augment;
pub(crate) mod cases;
pub(crate) mod classes;
pub(crate) mod dijkstra;
pub(crate) mod elements;
pub(crate) mod flow;
pub(crate) mod forest;
pub(crate) mod limits;
pub(crate) mod paths;
pub(crate) mod split;

mod hubs;
mod two_paths;
