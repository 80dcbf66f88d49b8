//! The part of a network that can carry flow, with its spans contracted.
//!
//! Edges that carry nothing, loops, dead ends, components without a terminal and nodes that routes can
//! neither pass nor end at are dropped. A *span*, which is a path of like edges through nodes of degree
//! 2, becomes one edge. It has one *channel*, or one for each direction, with the capacity of the
//! narrowest edge, which is also where a length is cheapest. Neither step changes any program's
//! optimum. Nodes are numbered as a search meets them, which keeps neighbours close in memory.
//!
//! **Complexity.** O(n + m).

use multiroute_graph::{Direction, Edge, EdgeId, Graph, Instance, Length, NodeId, View};

/// What the capacities of a duplex edge are to a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capacities {
    /// One channel, since a cut takes both directions. Channels and spans are then the same.
    Pooled,
    /// A channel for each direction.
    EachWay,
    /// The same where more can be bought: a capacity of 0 is a channel too, and no span is contracted,
    /// since each of its edges would need a purchase of its own.
    ForSale,
}

/// The position of a channel. Each span's first has the span's own, and the ways back follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Channel(u32);

impl Channel {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An edge of the instance in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) edge: EdgeId,
    /// Whether it is the way back of a duplex edge, which has a length of its own.
    pub(crate) reverse: bool,
}

/// A smaller network, and the way back to the original.
#[derive(Debug)]
pub(crate) struct Reduction {
    /// Its shape, with an edge for each span. A one-way span leads from its first end to its second.
    pub(crate) graph: Graph,
    /// The same under the rules.
    pub(crate) view: View,
    /// For each span, its edges from its first end to its second.
    pub(crate) spans: Vec<Vec<EdgeId>>,
    /// For each channel, where its capacity is least.
    pub(crate) narrowest: Vec<Step>,
    /// For each channel, that capacity. All are positive, unless they are for sale.
    pub(crate) capacities: Vec<f64>,
    /// For each channel, the metric of its edges together.
    pub(crate) metrics: Vec<f64>,
    /// For each node, its id in the instance.
    pub(crate) origins: Vec<NodeId>,
    /// Whether each bundle, turned round, is one of the opposite pair over the same channels.
    pub(crate) reversible: bool,
    /// For each span, the channel that carries traffic from its second end to its first.
    returns: Vec<Channel>,
    /// For each channel, its span.
    owners: Vec<EdgeId>,
    nodes: Vec<Option<NodeId>>,
}

impl Reduction {
    pub(crate) fn new(instance: &Instance, capacities: Capacities, terminals: &[NodeId]) -> Self {
        let mut walker = Walker::new(instance, capacities, terminals);
        let mut numbering = Numbering {
            nodes: vec![None; instance.nodes().len()],
            order: Vec::new(),
        };
        let (mut found, mut next) = (Vec::new(), 0);
        for &terminal in terminals {
            numbering.number(terminal);
            while let Some(&start) = numbering.order.get(next) {
                next += 1;
                for mut span in walker.take_spans(start) {
                    span.ends = span.ends.map(|node| numbering.number(node));
                    found.push(span);
                }
            }
        }
        Self::of(instance, found, numbering)
    }

    fn of(instance: &Instance, found: Vec<Span>, numbering: Numbering) -> Self {
        let mut owners: Vec<EdgeId> = (0..found.len()).map(EdgeId::new).collect();
        let mut channels: Vec<(Step, f64)> = found.iter().map(|span| span.along).collect();
        let mut returns = Vec::with_capacity(found.len());
        for (index, span) in found.iter().enumerate() {
            returns.push(Channel(span.back.map_or(index, |_| channels.len()) as u32));
            channels.extend(span.back);
            owners.extend(span.back.map(|_| EdgeId::new(index)));
        }
        let links: Vec<_> = found.iter().map(|span| (span.ends, span.one_way)).collect();
        let (narrowest, capacities) = channels.into_iter().unzip();
        let metric = |span: &EdgeId| {
            let edges = found[span.index()].edges.iter();
            edges
                .map(|edge| instance.edges()[edge.index()].metric)
                .sum()
        };
        Self {
            metrics: owners.iter().map(metric).collect(),
            graph: Graph::new(numbering.order.len(), links.iter().map(|link| link.0)),
            view: View::new(instance, &numbering.order, &links),
            reversible: found
                .iter()
                .all(|span| !span.one_way && span.back.is_none()),
            spans: found.into_iter().map(|span| span.edges).collect(),
            narrowest,
            capacities,
            origins: numbering.order,
            returns,
            owners,
            nodes: numbering.nodes,
        }
    }

    /// A terminal's id in the smaller network.
    pub(crate) fn terminal(&self, original: NodeId) -> NodeId {
        self.nodes[original.index()].expect("terminals stay")
    }

    /// The channel that carries traffic along a span, or against it.
    #[inline]
    pub(crate) fn channel(&self, span: EdgeId, against: bool) -> Channel {
        match against {
            true => self.returns[span.index()],
            false => Channel(span.index() as u32),
        }
    }

    /// The span that a channel belongs to.
    #[inline]
    pub(crate) fn span(&self, channel: Channel) -> EdgeId {
        self.owners[channel.index()]
    }

    /// The channels in which traffic leaves a node or, if `inward`, arrives there. A one-way span counts
    /// whichever way it leads.
    pub(crate) fn channels_at(&self, node: NodeId, inward: bool) -> impl Iterator<Item = Channel> {
        let spans = self.graph.neighbours(node);
        spans.map(move |(span, _)| self.channel(span, (self.graph.ends(span)[0] == node) == inward))
    }

    /// The channels of paths of the view that start at its node `start`, one path after another.
    pub(crate) fn channels(&self, start: NodeId, paths: &[Vec<EdgeId>]) -> Vec<Channel> {
        let mut channels = Vec::with_capacity(paths.iter().map(Vec::len).sum());
        for path in paths {
            if self.reversible && self.view.is_symmetric() {
                channels.extend(path.iter().map(|&span| self.channel(span, false)));
            } else {
                channels.extend(
                    self.view
                        .steps(start, path)
                        .map(|(span, against)| self.channel(span, against)),
                );
            }
        }
        channels
    }

    /// The lengths of the view's edges in each direction, from those of the channels.
    pub(crate) fn each_way<L: Length>(&self, lengths: &[L]) -> Vec<[L; 2]> {
        let length = |span, against| lengths[self.channel(span, against).index()];
        self.view.each_way(L::ZERO, length)
    }

    /// The original edges of paths that run between `ends`, given as their channels one after another.
    pub(crate) fn expand(
        &self,
        [source, target]: [NodeId; 2],
        channels: &[Channel],
    ) -> Vec<Vec<EdgeId>> {
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        let mut node = source;
        for span in channels.iter().map(|channel| self.owners[channel.index()]) {
            let [first, second] = self.graph.ends(span);
            let edges = &self.spans[span.index()];
            if node == first {
                path.extend(edges);
                node = second;
            } else {
                path.extend(edges.iter().rev());
                node = first;
            }
            if node == target {
                paths.push(std::mem::take(&mut path));
                node = source;
            }
        }
        paths
    }
}

struct Numbering {
    nodes: Vec<Option<NodeId>>,
    order: Vec<NodeId>,
}

impl Numbering {
    fn number(&mut self, node: NodeId) -> NodeId {
        *self.nodes[node.index()].get_or_insert_with(|| {
            self.order.push(node);
            NodeId::new(self.order.len() - 1)
        })
    }
}

struct Span {
    ends: [NodeId; 2],
    edges: Vec<EdgeId>,
    one_way: bool,
    /// The narrowest place and its capacity, for the first channel and for the way back.
    along: (Step, f64),
    back: Option<(Step, f64)>,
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
struct Walker<'a> {
    edges: &'a [Edge],
    graph: Graph,
    capacities: Capacities,
    open: Vec<bool>,
    stays: Vec<bool>,
}

impl<'a> Walker<'a> {
    fn new(instance: &'a Instance, capacities: Capacities, terminals: &[NodeId]) -> Self {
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
    fn take_spans(&mut self, start: NodeId) -> Vec<Span> {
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
