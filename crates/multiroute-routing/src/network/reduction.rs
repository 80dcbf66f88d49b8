//! The part of a network that can carry flow, with its spans contracted.
//!
//! Edges that carry nothing, loops, dead ends, components without a terminal and nodes that routes can
//! neither pass nor end at are dropped. A *span*, which is a path of like edges through nodes of degree
//! 2, becomes one edge. It has one *channel*, or one for each direction, with the capacity of the
//! narrowest edge, which is also where a length is cheapest. Neither step changes any program's
//! optimum. Nodes are numbered as a search meets them, which keeps neighbours close in memory.
//!
//! **Complexity.** O(n + m).

use multiroute_graph::internal::{ViewEdgeId, position_type};
use multiroute_graph::{
    Direction, EdgeId, Graph, Instance, Length, Link, LinkId, NodeId, PathSearch, View,
};

use super::spans::{Capacities, Span, Step, Walker};

/// The position of a span. A proof calls spans links, and numbers them in the same way.
pub type SpanId = LinkId;

/// A search for disjoint paths in the view of a reduced network.
pub type Search<'a, 'g, L> = PathSearch<'a, 'g, L, ViewEdgeId>;

position_type!(
    /// The position of a channel. Each span's first has the span's own, and the ways back follow.
    pub Channel
);

/// A smaller network, and the way back to the original.
#[derive(Debug)]
pub struct Reduction {
    /// Its shape, with an edge for each span. A one-way span leads from its first end to its second.
    pub graph: Graph<SpanId>,
    /// The same under the rules.
    pub view: View<SpanId, ViewEdgeId>,
    /// For each span, its edges from its first end to its second.
    pub spans: Vec<Vec<EdgeId>>,
    /// For each channel, where its capacity is least.
    pub narrowest: Vec<Step>,
    /// For each channel, that capacity. All are positive, unless they are for sale.
    pub capacities: Vec<f64>,
    /// For each channel, the metric of its edges together.
    pub metrics: Vec<f64>,
    /// For each node, its id in the instance.
    pub origins: Vec<NodeId>,
    /// Whether each bundle, turned round, is one of the opposite pair over the same channels.
    pub reversible: bool,
    use_of_capacities: Capacities,
    /// For each span, the channel that carries traffic from its second end to its first.
    returns: Vec<Channel>,
    /// For each channel, its span.
    owners: Vec<SpanId>,
    nodes: Vec<Option<NodeId>>,
}

impl Reduction {
    /// The part of the instance that routes between these terminals can use.
    pub fn new(instance: &Instance, capacities: Capacities, terminals: &[NodeId]) -> Self {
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
        Self::of(instance, capacities, found, numbering)
    }

    fn of(
        instance: &Instance,
        use_of_capacities: Capacities,
        found: Vec<Span>,
        numbering: Numbering,
    ) -> Self {
        let mut owners: Vec<SpanId> = (0..found.len()).map(SpanId::new).collect();
        let mut channels: Vec<(Step, f64)> = found.iter().map(|span| span.along).collect();
        let mut returns = Vec::with_capacity(found.len());
        for (index, span) in found.iter().enumerate() {
            returns.push(Channel::new(span.back.map_or(index, |_| channels.len())));
            channels.extend(span.back);
            owners.extend(span.back.map(|_| SpanId::new(index)));
        }
        let links: Vec<_> = found.iter().map(|span| (span.ends, span.one_way)).collect();
        let (narrowest, capacities) = channels.into_iter().unzip();
        let metric = |(channel, span): (usize, &SpanId)| {
            let Span { ends, edges, .. } = &found[span.index()];
            let (start, is_back) = (numbering.order[ends[0].index()], channel != span.index());
            let steps = instance.steps(start, edges);
            steps
                .map(|(edge, against)| instance[edge].metrics()[usize::from(against != is_back)])
                .sum()
        };
        let has_one_metric = instance
            .edges()
            .iter()
            .all(|edge| edge.reverse_metric.is_none());
        Self {
            metrics: owners.iter().enumerate().map(metric).collect(),
            graph: Graph::new(numbering.order.len(), links.iter().map(|link| link.0)).retyped(),
            view: View::new(instance, &numbering.order, &links).retyped(),
            reversible: has_one_metric
                && found
                    .iter()
                    .all(|span| !span.one_way && span.back.is_none()),
            spans: found.into_iter().map(|span| span.edges).collect(),
            narrowest,
            capacities,
            origins: numbering.order,
            use_of_capacities,
            returns,
            owners,
            nodes: numbering.nodes,
        }
    }

    /// A terminal's id in the smaller network.
    pub fn terminal(&self, original: NodeId) -> NodeId {
        self.nodes[original.index()].expect("terminals stay")
    }

    /// The channel that carries traffic along a span, or against it.
    #[inline]
    pub fn channel(&self, span: SpanId, against: bool) -> Channel {
        match against {
            true => self.returns[span.index()],
            false => Channel::new(span.index()),
        }
    }

    /// The span that a channel belongs to.
    #[inline]
    pub fn span(&self, channel: Channel) -> SpanId {
        self.owners[channel.index()]
    }

    /// The channels in which traffic leaves a node or, if `inward`, arrives there. A one-way span counts
    /// whichever way it leads.
    pub fn channels_at(&self, node: NodeId, inward: bool) -> impl Iterator<Item = Channel> {
        let spans = self.graph.neighbours(node);
        spans.map(move |(span, _)| self.channel(span, (self.graph.ends(span)[0] == node) == inward))
    }

    /// The channels of paths of the view that start at its node `start`, one path after another.
    pub fn channels(&self, start: NodeId, paths: &[Vec<ViewEdgeId>]) -> Vec<Channel> {
        let mut channels = Vec::with_capacity(paths.iter().map(Vec::len).sum());
        for path in paths {
            if self.reversible && self.view.is_symmetric() {
                channels.extend(path.iter().map(|edge| Channel::new(edge.index())));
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
    pub fn each_way<L: Length>(&self, lengths: &[L]) -> Vec<[L; 2]> {
        let length = |span, against| lengths[self.channel(span, against).index()];
        self.view.each_way(L::ZERO, length)
    }

    /// The original edges of paths that run between `ends`, given as their channels one after another.
    pub fn expand(&self, [source, target]: [NodeId; 2], channels: &[Channel]) -> Vec<Vec<EdgeId>> {
        // Answers can hold millions of paths, so none gets more room than it needs.
        let (mut path, mut ends) = (Vec::with_capacity(2 * channels.len()), Vec::new());
        let mut node = source;
        for span in channels.iter().map(|channel| self.owners[channel.index()]) {
            let [first, second] = self.graph.ends(span);
            match self.spans[span.index()][..] {
                [only] => path.push(only),
                ref edges if node == first => path.extend(edges),
                ref edges => path.extend(edges.iter().rev()),
            }
            node = if node == first { second } else { first };
            if node == target {
                ends.push(path.len());
                node = source;
            }
        }
        let mut start = 0;
        let own = |&end: &usize| path[std::mem::replace(&mut start, end)..end].to_vec();
        ends.iter().map(own).collect()
    }

    /// The spans as a proof names them.
    pub fn proof_links(&self) -> Vec<Link> {
        let link = |(span, edges): (usize, &Vec<EdgeId>)| {
            let ends = self.graph.ends(SpanId::new(span));
            Link::new(ends.map(|end| self.origins[end.index()]), edges.clone())
        };
        self.spans.iter().enumerate().map(link).collect()
    }

    /// Puts each channel's number on its narrowest edge, and `otherwise` wherever the capacity is zero.
    /// The second list is for the ways back, if any edge has one with a capacity of its own.
    pub fn by_edge(
        &self,
        instance: &Instance,
        numbers: &[f64],
        otherwise: f64,
    ) -> (Vec<f64>, Option<Vec<f64>>) {
        let unused = |capacity: f64| if capacity == 0.0 { otherwise } else { 0.0 };
        let (mut along, mut back, mut apart) = (Vec::new(), Vec::new(), false);
        for edge in instance.edges() {
            let both = match edge.direction {
                Direction::Duplex(each) if self.use_of_capacities != Capacities::Pooled => {
                    apart = true;
                    each.map(unused)
                }
                _ => [unused(edge.capacity), 0.0],
            };
            along.push(both[0]);
            back.push(both[1]);
        }
        for (step, &number) in self.narrowest.iter().zip(numbers) {
            let side = if step.reverse { &mut back } else { &mut along };
            side[step.edge.index()] = number;
        }
        (along, apart.then_some(back))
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
