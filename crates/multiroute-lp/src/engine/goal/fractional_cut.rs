//! The dual of program (1): the most Σ (paths − h + 1)·amount, over bundles of h paths or more.
//!
//! The bound is the volume of lengths under which each bundle is at least as long as that surplus.

use multiroute_routing::internal::{Column, Finding, Network, Search};

use super::{Amounts, Goal, Scaling, WithinCapacity, total_worth};
use crate::engine::pricing::stretch::{Short, lengthened};
use crate::engine::pricing::{Cover, Priced, Request, UnitGrid};
use crate::engine::task::Task;

pub(crate) struct FractionalCut<'a>(pub(crate) Task<'a>);

impl Goal for FractionalCut<'_> {
    fn task(&self) -> &Task<'_> {
        &self.0
    }

    fn amounts(&self) -> Amounts {
        Amounts::Free
    }

    fn worth(&self, commodity: usize, paths: usize) -> f64 {
        (paths + 1 - self.0.network.commodities[commodity].routes) as f64
    }

    fn trivial_cover(&self) -> Cover {
        Cover::uniform(&self.0, 1.0, 0.0)
    }

    fn price(&self, request: &Request) -> Priced {
        let (task, grid) = (&self.0, UnitGrid::new(&self.0, request.lengths));
        let pass = request.pass(task, &grid.lengths);
        let findings = pass.run(|at, search| most_violated(task.network, at, search, grid.unit));
        let short = |finding: &Finding<i64>| Short::new(finding, grid.unit, 1);
        let open = findings.found.len();
        Priced::new(task, findings, open, |found| {
            let lengths = lengthened(task, &grid.lengths, found.iter().map(short).collect())?;
            Some(grid.cover(lengths, 0.0))
        })
    }

    fn widen(&self, _: usize, search: &mut Search<f64>) {
        while search.add_path_below(1.0).is_some() {}
    }

    fn fit(&self, packing: &mut [(&Column, f64)]) -> Option<f64> {
        let unlimited = vec![f64::INFINITY; self.0.demands.len()];
        Some(<dyn Goal>::shrink_and_fill(self, packing, unlimited))
    }

    fn scaling(&self, magnitude: f64) -> Scaling {
        Scaling::uniform(&self.0, magnitude)
    }
}

impl WithinCapacity for FractionalCut<'_> {
    fn exact_value(&self, packing: &[(Column, f64)]) -> f64 {
        total_worth(packing, |column| self.gain(column))
    }
}

/// The bundle that falls shortest of its surplus, if any does, with the least length per surplus among
/// the commodity's bundles.
fn most_violated(
    network: &Network,
    commodity: usize,
    search: &mut Search<i64>,
    unit: i64,
) -> Option<Finding<i64>> {
    let own = &network.commodities[commodity];
    let degrees = own
        .ends
        .map(|end| network.reduction.graph.neighbours(end).len());
    let mut least = unit;
    for left in (1..=degrees[0].min(degrees[1])).rev() {
        // No later path gains more than the next, so the next must gain its share of what is lacking.
        let lack = search.cost() + (own.routes as i64 - 1 - search.count() as i64) * unit;
        if search
            .add_path_below(unit - lack.max(0) / left as i64)
            .is_none()
        {
            break;
        }
        if let Some(more) = search.count().checked_sub(own.routes) {
            least = least.min(search.cost() / (more as i64 + 1));
        }
    }
    let column = (least < unit).then(|| network.column(commodity, &search.paths()))?;
    Some(Finding::new(commodity, Some(column), least))
}
