//! Numbers so far apart that HiGHS may give up. Every question must still get a checked answer.

use multiroute::graph::EdgeId;
use multiroute::{Instance, Options, Status};
use multiroute_testkit::random;
use rand::Rng;

/// A small network whose capacities, demands and metrics span up to 180 orders of magnitude.
fn wide(seed: u64) -> Instance {
    let mut rng = random::rng(seed);
    let shape = random::multigraph(&mut rng, 5, 12, 3);
    let spread = [8.0, 30.0, 90.0][seed as usize % 3];
    let mut amount = || 10_f64.powf(rng.random_range(-spread..spread));
    let edges = shape.edges().iter();
    let edges: Vec<_> = edges
        .map(|edge| (edge.source.index(), edge.target.index(), amount()))
        .collect();
    let pairs = shape.pairs().iter();
    let pairs: Vec<_> = pairs
        .map(|pair| (pair.source.index(), pair.target.index(), amount()))
        .collect();
    let mut instance = random::build(shape.nodes().len(), &edges, &pairs);
    for edge in (0..edges.len()).filter(|_| seed.is_multiple_of(2)) {
        instance.set_metric(EdgeId::new(edge), amount()).unwrap();
    }
    if seed % 5 == 4 {
        instance = random::with_rules(&mut rng, &instance);
    }
    instance
}

#[test]
fn every_question_is_answered_whatever_the_solver_does() {
    let mut failures = 0;
    for seed in 0..240 {
        let (instance, options) = (
            wide(seed),
            Options::new(1 + seed as usize % 2).with_effort(0.01),
        );
        let in_modules = options.clone().with_module(instance.edges()[0].capacity);
        for answer in [
            multiroute::routes(&instance, &options),
            multiroute::flow(&instance, &options),
            multiroute::concurrent(&instance, &options),
            multiroute::capped(&instance, &options),
            multiroute::upgrade(&instance, &options),
            multiroute::upgrade(&instance, &in_modules),
            multiroute::cut(&instance, &options),
            multiroute::sparsest(&instance, &options),
        ] {
            let answer = answer.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert!(
                matches!(answer.status, Status::Optimal | Status::Bounded),
                "seed {seed}"
            );
            failures += usize::from(answer.solver_failure.is_some());
        }
    }
    assert!(
        failures > 0,
        "no instance makes HiGHS fail, so that is not tested"
    );
}
