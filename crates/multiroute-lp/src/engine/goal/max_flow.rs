//! Program (7), divided by the largest h of any pair, H: the most Σ (h / H)·amount.
//!
//! The bound is the volume of lengths under which each h-bundle is at least h / H long.

use multiroute_routing::internal::{Column, Finding, Whole};

use super::{Amounts, Goal, Scaling, WithinCapacity, total_worth};
use crate::engine::pricing::stretch::{Short, lengthened};
use crate::engine::pricing::{Cover, Priced, Request, UnitGrid};
use crate::engine::task::Task;

pub(crate) struct MaxFlow<'a>(pub(crate) Task<'a>);

impl Goal for MaxFlow<'_> {
    fn task(&self) -> &Task<'_> {
        &self.0
    }

    fn amounts(&self) -> Amounts {
        Amounts::Free
    }

    fn worth(&self, _: usize, paths: usize) -> f64 {
        paths as f64 / self.objective_factor()
    }

    fn objective_factor(&self) -> f64 {
        self.0.network.most_routes as f64
    }

    fn trivial_cover(&self) -> Cover {
        Cover::uniform(&self.0, 1.0, 0.0)
    }

    fn price(&self, request: &Request) -> Priced {
        let (task, grid) = (&self.0, UnitGrid::new(&self.0, request.lengths));
        let routes = |commodity: usize| task.network.commodities[commodity].routes;
        let needed = |at: usize| (routes(at) as i64 * grid.unit).share(task.network.most_routes);
        let pass = request.pass(task, &grid.lengths);
        let findings = pass.run(|at, search| pass.shortest(at, search, needed(at)));
        let short = |finding: &Finding<i64>| {
            let at = finding.commodity;
            (finding.least < needed(at)).then(|| Short::new(finding, needed(at), routes(at)))
        };
        let short: Vec<Short> = findings.found.iter().filter_map(short).collect();
        Priced::new(task, findings, short.len(), |_| {
            Some(grid.cover(lengthened(task, &grid.lengths, short)?, 0.0))
        })
    }

    fn fit(&self, packing: &mut [(&Column, f64)]) -> Option<f64> {
        let unlimited = vec![f64::INFINITY; self.0.demands.len()];
        Some(<dyn Goal>::shrink_and_fill(self, packing, unlimited))
    }

    fn scaling(&self, magnitude: f64) -> Scaling {
        Scaling::uniform(&self.0, magnitude)
    }
}

impl WithinCapacity for MaxFlow<'_> {
    fn exact_value(&self, packing: &[(Column, f64)]) -> f64 {
        total_worth(packing, |column| column.paths as f64)
    }
}
