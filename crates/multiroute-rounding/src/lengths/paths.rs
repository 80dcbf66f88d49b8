//! Exact distances, and small graphs cut out of larger ones.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{EdgeId, Graph, NodeId};

/// The distance from `root` to each node, or `cap` if that is less. An edge without a length is absent.
pub(crate) fn distances(
    graph: &Graph,
    root: NodeId,
    cap: i64,
    length: impl Fn(EdgeId) -> Option<i64>,
) -> Vec<i64> {
    let mut distances = vec![cap; graph.node_count()];
    distances[root.index()] = 0;
    let mut heap = BinaryHeap::new();
    // Nodes behind edges of length zero, which are most edges, skip the heap.
    let mut level = vec![(0, root)];
    while let Some((distance, node)) = level.pop().or_else(|| heap.pop().map(|Reverse(next)| next))
    {
        if distance > distances[node.index()] {
            continue;
        }
        for (edge, head) in graph.neighbours(node) {
            let Some(length) = length(edge) else { continue };
            let further = distance.saturating_add(length);
            if further < distances[head.index()] {
                distances[head.index()] = further;
                if length == 0 {
                    level.push((further, head));
                } else {
                    heap.push(Reverse((further, head)));
                }
            }
        }
    }
    distances
}

/// The distance between two nodes, if a path joins them.
pub(crate) fn distance(
    graph: &Graph,
    [from, to]: [NodeId; 2],
    length: impl Fn(EdgeId) -> Option<i64>,
) -> Option<i64> {
    Some(distances(graph, from, i64::MAX, length)[to.index()]).filter(|&found| found < i64::MAX)
}

/// Some nodes of a graph, numbered afresh from 0.
#[derive(Clone, Debug)]
pub(crate) struct Numbering(Vec<NodeId>);

impl Numbering {
    pub(crate) fn new(nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let mut nodes: Vec<NodeId> = nodes.into_iter().collect();
        nodes.sort_unstable();
        nodes.dedup();
        Self(nodes)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The new number of one of the nodes.
    pub(crate) fn local(&self, node: NodeId) -> NodeId {
        NodeId::new(self.0.binary_search(&node).expect("the node was numbered"))
    }

    /// The node behind a new number.
    pub(crate) fn global(&self, node: NodeId) -> NodeId {
        self.0[node.index()]
    }
}
