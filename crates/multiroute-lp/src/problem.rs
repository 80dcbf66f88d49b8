//! A program as the engines see it: bundles packed into the links of a reduced network.

use std::ops::Range;
use std::sync::Arc;

use multiroute_graph::{EdgeId, Instance, NodeId, Pair, PairId, Program, route_counts};

use crate::reduction::Reduction;

/// The most commodities that share one shortest-path tree, so that one hub fills several threads.
const GROUP_SIZE: usize = 64;

/// What a packing of bundles tries to achieve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The dual of (1): the most Σ (paths − h + 1)·amount.
    Surplus,
    /// (7) divided by h: the most Σ amount.
    Total,
    /// The dual of (11): the largest share of every demand.
    Share,
}

/// A pair that can send something, turned so that many share their second end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Commodity {
    pub(crate) pair: PairId,
    pub(crate) ends: [NodeId; 2],
    pub(crate) reversed: bool,
    pub(crate) demand: f64,
}

/// A bundle of one commodity.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) commodity: usize,
    /// Its number of paths less h − 1: what a unit of it earns, and so how long it must be.
    pub(crate) worth: f64,
    /// The links of its paths, one path after another.
    pub(crate) links: Arc<[EdgeId]>,
    /// A hash of the commodity and the set of links.
    pub(crate) fingerprint: u64,
}

impl Column {
    pub(crate) fn new(commodity: usize, worth: f64, links: Vec<EdgeId>) -> Self {
        let hashes = links.iter().map(|link| scramble(link.index() as u64));
        let fingerprint = hashes.fold(scramble(!(commodity as u64)), u64::wrapping_add);
        Self {
            commodity,
            worth,
            links: links.into(),
            fingerprint,
        }
    }

    pub(crate) fn length(&self, lengths: &[f64]) -> f64 {
        self.links.iter().map(|link| lengths[link.index()]).sum()
    }
}

/// The SplitMix64 mixing function.
pub(crate) fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

#[derive(Debug)]
pub(crate) struct Problem<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) goal: Goal,
    pub(crate) routes: usize,
    pub(crate) reduction: Reduction,
    /// The capacity of each link. All are positive.
    pub(crate) capacities: Vec<f64>,
    pub(crate) commodities: Vec<Commodity>,
    /// Runs of commodities that share their second end.
    pub(crate) groups: Vec<Range<usize>>,
    /// A pair that makes the optimum of (11) zero: it has demand, but lacks h routes with capacity.
    pub(crate) starved: Option<Pair>,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(instance: &'a Instance, program: Program, routes: usize) -> Self {
        let goal = match program {
            Program::Cut => Goal::Surplus,
            Program::Concurrent => Goal::Share,
            _ => Goal::Total,
        };
        let (graph, capacities, pairs) =
            (instance.graph(), instance.capacities(), instance.pairs());
        let counts = route_counts(&graph, pairs, routes, |edge| capacities[edge.index()] > 0.0);
        let (mut served, unserved): (Vec<usize>, Vec<usize>) = (0..pairs.len())
            .filter(|&index| goal != Goal::Share || pairs[index].demand > 0.0)
            .partition(|&index| counts[index] == routes);
        let starved = unserved
            .first()
            .filter(|_| goal == Goal::Share)
            .map(|&index| pairs[index]);
        if starved.is_some() {
            served.clear();
        }
        let terminals: Vec<NodeId> = served
            .iter()
            .flat_map(|&index| pairs[index].ends())
            .collect();
        let reduction = Reduction::new(&graph, &capacities, &terminals);
        let commodities = commodities(&reduction, pairs, &served);
        Self {
            instance,
            goal,
            routes,
            capacities: reduction.capacities.clone(),
            reduction,
            groups: groups(&commodities),
            commodities,
            starved,
        }
    }

    /// The program's objective divided by the goal's.
    pub(crate) fn objective_factor(&self) -> f64 {
        if self.goal == Goal::Total {
            self.routes as f64
        } else {
            1.0
        }
    }

    pub(crate) fn least_capacity(&self) -> f64 {
        self.capacities
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    }

    /// Σ capacity × length over the links.
    pub(crate) fn volume(&self, lengths: &[f64]) -> f64 {
        self.capacities
            .iter()
            .zip(lengths)
            .map(|(capacity, length)| capacity * length)
            .sum()
    }

    /// Each link's load as a fraction of its capacity.
    pub(crate) fn usage<'c>(
        &self,
        packing: impl IntoIterator<Item = (&'c Column, f64)>,
    ) -> Vec<f64> {
        let mut usage = vec![0.0; self.capacities.len()];
        for (column, amount) in packing {
            column
                .links
                .iter()
                .for_each(|link| usage[link.index()] += amount);
        }
        usage
            .iter_mut()
            .zip(&self.capacities)
            .for_each(|(load, capacity)| *load /= capacity);
        usage
    }
}

/// Turns each pair so that its busier terminal comes second, and sorts them by that terminal.
fn commodities(reduction: &Reduction, pairs: &[Pair], served: &[usize]) -> Vec<Commodity> {
    let ends = |index: usize| pairs[index].ends().map(|end| reduction.terminal(end));
    let mut busyness = vec![0_usize; reduction.graph.node_count()];
    served
        .iter()
        .flat_map(|&index| ends(index))
        .for_each(|end| busyness[end.index()] += 1);
    let turned = served.iter().map(|&index| {
        let [source, target] = ends(index);
        let reversed = (busyness[source.index()], source) > (busyness[target.index()], target);
        Commodity {
            pair: PairId::new(index),
            ends: if reversed {
                [target, source]
            } else {
                [source, target]
            },
            reversed,
            demand: pairs[index].demand,
        }
    });
    let mut commodities: Vec<Commodity> = turned.collect();
    commodities.sort_by_key(|commodity| (commodity.ends[1], commodity.ends[0]));
    commodities
}

fn groups(commodities: &[Commodity]) -> Vec<Range<usize>> {
    let runs = commodities.chunk_by(|a, b| a.ends[1] == b.ends[1]);
    let mut end = 0;
    runs.flat_map(|run| run.chunks(GROUP_SIZE))
        .map(|group| {
            end += group.len();
            end - group.len()..end
        })
        .collect()
}
