//! Counts the routes between nodes that lie far apart in a large graph, over two-way edges.
//!
//! **Method.** A count between far nodes looks at much of the graph. But having k routes is an
//! equivalence, so each end first moves towards a common root, in short hops that keep k routes, where
//! k is the most that the ends' edges allow. If both get there, the last count is a short one too.
//!
//! **Guarantee.** The count is exact: a cut of fewer than k edges parts no hop.
//!
//! **Complexity.** One breadth-first tree, and a count for each hop, which as a rule stays near it.

use crate::instance::ids::Position;
use crate::{Graph, NodeId, RouteCounter};

/// A hop passes so many nodes with enough edges. A judgement: longer hops are fewer, and each looks at more
/// of the graph.
const HOP: usize = 8;

pub(super) struct Hops<'g, E, P> {
    graph: &'g Graph<E>,
    present: P,
    counter: RouteCounter<'g, E>,
    /// For each node, the next on a way to the root.
    parents: Vec<Option<NodeId>>,
}

impl<'g, E: Position, P: Fn(E) -> bool> Hops<'g, E, P> {
    pub(super) fn new(graph: &'g Graph<E>, root: NodeId, present: P) -> Self {
        let (mut parents, mut order, mut next) = (vec![None; graph.node_count()], vec![root], 0);
        while let Some(&node) = order.get(next) {
            next += 1;
            for (edge, head) in graph.neighbours(node) {
                if head != root && parents[head.index()].is_none() && present(edge) {
                    parents[head.index()] = Some(node);
                    order.push(head);
                }
            }
        }
        let counter = RouteCounter::new(graph);
        Self {
            graph,
            present,
            counter,
            parents,
        }
    }

    /// The number of routes between `ends`, or `limit` if that is less.
    pub(super) fn count(&mut self, ends: [NodeId; 2], limit: usize) -> usize {
        let degree = |node| {
            self.graph
                .neighbours(node)
                .filter(|&(edge, _)| (self.present)(edge))
                .count()
        };
        let most = limit.min(degree(ends[0])).min(degree(ends[1]));
        let nearer = ends.map(|mut last| {
            let way = std::iter::successors(Some(last), |node| self.parents[node.index()]);
            for stop in way
                .filter(|&node| degree(node) >= most)
                .step_by(HOP)
                .skip(1)
            {
                if self.counter.count([last, stop], most, &self.present) < most {
                    break;
                }
                last = stop;
            }
            last
        });
        self.counter.count(nearer, most, &self.present)
    }
}
