//! Algorithm B: three routes, one source (Section 3.2 and Theorem 1 of the paper).
//!
//! **Problem.** Leave each target with at most two routes to the source that all pairs share.
//!
//! **Method.** For each target that still has three routes, grow a ball around it and cut all of its
//! boundary but the two dearest pieces. Other paths may pass through such a ball, so it cannot simply
//! be deleted. If the way through is longer than 1/(6L) it is cut. Otherwise the ball becomes a *super
//! edge*, which later balls may enclose and pay with once more. *Levels* count those payments: of each
//! level the nearest super edge is *protected* from paying, and every other one in the new ball goes
//! up a level.
//!
//! **Guarantee.** A level needs two super edges of the level below, so levels stay within L. Good
//! radii have width 1/6, and the cut costs at most (6Λ(L + 1) + 6L)φ.
//!
//! **Complexity.** One connectivity test a pair; one minimum-cost flow, one maximum flow and
//! O(m log m) a ball.

use multiroute_graph::Stop;

use super::balls::extended_ball::extend;
use super::balls::growth::Growth;
use super::balls::working::Working;
use super::driver::round_with;
use crate::lengths::grid::UNIT;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for three routes and pairs that share a terminal, at either end.
///
/// # Errors
///
/// If the lengths are for another number of routes, or the pairs share no terminal.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::ThreeRoutesOneSource, grow, fractional, options)
}

pub(super) fn grow(growth: &mut Growth<'_>) -> Result<(), Stop> {
    let mut working = Working::from_common_source(growth.problem);
    while let Some(pair) = growth.next_pair(&mut working)? {
        let sweep = growth.sweep(&working, pair);
        let region = sweep.around_target(&working, UNIT);
        growth.cut_boundary(&working, pair, &region);
        extend(
            growth,
            &mut working,
            &sweep,
            &region,
            None,
            6 * growth.levels,
        );
    }
    Ok(())
}
