//! The searches and the sparsest cut against brute force, on tiny instances with lengths from no solver.

use multiroute_graph::{Cut, EdgeId, Instance, Oracle, PairId};
use multiroute_rounding::{
    Fractional, Options, SparsestCut, best_cut, best_sparsest_cut, lift, paper_cut, put_back,
    sparsest_cut,
};
use multiroute_testkit::{brute, random};
use rand::Rng;

const SLACK: f64 = 1.0 + 1e-9;

/// A tiny instance, a number of routes, and random lengths that are at least 1/100.
fn tiny(seed: u64) -> (Instance, usize, Vec<f64>) {
    let mut rng = random::rng(seed);
    let instance = random::multigraph(&mut rng, 6, 12, 6);
    let lengths = instance
        .edges()
        .iter()
        .map(|_| rng.random_range(0.01..1.0))
        .collect();
    (instance, 1 + (seed % 4) as usize, lengths)
}

/// The length of each pair's shortest bundle, if it has one.
fn shortest_bundles(instance: &Instance, routes: usize, lengths: &[f64]) -> Vec<Option<f64>> {
    let graph = instance.graph();
    let mut oracle = Oracle::new(&graph);
    let lengths = instance.pairs().iter().map(|pair| {
        let mut tree = oracle.towards(pair.target, lengths);
        let mut search = tree.search(pair.source);
        (0..routes).map(|_| search.add_path()).sum()
    });
    lengths.collect()
}

/// The lengths scaled so that the shortest bundle of all is 1 long, which is feasible for (8').
fn covering(instance: &Instance, routes: usize, lengths: &[f64]) -> Vec<f64> {
    let shortest = shortest_bundles(instance, routes, lengths)
        .into_iter()
        .flatten()
        .reduce(f64::min);
    lengths
        .iter()
        .map(|length| length / shortest.unwrap_or(1.0))
        .collect()
}

fn cost(instance: &Instance, lengths: &[f64]) -> f64 {
    instance
        .edges()
        .iter()
        .zip(lengths)
        .map(|(edge, length)| edge.capacity * length)
        .sum()
}

fn assert_minimal(instance: &Instance, routes: usize, cut: &Cut, seed: u64) {
    assert!(brute::is_cut(instance, routes, &cut.edges), "seed {seed}");
    for &spared in &cut.edges {
        let rest: Vec<EdgeId> = cut
            .edges
            .iter()
            .copied()
            .filter(|&edge| edge != spared)
            .collect();
        assert!(
            !brute::is_cut(instance, routes, &rest),
            "seed {seed}: edge {spared} is not needed"
        );
    }
}

#[test]
fn the_best_cut_is_optimal_and_keeps_the_papers_claims() {
    for seed in 0..400 {
        let (instance, routes, lengths) = tiny(seed);
        let lengths = lift(&instance, routes, &covering(&instance, routes, &lengths))
            .unwrap()
            .lengths;
        let options = Options::new().with_trace(true).with_seed(seed);
        let paper = paper_cut(&instance, routes, &lengths, &options).unwrap();
        let best = best_cut(&instance, routes, &lengths, &options).unwrap();
        assert!(
            brute::is_cut(&instance, routes, &paper.cut.edges),
            "seed {seed}"
        );
        assert_minimal(&instance, routes, &best.cut, seed);
        assert!(best.cut.capacity <= paper.cut.capacity, "seed {seed}");
        assert!(
            best.cut.capacity <= SLACK * brute::minimum_cut(&instance, routes),
            "seed {seed}"
        );
        assert_eq!(
            (best.factor, best.trace, best.stopped),
            (paper.factor, paper.trace, None)
        );
    }
}

#[test]
fn putting_back_leaves_only_edges_that_are_needed() {
    for seed in 0..400 {
        let instance = random::multigraph(&mut random::rng(seed), 12, 40, 70);
        let routes = 1 + (seed % 5) as usize;
        let all = Cut::new(&instance, (0..instance.edges().len()).map(EdgeId::new));
        assert_minimal(
            &instance,
            routes,
            &put_back(&instance, routes, &all, &Options::new()).unwrap(),
            seed,
        );
    }
}

#[test]
fn theorem_3_gives_a_whole_solution_at_h_times_the_cost() {
    for seed in 0..1000 {
        let (instance, routes, lengths) = tiny(seed);
        let lengths = covering(&instance, routes, &lengths);
        let lifted = lift(&instance, routes, &lengths).unwrap();
        assert!(
            cost(&instance, &lifted.lengths) <= SLACK * routes as f64 * cost(&instance, &lengths),
            "seed {seed}"
        );
        for (pair, excused) in lifted.excused_lengths.iter().enumerate() {
            let mut both = lifted.lengths.clone();
            excused
                .iter()
                .for_each(|&(edge, length)| both[edge.index()] += length);
            let distance = shortest_bundles(&instance, 1, &both)[pair];
            assert!(
                distance.is_none_or(|distance| SLACK * distance >= 1.0),
                "seed {seed}"
            );
            assert!(
                excused.iter().map(|(_, length)| length).sum::<f64>()
                    <= SLACK * (routes - 1) as f64,
                "seed {seed}"
            );
        }
        Fractional::with_excused_lengths(
            &instance,
            routes,
            &lifted.lengths,
            &lifted.excused_lengths,
        )
        .unwrap();
    }
}

/// Checks what the cut separates and its ratio, and returns the ratio.
fn checked_ratio(instance: &Instance, routes: usize, found: &SparsestCut) -> f64 {
    let pairs = instance.pairs();
    let separated = (0..pairs.len())
        .filter(|&pair| brute::routes(instance, pairs[pair].ends(), &found.cut.edges) < routes);
    assert_eq!(
        found.separated,
        separated.map(PairId::new).collect::<Vec<_>>()
    );
    let demand: f64 = found
        .separated
        .iter()
        .map(|pair| pairs[pair.index()].demand)
        .sum();
    let ratio = found.ratio.unwrap();
    assert!((ratio * demand - found.cut.capacity).abs() <= 1e-12 * found.cut.capacity);
    ratio
}

#[test]
fn sparsest_cuts_are_within_their_factor_and_the_best_is_nearly_always_optimal() {
    let mut excesses = Vec::new();
    for seed in 0..600 {
        let (mut instance, routes, mut lengths) = tiny(seed);
        let bundles = shortest_bundles(&instance, routes, &lengths);
        let total: f64 = bundles
            .iter()
            .zip(instance.pairs())
            .filter_map(|(length, pair)| Some((*length)? * pair.demand))
            .sum();
        if total > 0.0 && seed % 5 > 0 {
            let connected = (0..bundles.len()).filter(|&pair| bundles[pair].is_some());
            instance = instance
                .with_pairs(&connected.map(PairId::new).collect::<Vec<_>>())
                .unwrap();
        }
        lengths
            .iter_mut()
            .for_each(|length| *length /= total.max(1e-3));

        let paper = sparsest_cut(&instance, routes, &lengths, &Options::new()).unwrap();
        let best = best_sparsest_cut(&instance, routes, &lengths, &Options::new()).unwrap();
        let [rounded, improved] =
            [&paper, &best].map(|found| checked_ratio(&instance, routes, found));
        let optimum = brute::sparsest_cut(&instance, routes).unwrap();
        assert!(
            optimum <= SLACK * improved && improved <= rounded,
            "seed {seed}"
        );
        assert_eq!(
            (paper.factor.is_some(), best.factor),
            (routes <= 3, paper.factor),
            "seed {seed}"
        );
        assert!(
            paper
                .factor
                .is_none_or(|factor| rounded <= factor * cost(&instance, &lengths)),
            "seed {seed}"
        );
        excesses.extend((optimum > 0.0).then(|| improved / optimum - 1.0));
    }
    let mean = excesses.iter().sum::<f64>() / excesses.len() as f64;
    println!("mean excess over {} instances: {mean}", excesses.len());
    assert!(excesses.len() > 200 && mean < 0.001, "{mean}");
}
