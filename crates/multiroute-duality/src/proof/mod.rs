//! The bound that a [`BoundProof`] proves.
//!
//! A cut of the instance cuts each span in which it has an edge. That separates every pair in the
//! network of spans and costs no more there, so a bound on that network is one on the instance.
//! `spans` checks the network, `rows` turns each row into an inequality that all its cuts satisfy,
//! and `cases` adds them up. Under a rule beyond the paper, `bundle_rows` takes the place of `rows`.
//! `objective` has what the sparsest cut and the worst loss add. `pair` checks the other kind of proof
//! on spans, that of one pair. `docs/bounds.md` has the proofs.

pub(crate) mod pair;

mod bundle_rows;
mod cactus;
mod cases;
mod inequality;
mod objective;
mod rows;
mod spans;

use multiroute_graph::{BoundProof, Problem, ProofRow};

use crate::exact::Dyadic;
use crate::flaw::{Flaw, ensure};
use crate::search::classes;
use crate::shape::check_number;
use crate::submission::Submission;
use crate::{Claim, Rejection};

use bundle_rows::BundleRows;
use inequality::Inequality;
use objective::Objective;
use spans::{Separation, Spans};

/// Checks the proof and returns a number that its sum is never below. For the cheapest cut, that sum
/// is the capacity.
pub(crate) fn bound(given: &Submission, proof: &BoundProof) -> Result<Dyadic, Rejection> {
    check_number(Claim::Price, proof.price.unwrap_or(0.0))?;
    let spans = Spans::new(given, &proof.links)?;
    let objective = Objective::new(given, &spans, proof);
    let mut apart = Separation::new(
        spans.is_ordered,
        classes::tester(&spans.network, spans.routes),
    );
    let is_cut = given.answer.problem == Problem::Cut;
    apart.assume(given, given.active().filter(|_| is_cut));
    let mut inequalities = Vec::with_capacity(proof.rows.len());
    for (position, row) in proof.rows.iter().enumerate() {
        let plain = |apart: &mut Separation, row| match spans.rule {
            Some(rule) => {
                BundleRows::new(given.instance, &spans, &proof.links, rule).inequality(apart, row)
            }
            None => rows::inequality(&spans, apart, row),
        };
        let checked = match row {
            ProofRow::Exposed { pair, row } => objective.position(*pair).and_then(|u| {
                apart.assume(given, [*pair]);
                let inequality = plain(&mut apart, row);
                apart.assume(given, []);
                inequality
                    .and_then(without_negative_factors)
                    .map(|row| (row, Some(u)))
            }),
            ProofRow::Budget { parts } => {
                objective.budget_row(&spans, *parts).map(|row| (row, None))
            }
            ProofRow::OverBudget { links } => objective
                .over_budget_row(&spans, links)
                .map(|row| (row, None)),
            row => plain(&mut apart, row).map(|row| (row, None)),
        };
        inequalities.push(checked.map_err(|flaw| flaw.at(Claim::Row(position)))?);
    }
    let bound = cases::bound(&spans, &objective, &mut apart, &inequalities, proof)?;
    Ok(match is_cut {
        true => bound.round_up_to_divisor(&spans.capacities),
        false => bound,
    })
}

/// Such a row also holds where its pair keeps its routes, once u makes up for the right side.
fn without_negative_factors(row: Inequality) -> Result<Inequality, Flaw> {
    let mut factors = row.terms.iter().flat_map(|(_, factors)| factors);
    ensure(factors.all(|&factor| factor >= 0), Flaw::NegativeFactor).map(|()| row)
}
