//! The cheapest added capacity with which all demands fit.
//!
//! **Problem.** Serve every demand in full on its routes, at the least Σ price·max(0, load − capacity).
//! Any lengths x between 0 and the price bound that by Σ d·(shortest bundle) − c·x.
//!
//! **Method.** The engines solve it from each pair's shortest bundle on. Then come whole modules if
//! they are asked for, and shorter routes within what is bought. Modules of several sizes, setup costs and
//! unsplit demands take [a search](super::order) instead.
//!
//! **Guarantee.** Demands are met and loads fit exactly. The bound is that of the linear program.

use multiroute_graph::{Control, Edge, Instance, PairId, Relaxation, Rule, Upgrade};
use multiroute_routing::internal::{Capacities, Market, Network};

use super::detours::searches;
use super::modules::Dives;
use super::purchase::{Purchase, enlarged};
use super::rerouter::Rerouter;
use super::{crumbs, modules, order};
use crate::engine::goal::Goal;
use crate::engine::goal::serve::Serve;
use crate::engine::incumbent::Incumbent;
use crate::engine::optimise;
use crate::engine::pricing::Request;
use crate::engine::task::Task;
use crate::engine::witness::solution;
use crate::options::is_small;
use crate::{Error, Options, Solution};

/// The percentage of the time that the linear program may use if modules must be filled after it.
const LP_SHARE: u8 = 60;

/// The cheapest capacity to add so that all pairs' demands, times `growth`, fit in full on their
/// routes, in whole multiples of `module` if one is given. Each edge's [offer](multiroute_graph::Offer)
/// says what that costs, and an edge of capacity 0 is a candidate for building.
///
/// The upper end of the solution's interval is the cost, and the lower end its bound. The first pass
/// over the pairs runs to its end whatever the control says, since there is no answer without it.
///
/// # Errors
///
/// If `routes` is 0, the gap, the growth or the module is out of range, or a pair with demand lacks its
/// routes or finds no room among links that cannot grow.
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
    let has_own = |edge: &Edge| edge.offer().modules.is_some();
    if module.is_some() && !instance.edges().is_empty() && instance.edges().iter().all(has_own) {
        return Err(Error::SpareModule);
    }
    let network = Network::new(instance, routes, Capacities::ForSale, |pair| {
        pair.demand > 0.0
    });
    let mut task = Task::new(&network);
    task.demands.iter_mut().for_each(|demand| *demand *= growth);
    if !in_range(growth) || !task.demands.iter().copied().all(in_range) {
        return Err(Error::Growth(growth));
    }
    let _span = tracing::info_span!("upgrade", routes).entered();
    let (goal, control) = (
        Serve::new(task, order::unit_prices(&network)),
        &options.control,
    );
    let needs_search = options.unsplit || order::has_steps(instance);
    let report = |lower: f64, upper: f64| {
        control.report(
            "pricing the upgrade",
            (lower > f64::MIN && !needs_search).then_some(0.0 - lower),
            Some(0.0 - upper),
        );
    };
    let share = match needs_search {
        true => order::LP_SHARE,
        false => module.map_or(100, |_| LP_SHARE),
    };
    let mut best = Incumbent::new(&goal, control.share(share), &report);
    start(&goal, &mut best)?;
    let ending = optimise(&mut best, options.engine, gap);
    if needs_search {
        return Ok(ending.complete(order::upgrade(&goal, best, growth, module, options)?));
    }
    best.control = control.clone();

    let (mut purchase, mut failure) = (Purchase::new(&goal, best.packing.clone(), module), None);
    if let Some(size) = module.filter(|_| purchase.needed_cost > 0.0) {
        let mut filled = best.packing.clone();
        if is_small(instance) {
            let dives = Dives {
                goal: &goal,
                cover: &modules::multiples(&goal, size),
                bound: -best.upper,
                seed: 0,
                effort: 1.0,
                control,
            };
            let searched = rayon::scope(|_| dives.search(&mut filled));
            failure = searched.err().map(|error| error.to_string());
        } else {
            filled = modules::drain(&goal, &purchase, size, 0..goal.prices.len(), control);
        }
        purchase = Purchase::new(&goal, filled, module);
    }
    let purchase = rayon::scope(|_| {
        let shorter = shorten(&goal, &best, &purchase, module);
        let shorter = shorter.filter(|shorter| crumbs::is_no_worse(shorter, &purchase, module));
        crumbs::sweep(&goal, shorter.unwrap_or(purchase), module, control)
    });
    let (added, reverse_added) = network.reduction.by_edge(instance, &purchase.added, 0.0);
    let (upgrade, cost) = match instance.rules().contains(&Rule::Prices) {
        true => Market::new(&network, &goal.task.demands, module).order(&purchase.packing, growth),
        false => (
            Upgrade::new(growth, module, added, reverse_added),
            purchase.cost,
        ),
    };
    let interval = |upper: f64| Relaxation::new((0.0 - upper).max(0.0), cost);
    let mut found = ending.complete(solution(best, purchase.packing, interval));
    found.upgrade = Some(upgrade);
    found.stopped = found.stopped.or(module.and(control.stop()));
    found.failure = found.failure.or(failure);
    Ok(found)
}

/// Sends each demand over its shortest bundle, or with risk groups or limits over the first that is found.
fn start(goal: &Serve, best: &mut Incumbent) -> Result<(), Error> {
    let network = goal.task.network;
    let columns = best.absorb(goal.price(&Request::new(&goal.prices, 1.0, &Control::new())));
    let pairs = network.commodities.iter().map(|own| Some(own.pair));
    let mut lacking: Vec<Option<PairId>> = pairs.collect();
    columns
        .iter()
        .for_each(|column| lacking[column.commodity] = None);
    if let Some(pair) = lacking.into_iter().flatten().min() {
        let ends = network.instance[pair].ends();
        return Err(Error::Unroutable(
            ends.map(|end| network.instance[end].name.clone()),
        ));
    }
    best.offer(columns.iter().map(|column| (column, 1.0)));
    Ok(())
}

/// The same purchase, as far as the solver keeps to it, with routes of less metric.
fn shorten(
    goal: &Serve,
    best: &Incumbent,
    purchase: &Purchase,
    module: Option<f64>,
) -> Option<Purchase> {
    let control = &best.control;
    control.stop().is_none().then_some(())?;
    if is_small(goal.task.network.instance) {
        return crumbs::solve_within(goal, purchase, module, 0.0, control);
    }
    let limits = enlarged(goal, &purchase.needed);
    let mut rerouter = Rerouter::new(&goal.task, purchase.packing.clone(), &limits, control);
    rerouter.shorten(searches(best));
    Some(Purchase::new(goal, rerouter.into_packing(), module))
}
