//! A depth-first forest of two-way links, which shows what a single link or node holds together.

use crate::search::adjacency::{Adjacency, Arc};

const UNSEEN: usize = usize::MAX;

pub(super) struct Forest {
    /// The nodes in preorder.
    pub(super) order: Vec<usize>,
    /// By node: its place in that order, the least place that an edge from its subtree leads to, and the arc to
    /// its parent, which does not count for that.
    pub(super) places: Vec<usize>,
    pub(super) lows: Vec<usize>,
    pub(super) ups: Vec<Option<Arc>>,
}

impl Forest {
    pub(super) fn new(network: &Adjacency) -> Self {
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
    pub(super) fn tops(&self, is_top: impl Fn(usize, Arc) -> bool) -> Vec<usize> {
        let mut tops = vec![0; self.order.len()];
        for &node in &self.order {
            let up = self.ups[node].filter(|&up| !is_top(node, up));
            tops[node] = up.map_or(node, |up| tops[up.head()]);
        }
        tops
    }

    pub(super) fn hangs_on_bridge(&self, node: usize) -> bool {
        self.lows[node] == self.places[node]
    }

    /// For each node, the first of those that it has one route to, or two.
    pub(super) fn classes(&self, routes: usize) -> Vec<usize> {
        self.tops(|node, _| routes == 2 && self.hangs_on_bridge(node))
    }
}
