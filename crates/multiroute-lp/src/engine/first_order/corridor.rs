//! New bundles from the pieces of a commodity's old ones.
//!
//! **Problem.** A pass finds one bundle for each commodity, and on a large network its searches take
//! nearly all of the time.
//!
//! **Method.** A commodity's bundles cross each other often. Cut at the crossings, they make a small
//! network, its *corridor*, in which the oracle finds the best way to join the pieces anew.
//!
//! **Guarantee.** The bundles obey all rules of the view. They prove no bound.
//!
//! **Complexity.** Linear in the old bundles, and a search among their crossings.

use std::collections::VecDeque;

use multiroute_graph::internal::{ViewEdgeId, position_type};
use multiroute_graph::{NodeId, Oracle, View};
use multiroute_routing::internal::{Channel, Column, Network};
use rayon::prelude::*;

use super::live::LiveBundles;
use crate::engine::goal::{Amounts, Goal};
use crate::engine::pricing::Priced;
use crate::engine::task::Task;

/// The most steps within the corridors between two passes. A judgement: by then they have little more to give.
const MOST_STEPS: usize = 8;
/// What a step costs for each bundle and each channel, and a pass for each node that it settles, where a channel
/// of a bundle costs 1. These decide only how many steps are taken. The last was tuned on road networks, and
/// the others are rough estimates.
const BUNDLE_COST: usize = 100;
const CHANNEL_COST: usize = 4;
const SETTLING_COST: usize = 3;

/// What the last passes found and cost.
#[derive(Default)]
pub(super) struct Recent {
    /// The newest last. Those that carry nothing widen the corridors too.
    columns: VecDeque<Column>,
    work: usize,
}

impl Recent {
    pub(super) fn learn(&mut self, priced: &Priced) {
        self.columns.extend(priced.columns.iter().cloned());
        self.work = priced.work;
    }

    /// The corridors of the commodities that have several bundles, and how many steps within them cost
    /// about as much as a pass.
    pub(super) fn corridors(&mut self, task: &Task, live: &LiveBundles) -> (Vec<Corridor>, usize) {
        let mut columns: Vec<&Column> = live.packing().map(|(column, _)| column).collect();
        self.columns
            .drain(..self.columns.len().saturating_sub(columns.len()));
        let costs = columns
            .iter()
            .map(|column| BUNDLE_COST + column.channels.len());
        let step = costs.sum::<usize>() + CHANNEL_COST * task.capacities.len() + 1;
        let steps = MOST_STEPS.min(self.work * SETTLING_COST / step);
        if steps == 0 || task.network.needs_cases() {
            return (Vec::new(), 0);
        }
        columns.extend(&self.columns);
        columns.sort_by_key(|column| (column.commodity, column.fingerprint));
        columns.dedup_by_key(|column| (column.commodity, column.fingerprint));
        let groups = columns.par_chunk_by(|a, b| a.commodity == b.commodity);
        let several = groups.filter(|own| own.len() > 1);
        let built = several.map_init(
            || Marks::new(task.network),
            |marks, own| marks.corridor(task.network, own),
        );
        (built.collect(), steps)
    }
}

position_type!(
    /// The position of a piece in its corridor.
    PieceId
);

/// One commodity's corridor. Its ends are the nodes 0 and 1, and each link is a one-way piece.
pub(super) struct Corridor {
    commodity: usize,
    view: View<PieceId, ViewEdgeId>,
    /// The channels of all pieces, and where each piece starts among them.
    channels: Vec<Channel>,
    starts: Vec<usize>,
}

impl Corridor {
    /// The best bundle within it, unless amounts are free and that is too long.
    pub(super) fn best(&self, goal: &dyn Goal, lengths: &[f64]) -> Option<Column> {
        let network = goal.task().network;
        let own = &network.commodities[self.commodity];
        let length = |link: PieceId| self.piece(link).iter().map(|at| lengths[at.index()]).sum();
        let pieces: Vec<f64> = (0..self.starts.len() - 1)
            .map(PieceId::new)
            .map(length)
            .collect();
        let pieces = self.view.each_way(0.0, |link, _| pieces[link.index()]);
        let [start, end] = self.view.ends([0, 1].map(NodeId::new));
        let mut oracle = Oracle::new(self.view.graph());
        let mut tree = oracle.towards_each_way(end, &pieces);
        let mut search = tree.search(start);
        while search.count() < own.routes {
            search.add_path()?;
        }
        goal.widen(self.commodity, &mut search);
        let paths = search.count();
        let pays = search.cost() < goal.worth(self.commodity, paths);
        (pays || goal.amounts() == Amounts::Fixed).then_some(())?;
        let links = search
            .paths()
            .into_iter()
            .flatten()
            .filter_map(|edge| self.view.link(edge));
        let channels: Vec<Channel> = links.flat_map(|link| self.piece(link)).copied().collect();
        // Two paths can use a span in opposite directions, where that costs nothing.
        let mut spans: Vec<_> = channels
            .iter()
            .map(|&at| network.reduction.span(at))
            .collect();
        spans.sort_unstable();
        spans
            .is_sorted_by(|a, b| a < b)
            .then(|| Column::new(self.commodity, paths, channels))
    }

    fn piece(&self, link: PieceId) -> &[Channel] {
        &self.channels[self.starts[link.index()]..self.starts[link.index() + 1]]
    }
}

/// A span that some bundle uses, in the direction that it does.
struct Traversal {
    channel: Channel,
    /// Twice the span's position, plus 1 against it.
    way: usize,
    tail: NodeId,
    head: NodeId,
}

/// How many traversals arrive at a node, and how many leave it.
#[derive(Clone, Copy, Default)]
struct Degree {
    arriving: u32,
    leaving: u32,
}

/// Work space, which is blank between two corridors.
struct Marks {
    /// For each span and direction, whether it has been met.
    met: Vec<bool>,
    degrees: Vec<Degree>,
    /// For each node, its id in the corridor.
    ids: Vec<Option<NodeId>>,
}

impl Marks {
    fn new(network: &Network) -> Self {
        let graph = &network.reduction.graph;
        Self {
            met: vec![false; 2 * graph.edge_count()],
            degrees: vec![Degree::default(); graph.node_count()],
            ids: vec![None; graph.node_count()],
        }
    }

    /// Each span once for each way that it is used, in the order of the paths. So the way on from a node
    /// that is no crossing comes right after the way there.
    fn traversals(&mut self, network: &Network, columns: &[&Column]) -> Vec<Traversal> {
        let [source, target] = network.commodities[columns[0].commodity].ends;
        let (mut traversals, mut tail) = (Vec::new(), source);
        for &channel in columns.iter().flat_map(|column| column.channels.iter()) {
            let span = network.reduction.span(channel);
            let ends = network.reduction.graph.ends(span);
            let against = usize::from(tail != ends[0]);
            let (way, head) = (2 * span.index() + against, ends[1 - against]);
            if !std::mem::replace(&mut self.met[way], true) {
                traversals.push(Traversal {
                    channel,
                    way,
                    tail,
                    head,
                });
                self.degrees[head.index()].arriving += 1;
                self.degrees[tail.index()].leaving += 1;
            }
            tail = if head == target { source } else { head };
        }
        traversals
    }

    fn corridor(&mut self, network: &Network, columns: &[&Column]) -> Corridor {
        let (commodity, reduction) = (columns[0].commodity, &network.reduction);
        let traversals = self.traversals(network, columns);
        let mut nodes = Vec::new();
        let mut id = |node: NodeId| {
            *self.ids[node.index()].get_or_insert_with(|| {
                nodes.push(node);
                NodeId::new(nodes.len() - 1)
            })
        };
        let (mut links, mut starts) = (Vec::new(), vec![0]);
        _ = network.commodities[commodity].ends.map(&mut id);
        for (at, last) in traversals.iter().enumerate() {
            let degree = self.degrees[last.head.index()];
            if degree.arriving != 1 || degree.leaving != 1 {
                let first = &traversals[starts[links.len()]];
                links.push(([first.tail, last.head].map(&mut id), true));
                starts.push(at + 1);
            }
        }
        for traversal in &traversals {
            self.met[traversal.way] = false;
            for end in [traversal.tail, traversal.head] {
                (self.degrees[end.index()], self.ids[end.index()]) = (Degree::default(), None);
            }
        }
        let origins: Vec<NodeId> = nodes
            .iter()
            .map(|node| reduction.origins[node.index()])
            .collect();
        Corridor {
            commodity,
            view: View::new(network.instance, &origins, &links).retyped(),
            channels: traversals.iter().map(|own| own.channel).collect(),
            starts,
        }
    }
}

#[cfg(test)]
mod tests {
    use multiroute_graph::Control;
    use multiroute_routing::internal::Capacities;
    use multiroute_testkit::random;
    use rand::Rng;

    use super::*;
    use crate::engine::goal::concurrent::Concurrent;
    use crate::engine::pricing::Request;

    #[test]
    fn its_best_lies_between_the_old_bundles_and_the_shortest() {
        let mut improved = 0;
        for seed in 0..200 {
            let mut rng = random::rng(seed);
            let mut instance = random::streets(&mut rng, 9, 1);
            if seed % 2 == 1 {
                instance = random::with_rules(&mut rng, &instance);
            }
            let network = Network::new(&instance, 2, Capacities::EachWay, |_| true);
            let (task, control) = (Task::new(&network), Control::new());
            let goal = Concurrent {
                task: task.clone(),
                counts_surplus: false,
            };
            let mut draw =
                || Vec::from_iter(task.capacities.iter().map(|_| rng.random_range(0.1..1.0)));
            let shortest = |lengths: &[f64]| {
                goal.price(&Request::new(lengths, 0.0, &control))
                    .columns
                    .pop()
            };
            let old: Vec<Column> = (0..5).filter_map(|_| shortest(&draw())).collect();
            if old.is_empty() {
                continue;
            }
            let lengths = draw();
            let corridor = Marks::new(&network).corridor(&network, &Vec::from_iter(&old));
            let length = corridor.best(&goal, &lengths).unwrap().length(&lengths);
            let known = old
                .iter()
                .map(|column| column.length(&lengths))
                .fold(f64::MAX, f64::min);
            let least = shortest(&lengths).unwrap().length(&lengths);
            assert!(
                least - 1e-9 <= length && length <= known + 1e-9,
                "seed {seed}"
            );
            improved += usize::from(length < known - 1e-9);
        }
        assert!(improved > 40, "{improved}");
    }
}
