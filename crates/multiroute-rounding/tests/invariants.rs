//! The algorithms on two kinds of input: stored cases that each reach named branches, several of which
//! break the printed text of the paper, and random shaped lengths. Every run must be valid with no
//! repair and keep its invariants. `MULTIROUTE_ROUNDING_INSTANCES` sets the number of random instances.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use multiroute_graph::{EdgeId, Instance};
use multiroute_rounding::{
    Fractional, Options, Rounding, RoundingError, general_sweep, region_growing,
    three_routes_any_pairs, three_routes_one_source, two_routes_any_pairs, two_routes_one_source,
};
use multiroute_testkit::branches::{branches, taken};
use multiroute_testkit::random::{build, rng};
use multiroute_testkit::shaped::{Shaped, shaped};
use multiroute_testkit::trace::instance_count;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;
use serde::Deserialize;

/// Enough instances to reach every branch.
const DEFAULT_INSTANCES: u64 = 10_000;

type Round = fn(&Fractional<'_>, &Options) -> Result<Rounding, RoundingError>;

#[derive(Clone, Deserialize)]
struct Case {
    name: String,
    algorithm: char,
    h: usize,
    nodes: usize,
    /// Two ends, capacity and length.
    edges: Vec<(usize, usize, f64, f64)>,
    pairs: Vec<(usize, usize)>,
    x_i: Vec<Vec<f64>>,
    reaches: Vec<String>,
    /// Given where it does not depend on how ties are broken.
    cost: Option<f64>,
}

fn cases() -> Vec<Case> {
    serde_json::from_str(include_str!("data/cases.json")).unwrap()
}

impl Case {
    fn input(&self) -> (Round, usize, Shaped) {
        let edges: Vec<_> = self
            .edges
            .iter()
            .map(|&(u, v, capacity, _)| (u, v, capacity))
            .collect();
        let pairs: Vec<_> = self
            .pairs
            .iter()
            .map(|&(source, target)| (source, target, 1.0))
            .collect();
        let by_edge =
            |dense: &Vec<f64>| (0..).map(EdgeId::new).zip(dense.iter().copied()).collect();
        let shaped = Shaped {
            instance: build(self.nodes, &edges, &pairs),
            lengths: self.edges.iter().map(|edge| edge.3).collect(),
            excused: Some(self.x_i.iter().map(by_edge).collect()),
        };
        let round = match self.algorithm {
            'A' => two_routes_one_source::round,
            'B' => three_routes_one_source::round,
            'C' => two_routes_any_pairs::round,
            _ => three_routes_any_pairs::round,
        };
        (round, self.h, shaped)
    }

    /// The case with its edges in another order, which breaks ties differently.
    fn shuffled(&self, rng: &mut impl Rng) -> Self {
        let mut order = Vec::from_iter(0..self.edges.len());
        order.shuffle(rng);
        Self {
            edges: order.iter().map(|&edge| self.edges[edge]).collect(),
            x_i: self
                .x_i
                .iter()
                .map(|dense| order.iter().map(|&edge| dense[edge]).collect())
                .collect(),
            ..self.clone()
        }
    }

    /// A neighbour of the case: some other capacities, some longer edges and a few more chords.
    fn varied(&self, rng: &mut impl Rng) -> Self {
        let mut case = self.shuffled(rng);
        for edge in &mut case.edges {
            if rng.random_ratio(1, 8) {
                edge.2 = *[0.0, 1.0, 3.0, 100.0, 1e12].choose(rng).unwrap();
            }
            if rng.random_ratio(1, 8) {
                edge.3 += [1e-6, 1e-4, 2e-3, 0.02].choose(rng).unwrap();
            }
        }
        for _ in 0..rng.random_range(0..4) {
            let &(source, target) = case.pairs.choose(rng).unwrap();
            case.edges.push((source, target, 1.0, 1.0));
        }
        case
    }
}

/// Checks one run, and returns its cost and the branches that it took.
fn run(
    (round, routes, shaped): (Round, usize, Shaped),
    name: &str,
) -> (f64, BTreeSet<&'static str>) {
    let Shaped {
        instance,
        lengths,
        excused,
    } = shaped;
    let fractional = match &excused {
        Some(excused) => Fractional::with_excused_lengths(&instance, routes, &lengths, excused),
        None => Fractional::new(&instance, routes, &lengths),
    };
    let fractional = fractional.unwrap_or_else(|error| panic!("{name}: {error}"));
    let rounding = round(&fractional, &Options::new().with_trace(true)).unwrap();
    if let Err(fault) = common::check(&instance, routes, &lengths, &fractional, &rounding) {
        panic!("{name}: {fault}");
    }
    (
        rounding.cut.capacity,
        taken(&instance, routes, &rounding.trace),
    )
}

#[test]
fn each_case_is_valid_takes_its_branches_and_has_its_cost() {
    let cases = cases();
    assert_eq!(cases.len(), 23);
    for stored in cases {
        let shuffled = (0..20).map(|seed| stored.shuffled(&mut rng(seed)));
        for case in shuffled.chain([stored.clone()]) {
            let (cost, taken) = run(case.input(), &case.name);
            for branch in &case.reaches {
                assert!(
                    taken.contains(branch.as_str()),
                    "{} misses {branch}",
                    case.name
                );
            }
            assert_eq!(case.cost.unwrap_or(cost), cost, "{}", case.name);
        }
    }
}

/// Most go to algorithm D, which has the most branches. One in sixteen is a neighbour of a stored case.
fn random_input(seed: u64, cases: &[Case]) -> (Round, usize, Shaped) {
    let mut rng = rng(seed);
    let (round, routes, one_source): (Round, _, _) = match seed % 16 {
        0 => (region_growing::round, 1, false),
        1 => (two_routes_one_source::round, 2, true),
        2 | 3 => (two_routes_any_pairs::round, 2, false),
        4 => (general_sweep::round, rng.random_range(4..=6), false),
        5..=7 => (three_routes_one_source::round, 3, true),
        8 => (three_routes_any_pairs::round, 3, true),
        9 => return cases.choose(&mut rng).unwrap().varied(&mut rng).input(),
        _ => (three_routes_any_pairs::round, 3, false),
    };
    (round, routes, shaped(&mut rng, routes, one_source))
}

#[test]
fn shaped_lengths_keep_every_invariant_and_reach_every_branch() {
    let (instances, cases) = (instance_count(DEFAULT_INSTANCES), cases());
    let try_seed = |seed| run(random_input(seed, &cases), &format!("seed {seed}")).1;
    let taken: Vec<&str> = (0..instances)
        .into_par_iter()
        .flat_map_iter(try_seed)
        .collect();

    let every_branch = branches(&Instance::new(), 3, &[]).into_iter();
    let mut census: BTreeMap<&str, u64> = every_branch.map(|(name, _)| (name, 0)).collect();
    taken
        .into_iter()
        .for_each(|name| *census.entry(name).or_default() += 1);
    println!("branches taken in {instances} instances: {census:#?}");
    census.retain(|_, count| *count == 0);
    assert!(
        census.is_empty() || instances < DEFAULT_INSTANCES,
        "never reached: {census:?}"
    );
}

#[test]
fn the_worked_example_of_the_docs_has_its_trace() {
    let case = cases()
        .into_iter()
        .find(|case| case.name == "B_level_2")
        .unwrap();
    let (
        round,
        routes,
        Shaped {
            instance,
            lengths,
            excused,
        },
    ) = case.input();
    let fractional =
        Fractional::with_excused_lengths(&instance, routes, &lengths, &excused.unwrap()).unwrap();
    let rounding = round(&fractional, &Options::new().with_trace(true)).unwrap();
    let row = |ball: &multiroute_graph::Ball| {
        let entries = &ball.extension.as_ref().unwrap().entry_nodes;
        (
            ball.centre.index(),
            ball.price,
            ball.volume,
            [0, 1].map(|end| entries[end].index()),
            ball.level,
        )
    };
    let rows: Vec<_> = rounding.trace.iter().map(row).collect();
    assert_eq!(
        rows,
        [
            (1, 1.0, 2.0, [0, 2], 1),
            (3, 1.0, 2.0, [2, 4], 1),
            (2, 1.0, 2.0, [0, 4], 2)
        ]
    );
    assert_eq!(
        (rounding.cut.capacity, rounding.factor.unwrap().round()),
        (3.0, 37.0)
    );
}
