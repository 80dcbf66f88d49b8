//! The shortest two disjoint paths from every node to one target, by Suurballe and Tarjan's algorithm.
//!
//! **Problem.** Given the whole shortest-path tree of a target, find each node's *excess*: how much
//! longer than twice its distance its shortest two edge-disjoint paths are.
//!
//! **Method.** Nodes are settled by rising excess, as in Dijkstra's algorithm, and each is then taken
//! out of the tree, which falls into ever more parts. An arc outside the tree is relaxed once: when a
//! settled node, its *cause*, first separates its ends. It offers the cause's excess plus its own
//! reduced length. A node's two paths are tree arcs, and the arcs that were offered to it, to its cause,
//! to that one's cause, and so on.
//!
//! **Guarantee.** With integer lengths, the excess is exact.
//!
//! **Complexity.** O(m log m) for all nodes together, since a part is walked only if it is not much larger than the rest.

use super::frontier::Frontier;
use super::graph::Arc;
use super::length::Lengths;
use super::unit_flow::{SIGNS, UnitFlow};
use crate::instance::ids::Position;
use crate::{Graph, Length, NodeId};

/// The part of a node that is settled or not in the tree, and the tree edge of one that has none.
const NONE: u32 = u32::MAX;

/// How a node got its excess. Like those of the tree, the arc leads away from the target.
#[derive(Clone, Copy, Debug)]
struct Offered {
    arc: Arc,
    cause: NodeId,
}

impl Default for Offered {
    fn default() -> Self {
        Self {
            arc: Arc::NONE,
            cause: NodeId::new(0),
        }
    }
}

/// A shortest-path tree that has been grown to its end.
#[derive(Clone, Copy)]
pub(super) struct WholeTree<'a, L, E> {
    pub(super) graph: &'a Graph<E>,
    pub(super) lengths: Lengths<'a, L>,
    pub(super) labels: &'a Frontier<L, Arc>,
    pub(super) target: NodeId,
}

#[derive(Clone, Debug)]
pub(super) struct SecondPaths<L> {
    excesses: Frontier<L, Offered>,
    /// For each node, the part of the tree that it is in, and the edge to its parent.
    parts: Vec<u32>,
    tree_edges: Vec<u32>,
    part_count: u32,
    /// The nodes of the part that is being walked, each with the edge that led to it.
    walked: Vec<(NodeId, u32)>,
    /// While paths are traced, the nodes that leave by their offered arc.
    marked: Vec<bool>,
}

impl<L: Length> SecondPaths<L> {
    pub(super) fn new(node_count: usize) -> Self {
        Self {
            excesses: Frontier::new(node_count),
            parts: vec![NONE; node_count],
            tree_edges: vec![NONE; node_count],
            part_count: 0,
            walked: Vec::new(),
            marked: vec![false; node_count],
        }
    }

    /// A node's excess, if it has two paths.
    pub(super) fn excess(&self, node: NodeId) -> Option<L> {
        Some(self.excesses.distance(node)).filter(|&excess| excess < L::INFINITE)
    }

    /// The nodes settled and walked since this was last called.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.excesses.settled)
    }

    /// Finds the excess of every node that has two paths.
    pub(super) fn find<E: Position>(&mut self, tree: WholeTree<L, E>) {
        self.parts.fill(NONE);
        self.tree_edges.fill(NONE);
        for &node in &tree.labels.reached()[1..] {
            self.tree_edges[node.index()] = tree.labels.via(node).edge_index() as u32;
            self.parts[node.index()] = 0;
        }
        (self.parts[tree.target.index()], self.part_count) = (0, 1);
        self.excesses.restart(&[tree.target]);
        let mut starts = Vec::new();
        while let Some(cause) = self.excesses.settle(L::INFINITE) {
            let part = std::mem::replace(&mut self.parts[cause.index()], NONE);
            for &arc in tree.graph.open_arcs(cause, 1) {
                if self.parts[arc.head.index()] == part {
                    self.relax(tree, cause, arc, cause);
                }
            }
            starts.clear();
            starts.extend(self.tree_arcs(tree.graph, cause, part).map(|arc| arc.head));
            // Smaller parts first, until at most one is left, which keeps its number.
            let mut budget = 8;
            while starts.len() > 1 {
                starts.retain(|&start| !self.split_off(tree, start, budget, cause));
                budget *= 2;
            }
        }
    }

    /// The tree's arcs from a node into a part, whichever way they lead.
    fn tree_arcs<E: Position>(
        &self,
        graph: &Graph<E>,
        node: NodeId,
        part: u32,
    ) -> impl Iterator<Item = Arc> {
        graph.arcs(node).iter().copied().filter(move |arc| {
            let ends = [node, arc.head].map(|end| self.tree_edges[end.index()]);
            ends.contains(&(arc.edge_index() as u32)) && self.parts[arc.head.index()] == part
        })
    }

    /// Makes a part of its own of what hangs together with `start`, and relaxes the arcs that this
    /// separates. It does nothing and returns false if those nodes have more arcs than the budget.
    fn split_off<E: Position>(
        &mut self,
        tree: WholeTree<L, E>,
        start: NodeId,
        mut budget: usize,
        cause: NodeId,
    ) -> bool {
        let (graph, rest) = (tree.graph, self.parts[start.index()]);
        let (mut walked, mut next) = (std::mem::take(&mut self.walked), 0);
        walked.clear();
        walked.push((start, NONE));
        while let Some(&(node, came_by)) = walked.get(next) {
            let Some(left) = budget.checked_sub(graph.arcs(node).len()) else {
                self.walked = walked;
                return false;
            };
            let onward = self.tree_arcs(graph, node, rest);
            let onward = onward.map(|arc| (arc.head, arc.edge_index() as u32));
            walked.extend(onward.filter(|&(_, edge)| edge != came_by));
            (budget, next) = (left, next + 1);
        }
        for &(node, _) in &walked {
            self.parts[node.index()] = self.part_count;
        }
        self.part_count += 1;
        self.excesses.settled += walked.len();
        for &(node, _) in &walked {
            for &arc in graph.arcs(node) {
                if self.parts[arc.head.index()] == rest {
                    self.relax(tree, node, arc, cause);
                    self.relax(tree, arc.head, arc.back_to(node), cause);
                }
            }
        }
        self.walked = walked;
        true
    }

    /// Offers an arc that leaves `tail`, unless it is in the tree or paths may not come back over it.
    #[inline]
    fn relax<E: Position>(&mut self, tree: WholeTree<L, E>, tail: NodeId, arc: Arc, cause: NodeId) {
        let travelled = arc.index() ^ 1;
        if tree.graph.is_closed(travelled)
            || self.tree_edges[arc.head.index()] == arc.edge_index() as u32
        {
            return;
        }
        let [here, there] = [tail, arc.head].map(|end| tree.labels.distance(end));
        let excess = self.excesses.radius() + (here + tree.lengths.of(travelled) - there);
        self.excesses
            .offer(arc.head, excess, Offered { arc, cause });
    }

    /// Sends a unit along each of the two paths of a source that has an excess.
    pub(super) fn send<E: Position>(
        &mut self,
        tree: WholeTree<L, E>,
        source: NodeId,
        flow: &mut UnitFlow<E>,
    ) {
        let mut node = source;
        while node != tree.target {
            self.marked[node.index()] = true;
            node = self.excesses.via(node).cause;
        }
        for _ in 0..2 {
            flow.send_back(
                tree.graph,
                source,
                tree.target,
                SIGNS[1],
                |node| match std::mem::take(&mut self.marked[node.index()]) {
                    true => self.excesses.via(node).arc,
                    false => tree.labels.via(node),
                },
            );
        }
    }
}
