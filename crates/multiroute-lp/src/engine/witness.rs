//! From the engines' best to witnesses on the original network that hold in exact arithmetic.
//!
//! The lengths are feasible already. The amounts may overload an edge in the last place, so they
//! are rounded down until they do not. Each value is summed exactly and rounded to its safe side.

use multiroute_graph::{ExactSum, Relaxation};
use multiroute_routing::internal::{Column, power_of_two_below};

use crate::engine::goal::{Amounts, Goal, WithinCapacity};
use crate::engine::incumbent::Incumbent;
use crate::engine::task::{Packing, Task};
use crate::solution::Solution;

/// A bundle that carries less than this part of its pair's largest is lost even in the product of two floats.
const NEGLIGIBLE: f64 = 1e-30;
/// The part of an amount that the simplex method's arithmetic leaves uncertain: some thousand last places.
const SOLVER_ERROR: f64 = 1e-12;

/// Both sides of the incumbent's goal, which buys nothing.
pub(crate) fn witnesses(goal: &dyn WithinCapacity, mut best: Incumbent) -> Solution {
    let (task, mut packing) = (best.task, std::mem::take(&mut best.packing));
    drop_dust(task, &mut packing, NEGLIGIBLE);
    let mut round = packing.clone();
    drop_dust(task, &mut round, SOLVER_ERROR);
    round
        .iter_mut()
        .for_each(|(_, amount)| *amount = without_noise(*amount));
    let [own, round] = [packing, round].map(|mut packing| {
        round_into_limits(goal, &mut packing);
        (goal.exact_value(&packing), packing)
    });
    // A round optimum should read as one, and not as a float just below it.
    let (lower, packing) = if round.0 >= own.0 { round } else { own };
    solution(best, packing, |upper| Relaxation::new(lower, upper))
}

/// The packing and the incumbent's cover on the original network. `interval` is given the cover's value.
pub(crate) fn solution(
    best: Incumbent,
    mut packing: Packing,
    interval: impl FnOnce(f64) -> Relaxation,
) -> Solution {
    let value = cover_value(&best);
    let Incumbent {
        task,
        cover,
        mut proofs,
        ..
    } = best;
    let network = task.network;
    packing.sort_by_key(|(column, _)| network.commodities[column.commodity].pair);
    proofs.sort_by_key(|proof| proof.pair);
    let (lengths, reverse_lengths) =
        network
            .reduction
            .by_edge(network.instance, &cover.lengths, cover.barrier);
    Solution {
        relaxation: interval(value),
        bundles: packing
            .iter()
            .map(|(column, amount)| network.bundle(column, *amount))
            .collect(),
        lengths,
        reverse_lengths,
        risk_proofs: proofs,
        upgrade: None,
        gap: 0.0,
        stopped: None,
        failure: None,
    }
}

/// The bound that the incumbent's cover proves on the program's objective, rounded up.
pub(crate) fn cover_value(best: &Incumbent) -> f64 {
    let mut value = ExactSum::from(best.cover.rest);
    for (&capacity, &length) in best.task.capacities.iter().zip(&best.cover.lengths) {
        value.add_product(capacity, length);
    }
    value.times(best.goal.objective_factor()).round_up()
}

/// The number of a few binary digits that an amount is within a solver's noise of, or else the amount.
pub(crate) fn without_noise(amount: f64) -> f64 {
    let step = power_of_two_below(amount) / f64::from(1 << 24);
    let round = (amount / step).round() * step;
    if (round - amount).abs() < SOLVER_ERROR * amount {
        round
    } else {
        amount
    }
}

/// Drops the bundles that carry less than this part of their commodity's largest.
pub(crate) fn drop_dust(task: &Task, packing: &mut Packing, part: f64) {
    let mut largest = vec![0.0; task.demands.len()];
    for (column, amount) in packing.iter() {
        largest[column.commodity] = amount.max(largest[column.commodity]);
    }
    packing.retain(|(column, amount)| *amount > part * largest[column.commodity]);
}

/// Rounds amounts down until no capacity is exceeded, nor a demand that caps them.
fn round_into_limits(goal: &dyn Goal, packing: &mut [(Column, f64)]) {
    let task = goal.task();
    let fit = |sum: &ExactSum, limit: f64| match sum.round_up() > limit {
        true => ExactSum::from(limit).divide_down(sum),
        false => 1.0,
    };
    let loads = task.exact_loads(packing);
    let factors: Vec<f64> = loads
        .iter()
        .zip(&task.capacities)
        .map(|(load, &capacity)| fit(load, capacity))
        .collect();
    let sent = (goal.amounts() == Amounts::Capped).then(|| goal.exactly_sent(packing));
    for (column, amount) in packing {
        let at = column.commodity;
        let own = sent
            .as_ref()
            .map_or(1.0, |sent| fit(&sent[at], task.demands[at]));
        let factor = column
            .channels
            .iter()
            .map(|channel| factors[channel.index()])
            .fold(own, f64::min);
        if factor < 1.0 {
            *amount = (*amount * factor).next_down().max(0.0);
        }
    }
}
