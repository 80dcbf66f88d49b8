//! Any number of routes, with no proven factor. The paper has no algorithm beyond three.
//!
//! **Problem.** Leave each pair with fewer than h routes.
//!
//! **Method.** For each pair that still has h routes, grow a ball around its target and cut all of
//! its boundary but the h − 1 dearest edges. The ball stays in the graph.
//!
//! **Guarantee.** The cut is valid. One edge may pay for any number of balls, so nothing bounds the cost.
//!
//! **Complexity.** One connectivity test a pair; one minimum-cost flow and O(m log m) a ball.

use multiroute_graph::Stop;

use super::balls::growth::Growth;
use super::balls::working::Working;
use super::driver::round_with;
use crate::lengths::grid::UNIT;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for any number of routes.
///
/// # Errors
///
/// None today: it returns a `Result` so that it has the same type as the other algorithms.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::GeneralSweep, grow, fractional, options)
}

pub(super) fn grow(growth: &mut Growth<'_>) -> Result<(), Stop> {
    let mut working = Working::whole(growth.problem);
    while let Some(pair) = growth.next_pair(&mut working)? {
        let region = growth.sweep(&working, pair).around_target(&working, UNIT);
        growth.cut_boundary(&working, pair, &region);
        for piece in region.cut {
            working.present[piece.index()] = false;
        }
    }
    Ok(())
}
