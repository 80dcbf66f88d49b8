//! The planner's questions: what their bundles achieve, and what their lengths prove.
//!
//! Both bounds are weak duality. For any lengths x, the traffic y on bundles of length at least s
//! satisfies Σ y·s ≤ x·(load). A capped flow has loads within c, so Σ y ≤ c·x + Σ d·max(0, 1 − s). An
//! upgrade has loads within c + added, so with x ≤ m its cost is at least Σ d·s − c·x, which `node_rows`
//! strengthens.

pub(crate) mod order;
pub(crate) mod over_limit;

mod fallbacks;
mod node_rows;
mod weak_points;

use dashu_int::UBig;
use multiroute_graph::{OverLimit, PairId, Upgrade};

use crate::claims::{self, Proven};
use crate::exact::Dyadic;
use crate::rejection::require;
use crate::submission::Submission;
use crate::{Claim, Rejection, covering, packing};

/// Routes that are longer than their pair's are shown to need. The total hides them if the pair has little
/// or no demand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Detour {
    /// Whose routes they are.
    pub pair: PairId,
    /// Their metric.
    pub metric: f64,
    /// What no routes of the pair are below. Without risk groups and limits, some reach it.
    pub least: f64,
}

/// Each decided pair has one bundle with its demand, and a pair that is set aside could have no larger.
pub(crate) fn routes(given: &Submission) -> Result<(Proven, Option<Detour>), Rejection> {
    let answer = given.answer;
    let mut bundles = answer.bundles.iter();
    for pair in given.pairs().filter(|&pair| given.is_decided(pair)) {
        let fits = bundles
            .next()
            .is_some_and(|own| own.pair == pair && own.amount == given.pair(pair).demand);
        require(fits, || Rejection::WrongBundle(pair))?;
    }
    let surplus = answer.bundles.len() - bundles.len();
    require(bundles.len() == 0, || {
        Rejection::Unexpected(Claim::Bundle(surplus))
    })?;

    let (active, short): (Vec<_>, Vec<_>) = answer
        .bundles
        .iter()
        .partition(|bundle| given.is_active(bundle.pair));
    let one_more = short
        .iter()
        .map(|bundle| (given.pair(bundle.pair), bundle.paths.len() + 1));
    for (bundle, has_more) in short.iter().zip(given.network.have_routes(one_more)) {
        // The proof of a pair that is set aside has been found to leave no bundle.
        let ruled_out = given
            .risk_proof(bundle.pair)
            .is_some_and(|proof| proof.routes <= bundle.paths.len() + 1);
        require(!has_more || ruled_out, || {
            Rejection::WrongBundle(bundle.pair)
        })?;
        let has_more = |unlimited: &OverLimit| unlimited.paths.len() > bundle.paths.len();
        require(given.over_limit(bundle.pair).is_none_or(has_more), || {
            Rejection::WrongOverLimit(bundle.pair)
        })?;
    }
    weak_points::check(given, &short)?;
    fallbacks::check(given)?;

    let grid = covering::grid(given);
    let edges = given.instance.edges();
    let both = |edge| [false, true].map(|against| grid.units(given.channel(edge, against).metric));
    let metrics: Vec<_> = (0..edges.len()).map(both).collect();
    let pairs: Vec<PairId> = active.iter().map(|bundle| bundle.pair).collect();
    let shortest = covering::shortest(given, grid, &pairs, |_| None);
    let (mut cost, mut bound, mut detour) = (Dyadic::default(), Dyadic::default(), None);
    for (bundle, least) in active.into_iter().zip(shortest) {
        let mut units = UBig::ZERO;
        for path in &bundle.paths {
            let mut node = given.pair(bundle.pair).source;
            for link in path.iter().map(|link| link.index()) {
                let against = node != edges[link].source;
                node = if against {
                    edges[link].source
                } else {
                    edges[link].target
                };
                units += &metrics[link][usize::from(against)];
            }
        }
        let metric = grid.value(units);
        let (least, demand) = (least.unwrap_or_default(), Dyadic::of(bundle.amount));
        cost = cost + &metric * &demand;
        bound = bound + &least * &demand;
        // Rounding is slow, and needless for a pair that is within a fraction of the gap that counts.
        if detour.is_none()
            && metric > least
            && metric > &least * &Dyadic::of(1.0 + claims::OPTIMAL_GAP / 2.0)
        {
            let (pair, metric, least) = (bundle.pair, metric.round_up(), least.round_down());
            detour = (!claims::agree(metric, least)).then_some(Detour {
                pair,
                metric,
                least,
            });
        }
    }
    Ok((minimum(cost, bound), detour))
}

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
