//! The [objective](super::objective) on the spans: the value of a cut, its costs on a grid, and what a
//! bound on that grid proves.

use multiroute_graph::{Divisor, ExactSum};

use super::dual::CostGrid;
use super::objective::{DemandTotals, Objective, SLIP};
use super::reduced::{ReducedInstance, SpanId};
use super::row::Point;

/// The share of a ratio or of an exposed demand by which its bound may miss it. It is a fifth of the gap
/// at which an answer counts as optimal.
const TOLERANCE: f64 = 2e-7;
/// The share of the objective that is lost in the noise of the linear programs. A judgement.
const LP_PRECISION: f64 = 2e-11;
impl ReducedInstance {
    /// The exact sum, rounded up.
    fn capacity(&self, removed: &[bool]) -> f64 {
        let spans = self.span_ids().filter(|span| removed[span.index()]);
        let total: ExactSum = spans.map(|span| self.capacities[span.index()]).collect();
        total.round_up()
    }

    /// What the search makes least. It is infinite if the spans are no answer.
    pub(super) fn value(&self, removed: &[bool]) -> f64 {
        let capacity = self.capacity(removed);
        let demand = |wanted: bool| {
            let needs = self.needs.iter().zip(self.exposed(removed));
            let demands =
                needs.filter_map(|(need, exposed)| (exposed == wanted).then_some(need.demand));
            demands.collect::<ExactSum>().round_up()
        };
        match self.objective {
            Objective::Cheapest if self.exposed(removed).all(|exposed| exposed) => capacity,
            // Where both are 0 the quotient is no number, and the minimum is the other one.
            Objective::Sparsest => (capacity / demand(true)).min(f64::INFINITY),
            Objective::Worst(budget) if capacity <= budget => demand(false),
            _ => f64::INFINITY,
        }
    }

    /// Capacity over exposed demand at a point.
    pub(super) fn ratio_at(&self, point: &Point) -> f64 {
        let cost = |span: SpanId| self.capacities[span.index()] * point.x(span);
        let exposed = self.needs.iter().map(|need| need.demand * point.y(need));
        self.span_ids().map(cost).sum::<f64>() / exposed.sum::<f64>()
    }

    /// The objective, on a grid that suits a best value.
    pub(super) fn grid(&self, value: f64) -> CostGrid {
        let costs = |per_capacity: f64, price: f64| {
            let spans = self
                .capacities
                .iter()
                .flat_map(move |own| [per_capacity * own, 0.0]);
            let needs = self.needs.iter().filter(|need| need.variable.is_some());
            spans.chain(needs.map(move |need| price * need.demand * (1.0 - SLIP)))
        };
        match self.objective {
            Objective::Cheapest => {
                CostGrid::new(costs(1.0, 0.0), value, Divisor::of(&self.capacities), 0.0)
            }
            Objective::Sparsest => {
                let all_demand = value * self.totals.total.round_up();
                CostGrid::new(costs(1.0, value), all_demand, Divisor::of(&[]), value)
            }
            Objective::Worst(_) => CostGrid::new(costs(0.0, 1.0), value, self.totals.divisor, 1.0),
        }
    }

    /// The bound at which a case holds nothing better than this value.
    pub(super) fn ceiling(&self, grid: &CostGrid, value: f64) -> i64 {
        let DemandTotals {
            total,
            least_demand,
            ..
        } = &self.totals;
        let below = |top: f64, room: f64| grid.units(top - room.max(LP_PRECISION * top));
        match self.objective {
            Objective::Cheapest => grid.ceiling(value),
            Objective::Sparsest => below(
                grid.price * total.round_up(),
                TOLERANCE * self.totals.least_loss(grid.price),
            ),
            Objective::Worst(_) => {
                grid.enough_for(value)
                    .unwrap_or_else(|| match total.round_up() - value {
                        exposed if exposed < least_demand / 2.0 => below(value, least_demand / 2.0),
                        exposed => below(value, TOLERANCE * exposed),
                    })
            }
        }
    }

    /// What a bound of so many units proves about the capacity, the ratio or the exposed demand.
    pub(super) fn proven(&self, grid: &CostGrid, units: i64) -> f64 {
        match self.objective {
            Objective::Cheapest => grid.proven(units),
            Objective::Sparsest => self.totals.ratio(grid.price, grid.own_value(units)),
            Objective::Worst(_) => self.totals.exposed(grid.proven(units)),
        }
    }
}
