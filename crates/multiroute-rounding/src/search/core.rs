//! A few nodes that a move tries to put in one group.
//!
//! Nodes join a group only when h edges tie them to it, so no single edge leads towards a better
//! grouping. A move therefore favours all edges within a *core* at once.

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{EdgeId, Graph, NodeId};
use rand::Rng;

use super::context::NeedId;

#[derive(Debug)]
pub(super) struct Core<'a> {
    graph: &'a Graph,
    /// The pairs as the edges of a graph.
    demand_graph: &'a Graph<NeedId>,
    nodes: Vec<NodeId>,
    inside: Vec<bool>,
    frontier: Vec<NodeId>,
}

impl<'a> Core<'a> {
    pub(super) fn new(graph: &'a Graph, demand_graph: &'a Graph<NeedId>) -> Self {
        Self {
            graph,
            demand_graph,
            nodes: Vec::new(),
            inside: vec![false; graph.node_count()],
            frontier: Vec::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.nodes
            .drain(..)
            .for_each(|node| self.inside[node.index()] = false);
        self.frontier.clear();
    }

    pub(super) fn add(&mut self, node: NodeId) {
        self.inside[node.index()] = true;
        self.nodes.push(node);
        self.frontier
            .extend(self.graph.neighbours(node).map(|(_, head)| head));
    }

    /// Grows along random edges to at most `size` nodes, never taking both ends of a pair.
    pub(super) fn grow(&mut self, size: usize, rng: &mut impl Rng, work: &mut WorkBudget<'_>) {
        while self.nodes.len() < size && !self.frontier.is_empty() {
            let node = self
                .frontier
                .swap_remove(rng.random_range(0..self.frontier.len()));
            let mut partners = self.demand_graph.neighbours(node);
            work.add(3 + partners.len() / 8);
            if !self.inside[node.index()]
                && !partners.any(|(_, partner)| self.inside[partner.index()])
            {
                self.add(node);
            }
        }
    }

    /// The edges at its nodes. Those within it come twice.
    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> + '_ {
        self.nodes
            .iter()
            .flat_map(|&node| self.graph.neighbours(node))
            .map(|(edge, _)| edge)
    }

    pub(super) fn holds(&self, edge: EdgeId) -> bool {
        self.graph
            .ends(edge)
            .iter()
            .all(|end| self.inside[end.index()])
    }
}
