//! Lengths as whole multiples of a small unit, so that every comparison of distances is exact.

use multiroute_graph::{EdgeId, Graph, Instance, NodeId, Oracle};

use crate::RoundingError;
use crate::error::check_question;

/// The integer that stands for length 1. Fractions with a denominator up to 16, and decimals with up
/// to seven places, are exact.
pub(crate) const UNIT: i64 = 720_720 * 1_000_000;

/// The relative shortfall that is put down to a solver's tolerances. It is ten times the default tolerance
/// of HiGHS.
pub(crate) const FEASIBILITY_TOLERANCE: f64 = 1e-6;

/// Longer edges count as this long. That is plenty for the least demand, and keeps sums finite.
const LONGEST: f64 = 1e150;

/// The nearest grid value from 0 to 1. No constraint of program (1) can use a length above 1.
pub(crate) fn to_grid(length: f64) -> i64 {
    (length.clamp(0.0, 1.0) * UNIT as f64).round() as i64
}

pub(crate) fn from_grid(length: i64) -> f64 {
    length as f64 / UNIT as f64
}

/// The length, with a solver's noise below zero removed.
pub(crate) fn checked_length(edge: EdgeId, length: f64) -> Result<f64, RoundingError> {
    if length.is_finite() && length >= -FEASIBILITY_TOLERANCE {
        Ok(length.clamp(0.0, LONGEST))
    } else {
        Err(RoundingError::Length { edge, length })
    }
}

/// One checked length for each edge.
pub(crate) fn checked_lengths(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
) -> Result<Vec<f64>, RoundingError> {
    check_question(instance, routes)?;
    if lengths.len() != instance.edges().len() {
        return Err(RoundingError::LengthCount {
            edges: instance.edges().len(),
            lengths: lengths.len(),
        });
    }
    let check = |(edge, &length)| checked_length(EdgeId::new(edge), length);
    lengths.iter().enumerate().map(check).collect()
}

/// [`checked_lengths`] for an instance whose cuts are the paper's problem.
pub(crate) fn paper_lengths(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
) -> Result<Vec<f64>, RoundingError> {
    let lengths = checked_lengths(instance, routes, lengths)?;
    match instance.rule_beyond_paper(routes) {
        Some(rule) => Err(RoundingError::BeyondPaper(rule)),
        None => Ok(lengths),
    }
}

/// A pair's excused lengths, for the few edges where they are not zero.
pub(crate) type Excused = Vec<(EdgeId, i64)>;

/// What a rounding algorithm works on: pairs, and grid lengths that are feasible for them.
#[derive(Clone, Debug)]
pub(crate) struct GridProblem {
    pub(crate) graph: Graph,
    pub(crate) capacities: Vec<f64>,
    pub(crate) lengths: Vec<i64>,
    pub(crate) routes: usize,
    /// Each pair as `[source, target]`.
    pub(crate) pairs: Vec<[NodeId; 2]>,
    /// The excused lengths that the caller chose, by pair. The others are recovered.
    pub(crate) supplied: Vec<Option<Excused>>,
}

impl GridProblem {
    /// Capacity times length, over all edges.
    pub(crate) fn cost(&self) -> f64 {
        let terms = self.capacities.iter().zip(&self.lengths);
        terms.fold(0.0, |sum, (capacity, &length)| {
            sum + capacity * from_grid(length)
        })
    }

    /// A node that is an end of every pair, the first pair's source if that will do.
    pub(crate) fn common_source(&self) -> Option<NodeId> {
        let shared = |end: &NodeId| self.pairs.iter().all(|pair| pair.contains(end));
        self.pairs.first()?.iter().copied().find(shared)
    }

    /// Excused lengths that put a pair's ends at distance 1.
    ///
    /// Unless they were supplied, they are the dual of a minimum-cost flow: take disjoint paths while
    /// the next adds less than 1, lift the source's potential to 1, and excuse on each edge the fall in
    /// potential that its length does not cover. No other choice has a smaller total.
    pub(crate) fn excused(&self, oracle: &mut Oracle<'_, i64>, pair: usize) -> Excused {
        if let Some(Some(supplied)) = self.supplied.get(pair) {
            return supplied.clone();
        }
        let [source, target] = self.pairs[pair];
        let mut tree = oracle.towards(target, &self.lengths);
        let mut search = tree.search(source);
        while search.add_path_below(UNIT).is_some() {}
        let mut excused = Vec::new();
        for edge in search.paths().into_iter().flatten() {
            let [u, v] = self.graph.ends(edge).map(|end| search.potential(end));
            let uncovered = (u - v).abs() - self.lengths[edge.index()];
            if uncovered > 0 {
                excused.push((edge, uncovered));
            }
        }
        excused.sort_unstable();
        excused
    }
}
