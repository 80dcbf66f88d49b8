//! Exact distances, and small graphs cut out of larger ones.

use multiroute_graph::internal::{Frontier, Position};
use multiroute_graph::{Graph, NodeId};

/// The distance from `root` to each node, or `cap` if that is less. An edge without a length is absent.
pub(crate) fn distances<E: Position>(
    graph: &Graph<E>,
    root: NodeId,
    cap: i64,
    length: impl Fn(E) -> Option<i64>,
) -> Vec<i64> {
    let mut frontier = Frontier::<i64>::new(graph.node_count());
    frontier.restart(&[root]);
    while let Some(node) = frontier.settle(cap) {
        for (edge, head) in graph.neighbours(node) {
            let further =
                length(edge).map_or(cap, |length| frontier.radius().saturating_add(length));
            if further < cap {
                frontier.offer(head, further, ());
            }
        }
    }
    let nodes = (0..graph.node_count()).map(NodeId::new);
    nodes.map(|node| frontier.distance(node).min(cap)).collect()
}

/// The distance between two nodes, if a path joins them.
pub(crate) fn distance<E: Position>(
    graph: &Graph<E>,
    [from, to]: [NodeId; 2],
    length: impl Fn(E) -> Option<i64>,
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
