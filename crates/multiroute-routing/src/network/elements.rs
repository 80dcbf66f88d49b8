//! Which elements count for a pair's routes.

pub use multiroute_graph::internal::Elements;
use multiroute_graph::{Instance, NodeId, RiskId};

/// Whether the routes between two nodes must not share a group: it lists neither of them.
pub(crate) fn binds(instance: &Instance, risk: RiskId, ends: [NodeId; 2]) -> bool {
    let nodes = &instance[risk].nodes;
    ends.iter().all(|end| nodes.binary_search(end).is_err())
}
