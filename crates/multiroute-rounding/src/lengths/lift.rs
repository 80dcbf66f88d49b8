//! Theorem 3: from a solution of program (8') to one of program (1).
//!
//! **Problem.** Given lengths under which every h-bundle is at least 1 long, find lengths and excused
//! lengths that are feasible for (1) and cost at most h times as much.
//!
//! **Method.** Multiply the lengths by h and cap them at 1. Of any disjoint paths of a pair, at most
//! h − 1 are then shorter than 1, since h such paths hold no capped edge and would have been a bundle
//! shorter than 1. So j paths are at least j − h + 1 long, as (1) asks. The paper shows by Farkas'
//! lemma that excused lengths exist; here they are read off the potentials of a minimum-cost flow.
//!
//! **Complexity.** Three minimum-cost flows a pair, in parallel.

use multiroute_graph::{Control, EdgeId, Instance, Oracle, PairId};
use rayon::prelude::*;

use super::each_pair::shortest_bundles;
use super::grid::{FEASIBILITY_TOLERANCE, from_grid, paper_lengths};
use crate::error::names;
use crate::{Fractional, RoundingError};

/// A whole solution of program (1). It is exact on a grid of about 10⁻¹², and each number is the float
/// nearest to its grid value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lifted {
    /// For each edge h times its length, but no more than 1.
    pub lengths: Vec<f64>,
    /// For each pair, its excused lengths that are not zero, by ascending edge. They total at most h − 1.
    pub excused_lengths: Vec<Vec<(EdgeId, f64)>>,
}

/// Turns lengths that are feasible for program (8') into a solution of program (1) that costs at most
/// `routes` times as much (Theorem 3).
///
/// ```
/// use multiroute_graph::Instance;
///
/// let mut instance = Instance::new();
/// let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
/// let short = instance.add_edge(a, b, 9.0)?;
/// instance.add_edge(a, b, 1.0)?;
/// instance.add_pair(a, b, 1.0)?;
///
/// let lifted = multiroute_rounding::lift(&instance, 2, &[0.125, 0.875])?;
/// assert_eq!(lifted.lengths, [0.25, 1.0]);
/// assert_eq!(lifted.excused_lengths, [[(short, 0.75)]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `routes` is 0, the lengths are not one number of at least 0 for each edge, or a pair has that
/// many disjoint paths of total length below 1.
/// Also if the instance has a [rule beyond the paper](Instance::rule_beyond_paper).
pub fn lift(instance: &Instance, routes: usize, lengths: &[f64]) -> Result<Lifted, RoundingError> {
    let capped: Vec<f64> = paper_lengths(instance, routes, lengths)?
        .iter()
        .map(|length| length.min(1.0))
        .collect();
    let pairs: Vec<_> = instance.pairs().iter().map(|pair| pair.ends()).collect();
    let bundles = shortest_bundles(&instance.graph(), &capped, &pairs, routes, &Control::new());
    for (pair, length) in bundles.expect("nothing stops it").into_iter().enumerate() {
        if let Some(length) = length.filter(|&length| length < 1.0 - FEASIBILITY_TOLERANCE) {
            let pair = PairId::new(pair);
            let ends = names(instance, pair);
            return Err(RoundingError::Infeasible {
                pair,
                ends,
                paths: routes,
                length,
                needed: 1.0,
            });
        }
    }
    let scaled: Vec<f64> = capped.iter().map(|length| length * routes as f64).collect();
    let problem = Fractional::new(instance, routes, &scaled)?.problem;
    let recover = |oracle: &mut Oracle<'_, i64>, pair| {
        let excused = problem.excused(oracle, pair).into_iter();
        excused
            .map(|(edge, length)| (edge, from_grid(length)))
            .collect()
    };
    Ok(Lifted {
        lengths: problem.lengths.iter().copied().map(from_grid).collect(),
        excused_lengths: (0..pairs.len())
            .into_par_iter()
            .map_init(|| Oracle::new(&problem.graph), recover)
            .collect(),
    })
}
