//! An ordinary maximum flow and minimum cut, with fractional capacities.
//!
//! **Method.** One [`FlowSearch`] in floats.
//!
//! **Guarantee.** The cut always separates the two nodes, and it is minimum up to float error.
//!
//! **Complexity.** O(n²m), and far less on sparse networks.

use crate::{Control, EdgeId, FlowSearch, Graph, NodeId};

/// A maximum flow and the minimum cut that limits it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MaxFlow {
    /// The capacity of the cut. It is infinite if infinite edges alone join the two nodes, and
    /// then the other fields mean nothing.
    pub value: f64,
    /// The flow on each edge, positive from its first end to its second.
    pub flows: Vec<f64>,
    /// For each node, whether it is on the source's side of the cut. That side is the smallest.
    pub source_side: Vec<bool>,
    /// The edges that lead out of the source's side, ascending, with those of capacity zero.
    pub cut: Vec<EdgeId>,
}

/// The maximum flow from `ends[0]` to `ends[1]`. Capacities may be zero or infinite.
///
/// ```
/// use multiroute_graph::{Graph, NodeId, max_flow};
///
/// // 0 ══ 1 ── 2
/// let [a, b, c] = [0, 1, 2].map(NodeId::new);
/// let graph = Graph::new(3, [[a, b], [a, b], [b, c]]);
/// let flow = max_flow(&graph, &[0.25, 0.5, f64::INFINITY], [a, c]);
/// assert_eq!((flow.value, flow.cut.len()), (0.75, 2));
/// ```
pub fn max_flow(graph: &Graph, capacities: &[f64], ends: [NodeId; 2]) -> MaxFlow {
    let edges = || (0..graph.edge_count()).map(EdgeId::new);
    let both = |edge: EdgeId| {
        let capacity = capacities[edge.index()];
        [
            capacity,
            if graph.is_one_way(edge) {
                0.0
            } else {
                capacity
            },
        ]
    };
    let each_way: Vec<[f64; 2]> = edges().map(both).collect();
    let (mut search, sides) = (FlowSearch::new(graph), [&ends[..1], &ends[1..]]);
    let finite = search.send(&each_way, sides, f64::INFINITY, &Control::new()) != Ok(f64::INFINITY);
    let source_side = search.reach(sides[0]);
    let flows = search.flows().iter().zip(&each_way);
    let flows = flows.map(|(flow, [along, back])| flow.min(*along).max(0.0 - back));
    let crosses = |&edge: &EdgeId| {
        let [u, v] = graph.ends(edge);
        source_side[u.index()] != source_side[v.index()]
            && (source_side[u.index()] || !graph.is_one_way(edge))
    };
    let cut: Vec<EdgeId> = edges().filter(crosses).collect();
    let total = cut
        .iter()
        .fold(0.0, |sum, edge| sum + capacities[edge.index()]);
    MaxFlow {
        value: if finite { total } else { f64::INFINITY },
        flows: flows.collect(),
        source_side,
        cut,
    }
}
