//! The tree of cases, and the bound that each one's multipliers give.
//!
//! For multipliers m ≥ 0 and rows a·(x, z) ≥ b, a cut costs at least c·x − Σ m·(a·(x, z) − b). That
//! is Σ m·b plus one term for each link, which is at least its value in the link's cheapest state.
//! A state in which the sum would reach the ceiling is ruled out in all cases below.

use dashu_int::{IBig, UBig};
use multiroute_graph::{BoundProof, LinkState, ProofCase};

use super::links::{Apart, Links};
use super::rows::Inequality;
use super::{Flaw, demand};
use crate::exact::{Dyadic, Grid};
use crate::shape::check_number;
use crate::{Claim, Rejection};

/// The least bound of any leaf, or the ceiling if that is less.
pub(super) fn bound(
    links: &Links,
    apart: &mut Apart,
    rows: &[Inequality],
    proof: &BoundProof,
) -> Result<Dyadic, Rejection> {
    check_number(Claim::Ceiling, proof.ceiling)?;
    for (position, case) in proof.cases.iter().enumerate() {
        check_case(links, rows, position, case)?;
    }
    let mut walk = Walk::new(links, apart, rows, proof);
    let mut least = walk.ceiling.clone();
    // For each case still to come: its parent's bound, the states ruled out there, and its side.
    let mut pending = vec![(IBig::ZERO, 0, None)];
    for (position, case) in proof.cases.iter().enumerate() {
        let spare = || Flaw::SpareCase.at(Claim::Case(position));
        let (inherited, mark, side) = pending.pop().ok_or_else(spare)?;
        walk.enter(mark, side);
        let bound = walk.apply(&case.multipliers).max(inherited);
        if let Some((link, state)) = case.split {
            let child = |holds| {
                (
                    bound.clone(),
                    walk.ruled_out.len(),
                    Some((link.index(), state, holds)),
                )
            };
            pending.extend([true, false].map(child));
        } else {
            least = least.min(bound);
        }
    }
    demand(pending.is_empty(), Flaw::MissingCase)
        .map_err(|flaw| flaw.at(Claim::Case(proof.cases.len())))?;
    Ok(walk.grid.value(UBig::try_from(least).unwrap_or_default()))
}

fn check_case(
    links: &Links,
    rows: &[Inequality],
    position: usize,
    case: &ProofCase,
) -> Result<(), Rejection> {
    let here = |flaw: Flaw| flaw.at(Claim::Case(position));
    for &(row, multiplier) in &case.multipliers {
        demand(row < rows.len(), Flaw::UnknownRow(row)).map_err(here)?;
        check_number(Claim::Multiplier(position), multiplier)?;
    }
    case.split
        .map_or(Ok(()), |(link, _)| links.check_links(&[link]).map_err(here))
}

/// The states that the links can still take in the current case. All numbers are in units of the grid.
struct Walk<'a> {
    rows: &'a [Inequality],
    grid: Grid,
    ceiling: IBig,
    capacities: Vec<IBig>,
    /// For each link, by [`LinkState`] as a number.
    possible: Vec<[bool; 3]>,
    /// The links and states that were ruled out on the way here, in order.
    ruled_out: Vec<(usize, usize)>,
}

impl<'a> Walk<'a> {
    fn new(links: &Links, apart: &mut Apart, rows: &'a [Inequality], proof: &BoundProof) -> Self {
        let multipliers = proof.cases.iter().flat_map(|case| &case.multipliers);
        let numbers = multipliers.map(|&(_, multiplier)| multiplier);
        let grid = Grid::holding(
            numbers
                .chain(links.capacities.iter().copied())
                .chain([proof.ceiling]),
        );
        let states = |&ends: &[usize; 2]| [!apart.holds(ends), links.routes > 1, true];
        Self {
            rows,
            grid,
            ceiling: grid.units(proof.ceiling).into(),
            capacities: links
                .capacities
                .iter()
                .map(|&capacity| grid.units(capacity).into())
                .collect(),
            possible: links.ends.iter().map(states).collect(),
            ruled_out: Vec::new(),
        }
    }

    /// Returns to where `mark` states were ruled out, and takes one side of the split there.
    fn enter(&mut self, mark: usize, side: Option<(usize, LinkState, bool)>) {
        for (link, state) in self.ruled_out.drain(mark..) {
            self.possible[link][state] = true;
        }
        if let Some((link, chosen, holds)) = side {
            for state in (0..3).filter(|&state| (state == chosen as usize) != holds) {
                self.rule_out(link, state);
            }
        }
    }

    fn rule_out(&mut self, link: usize, state: usize) {
        if std::mem::take(&mut self.possible[link][state]) {
            self.ruled_out.push((link, state));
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
        for (link, (costs, cheapest)) in costs.iter().zip(cheapest).enumerate() {
            let limit = cheapest + &room;
            for state in (0..3).filter(|&state| costs[state] >= limit) {
                self.rule_out(link, state);
            }
        }
        bound
    }

    /// Σ m·b, and each link's term in each of its states.
    fn state_costs(&self, multipliers: &[(usize, f64)]) -> (IBig, Vec<[IBig; 3]>) {
        let mut constant = IBig::ZERO;
        let mut loads = vec![[IBig::ZERO, IBig::ZERO]; self.capacities.len()];
        for &(row, multiplier) in multipliers {
            let (row, multiplier) = (&self.rows[row], IBig::from(self.grid.units(multiplier)));
            constant += &multiplier * row.least;
            for &(link, factors) in &row.terms {
                for side in (0..2).filter(|&side| factors[side] != 0) {
                    loads[link][side] += &multiplier * factors[side];
                }
            }
        }
        let costs = |([x, z], capacity): ([IBig; 2], &IBig)| [IBig::ZERO, -&z, capacity - x - z];
        (
            constant,
            loads.into_iter().zip(&self.capacities).map(costs).collect(),
        )
    }
}
