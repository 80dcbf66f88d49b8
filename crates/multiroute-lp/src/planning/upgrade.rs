//! The cheapest added capacity with which all demands fit.
//!
//! **Problem.** Serve every demand in full on its routes, at the least Σ metric·max(0, load − capacity).
//! Any lengths x between 0 and the metric bound that by Σ d·(shortest bundle) − c·x.
//!
//! **Method.** The engines solve it from each pair's shortest bundle on. Then come whole modules if
//! they are asked for, and shorter routes within what is bought.
//!
//! **Guarantee.** Demands are met and loads fit exactly. The bound is that of the linear program.

use multiroute_graph::{Control, Instance, PairId, Relaxation, Upgrade};

use super::detours::{forbid_purchases, least_metric, searches};
use super::modules;
use super::purchase::{CRUMB, Purchase};
use super::rerouter::Rerouter;
use crate::engine::incumbent::Incumbent;
use crate::engine::pricing::price;
use crate::engine::task::{Goal, Task};
use crate::engine::witness::{by_edge, solution};
use crate::options::is_small;
use crate::reduction::Capacities;
use crate::solve::optimise;
use crate::{Error, Options, Solution};

/// Without modules, a purchase counts this many times as much as traffic when routes are shortened.
const PRIORITY: f64 = 1e4;
/// What stays free of a full channel in each attempt to leave no crumbs to buy. A wide margin is the surer,
/// and within modules it costs nothing.
const MARGINS: &[f64] = &[0.0, 3e-9];
const MARGINS_IN_MODULES: &[f64] = &[0.0, 1e-5, 3e-7, 3e-9];
/// The percentage of the time that the linear program may use if modules must be filled after it.
const LP_SHARE: u8 = 60;

/// The cheapest capacity to add so that all pairs' demands, times `growth`, fit in full on their
/// routes, in whole multiples of `module` if one is given. A unit costs the edge's metric, and an edge
/// of capacity 0 is a candidate for building.
///
/// The upper end of the solution's interval is the cost, and the lower end its bound. The first pass
/// over the pairs runs to its end whatever the control says, since there is no answer without it.
///
/// # Errors
///
/// If `routes` is 0, the gap, the growth or the module is out of range, or a pair with demand lacks its
/// routes.
pub fn upgrade(
    instance: &Instance,
    routes: usize,
    growth: f64,
    module: Option<f64>,
    options: &Options,
) -> Result<Solution, Error> {
    let gap = options.checked_gap(instance, routes)?;
    let in_range = |number: f64| (1e-100..=1e100).contains(&number);
    if let Some(module) = module.filter(|&module| !in_range(module)) {
        return Err(Error::Module(module));
    }
    let mut task = Task::new(instance, Goal::Serve, routes, Capacities::ForSale);
    task.commodities
        .iter_mut()
        .for_each(|commodity| commodity.demand *= growth);
    if !in_range(growth)
        || !task
            .commodities
            .iter()
            .all(|commodity| in_range(commodity.demand))
    {
        return Err(Error::Growth(growth));
    }
    let _span = tracing::info_span!("upgrade", routes).entered();
    let control = &options.control;
    let report = |lower: f64, upper: f64| {
        control.report(
            "pricing the upgrade",
            (lower > f64::MIN).then_some(0.0 - lower),
            Some(0.0 - upper),
        );
    };
    let mut best = Incumbent::new(
        &task,
        control.share(module.map_or(100, |_| LP_SHARE)),
        &report,
    );
    start(&mut best)?;
    let ending = optimise(&mut best, options.engine, gap);
    best.control = control.clone();

    let (mut purchase, mut failure) = (Purchase::new(&task, best.packing.clone(), module), None);
    if let Some(module) = module.filter(|_| purchase.needed_cost(&task) > 0.0) {
        let mut filled = best.packing.clone();
        if is_small(instance) {
            let searched =
                rayon::scope(|_| modules::search(&task, &mut filled, module, -best.upper, control));
            failure = searched.err().map(|error| error.to_string());
        } else {
            filled = modules::drain(&task, &purchase, module, control);
        }
        purchase = Purchase::new(&task, filled, Some(module));
    }
    let mut purchase = rayon::scope(|_| shorten(&best, purchase, module));
    if let Some(module) = module.filter(|_| purchase.crumbs > 0) {
        let drained = Purchase::new(
            &task,
            modules::drain(&task, &purchase, module, control),
            Some(module),
        );
        purchase = if drained.cost < purchase.cost {
            drained
        } else {
            purchase
        };
    }
    let (added, reverse_added) = by_edge(&task, &purchase.added, 0.0);
    let interval = |upper: f64| Relaxation::new((0.0 - upper).max(0.0), purchase.cost);
    let mut found = ending.complete(solution(best, purchase.packing, interval));
    found.upgrade = Some(Upgrade::new(growth, module, added, reverse_added));
    found.stopped = found.stopped.or(module.and(control.stop()));
    found.failure = found.failure.or(failure);
    Ok(found)
}

/// Sends each demand over its shortest bundle, or with risk groups over the first that is found.
fn start(best: &mut Incumbent) -> Result<(), Error> {
    let task = best.task;
    let columns = best.absorb(price(task, &task.prices, 1.0, &Control::new()));
    let mut lacking: Vec<Option<PairId>> = task
        .commodities
        .iter()
        .map(|commodity| Some(commodity.pair))
        .collect();
    columns
        .iter()
        .for_each(|column| lacking[column.commodity] = None);
    if let Some(pair) = lacking.into_iter().flatten().min() {
        let ends = task.instance.pairs()[pair.index()].ends();
        return Err(Error::Unroutable(
            ends.map(|end| task.instance.nodes()[end.index()].name.clone()),
        ));
    }
    best.offer(columns.iter().map(|column| (column, 1.0)));
    Ok(())
}

/// The purchase with routes of less metric and, if that can be had, without crumbs.
fn shorten(best: &Incumbent, mut purchase: Purchase, module: Option<f64>) -> Purchase {
    let task = best.task;
    let is_no_worse = |new: &Purchase, old: &Purchase| match module {
        Some(_) => new.cost <= old.cost,
        None => {
            new.crumbs <= old.crumbs
                && new.needed_cost(task) <= old.needed_cost(task) * (1.0 + CRUMB)
        }
    };
    let limits: Vec<f64> = task
        .capacities
        .iter()
        .zip(&purchase.needed)
        .map(|(own, more)| own + more)
        .collect();
    if !is_small(task.instance) {
        let mut rerouter = Rerouter::new(task, purchase.packing.clone(), &limits, &best.control);
        rerouter.shorten(searches(best));
        let shorter = Purchase::new(task, rerouter.into_packing(), module);
        return if is_no_worse(&shorter, &purchase) {
            shorter
        } else {
            purchase
        };
    }
    let needed = purchase.needed_cost(task) * (1.0 + CRUMB);
    for &margin in module.map_or(MARGINS, |_| MARGINS_IN_MODULES) {
        let mut within = task.clone();
        within
            .prices
            .iter_mut()
            .for_each(|price| *price *= PRIORITY);
        if module.is_some() {
            within.capacities.clone_from(&limits);
            forbid_purchases(&mut within);
        }
        for (capacity, &needed) in within.capacities.iter_mut().zip(&purchase.needed) {
            *capacity *= if module.is_some() || needed == 0.0 {
                1.0 - margin
            } else {
                1.0
            };
        }
        let shorter = least_metric(within, &purchase.packing, &best.control);
        let shorter = shorter.map(|packing| Purchase::new(task, packing, module));
        // A margin that cannot be kept everywhere leaves larger crumbs than none.
        let helps = |shorter: &Purchase| {
            margin == 0.0 || shorter.crumbs == 0 || shorter.cost < purchase.cost
        };
        if let Some(shorter) =
            shorter.filter(|shorter| helps(shorter) && is_no_worse(shorter, &purchase))
        {
            purchase = shorter;
            if module.map_or(purchase.crumbs == 0, |_| purchase.cost <= needed) {
                break;
            }
        }
    }
    purchase
}
