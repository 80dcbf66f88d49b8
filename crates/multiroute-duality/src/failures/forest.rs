//! A depth-first forest of two-way links, which shows what a single link or node holds together.
//!
//! A subtree that no edge leaves but to its parent node is a *lobe*. Whatever pair a node disconnects has an end
//! at the node, or exactly one end in some lobe of it. The link to a lobe is a bridge if no other leaves it.

use super::stakes::Stakes;
use crate::search::adjacency::{Adjacency, Arc};

const UNSEEN: usize = usize::MAX;

pub(super) struct Forest {
    /// The nodes in preorder.
    order: Vec<usize>,
    /// By node: its place in that order, the least place that an edge from its subtree leads to, and the arc to
    /// its parent, which does not count for that.
    places: Vec<usize>,
    lows: Vec<usize>,
    ups: Vec<Option<Arc>>,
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
    fn tops(&self, is_top: impl Fn(usize, Arc) -> bool) -> Vec<usize> {
        let mut tops = vec![0; self.order.len()];
        for &node in &self.order {
            let up = self.ups[node].filter(|&up| !is_top(node, up));
            tops[node] = up.map_or(node, |up| tops[up.head()]);
        }
        tops
    }

    fn hangs_on_bridge(&self, node: usize) -> bool {
        self.lows[node] == self.places[node]
    }

    /// For each node, the first of those that it has one route to, or two.
    pub(super) fn classes(&self, routes: usize) -> Vec<usize> {
        self.tops(|node, _| routes == 2 && self.hangs_on_bridge(node))
    }

    /// For one route: at least the weight that each link, and each node, would disconnect. And the steps taken.
    pub(super) fn harms(&self, stakes: &Stakes) -> ([Vec<u128>; 2], usize) {
        let (nodes, roots) = (self.order.len(), self.classes(1));
        let lobes = self.tops(|node, up| self.lows[node] >= self.places[up.head()]);
        // The weight of the connected pairs at each node, and of those that leave each lobe.
        let (mut at_node, mut leaving) = (vec![0; nodes], vec![0; nodes]);
        let mut steps = 3 * stakes.size();
        if let Some(weight) = stakes.uniform {
            let mut below = vec![0_u128; nodes];
            stakes.terminals.iter().for_each(|&node| below[node] = 1);
            for &node in self.order.iter().rev() {
                if let Some(up) = self.ups[node] {
                    below[up.head()] += below[node];
                }
            }
            for &node in &stakes.terminals {
                at_node[node] = weight * (below[roots[node]] - 1);
            }
            for node in (0..nodes).filter(|&node| lobes[node] == node) {
                leaving[node] = weight * below[node] * (below[roots[node]] - below[node]);
            }
        } else {
            steps += 2 * stakes.demands.len();
            let demands = stakes.demands.iter();
            for demand in demands.filter(|own| roots[own.ends[0]] == roots[own.ends[1]]) {
                (demand.ends.iter()).for_each(|&end| at_node[end] += demand.weight);
                let mut within = demand.ends.map(|end| lobes[end]);
                while within[0] != within[1] {
                    let later = usize::from(self.places[within[1]] > self.places[within[0]]);
                    leaving[within[later]] += demand.weight;
                    let up = self.ups[within[later]].expect("a root comes first in its tree");
                    within[later] = lobes[up.head()];
                    steps += 2;
                }
            }
        }
        let mut at_link = vec![0; stakes.given.instance.edges().len()];
        for node in (0..nodes).filter(|&node| lobes[node] == node) {
            if let Some(up) = self.ups[node] {
                at_node[up.head()] += leaving[node];
                if self.hangs_on_bridge(node) {
                    at_link[up.edge()] = leaving[node];
                }
            }
        }
        ([at_link, at_node], steps)
    }
}
