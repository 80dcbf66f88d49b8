//! Every demand d in full, at the least price of the load beyond the capacities. The value is minus that
//! cost, so that this goal is a maximum too.
//!
//! Any lengths up to the prices prove a bound: their volume, less Σ d·(shortest bundle).

use multiroute_graph::ExactSum;
use multiroute_routing::internal::{Column, Grid, Whole, are_far_apart};

use super::{Amounts, Gap, Goal, Overload, Scaling};
use crate::engine::pricing::{Cover, Priced, Request};
use crate::engine::task::Task;

/// A load that exceeds a capacity by less than this part of it comes from adding up some thousand floats.
const SUM_ERROR: f64 = 1e-11;

pub(crate) struct Serve<'a> {
    pub(crate) task: Task<'a>,
    /// By channel, what a unit of load beyond the capacity costs.
    pub(crate) prices: Vec<f64>,
    pays_for_traffic: bool,
}

impl<'a> Serve<'a> {
    pub(crate) fn new(task: Task<'a>, prices: Vec<f64>) -> Self {
        Self {
            task,
            prices,
            pays_for_traffic: false,
        }
    }

    /// The same, where each unit of traffic costs its metric too. Only a master allows for that: this
    /// goal proves no bound.
    pub(crate) fn paying_for_traffic(task: Task<'a>, prices: Vec<f64>) -> Self {
        Self {
            pays_for_traffic: true,
            ..Self::new(task, prices)
        }
    }

    fn price_on_grid<L: Whole>(&self, request: &Request) -> Priced {
        let (task, mut lengths) = (&self.task, request.lengths.to_vec());
        if !self.pays_for_traffic {
            let both = lengths.iter_mut().zip(&self.prices);
            both.for_each(|(length, price)| *length = length.min(*price));
        }
        let grid = Grid::<L>::new(&lengths, task.network.overlap());
        let pass = request.pass(task, &grid.lengths);
        let findings = pass.run(|at, search| {
            (task.demands[at] > 0.0).then(|| pass.shortest(at, search, L::INFINITE))?
        });
        Priced::of_all(task, findings, |found| {
            let mut reached = ExactSum::new();
            for finding in found {
                reached.add_product(task.demands[finding.commodity], grid.value(finding.least));
            }
            (!self.pays_for_traffic).then(|| Cover {
                lengths: grid.lengths.iter().map(|&own| grid.value(own)).collect(),
                barrier: 0.0,
                rest: -reached.round_down(),
            })
        })
    }
}

impl Goal for Serve<'_> {
    fn task(&self) -> &Task<'_> {
        &self.task
    }

    fn amounts(&self) -> Amounts {
        Amounts::Fixed
    }

    fn overload(&self) -> Overload<'_> {
        Overload::Bought(&self.prices)
    }

    fn trivial_cover(&self) -> Cover {
        Cover::uniform(&self.task, 0.0, 0.0)
    }

    fn price(&self, request: &Request) -> Priced {
        let follows = if self.pays_for_traffic {
            self.task.metrics()
        } else {
            &self.prices
        };
        match are_far_apart(follows) {
            true => self.price_on_grid::<i128>(request),
            false => self.price_on_grid::<i64>(request),
        }
    }

    fn slack(&self, gap: &Gap) -> f64 {
        gap.absolute
    }

    fn fit(&self, packing: &mut [(&Column, f64)]) -> Option<f64> {
        <dyn Goal>::scale_to_demands(self, packing)?;
        let loads = self.task.loads(packing.iter().copied());
        let mut value = 0.0;
        for ((load, capacity), price) in loads.iter().zip(&self.task.capacities).zip(&self.prices) {
            if *load > capacity * (1.0 + SUM_ERROR) {
                value -= price * (load - capacity);
            }
        }
        Some(value)
    }

    fn scaling(&self, magnitude: f64) -> Scaling {
        Scaling::by_demand(&self.task, magnitude, 1.0, |whole| whole..=whole)
    }

    fn gain(&self, column: &Column) -> f64 {
        match self.pays_for_traffic {
            true => -column.length(self.task.metrics()),
            false => 0.0,
        }
    }
}
