//! What a cut separates, what it costs, and how cheap any cut can be.

use multiroute_graph::{EdgeId, PairId};

use crate::connectivity::connected;
use crate::exact::{Dyadic, Fraction};
use crate::network::Network;
use crate::rejection::require;
use crate::verify::Case;
use crate::{Rejection, packing, proof};

/// Checks that the cut separates every active pair, and returns its capacity.
pub(crate) fn check_cut(case: &Case) -> Result<Dyadic, Rejection> {
    let survives = survivors(case);
    match case.active().find(|pair| survives[pair.index()]) {
        Some(pair) => Err(Rejection::PairNotCut(pair)),
        None => Ok(capacity(case)),
    }
}

/// Checks the list of separated pairs, and returns the cut's ratio if they have demand.
pub(crate) fn check_sparsest(case: &Case) -> Result<Option<Fraction>, Rejection> {
    let survives = survivors(case);
    let listed = case.answer.separated.as_deref().unwrap_or_default();
    let is_separated = |pair: PairId| case.is_active(pair) && !survives[pair.index()];
    for &pair in listed {
        require(is_separated(pair), || Rejection::WronglySeparated(pair))?;
    }
    for pair in case.active().filter(|&pair| is_separated(pair)) {
        require(listed.binary_search(&pair).is_ok(), || {
            Rejection::NotListedAsSeparated(pair)
        })?;
    }
    let demand = |pair: &PairId| Dyadic::of(case.instance.pairs()[pair.index()].demand);
    let demand: Dyadic = listed.iter().map(demand).sum();
    Ok((!demand.is_zero()).then(|| capacity(case).over(demand)))
}

/// The most that the witnesses prove about the cheapest cut's capacity.
///
/// Each kind of witness gives a lower bound. The best of them rises to a multiple of the
/// capacities' common divisor, as the capacity of every cut is one.
pub(crate) fn proven_bound(case: &Case) -> Result<Dyadic, Rejection> {
    let mut witnessed = packing::total(case);
    if let Some(proof) = &case.answer.bound_proof {
        let bound = proof::bound(case.instance, case.answer.routes, proof)?;
        if bound > witnessed {
            witnessed = bound;
        }
    }
    Ok(round_up_to_divisor(&witnessed, &case.instance.capacities()))
}

/// The least multiple of the capacities' common divisor that is at least `bound`.
pub(crate) fn round_up_to_divisor(bound: &Dyadic, capacities: &[f64]) -> Dyadic {
    let divisor = capacities.iter().fold(Dyadic::default(), |divisor, &next| {
        divisor.common_divisor(&Dyadic::of(next))
    });
    bound.next_multiple_of(&divisor)
}

fn edges<'a>(case: &Case<'a>) -> &'a [EdgeId] {
    case.answer.cut.as_deref().unwrap_or_default()
}

fn capacity(case: &Case) -> Dyadic {
    let capacity = |edge: &EdgeId| Dyadic::of(case.instance.edges()[edge.index()].capacity);
    edges(case).iter().map(capacity).sum()
}

/// For each pair, whether it has h routes without the cut's edges.
fn survivors(case: &Case) -> Vec<bool> {
    let mut present = vec![true; case.instance.edges().len()];
    for edge in edges(case) {
        present[edge.index()] = false;
    }
    let rest = Network::new(case.instance, |edge| present[edge]);
    connected(&rest, case.instance.pairs(), case.answer.routes)
}
