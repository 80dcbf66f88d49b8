//! Runs one algorithm and states its guarantee.

use multiroute_graph::{Ball, Cut, EdgeId, Stop};

use super::balls::growth::Growth;
use crate::isolate::isolate;
use crate::{Algorithm, Fractional, Options, RoundingError};

/// An algorithm's way to grow balls until no pair has its routes, or until it is stopped.
type Grow = fn(&mut Growth<'_>) -> Result<(), Stop>;

/// A cut, and what is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rounding {
    /// Edges whose removal leaves every pair with fewer than h routes.
    pub cut: Cut,
    /// The algorithm that rounded the lengths.
    pub algorithm: Algorithm,
    /// The cut costs at most this multiple of capacity times length, for the lengths as given.
    /// `None` for the general sweep, for the local search alone, and if the algorithm was stopped
    /// before its end.
    pub factor: Option<f64>,
    /// The algorithm's balls in the order grown, if the options ask for them.
    pub trace: Vec<Ball>,
    /// Why the run ended early, if it did. The cut is valid all the same. If only the search
    /// after the rounding was stopped, the factor stands too.
    pub stopped: Option<Stop>,
}

/// Runs an algorithm that the caller chose, if it applies.
pub(super) fn round_with(
    algorithm: Algorithm,
    grow: Grow,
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
    Ok(drive(algorithm, grow, fractional, options, None))
}

/// Runs an algorithm that applies, or only finishes the cut if the run has been `stopped` already.
pub(super) fn drive(
    algorithm: Algorithm,
    grow: Grow,
    fractional: &Fractional<'_>,
    options: &Options,
    stopped: Option<Stop>,
) -> Rounding {
    let (instance, problem) = (fractional.instance, &fractional.problem);
    let _span = tracing::info_span!("round", %algorithm, pairs = problem.pairs.len()).entered();
    options.control.report("rounding", None, None);
    let mut growth = Growth::new(problem, options);
    let stopped = stopped.or_else(|| grow(&mut growth).err());
    let (removed, factor) = match stopped {
        Some(_) => {
            let pairs = problem.pairs.iter().map(|&ends| (ends, problem.routes));
            (isolate(instance, pairs, growth.removed), None)
        }
        None => (growth.removed, algorithm.factor(problem.pairs.len())),
    };
    let edges = (0..removed.len()).filter(|&edge| removed[edge]);
    let cut = Cut::new(instance, edges.map(EdgeId::new));
    tracing::debug!(
        balls = growth.balls.len(),
        capacity = cut.capacity,
        "rounded"
    );
    Rounding {
        cut,
        algorithm,
        factor: factor.map(|factor| factor * fractional.inflation()),
        trace: if options.trace {
            growth.balls
        } else {
            Vec::new()
        },
        stopped,
    }
}
