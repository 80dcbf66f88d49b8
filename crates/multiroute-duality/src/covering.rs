//! The covering side: lengths under which no bundle is too short, and what they cost.
//!
//! A pair with fewer than h routes has no bundle, so it constrains nothing.

use std::ops::Range;

use dashu_int::UBig;
use multiroute_graph::{PairId, Program};

use crate::Rejection;
use crate::exact::{Dyadic, Grid, divide_up};
use crate::rejection::require;
use crate::search::paths::{Cheapest, Next, cheapest};
use crate::submission::Submission;

/// Checks that the lengths are feasible for the answer's program.
pub(crate) fn check(given: &Submission) -> Result<(), Rejection> {
    let grid = Grid::holding(given.channels().map(|channel| channel.length));
    match given.program {
        Program::Concurrent => check_demands(given, grid),
        Program::Cut => check_surpluses(given, grid),
        _ => check_flow_bundles(given, grid),
    }
}

/// Σ capacity·length.
pub(crate) fn cost(given: &Submission) -> Dyadic {
    let long = given.channels().filter(|channel| channel.length > 0.0);
    long.map(|channel| &Dyadic::of(channel.capacity) * &Dyadic::of(channel.length))
        .sum()
}

/// The active pairs that have a bundle.
fn routed(given: &Submission) -> Vec<PairId> {
    given
        .active()
        .filter(|&pair| given.has_routes(pair))
        .collect()
}

/// Any j paths must be j − h + 1 long. The shortfall is largest just before the first path that adds
/// 1 or more.
fn check_surpluses(given: &Submission, grid: Grid) -> Result<(), Rejection> {
    let (pairs, one) = (routed(given), grid.units(1.0));
    let required = |pair: PairId, found: &Cheapest| {
        let surplus = (found.paths + 1).saturating_sub(given.routes(pair));
        (grid.value(found.length.clone()) < Dyadic::whole(surplus)).then_some(surplus)
    };
    let rule = |pair, found: &Cheapest| match required(pair, found) {
        Some(_) => Next::Stop,
        None => Next::Below(one.clone()),
    };
    for (&pair, found) in pairs.iter().zip(measure(given, grid, &pairs, rule)) {
        if let Some(required) = required(pair, &found) {
            return Err(Rejection::ShortBundle {
                pair,
                paths: found.paths,
                length: grid.value(found.length).round_down(),
                required,
            });
        }
    }
    Ok(())
}

/// Any h paths must be h / H long, where H is the largest h.
fn check_flow_bundles(given: &Submission, grid: Grid) -> Result<(), Rejection> {
    let (pairs, most) = (routed(given), given.most_routes());
    let needed: Vec<UBig> = (0..=most)
        .map(|routes| divide_up(grid.units(routes as f64), &most.into()))
        .collect();
    // Later paths add no less, so a path that adds its share of what is missing settles it.
    let rule = |pair, found: &Cheapest| {
        let routes = given.routes(pair);
        if found.paths == routes || found.length >= needed[routes] {
            return Next::Stop;
        }
        Next::Below(divide_up(
            &needed[routes] - &found.length,
            &(routes - found.paths).into(),
        ))
    };
    for (&pair, found) in pairs.iter().zip(measure(given, grid, &pairs, rule)) {
        let paths = given.routes(pair);
        require(found.paths < paths || found.length >= needed[paths], || {
            let length = grid.value(found.length).round_down();
            match paths == most {
                true => Rejection::ShortBundle {
                    pair,
                    paths,
                    length,
                    required: 1,
                },
                false => Rejection::ShortOwnBundle {
                    pair,
                    paths,
                    length,
                    most,
                },
            }
        })?;
    }
    Ok(())
}

fn check_demands(given: &Submission, grid: Grid) -> Result<(), Rejection> {
    let (pairs, demands): (Vec<PairId>, Vec<f64>) = given.demands().unzip();
    // Without demand there is no program, and the cheapest of no bundles is infinitely long.
    if pairs.is_empty() || !pairs.iter().all(|&pair| given.has_routes(pair)) {
        return Ok(());
    }
    let rule = |pair, found: &Cheapest| {
        if found.paths < given.routes(pair) {
            Next::Any
        } else {
            Next::Stop
        }
    };
    let weighted = |range: Range<usize>| -> Dyadic {
        let shortest = measure(given, grid, &pairs[range.clone()], rule)
            .into_iter()
            .zip(&demands[range]);
        shortest
            .map(|(found, &demand)| &grid.value(found.length) * &Dyadic::of(demand))
            .sum()
    };
    // A run that had no time to search returns lengths for which the largest demand is enough.
    let largest = (0..pairs.len()).max_by(|&a, &b| demands[a].total_cmp(&demands[b]));
    if largest.is_some_and(|at| weighted(at..at + 1) >= Dyadic::whole(1)) {
        return Ok(());
    }
    let total = weighted(0..pairs.len());
    require(total >= Dyadic::whole(1), || Rejection::ShortDemands {
        total: total.round_down(),
    })
}

fn measure(
    given: &Submission,
    grid: Grid,
    pairs: &[PairId],
    rule: impl Fn(PairId, &Cheapest) -> Next + Sync,
) -> Vec<Cheapest> {
    let network = &given.network;
    let lengths = network.by_way(|edge, against| grid.units(given.channel(edge, against).length));
    let ends = |pair: &PairId| network.ends(&given.instance.pairs()[pair.index()]);
    let ends: Vec<[usize; 2]> = pairs.iter().map(ends).collect();
    cheapest(&network.adjacency, &lengths, &ends, &|at, found| {
        rule(pairs[at], found)
    })
}
