//! What each link and each node would disconnect by failing alone, over two-way links.
//!
//! **Method.** The [`Blocks`] form a forest with the nodes, and a pair
//! depends on just the nodes and bridges on its path in that forest.
//!
//! **Complexity.** O(n + m), and for a list of demands the length of each one's path.

use multiroute_graph::NodeId;
use multiroute_graph::internal::WorkBudget;

use super::scenario::{Demand, Weight};
use crate::network::blocks::Blocks;

/// The demand that each link or node disconnects. A node's includes that of its own pairs.
pub(super) struct Gains {
    pub(super) of_links: Vec<Weight>,
    pub(super) of_nodes: Vec<Weight>,
}

impl Blocks {
    fn no_gains(&self) -> Gains {
        Gains {
            of_links: vec![0; self.links],
            of_nodes: vec![0; self.visits.len()],
        }
    }

    /// Where any two terminals are a pair of this weight.
    pub(super) fn split_terminals(&self, terminals: &[u64], weight: Weight) -> Gains {
        let (mut below, mut gains) = (terminals.to_vec(), self.no_gains());
        // For each node: the terminals that it parts from the root, itself included, and the pairs among
        // those that it parts.
        let mut parted = Vec::from_iter(terminals.iter().map(|&own| (own, 0)));
        for &node in self.order.iter().rev() {
            let parent = self.visits[node].parent;
            if parent != node {
                below[parent] += below[node];
                if self.starts_block(node) {
                    let (count, pairs) = parted[parent];
                    parted[parent] = (count + below[node], pairs + count * below[node]);
                }
            }
        }
        for (node, &(count, pairs)) in parted.iter().enumerate() {
            let all = below[self.visits[node].root];
            gains.of_nodes[node] = weight * Weight::from(pairs + count * (all - count));
            if let Some(link) = self.bridge(node) {
                gains.of_links[link.index()] =
                    weight * Weight::from(below[node] * (all - below[node]));
            }
        }
        gains
    }

    pub(super) fn split_demands(&self, demands: &[Demand], work: &mut WorkBudget) -> Gains {
        let starts = self.starts();
        let mut gains = self.no_gains();
        for demand in demands {
            let [mut lower, mut upper] = demand.ends.map(NodeId::index);
            work.add(1);
            if self.visits[lower].root != self.visits[upper].root {
                continue;
            }
            while lower != upper {
                if self.visits[starts[lower]].entered < self.visits[starts[upper]].entered {
                    std::mem::swap(&mut lower, &mut upper);
                }
                gains.of_nodes[lower] += demand.weight;
                if let Some(link) = self.bridge(lower) {
                    gains.of_links[link.index()] += demand.weight;
                }
                lower = match starts[lower] == starts[upper] {
                    true => upper,
                    false => self.visits[starts[lower]].parent,
                };
                work.add(2);
            }
            gains.of_nodes[upper] += demand.weight;
        }
        gains
    }
}
