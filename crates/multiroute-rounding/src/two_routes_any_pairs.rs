//! Algorithm C: two routes, any pairs (Barman and Chawla's method, as the paper outlines it).
//!
//! **Problem.** Leave each pair with at most one route.
//!
//! **Method.** For each pair that still has two routes, grow disjoint balls around both of its ends,
//! and take the one that holds fewer of the remaining pairs. Cut all of its boundary but the dearest
//! edge. The ball then hangs by one edge, so the pairs inside it form a problem of their own.
//!
//! **Guarantee.** A ball holds less than half of its call's pairs, so depths stay below L. Good radii
//! have width 1/4 on each side, and the cut costs at most 4Λ(L + 1)φ.
//!
//! **Complexity.** One connectivity test a pair; one minimum-cost flow and O(m log m + k) a ball.

use multiroute_graph::Stop;

use crate::rounding::round_with;
use crate::run::Run;
use crate::working::{Link, Working};
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for two routes.
///
/// # Errors
///
/// If the lengths are for another number of routes.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::TwoRoutesAnyPairs, fractional, options)
}

pub(crate) fn grow(run: &mut Run<'_>) -> Result<(), Stop> {
    let mut calls = vec![Working::whole(run.problem)];
    while let Some(working) = calls.last_mut() {
        let Some(pair) = run.next_pair(working)? else {
            calls.pop();
            continue;
        };
        let [source, target] = run.sweep(working, pair).around_both(working).map(|region| {
            let pairs = working.pairs_within(&region.inside);
            (region, pairs)
        });
        let (region, pairs) = if source.1.len() < target.1.len() {
            source
        } else {
            target
        };
        run.cut_boundary(working, pair, &region);
        run.latest_ball().inner_pairs = pairs.len();
        working.delete(&region.inside);
        if !pairs.is_empty() {
            let edges = region
                .inner
                .iter()
                .filter_map(|&link| working.links[link].edge());
            let links = edges.map(|edge| Link::input(run.problem, edge)).collect();
            let inner = Working::new(run.problem, links, &pairs, working.depth + 1);
            calls.push(inner);
        }
    }
    Ok(())
}
