//! Picks an algorithm, runs it and states its guarantee.

use multiroute_graph::{Ball, Cut, EdgeId, Instance, PairId, Stop};

use crate::fractional::all_pairs;
use crate::isolate::isolate;
use crate::run::Run;
use crate::{
    Algorithm, Fractional, Options, RoundingError, general_sweep, region_growing,
    three_routes_any_pairs, three_routes_one_source, two_routes_any_pairs, two_routes_one_source,
};

/// A cut, and what is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rounding {
    /// Edges whose removal leaves every pair with fewer than h routes.
    pub cut: Cut,
    /// The algorithm that rounded the lengths.
    pub algorithm: Algorithm,
    /// The cut costs at most this multiple of capacity times length, for the lengths as given.
    /// `None` for the general sweep, and if the algorithm was stopped before its end.
    pub factor: Option<f64>,
    /// The algorithm's balls in the order grown, if the options ask for them.
    pub trace: Vec<Ball>,
    /// Why the run ended early, if it did. The cut is valid all the same. If only the search
    /// after the rounding was stopped, the factor stands too.
    pub stopped: Option<Stop>,
}

/// The bare output of the algorithm with the best guarantee for these routes and pairs.
///
/// Pairs that share a terminal, at either end, count as having one source.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Rounding {
    run(best_algorithm(fractional), fractional, options, None)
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
    Ok(run(
        best_algorithm(&fractional),
        &fractional,
        options,
        stopped,
    ))
}

/// Runs an algorithm that the caller chose, if it applies.
pub(crate) fn round_with(
    algorithm: Algorithm,
    fractional: &Fractional<'_>,
    options: &Options,
) -> Result<Rounding, RoundingError> {
    let problem = &fractional.problem;
    if !algorithm.handles(problem.routes) {
        return Err(RoundingError::Routes {
            algorithm,
            routes: problem.routes,
        });
    }
    if algorithm.needs_common_source()
        && !problem.pairs.is_empty()
        && problem.common_source().is_none()
    {
        return Err(RoundingError::NoCommonSource(algorithm));
    }
    Ok(run(algorithm, fractional, options, None))
}

fn best_algorithm(fractional: &Fractional<'_>) -> Algorithm {
    let problem = &fractional.problem;
    Algorithm::best_for(problem.routes, problem.common_source().is_some())
}

fn run(
    algorithm: Algorithm,
    fractional: &Fractional<'_>,
    options: &Options,
    stopped: Option<Stop>,
) -> Rounding {
    let (instance, problem) = (fractional.instance, &fractional.problem);
    let _span = tracing::info_span!("round", %algorithm, pairs = problem.pairs.len()).entered();
    options.control.report("rounding", None, None);
    let grow = match algorithm {
        Algorithm::RegionGrowing => region_growing::grow,
        Algorithm::TwoRoutesOneSource => two_routes_one_source::grow,
        Algorithm::ThreeRoutesOneSource => three_routes_one_source::grow,
        Algorithm::TwoRoutesAnyPairs => two_routes_any_pairs::grow,
        Algorithm::ThreeRoutesAnyPairs => three_routes_any_pairs::grow,
        Algorithm::GeneralSweep => general_sweep::grow,
    };
    let mut run = Run::new(problem, options);
    let stopped = stopped.or_else(|| grow(&mut run).err());
    let (removed, factor) = match stopped {
        Some(_) => (isolate(problem, run.removed), None),
        None => (run.removed, algorithm.factor(problem.pairs.len())),
    };
    let cut = cut_of(instance, &removed);
    tracing::debug!(balls = run.balls.len(), capacity = cut.capacity, "rounded");
    Rounding {
        cut,
        algorithm,
        factor: factor.map(|factor| factor * fractional.inflation()),
        trace: if options.trace { run.balls } else { Vec::new() },
        stopped,
    }
}

/// The edges that are marked as removed.
pub(crate) fn cut_of(instance: &Instance, removed: &[bool]) -> Cut {
    Cut::new(
        instance,
        (0..removed.len())
            .filter(|&edge| removed[edge])
            .map(EdgeId::new),
    )
}
