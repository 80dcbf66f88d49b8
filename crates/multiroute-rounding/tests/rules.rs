//! The searches against brute force under random mixes of the rules, and what is refused.

use std::time::Duration;

use multiroute_graph::{Control, Cut, Disjoint, EdgeId, Instance, PairId, Rule, Stop};
use multiroute_rounding::{
    Algorithm, Fractional, Options, RoundingError, SparsestCut, best_cut, best_sparsest_cut, lift,
    paper_cut, put_back, sparsest_cut,
};
use multiroute_testkit::{brute, random};
use rand::Rng;

const SLACK: f64 = 1.0 + 1e-9;

/// An instance of at most this size with a rule beyond the paper, its routes, and arbitrary lengths.
/// Most instances have only pairs that have their routes.
fn ruled(seed: u64, [nodes, edges, pairs]: [usize; 3]) -> (Instance, usize, Vec<f64>) {
    let (mut rng, routes) = (random::rng(seed), 1 + (seed % 3) as usize);
    loop {
        let plain = random::multigraph(&mut rng, nodes, edges, pairs);
        let mut instance = random::with_rules(&mut rng, &plain);
        if !seed.is_multiple_of(10) {
            let lacking = separated(&instance, routes, &[]);
            let all = (0..instance.pairs().len()).map(PairId::new);
            let kept: Vec<_> = all.filter(|pair| !lacking.contains(pair)).collect();
            instance = instance.with_pairs(&kept).unwrap();
        }
        if instance.rule_beyond_paper(routes).is_some() && !instance.pairs().is_empty() {
            let length = |_| rng.random_range(-0.5..1.0_f64).max(0.0);
            let lengths = instance.edges().iter().map(length).collect();
            return (instance, routes, lengths);
        }
    }
}

fn separated(instance: &Instance, routes: usize, cut: &[EdgeId]) -> Vec<PairId> {
    let pairs = instance.pairs();
    let lost = (0..pairs.len()).filter(|&at| brute::separates(instance, routes, cut, &pairs[at]));
    lost.map(PairId::new).collect()
}

fn assert_minimal(instance: &Instance, routes: usize, cut: &Cut, seed: u64) {
    assert!(brute::is_cut(instance, routes, &cut.edges), "seed {seed}");
    for spared in 0..cut.edges.len() {
        let mut rest = cut.edges.clone();
        rest.remove(spared);
        assert!(!brute::is_cut(instance, routes, &rest), "seed {seed}");
    }
}

/// Checks what the cut separates and its ratio, and returns the ratio.
fn checked_ratio(instance: &Instance, routes: usize, found: &SparsestCut) -> f64 {
    assert_eq!(
        found.separated,
        separated(instance, routes, &found.cut.edges)
    );
    assert_eq!((found.algorithm, found.factor), (None, None));
    let demand = |pair: &PairId| instance.pairs()[pair.index()].demand;
    let (ratio, demand) = (
        found.ratio.unwrap(),
        found.separated.iter().map(demand).sum::<f64>(),
    );
    assert!((ratio * demand - found.cut.capacity).abs() <= 1e-12 * found.cut.capacity);
    ratio
}

#[test]
fn the_best_cut_is_minimal_claims_nothing_and_is_nearly_always_optimal() {
    let mut missed = Vec::new();
    for seed in 0..400 {
        let (instance, routes, lengths) = ruled(seed, [6, 12, 6]);
        let options = Options::new().with_trace(true).with_seed(seed);
        let best = best_cut(&instance, routes, &lengths, &options).unwrap();
        assert_minimal(&instance, routes, &best.cut, seed);
        assert_eq!(
            (best.algorithm, best.factor, best.trace, best.stopped),
            (Algorithm::LocalSearch, None, Vec::new(), None)
        );
        if best.cut.capacity > SLACK * brute::minimum_cut(&instance, routes) {
            missed.push(seed);
        }
    }
    assert!(missed.len() <= 2, "{missed:?}");
}

#[test]
fn cuts_of_many_pairs_are_minimal() {
    for seed in 0..60 {
        let (instance, routes, lengths) = ruled(seed, [16, 60, 100]);
        let options = Options::new().with_effort(0.01);
        let all = Cut::new(&instance, (0..lengths.len()).map(EdgeId::new));
        for cut in [
            put_back(&instance, routes, &all, &options).unwrap(),
            best_cut(&instance, routes, &lengths, &options).unwrap().cut,
        ] {
            assert_minimal(&instance, routes, &cut, seed);
        }
        let found = best_sparsest_cut(&instance, routes, &lengths, &options).unwrap();
        checked_ratio(&instance, routes, &found);
    }
}

#[test]
fn the_sparsest_cut_is_exact_about_its_pairs_and_nearly_always_optimal() {
    let mut missed = Vec::new();
    for seed in 0..300 {
        let (instance, routes, lengths) = ruled(seed, [6, 12, 6]);
        let found = best_sparsest_cut(&instance, routes, &lengths, &Options::new()).unwrap();
        let ratio = checked_ratio(&instance, routes, &found);
        let optimum = brute::sparsest_cut(&instance, routes).unwrap();
        assert!(optimum <= SLACK * ratio, "seed {seed}");
        if ratio > SLACK * optimum {
            missed.push(seed);
        }
    }
    assert!(missed.len() <= 3, "{missed:?}");
}

#[test]
fn a_stopped_search_returns_a_real_cut() {
    let late = Options::new().with_control(Control::new().with_time_limit(Duration::ZERO));
    for seed in 0..200 {
        let (instance, routes, lengths) = ruled(seed, [12, 50, 20]);
        let best = best_cut(&instance, routes, &lengths, &late).unwrap();
        assert!(
            brute::is_cut(&instance, routes, &best.cut.edges),
            "seed {seed}"
        );
        let sparsest = best_sparsest_cut(&instance, routes, &lengths, &late).unwrap();
        checked_ratio(&instance, routes, &sparsest);
        assert_eq!([best.stopped, sparsest.stopped], [Some(Stop::TimeLimit); 2]);
    }
}

/// Two triangles that share a node, and a pair from one to the other.
fn bow_tie() -> Instance {
    let edges = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)].map(|(u, v)| (u, v, 1.0));
    random::build(5, &edges, &[(0, 4, 1.0)])
}

#[test]
fn the_papers_functions_name_the_rule_that_they_refuse() {
    let (mut instance, lengths, options) = (bow_tie(), [1.0; 6], Options::new());
    instance.set_disjoint(Disjoint::Nodes);
    let refusals = |instance: &Instance| {
        [
            paper_cut(instance, 2, &lengths, &options).unwrap_err(),
            sparsest_cut(instance, 2, &lengths, &options).unwrap_err(),
            Fractional::new(instance, 2, &lengths).unwrap_err(),
            lift(instance, 2, &lengths).unwrap_err(),
        ]
    };
    for error in refusals(&instance) {
        assert_eq!(error, RoundingError::BeyondPaper(Rule::DisjointNodes));
        assert!(error.to_string().contains("node-disjoint routes"));
    }
    let nothing = Cut::default();
    assert_eq!(
        put_back(&instance, 2, &nothing, &options),
        Ok(Cut::default())
    );

    instance.add_risk("duct", &[EdgeId::new(0)], &[]).unwrap();
    let searches = [
        best_cut(&instance, 2, &lengths, &options).unwrap_err(),
        best_sparsest_cut(&instance, 2, &lengths, &options).unwrap_err(),
        put_back(&instance, 2, &nothing, &options).unwrap_err(),
    ];
    for error in refusals(&instance).into_iter().chain(searches) {
        assert_eq!(error, RoundingError::Risks);
    }
}

#[test]
fn rules_within_the_paper_change_nothing() {
    let (plain, lengths) = (bow_tie(), [1.0; 6]);
    let mut ruled = random::build(5, &[], &[(0, 4, 1.0)]);
    for edge in plain.edges() {
        let id = ruled.add_duplex(edge.source, edge.target, [0.25, 0.75]);
        ruled.set_metric(id.unwrap(), 7.0).unwrap();
    }
    ruled.set_pair_routes(PairId::new(0), 2).unwrap();
    let options = Options::new().with_trace(true);
    let [before, after] = [&plain, &ruled].map(|instance| {
        (
            best_cut(instance, 2, &lengths, &options).unwrap(),
            best_sparsest_cut(instance, 2, &lengths, &options).unwrap(),
        )
    });
    assert_eq!(before, after);
    assert!(after.0.factor.is_some() && after.1.factor.is_some());
}
