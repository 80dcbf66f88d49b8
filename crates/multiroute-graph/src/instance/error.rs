//! Why an instance refused a change.

use crate::{EdgeId, Name, NodeId, PairId};

/// Why an [`Instance`](crate::Instance) refused a change. It stays as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The id belongs to no node of this instance.
    #[error("there is no node at position {0}")]
    UnknownNode(NodeId),
    /// The id belongs to no edge of this instance.
    #[error("there is no edge at position {0}")]
    UnknownEdge(EdgeId),
    /// The id belongs to no pair of this instance.
    #[error("there is no pair at position {0}")]
    UnknownPair(PairId),
    /// The capacity is negative, not a number, or out of range.
    #[error("a capacity must be 0 or a number from 1e-100 to 1e100, not {0:?}")]
    Capacity(f64),
    /// The demand is negative, not a number, or out of range.
    #[error("a demand must be 0 or a number from 1e-100 to 1e100, not {0:?}")]
    Demand(f64),
    /// A coordinate is infinite or not a number.
    #[error("coordinates must be finite, not {0:?}")]
    Position([f64; 2]),
    /// Both ends of the pair are this node.
    #[error("a pair needs two different nodes, but both ends are \"{0}\"")]
    SameEnds(Name),
    /// The metric is negative, not a number, or out of range.
    #[error("a metric must be 0 or a number from 1e-100 to 1e100, not {0:?}")]
    Metric(f64),
    /// A pair's own number of routes is out of range.
    #[error("a pair's number of routes must be from 1 to 1,000, not {0}")]
    Routes(usize),
    /// Two nodes of a graph have this name, and would become one.
    #[error("two nodes have the name \"{0}\"")]
    SameName(Name),
    /// A limit on a route is 0, negative, not a number, or out of range.
    #[error("a limit on a route must be a number above 0, from 1e-100 to 1e100, not {0:?}")]
    Limit(f64),
    /// The edge is not duplex, so its directions have nothing of their own.
    #[error("the edge at position {0} is not duplex, so it has one metric only")]
    NotDuplex(EdgeId),
    /// A price or a setup cost is negative, not a number, or out of range.
    #[error("a price must be 0 or a number from 1e-100 to 1e100, not {0:?}")]
    Price(f64),
    /// The size of a module is 0, negative, not a number, or out of range.
    #[error("a module must have a size from 1e-100 to 1e100, not {0:?}")]
    ModuleSize(f64),
}
