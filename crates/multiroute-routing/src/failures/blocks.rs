//! What each link and each node would disconnect by failing alone, over two-way links.
//!
//! **Method.** A depth-first search finds the *blocks*, which no single node splits (Hopcroft and Tarjan). They
//! form a forest with the nodes, and a pair depends on just the nodes and bridges on its path in that forest.
//!
//! **Complexity.** O(n + m), and for a list of demands the length of each one's path.

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{EdgeId, Graph, NodeId};

use super::scenario::{Demand, Weight};

const UNSEEN: usize = usize::MAX;

/// The demand that each link or node disconnects. A node's includes that of its own pairs.
pub(super) struct Gains {
    pub(super) of_links: Vec<Weight>,
    pub(super) of_nodes: Vec<Weight>,
}

#[derive(Clone, Copy)]
struct Visit {
    entered: usize,
    /// The earliest entry that an edge from its subtree reaches, the one to its parent apart.
    low: usize,
    /// A root is its own parent.
    parent: usize,
    came_by: Option<EdgeId>,
    root: usize,
}

pub(super) struct Blocks {
    visits: Vec<Visit>,
    /// The nodes as they were entered.
    order: Vec<usize>,
    links: usize,
}

impl Blocks {
    pub(super) fn new(graph: &Graph, present: impl Fn(EdgeId) -> bool) -> Self {
        let visit = |entered, parent, came_by, root| Visit {
            entered,
            low: entered,
            parent,
            came_by,
            root,
        };
        let mut visits = vec![visit(UNSEEN, 0, None, 0); graph.node_count()];
        let (mut order, mut stack) = (Vec::with_capacity(visits.len()), Vec::new());
        for root in 0..visits.len() {
            if visits[root].entered == UNSEEN {
                visits[root] = visit(order.len(), root, None, root);
                order.push(root);
                stack.push((root, graph.neighbours(NodeId::new(root))));
            }
            while let Some((node, edges)) = stack.last_mut() {
                let (node, own) = (*node, visits[*node]);
                match edges.find(|&(edge, _)| present(edge) && Some(edge) != own.came_by) {
                    Some((edge, head)) if visits[head.index()].entered == UNSEEN => {
                        visits[head.index()] = visit(order.len(), node, Some(edge), root);
                        order.push(head.index());
                        stack.push((head.index(), graph.neighbours(head)));
                    }
                    Some((_, head)) => visits[node].low = own.low.min(visits[head.index()].entered),
                    None => {
                        visits[own.parent].low = visits[own.parent].low.min(own.low);
                        stack.pop();
                    }
                }
            }
        }
        Self {
            visits,
            order,
            links: graph.edge_count(),
        }
    }

    /// Whether a node's subtree hangs on its parent alone, so that a block starts there.
    fn starts_block(&self, node: usize) -> bool {
        let own = &self.visits[node];
        own.low >= self.visits[own.parent].entered
    }

    /// The link to a node's parent, if that is a bridge.
    fn bridge(&self, node: usize) -> Option<EdgeId> {
        let own = &self.visits[node];
        own.came_by.filter(|_| own.low == own.entered)
    }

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
        // For each node, where the block above it starts.
        let mut starts = vec![0; self.visits.len()];
        for &node in &self.order {
            starts[node] = match self.starts_block(node) {
                true => node,
                false => starts[self.visits[node].parent],
            };
        }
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
