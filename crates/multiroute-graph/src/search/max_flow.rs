//! An ordinary maximum flow and minimum cut, with fractional capacities.
//!
//! **Method.** Dinic's blocking flows, without recursion. Each augmentation sets its narrowest edges
//! to exactly full, so float error cannot keep it running and no tolerance is needed.
//!
//! **Guarantee.** The cut always separates the two nodes, and it is minimum up to float error.
//!
//! **Complexity.** O(n²m), and far less on sparse networks.

use super::graph::Arc;
use crate::{EdgeId, Graph, NodeId};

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
    let mut dinic = Dinic {
        graph,
        capacities,
        ends,
        flows: vec![0.0; graph.edge_count()],
        levels: vec![None; graph.node_count()],
    };
    let mut finite = ends[0] != ends[1];
    while finite && dinic.assign_levels() {
        finite = dinic.send_blocking_flow();
    }
    let source_side: Vec<bool> = dinic.levels.iter().map(Option::is_some).collect();
    let crosses = |&edge: &EdgeId| {
        let [u, v] = graph.ends(edge);
        source_side[u.index()] != source_side[v.index()]
            && (source_side[u.index()] || !graph.is_one_way(edge))
    };
    let cut: Vec<EdgeId> = (0..graph.edge_count())
        .map(EdgeId::new)
        .filter(crosses)
        .collect();
    let total = cut
        .iter()
        .fold(0.0, |sum, edge| sum + capacities[edge.index()]);
    MaxFlow {
        value: if finite { total } else { f64::INFINITY },
        flows: dinic.flows,
        source_side,
        cut,
    }
}

struct Dinic<'a> {
    graph: &'a Graph,
    capacities: &'a [f64],
    ends: [NodeId; 2],
    flows: Vec<f64>,
    levels: Vec<Option<u32>>,
}

impl Dinic<'_> {
    fn capacity(&self, arc: Arc) -> f64 {
        match self.graph.is_closed(arc.index()) {
            true => 0.0,
            false => self.capacities[arc.edge().index()],
        }
    }

    fn room(&self, arc: Arc) -> f64 {
        self.capacity(arc) - f64::from(arc.direction()) * self.flows[arc.edge().index()]
    }

    /// Numbers the nodes by their distance over arcs with room. True if that reaches the target.
    fn assign_levels(&mut self) -> bool {
        let [source, target] = self.ends;
        self.levels.fill(None);
        self.levels[source.index()] = Some(0);
        let mut queue = std::collections::VecDeque::from([(source, 0)]);
        while let Some((node, level)) = queue.pop_front() {
            if node == target {
                return true;
            }
            for &arc in self.graph.arcs(node) {
                if self.levels[arc.head.index()].is_none() && self.room(arc) > 0.0 {
                    self.levels[arc.head.index()] = Some(level + 1);
                    queue.push_back((arc.head, level + 1));
                }
            }
        }
        false
    }

    /// Fills every shortest path. False if one has no limit.
    fn send_blocking_flow(&mut self) -> bool {
        let [source, target] = self.ends;
        let mut tried = vec![0; self.graph.node_count()];
        let mut path: Vec<Arc> = Vec::new();
        loop {
            let node = path.last().map_or(source, |arc| arc.head);
            if node == target {
                if !self.fill(&mut path) {
                    return false;
                }
            } else if let Some(&arc) = self.graph.arcs(node).get(tried[node.index()]) {
                if self.levels[arc.head.index()] == Some(path.len() as u32 + 1)
                    && self.room(arc) > 0.0
                {
                    path.push(arc);
                } else {
                    tried[node.index()] += 1;
                }
            } else if let Some(dead_end) = path.pop() {
                tried[self.graph.tail(dead_end).index()] += 1;
            } else {
                return true;
            }
        }
    }

    /// Sends what fits and shortens the path to before its first full arc. False if nothing limits it.
    fn fill(&mut self, path: &mut Vec<Arc>) -> bool {
        let amount = path
            .iter()
            .map(|&arc| self.room(arc))
            .fold(f64::INFINITY, f64::min);
        if amount == f64::INFINITY {
            return false;
        }
        for &arc in path.iter() {
            let (edge, sign) = (arc.edge().index(), f64::from(arc.direction()));
            let capacity = self.capacity(arc);
            let along = if self.room(arc) == amount {
                capacity
            } else {
                sign * self.flows[edge] + amount
            };
            self.flows[edge] = sign * along.min(capacity);
        }
        let open = path.iter().take_while(|&&arc| self.room(arc) > 0.0).count();
        path.truncate(open);
        true
    }
}
