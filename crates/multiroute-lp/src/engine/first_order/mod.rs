//! The first-order engine: an augmented Lagrangian over bundles.
//!
//! **Problem.** Reach a given gap on instances whose master program is too slow for the simplex
//! method, and give that method a good start on the others.
//!
//! **Method.** Capacities become penalties: a channel's length is max(0, μ + ρ·(usage − 1)), where μ
//! is its multiplier. A *step* takes in new bundles, moves the multipliers towards the lengths, and
//! sweeps over the bundles to adjust their amounts. A round gets its bundles by pricing all commodities
//! at the lengths that [`smoothing`] gives. Sweeps are sequential, so half of them run beside the pricing.
//! Between rounds, cheaper steps get theirs from the [`corridor`]s. For (11) the amounts stay at the
//! demands, and the "1" is the congestion, at the level that keeps the lengths' volume fixed. When serving,
//! they stay there too, and a length ends at the channel's price.
//!
//! **Guarantee.** None on the number of rounds. Every round offers both sides to the
//! [`Incumbent`], which makes them feasible, so the gap is always a proven one.
//!
//! **Complexity.** A round is one pass of the oracle, and time linear in the live bundles a sweep.

mod corridor;
mod live;
mod penalty;
mod smoothing;

use multiroute_routing::internal::Column;
use rayon::prelude::*;

use self::corridor::{Corridor, Recent};
use self::live::LiveBundles;
use self::penalty::{Penalty, Spring};
use self::smoothing::{Smoothing, limits};
use crate::engine::goal::{Amounts, Goal, Overload};
use crate::engine::incumbent::Incumbent;
use crate::engine::pricing::Request;
use crate::engine::task::Task;

/// ρ for (1) and (7). A lower one is slow to raise the lengths, and a higher one makes them swing.
const RATE: f64 = 0.5;
/// ρ for (11), against a typical multiplier. It is high because the lengths must leave nearly all
/// channels for the one sparsest cut, driven by small differences in usage.
const SHARE_RATE: f64 = 10.0;
/// Those differences shrink with the gap, so below this gap ρ rises in inverse proportion, up to so many times.
/// From 0.1 to 0.3, all saved about a quarter of the rounds on Chicago Sketch's trips and cost other networks none.
const CLOSE: f64 = 0.15;
const MOST_RISE: f64 = 10.0;
/// ρ when serving, against the channel's price: a load a quarter over the capacity reaches it.
const SERVE_RATE: f64 = 4.0;
/// While all demands may still fit, serving aims this far below the capacities, so that it ends with
/// nothing to buy and not with ever less. The margin halves every ten rounds.
const MARGIN: f64 = 0.05;
/// How far the multipliers of (1) and (7) move towards the lengths in a round. A whole step circles.
const MULTIPLIER_STEP: f64 = 0.8;
/// The sweeps of a step, and those beside the pricing. More only fit the lengths to old bundles.
const SWEEPS: usize = 2;

pub(crate) struct Lagrangian<'a> {
    goal: &'a dyn Goal,
    task: &'a Task<'a>,
    bundles: LiveBundles<'a>,
    multipliers: Vec<f64>,
    penalty: Penalty,
    smoothing: Smoothing,
    recent: Recent,
    /// ρ: the length that a channel gains from a load equal to its capacity.
    rate: f64,
    /// The usage that counts as full.
    level: f64,
    /// Each channel's usage when the multipliers last moved.
    usage: Vec<f64>,
    /// The relative gap after the last pass.
    gap: f64,
    rounds: usize,
    steps: usize,
    /// The gap and the round when it last shrank by a tenth.
    progress: (f64, usize),
}

impl<'a> Lagrangian<'a> {
    /// Starts from the incumbent's bundles, of which each commodity has at most one.
    pub(crate) fn new(best: &Incumbent<'a>) -> Self {
        let zeros = vec![0.0; best.task.capacities.len()];
        let mut engine = Self {
            goal: best.goal,
            task: best.task,
            bundles: LiveBundles::new(best.goal),
            multipliers: zeros.clone(),
            penalty: Penalty::new(zeros.len()),
            smoothing: Smoothing::new(best.goal),
            recent: Recent::default(),
            rate: RATE,
            level: 1.0,
            usage: zeros,
            rounds: 0,
            gap: 1.0,
            steps: 0,
            progress: (f64::INFINITY, 0),
        };
        let columns = best.packing.iter().map(|(column, _)| column.clone());
        engine.bundles.renew(columns.collect(), 0);
        engine.set_springs(&engine.bundles.loads());
        engine
    }

    /// Prices once and improves the packing.
    pub(crate) fn round(&mut self, best: &mut Incumbent) {
        let (is_first, is_perturbed) = (self.steps == 0, self.smoothing.is_perturbed());
        let lengths = self.pricing_lengths(best);
        let limits = limits(best, &self.bundles, &lengths);
        let (goal, control) = (self.goal, best.control.clone());
        let request = Request {
            limits: &limits,
            ..best.request(&lengths, &control)
        };
        let ((), mut priced) = rayon::join(
            || {
                if !is_first {
                    self.sweep();
                    best.offer(self.bundles.packing());
                }
            },
            || goal.price(&request),
        );
        if is_first && !is_perturbed && best.settle_if_starved(&mut priced) {
            return;
        }
        self.smoothing.learn(self.task, &lengths, &priced);
        self.recent.learn(&priced);
        let columns = best.absorb(priced);
        // Even a part of the first pass gives some flow, but no share of every demand.
        let is_stopped =
            control.stop().is_some() && (!is_first || goal.amounts() == Amounts::Fixed);
        if is_stopped || (is_first && is_perturbed && columns.is_empty()) {
            return;
        }
        if let Overload::Bought(_) = goal.overload() {
            let margin = MARGIN * 0.5_f64.powf(self.rounds as f64 / 10.0);
            self.level = if best.upper < 0.0 { 1.0 } else { 1.0 - margin };
        }
        self.gap = best.gap();
        self.step(columns);
        if is_first {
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

    /// Takes the steps within the corridors that are worth their time.
    pub(crate) fn recombine(&mut self, best: &Incumbent) {
        let (corridors, steps) = self.recent.corridors(self.task, &self.bundles);
        for _ in 0..steps {
            if corridors.is_empty() || best.control.stop().is_some() {
                return;
            }
            let mut lengths = self.pricing_lengths(best);
            for (length, spring) in lengths.iter_mut().zip(&self.penalty.springs) {
                *length = length.min(spring.ceiling);
            }
            let within = |corridor: &Corridor| corridor.best(self.goal, &lengths);
            self.step(corridors.par_iter().filter_map(within).collect());
        }
    }

    /// The rounds since the gap last shrank by a tenth.
    pub(crate) fn idle_rounds(&self) -> usize {
        self.rounds - self.progress.1
    }

    fn step(&mut self, columns: Vec<Column>) {
        self.bundles.renew(columns, self.steps);
        self.update_multipliers();
        self.sweep();
        self.steps += 1;
    }

    /// Too few sweeps can leave the multipliers circling, so there are more while nothing improves.
    fn sweep(&mut self) {
        for _ in 0..SWEEPS << (self.idle_rounds() / 15).min(4) {
            self.bundles.sweep(&mut self.penalty);
            self.settle_level();
        }
    }

    fn pricing_lengths(&mut self, best: &Incumbent) -> Vec<f64> {
        if !matches!(self.goal.overload(), Overload::Bought(_)) {
            for (channel, spring) in self.penalty.springs.iter().enumerate() {
                let excess = (spring.pressure - self.multipliers[channel]) / self.rate;
                self.usage[channel] = excess / self.level + 1.0;
            }
        }
        self.smoothing
            .lengths(&self.penalty.springs, &self.usage, best)
    }

    fn update_multipliers(&mut self) {
        let loads = self.bundles.loads();
        let step = if self.goal.amounts() == Amounts::Fixed {
            1.0
        } else {
            // Shorter steps end the circling that long ones can fall into.
            MULTIPLIER_STEP / (1 + self.idle_rounds() / 100) as f64
        };
        for (multiplier, spring) in self.multipliers.iter_mut().zip(&self.penalty.springs) {
            *multiplier += step * (spring.length() - *multiplier);
        }
        let usage: Vec<f64> = loads
            .iter()
            .zip(&self.task.capacities)
            .map(|(load, capacity)| load / capacity)
            .collect();
        if let Overload::ShrinksAll = self.goal.overload() {
            self.rescale(&usage);
        }
        self.usage = usage;
        self.set_springs(&loads);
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
        self.rate = SHARE_RATE * (CLOSE / self.gap).clamp(1.0, MOST_RISE) / self.level;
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

    fn set_springs(&mut self, loads: &[f64]) {
        let (task, least_width) = (self.task, self.task.mean_demand());
        let overload = self.goal.overload();
        for (channel, spring) in self.penalty.springs.iter_mut().enumerate() {
            let (load, capacity) = (loads[channel], task.capacities[channel]);
            let (ceiling, stiffness) = match overload {
                Overload::Bought(prices) => {
                    let price = prices[channel];
                    (price, SERVE_RATE * price / capacity.max(least_width))
                }
                _ => (f64::INFINITY, self.rate / capacity),
            };
            *spring = Spring {
                ceiling,
                pressure: self.multipliers[channel] + stiffness * (load - self.level * capacity),
                stiffness,
            };
        }
    }

    /// Moves the level of (11) to where the lengths have the volume of the multipliers.
    fn settle_level(&mut self) {
        if let Overload::ShrinksAll = self.goal.overload() {
            let volume = self.task.volume(&self.multipliers);
            self.level += self.penalty.lower_to(volume, &self.task.capacities) / self.rate;
        }
    }
}
