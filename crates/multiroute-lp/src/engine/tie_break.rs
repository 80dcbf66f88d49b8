//! Steers the oracle towards channels with room.
//!
//! Most channels have no length, so most commodities have a great many shortest bundles. One that
//! crosses a narrow or nearly full channel is of little use, and only the next round would show it.

use crate::engine::task::Task;

/// The weight of an empty channel. A full one weighs 1 more, so a bundle takes a detour of four
/// channels to avoid it. Of 0.1 to 0.7, the low values were the quickest on cities, and alike on small networks.
const EMPTY_WEIGHT: f64 = 0.25;

/// Adds `budget` of volume to the lengths, mostly on channels that are narrow or full.
pub(crate) fn break_ties(task: &Task, lengths: &mut [f64], usage: &[f64], budget: f64) {
    let weights: Vec<f64> = usage
        .iter()
        .map(|usage| EMPTY_WEIGHT + usage.min(1.0).powi(4))
        .collect();
    let volume_per_weight = budget / weights.iter().sum::<f64>();
    for ((length, weight), capacity) in lengths.iter_mut().zip(weights).zip(&task.capacities) {
        // A length costs nothing where there is no capacity, so it may as well be the price.
        *length += if *capacity > 0.0 {
            volume_per_weight * weight / capacity
        } else {
            f64::INFINITY
        };
    }
}
