//! What a cut separates, what it costs, and how good any cut can be.

use multiroute_graph::{Budget, EdgeId, PairId};

use crate::claims::Proven;
use crate::exact::{Dyadic, Fraction};
use crate::failures::{self, Allowance};
use crate::rejection::{expect, require};
use crate::search::split::SplitNetwork;
use crate::shape::check_number;
use crate::submission::Submission;
use crate::{Claim, Rejection, packing, proof};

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
    let demand = check_separated(given)?;
    Ok((!demand.is_zero()).then(|| capacity(given).over(demand)))
}

/// Checks the list of separated pairs, and returns their demand.
fn check_separated(given: &Submission) -> Result<Dyadic, Rejection> {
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
    Ok(listed.iter().map(demand).sum())
}

/// The ratio that the proof, if there is one, shows no cut to be below.
///
/// The proof shows that c·x is at least the price of the exposed demand, less some *lack*. A cut that
/// is sparser than the price exposes one demand at least, and more than its cheapest edge pays for, so
/// the lack is spread over that much.
pub(crate) fn proven_ratio(given: &Submission) -> Result<f64, Rejection> {
    let Some(proof) = &given.answer.bound_proof else {
        return Ok(0.0);
    };
    let price = Dyadic::of(proof.price.ok_or(Rejection::Missing(Claim::Price))?);
    let bound = proof::bound(given, proof)?;
    let lack = (&price * &total_demand(given)).saturating_sub(&bound);
    let capacities = given.instance.capacities();
    let paid = SplitNetwork::of_instance(given.instance, |edge| capacities[edge] > 0.0);
    let has_routes = given.have_routes(&paid, given.demands().map(|(pair, _)| pair));
    if given.demands().any(|(pair, _)| !has_routes[pair.index()]) {
        return Ok(0.0);
    }
    let by_capacity = least_positive(capacities.into_iter());
    let by_demand = &price * &least_positive(given.demands().map(|(_, demand)| demand));
    let spread = if by_demand > by_capacity {
        by_demand
    } else {
        by_capacity
    };
    Ok((&price * &spread.saturating_sub(&lack))
        .over(spread)
        .round_down())
}

/// Checks a worst loss against its budget, and works out what it exposes and what any loss can.
pub(crate) fn worst(given: &Submission, allowance: &Allowance) -> Result<Proven, Rejection> {
    let (spent, budget) = match given.answer.budget {
        Some(Budget::Links(links)) => (Dyadic::whole(edges(given).len()), links.into()),
        Some(Budget::Capacity(budget)) => (capacity(given), budget),
        Some(Budget::Failures(kinds)) => {
            failures::check_set(given, kinds)?;
            let count = given.answer.failed_elements().len();
            (Dyadic::whole(count), kinds.count.into())
        }
        _ => return Err(Rejection::Unsupported(Claim::Budget)),
    };
    check_number(Claim::Budget, budget)?;
    require(spent <= Dyadic::of(budget), || Rejection::OverBudget)?;
    let exposed = check_separated(given)?;
    failures::check_others(given, &exposed, allowance)?;

    let (total, mut protected) = (total_demand(given), Dyadic::default());
    if let Some(proof) = &given.answer.bound_proof {
        protected = proof::bound(given, proof)?;
        if let Some(price) = proof.price.map(Dyadic::of) {
            // The price of the exposed demand is at most the budget and the lack.
            let most = Dyadic::of(budget) + (&price * &total).saturating_sub(&protected);
            protected = match most < &price * &total {
                true => total.saturating_sub(&Dyadic::of(most.over(price).round_up())),
                false => Dyadic::default(),
            };
        }
    }
    let demands: Vec<f64> = given.demands().map(|(_, demand)| demand).collect();
    let most = total.saturating_sub(&protected.round_up_to_divisor(&demands));
    let exposes_any = most >= least_positive(demands.into_iter());
    let bound = if exposes_any { most.round_up() } else { 0.0 };
    let searched = given.answer.bound.filter(|_| given.answer.exhaustive);
    Ok(Proven {
        value: exposed.round_down(),
        bound: searched.map_or(bound, |searched| searched.min(bound)),
        maximises: true,
        relaxation: None,
    })
}

fn total_demand(given: &Submission) -> Dyadic {
    given.demands().map(|(_, demand)| Dyadic::of(demand)).sum()
}

fn least_positive(numbers: impl Iterator<Item = f64>) -> Dyadic {
    Dyadic::of(
        numbers
            .filter(|&number| number > 0.0)
            .fold(f64::MAX, f64::min),
    )
}

/// The most that the witnesses prove about the cheapest cut's capacity.
///
/// Each kind of witness gives a lower bound. The best of them rises to a multiple of the
/// capacities' common divisor, as the capacity of every cut is one.
pub(crate) fn proven_bound(given: &Submission) -> Result<Dyadic, Rejection> {
    let mut witnessed = packing::total(given);
    if let Some(proof) = &given.answer.bound_proof {
        expect(Claim::Price, proof.price.is_some(), false)?;
        let bound = proof::bound(given, proof)?;
        if bound > witnessed {
            witnessed = bound;
        }
    }
    if let Some(proof) = &given.answer.pair_proof {
        let bound = proof::pair::bound(given, proof)?;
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

/// For each active pair, whether it has h routes without the cut's edges.
fn survivors(given: &Submission) -> Vec<bool> {
    if edges(given).is_empty() {
        return given.pairs().map(|pair| given.has_routes(pair)).collect();
    }
    let mut present = vec![true; given.instance.edges().len()];
    for edge in edges(given) {
        present[edge.index()] = false;
    }
    let rest = SplitNetwork::of_instance(given.instance, |edge| present[edge]);
    given.have_routes(&rest, given.active().filter(|&pair| given.has_routes(pair)))
}
