//! What a network holds, counted.

use multiroute::graph::{Direction, Edge, ExactSum, PairId};
use multiroute::{Control, Instance, Options};
use multiroute_io::Network;
use multiroute_report::Terms;
use serde::Serialize;

/// What was read. This is also the JSON document of `info`.
#[derive(Serialize)]
pub struct Inventory {
    format: &'static str,
    read_as: &'static str,
    pub nodes: usize,
    pub nodes_with_coordinates: usize,
    pub edges: usize,
    /// Edges that join the same two nodes as an earlier one.
    pub parallel_edges: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub one_way_edges: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub duplex_edges: usize,
    #[serde(skip_serializing_if = "is_zero")]
    risk_groups: usize,
    pub pairs: usize,
    pub total_capacity: f64,
    pub least_capacity: Option<f64>,
    pub largest_capacity: Option<f64>,
    pub total_demand: f64,
    /// At position j, how many pairs have j routes. Undecided pairs are left out.
    pub pairs_by_routes: Vec<usize>,
    /// Where counting stops: at the most that `-r` takes, or under risk groups at the most that a pair needs.
    #[serde(skip_serializing_if = "is_the_most")]
    pub routes_counted: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub undecided_pairs: usize,
    pub routes: usize,
    pub pairs_with_too_few_routes: usize,
    #[serde(skip)]
    pub set_aside: Vec<PairId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<String>,
    pub notes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hints: Vec<String>,
}

impl Inventory {
    pub fn new(
        network: &Network,
        routes: usize,
        control: impl FnOnce() -> Control,
    ) -> Result<Self, multiroute::Error> {
        let instance = &network.instance;
        let placed = instance.nodes().iter().filter(|n| n.position.is_some());
        let capacities = instance.edges().iter().map(|edge| edge.capacity);
        let directions = || instance.edges().iter().map(|edge| edge.direction);
        let demands = instance.pairs().iter().map(|pair| pair.demand);
        let pairs = instance.pairs();
        let (counts, routes_counted) = route_counts(instance, routes, control)?;
        let is_short =
            |&at: &usize| counts[at].is_some_and(|has| has < pairs[at].routes_or(routes));
        let set_aside: Vec<PairId> = (0..pairs.len()).filter(is_short).map(PairId::new).collect();
        let counts: Vec<usize> = counts.into_iter().flatten().collect();
        Ok(Self {
            format: "multiroute-info/1",
            read_as: network.format.name(),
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
            set_aside,
            pairs_by_routes: tally(&counts),
            routes_counted,
            undecided_pairs: pairs.len() - counts.len(),
            rules: Terms::new(instance, routes).rules(),
            notes: network.notes.clone(),
            warnings: network.warnings.clone(),
            hints: network.hints.clone(),
        })
    }
}

/// Each pair's routes, unless it is undecided, and the number at which counting stops.
fn route_counts(
    instance: &Instance,
    routes: usize,
    control: impl FnOnce() -> Control,
) -> Result<(Vec<Option<usize>>, usize), multiroute::Error> {
    let pairs = instance.pairs();
    if instance.risks().is_empty() {
        let counts = (instance.view()).route_counts(pairs, Options::MAX_ROUTES, |_| true);
        return Ok((counts.into_iter().map(Some).collect(), Options::MAX_ROUTES));
    }
    let most = pairs.iter().map(|pair| pair.routes_or(routes)).max();
    let (most, mut alike) = (most.unwrap_or(routes), instance.clone());
    for pair in (0..pairs.len()).map(PairId::new) {
        (alike.set_pair_routes(pair, most)).expect("one of the pairs needs as many");
    }
    let mut counts = vec![None; pairs.len()];
    for bundle in multiroute::lp::any_routes(&alike, most, &control())?.bundles {
        counts[bundle.pair.index()] = Some(bundle.paths.len());
    }
    Ok((counts, most))
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

fn is_the_most(routes: &usize) -> bool {
    *routes == Options::MAX_ROUTES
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
