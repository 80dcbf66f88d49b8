//! The capped flow: the most Σ amount, where no commodity gets more than its demand d.
//!
//! Any lengths prove a bound: their volume, plus Σ d·max(0, 1 − the commodity's shortest bundle).

use multiroute_graph::ExactSum;
use multiroute_routing::internal::Column;

use super::{Amounts, Gap, Goal, Scaling, WithinCapacity, total_worth};
use crate::engine::pricing::{Cover, Priced, Request, UnitGrid};
use crate::engine::task::Task;
use crate::highs::sparse::at_most;

pub(crate) struct Capped<'a>(pub(crate) Task<'a>);

impl Goal for Capped<'_> {
    fn task(&self) -> &Task<'_> {
        &self.0
    }

    fn amounts(&self) -> Amounts {
        Amounts::Capped
    }

    fn trivial_cover(&self) -> Cover {
        let total: ExactSum = self.0.demands.iter().copied().collect();
        Cover::uniform(&self.0, 0.0, total.round_up())
    }

    fn price(&self, request: &Request) -> Priced {
        let (task, grid) = (&self.0, UnitGrid::new(&self.0, request.lengths));
        let mut pass = request.pass(task, &grid.lengths);
        pass.thoroughness.slack =
            request.loss / task.demands.iter().sum::<f64>() * grid.unit as f64;
        let findings = pass.run(|at, search| pass.shortest(at, search, grid.unit));
        let (mut rest, mut open) = (ExactSum::new(), 0);
        for short in findings.found.iter().filter(|own| own.least < grid.unit) {
            let lack = (grid.unit - short.least) as f64 / grid.unit as f64;
            rest.add_product(task.demands[short.commodity], lack);
            open += 1;
        }
        let lengths = grid.lengths.iter().map(|&length| length as f64);
        Priced::new(task, findings, open, |_| {
            Some(grid.cover(lengths, rest.round_up()))
        })
    }

    fn slack(&self, gap: &Gap) -> f64 {
        gap.absolute.min(gap.volume)
    }

    fn fit(&self, packing: &mut [(&Column, f64)]) -> Option<f64> {
        Some(<dyn Goal>::shrink_and_fill(
            self,
            packing,
            self.0.demands.clone(),
        ))
    }

    fn scaling(&self, magnitude: f64) -> Scaling {
        Scaling::by_demand(&self.0, magnitude, 1.0, at_most)
    }
}

impl WithinCapacity for Capped<'_> {
    fn exact_value(&self, packing: &[(Column, f64)]) -> f64 {
        total_worth(packing, |_| 1.0)
    }
}
