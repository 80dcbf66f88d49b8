//! The bound that a [`BoundProof`] proves.
//!
//! A cut of the instance cuts each span in which it has an edge. That separates every pair in the
//! network of spans and costs no more there, so a bound on that network is one on the instance.
//! `spans` checks the network, `rows` turns each row into an inequality that all its cuts satisfy,
//! and `cases` adds them up. Under a rule beyond the paper, `ruled` takes the place of `rows`.
//! `docs/bounds.md` has the proofs.

mod cactus;
mod cases;
mod flaw;
mod rows;
mod ruled;
mod spans;

use multiroute_graph::BoundProof;

use crate::exact::Dyadic;
use crate::search::connectivity;
use crate::submission::Submission;
use crate::{Claim, Rejection};

pub use flaw::Flaw;
use ruled::RuledRows;
use spans::{Apart, Spans};

/// Checks the proof and returns a number that no cut is cheaper than.
pub(crate) fn bound(given: &Submission, proof: &BoundProof) -> Result<Dyadic, Rejection> {
    let spans = Spans::new(given, &proof.links)?;
    let mut apart = Apart::new(given, connectivity::tester(&spans.network, spans.routes));
    let ruled = spans
        .rule
        .map(|rule| RuledRows::new(given.instance, &spans, &proof.links, rule));
    let mut inequalities = Vec::with_capacity(proof.rows.len());
    for (position, row) in proof.rows.iter().enumerate() {
        let inequality = match &ruled {
            Some(ruled) => ruled.inequality(row),
            None => rows::inequality(&spans, &mut apart, row),
        };
        inequalities.push(inequality.map_err(|flaw| flaw.at(Claim::Row(position)))?);
    }
    let bound = cases::bound(&spans, &mut apart, &inequalities, proof)?;
    Ok(bound.round_up_to_divisor(&spans.capacities))
}

/// `Ok` if the claim `holds`, and otherwise the flaw.
fn demand(holds: bool, otherwise: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(otherwise) }
}
