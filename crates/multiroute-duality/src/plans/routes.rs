//! The answer to `routes`: each pair's own bundle, against the shortest that the checker finds.

use dashu_int::UBig;
use multiroute_graph::{Bundle, OverLimit, PairId};
use rayon::prelude::*;

use super::{fallbacks, minimum, weak_points};
use crate::claims::{self, Proven};
use crate::exact::{Dyadic, Grid};
use crate::rejection::require;
use crate::submission::Submission;
use crate::{Claim, Rejection, covering};

/// The pairs that are measured at a time, which keeps their numbers to a few megabytes.
const PAIRS_AT_A_TIME: usize = 1 << 15;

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
pub(crate) fn check(given: &Submission) -> Result<(Proven, Option<Detour>), Rejection> {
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

    let (mut active, short): (Vec<_>, Vec<_>) = answer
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

    let (metrics, mut totals) = (Metrics::new(given), Totals::default());
    // Pairs that can share a search stay together: by target or, if they can be turned, by source, as lists are sorted.
    let is_alike = metrics.links.iter().all(|(_, both)| both[0] == both[1]);
    let end = usize::from(!(is_alike && given.network.adjacency.is_symmetric()));
    active.sort_by_key(|bundle| given.pair(bundle.pair).ends()[end]);
    for bundles in active.chunks(PAIRS_AT_A_TIME) {
        let pairs: Vec<PairId> = bundles.iter().map(|bundle| bundle.pair).collect();
        let shortest = covering::shortest(given, metrics.grid, &pairs, |_| None);
        let each = bundles.par_iter().zip(shortest).map(|(bundle, least)| {
            Totals::of(bundle, metrics.of(given, bundle), least.unwrap_or_default())
        });
        totals = totals.and(each.reduce(Totals::default, Totals::and));
    }
    Ok((minimum(totals.cost, totals.bound), totals.detour))
}

/// Each link's ends, and its metric from each of them in units of the grid.
struct Metrics {
    grid: Grid,
    links: Vec<([usize; 2], [UBig; 2])>,
}

impl Metrics {
    fn new(given: &Submission) -> Self {
        let grid = covering::grid(given);
        let links = given
            .instance
            .edges()
            .iter()
            .enumerate()
            .map(|(link, edge)| {
                let both =
                    [false, true].map(|against| grid.units(given.channel(link, against).metric));
                ([edge.source.index(), edge.target.index()], both)
            });
        let links = links.collect();
        Self { grid, links }
    }

    /// The metric of all paths of a bundle that has been walked.
    fn of(&self, given: &Submission, bundle: &Bundle) -> Dyadic {
        let mut units = UBig::ZERO;
        for path in &bundle.paths {
            let mut node = given.pair(bundle.pair).source.index();
            for (ends, both) in path.iter().map(|link| &self.links[link.index()]) {
                let side = usize::from(node != ends[0]);
                node = ends[1 - side];
                units += &both[side];
            }
        }
        self.grid.value(units)
    }
}

/// Over some pairs: demand times the metric of their routes, the same for the shortest, and the first detour.
#[derive(Default)]
struct Totals {
    cost: Dyadic,
    bound: Dyadic,
    detour: Option<Detour>,
}

impl Totals {
    fn of(bundle: &Bundle, metric: Dyadic, least: Dyadic) -> Self {
        let (pair, demand) = (bundle.pair, Dyadic::of(bundle.amount));
        // Rounding is slow, and needless for a pair that is within a fraction of the gap that counts.
        let is_longer =
            metric > least && metric > &least * &Dyadic::of(1.0 + claims::OPTIMAL_GAP / 2.0);
        let detour = is_longer.then(|| Detour {
            pair,
            metric: metric.round_up(),
            least: least.round_down(),
        });
        Self {
            cost: &metric * &demand,
            bound: &least * &demand,
            detour: detour.filter(|own| !claims::agree(own.metric, own.least)),
        }
    }

    fn and(self, other: Self) -> Self {
        let detours = self.detour.into_iter().chain(other.detour);
        Self {
            cost: self.cost + other.cost,
            bound: self.bound + other.bound,
            detour: detours.min_by_key(|own| own.pair),
        }
    }
}
