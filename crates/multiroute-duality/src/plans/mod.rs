//! The planner's questions: what their bundles achieve, and what their lengths prove.
//!
//! Both bounds are weak duality. For any lengths x, the traffic y on bundles of length at least s
//! satisfies Σ y·s ≤ x·(load). A capped flow has loads within c, so Σ y ≤ c·x + Σ d·max(0, 1 − s). An
//! upgrade has loads within c + added, so with x ≤ m its cost is at least Σ d·s − c·x, which `node_rows`
//! strengthens.

pub(crate) mod order;
pub(crate) mod over_limit;
pub(crate) mod routes;

mod fallbacks;
mod node_rows;
mod weak_points;

use multiroute_graph::{PairId, Upgrade};

use crate::claims::Proven;
use crate::exact::Dyadic;
use crate::rejection::require;
use crate::submission::Submission;
use crate::{Rejection, covering, packing};

pub(crate) fn capped(given: &Submission) -> Result<Proven, Rejection> {
    check_unsplit(given, 1.0)?;
    let sent = packing::sent(given);
    for pair in given.pairs() {
        let (sent, demand) = (&sent[pair.index()], given.pair(pair).demand);
        require(*sent <= Dyadic::of(demand), || Rejection::DemandMissed {
            pair,
            sent: sent.round_up(),
            demand,
        })?;
    }
    let (pairs, demands): (Vec<PairId>, Vec<f64>) = given.demands().unzip();
    let grid = covering::grid(given);
    let one = grid.units(1.0);
    let short = covering::shortest(given, grid, &pairs, |_| Some(&one))
        .into_iter()
        .zip(demands);
    let rest = short.filter_map(|(length, demand)| {
        Some(&Dyadic::whole(1).saturating_sub(&length?) * &Dyadic::of(demand))
    });
    Ok(Proven {
        value: sent.into_iter().sum::<Dyadic>().round_down(),
        bound: (covering::cost(given) + rest.sum()).round_up(),
        maximises: true,
        relaxation: None,
    })
}

pub(crate) fn upgrade(given: &Submission, upgrade: &Upgrade) -> Result<Proven, Rejection> {
    let sent = packing::sent(given);
    for (pair, demand) in given.demands() {
        let sent = &sent[pair.index()];
        require(*sent >= Dyadic::of(demand), || Rejection::DemandMissed {
            pair,
            sent: sent.round_down(),
            demand,
        })?;
    }
    check_unsplit(given, upgrade.growth)?;
    let cost = order::cost(given, upgrade)?;
    Ok(minimum(cost, node_rows::bound(given, upgrade)?))
}

/// In an unsplit answer, each bundle is its pair's only one and carries all of its demand.
fn check_unsplit(given: &Submission, growth: f64) -> Result<(), Rejection> {
    let mut has_one = vec![false; given.instance.pairs().len()];
    for bundle in given.answer.bundles.iter().filter(|_| given.answer.unsplit) {
        let is_first = !std::mem::replace(&mut has_one[bundle.pair.index()], true);
        let is_whole = bundle.amount == given.pair(bundle.pair).demand * growth;
        require(is_first && is_whole, || Rejection::Split(bundle.pair))?;
    }
    Ok(())
}

fn minimum(value: Dyadic, bound: Dyadic) -> Proven {
    Proven {
        value: value.round_up(),
        bound: bound.round_down(),
        maximises: false,
        relaxation: None,
    }
}
