//! The tree of cases, and the bound that each one's multipliers give.
//!
//! For multipliers m ≥ 0 and rows a·(x, z) ≥ b, a cut costs at least c·x − Σ m·(a·(x, z) − b). That
//! is Σ m·b plus one term for each span, which is at least its value in the span's cheapest state.
//! A state in which the sum would reach the ceiling is ruled out in all cases below. Where pairs may keep
//! their routes, the sum has a term for each u too, which is at least the lesser of its two values.

use dashu_int::{IBig, UBig};
use multiroute_graph::{BoundProof, LinkState, ProofCase};

use super::inequality::Inequality;
use super::objective::Objective;
use super::spans::{Separation, Spans};
use crate::exact::{Dyadic, Grid};
use crate::flaw::{Flaw, ensure};
use crate::shape::check_number;
use crate::{Claim, Rejection};

/// An inequality, and the u that makes up for its right side if there is one.
type Row = (Inequality, Option<usize>);

/// The least bound of any leaf, or the ceiling if that is less.
pub(super) fn bound(
    spans: &Spans,
    objective: &Objective,
    apart: &mut Separation,
    rows: &[Row],
    proof: &BoundProof,
) -> Result<Dyadic, Rejection> {
    check_number(Claim::Ceiling, proof.ceiling)?;
    for (position, case) in proof.cases.iter().enumerate() {
        check_case(spans, rows, position, case)?;
    }
    let mut walk = Walk::new(spans, objective, apart, rows, proof);
    let mut least = walk.ceiling.clone();
    // For each case still to come: its parent's bound, the states ruled out there, and its side.
    let mut pending = vec![(IBig::ZERO, 0, None)];
    for (position, case) in proof.cases.iter().enumerate() {
        let spare = || Flaw::SpareCase.at(Claim::Case(position));
        let (inherited, mark, side) = pending.pop().ok_or_else(spare)?;
        walk.enter(mark, side);
        let bound = walk.apply(&case.multipliers).max(inherited);
        if let Some((span, state)) = case.split {
            let child = |holds| {
                (
                    bound.clone(),
                    walk.ruled_out.len(),
                    Some((span.index(), state, holds)),
                )
            };
            pending.extend([true, false].map(child));
        } else {
            least = least.min(bound);
        }
    }
    ensure(pending.is_empty(), Flaw::MissingCase)
        .map_err(|flaw| flaw.at(Claim::Case(proof.cases.len())))?;
    Ok(walk.grid.value(UBig::try_from(least).unwrap_or_default()))
}

fn check_case(
    spans: &Spans,
    rows: &[Row],
    position: usize,
    case: &ProofCase,
) -> Result<(), Rejection> {
    let here = |flaw: Flaw| flaw.at(Claim::Case(position));
    for &(row, multiplier) in &case.multipliers {
        ensure(row < rows.len(), Flaw::UnknownRow(row)).map_err(here)?;
        check_number(Claim::Multiplier(position), multiplier)?;
    }
    let Some((span, state)) = case.split else {
        return Ok(());
    };
    spans.check_spans(&[span]).map_err(here)?;
    match spans.rule {
        Some(rule) if state != LinkState::Cut => Err(here(Flaw::StateUnderRule(rule))),
        _ => Ok(()),
    }
}

/// The states that the spans can still take in the current case. All numbers are in units of the grid.
struct Walk<'a> {
    rows: &'a [Row],
    grid: Grid,
    ceiling: IBig,
    capacities: Vec<IBig>,
    weights: Vec<IBig>,
    /// For each span, by [`LinkState`] as a number.
    possible: Vec<[bool; 3]>,
    /// The spans and states that were ruled out on the way here, in order.
    ruled_out: Vec<(usize, usize)>,
}

impl<'a> Walk<'a> {
    fn new(
        spans: &Spans,
        objective: &Objective,
        apart: &mut Separation,
        rows: &'a [Row],
        proof: &BoundProof,
    ) -> Self {
        let multipliers = proof.cases.iter().flat_map(|case| &case.multipliers);
        let numbers = multipliers.map(|&(_, multiplier)| multiplier);
        let grid = Grid::holding(
            numbers
                .chain(objective.costs.iter().copied())
                .chain([proof.ceiling]),
        )
        .refined(&objective.weights);
        let states = |&ends: &[usize; 2]| match spans.rule {
            Some(_) => [false, true, true],
            None => [!apart.holds(ends), spans.routes > 1, true],
        };
        Self {
            rows,
            grid,
            ceiling: grid.units(proof.ceiling).into(),
            weights: Vec::from_iter(
                objective
                    .weights
                    .iter()
                    .map(|own| grid.units_of(own).into()),
            ),
            capacities: objective
                .costs
                .iter()
                .map(|&capacity| grid.units(capacity).into())
                .collect(),
            possible: spans.ends.iter().map(states).collect(),
            ruled_out: Vec::new(),
        }
    }

    /// Returns to where `mark` states were ruled out, and takes one side of the split there.
    fn enter(&mut self, mark: usize, side: Option<(usize, LinkState, bool)>) {
        for (span, state) in self.ruled_out.drain(mark..) {
            self.possible[span][state] = true;
        }
        if let Some((span, chosen, holds)) = side {
            for state in (0..3).filter(|&state| (state == chosen as usize) != holds) {
                self.rule_out(span, state);
            }
        }
    }

    fn rule_out(&mut self, span: usize, state: usize) {
        if std::mem::take(&mut self.possible[span][state]) {
            self.ruled_out.push((span, state));
        }
    }

    /// The bound that the multipliers give here. Rules out the states that are too dear by them.
    fn apply(&mut self, multipliers: &[(usize, f64)]) -> IBig {
        let (mut bound, costs) = self.state_costs(multipliers);
        let mut cheapest = Vec::with_capacity(costs.len());
        for (costs, possible) in costs.iter().zip(&self.possible) {
            let open = costs
                .iter()
                .zip(possible)
                .filter(|(_, possible)| **possible);
            let Some(cost) = open.map(|(cost, _)| cost).min() else {
                return self.ceiling.clone();
            };
            bound += cost;
            cheapest.push(cost);
        }
        let room = &self.ceiling - &bound;
        for (span, (costs, cheapest)) in costs.iter().zip(cheapest).enumerate() {
            let limit = cheapest + &room;
            for state in (0..3).filter(|&state| costs[state] >= limit) {
                self.rule_out(span, state);
            }
        }
        bound
    }

    /// Σ m·b with the least terms of the pairs, and each span's term in each of its states.
    fn state_costs(&self, multipliers: &[(usize, f64)]) -> (IBig, Vec<[IBig; 3]>) {
        let mut constant = IBig::ZERO;
        let mut loads = vec![[IBig::ZERO, IBig::ZERO]; self.capacities.len()];
        let mut weights = self.weights.clone();
        for &(row, multiplier) in multipliers {
            let ((row, u), multiplier) = (&self.rows[row], IBig::from(self.grid.units(multiplier)));
            constant += &multiplier * row.least;
            if let Some(u) = *u {
                weights[u] -= &multiplier * row.least;
            }
            for &(span, factors) in &row.terms {
                for side in (0..2).filter(|&side| factors[side] != 0) {
                    loads[span][side] += &multiplier * factors[side];
                }
            }
        }
        let negative = weights.into_iter().filter(|weight| *weight < IBig::ZERO);
        negative.for_each(|weight| constant += weight);
        let costs = |([x, z], capacity): ([IBig; 2], &IBig)| [IBig::ZERO, -&z, capacity - x - z];
        (
            constant,
            loads.into_iter().zip(&self.capacities).map(costs).collect(),
        )
    }
}
