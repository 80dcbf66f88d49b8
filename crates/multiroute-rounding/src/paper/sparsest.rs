//! Algorithm E: the sparsest h-route cut (Section 5.1 and Theorem 4 of the paper).
//!
//! **Problem.** Find the edges with the least capacity per unit of demand that they leave with fewer
//! than h routes.
//!
//! **Method.** Let y be the length of a pair's shortest h-bundle. Sort the pairs by falling y, and take
//! the prefix with the largest product of its last y and its demand. By Theorem 3 the lengths times
//! h/y are feasible for program (1) on that prefix, and are rounded as for a minimum cut.
//!
//! **Guarantee.** The ratio is at most h·β·H times capacity times length, where β is the rounding's
//! factor for the prefix and H is the harmonic number of the total demand.
//!
//! **Complexity.** One minimum-cost flow a pair, and one rounding.

use multiroute_graph::internal::separated_pairs;
use multiroute_graph::{Ball, Cut, ExactSum, Graph, Instance, PairId, Stop};

use super::cut_pairs;
use crate::isolate::surplus;
use crate::lengths::each_pair::shortest_bundles;
use crate::lengths::fractional::all_pairs;
use crate::lengths::grid::{FEASIBILITY_TOLERANCE, paper_lengths};
use crate::{Algorithm, Options, RoundingError};

/// A cut that separates some of the pairs, and what is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SparsestCut {
    /// The edges to remove. There are none if a pair with demand lacks its routes to begin with.
    pub cut: Cut,
    /// All pairs that are left with fewer than h routes, ascending, with or without demand.
    pub separated: Vec<PairId>,
    /// The cut's capacity over their demand, rounded up. `None` if no pair has demand.
    pub ratio: Option<f64>,
    /// The algorithm that rounded the lengths, if one ran.
    pub algorithm: Option<Algorithm>,
    /// The ratio is at most this multiple of capacity times length, for the lengths as given. `None`
    /// beyond three routes, without a ratio, under a rule beyond the paper, and if the rounding was
    /// stopped before its end.
    pub factor: Option<f64>,
    /// The algorithm's balls in the order grown, if the options ask for them.
    pub trace: Vec<Ball>,
    /// Why the run ended early, if it did. The ratio is true all the same.
    pub stopped: Option<Stop>,
}

/// The bare output of the paper's rounding of lengths that are feasible for program (11): demand times
/// shortest bundle totals at least 1 over the pairs.
///
/// # Errors
///
/// If `routes` is 0, the lengths are not one number of at least 0 for each edge, or they are infeasible.
/// Also if the instance has a [rule beyond the paper](Instance::rule_beyond_paper).
pub fn sparsest_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<SparsestCut, RoundingError> {
    Ok(round_sparsest(instance, routes, lengths, options)?.0)
}

/// The pairs with demand by falling length of their shortest bundle, each with that length.
pub(crate) type Ranking = Vec<(PairId, f64)>;

/// [`sparsest_cut`], and the ranking that it took a prefix of, which is empty if it needed none.
pub(crate) fn round_sparsest(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<(SparsestCut, Ranking), RoundingError> {
    let lengths = paper_lengths(instance, routes, lengths)?;
    let graph = instance.graph();
    let demand = |pair: PairId| instance.pairs()[pair.index()].demand;
    let mut pairs = all_pairs(instance);
    pairs.retain(|&pair| demand(pair) > 0.0);
    let ends: Vec<_> = pairs
        .iter()
        .map(|pair| instance.pairs()[pair.index()].ends())
        .collect();
    let bundles = match shortest_bundles(&graph, &lengths, &ends, routes, &options.control) {
        Ok(bundles) => bundles.into_iter().collect::<Option<Vec<f64>>>(),
        Err(stop) => {
            let mut found =
                SparsestCut::of(instance, routes, sparsest_node(instance, &graph, routes));
            found.stopped = Some(stop);
            return Ok((found, Vec::new()));
        }
    };
    let Some(bundles) = bundles.filter(|bundles| !bundles.is_empty()) else {
        let mut found = SparsestCut::of(instance, routes, Cut::default());
        found.factor = found.ratio.filter(|_| routes <= 3).map(|_| 1.0);
        return Ok((found, Vec::new()));
    };

    let mut ranking: Ranking = pairs.into_iter().zip(bundles).collect();
    ranking.sort_by(|first, second| second.1.total_cmp(&first.1));
    let total: f64 = ranking
        .iter()
        .map(|&(pair, length)| demand(pair) * length)
        .sum();
    if total < 1.0 - FEASIBILITY_TOLERANCE {
        return Err(RoundingError::Unnormalised(total));
    }
    let prefix = &ranking[..best_prefix(instance, &ranking)];
    let (pairs, scaled) = prefix_problem(routes, &lengths, prefix);
    let rounding = cut_pairs(instance, routes, &scaled, &pairs, options)?;

    let mut found = SparsestCut::of(instance, routes, rounding.cut);
    let harmonic = harmonic(ranking.iter().map(|&(pair, _)| demand(pair)));
    found.factor = rounding
        .factor
        .map(|factor| routes as f64 * factor * harmonic / total.min(1.0));
    found.algorithm = Some(rounding.algorithm);
    found.trace = rounding.trace;
    found.stopped = rounding.stopped;
    Ok((found, ranking))
}

/// The number of pairs in the prefix whose demand times shortest bundle is largest.
fn best_prefix(instance: &Instance, ranking: &Ranking) -> usize {
    let (mut demand, mut best) = (0.0, (0.0, 1));
    for (index, &(pair, length)) in ranking.iter().enumerate() {
        demand += instance.pairs()[pair.index()].demand;
        if demand * length > best.0 {
            best = (demand * length, index + 1);
        }
    }
    best.1
}

/// The pairs of a prefix in input order, and lengths that are feasible for program (1) on them.
pub(crate) fn prefix_problem(
    routes: usize,
    lengths: &[f64],
    prefix: &[(PairId, f64)],
) -> (Vec<PairId>, Vec<f64>) {
    let shortest = prefix[prefix.len() - 1].1;
    let mut pairs: Vec<PairId> = prefix.iter().map(|&(pair, _)| pair).collect();
    pairs.sort_unstable();
    let scaled = lengths
        .iter()
        .map(|length| (length / shortest * routes as f64).min(1.0));
    (pairs, scaled.collect())
}

/// H such that some prefix has demand times shortest bundle of at least 1/H. It is 1 + ln(total /
/// smallest) for any demands, and for whole numbers no more than the harmonic number of the total.
fn harmonic(demands: impl Iterator<Item = f64> + Clone) -> f64 {
    const EULER: f64 = 0.577_215_664_901_533;
    let total: f64 = demands.clone().sum();
    let general = 1.0 + (total / demands.clone().fold(f64::INFINITY, f64::min)).ln();
    if demands.into_iter().any(|demand| demand.fract() != 0.0) {
        general
    } else if total <= 1e4 {
        general.min((1..=total as u32).map(|term| 1.0 / f64::from(term)).sum())
    } else {
        general.min(total.ln() + EULER + 0.5 / total)
    }
}

/// The sparsest of the cuts that leave one node with only its h − 1 dearest edges, for the h of one of
/// its pairs.
pub(crate) fn sparsest_node(instance: &Instance, graph: &Graph, routes: usize) -> Cut {
    let capacities = instance.capacities();
    let mut demands = std::collections::BTreeMap::new();
    for pair in instance.pairs().iter().filter(|pair| pair.demand > 0.0) {
        for end in pair.ends() {
            *demands.entry((end, pair.routes_or(routes))).or_insert(0.0) += pair.demand;
        }
    }
    let cuts = demands.into_iter().map(|((node, routes), demand)| {
        let cut = Cut::new(
            instance,
            surplus(graph, &capacities, routes, node, |_| true),
        );
        (cut.capacity / demand, cut)
    });
    cuts.min_by(|first, second| first.0.total_cmp(&second.0))
        .map(|(_, cut)| cut)
        .unwrap_or_default()
}

impl SparsestCut {
    /// What a cut separates and at what ratio, with nothing claimed about it.
    pub(crate) fn of(instance: &Instance, routes: usize, cut: Cut) -> Self {
        let separated = separated_pairs(instance, routes, &cut.edges);
        let demand: ExactSum = separated
            .iter()
            .map(|pair| instance.pairs()[pair.index()].demand)
            .collect();
        let capacity: ExactSum = cut
            .edges
            .iter()
            .map(|edge| instance.edges()[edge.index()].capacity)
            .collect();
        let ratio = (demand.round_down() > 0.0).then(|| capacity.divide_up(&demand));
        Self {
            cut,
            separated,
            ratio,
            algorithm: None,
            factor: None,
            trace: Vec::new(),
            stopped: None,
        }
    }
}
