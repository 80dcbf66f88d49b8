//! Each pair's disjoint routes of least metric.
//!
//! **Method.** One pass of the oracle with the metric as lengths. A pair takes as many of its h routes
//! as it has. With risk groups a first pass takes any bundle, and further ones with more and more cases
//! seek the shortest. So one hard pair does not keep the others waiting in a run that is stopped.
//!
//! **Guarantee.** The bound is the total of the shortest bundles on a grid just below the metric.
//!
//! **Complexity.** That of the passes.

use std::time::Duration;

use multiroute_graph::{
    Answer, Bundle, Control, ExactSum, Instance, PairId, PathSearch, Problem, RiskProof,
};

use super::weak_points::weak_points;
use crate::engine::pricing::grid::{Grid, Whole, are_far_apart};
use crate::engine::pricing::pass::{Finding, MOST_CASES, Pass};
use crate::engine::task::{Column, Goal, Task};
use crate::reduction::Capacities;
use crate::{Error, Options};

/// What the weak points get after a stop, so that not all pairs that lack routes end undecided.
const GRACE: Duration = Duration::from_millis(300);

/// The part of its metric by which float error can set a shortest bundle apart from its bound.
const NOISE: f64 = 1e-9;

/// For each pair, its disjoint routes of least total metric, whatever the capacities. A pair that lacks
/// them is set aside, with the routes that it has and its weak points.
///
/// With risk groups the search ends for each pair at the options' gap, which is 0 by default. If the run
/// is stopped, the pairs that it did not get to are undecided.
///
/// # Errors
///
/// If `routes` is 0, or the gap is out of range.
pub fn routes(instance: &Instance, routes: usize, options: &Options) -> Result<Answer, Error> {
    options.checked_gap(instance, routes)?;
    let _span = tracing::info_span!("routes", routes).entered();
    let (control, tolerance) = (&options.control, options.gap.unwrap_or(0.0));
    let mut answer = find(instance, routes, tolerance, control);
    control.report("finding the weak points", answer.value, answer.bound);
    let found = weak_points(instance, &answer, &control.with_grace(GRACE));
    let is_known = |pair: &PairId| found.binary_search_by_key(pair, |known| known.pair).is_ok();
    answer
        .undecided
        .extend(answer.set_aside.extract_if(.., |pair| !is_known(pair)));
    answer.undecided.sort_unstable();
    let is_decided = |pair: &PairId| answer.undecided.binary_search(pair).is_err();
    answer.bundles.retain(|bundle| is_decided(&bundle.pair));
    answer.risk_proofs.retain(|proof| is_decided(&proof.pair));
    answer.weak_points = Some(found);
    let (value, bound) = (answer.value.unwrap_or(0.0), answer.bound.unwrap_or(0.0));
    answer.claim(value, bound, control.stop());
    Ok(answer)
}

/// Like [`routes`], but with any routes that obey the rules and without weak points: the quick way to
/// learn how many routes each pair has under risk groups. It claims no value.
///
/// # Errors
///
/// If `routes` is 0.
pub fn any_routes(instance: &Instance, routes: usize, control: &Control) -> Result<Answer, Error> {
    Options::new().checked_gap(instance, routes)?;
    let mut answer = find(instance, routes, 1.0, control);
    (answer.value, answer.bound) = (None, None);
    Ok(answer)
}

fn find(instance: &Instance, routes: usize, tolerance: f64, control: &Control) -> Answer {
    control.report("finding the routes", None, None);
    let task = Task::of_pairs(instance, Goal::Serve, routes, Capacities::ForSale, |_| true);
    match are_far_apart(&task.prices) {
        true => find_in::<i128>(&task, routes, tolerance, control),
        false => find_in::<i64>(&task, routes, tolerance, control),
    }
}

/// A commodity's bundle, with the proof that it has no larger one, or of its bound if it has h paths.
struct Routed<L> {
    finding: Finding<L>,
    paths: usize,
}

fn find_in<L: Whole>(task: &Task, routes: usize, tolerance: f64, control: &Control) -> Answer {
    let grid = Grid::<L>::new(&task.prices, task.overlap());
    let mut routed: Vec<Option<Routed<L>>> = task.commodities.iter().map(|_| None).collect();
    let mut pass = Pass::new(task, &grid.lengths, 1.0, control);
    for found in pass
        .run(|commodity, search| most_routes(&pass, commodity, search))
        .0
    {
        let commodity = found.finding.commodity;
        routed[commodity] = Some(found);
    }
    let metric = |column: &Option<Column>| {
        column
            .as_ref()
            .map_or(f64::INFINITY, |own| own.length(&task.prices))
    };
    let budgets = [MOST_CASES / 1000, MOST_CASES / 30, MOST_CASES];
    for most_cases in budgets.into_iter().filter(|_| task.hazards.is_some()) {
        (pass.tolerance, pass.most_cases) = (tolerance, most_cases);
        let shortest = |commodity: usize, search: &mut PathSearch<L>| {
            let Routed { finding, paths } = routed[commodity].as_ref()?;
            let is_open =
                metric(&finding.column) * (1.0 - tolerance - NOISE) > grid.value(finding.least);
            (is_open && *paths == task.commodities[commodity].routes).then_some(())?;
            pass.shortest(commodity, search, L::INFINITE)
        };
        for found in pass.run(shortest).0 {
            let Some(Routed { finding, .. }) = &mut routed[found.commodity] else {
                continue;
            };
            if metric(&found.column) < metric(&finding.column) {
                finding.column = found.column;
            }
            if found.least > finding.least {
                (finding.least, finding.cases) = (found.least, found.cases);
            }
        }
    }
    let mut by_pair: Vec<_> = task.commodities.iter().zip(routed).collect();
    by_pair.sort_by_key(|(commodity, _)| commodity.pair);

    let mut answer = Answer::new(Problem::Routes, routes);
    let (mut value, mut bound) = (ExactSum::new(), ExactSum::new());
    for (commodity, routed) in by_pair {
        let (pair, demand) = (commodity.pair, commodity.demand);
        let Some(Routed { finding, paths }) = routed else {
            answer.undecided.push(pair);
            continue;
        };
        let bundle = finding.column.map(|column| task.bundle(&column, demand));
        let bundle = bundle.unwrap_or_else(|| Bundle::new(pair, demand, Vec::new()));
        if paths == commodity.routes {
            let metric = bundle
                .paths
                .iter()
                .flatten()
                .map(|edge| task.instance.edges()[edge.index()].metric);
            value.add_sum(&metric.collect::<ExactSum>().times(demand));
            bound.add_product(demand, grid.value(finding.least));
        } else {
            answer.set_aside.push(pair);
        }
        if !finding.cases.is_empty() {
            answer.risk_proofs.push(RiskProof::new(
                pair,
                commodity.routes.min(paths + 1),
                finding.cases,
            ));
        }
        answer.bundles.push(bundle);
    }
    (answer.value, answer.bound) = (Some(value.round_up()), Some(bound.round_down()));
    answer
}

/// As many of the commodity's routes as it has. Nothing if a search among risk groups does not finish.
fn most_routes<L: Whole>(
    pass: &Pass<L>,
    commodity: usize,
    search: &mut PathSearch<L>,
) -> Option<Routed<L>> {
    let (routes, has_risks) = (
        pass.task.commodities[commodity].routes,
        pass.task.hazards.is_some(),
    );
    let mut known = Routed {
        finding: Finding {
            commodity,
            column: None,
            least: L::ZERO,
            cases: Vec::new(),
        },
        paths: 0,
    };
    // Without groups the largest bundle is there for sure, and the smaller ones need no look.
    while search.count() < routes && search.add_path().is_some() {
        if has_risks {
            let finding = pass.obeying_risks(commodity, search.paths(), search.cost(), L::INFINITE);
            if finding.column.is_none() {
                known.finding.cases = finding.cases;
                return (finding.least == L::INFINITE).then_some(known);
            }
            known = Routed {
                finding,
                paths: search.count(),
            };
        }
    }
    if search.count() > known.paths {
        let finding = pass.obeying_risks(commodity, search.paths(), search.cost(), L::INFINITE);
        known = Routed {
            finding,
            paths: search.count(),
        };
    } else if known.paths < routes {
        known.finding.cases.clear();
    }
    Some(known)
}
