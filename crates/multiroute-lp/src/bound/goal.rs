//! The three questions as one: the least c·x + w·u, where u = 1 if a pair keeps its routes.
//!
//! | Goal | c | w | Value of a set of spans |
//! |---|---|---|---|
//! | Cheapest | Capacities | There is no u | Its capacity |
//! | Sparsest | Capacities | A *price* times the demands | Its ratio |
//! | Worst | 0, and the budget is a row | Demands | The demand that stays protected |
//!
//! No cut is sparser than the price exactly when none does better than the empty one, whose sum is the
//! price of all demand. The empty cut leaves no room for rounding error, so the ceiling is a little
//! lower, and the ratio that is proven falls short of the price by as little.

use multiroute_graph::{Divisor, EdgeId, ExactSum, Instance};

use super::dual::Grid;
use super::row::Point;
use super::skeleton::Skeleton;

/// The share of a ratio or of an exposed demand by which its bound may miss it.
const TOLERANCE: f64 = 2e-7;
/// The share of the objective that is lost in the noise of the linear programs.
const NOISE: f64 = 2e-11;
/// More than the relative error of a few operations on floats.
const SLIP: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    Cheapest,
    Sparsest,
    /// Within this budget.
    Worst(f64),
}

/// What it takes to turn a bound on the objective into one on a ratio or on the exposed demand.
pub(super) struct Stakes {
    pub(super) total: ExactSum,
    pub(super) divisor: Divisor,
    /// Both are the least above 0.
    least_demand: f64,
    least_capacity: f64,
}

impl Stakes {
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
    fn least_loss(&self, price: f64) -> f64 {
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

impl Skeleton {
    /// The first setting for the cheapest cut, and otherwise the second.
    pub(super) fn by_goal<T>(&self, [cheapest, other]: [T; 2]) -> T {
        if self.goal == Goal::Cheapest {
            cheapest
        } else {
            other
        }
    }

    /// The exact sum, rounded up.
    fn capacity(&self, removed: &[bool]) -> f64 {
        let spans = self.capacities.iter().zip(removed).filter(|span| *span.1);
        spans.map(|span| *span.0).collect::<ExactSum>().round_up()
    }

    /// What the search makes least. It is infinite if the spans are no answer.
    pub(super) fn value(&self, removed: &[bool]) -> f64 {
        let capacity = self.capacity(removed);
        let demand = |wanted: bool| {
            let needs = self.needs.iter().zip(self.exposed(removed));
            let demands = needs
                .filter(|need| need.1 == wanted)
                .map(|need| need.0.demand);
            demands.collect::<ExactSum>().round_up()
        };
        match self.goal {
            Goal::Cheapest if self.exposed(removed).all(|exposed| exposed) => capacity,
            // Where both are 0 the quotient is no number, and the minimum is the other one.
            Goal::Sparsest => (capacity / demand(true)).min(f64::INFINITY),
            Goal::Worst(budget) if capacity <= budget => demand(false),
            _ => f64::INFINITY,
        }
    }

    /// Capacity over exposed demand at a point.
    pub(super) fn ratio_at(&self, point: &Point) -> f64 {
        let cost = |span: EdgeId| self.capacities[span.index()] * point.x(span);
        let exposed = self.needs.iter().map(|need| need.demand * point.y(need));
        self.span_ids().map(cost).sum::<f64>() / exposed.sum::<f64>()
    }

    /// The objective, on a grid that suits a best value.
    pub(super) fn grid(&self, value: f64) -> Grid {
        let (top, divisor, price) = match self.goal {
            Goal::Cheapest => (value, Divisor::of(&self.capacities), 0.0),
            Goal::Sparsest => (
                value * self.stakes.total.round_up(),
                Divisor::of(&[]),
                value,
            ),
            Goal::Worst(_) => (value, self.stakes.divisor, 1.0),
        };
        let is_paid = f64::from(!matches!(self.goal, Goal::Worst(_)));
        let spans = self.capacities.iter().flat_map(|own| [is_paid * own, 0.0]);
        let needs = self.needs.iter().filter(|need| need.variable.is_some());
        let costs = spans.chain(needs.map(|need| price * need.demand * (1.0 - SLIP)));
        Grid::new(costs, top, divisor, price)
    }

    /// The bound at which a case holds nothing better than this value.
    pub(super) fn ceiling(&self, grid: &Grid, value: f64) -> i64 {
        let Stakes {
            total,
            least_demand,
            ..
        } = &self.stakes;
        let below = |top: f64, room: f64| grid.units(top - room.max(NOISE * top));
        match self.goal {
            Goal::Cheapest => grid.ceiling(value),
            Goal::Sparsest => below(
                grid.price * total.round_up(),
                TOLERANCE * self.stakes.least_loss(grid.price),
            ),
            Goal::Worst(_) => {
                grid.enough_for(value)
                    .unwrap_or_else(|| match total.round_up() - value {
                        exposed if exposed < least_demand / 2.0 => below(value, least_demand / 2.0),
                        exposed => below(value, TOLERANCE * exposed),
                    })
            }
        }
    }

    /// What a bound of so many units proves about the capacity, the ratio or the exposed demand.
    pub(super) fn proven(&self, grid: &Grid, units: i64) -> f64 {
        match self.goal {
            Goal::Cheapest => grid.proven(units),
            Goal::Sparsest => self.stakes.ratio(grid.price, grid.own_value(units)),
            Goal::Worst(_) => self.stakes.exposed(grid.proven(units)),
        }
    }
}
