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

use crate::grid::UNIT;
use crate::rounding::round_with;
use crate::run::Run;
use crate::working::Working;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for any number of routes.
///
/// # Errors
///
/// None today: it returns a `Result` so that it has the same type as the other algorithms.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::GeneralSweep, fractional, options)
}

pub(crate) fn grow(run: &mut Run<'_>) -> Result<(), Stop> {
    let mut working = Working::whole(run.problem);
    while let Some(pair) = run.next_pair(&mut working)? {
        let region = run.sweep(&working, pair).around_target(&working, UNIT);
        run.cut_boundary(&working, pair, &region);
        for link in region.cut {
            working.present[link] = false;
        }
    }
    Ok(())
}
