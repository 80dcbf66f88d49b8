//! From the engines' best to witnesses on the original network that hold in exact arithmetic.
//!
//! The lengths are feasible already. The amounts may overload an edge in the last place, so they
//! are rounded down until they do not. Each value is summed exactly and rounded to its safe side.

use multiroute_graph::{Direction, ExactSum, Relaxation};

use crate::Solution;
use crate::engine::incumbent::Incumbent;
use crate::engine::pricing::grid::power_of_two_below;
use crate::engine::task::{Column, Goal, Packing, Task};
use crate::reduction::Capacities;

/// A bundle that carries less than this part of its pair's largest is float noise.
const NOISE: f64 = 1e-30;

/// Both sides of a program that buys nothing.
pub(crate) fn witnesses(mut best: Incumbent) -> Solution {
    let (task, mut packing) = (best.task, std::mem::take(&mut best.packing));
    drop_dust(task, &mut packing, NOISE);
    let mut round = packing.clone();
    drop_dust(task, &mut round, 1e-12);
    round
        .iter_mut()
        .for_each(|(_, amount)| *amount = without_noise(*amount));
    let [own, round] = [packing, round].map(|mut packing| {
        round_into_limits(task, &mut packing);
        (packed_value(task, &packing), packing)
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
    let Incumbent {
        task,
        cover,
        mut proofs,
        ..
    } = best;
    packing.sort_by_key(|(column, _)| task.commodities[column.commodity].pair);
    proofs.sort_by_key(|proof| proof.pair);
    let (lengths, reverse_lengths) = by_edge(task, &cover.lengths, cover.barrier);
    let mut value = ExactSum::from(cover.rest);
    for (&capacity, &length) in task.capacities.iter().zip(&cover.lengths) {
        value.add_product(capacity, length);
    }
    Solution {
        relaxation: interval(value.times(task.objective_factor()).round_up()),
        bundles: packing
            .iter()
            .map(|(column, amount)| task.bundle(column, *amount))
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

/// Puts each channel's number on its narrowest edge, and `otherwise` wherever the capacity is zero.
/// The second list is for the ways back, if any edge has one with a capacity of its own.
pub(crate) fn by_edge(
    task: &Task,
    numbers: &[f64],
    otherwise: f64,
) -> (Vec<f64>, Option<Vec<f64>>) {
    let unused = |capacity: f64| if capacity == 0.0 { otherwise } else { 0.0 };
    let (mut sides, mut apart) = ([Vec::new(), Vec::new()], false);
    for edge in task.instance.edges() {
        let both = match edge.direction {
            Direction::Duplex(each) if task.use_of_capacities != Capacities::Pooled => {
                apart = true;
                each.map(unused)
            }
            _ => [unused(edge.capacity), 0.0],
        };
        sides
            .iter_mut()
            .zip(both)
            .for_each(|(side, number)| side.push(number));
    }
    for (step, &number) in task.reduction.narrowest.iter().zip(numbers) {
        sides[usize::from(step.reverse)][step.edge.index()] = number;
    }
    let [along, back] = sides;
    (along, apart.then_some(back))
}

/// The number of a few binary digits that an amount is within a solver's noise of, or else the amount.
pub(crate) fn without_noise(amount: f64) -> f64 {
    let step = power_of_two_below(amount) / f64::from(1 << 24);
    let round = (amount / step).round() * step;
    if (round - amount).abs() < 1e-12 * amount {
        round
    } else {
        amount
    }
}

/// Drops the bundles that carry less than this part of their commodity's largest.
pub(crate) fn drop_dust(task: &Task, packing: &mut Packing, part: f64) {
    let mut largest = vec![0.0; task.commodities.len()];
    for (column, amount) in packing.iter() {
        largest[column.commodity] = amount.max(largest[column.commodity]);
    }
    packing.retain(|(column, amount)| *amount > part * largest[column.commodity]);
}

pub(crate) fn exact_loads(task: &Task, packing: &[(Column, f64)]) -> Vec<ExactSum> {
    let mut loads = vec![ExactSum::new(); task.capacities.len()];
    for (column, amount) in packing {
        for channel in column.channels.iter() {
            loads[channel.index()].add(*amount);
        }
    }
    loads
}

pub(crate) fn exactly_sent(task: &Task, packing: &[(Column, f64)]) -> Vec<ExactSum> {
    let mut sent = vec![ExactSum::new(); task.commodities.len()];
    for (column, amount) in packing {
        sent[column.commodity].add_product(*amount, task.delivery(column));
    }
    sent
}

/// Rounds amounts down until no capacity is exceeded, nor a demand that caps them.
fn round_into_limits(task: &Task, packing: &mut [(Column, f64)]) {
    let fit = |sum: &ExactSum, limit: f64| match sum.round_up() > limit {
        true => ExactSum::from(limit).divide_down(sum),
        false => 1.0,
    };
    let loads = exact_loads(task, packing);
    let factors: Vec<f64> = loads
        .iter()
        .zip(&task.capacities)
        .map(|(load, &capacity)| fit(load, capacity))
        .collect();
    let sent = (task.goal == Goal::Capped).then(|| exactly_sent(task, packing));
    for (column, amount) in packing {
        let at = column.commodity;
        let own = sent
            .as_ref()
            .map_or(1.0, |sent| fit(&sent[at], task.commodities[at].demand));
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

fn packed_value(task: &Task, packing: &[(Column, f64)]) -> f64 {
    if task.goal != Goal::Share {
        let mut total = ExactSum::new();
        for (column, amount) in packing {
            let worth = match task.goal {
                Goal::Total => task.commodities[column.commodity].routes as f64,
                _ => column.worth,
            };
            total.add_product(worth, *amount);
        }
        return total.round_down();
    }
    let sent = exactly_sent(task, packing);
    let shares = sent.iter().zip(&task.commodities);
    shares
        .map(|(sent, commodity)| sent.divide_down(&commodity.demand.into()))
        .reduce(f64::min)
        .unwrap_or(0.0)
}
