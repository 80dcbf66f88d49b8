//! The one place that gets rid of crumbs.
//!
//! **Problem.** A *crumb* is a load above a capacity or a whole module by less than the part [`UNCERTAIN`]
//! of it. It is noise of the solver or of decimal demands, yet an exact answer must buy it.
//!
//! **Method.** On a small instance, solve again with the full channels kept a hair short of full. Where
//! a crumb still costs a module, move it to any bundle that has room.
//!
//! **Guarantee.** The purchase gets no worse. A crumb stays if its traffic has nowhere else to go.

use multiroute_graph::Control;

use super::detours::{least_metric, prohibitive_prices};
use super::modules::{SEARCHES, drain};
use super::purchase::{Purchase, UNCERTAIN, enlarged};
use super::rerouter::Rerouter;
use crate::engine::goal::serve::Serve;
use crate::engine::task::Packing;
use crate::options::is_small;

/// Without modules, a purchase counts this many times as much as traffic, which only breaks its ties.
const PRIORITY: f64 = 1e4;
/// What stays free of a full channel in each attempt: at least a few times the tolerance of HiGHS. A wide
/// margin is the surer, and within modules it costs nothing.
const MARGINS: &[f64] = &[3e-9];
const MARGINS_IN_MODULES: &[f64] = &[1e-5, 3e-7, 3e-9];

/// The purchase without its crumbs, as far as that can be had.
pub(super) fn sweep(
    goal: &Serve,
    mut purchase: Purchase,
    module: Option<f64>,
    control: &Control,
) -> Purchase {
    let margins = module.map_or(MARGINS, |_| MARGINS_IN_MODULES);
    for &margin in margins
        .iter()
        .filter(|_| is_small(goal.task.network.instance))
    {
        if purchase.crumbs() == 0 || control.stop().is_some() {
            break;
        }
        // A margin that cannot be kept everywhere leaves larger crumbs than none.
        let helps = |new: &Purchase| new.crumbs() == 0 || new.cost < purchase.cost;
        let found = solve_within(goal, &purchase, module, margin, control);
        if let Some(found) = found.filter(|new| helps(new) && is_no_worse(new, &purchase, module)) {
            purchase = found;
        }
    }
    if let Some(size) = module.filter(|_| purchase.crumbs() > 0) {
        let channels = 0..purchase.added.len();
        let crumbs = channels.filter(|&at| purchase.added[at] > purchase.needed[at]);
        let drained = Purchase::new(goal, drain(goal, &purchase, size, crumbs, control), module);
        if drained.cost < purchase.cost {
            purchase = drained;
        }
    }
    purchase
}

/// Whether one purchase may replace another. Without modules, noise in the price does not count.
pub(super) fn is_no_worse(new: &Purchase, old: &Purchase, module: Option<f64>) -> bool {
    match module {
        Some(_) => new.cost <= old.cost,
        None => {
            new.crumbs() <= old.crumbs() && new.needed_cost <= old.needed_cost * (1.0 + UNCERTAIN)
        }
    }
}

/// The routes of least metric that need no more than this purchase does, and leave the part `margin` free
/// wherever more load would be a crumb.
pub(super) fn solve_within(
    goal: &Serve,
    purchase: &Purchase,
    module: Option<f64>,
    margin: f64,
    control: &Control,
) -> Option<Purchase> {
    let mut task = goal.task.clone();
    let ratio = task.metrics().iter().sum::<f64>() / goal.prices.iter().sum::<f64>();
    let weight = PRIORITY * if ratio.is_normal() { ratio } else { 1.0 };
    let mut prices: Vec<f64> = goal.prices.iter().map(|price| price * weight).collect();
    if module.is_some() {
        (task.capacities, prices) = (enlarged(goal, &purchase.needed), prohibitive_prices(&task));
    }
    for (capacity, &needed) in task.capacities.iter_mut().zip(&purchase.needed) {
        if module.is_some() || needed == 0.0 {
            *capacity *= 1.0 - margin;
        }
    }
    let packing = least_metric(task, prices, &purchase.packing, control)?;
    Some(Purchase::new(goal, packing, module))
}

/// The same for modules of any sizes, of which `added` are to be bought. It returns a packing with exact amounts,
/// whose `cost` is no higher.
pub(super) fn sweep_order(
    goal: &Serve,
    packing: Packing,
    added: &[f64],
    cost: impl Fn(&Packing) -> f64,
    control: &Control,
) -> Packing {
    let mut task = goal.task.clone();
    task.capacities = enlarged(goal, added);
    let within = Serve::new(task, goal.prices.clone());
    let (task, mut best) = (&within.task, Purchase::new(&within, packing, None));
    for margin in [0.0].iter().chain(MARGINS_IN_MODULES) {
        if best.crumbs() == 0 || control.stop().is_some() {
            break;
        }
        let mut narrower = task.clone();
        (narrower.capacities.iter_mut()).for_each(|capacity| *capacity *= 1.0 - margin);
        let solved = (*margin > 0.0)
            .then(|| least_metric(narrower, prohibitive_prices(task), &best.packing, control));
        let start = Purchase::new(
            &within,
            solved.flatten().unwrap_or(best.packing.clone()),
            None,
        );
        let mut rerouter = Rerouter::new(task, start.packing, &task.capacities, control);
        for channel in (0..added.len()).filter(|&at| start.added[at] > 0.0) {
            let amount = start.added[channel].max(UNCERTAIN * task.capacities[channel]);
            rerouter.drain(channel, amount, SEARCHES);
        }
        let drained = Purchase::new(&within, rerouter.into_packing(), None);
        if cost(&drained.packing) < cost(&best.packing) {
            best = drained;
        }
    }
    best.packing
}
