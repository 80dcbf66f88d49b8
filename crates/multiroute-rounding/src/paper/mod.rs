//! The paper's algorithms, and the choice among them.
//!
//! Each grows [`balls`] in its own way, and has the [`driver`] turn them into a [`Rounding`].

pub mod general_sweep;
pub mod region_growing;
pub mod three_routes_any_pairs;
pub mod three_routes_one_source;
pub mod two_routes_any_pairs;
pub mod two_routes_one_source;

pub(crate) mod algorithm;
pub(crate) mod audit;
mod balls;
pub(crate) mod driver;
pub(crate) mod sparsest;

use multiroute_graph::{Instance, PairId, Stop};

use crate::lengths::fractional::all_pairs;
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError};

/// The bare output of the algorithm with the best guarantee for these routes and pairs.
///
/// Pairs that share a terminal, at either end, count as having one source.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Rounding {
    round_best(fractional, options, None)
}

/// [`Fractional::new`] and [`round`] in one, with the check of the lengths also under the control.
///
/// # Errors
///
/// As [`Fractional::new`]. A stopped run may miss that the lengths are infeasible, as it does not use them.
pub fn paper_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<Rounding, RoundingError> {
    cut_pairs(instance, routes, lengths, &all_pairs(instance), options)
}

/// [`paper_cut`] for some of the pairs.
pub(crate) fn cut_pairs(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    pairs: &[PairId],
    options: &Options,
) -> Result<Rounding, RoundingError> {
    let mut fractional = Fractional::unchecked(instance, routes, lengths, pairs)?;
    let stopped = fractional.check(pairs, &options.control)?;
    Ok(round_best(&fractional, options, stopped))
}

fn round_best(fractional: &Fractional<'_>, options: &Options, stopped: Option<Stop>) -> Rounding {
    let problem = &fractional.problem;
    let algorithm = Algorithm::best_for(problem.routes, problem.common_source().is_some());
    let grow = match algorithm {
        Algorithm::RegionGrowing => region_growing::grow,
        Algorithm::TwoRoutesOneSource => two_routes_one_source::grow,
        Algorithm::ThreeRoutesOneSource => three_routes_one_source::grow,
        Algorithm::TwoRoutesAnyPairs => two_routes_any_pairs::grow,
        Algorithm::ThreeRoutesAnyPairs => three_routes_any_pairs::grow,
        _ => general_sweep::grow,
    };
    driver::drive(algorithm, grow, fractional, options, stopped)
}
