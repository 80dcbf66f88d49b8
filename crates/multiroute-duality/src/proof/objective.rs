//! What a proof bounds, and the rows that only the sparsest cut and the worst loss have.
//!
//! The sum is c·x + w·u, where u is 1 for a pair that keeps its routes in the network of spans. Such a
//! pair keeps them in the instance too, so a bound on the sum holds there.

use std::collections::HashMap;

use multiroute_graph::{BoundProof, Budget, LinkId, PairId, Problem};

use super::inequality::Inequality;
use super::spans::Spans;
use crate::exact::{Dyadic, Grid, divide_up};
use crate::flaw::{Flaw, ensure};
use crate::submission::Submission;

pub(super) struct Objective {
    /// c, for each span.
    pub(super) costs: Vec<f64>,
    /// w, for each u.
    pub(super) weights: Vec<Dyadic>,
    /// The u of each pair that has one. Pairs share it if they stand or fall together.
    positions: HashMap<PairId, usize>,
    budget: Option<f64>,
}

impl Objective {
    pub(super) fn new(given: &Submission, spans: &Spans, proof: &BoundProof) -> Self {
        let is_cut = given.answer.problem == Problem::Cut;
        let (mut weights, mut positions, mut alike) = (Vec::new(), HashMap::new(), HashMap::new());
        let price = Dyadic::of(proof.price.unwrap_or(1.0));
        for (pair, demand) in given.demands().filter(|_| !is_cut) {
            let [s, t] = given.pair(pair).ends();
            let ends = if spans.is_ordered || s < t {
                [s, t]
            } else {
                [t, s]
            };
            let u = *alike.entry((ends, given.routes(pair))).or_insert_with(|| {
                weights.push(Dyadic::default());
                weights.len() - 1
            });
            weights[u] = std::mem::take(&mut weights[u]) + &price * &Dyadic::of(demand);
            positions.insert(pair, u);
        }
        let is_paid = f64::from(is_cut || proof.price.is_some());
        Self {
            costs: spans.capacities.iter().map(|own| own * is_paid).collect(),
            weights,
            positions,
            budget: match given.answer.budget {
                Some(Budget::Links(links)) => Some(links.into()),
                Some(Budget::Failures(kinds)) => Some(kinds.count.into()),
                Some(Budget::Capacity(capacity)) => Some(capacity),
                _ => None,
            },
        }
    }

    pub(super) fn position(&self, pair: PairId) -> Result<usize, Flaw> {
        self.positions
            .get(&pair)
            .copied()
            .ok_or(Flaw::NotAtStake(pair))
    }

    /// Each weight is below its span's share of parts + 1, so within the budget they total less.
    pub(super) fn budget_row(&self, spans: &Spans, parts: u32) -> Result<Inequality, Flaw> {
        let budget = self.budget.ok_or(Flaw::NoBudget)?;
        let grid = Grid::holding(spans.capacities.iter().copied().chain([budget]));
        let over = i64::from(parts) + 1;
        let weight = |&cost: &f64| match cost {
            0.0 => 0,
            _ if cost > budget => over,
            _ => {
                let share = divide_up(grid.units(cost) * over as u64, &grid.units(budget));
                i64::try_from(share).expect("it is at most parts + 1") - 1
            }
        };
        let terms = spans.capacities.iter().map(|cost| [-weight(cost), 0]);
        Ok(Inequality {
            terms: terms.enumerate().collect(),
            least: 1 - over,
        })
    }

    pub(super) fn over_budget_row(
        &self,
        spans: &Spans,
        own: &[LinkId],
    ) -> Result<Inequality, Flaw> {
        let budget = Dyadic::of(self.budget.ok_or(Flaw::NoBudget)?);
        spans.check_spans(own)?;
        let costs = own
            .iter()
            .map(|span| Dyadic::of(spans.capacities[span.index()]));
        ensure(costs.sum::<Dyadic>() > budget, Flaw::WithinBudget)?;
        Ok(Inequality {
            terms: own.iter().map(|span| (span.index(), [-1, 0])).collect(),
            least: 1 - own.len() as i64,
        })
    }
}
