//! Walks a network, and cuts what routes can use of it into spans: paths of like edges through nodes of
//! degree 2.
//!
//! **Complexity.** O(n + m).

use multiroute_graph::{Direction, Edge, EdgeId, Graph, Instance, NodeId};

/// What the capacities of a duplex edge are to a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capacities {
    /// One channel, since a cut takes both directions. Channels and spans are then the same.
    Pooled,
    /// A channel for each direction.
    EachWay,
    /// The same where more can be bought: a capacity of 0 is a channel too, and no span is contracted,
    /// since each of its edges would need a purchase of its own.
    ForSale,
}

/// An edge of the instance in one direction.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The edge.
    pub edge: EdgeId,
    /// Whether it is the way back of a duplex edge, which has a length of its own.
    pub reverse: bool,
}

pub(super) struct Span {
    pub(super) ends: [NodeId; 2],
    pub(super) edges: Vec<EdgeId>,
    pub(super) one_way: bool,
    /// The narrowest place and its capacity, for the first channel and for the way back.
    pub(super) along: (Step, f64),
    pub(super) back: Option<(Step, f64)>,
}

/// How an edge carries traffic, seen from one of its ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ways {
    Neither,
    Shared,
    Outward,
    Inward,
    Apart,
}

/// Takes the edges of a network away, span by span.
pub(super) struct Walker<'a> {
    edges: &'a [Edge],
    graph: Graph,
    capacities: Capacities,
    open: Vec<bool>,
    stays: Vec<bool>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        capacities: Capacities,
        terminals: &[NodeId],
    ) -> Self {
        let mut walker = Self {
            edges: instance.edges(),
            graph: instance.graph(),
            capacities,
            open: Vec::new(),
            stays: vec![false; instance.nodes().len()],
        };
        for terminal in terminals {
            walker.stays[terminal.index()] = true;
        }
        let usable =
            |node: NodeId| walker.stays[node.index()] || instance.nodes()[node.index()].transit;
        let is_open = |(index, edge): (usize, &Edge)| {
            walker.ways(EdgeId::new(index), edge.source) != Ways::Neither
                && usable(edge.source)
                && usable(edge.target)
        };
        walker.open = instance.edges().iter().enumerate().map(is_open).collect();
        walker.close_dead_ends();
        for node in (0..instance.nodes().len()).map(NodeId::new) {
            walker.stays[node.index()] |=
                capacities == Capacities::ForSale || !walker.joins_like_edges(node);
        }
        walker
    }

    /// The channel in which traffic leaves `tail` over an edge, if it can.
    fn leaving(&self, id: EdgeId, tail: NodeId) -> Option<(Step, f64)> {
        let edge = &self.edges[id.index()];
        let against = tail != edge.source;
        let (reverse, capacity) = match edge.direction {
            Direction::OneWay if against => return None,
            Direction::Duplex(each) if self.capacities != Capacities::Pooled => {
                (against, each[usize::from(against)])
            }
            _ => (false, edge.capacity),
        };
        (capacity > 0.0 || self.capacities == Capacities::ForSale)
            .then_some((Step { edge: id, reverse }, capacity))
    }

    fn other_end(&self, edge: EdgeId, end: NodeId) -> NodeId {
        let [u, v] = self.graph.ends(edge);
        if end == u { v } else { u }
    }

    fn ways(&self, edge: EdgeId, end: NodeId) -> Ways {
        match [end, self.other_end(edge, end)].map(|tail| self.leaving(edge, tail)) {
            [None, None] => Ways::Neither,
            [Some(_), None] => Ways::Outward,
            [None, Some(_)] => Ways::Inward,
            [Some((out, _)), Some((back, _))] if out.reverse == back.reverse => Ways::Shared,
            _ => Ways::Apart,
        }
    }

    fn open_edges(&self, node: NodeId) -> impl Iterator<Item = (EdgeId, NodeId)> + '_ {
        let edges = self.graph.neighbours(node);
        edges.filter(|(edge, _)| self.open[edge.index()])
    }

    /// Whether the node has two edges, of which one carries on as the other arrives.
    fn joins_like_edges(&self, node: NodeId) -> bool {
        let mut edges = self.open_edges(node);
        match [(); 3].map(|()| edges.next()) {
            [Some((first, before)), Some((second, _)), None] => {
                self.ways(first, before) == self.ways(second, node)
            }
            _ => false,
        }
    }

    fn take_edge(&mut self, node: NodeId) -> Option<(EdgeId, NodeId)> {
        let (edge, next) = self.open_edges(node).next()?;
        self.open[edge.index()] = false;
        Some((edge, next))
    }

    fn close_dead_ends(&mut self) {
        let nodes = (0..self.graph.node_count()).map(NodeId::new);
        let mut degrees: Vec<usize> = nodes
            .clone()
            .map(|node| self.open_edges(node).count())
            .collect();
        for mut node in nodes {
            while degrees[node.index()] == 1 && !self.stays[node.index()] {
                let Some((_, next)) = self.take_edge(node) else {
                    break;
                };
                degrees[node.index()] = 0;
                degrees[next.index()] -= 1;
                node = next;
            }
        }
    }

    /// Closes the spans at a node that stays, and returns those that lead elsewhere.
    pub(super) fn take_spans(&mut self, start: NodeId) -> Vec<Span> {
        let mut spans = Vec::new();
        for (first, mut node) in self.open_edges(start).collect::<Vec<_>>() {
            if !std::mem::take(&mut self.open[first.index()]) {
                continue;
            }
            let mut edges = vec![first];
            while !self.stays[node.index()]
                && let Some((edge, next)) = self.take_edge(node)
            {
                edges.push(edge);
                node = next;
            }
            if node != start {
                spans.push(self.span([start, node], edges));
            }
        }
        spans
    }

    fn span(&self, mut ends: [NodeId; 2], mut edges: Vec<EdgeId>) -> Span {
        let ways = self.ways(edges[0], ends[0]);
        if ways == Ways::Inward {
            ends.reverse();
            edges.reverse();
        }
        Span {
            along: self.narrowest(ends[0], edges.iter()),
            back: (ways == Ways::Apart).then(|| self.narrowest(ends[1], edges.iter().rev())),
            one_way: matches!(ways, Ways::Outward | Ways::Inward),
            ends,
            edges,
        }
    }

    fn narrowest<'e>(
        &self,
        mut node: NodeId,
        edges: impl Iterator<Item = &'e EdgeId>,
    ) -> (Step, f64) {
        let channels = edges.filter_map(|&edge| {
            let tail = node;
            node = self.other_end(edge, tail);
            self.leaving(edge, tail)
        });
        let least = channels.min_by(|a, b| a.1.total_cmp(&b.1));
        least.expect("a span is open the way that it leads")
    }
}
