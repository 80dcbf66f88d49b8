//! The first-order engine: an augmented Lagrangian over bundles.
//!
//! **Problem.** Reach a given gap on instances whose master program is too slow for the simplex
//! method, and give that method a good start on the others.
//!
//! **Method.** Capacities become penalties: a channel's length is max(0, μ + ρ·(usage − 1)), where μ
//! is its multiplier. A round prices all commodities at a moving average of these lengths, moves
//! the multipliers towards the lengths, and sweeps over the bundles to adjust their amounts. Sweeps
//! are sequential, so half of them run beside the pricing. For (11) the amounts stay at the
//! demands, and the "1" is the congestion, at the level that keeps the lengths' volume fixed.
//!
//! **Guarantee.** None on the number of rounds. Every round offers both sides to the
//! [`Incumbent`], which makes them feasible, so the gap is always a proven one.
//!
//! **Complexity.** A round is one pass of the oracle, and time linear in the live bundles a sweep.

mod live;
mod penalty;

use self::live::LiveBundles;
use self::penalty::{Penalty, Spring};
use crate::engine::incumbent::Incumbent;
use crate::engine::pricing::price;
use crate::engine::task::{Goal, Task};
use crate::engine::tie_break::break_ties;

/// ρ for (1) and (7). A lower one is slow to raise the lengths, and a higher one makes them swing.
const RATE: f64 = 0.5;
/// ρ for (11), against a typical multiplier. It is high because the lengths must leave nearly all
/// channels for the one sparsest cut, driven by small differences in usage.
const SHARE_RATE: f64 = 10.0;
/// How far the multipliers of (1) and (7) move towards the lengths in a round.
const MULTIPLIER_STEP: f64 = 0.8;
/// The sweeps beside the pricing, and again after it. More only fit the lengths to old bundles.
const SWEEPS: usize = 2;
/// The weight of the newest lengths in their moving average.
const FORGETTING: f64 = 0.4;
/// The weight of that average in the lengths that are priced.
const SMOOTHING: f64 = 0.6;
/// The part of the gap that is spent on breaking ties.
const TIE_BREAKING: f64 = 0.3;

pub(crate) struct Lagrangian<'a> {
    task: &'a Task<'a>,
    bundles: LiveBundles<'a>,
    multipliers: Vec<f64>,
    penalty: Penalty,
    /// A moving average of the lengths.
    average: Vec<f64>,
    /// ρ: the length that a channel gains from a load equal to its capacity.
    rate: f64,
    /// The usage that counts as full.
    level: f64,
    rounds: usize,
    /// The gap and the round when it last shrank by a tenth.
    progress: (f64, usize),
}

impl<'a> Lagrangian<'a> {
    pub(crate) fn new(task: &'a Task<'a>) -> Self {
        let zeros = vec![0.0; task.capacities.len()];
        let mut engine = Self {
            task,
            bundles: LiveBundles::new(task),
            multipliers: zeros.clone(),
            penalty: Penalty::new(zeros.len()),
            average: zeros.clone(),
            rate: RATE,
            level: 1.0,
            rounds: 0,
            progress: (f64::INFINITY, 0),
        };
        engine.set_springs(&zeros);
        engine
    }

    /// Prices once and improves the packing.
    pub(crate) fn round(&mut self, best: &mut Incumbent) {
        let lengths = self.pricing_lengths(best.gap());
        let (task, control) = (self.task, best.control.clone());
        let ((), priced) = rayon::join(
            || {
                if self.rounds > 0 {
                    self.sweep();
                    best.offer(self.bundles.packing());
                }
            },
            || price(task, &lengths, &control),
        );
        if self.rounds == 0 {
            best.settle_if_starved(&priced);
            if best.upper == 0.0 {
                return;
            }
        }
        self.bundles.renew(best.absorb(priced), self.rounds);
        // Even a part of the first pass gives some flow, but no share of every demand.
        if control.stop().is_some() && (self.rounds > 0 || task.goal == Goal::Share) {
            return;
        }
        self.update_multipliers();
        self.sweep();
        if self.rounds == 0 {
            best.offer(self.bundles.packing());
        }
        self.rounds += 1;
        if best.upper - best.lower < 0.9 * self.progress.0 {
            self.progress = (best.upper - best.lower, self.rounds);
        }
        tracing::debug!(
            round = self.rounds,
            best.lower,
            best.upper,
            gap = best.gap(),
            "first order"
        );
    }

    /// The rounds since the gap last shrank by a tenth.
    pub(crate) fn idle_rounds(&self) -> usize {
        self.rounds - self.progress.1
    }

    /// Too few sweeps can leave the multipliers circling, so there are more while nothing improves.
    fn sweep(&mut self) {
        for _ in 0..SWEEPS << (self.idle_rounds() / 15).min(4) {
            self.bundles.sweep(&mut self.penalty);
            self.settle_level();
        }
    }

    fn pricing_lengths(&mut self, gap: f64) -> Vec<f64> {
        let (mut lengths, mut usage) = (Vec::new(), Vec::new());
        for ((spring, average), multiplier) in self
            .penalty
            .springs
            .iter()
            .zip(&mut self.average)
            .zip(&self.multipliers)
        {
            *average += FORGETTING * (spring.length() - *average);
            lengths.push(spring.length() + SMOOTHING * (*average - spring.length()));
            usage.push((spring.pressure - multiplier) / self.rate / self.level + 1.0);
        }
        let volume = self.task.volume(&lengths);
        // Before there are any lengths, ties must not add up to a length that stops a bundle.
        let budget = if volume > 0.0 {
            TIE_BREAKING * gap * volume
        } else {
            1e-3 * self.task.least_capacity() / self.task.most_routes as f64
        };
        break_ties(self.task, &mut lengths, &usage, budget);
        lengths
    }

    fn update_multipliers(&mut self) {
        let usage = self.task.usage(self.bundles.packing());
        let step = if self.task.goal == Goal::Share {
            1.0
        } else {
            MULTIPLIER_STEP
        };
        for (multiplier, spring) in self.multipliers.iter_mut().zip(&self.penalty.springs) {
            *multiplier += step * (spring.length() - *multiplier);
        }
        if self.task.goal == Goal::Share {
            self.rescale(&usage);
        }
        self.set_springs(&usage);
        self.settle_level();
    }

    /// Keeps a typical multiplier of (11) at 1, and the rate in step with the congestion.
    fn rescale(&mut self, usage: &[f64]) {
        if self.task.volume(&self.multipliers) == 0.0 {
            let congestion = usage.iter().copied().fold(0.0, f64::max);
            self.multipliers = usage
                .iter()
                .map(|usage| (usage / congestion).powi(2))
                .collect();
        }
        let typical = self.weighted_mean(&self.multipliers);
        self.multipliers
            .iter_mut()
            .for_each(|multiplier| *multiplier /= typical);
        self.level = self.weighted_mean(usage);
        self.rate = SHARE_RATE / self.level;
    }

    /// The mean of a value over the channels, weighted by capacity times multiplier.
    fn weighted_mean(&self, values: &[f64]) -> f64 {
        let products: Vec<f64> = self
            .multipliers
            .iter()
            .zip(values)
            .map(|(multiplier, value)| multiplier * value)
            .collect();
        self.task.volume(&products) / self.task.volume(&self.multipliers)
    }

    fn set_springs(&mut self, usage: &[f64]) {
        for (channel, spring) in self.penalty.springs.iter_mut().enumerate() {
            *spring = Spring {
                pressure: self.multipliers[channel] + self.rate * (usage[channel] - self.level),
                stiffness: self.rate / self.task.capacities[channel],
            };
        }
    }

    /// Moves the level of (11) to where the lengths have the volume of the multipliers.
    fn settle_level(&mut self) {
        if self.task.goal == Goal::Share {
            let volume = self.task.volume(&self.multipliers);
            self.level += self.penalty.relieve_to(volume, &self.task.capacities) / self.rate;
        }
    }
}
