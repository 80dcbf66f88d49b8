//! Each pair's disjoint routes of least metric.
//!
//! **Method.** One pass of the oracle with the metric as lengths. A pair takes as many of its h routes
//! as it has. With risk groups or limits a first pass takes any bundle, and further ones with more and more cases
//! seek the shortest. So one hard pair does not keep the others waiting in a run that is stopped.
//!
//! **Guarantee.** The bound is the total of the shortest bundles on a grid just below the metric.
//!
//! **Complexity.** That of the passes.

use std::collections::BTreeMap;
use std::time::Duration;

use multiroute_graph::{
    Answer, Bundle, Control, ExactSum, Instance, OverLimit, PairId, Problem, RiskProof,
};
use rayon::prelude::*;

use crate::grid::{Grid, Whole, are_far_apart};
use crate::network::Network;
use crate::network::column::Column;
use crate::network::reduction::Search;
use crate::network::spans::Capacities;
use crate::search::pass::{Finding, MOST_CASES, Pass};

/// What each step for the pairs that lack routes gets after a stop, so that not all of them end undecided. It
/// is short enough to pass for a prompt answer to Ctrl-C.
pub(crate) const GRACE: Duration = Duration::from_millis(300);
/// The part of its metric by which the grid and float error can set a shortest bundle apart from its bound.
const GRID_ERROR: f64 = 1e-9;
/// The most cases for a pair in each pass after the first. Each is about thirty times the last, so little
/// work is done twice.
const CASES: [usize; 3] = [MOST_CASES / 1000, MOST_CASES / 30, MOST_CASES];

/// Any routes that obey the rules, without weak points: the quick way to learn how many routes each pair
/// has where that takes a search of cases. It claims no value.
pub fn any_routes(instance: &Instance, routes: usize, control: &Control) -> Answer {
    let mut answer = shortest_routes(instance, routes, 1.0, control);
    (answer.value, answer.bound) = (None, None);
    answer
}

/// Each pair's routes, of which a search of cases may miss the least metric by the part `tolerance`.
pub(super) fn shortest_routes(
    instance: &Instance,
    routes: usize,
    tolerance: f64,
    control: &Control,
) -> Answer {
    control.report("finding the routes", None, None);
    let network = Network::new(instance, routes, Capacities::ForSale, |_| true);
    let mut answer = match are_far_apart(&network.reduction.metrics) {
        true => on_grid::<i128>(&network, routes, tolerance, control),
        false => on_grid::<i64>(&network, routes, tolerance, control),
    };
    let is_limited = |&pair: &PairId| instance.limits_of(&instance[pair]).is_some();
    let limited: Vec<PairId> = answer
        .set_aside
        .iter()
        .copied()
        .filter(is_limited)
        .collect();
    if !limited.is_empty() {
        let mut unlimited = instance
            .with_pairs(&limited)
            .expect("the pairs are the instance's own");
        unlimited.clear_limits();
        let found = shortest_routes(&unlimited, routes, tolerance, &control.with_grace(GRACE));
        compare_without_limits(&mut answer, &limited, found);
    }
    answer
}

/// Lists the routes that the `limited` pairs lose to their limits, from what was `found` for just those pairs
/// without any. A pair that loses none gets the proof that needs no limits.
fn compare_without_limits(answer: &mut Answer, limited: &[PairId], found: Answer) {
    let mut proofs = by_pair(std::mem::take(&mut answer.risk_proofs), |own| own.pair);
    let mut unlimited_proofs = by_pair(found.risk_proofs, |own| own.pair);
    for Bundle {
        pair: at, paths, ..
    } in found.bundles
    {
        let (pair, lacks) = (
            limited[at.index()],
            found.set_aside.binary_search(&at).is_ok(),
        );
        let proof = unlimited_proofs.remove(&at).filter(|_| lacks);
        let own = answer.bundles.binary_search_by_key(&pair, |own| own.pair);
        if own.is_ok_and(|own| paths.len() > answer.bundles[own].paths.len()) {
            let cases = proof.map_or(Vec::new(), |proof| proof.cases);
            answer.over_limit.push(OverLimit::new(pair, paths, cases));
        } else if let Some(proof) = proof {
            proofs.insert(pair, RiskProof::new(pair, proof.routes, proof.cases));
        } else {
            proofs.remove(&pair);
        }
    }
    answer.risk_proofs = proofs.into_values().collect();
    let open: Vec<PairId> = found
        .undecided
        .iter()
        .map(|at| limited[at.index()])
        .collect();
    leave_undecided(answer, |pair| open.binary_search(&pair).is_ok());
}

fn by_pair<T>(items: Vec<T>, pair: impl Fn(&T) -> PairId) -> BTreeMap<PairId, T> {
    items.into_iter().map(|item| (pair(&item), item)).collect()
}

/// Takes back all that an answer says of those set-aside pairs that a later step left open.
pub(super) fn leave_undecided(answer: &mut Answer, is_open: impl Fn(PairId) -> bool) {
    answer
        .undecided
        .extend(answer.set_aside.extract_if(.., |pair| is_open(*pair)));
    answer.undecided.sort_unstable();
    let is_decided = |pair: PairId| answer.undecided.binary_search(&pair).is_err();
    answer.bundles.retain(|own| is_decided(own.pair));
    answer.risk_proofs.retain(|own| is_decided(own.pair));
    answer.over_limit.retain(|own| is_decided(own.pair));
    if let Some(weak_points) = &mut answer.weak_points {
        weak_points.retain(|own| is_decided(own.pair));
    }
}

fn on_grid<L: Whole>(
    network: &Network,
    routes: usize,
    tolerance: f64,
    control: &Control,
) -> Answer {
    let grid = Grid::<L>::new(&network.reduction.metrics, network.overlap());
    let mut pass = Pass::new(network, &grid.lengths, 1.0, control);
    let routed = |finding: Finding<L>| Routed::new(network, finding, &grid);
    if !network.needs_cases() {
        let all = pass.run(|commodity, search| most_routes(&pass, commodity, search).map(routed));
        return answer(network, routes, all.found, Vec::new());
    }
    let mut findings = vec![None; network.commodities.len()];
    for found in pass
        .run(|commodity, search| most_routes(&pass, commodity, search))
        .found
    {
        let commodity = found.commodity;
        findings[commodity] = Some(found);
    }
    for cases in CASES {
        (pass.thoroughness.tolerance, pass.thoroughness.cases) = (tolerance, cases);
        improve(&pass, &grid, &mut findings);
    }
    let proof = |finding: &mut Finding<L>| {
        let commodity = &network.commodities[finding.commodity];
        let size = commodity.routes.min(paths(finding) + 1);
        let cases = std::mem::take(&mut finding.cases);
        (!cases.is_empty()).then(|| RiskProof::new(commodity.pair, size, cases))
    };
    let proofs = findings.iter_mut().flatten().filter_map(proof).collect();
    let found = findings.into_iter().flatten().map(routed).collect();
    answer(network, routes, found, proofs)
}

fn paths<L>(finding: &Finding<L>) -> usize {
    finding.column.as_ref().map_or(0, |column| column.paths)
}

/// As many of the commodity's routes as it has, with the proof that it has no more or, if it has h, of its
/// bound. Nothing if a search of cases does not finish.
fn most_routes<L: Whole>(
    pass: &Pass<L>,
    commodity: usize,
    search: &mut Search<L>,
) -> Option<Finding<L>> {
    let routes = pass.network.commodities[commodity].routes;
    let mut known = Finding::new(commodity, None, L::ZERO);
    // Without cases the largest bundle is there for sure, and the smaller ones need no look.
    while search.count() < routes && search.add_path().is_some() {
        if pass.network.needs_cases() {
            let finding = pass.under_all_rules(commodity, search, L::INFINITE);
            if finding.column.is_none() {
                known.cases = finding.cases;
                return (finding.least == L::INFINITE).then_some(known);
            }
            known = finding;
        }
    }
    if search.count() > paths(&known) {
        known = pass.under_all_rules(commodity, search, L::INFINITE);
    } else if paths(&known) < routes {
        known.cases.clear();
    }
    Some(known)
}

/// Searches again for each commodity that has its routes, and whose bound is not yet within the tolerance.
fn improve<L: Whole>(pass: &Pass<L>, grid: &Grid<L>, findings: &mut [Option<Finding<L>>]) {
    let metrics = &pass.network.reduction.metrics;
    let metric = |column: &Option<Column>| {
        (column.as_ref()).map_or(f64::INFINITY, |column| column.length(metrics))
    };
    let enough = 1.0 - pass.thoroughness.tolerance - GRID_ERROR;
    let again = pass.run(|commodity, search| {
        let known = findings[commodity].as_ref()?;
        let is_open = metric(&known.column) * enough > grid.value(known.least);
        (is_open && paths(known) == pass.network.commodities[commodity].routes).then_some(())?;
        pass.shortest(commodity, search, L::INFINITE)
    });
    for found in again.found {
        let Some(known) = &mut findings[found.commodity] else {
            continue;
        };
        if metric(&found.column) < metric(&known.column) {
            known.column = found.column;
        }
        if found.least > known.least {
            (known.least, known.cases) = (found.least, found.cases);
        }
    }
}

/// A pair's routes in the instance, and what no bundle of their number is below.
struct Routed {
    bundle: Bundle,
    least: f64,
}

impl Routed {
    fn new<L: Whole>(network: &Network, finding: Finding<L>, grid: &Grid<L>) -> Self {
        let pair = network.commodities[finding.commodity].pair;
        let demand = network.instance[pair].demand;
        let bundle = finding.column.map(|column| network.bundle(&column, demand));
        Self {
            bundle: bundle.unwrap_or_else(|| Bundle::new(pair, demand, Vec::new())),
            least: grid.value(finding.least),
        }
    }
}

/// The answer in which the pairs that were not `routed` are undecided.
fn answer(
    network: &Network,
    routes: usize,
    mut routed: Vec<Routed>,
    mut proofs: Vec<RiskProof>,
) -> Answer {
    let (instance, mut answer) = (network.instance, Answer::new(Problem::Routes, routes));
    routed.sort_unstable_by_key(|own| own.bundle.pair);
    proofs.sort_unstable_by_key(|proof| proof.pair);
    let is_whole =
        |own: &&Routed| own.bundle.paths.len() == instance[own.bundle.pair].routes_or(routes);
    let add = |[mut value, mut bound]: [ExactSum; 2], Routed { bundle, least }: &Routed| {
        let mut metric = ExactSum::new();
        for path in &bundle.paths {
            metric.add_sum(&instance.path_metric(instance[bundle.pair].source, path));
        }
        value.add_sum(&metric.times(bundle.amount));
        bound.add_product(bundle.amount, *least);
        [value, bound]
    };
    let parts = routed
        .par_iter()
        .filter(is_whole)
        .fold(Default::default, add);
    let (mut value, mut bound) = (ExactSum::new(), ExactSum::new());
    for [own_value, own_bound] in parts.collect::<Vec<_>>() {
        value.add_sum(&own_value);
        bound.add_sum(&own_bound);
    }
    (answer.value, answer.bound) = (Some(value.round_up()), Some(bound.round_down()));
    let mut decided = routed.iter().peekable();
    for pair in (0..instance.pairs().len()).map(PairId::new) {
        match decided.next_if(|own| own.bundle.pair == pair) {
            None => answer.undecided.push(pair),
            Some(own) if !is_whole(&own) => answer.set_aside.push(pair),
            Some(_) => {}
        }
    }
    answer.bundles = routed.into_iter().map(|own| own.bundle).collect();
    answer.risk_proofs = proofs;
    answer
}
