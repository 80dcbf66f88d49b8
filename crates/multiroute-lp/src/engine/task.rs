//! A program as the engines see it: bundles packed into the channels of a reduced network.

use std::ops::Range;
use std::sync::Arc;

use multiroute_graph::{Bundle, Instance, NodeId, Pair, PairId};

use crate::engine::pricing::hazards::Hazards;
use crate::reduction::{Capacities, Channel, Reduction};

/// The most commodities that share one shortest-path tree, so that one hub fills several threads.
const BATCH_SIZE: usize = 64;

/// What a packing of bundles tries to achieve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The dual of (1): the most Σ (paths − h + 1)·amount.
    Surplus,
    /// (7) divided by the largest h: the most Σ (h / that)·amount.
    Total,
    /// The dual of (11): the largest share of every demand.
    Share,
    /// The most Σ amount, where no commodity gets more than its demand.
    Capped,
    /// Every demand in full, at the least cost of traffic and of load beyond the capacities. Its value
    /// is minus that cost, so that all goals are maxima.
    Serve,
}

impl Goal {
    /// Whether the amounts are held in proportion to the demands.
    pub(crate) fn fixes_amounts(self) -> bool {
        matches!(self, Self::Share | Self::Serve)
    }

    /// Whether demands play a part.
    pub(crate) fn has_demands(self) -> bool {
        self.fixes_amounts() || self == Self::Capped
    }
}

/// Bundles with their amounts.
pub(crate) type Packing = Vec<(Column, f64)>;

/// A pair, turned where the network allows so that many share their second end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Commodity {
    pub(crate) pair: PairId,
    pub(crate) ends: [NodeId; 2],
    pub(crate) reversed: bool,
    pub(crate) demand: f64,
    pub(crate) routes: usize,
}

/// A bundle of one commodity.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) commodity: usize,
    /// What a unit of it earns, and so how long it must be.
    pub(crate) worth: f64,
    /// The channels of its paths, one path after another.
    pub(crate) channels: Arc<[Channel]>,
    /// A hash of the commodity and the set of channels.
    pub(crate) fingerprint: u64,
}

impl Column {
    pub(crate) fn new(commodity: usize, worth: f64, channels: Vec<Channel>) -> Self {
        let hashes = channels
            .iter()
            .map(|channel| scramble(channel.index() as u64));
        let fingerprint = hashes.fold(scramble(!(commodity as u64)), u64::wrapping_add);
        Self {
            commodity,
            worth,
            channels: channels.into(),
            fingerprint,
        }
    }

    pub(crate) fn length(&self, lengths: &[f64]) -> f64 {
        self.channels
            .iter()
            .map(|channel| lengths[channel.index()])
            .sum()
    }
}

/// The SplitMix64 mixing function.
pub(crate) fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

#[derive(Clone, Debug)]
pub(crate) struct Task<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) goal: Goal,
    /// The largest h of any pair.
    pub(crate) most_routes: usize,
    pub(crate) use_of_capacities: Capacities,
    pub(crate) reduction: Arc<Reduction>,
    /// Present if there are risk groups.
    pub(crate) hazards: Option<Arc<Hazards>>,
    /// The capacity of each channel. All are positive, unless the goal is to serve.
    pub(crate) capacities: Vec<f64>,
    /// When serving: what a unit of load beyond each channel's capacity costs.
    pub(crate) prices: Vec<f64>,
    /// When serving: whether each unit of traffic costs its metric too. Only a master allows for that.
    pub(crate) pays_for_traffic: bool,
    /// When sharing: whether a bundle may have more than h paths, and then delivers its surplus.
    pub(crate) counts_surplus: bool,
    pub(crate) commodities: Vec<Commodity>,
    /// Runs of commodities that share their second end.
    pub(crate) batches: Vec<Range<usize>>,
}

impl<'a> Task<'a> {
    /// The task for all pairs that play a part in the goal.
    pub(crate) fn new(
        instance: &'a Instance,
        goal: Goal,
        routes: usize,
        capacities: Capacities,
    ) -> Self {
        let takes_part = |pair: &Pair| !goal.has_demands() || pair.demand > 0.0;
        Self::of_pairs(instance, goal, routes, capacities, takes_part)
    }

    /// Routes are not counted here: the first pass of the oracle shows which pairs lack them.
    pub(crate) fn of_pairs(
        instance: &'a Instance,
        goal: Goal,
        routes: usize,
        capacities: Capacities,
        takes_part: impl Fn(&Pair) -> bool,
    ) -> Self {
        let pairs = instance.pairs();
        let served: Vec<usize> = (0..pairs.len())
            .filter(|&index| takes_part(&pairs[index]))
            .collect();
        let terminals: Vec<NodeId> = served
            .iter()
            .flat_map(|&index| pairs[index].ends())
            .collect();
        let reduction = Reduction::new(instance, capacities, &terminals);
        let commodities = commodities(instance, &reduction, routes, &served);
        let needs = pairs.iter().map(|pair| pair.routes_or(routes));
        Self {
            instance,
            goal,
            most_routes: needs.max().unwrap_or(routes),
            use_of_capacities: capacities,
            hazards: Hazards::new(instance, &reduction).map(Arc::new),
            capacities: reduction.capacities.clone(),
            prices: reduction.metrics.clone(),
            pays_for_traffic: false,
            counts_surplus: false,
            reduction: Arc::new(reduction),
            batches: batches(&commodities),
            commodities,
        }
    }

    /// What a unit of a commodity's bundle with so many paths earns.
    pub(crate) fn worth(&self, commodity: usize, paths: usize) -> f64 {
        match self.goal {
            goal if goal == Goal::Surplus || self.counts_surplus => {
                (paths + 1 - self.commodities[commodity].routes) as f64
            }
            Goal::Total => paths as f64 / self.most_routes as f64,
            _ => 1.0,
        }
    }

    /// How much of its commodity's demand a unit of a bundle meets.
    pub(crate) fn delivery(&self, column: &Column) -> f64 {
        if self.counts_surplus {
            column.worth
        } else {
            1.0
        }
    }

    /// A bundle of the instance, from the pair's source to its target.
    pub(crate) fn bundle(&self, column: &Column, amount: f64) -> Bundle {
        let commodity = &self.commodities[column.commodity];
        let mut paths = self.reduction.expand(commodity.ends, &column.channels);
        if commodity.reversed {
            paths.iter_mut().for_each(|path| path.reverse());
        }
        Bundle::new(commodity.pair, amount, paths)
    }

    /// What each commodity's bundles carry together.
    pub(crate) fn sent<'c>(
        &self,
        packing: impl IntoIterator<Item = (&'c Column, f64)>,
    ) -> Vec<f64> {
        let mut sent = vec![0.0; self.commodities.len()];
        for (column, amount) in packing {
            sent[column.commodity] += amount * self.delivery(column);
        }
        sent
    }

    /// How many times over a search may add up the lengths of all channels.
    pub(crate) fn overlap(&self) -> usize {
        if self.hazards.is_some() {
            self.most_routes + 1
        } else {
            1
        }
    }

    /// A load that is typical of a channel without capacity.
    pub(crate) fn mean_demand(&self) -> f64 {
        let demands = self.commodities.iter().map(|commodity| commodity.demand);
        demands.sum::<f64>() / self.commodities.len() as f64
    }

    /// The program's objective divided by the goal's.
    pub(crate) fn objective_factor(&self) -> f64 {
        if self.goal == Goal::Total {
            self.most_routes as f64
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

    /// Σ capacity × length over the channels.
    pub(crate) fn volume(&self, lengths: &[f64]) -> f64 {
        self.capacities
            .iter()
            .zip(lengths)
            .map(|(capacity, length)| capacity * length)
            .sum()
    }

    /// Each channel's load.
    pub(crate) fn loads<'c>(
        &self,
        packing: impl IntoIterator<Item = (&'c Column, f64)>,
    ) -> Vec<f64> {
        let mut loads = vec![0.0; self.capacities.len()];
        for (column, amount) in packing {
            for channel in column.channels.iter() {
                loads[channel.index()] += amount;
            }
        }
        loads
    }

    /// Each channel's load as a fraction of its capacity, which may be infinite.
    pub(crate) fn usage<'c>(
        &self,
        packing: impl IntoIterator<Item = (&'c Column, f64)>,
    ) -> Vec<f64> {
        let mut usage = self.loads(packing);
        for (load, capacity) in usage.iter_mut().zip(&self.capacities) {
            *load = if *load > 0.0 { *load / capacity } else { 0.0 };
        }
        usage
    }
}

/// A packing as the task's sums take it.
pub(crate) fn entries(packing: &[(Column, f64)]) -> impl Iterator<Item = (&Column, f64)> + Clone {
    packing.iter().map(|(column, amount)| (column, *amount))
}

/// Turns each pair so that its busier terminal comes second, and sorts them by that terminal.
fn commodities(
    instance: &Instance,
    reduction: &Reduction,
    routes: usize,
    served: &[usize],
) -> Vec<Commodity> {
    let pairs = instance.pairs();
    let ends = |index: usize| pairs[index].ends().map(|end| reduction.terminal(end));
    let mut busyness = vec![0_usize; reduction.graph.node_count()];
    served
        .iter()
        .flat_map(|&index| ends(index))
        .for_each(|end| busyness[end.index()] += 1);
    let turned = served.iter().map(|&index| {
        let [source, target] = ends(index);
        let reversed = reduction.reversible
            && (busyness[source.index()], source) > (busyness[target.index()], target);
        Commodity {
            pair: PairId::new(index),
            ends: if reversed {
                [target, source]
            } else {
                [source, target]
            },
            reversed,
            demand: pairs[index].demand,
            routes: pairs[index].routes_or(routes),
        }
    });
    let mut commodities: Vec<Commodity> = turned.collect();
    commodities.sort_by_key(|commodity| (commodity.ends[1], commodity.ends[0]));
    commodities
}

fn batches(commodities: &[Commodity]) -> Vec<Range<usize>> {
    let runs = commodities.chunk_by(|a, b| a.ends[1] == b.ends[1]);
    let mut end = 0;
    runs.flat_map(|run| run.chunks(BATCH_SIZE))
        .map(|batch| {
            end += batch.len();
            end - batch.len()..end
        })
        .collect()
}
