//! The bundles in use in the first-order engine, and the steps that change their amounts.

use multiroute_routing::internal::{Channel, Column, scramble};
use rayon::prelude::*;

use super::penalty::Penalty;
use crate::engine::goal::{Amounts, Goal};

/// Sums over the bundles are split into at most so many shares, of no fewer commodities than are worth waking a
/// thread for. Both are judgements.
const MOST_SHARES: usize = 8;
const LEAST_SHARE: usize = 2000;

#[derive(Debug)]
struct Live {
    column: Column,
    amount: f64,
    worth: f64,
    /// Its worth less its length, when its commodity was last gathered.
    profit: f64,
}

pub(crate) struct LiveBundles<'a> {
    goal: &'a dyn Goal,
    by_commodity: Vec<Vec<Live>>,
    /// The commodities whose amounts can change, in the order of the next sweeps.
    order: Vec<usize>,
    difference: Difference,
}

impl<'a> LiveBundles<'a> {
    pub(crate) fn new(goal: &'a dyn Goal) -> Self {
        let task = goal.task();
        Self {
            goal,
            by_commodity: task.demands.iter().map(|_| Vec::new()).collect(),
            order: Vec::new(),
            difference: Difference::new(task.capacities.len()),
        }
    }

    pub(crate) fn packing(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.by_commodity
            .iter()
            .flatten()
            .map(|live| (&live.column, live.amount))
    }

    /// Each channel's load. The shares that are added up do not depend on the number of threads.
    pub(crate) fn loads(&self) -> Vec<f64> {
        let task = self.goal.task();
        let share = LEAST_SHARE.max(self.by_commodity.len().div_ceil(MOST_SHARES));
        let shares = self.by_commodity.par_chunks(share).map(|bundles| {
            task.loads(
                bundles
                    .iter()
                    .flatten()
                    .map(|live| (&live.column, live.amount)),
            )
        });
        let mut loads = vec![0.0; task.capacities.len()];
        for share in shares.collect::<Vec<_>>() {
            loads
                .iter_mut()
                .zip(share)
                .for_each(|(load, own)| *load += own);
        }
        loads
    }

    /// The length of each commodity's shortest bundle, which is infinite if it has none.
    pub(crate) fn shortest(&self, lengths: &[f64]) -> Vec<f64> {
        let shortest = |bundles: &Vec<Live>| {
            let each = bundles.iter().map(|live| live.column.length(lengths));
            each.fold(f64::INFINITY, f64::min)
        };
        let all = self.by_commodity.par_iter().with_min_len(LEAST_SHARE);
        all.map(shortest).collect()
    }

    /// Drops the empty bundles, adds new ones and shuffles the order by `round`. A new bundle is
    /// empty, except that a commodity's first takes its whole demand where amounts are fixed.
    pub(crate) fn renew(&mut self, columns: Vec<Column>, round: usize) {
        self.by_commodity
            .iter_mut()
            .for_each(|bundles| bundles.retain(|live| live.amount > 0.0));
        for column in columns {
            let bundles = &mut self.by_commodity[column.commodity];
            if bundles
                .iter()
                .all(|live| live.column.fingerprint != column.fingerprint)
            {
                let first = self.goal.amounts() == Amounts::Fixed && bundles.is_empty();
                let amount = if first {
                    self.goal.task().demands[column.commodity] / self.goal.delivery(&column)
                } else {
                    0.0
                };
                bundles.push(Live {
                    worth: self.goal.worth(column.commodity, column.paths),
                    column,
                    amount,
                    profit: 0.0,
                });
            }
        }
        let count = self.by_commodity.len();
        // Where amounts are fixed, a commodity's only bundle has nowhere to go.
        let idle = usize::from(self.goal.amounts() == Amounts::Fixed);
        self.order = (0..count)
            .filter(|&at| self.by_commodity[at].len() > idle)
            .collect();
        self.order
            .sort_by_cached_key(|&at| scramble((round * count + at) as u64));
    }

    /// Moves each commodity's flow towards its best bundle and, unless amounts are fixed, resizes each bundle.
    pub(crate) fn sweep(&mut self, penalty: &mut Penalty) {
        let (amounts, delivers_worth) = (self.goal.amounts(), self.goal.delivers_worth());
        for &commodity in &self.order {
            let bundles = &mut self.by_commodity[commodity];
            if bundles.len() > 1 && delivers_worth {
                gather_surplus(penalty, bundles, &mut self.difference);
            } else if bundles.len() > 1 {
                gather(penalty, bundles, &mut self.difference);
            }
            if amounts != Amounts::Fixed {
                let mut wanted = f64::INFINITY;
                if amounts == Amounts::Capped {
                    let sent: f64 = bundles.iter().map(|live| live.amount).sum();
                    wanted = self.goal.task().demands[commodity] - sent;
                }
                bundles
                    .iter_mut()
                    .for_each(|live| wanted -= resize(penalty, live, wanted));
            }
        }
    }
}

/// Moves flow to the most profitable bundle, from the least profitable first, as far as that pays.
fn gather(penalty: &mut Penalty, bundles: &mut [Live], difference: &mut Difference) {
    let profit =
        |penalty: &Penalty, live: &Live| live.worth - penalty.length(&live.column.channels);
    bundles
        .iter_mut()
        .for_each(|live| live.profit = profit(penalty, live));
    bundles.sort_by(|a, b| b.profit.total_cmp(&a.profit));
    let [best, others @ ..] = bundles else { return };
    for other in others.iter_mut().rev().filter(|other| other.amount > 0.0) {
        if other.profit >= best.profit {
            break;
        }
        let [from, to] = difference.between(&other.column.channels, &best.column.channels);
        let moved = penalty.shift(from, to, best.worth - other.worth, other.amount);
        other.amount -= moved;
        best.amount += moved;
        best.profit = profit(penalty, best);
    }
}

/// Moves flow to the bundle of least length per worth, so that the total worth stays as it is.
fn gather_surplus(penalty: &mut Penalty, bundles: &mut [Live], difference: &mut Difference) {
    let lengths = bundles
        .iter()
        .map(|live| penalty.length(&live.column.channels) / live.worth);
    let Some((place, _)) = lengths.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) else {
        return;
    };
    bundles.swap(0, place);
    let [best, others @ ..] = bundles else { return };
    for other in others.iter_mut().filter(|other| other.amount > 0.0) {
        let rate = other.worth / best.worth;
        let changes = difference.weighted(&other.column.channels, &best.column.channels, rate);
        let moved = penalty.exchange(changes, other.amount);
        other.amount -= moved;
        best.amount += moved * rate;
    }
}

/// Grows a bundle by at most `most`, or shrinks it, until it is as long as its worth. Returns the change.
fn resize(penalty: &mut Penalty, live: &mut Live, most: f64) -> f64 {
    let (channels, worth) = (&live.column.channels, live.worth);
    let change = if penalty.length(channels) < worth {
        penalty.shift(
            &[],
            channels,
            worth,
            penalty.room(channels, worth).min(most),
        )
    } else if live.amount > 0.0 {
        -penalty.shift(channels, &[], -worth, live.amount)
    } else {
        0.0
    };
    live.amount += change;
    change
}

/// Work space for the channels that only one of two bundles uses.
struct Difference {
    marks: Vec<bool>,
    only: [Vec<Channel>; 2],
    changes: Vec<(Channel, f64)>,
}

impl Difference {
    fn new(channel_count: usize) -> Self {
        Self {
            marks: vec![false; channel_count],
            only: [Vec::new(), Vec::new()],
            changes: Vec::new(),
        }
    }

    /// What each channel gains when a unit leaves the first bundle and `rate` units join the second.
    fn weighted(&mut self, first: &[Channel], second: &[Channel], rate: f64) -> &[(Channel, f64)] {
        let Self { marks, changes, .. } = self;
        changes.clear();
        first
            .iter()
            .for_each(|channel| marks[channel.index()] = true);
        let mut shared = |channel: Channel| std::mem::take(&mut marks[channel.index()]);
        changes.extend(second.iter().map(|&at| (at, rate - f64::from(shared(at)))));
        changes.extend(first.iter().filter(|&&at| shared(at)).map(|&at| (at, -1.0)));
        changes.retain(|change| change.1 != 0.0);
        changes
    }

    fn between(&mut self, first: &[Channel], second: &[Channel]) -> [&[Channel]; 2] {
        let Self {
            marks,
            only: [only_first, only_second],
            ..
        } = self;
        only_first.clear();
        only_second.clear();
        first
            .iter()
            .for_each(|channel| marks[channel.index()] = true);
        only_second.extend(
            second
                .iter()
                .filter(|channel| !std::mem::take(&mut marks[channel.index()])),
        );
        only_first.extend(
            first
                .iter()
                .filter(|channel| std::mem::take(&mut marks[channel.index()])),
        );
        [only_first, only_second]
    }
}
