//! Steers the oracle towards links with room.
//!
//! Most links have no length, so most commodities have a great many shortest bundles. One that
//! crosses a narrow or nearly full link is of little use, and only the next round would show it.

use crate::problem::Problem;
use crate::tune;

/// Adds `budget` of volume to the lengths, mostly on links that are narrow or full.
pub(crate) fn break_ties(problem: &Problem, lengths: &mut [f64], usage: &[f64], budget: f64) {
    let (base, power) = (tune("TB", 0.05), tune("TP", 4.0) as i32);
    let weights: Vec<f64> = usage
        .iter()
        .map(|usage| base + usage.min(1.0).powi(power))
        .collect();
    let volume_per_weight = budget / weights.iter().sum::<f64>();
    for ((length, weight), capacity) in lengths.iter_mut().zip(weights).zip(&problem.capacities) {
        *length += volume_per_weight * weight / capacity;
    }
}
