//! A depth-first forest of two-way links, which shows what a single link or node holds together.

use super::adjacency::{Adjacency, Arc};

const UNSEEN: usize = usize::MAX;

pub(crate) struct Forest {
    /// The nodes in preorder.
    pub(crate) order: Vec<usize>,
    /// By node: its place in that order, the least place that an edge from its subtree leads to, and the arc to
    /// its parent, which does not count for that.
    pub(crate) places: Vec<usize>,
    pub(crate) lows: Vec<usize>,
    pub(crate) ups: Vec<Option<Arc>>,
}

impl Forest {
    pub(crate) fn new(network: &Adjacency) -> Self {
        let nodes = network.node_count();
        let (mut order, mut places) = (Vec::with_capacity(nodes), vec![UNSEEN; nodes]);
        let (mut lows, mut ups) = (vec![UNSEEN; nodes], vec![None; nodes]);
        // A node is entered from the arc that was pushed last, which makes the search depth-first.
        let mut waiting = Vec::new();
        for root in 0..nodes {
            let mut next = Some((root, None::<Arc>));
            while let Some((node, up)) = next {
                if places[node] == UNSEEN {
                    (places[node], lows[node], ups[node]) = (order.len(), order.len(), up);
                    order.push(node);
                    for &arc in network.arcs(node) {
                        if !network.is_open(arc.way()) {
                            continue;
                        }
                        if places[arc.head()] == UNSEEN {
                            waiting.push((arc.head(), Some(arc.back_to(node))));
                        } else if up.is_none_or(|up| up.edge() != arc.edge()) {
                            lows[node] = lows[node].min(places[arc.head()]);
                        }
                    }
                }
                next = waiting.pop();
            }
        }
        for &node in order.iter().rev() {
            if let Some(up) = ups[node] {
                lows[up.head()] = lows[up.head()].min(lows[node]);
            }
        }
        Self {
            order,
            places,
            lows,
            ups,
        }
    }

    /// For each node, its nearest ancestor or itself that is a root or passes the test with its arc upwards.
    pub(crate) fn tops(&self, is_top: impl Fn(usize, Arc) -> bool) -> Vec<usize> {
        let mut tops = vec![0; self.order.len()];
        for &node in &self.order {
            let up = self.ups[node].filter(|&up| !is_top(node, up));
            tops[node] = up.map_or(node, |up| tops[up.head()]);
        }
        tops
    }

    pub(crate) fn hangs_on_bridge(&self, node: usize) -> bool {
        self.lows[node] == self.places[node]
    }

    /// For each node, the first of those that it has one route to, or two.
    pub(crate) fn classes(&self, routes: usize) -> Vec<usize> {
        self.tops(|node, _| routes == 2 && self.hangs_on_bridge(node))
    }
}

/// The blocks of two-way edges: the parts that no single node splits.
pub(crate) struct Blocks {
    /// By edge. A loop has a block of its own.
    pub(crate) of_edge: Vec<usize>,
    pub(crate) is_bridge: Vec<bool>,
}

impl Blocks {
    pub(crate) fn new(network: &Adjacency) -> Self {
        let (forest, edges) = (Forest::new(network), network.edge_count());
        let tops = forest.tops(|node, up| forest.lows[node] >= forest.places[up.head()]);
        let mut of_edge: Vec<usize> = (tops.len()..).take(edges).collect();
        let mut is_bridge = vec![false; edges];
        for (node, &top) in tops.iter().enumerate() {
            // An edge is in the block of the tree edge above its lower end.
            for arc in network.arcs(node) {
                if forest.places[arc.head()] < forest.places[node] {
                    of_edge[arc.edge()] = top;
                    is_bridge[arc.edge()] = forest.hangs_on_bridge(node);
                }
            }
        }
        Self { of_edge, is_bridge }
    }
}
