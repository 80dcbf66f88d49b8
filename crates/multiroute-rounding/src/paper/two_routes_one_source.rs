//! Algorithm A: two routes, one source (Section 3.1 of the paper).
//!
//! **Problem.** Leave each target with at most one route to the source that all pairs share.
//!
//! **Method.** For each target that still has two routes, grow a ball around it and cut all of its
//! boundary but the dearest edge. No simple path passes through a ball that hangs by one edge, so the
//! ball is deleted.
//!
//! **Guarantee.** The cut costs at most 4Λφ: good radii have width 1/2, and volumes are disjoint.
//!
//! **Complexity.** One connectivity test a pair; one minimum-cost flow and O(m log m) a ball.

use multiroute_graph::Stop;

use super::balls::growth::Growth;
use super::balls::working::Working;
use super::driver::round_with;
use crate::lengths::grid::UNIT;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for two routes and pairs that share a terminal, at either end.
///
/// # Errors
///
/// If the lengths are for another number of routes, or the pairs share no terminal.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::TwoRoutesOneSource, grow, fractional, options)
}

pub(super) fn grow(growth: &mut Growth<'_>) -> Result<(), Stop> {
    let mut working = Working::from_common_source(growth.problem);
    while let Some(pair) = growth.next_pair(&mut working)? {
        let region = growth.sweep(&working, pair).around_target(&working, UNIT);
        growth.cut_boundary(&working, pair, &region);
        working.delete(&region.inside);
    }
    Ok(())
}
