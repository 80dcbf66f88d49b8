//! The covering side: lengths under which no bundle is too short, and what they cost.
//!
//! A pair with fewer than h routes has no bundle, so it constrains nothing.

use std::ops::Range;

use dashu_int::UBig;
use multiroute_graph::{PairId, Program};

use crate::Rejection;
use crate::exact::{Dyadic, Grid, divide_up};
use crate::paths::{Cheapest, Next, cheapest};
use crate::rejection::require;
use crate::verify::Case;

/// Checks that the lengths are feasible for the case's program.
pub(crate) fn check(case: &Case) -> Result<(), Rejection> {
    let grid = Grid::holding(case.answer.lengths.iter().copied());
    let (routes, one) = (case.answer.routes, grid.units(1.0));
    match case.program {
        Program::Concurrent => check_demands(case, grid),
        // j − cost_j is largest just before the first path that adds 1 or more.
        Program::Cut => check_bundles(case, grid, |found| {
            if falls_short(found, routes, grid) {
                Next::Stop
            } else {
                Next::Below(one.clone())
            }
        }),
        // Later paths add no less, so a path that adds its share of what is missing settles it.
        _ => check_bundles(case, grid, |found| {
            if found.paths == routes || found.length >= one {
                return Next::Stop;
            }
            Next::Below(divide_up(
                &one - &found.length,
                &(routes - found.paths).into(),
            ))
        }),
    }
}

/// Σ capacity·length.
pub(crate) fn cost(case: &Case) -> Dyadic {
    let edges = case.instance.edges().iter().zip(&case.answer.lengths);
    edges
        .filter(|&(_, &length)| length > 0.0)
        .map(|(edge, &length)| &Dyadic::of(edge.capacity) * &Dyadic::of(length))
        .sum()
}

/// Whether these j paths are shorter than j − h + 1.
fn falls_short(found: &Cheapest, routes: usize, grid: Grid) -> bool {
    found.paths >= routes
        && grid.value(found.length.clone()) < Dyadic::whole(found.paths - routes + 1)
}

fn check_bundles(
    case: &Case,
    grid: Grid,
    rule: impl Fn(&Cheapest) -> Next + Sync,
) -> Result<(), Rejection> {
    let routes = case.answer.routes;
    let pairs: Vec<PairId> = case
        .active()
        .filter(|&pair| case.has_routes(pair))
        .collect();
    for (&pair, found) in pairs.iter().zip(measure(case, grid, &pairs, rule)) {
        require(!falls_short(&found, routes, grid), || {
            Rejection::ShortBundle {
                pair,
                paths: found.paths,
                length: grid.value(found.length).round_down(),
                required: found.paths - routes + 1,
            }
        })?;
    }
    Ok(())
}

fn check_demands(case: &Case, grid: Grid) -> Result<(), Rejection> {
    let (pairs, demands): (Vec<PairId>, Vec<f64>) = case.demands().unzip();
    // Without demand there is no program, and the cheapest of no bundles is infinitely long.
    if pairs.is_empty() || !pairs.iter().all(|&pair| case.has_routes(pair)) {
        return Ok(());
    }
    let rule = |found: &Cheapest| {
        if found.paths < case.answer.routes {
            Next::Any
        } else {
            Next::Stop
        }
    };
    let weighted = |range: Range<usize>| -> Dyadic {
        let shortest = measure(case, grid, &pairs[range.clone()], rule)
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
    case: &Case,
    grid: Grid,
    pairs: &[PairId],
    rule: impl Fn(&Cheapest) -> Next + Sync,
) -> Vec<Cheapest> {
    let lengths = case.answer.lengths.iter();
    let lengths: Vec<UBig> = lengths.map(|&length| grid.units(length)).collect();
    let ends = |pair: &PairId| {
        case.instance.pairs()[pair.index()]
            .ends()
            .map(|end| end.index())
    };
    let ends: Vec<[usize; 2]> = pairs.iter().map(ends).collect();
    cheapest(&case.network, &lengths, &ends, &rule)
}
