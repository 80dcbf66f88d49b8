//! The *blocks* of two-way links: the parts that no single node splits.
//!
//! **Method.** One depth-first search (Hopcroft and Tarjan).
//!
//! **Complexity.** O(n + m).

use multiroute_graph::{EdgeId, Graph, NodeId};

const UNSEEN: usize = usize::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Visit {
    pub(crate) entered: usize,
    /// The earliest entry that an edge from its subtree reaches, the one to its parent apart.
    low: usize,
    /// A root is its own parent.
    pub(crate) parent: usize,
    came_by: Option<EdgeId>,
    pub(crate) root: usize,
}

pub(crate) struct Blocks {
    pub(crate) visits: Vec<Visit>,
    /// The nodes as they were entered.
    pub(crate) order: Vec<usize>,
    pub(crate) links: usize,
}

impl Blocks {
    pub(crate) fn new(graph: &Graph, present: impl Fn(EdgeId) -> bool) -> Self {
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
    pub(crate) fn starts_block(&self, node: usize) -> bool {
        let own = &self.visits[node];
        own.low >= self.visits[own.parent].entered
    }

    /// The link to a node's parent, if that is a bridge.
    pub(crate) fn bridge(&self, node: usize) -> Option<EdgeId> {
        let own = &self.visits[node];
        own.came_by.filter(|_| own.low == own.entered)
    }

    /// For each node, where the block above it starts.
    pub(crate) fn starts(&self) -> Vec<usize> {
        let mut starts = vec![0; self.visits.len()];
        for &node in &self.order {
            starts[node] = match self.starts_block(node) {
                true => node,
                false => starts[self.visits[node].parent],
            };
        }
        starts
    }

    /// For each link, a name of its block and whether it is a bridge.
    pub(crate) fn of_links(&self, graph: &Graph) -> Vec<(usize, bool)> {
        let starts = self.starts();
        let of_link = |link: EdgeId| {
            let [u, v] = graph.ends(link).map(NodeId::index);
            let lower = std::cmp::max_by_key(u, v, |&end| self.visits[end].entered);
            (starts[lower], self.bridge(lower) == Some(link))
        };
        (0..self.links).map(EdgeId::new).map(of_link).collect()
    }
}
