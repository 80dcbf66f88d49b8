//! The rounding of optimal lengths: its invariants, and its place between the bound and brute force.
//! `MULTIROUTE_ROUNDING_INSTANCES` sets the number of instances of the first test.

use multiroute_graph::{Instance, NodeId, PairId, Program};
use multiroute_lp::Solution;
use multiroute_rounding::{
    Fractional, Options, audit, best_cut, best_sparsest_cut, lift, paper_cut, round, sparsest_cut,
};
use multiroute_testkit::brute;
use multiroute_testkit::random::{multigraph, rng};
use multiroute_testkit::shaped::shaped;
use multiroute_testkit::trace::{Traced, instance_count};

const SLACK: f64 = 1.0 + 1e-9;

fn optimum(instance: &Instance, program: Program, routes: usize) -> Solution {
    multiroute_lp::solve(instance, program, routes, &multiroute_lp::Options::new()).unwrap()
}

/// Half have three routes, and one in three has a single source.
fn instance_for(seed: u64) -> (Instance, usize) {
    let (routes, one_source) = (
        [3, 1, 3, 2, 3, 4, 3, 2][seed as usize % 8],
        seed.is_multiple_of(3),
    );
    if seed.is_multiple_of(5) {
        return (shaped(&mut rng(seed), routes, one_source).instance, routes);
    }
    let mut instance = multigraph(&mut rng(seed), 12, 32, 12);
    if one_source {
        let (source, pairs) = (NodeId::new(0), instance.pairs().to_vec());
        instance.clear_pairs();
        for pair in pairs.iter().filter(|pair| pair.target != source) {
            instance.add_pair(source, pair.target, pair.demand).unwrap();
        }
    }
    (instance, routes)
}

fn check_rounding(instance: &Instance, routes: usize, lengths: &[f64]) -> Result<(), String> {
    let fractional =
        Fractional::new(instance, routes, lengths).map_err(|error| error.to_string())?;
    let rounding = round(&fractional, &Options::new().with_trace(true));
    let (cut, factor, trace) = (&rounding.cut, rounding.factor, &rounding.trace);
    Traced {
        instance,
        routes,
        lengths,
        cut,
        factor,
        trace,
        audit: &audit(&fractional, &rounding),
    }
    .check()
}

#[test]
fn optimal_lengths_keep_every_invariant() {
    for seed in 0..instance_count(1000) {
        let (instance, routes) = instance_for(seed);
        let lengths = optimum(&instance, Program::Cut, routes).lengths;
        assert_eq!(
            check_rounding(&instance, routes, &lengths),
            Ok(()),
            "seed {seed}"
        );
    }
}

#[test]
fn the_optimum_of_the_flows_dual_lifts_to_lengths_that_round() {
    for seed in 0..300 {
        let (instance, routes) = instance_for(seed);
        let dual = optimum(&instance, Program::FlowDual, routes);
        let lifted = lift(&instance, routes, &dual.lengths).unwrap();
        let fractional = Fractional::with_excused_lengths(
            &instance,
            routes,
            &lifted.lengths,
            &lifted.excused_lengths,
        )
        .unwrap();
        // The grid moves a length by up to 10⁻¹², which shows beside capacities of 4.5e10.
        let grid = 3e-12 * instance.capacities().iter().sum::<f64>();
        assert!(
            fractional.cost() <= SLACK * dual.relaxation.upper + grid,
            "seed {seed}"
        );
        assert_eq!(
            check_rounding(&instance, routes, &lifted.lengths),
            Ok(()),
            "seed {seed}"
        );
    }
}

#[test]
fn the_minimum_cut_lies_between_the_bound_and_the_rounding() {
    for seed in 0..400 {
        let (instance, routes) = (multigraph(&mut rng(seed), 7, 13, 8), 1 + seed as usize % 4);
        let Solution {
            relaxation,
            lengths,
            ..
        } = optimum(&instance, Program::Cut, routes);
        let paper = paper_cut(&instance, routes, &lengths, &Options::new())
            .unwrap()
            .cut;
        let best = best_cut(&instance, routes, &lengths, &Options::new())
            .unwrap()
            .cut;
        assert!(
            brute::is_cut(&instance, routes, &paper.edges)
                && brute::is_cut(&instance, routes, &best.edges),
            "seed {seed}"
        );
        let chain = [
            relaxation.lower,
            brute::minimum_cut(&instance, routes),
            best.capacity,
            paper.capacity,
        ];
        assert!(
            chain.is_sorted_by(|left, right| *left <= SLACK * right),
            "seed {seed}: {chain:?}"
        );
        assert!(best.capacity <= SLACK * chain[1], "seed {seed}: {chain:?}");
    }
}

#[test]
fn the_sparsest_cut_lies_between_the_bound_and_the_rounding() {
    let mut excesses = Vec::new();
    for seed in 0..400 {
        let (instance, routes) = (multigraph(&mut rng(seed), 7, 13, 8), 1 + seed as usize % 4);
        let pairs = (0..instance.pairs().len()).map(PairId::new);
        let has_routes = |pair: &PairId| {
            brute::routes(&instance, instance.pairs()[pair.index()].ends(), &[]) >= routes
        };
        let instance = instance
            .with_pairs(&pairs.filter(has_routes).collect::<Vec<_>>())
            .unwrap();
        let Some(least) = brute::sparsest_cut(&instance, routes) else {
            continue;
        };
        let Solution {
            relaxation,
            lengths,
            ..
        } = optimum(&instance, Program::Concurrent, routes);
        let paper = sparsest_cut(&instance, routes, &lengths, &Options::new()).unwrap();
        let best = best_sparsest_cut(&instance, routes, &lengths, &Options::new()).unwrap();
        let promised = paper
            .factor
            .map_or(f64::INFINITY, |factor| factor * relaxation.upper);
        let chain = [
            relaxation.lower,
            least,
            best.ratio.unwrap(),
            paper.ratio.unwrap(),
            promised,
        ];
        assert!(
            chain.is_sorted_by(|left, right| *left <= SLACK * right),
            "seed {seed}: {chain:?}"
        );
        excesses.extend((least > 0.0).then(|| chain[2] / least - 1.0));
    }
    let mean = excesses.iter().sum::<f64>() / excesses.len() as f64;
    println!("mean excess over {} instances: {mean}", excesses.len());
    assert!(excesses.len() > 150 && mean < 0.001, "{mean}");
}
