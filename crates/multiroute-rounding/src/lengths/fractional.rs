//! A checked solution of program (1).
//!
//! Lengths are feasible exactly when any j edge-disjoint paths of a pair are at least j − h + 1 long
//! in total. That is checked on the grid, with no tolerance, at the cost of one minimum-cost flow a
//! pair. Lengths that miss by no more than a solver's noise are stretched until they pass.

use multiroute_graph::{Control, EdgeId, Instance, PairId, PathSearch, Stop};

use super::each_pair::each_pair;
use super::grid::{
    Excused, FEASIBILITY_TOLERANCE, GridProblem, UNIT, checked_length, from_grid, paper_lengths,
    to_grid,
};
use super::paths::distances;
use crate::RoundingError;
use crate::error::names;

/// Lengths that are known to be feasible for program (1), ready for rounding.
#[derive(Clone, Debug)]
pub struct Fractional<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) problem: GridProblem,
    cost: f64,
}

impl<'a> Fractional<'a> {
    /// Checks one length for each edge. A pair's excused lengths are recovered when its turn comes.
    ///
    /// Lengths within one part in a million of feasible are accepted and stretched.
    ///
    /// # Errors
    ///
    /// If `routes` is 0, the lengths are not one number of at least 0 for each edge, or they are
    /// infeasible for a pair, which the error names.
    /// Also if the instance has a [rule beyond the paper](Instance::rule_beyond_paper).
    pub fn new(
        instance: &'a Instance,
        routes: usize,
        lengths: &[f64],
    ) -> Result<Self, RoundingError> {
        let mut fractional = Self::unchecked(instance, routes, lengths, &all_pairs(instance))?;
        fractional.check(&all_pairs(instance), &Control::new())?;
        Ok(fractional)
    }

    /// Like [`new`](Self::new), with each pair's excused lengths chosen by the caller. An edge that a
    /// list leaves out has none. A list that misses feasibility by mere noise is replaced by the
    /// recovered one.
    ///
    /// # Errors
    ///
    /// As `new`; also if there is not one list for each pair, or a list has an unknown edge, a bad
    /// number, a total above `routes` − 1, or leaves the ends of its pair nearer than 1.
    pub fn with_excused_lengths(
        instance: &'a Instance,
        routes: usize,
        lengths: &[f64],
        excused: &[Vec<(EdgeId, f64)>],
    ) -> Result<Self, RoundingError> {
        let mut fractional = Self::new(instance, routes, lengths)?;
        if excused.len() != instance.pairs().len() {
            return Err(RoundingError::ListCount {
                pairs: instance.pairs().len(),
                lists: excused.len(),
            });
        }
        let check =
            |(pair, list): (usize, &Vec<_>)| fractional.check_excused(PairId::new(pair), list);
        let supplied = excused
            .iter()
            .enumerate()
            .map(check)
            .collect::<Result<_, _>>()?;
        fractional.problem.supplied = supplied;
        Ok(fractional)
    }

    /// Capacity times length over all edges, for the lengths as they were given.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The lengths on the grid, for some of the pairs. They are not fit to round before `check`.
    pub(crate) fn unchecked(
        instance: &'a Instance,
        routes: usize,
        lengths: &[f64],
        pairs: &[PairId],
    ) -> Result<Self, RoundingError> {
        let lengths = paper_lengths(instance, routes, lengths)?;
        let capacities = instance.capacities();
        let terms = capacities.iter().zip(&lengths);
        let cost = terms.fold(0.0, |sum, (capacity, length)| sum + capacity * length);
        let problem = GridProblem {
            graph: instance.graph(),
            capacities,
            lengths: lengths.into_iter().map(to_grid).collect(),
            routes,
            pairs: pairs
                .iter()
                .map(|pair| instance.pairs()[pair.index()].ends())
                .collect(),
            supplied: Vec::new(),
        };
        Ok(Self {
            instance,
            problem,
            cost,
        })
    }

    /// Makes the lengths exactly feasible for the same `pairs`, or says why it stopped before that.
    pub(crate) fn check(
        &mut self,
        pairs: &[PairId],
        control: &Control,
    ) -> Result<Option<Stop>, RoundingError> {
        let problem = &mut self.problem;
        let measure = |search: &mut PathSearch<'_, '_, i64>| worst_bundle(search, problem.routes);
        let bundles = match each_pair(
            &problem.graph,
            &problem.lengths,
            &problem.pairs,
            control,
            measure,
        ) {
            Ok(bundles) => bundles,
            Err(stop) => return Ok(Some(stop)),
        };
        let mut worst = Shortfall::NONE;
        for (&pair, bundle) in pairs.iter().zip(bundles) {
            if !bundle.is_noise() {
                return Err(RoundingError::Infeasible {
                    pair,
                    ends: names(self.instance, pair),
                    paths: bundle.paths,
                    length: bundle.length as f64 / UNIT as f64,
                    needed: bundle.needed as f64 / UNIT as f64,
                });
            }
            worst = worst.or_worse(bundle);
        }
        for length in &mut problem.lengths {
            *length = worst.stretch(*length);
        }
        Ok(None)
    }

    /// How much dearer the lengths on the grid are than those given; at least 1.
    pub(crate) fn inflation(&self) -> f64 {
        if self.cost > 0.0 {
            (self.problem.cost() / self.cost).max(1.0)
        } else {
            1.0
        }
    }

    /// The list on the grid if it is exactly feasible, or `None` if it misses by noise.
    fn check_excused(
        &self,
        pair: PairId,
        list: &[(EdgeId, f64)],
    ) -> Result<Option<Excused>, RoundingError> {
        let problem = &self.problem;
        let mut lengths = problem.lengths.clone();
        let (mut excused, mut total) = (Vec::new(), 0_i128);
        for &(edge, length) in list {
            let length = to_grid(checked_length(edge, length)?);
            let sum = lengths
                .get_mut(edge.index())
                .ok_or(RoundingError::UnknownEdge(edge))?;
            *sum = UNIT.min(*sum + length);
            total += i128::from(length);
            excused.push((edge, length));
        }
        let [source, target] = problem.pairs[pair.index()];
        let distance = distances(&problem.graph, target, UNIT, |edge| {
            Some(lengths[edge.index()])
        })[source.index()];
        let allowed = problem.routes - 1;
        if distance == UNIT && total <= allowed as i128 * i128::from(UNIT) {
            return Ok(Some(excused));
        }
        let (total, distance) = (total as f64 / UNIT as f64, from_grid(distance));
        if distance >= 1.0 - FEASIBILITY_TOLERANCE
            && total <= allowed as f64 + FEASIBILITY_TOLERANCE * problem.routes as f64
        {
            return Ok(None);
        }
        let ends = names(self.instance, pair);
        Err(RoundingError::Excused {
            pair,
            ends,
            total,
            distance,
        })
    }
}

pub(crate) fn all_pairs(instance: &Instance) -> Vec<PairId> {
    (0..instance.pairs().len()).map(PairId::new).collect()
}

/// A bundle's length beside the length that it needs.
#[derive(Clone, Copy, Debug)]
struct Shortfall {
    paths: usize,
    length: i128,
    needed: i128,
}

impl Shortfall {
    const NONE: Self = Self {
        paths: 0,
        length: 1,
        needed: 1,
    };

    fn or_worse(self, other: Self) -> Self {
        if other.needed * self.length > self.needed * other.length {
            other
        } else {
            self
        }
    }

    fn is_noise(self) -> bool {
        self.length as f64 >= (1.0 - FEASIBILITY_TOLERANCE) * self.needed as f64
    }

    /// The length scaled so that this bundle, and so every better one, is long enough.
    fn stretch(self, length: i64) -> i64 {
        let scaled = (i128::from(length) * self.needed + self.length - 1) / self.length;
        scaled.min(i128::from(UNIT)) as i64
    }
}

/// The pair's bundle that falls shortest, or the first that falls short by more than noise. A path
/// that adds 1 or more cannot make matters worse, and neither can any after it.
fn worst_bundle(search: &mut PathSearch<'_, '_, i64>, routes: usize) -> Shortfall {
    let mut worst = Shortfall::NONE;
    while worst.is_noise() && search.add_path_below(UNIT).is_some() {
        let paths = search.count();
        if paths >= routes {
            worst = worst.or_worse(Shortfall {
                paths,
                length: search.cost().into(),
                needed: (paths - routes + 1) as i128 * i128::from(UNIT),
            });
        }
    }
    worst
}
