//! Exact bounds from inexact multipliers: the safe bounds of Neumaier and Shcherbina, in integers.
//!
//! Multipliers and capacities are put on one binary grid, on which the first cut costs about 2⁵⁰
//! units. The bound is then a sum of integers, and the checker's own sum is no smaller.

use std::rc::Rc;

use multiroute_graph::{Divisor, LinkState};

use super::row::Row;
use super::states::{ALL_STATES, States};

/// A bound of up to twice so many units is still exact as a float.
const CUT_BITS: i32 = 50;
/// A divisor below this share of a cut is lost in the noise of the linear programs.
const FINEST_DIVISOR: f64 = 1e-12;
/// Without a divisor, a cut counts as the cheapest once the bound is within this share of it. It is half
/// the share at which the local search takes a cut for settled.
const TOLERANCE: f64 = 5e-10;

/// The grid, and the objective on it.
pub(super) struct CostGrid {
    unit: f64,
    divisor: Divisor,
    /// For each variable. Rounded down, and at most twice the first cut.
    pub(super) costs: Vec<i64>,
    /// What a unit of demand costs that stays protected.
    pub(super) price: f64,
    /// A constant of the objective: Σ (w⁰ − w) over the pairs, where w⁰ is the cost of a pair's u at the
    /// first price and w its cost now.
    ///
    /// Bounds are on c·x + w·u + offset, which equals c·x + w⁰·u + Σ (w⁰ − w)·(1 − u). As u ≤ 1, that
    /// never falls when the price does, so earlier bounds stay true. For the empty cut, with all u = 1,
    /// it does not change, so neither does the ceiling.
    offset: i64,
}

impl CostGrid {
    /// A grid for bounds up to `cut`.
    pub(super) fn new(
        costs: impl Iterator<Item = f64>,
        cut: f64,
        divisor: Divisor,
        price: f64,
    ) -> Self {
        let exponent = if cut > 0.0 {
            (cut.to_bits() >> 52) as i32 - 1022
        } else {
            0
        };
        let unit = f64::from_bits(((exponent - CUT_BITS + 1023).max(1) as u64) << 52);
        let units = |cost: f64| (cost.min(2.0 * cut) / unit) as i64;
        Self {
            unit,
            divisor,
            costs: costs.map(units).collect(),
            price,
            offset: 0,
        }
    }

    /// Multiplies the price, which is in the costs from `first` on, by a factor below 1.
    pub(super) fn lower_price(&mut self, first: usize, factor: f64) {
        self.price *= factor;
        for cost in &mut self.costs[first..] {
            let lowered = ((*cost as f64 * factor) as i64 - 1).max(0);
            self.offset += std::mem::replace(cost, lowered) - lowered;
        }
    }

    pub(super) fn units(&self, value: f64) -> i64 {
        (value / self.unit).max(0.0) as i64
    }

    /// What a bound says about c·x + w·u at the present price.
    pub(super) fn own_value(&self, units: i64) -> f64 {
        self.value((units - self.offset).max(0))
    }

    pub(super) fn is_too_coarse_for(&self, cut: f64) -> bool {
        cut > 0.0 && cut < self.value(1 << (CUT_BITS - 4))
    }

    pub(super) fn value(&self, units: i64) -> f64 {
        units as f64 * self.unit
    }

    /// What a bound of so many units proves, given the divisor.
    pub(super) fn proven(&self, units: i64) -> f64 {
        self.divisor.round_up(self.value(units))
    }

    /// The fewest units that prove this multiple of the divisor, if the divisor is of use.
    pub(super) fn enough_for(&self, multiple: f64) -> Option<i64> {
        let divisor = self.divisor.get();
        let coarse = divisor >= (FINEST_DIVISOR * multiple).max(16.0 * self.unit);
        coarse.then(|| (((multiple - divisor) / self.unit) as i64 + 2).max(0))
    }

    /// The bound at which a case holds nothing cheaper than this cut.
    pub(super) fn ceiling(&self, cut: f64) -> i64 {
        self.enough_for(cut)
            .unwrap_or(self.units(cut * (1.0 - TOLERANCE)))
    }
}

/// Multipliers in units of the grid, and what they prove in one case.
#[derive(Debug)]
pub(super) struct Dual {
    pub(super) multipliers: Vec<(Rc<Row>, i64)>,
    pub(super) bound: i64,
}

impl Dual {
    pub(super) fn new(
        grid: &CostGrid,
        states: &[States],
        multipliers: Vec<(Rc<Row>, i64)>,
    ) -> Self {
        let bound = Lagrangian::new(grid, &multipliers).least(states);
        Self {
            multipliers,
            bound: bound.clamp(0, 2 << CUT_BITS) as i64,
        }
    }

    /// Removes the states in which the bound would reach the ceiling, which it is below (reduced-cost
    /// fixing).
    pub(super) fn rule_out(&self, grid: &CostGrid, ceiling: i64, states: &mut [States]) {
        let sum = Lagrangian::new(grid, &self.multipliers);
        let room = i128::from(ceiling) - sum.least(states);
        for (span, states) in states.iter_mut().enumerate() {
            let limit = sum.cheapest(span, *states) + room;
            for state in ALL_STATES
                .into_iter()
                .filter(|&state| sum.cost(span, state) >= limit)
            {
                *states = states.given(state, false);
            }
        }
    }
}

/// The Lagrangian: the cost of a cut less each row's surplus times its multiplier.
struct Lagrangian {
    constant: i128,
    factors: Vec<i128>,
}

impl Lagrangian {
    fn new(grid: &CostGrid, multipliers: &[(Rc<Row>, i64)]) -> Self {
        let mut constant = i128::from(grid.offset);
        let mut factors: Vec<i128> = grid.costs.iter().map(|&cost| cost.into()).collect();
        for (row, multiplier) in multipliers {
            let multiplier = i128::from(*multiplier);
            constant += multiplier * i128::from(row.least);
            for &(variable, factor) in &row.terms {
                factors[variable as usize] -= multiplier * i128::from(factor);
            }
        }
        Self { constant, factors }
    }

    fn cost(&self, span: usize, state: LinkState) -> i128 {
        let [x, z] = [0, 1].map(|side| self.factors[2 * span + side]);
        match state {
            LinkState::Inside => 0,
            LinkState::Kept => z,
            LinkState::Cut => x + z,
        }
    }

    fn cheapest(&self, span: usize, states: States) -> i128 {
        let possible = ALL_STATES.into_iter().filter(|&state| states.has(state));
        possible
            .map(|state| self.cost(span, state))
            .min()
            .expect("a span has a state")
    }

    fn least(&self, states: &[States]) -> i128 {
        let spans = states.iter().enumerate();
        let pairs = self.factors[2 * states.len()..].iter();
        self.constant
            + pairs.map(|&factor| factor.min(0)).sum::<i128>()
            + spans
                .map(|(span, &states)| self.cheapest(span, states))
                .sum::<i128>()
    }
}
