//! Steers the oracle towards links with room.
//!
//! Most links have no length, so most commodities have a great many shortest bundles. One that
//! crosses a narrow or nearly full link is of little use, and only the next round would show it.

use crate::problem::Problem;

/// The weight of an empty link. A full one weighs 1 more.
const EMPTY_WEIGHT: f64 = 0.7;

/// Adds `budget` of volume to the lengths, mostly on links that are narrow or full.
pub(crate) fn break_ties(problem: &Problem, lengths: &mut [f64], usage: &[f64], budget: f64) {
    let weights: Vec<f64> = usage
        .iter()
        .map(|usage| EMPTY_WEIGHT + usage.min(1.0).powi(4))
        .collect();
    let volume_per_weight = budget / weights.iter().sum::<f64>();
    for ((length, weight), capacity) in lengths.iter_mut().zip(weights).zip(&problem.capacities) {
        *length += volume_per_weight * weight / capacity;
    }
}
