//! The three questions as one: the least c·x + w·u, where u = 1 if a pair keeps its routes.
//!
//! | Objective | c | w | Value of a set of spans |
//! |---|---|---|---|
//! | Cheapest | Capacities | There is no u | Its capacity |
//! | Sparsest | Capacities | A *price* times the demands | Its ratio |
//! | Worst | 0, and the budget is a row | Demands | The demand that stays protected |
//!
//! No cut is sparser than the price exactly when none does better than the empty one, whose sum is the
//! price of all demand. The empty cut leaves no room for rounding error, so the ceiling is a little
//! lower, and the ratio that is proven falls short of the price by as little.

use multiroute_graph::{Divisor, ExactSum, Instance};

/// More than the relative error of a few operations on floats.
pub(super) const SLIP: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Objective {
    Cheapest,
    Sparsest,
    /// Within this budget.
    Worst(f64),
}

/// The settings of the search that depend on the objective. All are judgements, which
/// `cargo xtask cut-quality` tests together.
pub(super) struct Tuning {
    /// The work that an effort of 1 allows, of which a unit is about a nanosecond.
    pub(super) work: f64,
    /// The numbers that a witness may hold at an effort of 1.
    pub(super) witness: f64,
    /// The most splits that strong branching tries in one case.
    pub(super) most_probes: usize,
    /// The most that separation adds to the lengths of all spans together, to break ties.
    pub(super) perturbation: f64,
}

impl Objective {
    pub(super) fn tuning(self) -> Tuning {
        match self {
            Self::Cheapest => Tuning {
                work: 3e9,
                witness: 1e5,
                most_probes: 8,
                perturbation: 0.02,
            },
            // Each case needs a row for most pairs, so it is large and dear. A pair may be exposed by a
            // small share, which a larger perturbation would hide.
            _ => Tuning {
                work: 4e9,
                witness: 1e6,
                most_probes: 2,
                perturbation: 2e-4,
            },
        }
    }
}

/// What it takes to turn a bound on the objective into one on a ratio or on the exposed demand.
pub(super) struct DemandTotals {
    pub(super) total: ExactSum,
    pub(super) divisor: Divisor,
    /// Both are the least above 0.
    pub(super) least_demand: f64,
    least_capacity: f64,
}

impl DemandTotals {
    pub(super) fn new(instance: &Instance) -> Self {
        let demands: Vec<f64> = instance.pairs().iter().map(|pair| pair.demand).collect();
        let least = |all: &[f64]| {
            let positive = all.iter().copied().filter(|&one| one > 0.0);
            positive.fold(f64::MAX, f64::min)
        };
        Self {
            total: demands.iter().copied().collect(),
            divisor: Divisor::of(&demands),
            least_demand: least(&demands),
            least_capacity: least(&instance.capacities()),
        }
    }

    /// A cut that is sparser than the price exposes demand of at least this price.
    pub(super) fn least_loss(&self, price: f64) -> f64 {
        self.least_capacity.max(price * self.least_demand)
    }

    /// No cut is sparser, if c·x + price·d·u is always at least `bound`.
    pub(super) fn ratio(&self, price: f64, bound: f64) -> f64 {
        let lack = (price * self.total.round_up() * (1.0 + SLIP) - bound).max(0.0);
        (price * (1.0 - SLIP - lack / self.least_loss(price) * (1.0 + SLIP))).max(0.0)
    }

    /// No more is exposed, if so much stays protected.
    pub(super) fn exposed(&self, protected: f64) -> f64 {
        let mut rest = self.total.clone();
        rest.add(-protected);
        let rest = rest.round_up();
        if rest < self.least_demand { 0.0 } else { rest }
    }
}
