//! Counts the routes of many pairs over one-way edges, where having h routes is no equivalence.
//!
//! **Method.** Each terminal is counted against a *hub*, which settles most pairs at once. If a source has
//! k routes to the hub and the hub has k to the target, no cut of fewer than k edges parts them, unless it
//! takes the one edge through a hub that is split. So one whole hub, or k split ones, prove k routes, as in
//! Even's test of connectivity. A count that falls short gives a cut, which bounds all of that terminal's
//! pairs across it. Further hubs lie on the routes of pairs that are still open, and the last pairs are
//! counted one by one.
//!
//! **Guarantee.** The counts are exact up to their limits.
//!
//! **Complexity.** At most two flows for each pair, and as a rule a few for each terminal. They run in parallel.

use rayon::prelude::*;

use crate::instance::ids::Position;
use crate::{Control, Graph, NodeId, RouteCounter};

/// The fewest flows of a parallel job, which make up for allocating its work space.
const JOB: usize = 32;

/// Where a node is entered, and where it is left. They differ if it is split.
pub(super) type Hub = [NodeId; 2];

/// What is known of a pair's routes.
#[derive(Clone, Copy)]
struct Count {
    ends: [NodeId; 2],
    least: usize,
    most: usize,
}

impl Count {
    fn is_open(&self) -> bool {
        self.least < self.most
    }
}

/// The edges of a graph that routes may use.
pub(super) struct Counting<'a, E> {
    pub(super) graph: &'a Graph<E>,
    /// By edge.
    pub(super) present: &'a [bool],
    pub(super) control: &'a Control,
}

impl<E: Position> Counting<'_, E> {
    /// For each pair of nodes, its number of routes up to the limit beside it, unless the control stops the
    /// count first. `hub` names the hub, if any, that a path over an edge passes.
    pub(super) fn count(
        &self,
        pairs: impl Iterator<Item = ([NodeId; 2], usize)>,
        hub: impl Fn(E) -> Option<Hub>,
    ) -> Vec<Option<usize>> {
        let unknown = |(ends, most)| Count {
            ends,
            least: 0,
            most,
        };
        let mut counts: Vec<Count> = pairs.map(unknown).collect();
        // The open pairs by their source, and by their target.
        let mut open = [0, 1].map(|side| {
            let mut order: Vec<usize> = (0..counts.len()).collect();
            order.sort_by_key(|&at| counts[at].ends[side]);
            order
        });
        let (mut hubs, mut flows) = (Vec::new(), 0);
        for round in 1.. {
            for order in &mut open {
                order.retain(|&at| counts[at].is_open());
            }
            let by_terminal = [0, 1].map(|side| {
                let same = |&a: &usize, &b: &usize| counts[a].ends[side] == counts[b].ends[side];
                Vec::from_iter(open[side].chunk_by(same))
            });
            flows += by_terminal[0].len() + by_terminal[1].len();
            if flows >= open[0].len() || self.control.stop().is_some() {
                break;
            }
            // Multiples of the golden ratio spread evenly over the pairs.
            let place = (f64::from(round) * 0.618_034).fract() * open[0].len() as f64;
            let sample = counts[open[0][place as usize]];
            let chosen = self.choose(sample, |edge| hub(edge).filter(|hub| !hubs.contains(hub)));
            hubs.push(chosen);
            self.count_through(chosen, &by_terminal, &mut counts);
        }
        let last = |counter: &mut RouteCounter<E>, count: &Count| match count.is_open() {
            true if self.control.stop().is_some() => None,
            true => Some(counter.count(count.ends, count.most, |edge| self.present[edge.index()])),
            false => Some(count.most),
        };
        let counts = counts.par_iter().with_min_len(JOB);
        counts
            .map_init(|| RouteCounter::new(self.graph), last)
            .collect()
    }

    /// The best connected hub on a pair's routes, or else its source, whose cuts still tell something.
    fn choose(&self, pair: Count, hub: impl Fn(E) -> Option<Hub>) -> Hub {
        let mut counter = RouteCounter::new(self.graph);
        counter.count(pair.ends, pair.most, |edge| self.present[edge.index()]);
        let score = |&[entry, exit]: &Hub| {
            let [arriving, leaving] = [
                self.graph.open_arcs(entry, 1),
                self.graph.open_arcs(exit, 0),
            ];
            let degree = arriving.len().min(leaving.len());
            (degree.min(pair.most), entry == exit, degree)
        };
        let best = counter.used().filter_map(hub).max_by_key(score);
        best.unwrap_or([pair.ends[0]; 2])
    }

    /// Counts from each source to the hub and from the hub to each target, and draws the conclusions.
    fn count_through(&self, hub: Hub, by_terminal: &[Vec<&[usize]>; 2], counts: &mut [Count]) {
        let mut through = vec![usize::MAX; counts.len()];
        for (side, groups) in by_terminal.iter().enumerate() {
            let work_space = || {
                (
                    RouteCounter::new(self.graph),
                    vec![false; self.graph.node_count()],
                )
            };
            let found: Vec<(usize, Vec<usize>)> = (groups.par_iter().with_min_len(JOB))
                .map_init(work_space, |(counter, marks), pairs| {
                    self.count_terminal(counter, marks, hub, side, pairs, counts)
                })
                .collect();
            for (pairs, (routes, across)) in groups.iter().zip(found) {
                pairs
                    .iter()
                    .for_each(|&at| through[at] = through[at].min(routes));
                across
                    .iter()
                    .for_each(|&at| counts[at].most = counts[at].most.min(routes));
            }
        }
        for &at in by_terminal[0].iter().copied().flatten() {
            let count = &mut counts[at];
            if through[at] >= count.most {
                count.least += if hub[0] == hub[1] { count.most } else { 1 };
            }
        }
    }

    /// The routes between the hub and the end that these pairs share, up to the most that they may have, and
    /// the pairs that have no more. `marks` is all false before and after.
    fn count_terminal(
        &self,
        counter: &mut RouteCounter<E>,
        marks: &mut [bool],
        mut ends: Hub,
        side: usize,
        pairs: &[usize],
        counts: &[Count],
    ) -> (usize, Vec<usize>) {
        if self.control.stop().is_some() {
            return (0, Vec::new());
        }
        let terminal = counts[pairs[0]].ends[side];
        ends.reverse();
        ends[side] = terminal;
        let limit = pairs.iter().fold(0, |most, &at| counts[at].most.max(most));
        let Some(cut) = counter.separate(ends, limit, |edge| self.present[edge.index()]) else {
            return (limit, Vec::new());
        };
        cut.side.iter().for_each(|node| marks[node.index()] = true);
        let is_across =
            |&at: &usize| marks[counts[at].ends[1 - side].index()] != marks[terminal.index()];
        let across = pairs.iter().copied().filter(is_across).collect();
        cut.side.iter().for_each(|node| marks[node.index()] = false);
        (cut.routes, across)
    }
}
