//! The best packing and the best lengths found so far. Both are valid at every moment.

use multiroute_graph::Control;

use crate::engine::pricing::{Cover, Priced, power_of_two_below};
use crate::engine::task::{Column, Goal, Task};

/// Both sides of a program, with their values in floating point.
pub(crate) struct Incumbent<'a> {
    pub(crate) task: &'a Task<'a>,
    /// The caller's, with its deadline perhaps brought forward.
    pub(crate) control: Control,
    /// Tells the caller the two values.
    report: &'a (dyn Fn(f64, f64) + Sync),
    /// Bundles with their amounts, within capacity up to float error.
    pub(crate) packing: Vec<(Column, f64)>,
    pub(crate) lower: f64,
    pub(crate) cover: Cover,
    pub(crate) upper: f64,
}

impl<'a> Incumbent<'a> {
    /// No flow, and lengths that need no search to be known feasible.
    pub(crate) fn new(
        task: &'a Task<'a>,
        control: Control,
        report: &'a (dyn Fn(f64, f64) + Sync),
    ) -> Self {
        let demands = task.commodities.iter().map(|commodity| commodity.demand);
        let length = match task.goal {
            Goal::Share => 1.0 / power_of_two_below(demands.fold(0.0, f64::max)),
            _ => 1.0,
        };
        let cover = Cover {
            lengths: vec![length; task.capacities.len()],
            barrier: length,
        };
        let upper = task.volume(&cover.lengths);
        Self {
            task,
            control,
            report,
            packing: Vec::new(),
            lower: 0.0,
            cover,
            upper,
        }
    }

    /// The distance between the two values, as a fraction of the upper one.
    pub(crate) fn gap(&self) -> f64 {
        if self.upper > 0.0 {
            (self.upper - self.lower) / self.upper
        } else {
            0.0
        }
    }

    /// Ends the run at 0 if the first pass, in which no bundle is long enough, shows that nothing
    /// can flow: no commodity has a bundle or, for (11), one has none.
    pub(crate) fn settle_if_starved(&mut self, first: &Priced) {
        let commodities = &self.task.commodities;
        let (starved, barrier) = match self.task.goal {
            Goal::Share => {
                let demands = commodities.iter().map(|commodity| commodity.demand);
                let least = power_of_two_below(demands.fold(f64::MAX, f64::min));
                (first.columns.len() < commodities.len(), 1.0 / least)
            }
            _ => (first.columns.is_empty(), 1.0),
        };
        if first.complete && starved {
            self.cover.lengths.fill(0.0);
            (self.cover.barrier, self.upper) = (barrier, 0.0);
        }
    }

    /// Keeps the bound of a pass if it is the best, and returns the pass's bundles.
    pub(crate) fn absorb(&mut self, priced: Priced) -> Vec<Column> {
        if let Some(cover) = priced.cover {
            let upper = self.task.volume(&cover.lengths);
            if upper < self.upper {
                (self.cover, self.upper) = (cover, upper);
                (self.report)(self.lower, self.upper);
            }
        }
        priced.columns
    }

    /// Shrinks a packing until it fits, and keeps it if it is then the best.
    pub(crate) fn offer<'c>(&mut self, packing: impl Iterator<Item = (&'c Column, f64)>) {
        let mut packing: Vec<(&Column, f64)> =
            packing.filter(|&(_, amount)| amount > 0.0).collect();
        let value = match self.task.goal {
            Goal::Share => fit_shares(self.task, &mut packing),
            _ => fit_amounts(self.task, &mut packing),
        };
        if value > self.lower {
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
    for (column, amount) in packing.iter_mut() {
        *amount /= column
            .channels
            .iter()
            .map(|channel| usage[channel.index()])
            .fold(1.0, f64::max);
        column
            .channels
            .iter()
            .for_each(|channel| room[channel.index()] -= *amount);
    }
    for (column, amount) in packing.iter_mut() {
        let more = column
            .channels
            .iter()
            .map(|channel| room[channel.index()])
            .fold(f64::INFINITY, f64::min);
        if more > 0.0 {
            *amount += more;
            column
                .channels
                .iter()
                .for_each(|channel| room[channel.index()] -= more);
        }
    }
    packing
        .iter()
        .map(|(column, amount)| column.worth * amount)
        .sum()
}

/// Gives every commodity the same share of its demand, and scales that to the fullest channel.
fn fit_shares(task: &Task, packing: &mut [(&Column, f64)]) -> f64 {
    let mut sent = vec![0.0; task.commodities.len()];
    packing
        .iter()
        .for_each(|(column, amount)| sent[column.commodity] += amount);
    if sent.contains(&0.0) {
        return 0.0;
    }
    for (column, amount) in packing.iter_mut() {
        *amount = *amount / sent[column.commodity] * task.commodities[column.commodity].demand;
    }
    let share = 1.0
        / task
            .usage(packing.iter().copied())
            .into_iter()
            .fold(0.0, f64::max);
    packing.iter_mut().for_each(|(_, amount)| *amount *= share);
    share
}
