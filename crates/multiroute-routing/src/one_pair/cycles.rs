//! Takes the cycles out of a flow.
//!
//! **Method.** A depth-first search, which takes the least amount of each cycle that it closes off all
//! of that cycle's edges.
//!
//! **Guarantee.** The value stays and no amount rises, so neither does the metric.
//!
//! **Complexity.** O(n + m), and the length of each cycle, of which there are at most m.

use multiroute_graph::Graph;
use multiroute_graph::internal::ViewEdgeId;

/// A flow without cycles, with each edge turned the way that it runs.
pub(super) struct Acyclic {
    /// For each edge, the positions of its tail and its head.
    pub(super) ends: Vec<[usize; 2]>,
    pub(super) amounts: Vec<i128>,
    /// For each node, all edges that carry something from it, and some that no longer do.
    pub(super) leaving: Vec<Vec<usize>>,
}

impl Acyclic {
    /// From the amount on each edge, positive from its first end to its second.
    pub(super) fn new(graph: &Graph<ViewEdgeId>, mut amounts: Vec<i128>) -> Self {
        let (mut ends, mut leaving) = (Vec::new(), vec![Vec::new(); graph.node_count()]);
        for (edge, amount) in amounts.iter_mut().enumerate() {
            let [u, v] = graph.ends(ViewEdgeId::new(edge)).map(|end| end.index());
            ends.push(if *amount < 0 { [v, u] } else { [u, v] });
            leaving[ends[edge][0]].extend((*amount != 0).then_some(edge));
            *amount = amount.abs();
        }
        let mut flow = Self {
            ends,
            amounts,
            leaving,
        };
        flow.cancel_cycles();
        flow
    }

    fn cancel_cycles(&mut self) {
        let nodes = self.leaving.len();
        let (mut tried, mut done) = (vec![0; nodes], vec![false; nodes]);
        // For each node on the path, how many of its edges come before.
        let (mut depths, mut path) = (vec![None; nodes], Vec::<usize>::new());
        for root in 0..nodes {
            while !done[root] {
                let node = path.last().map_or(root, |&edge| self.ends[edge][1]);
                depths[node] = Some(path.len());
                let Some(&edge) = self.leaving[node].get(tried[node]) else {
                    (done[node], depths[node]) = (true, None);
                    path.pop();
                    continue;
                };
                let head = self.ends[edge][1];
                if self.amounts[edge] == 0 || done[head] {
                    tried[node] += 1;
                    continue;
                }
                path.push(edge);
                let Some(start) = depths[head] else {
                    continue;
                };
                let narrowest = (start..path.len()).min_by_key(|&at| self.amounts[path[at]]);
                let narrowest = narrowest.expect("a cycle has an edge");
                let amount = self.amounts[path[narrowest]];
                (path[start..].iter()).for_each(|&edge| self.amounts[edge] -= amount);
                for edge in path.drain(narrowest..) {
                    depths[self.ends[edge][0]] = None;
                }
            }
        }
    }
}
