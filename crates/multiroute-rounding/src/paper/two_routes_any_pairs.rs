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

use super::balls::growth::Growth;
use super::balls::working::{Piece, Working};
use super::driver::round_with;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for two routes.
///
/// # Errors
///
/// If the lengths are for another number of routes.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::TwoRoutesAnyPairs, grow, fractional, options)
}

pub(super) fn grow(growth: &mut Growth<'_>) -> Result<(), Stop> {
    let mut calls = vec![Working::whole(growth.problem)];
    while let Some(working) = calls.last_mut() {
        let Some(pair) = growth.next_pair(working)? else {
            calls.pop();
            continue;
        };
        let [source, target] = growth
            .sweep(working, pair)
            .around_both(working)
            .map(|region| {
                let pairs = working.pairs_within(&region.inside);
                (region, pairs)
            });
        let (region, pairs) = if source.1.len() < target.1.len() {
            source
        } else {
            target
        };
        growth.cut_boundary(working, pair, &region);
        growth.latest_ball().inner_pairs = pairs.len();
        working.delete(&region.inside);
        if !pairs.is_empty() {
            let edges = region
                .inner
                .iter()
                .filter_map(|&piece| working[piece].edge());
            let pieces = edges
                .map(|edge| Piece::input(growth.problem, edge))
                .collect();
            let inner = Working::new(growth.problem, pieces, &pairs, working.depth + 1);
            calls.push(inner);
        }
    }
    Ok(())
}
