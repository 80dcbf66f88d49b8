//! From a packing that serves all demands in floating point to what must be bought for it exactly.

use multiroute_graph::ExactSum;
use multiroute_routing::internal::{power_of_two_below, whole_modules};

use crate::engine::goal::Goal;
use crate::engine::goal::serve::Serve;
use crate::engine::task::Packing;
use crate::engine::witness::{drop_dust, without_noise};

/// The part of a load that the tolerances of HiGHS leave uncertain.
pub(super) const UNCERTAIN: f64 = 1e-7;

pub(super) struct Purchase {
    /// Each commodity's amounts add up to its demand exactly.
    pub(super) packing: Packing,
    /// By channel.
    pub(super) added: Vec<f64>,
    /// Its price, rounded up.
    pub(super) cost: f64,
    /// What would be added without the [crumbs](super::crumbs), and its price.
    pub(super) needed: Vec<f64>,
    pub(super) needed_cost: f64,
}

impl Purchase {
    pub(super) fn new(goal: &Serve, mut packing: Packing, module: Option<f64>) -> Self {
        meet_demands(goal, &mut packing);
        let (mut added, mut needed, mut cost) = (Vec::new(), Vec::new(), ExactSum::new());
        for (channel, mut excess) in goal.task.exact_loads(&packing).into_iter().enumerate() {
            let uncertain = UNCERTAIN * excess.round_up();
            excess.add(-goal.task.capacities[channel]);
            let excess = excess.round_up().max(0.0);
            added.push(module.map_or(excess, |module| whole_modules(excess, module)));
            needed.push(match module {
                _ if excess <= uncertain => 0.0,
                Some(module) => whole_modules(excess - uncertain, module),
                None => excess,
            });
            cost.add_product(goal.prices[channel], added[channel]);
        }
        let prices = needed.iter().zip(&goal.prices);
        Self {
            packing,
            added,
            cost: cost.round_up(),
            needed_cost: prices.map(|(needed, price)| needed * price).sum(),
            needed,
        }
    }

    /// How many channels get more than they need.
    pub(super) fn crumbs(&self) -> usize {
        let both = self.added.iter().zip(&self.needed);
        both.filter(|(added, needed)| added > needed).count()
    }
}

/// The capacities with these additions.
pub(super) fn enlarged(goal: &Serve, additions: &[f64]) -> Vec<f64> {
    let both = goal.task.capacities.iter().zip(additions);
    both.map(|(own, more)| own + more).collect()
}

/// Rounds the amounts, and gives what each demand then lacks to its largest bundle. All are multiples of
/// the demand's last place, so that is exact.
fn meet_demands(goal: &dyn Goal, packing: &mut Packing) {
    let task = goal.task();
    drop_dust(task, packing, 0.2 * UNCERTAIN);
    packing.sort_by(|a, b| (a.0.commodity.cmp(&b.0.commodity)).then(b.1.total_cmp(&a.1)));
    for (column, amount) in packing.iter_mut() {
        let unit = power_of_two_below(task.demands[column.commodity]);
        let step = 2.0 * f64::EPSILON * unit;
        *amount = (without_noise(*amount) / step).round() * step;
    }
    let sent = goal.exactly_sent(packing);
    for bundles in packing.chunk_by_mut(|a, b| a.0.commodity == b.0.commodity) {
        let (largest, amount) = &mut bundles[0];
        let others = sent[largest.commodity].round_up() - *amount;
        *amount = task.demands[largest.commodity] - others;
    }
}
