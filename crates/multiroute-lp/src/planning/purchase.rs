//! From a packing that serves all demands in floating point to what must be bought for it exactly.

use multiroute_graph::ExactSum;

use crate::engine::pricing::grid::power_of_two_below;
use crate::engine::task::{Packing, Task};
use crate::engine::witness::{drop_dust, exact_loads, exactly_sent, without_noise};

/// A load above a capacity or a whole module by less than this part of it is a *crumb*: noise of the
/// solver, which would read as something to buy.
pub(super) const CRUMB: f64 = 1e-7;

pub(super) struct Purchase {
    /// Each commodity's amounts add up to its demand exactly.
    pub(super) packing: Packing,
    /// By channel.
    pub(super) added: Vec<f64>,
    /// Its price, rounded up.
    pub(super) cost: f64,
    /// What would be added without the crumbs, and how many there are.
    pub(super) needed: Vec<f64>,
    pub(super) crumbs: usize,
}

impl Purchase {
    pub(super) fn new(task: &Task, mut packing: Packing, module: Option<f64>) -> Self {
        meet_demands(task, &mut packing);
        let (mut added, mut needed, mut cost) = (Vec::new(), Vec::new(), ExactSum::new());
        for (channel, mut excess) in exact_loads(task, &packing).into_iter().enumerate() {
            let crumb = CRUMB * excess.round_up();
            excess.add(-task.capacities[channel]);
            let excess = excess.round_up().max(0.0);
            added.push(module.map_or(excess, |module| whole_modules(excess, module)));
            needed.push(match module {
                _ if excess <= crumb => 0.0,
                Some(module) => whole_modules(excess - crumb, module),
                None => excess,
            });
            cost.add_product(task.prices[channel], added[channel]);
        }
        Self {
            packing,
            cost: cost.round_up(),
            crumbs: added
                .iter()
                .zip(&needed)
                .filter(|(added, needed)| added > needed)
                .count(),
            added,
            needed,
        }
    }

    /// The price of what is needed.
    pub(super) fn needed_cost(&self, task: &Task) -> f64 {
        self.needed
            .iter()
            .zip(&task.prices)
            .map(|(needed, price)| needed * price)
            .sum()
    }
}

/// The least product of `module` and a whole number that is at least `excess`.
fn whole_modules(excess: f64, module: f64) -> f64 {
    let count = (excess / module).ceil();
    let counts = [
        count - 1.0,
        count,
        count + 1.0,
        count.next_up().next_up().ceil(),
    ];
    let mut products = counts.into_iter().map(|count| count.max(0.0) * module);
    products
        .find(|&product| product >= excess)
        .unwrap_or(excess)
}

/// Rounds the amounts, and gives what each demand then lacks to its largest bundle. All are multiples of
/// the demand's last place, so that is exact.
fn meet_demands(task: &Task, packing: &mut Packing) {
    drop_dust(task, packing, 0.2 * CRUMB);
    packing.sort_by(|a, b| (a.0.commodity.cmp(&b.0.commodity)).then(b.1.total_cmp(&a.1)));
    for (column, amount) in packing.iter_mut() {
        let unit = power_of_two_below(task.commodities[column.commodity].demand);
        let step = 2.0 * f64::EPSILON * unit;
        *amount = (without_noise(*amount) / step).round() * step;
    }
    let sent = exactly_sent(task, packing);
    for bundles in packing.chunk_by_mut(|a, b| a.0.commodity == b.0.commodity) {
        let (largest, amount) = &mut bundles[0];
        let others = sent[largest.commodity].round_up() - *amount;
        *amount = task.commodities[largest.commodity].demand - others;
    }
}
