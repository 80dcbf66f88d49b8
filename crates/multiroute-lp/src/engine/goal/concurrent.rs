//! The dual of program (11): the largest share of every demand d that fits at once.
//!
//! The bound is the volume of lengths that are scaled so that Σ d·(shortest bundle) is at least 1.

use multiroute_graph::ExactSum;
use multiroute_routing::internal::{
    Column, Finding, Grid, Pass, Search, Whole, are_far_apart, power_of_two_below,
};

use super::{Amounts, Gap, Goal, Overload, Scaling, WithinCapacity};
use crate::engine::pricing::stretch::SAFETY;
use crate::engine::pricing::{Cover, Priced, Request};
use crate::engine::task::Task;
use crate::highs::sparse::NON_NEGATIVE;

/// A length of fewer steps of its grid than this is not known to the millionth that the default gap needs.
const BLURRED: f64 = (1 << 20) as f64;

pub(crate) struct Concurrent<'a> {
    pub(crate) task: Task<'a>,
    /// Whether a bundle may have more than h paths, and then delivers its surplus, as in (1).
    pub(crate) counts_surplus: bool,
}

impl Goal for Concurrent<'_> {
    fn task(&self) -> &Task<'_> {
        &self.task
    }

    fn amounts(&self) -> Amounts {
        Amounts::Fixed
    }

    fn overload(&self) -> Overload<'_> {
        Overload::ShrinksAll
    }

    fn worth(&self, commodity: usize, paths: usize) -> f64 {
        (paths + 1 - self.task.network.commodities[commodity].routes) as f64
    }

    fn delivers_worth(&self) -> bool {
        self.counts_surplus
    }

    fn trivial_cover(&self) -> Cover {
        let largest = self.task.demands.iter().copied().fold(0.0, f64::max);
        Cover::uniform(&self.task, 1.0 / power_of_two_below(largest), 0.0)
    }

    fn barrier_if_starved(&self, open: usize) -> Option<f64> {
        let least = self.task.demands.iter().copied().fold(f64::MAX, f64::min);
        (open < self.task.demands.len()).then(|| 1.0 / power_of_two_below(least))
    }

    fn price(&self, request: &Request) -> Priced {
        match are_far_apart(&self.task.capacities) {
            true => self.price_on_grid::<i128>(request),
            false => self.price_on_grid::<i64>(request),
        }
    }

    fn takes_limits(&self) -> bool {
        !self.counts_surplus
    }

    fn widen(&self, commodity: usize, search: &mut Search<f64>) {
        let mean = |search: &Search<f64>| search.cost() / self.worth(commodity, search.count());
        while self.counts_surplus && search.add_path_below(mean(search)).is_some() {}
    }

    fn slack(&self, gap: &Gap) -> f64 {
        gap.relative * gap.volume
    }

    /// Gives every commodity the same share of its demand, and scales that to the fullest channel.
    fn fit(&self, packing: &mut [(&Column, f64)]) -> Option<f64> {
        <dyn Goal>::scale_to_demands(self, packing)?;
        let usage = self.task.usage(packing.iter().copied());
        let share = 1.0 / usage.into_iter().fold(0.0, f64::max);
        packing.iter_mut().for_each(|(_, amount)| *amount *= share);
        Some(share)
    }

    fn scaling(&self, magnitude: f64) -> Scaling {
        Scaling::by_demand(&self.task, magnitude, magnitude, |_| NON_NEGATIVE)
    }

    fn gain(&self, _: &Column) -> f64 {
        0.0
    }
}

impl WithinCapacity for Concurrent<'_> {
    fn exact_value(&self, packing: &[(Column, f64)]) -> f64 {
        let sent = <dyn Goal>::exactly_sent(self, packing);
        let shares = sent.iter().zip(&self.task.demands);
        let shares = shares.map(|(sent, &demand)| sent.divide_down(&demand.into()));
        shares.reduce(f64::min).unwrap_or(0.0)
    }
}

impl Concurrent<'_> {
    fn price_on_grid<L: Whole>(&self, request: &Request) -> Priced {
        let (task, lengths) = (&self.task, request.lengths);
        let grid = Grid::<L>::new(lengths, task.network.overlap());
        let pass = request.pass(task, &grid.lengths);
        let findings = pass.run(|commodity, search| match request.limits.get(commodity) {
            Some(limit) => {
                let limit = L::below(limit / grid.step);
                let found = pass.shortest(commodity, search, limit);
                found.or_else(|| Some(Finding::new(commodity, None, limit)))
            }
            None => self.shortest_for_its_worth(&pass, commodity, search),
        });
        // Where a few lengths dwarf those that decide, the grid hides the latter, so cut them down to size.
        let (blurred, enough) = (grid.step * BLURRED, grid.step * BLURRED * BLURRED);
        if findings.stopped.is_none()
            && findings
                .found
                .iter()
                .all(|own| own.least.to_f64() < BLURRED)
            && lengths.iter().any(|&own| 0.0 < own && own < blurred)
            && lengths.iter().any(|&own| own > enough)
        {
            let lengths: Vec<f64> = lengths.iter().map(|length| length.min(enough)).collect();
            return self.price_on_grid::<L>(&Request::new(
                &lengths,
                request.tolerance,
                request.control,
            ));
        }
        Priced::of_all(task, findings, |found| self.cover(&grid, found))
    }

    /// The bundle of least length per worth. No path adds less than the one before, so where the surplus
    /// counts, paths are added while they lower the mean.
    fn shortest_for_its_worth<L: Whole>(
        &self,
        pass: &Pass<L>,
        commodity: usize,
        search: &mut Search<L>,
    ) -> Option<Finding<L>> {
        let (mut found, mut surplus) = (pass.shortest(commodity, search, L::INFINITE)?, 1);
        while self.counts_surplus
            && found.least > L::ZERO
            && search.add_path_below(found.least).is_some()
        {
            surplus += 1;
            found.least = search.cost().share(surplus);
        }
        if surplus > 1 {
            found.column = Some(pass.network.column(commodity, &search.paths()));
        }
        Some(found)
    }

    /// The grid's lengths, scaled so that the shortest bundles reach 1. They count in steps until then,
    /// which keeps the products in range.
    fn cover<L: Whole>(&self, grid: &Grid<L>, found: &[Finding<L>]) -> Option<Cover> {
        let mut reached = ExactSum::new();
        for finding in found {
            reached.add_product(self.task.demands[finding.commodity], finding.least.to_f64());
        }
        let reached = reached.round_down();
        let step = power_of_two_below(1.0 / reached);
        let stretch = |length: L| (length.to_f64() * (SAFETY / reached / step)).ceil() * step;
        let longest = found.iter().map(|finding| finding.least).max()?;
        (reached > 0.0).then(|| Cover {
            lengths: grid.lengths.iter().copied().map(stretch).collect(),
            barrier: stretch(longest),
            rest: 0.0,
        })
    }
}
