//! One route: the region growing of Garg, Vazirani and Yannakakis.
//!
//! **Problem.** Disconnect every pair: the classical multicut.
//!
//! **Method.** For each pair that is still connected, grow a ball around its target to a radius of at
//! most 1/2, cut its whole boundary and delete it. No ball that small holds both ends of a pair.
//!
//! **Guarantee.** The cut costs at most 4Λφ.
//!
//! **Complexity.** One connectivity test a pair, and O(m log m) a ball.

use multiroute_graph::Stop;

use super::balls::growth::Growth;
use super::balls::working::Working;
use super::driver::round_with;
use crate::lengths::grid::UNIT;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// Rounds lengths for one route.
///
/// # Errors
///
/// If the lengths are for another number of routes.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::RegionGrowing, grow, fractional, options)
}

pub(super) fn grow(growth: &mut Growth<'_>) -> Result<(), Stop> {
    let mut working = Working::whole(growth.problem);
    while let Some(pair) = growth.next_pair(&mut working)? {
        let region = growth
            .sweep(&working, pair)
            .around_target(&working, UNIT / 2);
        growth.cut_boundary(&working, pair, &region);
        working.delete(&region.inside);
    }
    Ok(())
}
