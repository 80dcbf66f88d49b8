//! What a cut separates, what it costs, and how cheap any cut can be.

use multiroute_graph::{EdgeId, PairId};

use crate::exact::{Dyadic, Fraction};
use crate::rejection::require;
use crate::search::ruled::Ruled;
use crate::submission::Submission;
use crate::{Rejection, packing, proof};

/// Checks that the cut separates every active pair, and returns its capacity.
pub(crate) fn check_cut(given: &Submission) -> Result<Dyadic, Rejection> {
    let survives = survivors(given);
    match given.active().find(|pair| survives[pair.index()]) {
        Some(pair) => Err(Rejection::PairNotCut(pair)),
        None => Ok(capacity(given)),
    }
}

/// Checks the list of separated pairs, and returns the cut's ratio if they have demand.
pub(crate) fn check_sparsest(given: &Submission) -> Result<Option<Fraction>, Rejection> {
    let survives = survivors(given);
    let listed = given.answer.separated.as_deref().unwrap_or_default();
    let is_separated = |pair: PairId| given.is_active(pair) && !survives[pair.index()];
    for &pair in listed {
        require(is_separated(pair), || Rejection::WronglySeparated(pair))?;
    }
    for pair in given.active().filter(|&pair| is_separated(pair)) {
        require(listed.binary_search(&pair).is_ok(), || {
            Rejection::NotListedAsSeparated(pair)
        })?;
    }
    let demand = |pair: &PairId| Dyadic::of(given.instance.pairs()[pair.index()].demand);
    let demand: Dyadic = listed.iter().map(demand).sum();
    Ok((!demand.is_zero()).then(|| capacity(given).over(demand)))
}

/// The most that the witnesses prove about the cheapest cut's capacity.
///
/// Each kind of witness gives a lower bound. The best of them rises to a multiple of the
/// capacities' common divisor, as the capacity of every cut is one.
pub(crate) fn proven_bound(given: &Submission) -> Result<Dyadic, Rejection> {
    let mut witnessed = packing::total(given);
    if let Some(proof) = &given.answer.bound_proof {
        let bound = proof::bound(given, proof)?;
        if bound > witnessed {
            witnessed = bound;
        }
    }
    Ok(witnessed.round_up_to_divisor(&given.instance.capacities()))
}

fn edges<'a>(given: &Submission<'a>) -> &'a [EdgeId] {
    given.answer.cut.as_deref().unwrap_or_default()
}

fn capacity(given: &Submission) -> Dyadic {
    let capacity = |edge: &EdgeId| Dyadic::of(given.instance.edges()[edge.index()].capacity);
    edges(given).iter().map(capacity).sum()
}

/// For each pair, whether it has h routes without the cut's edges.
fn survivors(given: &Submission) -> Vec<bool> {
    let mut present = vec![true; given.instance.edges().len()];
    for edge in edges(given) {
        present[edge.index()] = false;
    }
    let rest = Ruled::of_instance(given.instance, |edge| present[edge]);
    rest.have_routes(given.instance.pairs(), given.answer.routes)
}
