//! The best packing and the best lengths found so far. Both are valid at every moment.

use multiroute_graph::Control;

use crate::pricing::{Cover, Priced, power_of_two_below};
use crate::problem::{Column, Goal, Problem};

/// Both sides of a program, with their values in floating point.
pub(crate) struct Incumbent<'a> {
    pub(crate) problem: &'a Problem<'a>,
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
        problem: &'a Problem<'a>,
        control: Control,
        report: &'a (dyn Fn(f64, f64) + Sync),
    ) -> Self {
        let largest_demand = problem
            .commodities
            .iter()
            .map(|commodity| commodity.demand)
            .fold(0.0, f64::max);
        let length = match problem.goal {
            Goal::Share => {
                let demand = problem.starved.map_or(largest_demand, |pair| pair.demand);
                1.0 / power_of_two_below(demand)
            }
            _ => 1.0,
        };
        let cover = Cover {
            lengths: vec![length; problem.capacities.len()],
            barrier: length,
        };
        let upper = problem.volume(&cover.lengths);
        Self {
            problem,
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

    /// Keeps the bound of a pass if it is the best, and returns the pass's bundles.
    pub(crate) fn absorb(&mut self, priced: Priced) -> Vec<Column> {
        if let Some(cover) = priced.cover {
            let upper = self.problem.volume(&cover.lengths);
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
        let value = match self.problem.goal {
            Goal::Share => fit_shares(self.problem, &mut packing),
            _ => fit_amounts(self.problem, &mut packing),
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

/// Shrinks each bundle by its most overloaded link, then lets each take up the room that remains.
fn fit_amounts(problem: &Problem, packing: &mut [(&Column, f64)]) -> f64 {
    let usage = problem.usage(packing.iter().copied());
    let mut room = problem.capacities.clone();
    for (column, amount) in packing.iter_mut() {
        *amount /= column
            .links
            .iter()
            .map(|link| usage[link.index()])
            .fold(1.0, f64::max);
        column
            .links
            .iter()
            .for_each(|link| room[link.index()] -= *amount);
    }
    for (column, amount) in packing.iter_mut() {
        let more = column
            .links
            .iter()
            .map(|link| room[link.index()])
            .fold(f64::INFINITY, f64::min);
        if more > 0.0 {
            *amount += more;
            column
                .links
                .iter()
                .for_each(|link| room[link.index()] -= more);
        }
    }
    packing
        .iter()
        .map(|(column, amount)| column.worth * amount)
        .sum()
}

/// Gives every commodity the same share of its demand, and scales that to the fullest link.
fn fit_shares(problem: &Problem, packing: &mut [(&Column, f64)]) -> f64 {
    let mut sent = vec![0.0; problem.commodities.len()];
    packing
        .iter()
        .for_each(|(column, amount)| sent[column.commodity] += amount);
    if sent.contains(&0.0) {
        return 0.0;
    }
    for (column, amount) in packing.iter_mut() {
        *amount = *amount / sent[column.commodity] * problem.commodities[column.commodity].demand;
    }
    let share = 1.0
        / problem
            .usage(packing.iter().copied())
            .into_iter()
            .fold(0.0, f64::max);
    packing.iter_mut().for_each(|(_, amount)| *amount *= share);
    share
}
