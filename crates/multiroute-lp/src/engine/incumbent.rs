//! The best packing and the best lengths found so far. Both are valid at every moment.

use multiroute_graph::{Control, ExactSum, RiskProof};

use crate::engine::pricing::grid::power_of_two_below;
use crate::engine::pricing::{Cover, Priced, price};
use crate::engine::task::{Column, Goal, Packing, Task};

/// A load that exceeds a capacity by less than this part of it is float noise.
const NOISE: f64 = 1e-11;

/// Both sides of a program, with their values in floating point.
pub(crate) struct Incumbent<'a> {
    pub(crate) task: &'a Task<'a>,
    /// The caller's, with its deadline perhaps brought forward.
    pub(crate) control: Control,
    /// Tells the caller the two values.
    report: &'a (dyn Fn(f64, f64) + Sync),
    /// Within capacity up to float error, unless the goal is to serve.
    pub(crate) packing: Packing,
    pub(crate) lower: f64,
    pub(crate) cover: Cover,
    pub(crate) proofs: Vec<RiskProof>,
    pub(crate) upper: f64,
    /// The passes of the oracle so far.
    pub(crate) passes: usize,
}

impl<'a> Incumbent<'a> {
    /// No flow, and lengths that need no search to be known feasible.
    pub(crate) fn new(
        task: &'a Task<'a>,
        control: Control,
        report: &'a (dyn Fn(f64, f64) + Sync),
    ) -> Self {
        let demands = task.commodities.iter().map(|commodity| commodity.demand);
        let (length, rest) = match task.goal {
            Goal::Share => (1.0 / power_of_two_below(demands.fold(0.0, f64::max)), 0.0),
            Goal::Capped => (0.0, demands.collect::<ExactSum>().round_up()),
            Goal::Serve => (0.0, 0.0),
            Goal::Surplus | Goal::Total => (1.0, 0.0),
        };
        let cover = Cover {
            lengths: vec![length; task.capacities.len()],
            barrier: length,
            rest,
        };
        Self {
            task,
            control,
            report,
            packing: Vec::new(),
            lower: if task.goal == Goal::Serve {
                f64::MIN
            } else {
                0.0
            },
            upper: task.volume(&cover.lengths) + rest,
            cover,
            proofs: Vec::new(),
            passes: 0,
        }
    }

    /// The larger of the two values' magnitudes.
    pub(crate) fn size(&self) -> f64 {
        self.upper.max(-self.lower)
    }

    /// The distance between the two values, as a fraction of the larger.
    pub(crate) fn gap(&self) -> f64 {
        if self.size() > 0.0 {
            (self.upper - self.lower) / self.size()
        } else {
            0.0
        }
    }

    /// How far a search among risk groups may miss the shortest bundle, and still narrow the gap.
    pub(crate) fn tolerance(&self) -> f64 {
        // When serving, the bound is a difference, of which the bundles' lengths are the larger side.
        let weight = self.size().max(-self.cover.rest).max(f64::MIN_POSITIVE);
        0.1 * (self.upper - self.lower).max(0.0) / weight
    }

    /// Ends the run at 0 if the first pass, in which no bundle is long enough, shows that nothing
    /// can flow: no commodity has a bundle or, for (11), one has none. Says whether it did.
    pub(crate) fn settle_if_starved(&mut self, first: &mut Priced) -> bool {
        let commodities = &self.task.commodities;
        let (starved, barrier) = match self.task.goal {
            Goal::Share => {
                let demands = commodities.iter().map(|commodity| commodity.demand);
                let least = power_of_two_below(demands.fold(f64::MAX, f64::min));
                (first.open < commodities.len(), 1.0 / least)
            }
            _ => (first.open == 0, 1.0),
        };
        if starved {
            self.cover.lengths.fill(0.0);
            (self.cover.barrier, self.cover.rest, self.upper) = (barrier, 0.0, 0.0);
            self.proofs = std::mem::take(&mut first.proofs);
        }
        starved
    }

    /// Prices at these lengths, keeps the bound if it is the best, and returns the bundles.
    pub(crate) fn price(&mut self, lengths: &[f64], tolerance: f64) -> Vec<Column> {
        self.absorb(price(self.task, lengths, tolerance, &self.control))
    }

    /// Keeps the bound of a pass if it is the best, and returns the pass's bundles.
    pub(crate) fn absorb(&mut self, priced: Priced) -> Vec<Column> {
        self.passes += 1;
        if let Some(cover) = priced.cover {
            let upper = self.task.volume(&cover.lengths) + cover.rest;
            if upper < self.upper {
                (self.cover, self.proofs, self.upper) = (cover, priced.proofs, upper);
                (self.report)(self.lower, self.upper);
            }
        }
        priced.columns
    }

    /// Makes a packing feasible, and keeps it if it is then the best.
    pub(crate) fn offer<'c>(&mut self, packing: impl Iterator<Item = (&'c Column, f64)>) {
        self.offer_above(packing, self.lower);
    }

    /// Makes a packing feasible, and takes it if its value is then above `least`.
    pub(crate) fn offer_above<'c>(
        &mut self,
        packing: impl Iterator<Item = (&'c Column, f64)>,
        least: f64,
    ) {
        let mut packing: Vec<(&Column, f64)> =
            packing.filter(|&(_, amount)| amount > 0.0).collect();
        let value = match self.task.goal {
            Goal::Share => fit_shares(self.task, &mut packing),
            Goal::Serve => fit_demands(self.task, &mut packing),
            _ => Some(fit_amounts(self.task, &mut packing)),
        };
        if let Some(value) = value.filter(|&value| value > least) {
            self.packing = packing
                .into_iter()
                .map(|(column, amount)| (column.clone(), amount))
                .collect();
            self.lower = value;
            (self.report)(self.lower, self.upper);
        }
    }
}

/// Shrinks each bundle by its most overloaded channel, then lets each take up the room that remains.
fn fit_amounts(task: &Task, packing: &mut [(&Column, f64)]) -> f64 {
    let usage = task.usage(packing.iter().copied());
    let mut room = task.capacities.clone();
    let is_capped = task.goal == Goal::Capped;
    let limits = task.commodities.iter().map(|commodity| {
        if is_capped {
            commodity.demand
        } else {
            f64::INFINITY
        }
    });
    let mut wanted: Vec<f64> = limits.collect();
    let sent = task.sent(packing.iter().copied());
    let excess: Vec<f64> = sent
        .iter()
        .zip(&wanted)
        .map(|(sent, wanted)| (sent / wanted).max(1.0))
        .collect();
    for (column, amount) in packing.iter_mut() {
        let channels = || column.channels.iter().map(|channel| channel.index());
        *amount /= channels()
            .map(|at| usage[at])
            .fold(excess[column.commodity], f64::max);
        channels().for_each(|at| room[at] -= *amount);
        wanted[column.commodity] -= *amount;
    }
    for (column, amount) in packing.iter_mut() {
        let channels = || column.channels.iter().map(|channel| channel.index());
        let more = channels()
            .map(|at| room[at])
            .fold(wanted[column.commodity], f64::min);
        if more > 0.0 {
            *amount += more;
            channels().for_each(|at| room[at] -= more);
            wanted[column.commodity] -= more;
        }
    }
    packing
        .iter()
        .map(|(column, amount)| column.worth * amount)
        .sum()
}

/// Scales each commodity's amounts to its demand, unless one has none.
fn scale_to_demands(task: &Task, packing: &mut [(&Column, f64)]) -> Option<()> {
    let sent = task.sent(packing.iter().copied());
    for (column, amount) in packing.iter_mut() {
        *amount = *amount / sent[column.commodity] * task.commodities[column.commodity].demand;
    }
    (!sent.contains(&0.0)).then_some(())
}

/// Gives every commodity the same share of its demand, and scales that to the fullest channel.
fn fit_shares(task: &Task, packing: &mut [(&Column, f64)]) -> Option<f64> {
    scale_to_demands(task, packing)?;
    let share = 1.0
        / task
            .usage(packing.iter().copied())
            .into_iter()
            .fold(0.0, f64::max);
    packing.iter_mut().for_each(|(_, amount)| *amount *= share);
    Some(share)
}

/// Gives every commodity its demand, and returns minus the price of the load that does not fit.
fn fit_demands(task: &Task, packing: &mut [(&Column, f64)]) -> Option<f64> {
    scale_to_demands(task, packing)?;
    let loads = task.loads(packing.iter().copied());
    let channels = loads.iter().zip(&task.capacities).zip(&task.prices);
    let overloaded = channels.filter(|((load, capacity), _)| **load > *capacity * (1.0 + NOISE));
    Some(overloaded.fold(0.0, |value, ((load, capacity), price)| {
        value - price * (load - capacity)
    }))
}
