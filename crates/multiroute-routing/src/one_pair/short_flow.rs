//! One pair's flow of a given value, on routes of little metric.
//!
//! **Method.** The primal-dual one. A round prices the nodes by their distance from the source over
//! ways with room, and sends all that fits on the shortest paths. What is missing when the rounds are
//! used up takes paths of few edges.
//!
//! **Guarantee.** The metric is the least if the rounds suffice. The value does not depend on them.
//!
//! **Complexity.** One search and one maximum flow for each round.

use multiroute_graph::internal::{Frontier, ViewEdgeId};
use multiroute_graph::{Control, FlowSearch, NodeId, Stop};

use super::pair_network::PairNetwork;
use crate::grid::Grid;

/// The edges that the rounds may look at together, and the rounds that a network of any size gets.
/// A judgement: the rounds then take about as long as the maximum flows before them.
const WORK: usize = 3_000_000;
const FEWEST_ROUNDS: usize = 4;
/// The percentage of the time that they may use, which leaves most of it for the flow's value.
const ROUNDS_SHARE: u8 = 30;

/// A flow from the pair's source to its target.
pub(super) struct Flow {
    /// On each edge of the view, positive from its first end to its second.
    pub(super) amounts: Vec<i128>,
    pub(super) value: i128,
    /// Why it may be less than fits.
    pub(super) stopped: Option<Stop>,
}

/// As much as fits into the capacities, up to `limit`. Only a `short` flow minds the metric.
pub(super) fn send(
    network: &PairNetwork,
    capacities: &[[i128; 2]],
    limit: i128,
    short: bool,
    control: &Control,
) -> Flow {
    let mut sender = Sender {
        network,
        capacities,
        limit,
        search: FlowSearch::new(network.graph),
        flow: Flow {
            amounts: vec![0; capacities.len()],
            value: 0,
            stopped: None,
        },
    };
    if short {
        sender.send_shortest(&control.share(ROUNDS_SHARE));
    }
    if sender.flow.value < limit {
        sender.add(|_| [1, 1], control);
    }
    sender.flow
}

struct Sender<'a> {
    network: &'a PairNetwork<'a>,
    capacities: &'a [[i128; 2]],
    limit: i128,
    search: FlowSearch<'a, i128, ViewEdgeId>,
    flow: Flow,
}

impl Sender<'_> {
    fn send_shortest(&mut self, control: &Control) {
        let (reduction, graph) = (self.network.reduction, self.network.graph);
        // Up to two edges of the view stand for a channel, and prices add to lengths.
        let metrics = reduction.each_way(&Grid::<i64>::new(&reduction.metrics, 4).lengths);
        let mut prices = vec![0; graph.node_count()];
        for _ in 0..FEWEST_ROUNDS + WORK / graph.edge_count() {
            let done = self.flow.value == self.limit || control.stop().is_some();
            if done || !self.raise(&mut prices, &metrics) {
                return;
            }
            let reach = |edge: usize| {
                let [tail, head] = self.network.passage(2 * edge);
                let rise = prices[head.index()] - prices[tail.index()];
                let reach = |rise: i64, own: usize| {
                    i8::from(rise >= metrics[edge][own]) - i8::from(rise < -metrics[edge][1 - own])
                };
                [reach(rise, 0), reach(-rise, 1)]
            };
            self.add(reach, control);
        }
    }

    /// Sends more. `reach` says how far the flow on an edge may move each way: 1 is to that way's
    /// capacity, 0 to no flow, and −1 not at all.
    fn add(&mut self, reach: impl Fn(usize) -> [i8; 2], control: &Control) {
        let Flow { amounts, value, .. } = &mut self.flow;
        let room = |(edge, (&amount, both)): (usize, (&i128, &[i128; 2]))| {
            let (reach, along) = (reach(edge), [amount, -amount]);
            [0, 1].map(|side| match reach[side] {
                1 => both[side] - along[side],
                0 => -along[side],
                _ => 0,
            })
        };
        let edges = amounts.iter().zip(self.capacities).enumerate();
        let rooms: Vec<[i128; 2]> = edges.map(room).collect();
        let ends = &self.network.ends;
        let sent = self.search.send(
            &rooms,
            [&ends[..1], &ends[1..]],
            self.limit - *value,
            control,
        );
        let more = self.search.flows();
        (amounts.iter_mut().zip(more)).for_each(|(amount, more)| *amount += more);
        for (edge, _) in self.network.graph.neighbours(ends[0]) {
            let leaves = self.network.graph.ends(edge)[0] == ends[0];
            *value += more[edge.index()] * if leaves { 1 } else { -1 };
        }
        self.flow.stopped = sent.err();
    }

    /// Raises the prices until they rise by the metric along the shortest paths with room, and by no
    /// more on any way with room. False if there is no such path.
    fn raise(&self, prices: &mut [i64], metrics: &[[i64; 2]]) -> bool {
        let (graph, [source, target]) = (self.network.graph, self.network.ends);
        let mut frontier = Frontier::<i64>::new(prices.len());
        frontier.restart(&[source]);
        while let Some(node) = frontier.settle(i64::MAX) {
            let distance = frontier.radius();
            if node == target {
                for (node, price) in prices.iter_mut().enumerate() {
                    *price += frontier.distance(NodeId::new(node)).min(distance);
                }
                return true;
            }
            for (edge, head) in graph.neighbours(node) {
                let (side, edge) = (usize::from(graph.ends(edge)[0] != node), edge.index());
                let along = [self.flow.amounts[edge], -self.flow.amounts[edge]][side];
                let metric = if along < 0 {
                    -metrics[edge][1 - side]
                } else {
                    metrics[edge][side]
                };
                let further = distance + metric + prices[node.index()] - prices[head.index()];
                if along < self.capacities[edge][side] {
                    frontier.offer(head, further, ());
                }
            }
        }
        false
    }
}
