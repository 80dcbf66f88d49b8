//! The maximum h-route flow of one pair by Kishimoto's method, which needs no linear program.
//!
//! **Problem.** An ordinary flow of value F splits into h-bundles exactly when no edge carries
//! more than F/h. So we seek the largest cap v at which the capacities min(c, v) admit h·v.
//!
//! **Method.** Cap the capacities, take a minimum cut, and lower the cap to the most that this cut
//! allows. Each round's cut has more capped edges than the last, and h of them allow any cap.
//!
//! **Complexity.** At most h + 1 maximum flows.

use crate::{Graph, NodeId, max_flow};

/// A maximum h-route flow between two nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RouteFlow {
    /// The total over all routes, h times what each carries.
    pub value: f64,
    /// The flow on each edge, positive from its first end to its second. None exceeds `value / h`.
    pub flows: Vec<f64>,
}

/// The maximum flow between `ends` that rides on `routes` edge-disjoint routes, under finite
/// capacities. It is zero if `routes` is 0 or the ends are one node.
///
/// ```
/// use multiroute_graph::{Graph, NodeId, max_route_flow};
///
/// let ends = [0, 1].map(NodeId::new);
/// let graph = Graph::new(2, [ends; 3]);
/// // The large edge can be matched by no more than the two small ones carry together.
/// assert_eq!(max_route_flow(&graph, &[1.0, 2.0, 100.0], ends, 2).value, 6.0);
/// ```
pub fn max_route_flow(
    graph: &Graph,
    capacities: &[f64],
    ends: [NodeId; 2],
    routes: usize,
) -> RouteFlow {
    if routes == 0 || ends[0] == ends[1] {
        return RouteFlow {
            value: 0.0,
            flows: vec![0.0; graph.edge_count()],
        };
    }
    let mut cap = f64::INFINITY;
    loop {
        let capped: Vec<f64> = capacities
            .iter()
            .map(|capacity| capacity.min(cap))
            .collect();
        let flow = max_flow(graph, &capped, ends);
        let crossing = flow
            .cut
            .iter()
            .map(|edge| capacities[edge.index()])
            .collect();
        let allowed = largest_cap(crossing, routes);
        if allowed >= cap {
            return RouteFlow {
                value: routes as f64 * cap,
                flows: flow.flows,
            };
        }
        cap = allowed;
    }
}

/// The largest v for which the capacities of a cut, capped at v, total `routes`·v.
fn largest_cap(mut capacities: Vec<f64>, routes: usize) -> f64 {
    if capacities.len() < routes {
        return 0.0;
    }
    capacities.sort_by(f64::total_cmp);
    let mut total = 0.0;
    let mut cap = f64::INFINITY;
    for (place, capacity) in capacities.iter().enumerate() {
        total += capacity;
        let larger = capacities.len() - 1 - place;
        if larger < routes {
            cap = cap.min(total / (routes - larger) as f64);
        }
    }
    cap
}
