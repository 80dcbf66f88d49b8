//! The cheapest disjoint paths between two node sets, by Suurballe's algorithm.
//!
//! Unlike the oracle it takes sets, and it touches only the nodes that it reaches, which suits the
//! many short searches of a chain.

use multiroute_graph::internal::Frontier;
use multiroute_graph::{Graph, NodeId};

use crate::bound::reduced::SpanId;

/// A path with the nodes at which it starts and ends.
pub(super) struct Path {
    pub(super) ends: [NodeId; 2],
    pub(super) spans: Vec<SpanId>,
}

pub(super) struct DisjointPaths<'a> {
    graph: &'a Graph<SpanId>,
    /// For each span, the node from which a path crosses it, if one does.
    tails: Vec<Option<NodeId>>,
    crossed: Vec<SpanId>,
    potentials: Vec<f64>,
    moved: Vec<NodeId>,
    /// A node is reached over a span from another, unless it is a root.
    frontier: Frontier<f64, Option<(SpanId, NodeId)>>,
    /// The length that the last path added.
    rise: f64,
    pub(super) steps: usize,
}

impl<'a> DisjointPaths<'a> {
    pub(super) fn new(graph: &'a Graph<SpanId>) -> Self {
        let nodes = graph.node_count();
        Self {
            graph,
            tails: vec![None; graph.edge_count()],
            crossed: Vec::new(),
            potentials: vec![0.0; nodes],
            moved: Vec::new(),
            frontier: Frontier::new(graph.node_count()),
            rise: 0.0,
            steps: 0,
        }
    }

    /// Drops all paths. The sets and the lengths must stay the same until the next time.
    pub(super) fn clear(&mut self) {
        self.crossed
            .drain(..)
            .for_each(|span| self.tails[span.index()] = None);
        self.moved
            .drain(..)
            .for_each(|node| self.potentials[node.index()] = 0.0);
        self.rise = 0.0;
    }

    /// Adds a path between the two disjoint sets if that adds less than `limit` to the total length.
    pub(super) fn add_path(
        &mut self,
        sets: [&[NodeId]; 2],
        length: impl Fn(SpanId) -> f64,
        limit: f64,
    ) -> bool {
        let Some((mut node, distance)) = self.search(sets, length, limit - self.rise) else {
            return false;
        };
        self.rise += distance;
        for &near in self.frontier.reached() {
            if self.frontier.distance(near) < distance {
                self.potentials[near.index()] += self.frontier.distance(near) - distance;
                self.moved.push(near);
            }
        }
        while let Some((span, previous)) = self.frontier.via(node) {
            let tail = &mut self.tails[span.index()];
            *tail = tail.is_none().then_some(previous);
            self.crossed.push(span);
            node = previous;
        }
        true
    }

    /// The paths so far, from the first set.
    pub(super) fn paths(&mut self, [sources, targets]: [&[NodeId]; 2]) -> Vec<Path> {
        let (mut paths, mut taken) = (Vec::new(), Vec::new());
        let mut leave = |node: NodeId| {
            let (span, next) = self
                .graph
                .neighbours(node)
                .find(|(span, _)| self.tails[span.index()] == Some(node))?;
            taken.push((span, self.tails[span.index()].take()));
            Some((span, next))
        };
        for &source in sources {
            while let Some((span, mut node)) = leave(source) {
                let mut spans = vec![span];
                while !targets.contains(&node) {
                    let (span, next) = leave(node).expect("a path goes on to a target");
                    spans.push(span);
                    node = next;
                }
                paths.push(Path {
                    ends: [source, node],
                    spans,
                });
            }
        }
        self.steps += 2 * taken.len();
        taken
            .into_iter()
            .for_each(|(span, tail)| self.tails[span.index()] = tail);
        paths
    }

    /// The nearest target on reduced lengths with its distance, if that is below `reach`.
    fn search(
        &mut self,
        [sources, targets]: [&[NodeId]; 2],
        length: impl Fn(SpanId) -> f64,
        mut reach: f64,
    ) -> Option<(NodeId, f64)> {
        self.frontier.restart(sources);
        while let Some(node) = self.frontier.settle(f64::INFINITY) {
            let distance = self.frontier.radius();
            if targets.contains(&node) {
                return Some((node, distance));
            }
            for (span, next) in self.graph.neighbours(node) {
                self.steps += 1;
                let step = match self.tails[span.index()] {
                    None => length(span),
                    Some(tail) if tail == next => -length(span),
                    Some(_) => continue,
                };
                let reduced = step + self.potentials[node.index()] - self.potentials[next.index()];
                let further = distance + if reduced > 0.0 { reduced } else { 0.0 };
                if further < reach
                    && self.frontier.offer(next, further, Some((span, node)))
                    && targets.contains(&next)
                {
                    reach = further;
                }
            }
        }
        None
    }
}
