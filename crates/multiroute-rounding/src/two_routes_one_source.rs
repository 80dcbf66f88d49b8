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

use crate::grid::UNIT;
use crate::rounding::round_with;
use crate::run::Run;
use crate::working::Working;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for two routes and pairs that share a terminal, at either end.
///
/// # Errors
///
/// If the lengths are for another number of routes, or the pairs share no terminal.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::TwoRoutesOneSource, fractional, options)
}

pub(crate) fn grow(run: &mut Run<'_>) -> Result<(), Stop> {
    let mut working = Working::from_common_source(run.problem);
    while let Some(pair) = run.next_pair(&mut working)? {
        let region = run.sweep(&working, pair).around_target(&working, UNIT);
        run.cut_boundary(&working, pair, &region);
        working.delete(&region.inside);
    }
    Ok(())
}
