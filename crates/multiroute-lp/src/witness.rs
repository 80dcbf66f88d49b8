//! From the engines' best to witnesses on the original network that hold in exact arithmetic.
//!
//! The lengths are feasible already. The amounts may overload an edge in the last place, so they
//! are rounded down until they do not. Each value is summed exactly and rounded to its safe side.

use multiroute_graph::{Bundle, ExactSum, Relaxation};

use crate::incumbent::Incumbent;
use crate::problem::{Column, Goal, Problem};

/// A bundle that carries less than this part of its pair's largest is float noise.
const NOISE: f64 = 1e-30;

/// The bundles by pair, the length of each edge, and the interval that they prove.
pub(crate) fn witnesses(best: Incumbent) -> (Vec<Bundle>, Vec<f64>, Relaxation) {
    let Incumbent {
        problem,
        mut packing,
        cover,
        ..
    } = best;
    drop_noise(problem, &mut packing);
    round_into_capacity(problem, &mut packing);
    packing.sort_by_key(|(column, _)| problem.commodities[column.commodity].pair);

    let edges = problem.instance.edges();
    let mut lengths: Vec<f64> = edges
        .iter()
        .map(|edge| {
            if edge.capacity == 0.0 {
                cover.barrier
            } else {
                0.0
            }
        })
        .collect();
    let mut volume = ExactSum::new();
    for (edge, &length) in problem.reduction.narrowest.iter().zip(&cover.lengths) {
        lengths[edge.index()] = length;
        volume.add_product(edges[edge.index()].capacity, length);
    }
    let factor = problem.objective_factor();
    let relaxation = Relaxation::new(
        packed_value(problem, &packing),
        volume.times(factor).round_up(),
    );
    let bundles = packing
        .iter()
        .map(|(column, amount)| bundle(problem, column, *amount))
        .collect();
    (bundles, lengths, relaxation)
}

fn drop_noise(problem: &Problem, packing: &mut Vec<(Column, f64)>) {
    let mut largest = vec![0.0; problem.commodities.len()];
    for (column, amount) in packing.iter() {
        largest[column.commodity] = amount.max(largest[column.commodity]);
    }
    packing.retain(|(column, amount)| *amount > NOISE * largest[column.commodity]);
}

fn round_into_capacity(problem: &Problem, packing: &mut [(Column, f64)]) {
    let mut loads = vec![ExactSum::new(); problem.capacities.len()];
    for (column, amount) in packing.iter() {
        column
            .links
            .iter()
            .for_each(|link| loads[link.index()].add(*amount));
    }
    let fit = |(load, &capacity): (&ExactSum, &f64)| {
        if load.round_up() > capacity {
            ExactSum::from(capacity).divide_down(load)
        } else {
            1.0
        }
    };
    let factors: Vec<f64> = loads.iter().zip(&problem.capacities).map(fit).collect();
    for (column, amount) in packing {
        let factor = column
            .links
            .iter()
            .map(|link| factors[link.index()])
            .fold(1.0, f64::min);
        if factor < 1.0 {
            *amount = (*amount * factor).next_down().max(0.0);
        }
    }
}

fn packed_value(problem: &Problem, packing: &[(Column, f64)]) -> f64 {
    if problem.goal != Goal::Share {
        let mut total = ExactSum::new();
        packing
            .iter()
            .for_each(|(column, amount)| total.add_product(column.worth, *amount));
        return total.times(problem.objective_factor()).round_down();
    }
    let mut sent = vec![ExactSum::new(); problem.commodities.len()];
    packing
        .iter()
        .for_each(|(column, amount)| sent[column.commodity].add(*amount));
    let shares = sent.iter().zip(&problem.commodities);
    shares
        .map(|(sent, commodity)| sent.divide_down(&commodity.demand.into()))
        .reduce(f64::min)
        .unwrap_or(0.0)
}

fn bundle(problem: &Problem, column: &Column, amount: f64) -> Bundle {
    let commodity = &problem.commodities[column.commodity];
    let mut paths = problem.reduction.expand(commodity.ends, &column.links);
    if commodity.reversed {
        paths.iter_mut().for_each(|path| path.reverse());
    }
    Bundle::new(commodity.pair, amount, paths)
}
