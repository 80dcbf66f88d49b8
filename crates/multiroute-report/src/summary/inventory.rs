//! What a network holds, counted.

use multiroute_graph::{Direction, Edge, ExactSum, Instance, PairId};
use serde::Serialize;

use crate::Terms;

/// What a reader says about its file.
pub struct Reading<'a> {
    /// The format's short name.
    pub read_as: &'static str,
    /// What was changed or left out.
    pub notes: &'a [String],
    /// The guesses that change routes or capacities.
    pub warnings: &'a [String],
    /// What else the file offers.
    pub hints: &'a [String],
}

/// How many routes the pairs have.
pub struct RouteCounts {
    /// For each pair, or `None` if it is undecided.
    pub counts: Vec<Option<usize>>,
    /// The number at which counting stops.
    pub most: usize,
    /// The pairs that would have more without their limits, ascending, each with how many.
    pub without_limits: Vec<(PairId, usize)>,
}

/// What was read. This is also the JSON document of `info`.
#[derive(Serialize)]
pub struct Inventory {
    format: &'static str,
    read_as: &'static str,
    pub(super) nodes: usize,
    pub(super) nodes_with_coordinates: usize,
    pub(super) edges: usize,
    /// Edges that join the same two nodes as an earlier one.
    pub(super) parallel_edges: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) one_way_edges: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) duplex_edges: usize,
    #[serde(skip_serializing_if = "is_zero")]
    risk_groups: usize,
    pub(super) pairs: usize,
    pub(super) total_capacity: f64,
    pub(super) least_capacity: Option<f64>,
    pub(super) largest_capacity: Option<f64>,
    pub(super) total_demand: f64,
    /// At position j, how many pairs have j routes. Undecided pairs are left out.
    pub(super) pairs_by_routes: Vec<usize>,
    /// Where counting stops: at the most that `-r` takes, or under risk groups or limits at the most that a pair needs.
    #[serde(skip_serializing_if = "is_the_most")]
    pub(super) routes_counted: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) undecided_pairs: usize,
    pub(super) routes: usize,
    pub(super) pairs_with_too_few_routes: usize,
    /// How many of those would have their routes without their limits.
    #[serde(skip_serializing_if = "is_zero")]
    pairs_over_limit: usize,
    #[serde(skip)]
    pub(super) lost_to_limits: Vec<PairId>,
    #[serde(skip)]
    pub(super) set_aside: Vec<PairId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) rules: Vec<String>,
    pub(super) notes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) warnings: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) hints: Vec<String>,
}

impl Inventory {
    /// The most routes that a question can ask for, and so the most that are worth counting.
    pub const MOST_ROUTES: usize = 1000;

    /// For a question that asks for so many `routes`.
    pub fn new(instance: &Instance, reading: Reading, routes: usize, found: RouteCounts) -> Self {
        let RouteCounts {
            counts,
            most: routes_counted,
            without_limits,
        } = found;
        let placed = instance.nodes().iter().filter(|n| n.position.is_some());
        let capacities = instance.edges().iter().map(|edge| edge.capacity);
        let directions = || instance.edges().iter().map(|edge| edge.direction);
        let demands = instance.pairs().iter().map(|pair| pair.demand);
        let pairs = instance.pairs();
        let is_short =
            |&at: &usize| counts[at].is_some_and(|has| has < pairs[at].routes_or(routes));
        let set_aside: Vec<PairId> = (0..pairs.len()).filter(is_short).map(PairId::new).collect();
        let is_lost = |&(pair, has): &(PairId, usize)| {
            is_short(&pair.index()) && has >= instance[pair].routes_or(routes)
        };
        let lost: Vec<PairId> = without_limits
            .into_iter()
            .filter(is_lost)
            .map(|(pair, _)| pair)
            .collect();
        let counts: Vec<usize> = counts.into_iter().flatten().collect();
        Self {
            format: "multiroute-info/1",
            read_as: reading.read_as,
            nodes: instance.nodes().len(),
            nodes_with_coordinates: placed.count(),
            edges: instance.edges().len(),
            parallel_edges: parallel_edges(instance.edges()),
            one_way_edges: directions().filter(|&way| way == Direction::OneWay).count(),
            duplex_edges: directions()
                .filter(|way| matches!(way, Direction::Duplex(_)))
                .count(),
            risk_groups: instance.risks().len(),
            pairs: instance.pairs().len(),
            total_capacity: capacities.clone().collect::<ExactSum>().round_up(),
            least_capacity: capacities.clone().reduce(f64::min),
            largest_capacity: capacities.reduce(f64::max),
            total_demand: demands.collect::<ExactSum>().round_up(),
            routes,
            pairs_with_too_few_routes: set_aside.len(),
            pairs_over_limit: lost.len(),
            lost_to_limits: lost,
            set_aside,
            pairs_by_routes: tally(&counts),
            routes_counted,
            undecided_pairs: pairs.len() - counts.len(),
            rules: Terms::new(instance, routes).rules(),
            notes: reading.notes.to_vec(),
            warnings: reading.warnings.to_vec(),
            hints: reading.hints.to_vec(),
        }
    }
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

fn is_the_most(routes: &usize) -> bool {
    *routes == Inventory::MOST_ROUTES
}

fn parallel_edges(edges: &[Edge]) -> usize {
    let ends = |edge: &Edge| (edge.source.min(edge.target), edge.source.max(edge.target));
    let mut all: Vec<_> = edges.iter().map(ends).collect();
    all.sort_unstable();
    all.windows(2).filter(|two| two[0] == two[1]).count()
}

fn tally(counts: &[usize]) -> Vec<usize> {
    let mut tally = vec![0; counts.iter().max().map_or(0, |most| most + 1)];
    for &count in counts {
        tally[count] += 1;
    }
    tally
}
