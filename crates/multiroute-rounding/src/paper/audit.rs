//! The invariants behind the guarantees, checked on a finished run.

use multiroute_graph::{Ball, Inequality};

use super::algorithm::{level_limit, log_pairs};
use crate::{Algorithm, Fractional, Rounding};

/// Allows for float error in sums of capacities and volumes.
const SLACK: f64 = 1.0 + 1e-9;

/// Checks the steps of the cost proof on a run that was made [with a trace](crate::Options::with_trace).
///
/// The proven factors are loose, so a wrong algorithm could stay within them. These inequalities are
/// much tighter. Each is returned once, for the ball that comes nearest to breaking it, and is left
/// out if no ball is subject to it. Without a trace, or after a stop, `cut <= sum of prices` fails.
///
/// | Name | Meaning |
/// |---|---|
/// | `price <= ln(k+1) * volume / width` | A ball's boundary is paid for by its volume |
/// | `least width <= width` | Its good radii are as wide as the proof needs |
/// | `inner price <= multiple of volume` | A cut through an extended ball costs at most 6L (B) or 36L (D) times its volume |
/// | `level + depth <= L`, `depth <= L - 1` | Nesting is logarithmic |
/// | `sum of volumes <= multiple of c.x` | No edge pays too often |
/// | `cut <= sum of prices` | Nothing was cut but what the balls account for |
/// | `cut <= factor * c.x` | The guarantee |
pub fn audit(fractional: &Fractional<'_>, rounding: &Rounding) -> Vec<Inequality> {
    let problem = &fractional.problem;
    let (pairs, algorithm, balls) = (problem.pairs.len(), rounding.algorithm, &rounding.trace);
    let (log, levels) = (log_pairs(pairs), level_limit(pairs) as f64);
    let least_width = |ball: &Ball| {
        let grown_by = if ball.closing {
            Algorithm::TwoRoutesAnyPairs
        } else {
            algorithm
        };
        grown_by
            .least_width()
            .unwrap_or(1.0 / problem.routes as f64)
    };
    let inner_multiple = levels
        * if algorithm == Algorithm::ThreeRoutesOneSource {
            6.0
        } else {
            36.0
        };
    let inner = || {
        balls
            .iter()
            .filter_map(|ball| ball.extension.as_ref())
            .filter_map(|found| Some((found.price?, found.volume)))
    };
    let prices = balls
        .iter()
        .map(|ball| ball.price)
        .chain(inner().map(|(price, _)| price))
        .fold(0.0, |sum, price| sum + price);
    let volumes = balls
        .iter()
        .filter(|ball| !ball.closing)
        .fold(0.0, |sum, ball| sum + ball.volume);
    let capacity = rounding.cut.capacity;

    let checks = [
        tightest(
            "price <= ln(k+1) * volume / width",
            balls
                .iter()
                .map(|ball| (ball.price, SLACK * log * ball.volume / ball.width)),
        ),
        tightest(
            "least width <= width",
            balls.iter().map(|ball| (least_width(ball), ball.width)),
        ),
        tightest(
            "inner price <= multiple of volume",
            inner().map(|(price, volume)| (price, SLACK * inner_multiple * volume)),
        ),
        tightest(
            "level + depth <= L",
            balls
                .iter()
                .map(|ball| ((ball.level + ball.depth) as f64, levels)),
        ),
        tightest(
            "depth <= L - 1",
            balls.iter().map(|ball| (ball.depth as f64, levels - 1.0)),
        ),
        tightest(
            "sum of volumes <= multiple of c.x",
            algorithm
                .volume_factor(pairs)
                .map(|factor| (volumes, SLACK * factor * problem.cost())),
        ),
        tightest("cut <= sum of prices", [(capacity, SLACK * prices)]),
        tightest(
            "cut <= factor * c.x",
            rounding
                .factor
                .map(|factor| (capacity, factor * fractional.cost())),
        ),
    ];
    checks.into_iter().flatten().collect()
}

/// The case that fails, or else the one whose left side is the largest share of its right.
fn tightest(name: &str, cases: impl IntoIterator<Item = (f64, f64)>) -> Option<Inequality> {
    let share = |&(left, right): &(f64, f64)| match left <= right {
        true if right > 0.0 => left / right,
        true => 0.0,
        false => f64::INFINITY,
    };
    let (left, right) = cases
        .into_iter()
        .max_by(|first, second| share(first).total_cmp(&share(second)))?;
    Some(Inequality::new(name, left, right))
}
