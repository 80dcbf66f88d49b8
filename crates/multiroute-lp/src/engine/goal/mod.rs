//! What a packing of bundles tries to achieve.
//!
//! The engines know a program only through [`Goal`]. Each goal has a file, with how it prices bundles,
//! proves its bound, makes a packing feasible, and is scaled for the simplex method.
//!
//! | Goal | Maximises | [`Amounts`] | [`Overload`] |
//! |---|---|---|---|
//! | [`fractional_cut`], the dual of (1) | Σ (paths − h + 1)·amount | free | barred |
//! | [`max_flow`], (7) | Σ h·amount | free | barred |
//! | [`capped`] | Σ amount | capped | barred |
//! | [`concurrent`], the dual of (11) | the share of every demand | fixed | shrinks all |
//! | [`serve`] | minus the cost of serving all demands | fixed | bought |

pub(crate) mod capped;
pub(crate) mod concurrent;
pub(crate) mod fractional_cut;
pub(crate) mod max_flow;
pub(crate) mod serve;

use std::ops::RangeInclusive;

use multiroute_graph::ExactSum;
use multiroute_routing::internal::{Column, Search};

use super::pricing::{Cover, Priced, Request};
use super::task::Task;

/// What a commodity's demand means for the total of its bundles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Amounts {
    /// Nothing. A bundle pays while it is shorter than its worth.
    Free,
    /// The same, up to the demand.
    Capped,
    /// They deliver the demand, and only the choice of bundles is open.
    Fixed,
}

/// What becomes of a load beyond a channel's capacity.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Overload<'a> {
    Barred,
    /// All amounts shrink by the congestion of the fullest channel.
    ShrinksAll,
    /// It is bought, at these prices for a unit of each channel.
    Bought(&'a [f64]),
}

/// A program that packs bundles into a task's capacities. All are maxima.
pub(crate) trait Goal: Sync {
    fn task(&self) -> &Task<'_>;

    fn amounts(&self) -> Amounts;

    fn overload(&self) -> Overload<'_> {
        Overload::Barred
    }

    /// What a unit of a commodity's bundle with so many paths earns, and so how long it must be.
    fn worth(&self, _commodity: usize, _paths: usize) -> f64 {
        1.0
    }

    /// Whether a unit of a bundle meets as much of its demand as it is worth, and not 1.
    fn delivers_worth(&self) -> bool {
        false
    }

    /// The program's objective divided by the goal's.
    fn objective_factor(&self) -> f64 {
        1.0
    }

    /// Lengths that need no search to be known feasible.
    fn trivial_cover(&self) -> Cover;

    /// If nothing can flow where only so many commodities have a bundle: the [barrier](Cover::barrier)
    /// that proves it, with no length on any channel.
    fn barrier_if_starved(&self, open: usize) -> Option<f64> {
        (open == 0).then_some(1.0)
    }

    /// One pass of the oracle: the bundles worth adding, and the bound that the lengths prove.
    fn price(&self, request: &Request) -> Priced;

    /// Whether a pass ends its searches at the request's [limits](Request::limits).
    fn takes_limits(&self) -> bool {
        false
    }

    /// Adds to a commodity's h shortest paths those that pay.
    fn widen(&self, _commodity: usize, _search: &mut Search<f64>) {}

    /// By how much volume the lengths may be changed before that shows in the bound.
    fn slack(&self, gap: &Gap) -> f64 {
        gap.relative.max(2.0 * gap.shortfall).min(1.0) * gap.volume
    }

    /// Makes a packing feasible up to float error, and returns its value. Nothing if it cannot be.
    fn fit(&self, packing: &mut [(&Column, f64)]) -> Option<f64>;

    /// The units of the master program, for an optimum of about this magnitude.
    fn scaling(&self, magnitude: f64) -> Scaling;

    /// What a unit of a bundle adds to the master's objective by itself.
    fn gain(&self, column: &Column) -> f64 {
        self.worth(column.commodity, column.paths)
    }
}

/// A goal that buys nothing, so that its value follows from the packing alone.
pub(crate) trait WithinCapacity: Goal {
    /// The program's objective for a packing that is feasible, rounded down.
    fn exact_value(&self, packing: &[(Column, f64)]) -> f64;
}

/// What follows from any goal's own answers.
impl dyn Goal + '_ {
    /// How much of its commodity's demand a unit of a bundle meets.
    pub(crate) fn delivery(&self, column: &Column) -> f64 {
        match self.delivers_worth() {
            true => self.worth(column.commodity, column.paths),
            false => 1.0,
        }
    }

    /// What each commodity's bundles deliver together.
    pub(crate) fn sent<'c>(&self, packing: impl Iterator<Item = (&'c Column, f64)>) -> Vec<f64> {
        let mut sent = vec![0.0; self.task().demands.len()];
        for (column, amount) in packing {
            sent[column.commodity] += amount * self.delivery(column);
        }
        sent
    }

    /// The same without rounding.
    pub(crate) fn exactly_sent(&self, packing: &[(Column, f64)]) -> Vec<ExactSum> {
        let mut sent = vec![ExactSum::new(); self.task().demands.len()];
        for (column, amount) in packing {
            sent[column.commodity].add_product(*amount, self.delivery(column));
        }
        sent
    }

    /// Scales each commodity's amounts to its demand, unless one has none.
    fn scale_to_demands(&self, packing: &mut [(&Column, f64)]) -> Option<()> {
        let (sent, demands) = (self.sent(packing.iter().copied()), &self.task().demands);
        for (column, amount) in packing.iter_mut() {
            *amount = *amount / sent[column.commodity] * demands[column.commodity];
        }
        (!sent.contains(&0.0)).then_some(())
    }

    /// Shrinks each bundle by its most overloaded channel or its commodity's excess over what is `wanted`,
    /// then lets each take up the room that remains. Returns their worth.
    fn shrink_and_fill(&self, packing: &mut [(&Column, f64)], mut wanted: Vec<f64>) -> f64 {
        let usage = self.task().usage(packing.iter().copied());
        let mut room = self.task().capacities.clone();
        let mut excess = self.sent(packing.iter().copied());
        for (sent, wanted) in excess.iter_mut().zip(&wanted) {
            *sent = (*sent / wanted).max(1.0);
        }
        for (column, amount) in packing.iter_mut() {
            let channels = || column.channels.iter().map(|channel| channel.index());
            *amount /= channels()
                .map(|at| usage[at])
                .fold(excess[column.commodity], f64::max);
            channels().for_each(|at| room[at] -= *amount);
            wanted[column.commodity] -= *amount;
        }
        let mut value = 0.0;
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
            value += self.worth(column.commodity, column.paths) * *amount;
        }
        value
    }
}

/// Σ worth·amount, rounded down.
fn total_worth(packing: &[(Column, f64)], worth: impl Fn(&Column) -> f64) -> f64 {
    let mut total = ExactSum::new();
    for (column, amount) in packing {
        total.add_product(worth(column), *amount);
    }
    total.round_down()
}

/// How far a run is from its optimum.
pub(crate) struct Gap {
    /// The distance between the two values, and the same as a fraction of the larger.
    pub(crate) absolute: f64,
    pub(crate) relative: f64,
    /// The volume of the lengths that are to be priced.
    pub(crate) volume: f64,
    /// The part of the last cover that went into making the lengths long enough. Collars can make the
    /// gap small while this is still large.
    pub(crate) shortfall: f64,
}

/// The units in which a master program is stated, so that its numbers suit the tolerances of HiGHS.
pub(crate) struct Scaling {
    /// The model's objective for a unit of the goal's.
    pub(crate) objective: f64,
    /// By channel, the load that a unit of its row stands for.
    pub(crate) loads: Vec<f64>,
    /// By commodity, the amount that a unit of its row stands for, or of its variables if it has none.
    pub(crate) amounts: Vec<f64>,
    /// The range of each commodity's row. Empty if they have none.
    pub(crate) demand_rows: Vec<RangeInclusive<f64>>,
}

impl Scaling {
    /// Where demands play no part: one unit for all, in which the optimum is about 200.
    fn uniform(task: &Task, magnitude: f64) -> Self {
        Self {
            objective: 128.0 / magnitude,
            loads: vec![magnitude / 128.0; task.capacities.len()],
            amounts: vec![magnitude / 128.0; task.demands.len()],
            demand_rows: Vec::new(),
        }
    }

    /// Each channel's row is about 1, and so is each commodity's when it gets `share` of its demand. The
    /// commodities' duals are about 1,000. `row` is given 1, or 0 for a commodity without demand.
    fn by_demand(
        task: &Task,
        magnitude: f64,
        share: f64,
        row: impl Fn(f64) -> RangeInclusive<f64>,
    ) -> Self {
        let (demands, mean) = (task.demands.iter(), task.mean_demand());
        let load = |&capacity: &f64| if capacity > 0.0 { capacity } else { mean };
        Self {
            objective: 1e3 * demands.len() as f64 / magnitude,
            loads: task.capacities.iter().map(load).collect(),
            amounts: demands.clone().map(|demand| share * demand).collect(),
            demand_rows: demands
                .map(|&demand| row(f64::from(demand > 0.0)))
                .collect(),
        }
    }
}
