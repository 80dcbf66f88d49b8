//! From the engines' best to witnesses on the original network that hold in exact arithmetic.
//!
//! The lengths are feasible already. The amounts may overload an edge in the last place, so they
//! are rounded down until they do not. Each value is summed exactly and rounded to its safe side.

use multiroute_graph::{Bundle, Direction, ExactSum, Relaxation};

use crate::engine::incumbent::Incumbent;
use crate::engine::task::{Column, Goal, Task};
use crate::reduction::Capacities;

/// A bundle that carries less than this part of its pair's largest is float noise.
const NOISE: f64 = 1e-30;

/// Both sides of a program on the original network, and the interval that they prove.
pub(crate) struct Witnesses {
    /// By pair.
    pub(crate) bundles: Vec<Bundle>,
    pub(crate) lengths: Vec<f64>,
    pub(crate) reverse_lengths: Option<Vec<f64>>,
    pub(crate) relaxation: Relaxation,
}

pub(crate) fn witnesses(best: Incumbent) -> Witnesses {
    let Incumbent {
        task,
        mut packing,
        cover,
        ..
    } = best;
    drop_noise(task, &mut packing);
    round_into_capacity(task, &mut packing);
    packing.sort_by_key(|(column, _)| task.commodities[column.commodity].pair);

    let (lengths, reverse_lengths) = by_edge(task, &cover.lengths, cover.barrier);
    let mut volume = ExactSum::new();
    for (&capacity, &length) in task.capacities.iter().zip(&cover.lengths) {
        volume.add_product(capacity, length);
    }
    let factor = task.objective_factor();
    let relaxation = Relaxation::new(
        packed_value(task, &packing),
        volume.times(factor).round_up(),
    );
    let bundles = packing
        .iter()
        .map(|(column, amount)| bundle(task, column, *amount))
        .collect();
    Witnesses {
        bundles,
        lengths,
        reverse_lengths,
        relaxation,
    }
}

/// Puts each channel's number on its narrowest edge, and `otherwise` wherever the capacity is zero.
/// The second list is for the ways back, if any edge has one with a capacity of its own.
fn by_edge(task: &Task, numbers: &[f64], otherwise: f64) -> (Vec<f64>, Option<Vec<f64>>) {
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

fn drop_noise(task: &Task, packing: &mut Vec<(Column, f64)>) {
    let mut largest = vec![0.0; task.commodities.len()];
    for (column, amount) in packing.iter() {
        largest[column.commodity] = amount.max(largest[column.commodity]);
    }
    packing.retain(|(column, amount)| *amount > NOISE * largest[column.commodity]);
}

fn round_into_capacity(task: &Task, packing: &mut [(Column, f64)]) {
    let mut loads = vec![ExactSum::new(); task.capacities.len()];
    for (column, amount) in packing.iter() {
        column
            .channels
            .iter()
            .for_each(|channel| loads[channel.index()].add(*amount));
    }
    let fit = |(load, &capacity): (&ExactSum, &f64)| {
        if load.round_up() > capacity {
            ExactSum::from(capacity).divide_down(load)
        } else {
            1.0
        }
    };
    let factors: Vec<f64> = loads.iter().zip(&task.capacities).map(fit).collect();
    for (column, amount) in packing {
        let factor = column
            .channels
            .iter()
            .map(|channel| factors[channel.index()])
            .fold(1.0, f64::min);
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
    let mut sent = vec![ExactSum::new(); task.commodities.len()];
    packing
        .iter()
        .for_each(|(column, amount)| sent[column.commodity].add(*amount));
    let shares = sent.iter().zip(&task.commodities);
    shares
        .map(|(sent, commodity)| sent.divide_down(&commodity.demand.into()))
        .reduce(f64::min)
        .unwrap_or(0.0)
}

fn bundle(task: &Task, column: &Column, amount: f64) -> Bundle {
    let commodity = &task.commodities[column.commodity];
    let mut paths = task.reduction.expand(commodity.ends, &column.channels);
    if commodity.reversed {
        paths.iter_mut().for_each(|path| path.reverse());
    }
    Bundle::new(commodity.pair, amount, paths)
}
