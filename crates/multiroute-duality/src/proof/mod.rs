//! The bound that a [`BoundProof`] proves.
//!
//! A cut of the instance cuts each link in which it has an edge. That separates every pair in the
//! network of links and costs no more there, so a bound on that network is one on the instance.
//! `links` checks the network, `rows` turns each row into an inequality that all its cuts satisfy,
//! and `cases` adds them up. `docs/bounds.md` has the proofs.

mod cactus;
mod cases;
mod flaw;
mod links;
mod rows;

use multiroute_graph::{BoundProof, Instance};

use crate::exact::Dyadic;
use crate::search::connectivity;
use crate::{Claim, Rejection};

pub use flaw::Flaw;
use links::{Apart, Links};

/// Checks the proof and returns a number that no cut is cheaper than.
pub(crate) fn bound(
    instance: &Instance,
    routes: usize,
    proof: &BoundProof,
) -> Result<Dyadic, Rejection> {
    if let Some(rule) = instance.rule_beyond_paper(routes) {
        return Err(Rejection::NotUnderRule {
            claim: Claim::BoundProof,
            rule,
        });
    }
    let links = Links::new(instance, routes, &proof.links)?;
    let mut apart = Apart::new(instance, connectivity::tester(&links.network, routes));
    let mut inequalities = Vec::with_capacity(proof.rows.len());
    for (position, row) in proof.rows.iter().enumerate() {
        let inequality = rows::inequality(&links, &mut apart, row);
        inequalities.push(inequality.map_err(|flaw| flaw.at(Claim::Row(position)))?);
    }
    let bound = cases::bound(&links, &mut apart, &inequalities, proof)?;
    Ok(bound.round_up_to_divisor(&links.capacities))
}

/// `Ok` if the claim `holds`, and otherwise the flaw.
fn demand(holds: bool, otherwise: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(otherwise) }
}
