//! The shortest path within limits on hops and metric: a resource-constrained shortest path.
//!
//! **Problem.** NP-hard under a limit on the metric, unless that is also the length.
//!
//! **Method.** Label setting. A label is a path from the start. They are taken in the order of their length
//! plus the least length left, as in A*, so the first to reach the end is the shortest. One is dropped if it
//! cannot reach the end within the limits, or an earlier one at its node used no more of either. What is
//! left is measured only over the edges that some path within the limits can use.
//!
//! **Guarantee.** The path is the shortest, unless the search gives up and says so.
//!
//! **Complexity.** Up to five shortest-path trees for a commodity. A path then takes a label for each way to
//! trade length against the limits, of which there are few in practice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::internal::{Frontier, ViewEdgeId};
use multiroute_graph::{Control, Graph, Length, NodeId};

use crate::grid::Whole;
use crate::network::usage::{Allowance, Usage};

/// The most labels of one search, which take about 200 MiB.
const MOST_LABELS: usize = 2_000_000;
/// The labels between two looks at the clock: about a millisecond's worth.
const BETWEEN_CHECKS: usize = 4096;
/// No label.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Label<L> {
    length: L,
    used: Usage,
    node: NodeId,
    /// The label that it extends, and over which edge.
    parent: u32,
    edge: ViewEdgeId,
    /// Once it is taken: the one taken before it at its node.
    earlier: u32,
}

/// The searches of one commodity.
pub(super) struct LabelSearch<'a, L> {
    graph: &'a Graph<ViewEdgeId>,
    ends: [NodeId; 2],
    allowance: Allowance<'a>,
    control: &'a Control,
    /// For each node within the limits, the least usage from the start, and to the end.
    least_usage: [Vec<Option<Usage>>; 2],
    /// The least length to the end.
    left: Frontier<L>,
    labels: Vec<Label<L>>,
    waiting: BinaryHeap<Reverse<(L, i64, u32)>>,
    /// For each node, the last label that was taken there.
    taken: Vec<u32>,
    /// Whether some search ended without its answer.
    pub(super) gave_up: bool,
}

/// The edges over which a path may leave a node or, `backwards`, arrive there. Each comes with its other end,
/// and the side from which the path uses it.
fn arcs(
    graph: &Graph<ViewEdgeId>,
    node: NodeId,
    backwards: bool,
) -> impl Iterator<Item = (ViewEdgeId, NodeId, usize)> {
    graph.neighbours(node).filter_map(move |(edge, other)| {
        let against = (graph.ends(edge)[0] == node) == backwards;
        (!against || !graph.is_one_way(edge)).then_some((edge, other, usize::from(against)))
    })
}

/// Settles the nodes below `limit` from a root. `length` is given an edge, its side, and its two ends as met.
fn grow<T: Length>(
    frontier: &mut Frontier<T>,
    graph: &Graph<ViewEdgeId>,
    (root, backwards): (NodeId, bool),
    limit: T,
    length: impl Fn(ViewEdgeId, usize, [NodeId; 2]) -> Option<T>,
) {
    frontier.restart(&[root]);
    while let Some(node) = frontier.settle(limit) {
        for (edge, other, side) in arcs(graph, node, backwards) {
            if let Some(length) = length(edge, side, [node, other]) {
                frontier.offer(other, frontier.radius() + length, ());
            }
        }
    }
}

impl<'a, L: Whole> LabelSearch<'a, L> {
    /// It must [`aim`](Self::aim) before it searches.
    pub(super) fn new(
        graph: &'a Graph<ViewEdgeId>,
        ends: [NodeId; 2],
        allowance: Allowance<'a>,
        control: &'a Control,
    ) -> Self {
        let (nodes, most) = (graph.node_count(), allowance.most);
        let (mut by_metric, mut by_hops) = (Frontier::new(nodes), Frontier::new(nodes));
        let least_usage = [(ends[0], false), (ends[1], true)].map(|root| {
            if allowance.limits.metric.is_some() {
                let metric = |edge, side, _| Some(allowance.usage(edge, side).metric);
                grow(&mut by_metric, graph, root, most.metric + 1, metric);
            }
            if allowance.limits.hops.is_some() {
                let hops = |edge, side, _| Some(allowance.usage(edge, side).hops);
                grow(&mut by_hops, graph, root, most.hops + 1, hops);
            }
            let least = (0..nodes).map(NodeId::new).map(|node| Usage {
                metric: if allowance.limits.metric.is_some() {
                    by_metric.distance(node)
                } else {
                    0
                },
                hops: if allowance.limits.hops.is_some() {
                    by_hops.distance(node)
                } else {
                    0
                },
            });
            least
                .map(|least| least.is_within(most).then_some(least))
                .collect()
        });
        Self {
            graph,
            ends,
            allowance,
            control,
            least_usage,
            left: Frontier::new(nodes),
            labels: Vec::new(),
            waiting: BinaryHeap::new(),
            taken: vec![NONE; nodes],
            gave_up: false,
        }
    }

    /// Prepares for searches under these lengths, or under any that are nowhere less.
    pub(super) fn aim(&mut self, lengths: &[[L; 2]]) {
        let (allowance, [before, after]) = (self.allowance, &self.least_usage);
        let length = |edge: ViewEdgeId, side: usize, [head, tail]: [NodeId; 2]| {
            let through =
                before[tail.index()]? + allowance.usage(edge, side) + after[head.index()]?;
            through
                .is_within(allowance.most)
                .then(|| lengths[edge.index()][side])
        };
        grow(
            &mut self.left,
            self.graph,
            (self.ends[1], true),
            L::INFINITE,
            length,
        );
    }

    /// The shortest path within the limits, if it is below `limit`.
    pub(super) fn shortest(&mut self, lengths: &[[L; 2]], limit: L) -> Option<Vec<ViewEdgeId>> {
        for label in self.labels.drain(..) {
            self.taken[label.node.index()] = NONE;
        }
        self.waiting.clear();
        let start = Label {
            length: L::ZERO,
            used: Usage::default(),
            node: self.ends[0],
            parent: NONE,
            edge: ViewEdgeId::new(0),
            earlier: NONE,
        };
        self.offer(start, limit);
        for count in 1_usize.. {
            let Reverse((_, _, at)) = self.waiting.pop()?;
            let label = self.labels[at as usize];
            if label.node == self.ends[1] {
                return Some(self.path(at));
            }
            if self.labels.len() > MOST_LABELS
                || count % BETWEEN_CHECKS == 0 && self.control.stop().is_some()
            {
                break;
            }
            if self.is_dominated(&label) {
                continue;
            }
            self.take(at);
            for (edge, node, side) in arcs(self.graph, label.node, false) {
                let longer = Label {
                    length: label.length + lengths[edge.index()][side],
                    used: label.used + self.allowance.usage(edge, side),
                    node,
                    parent: at,
                    edge,
                    earlier: NONE,
                };
                self.offer(longer, limit);
            }
        }
        self.gave_up = true;
        None
    }

    #[inline]
    fn offer(&mut self, label: Label<L>, limit: L) {
        let (left, after) = (
            self.left.distance(label.node),
            self.least_usage[1][label.node.index()],
        );
        let Some(reach) = after
            .filter(|_| left < L::INFINITE)
            .map(|after| label.used + after)
        else {
            return;
        };
        if label.length + left < limit
            && reach.is_within(self.allowance.most)
            && !self.is_dominated(&label)
        {
            // Among equally long labels, those that can end with the least usage go first.
            let usage = (reach.metric >> 40) as i64 + reach.hops;
            self.waiting.push(Reverse((
                label.length + left,
                usage,
                self.labels.len() as u32,
            )));
            self.labels.push(label);
        }
    }

    /// The labels that were taken at a node, the last first.
    fn taken_at(&self, node: NodeId) -> impl Iterator<Item = (u32, &Label<L>)> {
        let label = |at: u32| Some((at, self.labels.get(at as usize)?));
        std::iter::successors(label(self.taken[node.index()]), move |(_, last)| {
            label(last.earlier)
        })
    }

    fn is_dominated(&self, label: &Label<L>) -> bool {
        self.taken_at(label.node)
            .any(|(_, other)| other.used.is_within(label.used))
    }

    /// Lists a label at its node, in place of the last few if they used no less. With one limit, that is all.
    fn take(&mut self, at: u32) {
        let Label { node, used, .. } = self.labels[at as usize];
        let kept = self
            .taken_at(node)
            .find(|(_, other)| !used.is_within(other.used));
        self.labels[at as usize].earlier = kept.map_or(NONE, |(at, _)| at);
        self.taken[node.index()] = at;
    }

    fn path(&self, mut at: u32) -> Vec<ViewEdgeId> {
        let mut edges = Vec::new();
        while self.labels[at as usize].parent != NONE {
            edges.push(self.labels[at as usize].edge);
            at = self.labels[at as usize].parent;
        }
        edges.reverse();
        edges
    }
}
