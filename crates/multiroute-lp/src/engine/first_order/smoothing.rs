//! Dual smoothing: under which lengths the first-order engine has the oracle search, and how thoroughly.
//!
//! The lengths are a moving average of the penalty's, with ties broken. The more is spent on that, the
//! better the bundles avoid full channels and the sooner a search ends, but the weaker the bound.
//!
//! The constants were tuned together, for the time to a gap of 1 % on the benchmark's road networks.

use super::live::LiveBundles;
use super::penalty::Spring;
use crate::engine::goal::{Amounts, Gap, Goal, Overload};
use crate::engine::incumbent::Incumbent;
use crate::engine::pricing::Priced;
use crate::engine::task::Task;
use crate::engine::tie_break::break_ties;

/// The weight of the newest lengths in their moving average.
const FORGETTING: f64 = 0.4;
/// The weight of that average in the lengths that are priced.
const AVERAGE_WEIGHT: f64 = 0.6;
/// The part of the gap that is spent on breaking ties.
const TIE_BREAKING: f64 = 0.3;
/// The part of the gap that (11) gives up to end its searches early.
const SLACK: f64 = 0.2;
/// From so many commodities on, a run starts with its lengths perturbed.
const MANY_COMMODITIES: usize = 200;
/// The perturbation falls by this factor in a round, and ends when the narrowest channel is this short.
const DECAY: f64 = 4.0;
const FADED: f64 = 0.01;

pub(super) struct Smoothing {
    /// A moving average of the lengths.
    average: Vec<f64>,
    /// The least volume that breaks ties. At first only a bundle of a few of the widest channels pays,
    /// so those come at once, where a first pass without lengths would look at everything.
    perturbation: f64,
    /// See [`Gap::shortfall`].
    shortfall: f64,
}

impl Smoothing {
    pub(super) fn new(goal: &dyn Goal) -> Self {
        let task = goal.task();
        let channels = task.capacities.len();
        let widest = task.capacities.iter().copied().fold(0.0, f64::max);
        let is_perturbed = task.demands.len() >= MANY_COMMODITIES
            && goal.amounts() != Amounts::Fixed
            && !task.network.needs_cases();
        let perturbation = widest * channels as f64 / (4 * task.network.most_routes) as f64;
        Self {
            average: vec![0.0; channels],
            perturbation: if is_perturbed { perturbation } else { 0.0 },
            shortfall: 1.0,
        }
    }

    /// Whether a pass may find nothing although something can flow.
    pub(super) fn is_perturbed(&self) -> bool {
        self.perturbation > 0.0
    }

    /// Takes the penalty's lengths into the average, and returns those to price.
    pub(super) fn lengths(
        &mut self,
        springs: &[Spring],
        usage: &[f64],
        best: &Incumbent,
    ) -> Vec<f64> {
        let (task, mut lengths) = (best.task, Vec::with_capacity(springs.len()));
        for (spring, average) in springs.iter().zip(&mut self.average) {
            *average += FORGETTING * (spring.length() - *average);
            lengths.push(spring.length() + AVERAGE_WEIGHT * (*average - spring.length()));
        }
        let volume = task.volume(&lengths);
        let budget = if volume > 0.0 || matches!(best.goal.overload(), Overload::Bought(_)) {
            let gap = Gap {
                absolute: best.upper - best.lower,
                relative: best.gap(),
                volume,
                shortfall: self.shortfall,
            };
            TIE_BREAKING * best.goal.slack(&gap)
        } else {
            // Before there are any lengths, ties must not add up to a length that stops a bundle.
            1e-3 * task.least_capacity() / task.network.most_routes as f64
        };
        break_ties(task, &mut lengths, usage, budget.max(self.perturbation));
        lengths
    }

    /// Takes note of a pass at these lengths.
    pub(super) fn learn(&mut self, task: &Task, lengths: &[f64], priced: &Priced) {
        if let Some(cover) = &priced.cover {
            self.shortfall = (1.0 - task.volume(lengths) / task.volume(&cover.lengths)).max(0.0);
        }
        self.perturbation /= DECAY;
        if self.perturbation < FADED * task.least_capacity() * lengths.len() as f64 {
            self.perturbation = 0.0;
        }
    }
}

/// For (11): how long a bundle of each commodity may be and still be worth a search. That is
/// less than its shortest so far, so most searches end with the first path. Empty if there are no limits.
pub(super) fn limits(best: &Incumbent, bundles: &LiveBundles, lengths: &[f64]) -> Vec<f64> {
    let (task, slack) = (best.task, SLACK * best.gap());
    if !best.goal.takes_limits() {
        return Vec::new();
    }
    let known = bundles.shortest(lengths);
    let weighted = task.demands.iter().zip(&known);
    let total: f64 = weighted.map(|(demand, known)| demand * known).sum();
    let share = total / known.len() as f64;
    if !share.is_finite() {
        return Vec::new();
    }
    // Beyond a part of its own, each commodity may cost the bound the same. So small demands are seldom searched.
    let limit = |(known, demand): (f64, &f64)| (known - slack * (known + share / demand)).max(0.0);
    known.into_iter().zip(&task.demands).map(limit).collect()
}
