//! Graph.
mod convert;
mod graph;
mod ids;
mod instance;
mod name;

pub use convert::Imported;
pub use graph::Graph;
pub use ids::{EdgeId, NodeId, PairId};
pub use instance::{Edge, Instance, InstanceError, Node, Pair};
pub use name::Name;
