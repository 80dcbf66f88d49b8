//! Among the flows that give each pair the same amount, one with little metric.
//!
//! **Method.** On a small instance with few channels this is one more linear program: serve those amounts within the
//! capacities at the least metric. On any other, bundles move to shorter ones that have room.
//!
//! **Guarantee.** The flow's value stays, up to float noise. The linear program's metric is the
//! least, unless the work runs out first or HiGHS fails; otherwise it only does not rise.
//!
//! **Complexity.** A warm-started solve for each of a few dozen passes, or a twentieth of the searches
//! that found the flow.

use multiroute_graph::Control;
use multiroute_graph::internal::batch_size;
use multiroute_routing::internal::Column;

use super::rerouter::Rerouter;
use crate::engine::goal::serve::Serve;
use crate::engine::incumbent::Incumbent;
use crate::engine::simplex::master::Master;
use crate::engine::task::{Packing, Task, entries};
use crate::options::is_small;

/// The part of its value that a flow may lose to the float noise of a second solve.
const LOSS: f64 = 2e-10;
/// With more channels, the linear program takes ten times as long as finding the flow did.
const FEW_CHANNELS: usize = 300;
/// The most rounds of column generation, and the most work in the units of a master. A judgement, which
/// keeps this step to a fraction of a second.
const ROUNDS: usize = 60;
const WORK: usize = 10_000_000;

/// Replaces the incumbent's packing by one of the same value with less metric, if it finds one.
pub(crate) fn shorten_flow(best: &mut Incumbent) {
    let task = best.task;
    best.control.report("shortening the routes", None, None);
    let is_small = is_small(task.network.instance);
    let shorter = if is_small && task.capacities.len() <= FEW_CHANNELS {
        let serving = Task {
            demands: best.goal.sent(entries(&best.packing)),
            ..task.clone()
        };
        least_metric(
            serving,
            prohibitive_prices(task),
            &best.packing,
            &best.control,
        )
    } else {
        let mut rerouter =
            Rerouter::new(task, best.packing.clone(), &task.capacities, &best.control);
        // On a small instance every bundle gets its search, and again once the others have made room.
        match is_small {
            true => (0..2).for_each(|_| rerouter.shorten(best.packing.len())),
            false => rerouter.shorten(searches(best)),
        }
        Some(rerouter.into_packing())
    };
    let before = metric(task, &best.packing);
    if let Some(shorter) = shorter.filter(|shorter| metric(task, shorter) < before * (1.0 - 1e-6)) {
        best.offer_above(entries(&shorter), best.lower * (1.0 - LOSS));
    }
}

/// How many searches of its own a large flow's rerouting may take.
pub(super) fn searches(best: &Incumbent) -> usize {
    let commodities = &best.task.network.commodities;
    let by_target = commodities.chunk_by(|a, b| a.ends[1] == b.ends[1]);
    let batch = batch_size(commodities.len());
    let trees: usize = by_target.map(|run| run.len().div_ceil(batch)).sum();
    best.passes * trees / 20
}

/// Prices that make any load beyond the capacities dearer than the detours that it could spare.
pub(super) fn prohibitive_prices(task: &Task) -> Vec<f64> {
    vec![20.0 * task.metrics().iter().sum::<f64>(); task.capacities.len()]
}

/// Serves the task's demands at the least cost of purchases and metric together, starting from a
/// packing that serves them. Nothing if there is no metric to spare, or the solver does not finish.
pub(super) fn least_metric(
    task: Task,
    prices: Vec<f64>,
    start: &[(Column, f64)],
    control: &Control,
) -> Option<Packing> {
    // The objective is scaled down, to keep the prices in the range of HiGHS.
    let scale = Some(1e3 * metric(&task, start)).filter(|&scale| scale > 0.0)?;
    let goal = Serve::paying_for_traffic(task, prices);
    let mut master = Master::new(&goal, start, scale).ok()?;
    master
        .solve_in_full(ROUNDS, WORK, 1.0, control)
        .ok()?
        .then(|| master.to_packing())
}

fn metric(task: &Task, packing: &[(Column, f64)]) -> f64 {
    entries(packing)
        .map(|(column, amount)| amount * column.length(task.metrics()))
        .sum()
}
