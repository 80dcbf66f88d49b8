//! The capped flow, the upgrade and the shortening of routes. The checker confirms each solution.

use multiroute_graph::{Answer, Control, EdgeId, Instance, PairId, Problem, Program, Status};
use multiroute_lp::{Engine, Error, Options, Solution, any_routes, capped, solve, upgrade};
use multiroute_testkit::random::{self, example};
use rand::Rng;

fn checked(instance: &Instance, problem: Problem, routes: usize, solution: Solution) -> Answer {
    let (lower, upper) = (solution.relaxation.lower, solution.relaxation.upper);
    let mut answer = Answer::new(problem, routes);
    match problem {
        Problem::Upgrade => answer.claim(upper, lower, solution.stopped),
        _ => answer.claim(lower, upper, solution.stopped),
    }
    answer.strict = true;
    answer.bundles = solution.bundles;
    answer.lengths = solution.lengths;
    answer.reverse_lengths = solution.reverse_lengths;
    answer.risk_proofs = solution.risk_proofs;
    answer.upgrade = solution.upgrade;
    if let Err(rejection) = multiroute_duality::verify(instance, &answer) {
        panic!("{rejection:?} for {problem:?} with {routes} routes on {instance:?}");
    }
    answer
}

fn bought(instance: &Instance, routes: usize, growth: f64, module: Option<f64>) -> Answer {
    let solution = upgrade(instance, routes, growth, module, &Options::new()).unwrap();
    checked(instance, Problem::Upgrade, routes, solution)
}

/// A random example with only the pairs that have their routes.
fn routable(seed: u64) -> (Instance, usize) {
    let (instance, h) = example(seed);
    let lacking = any_routes(&instance, h, &Control::new()).unwrap().set_aside;
    let pairs = (0..instance.pairs().len()).map(PairId::new);
    let pairs: Vec<_> = pairs.filter(|pair| !lacking.contains(pair)).collect();
    (instance.with_pairs(&pairs).unwrap(), h)
}

/// Σ amount × metric.
fn traffic(instance: &Instance, solution: &Solution) -> f64 {
    let each = solution.bundles.iter().map(|bundle| {
        let edges = bundle.paths.iter().flatten();
        bundle.amount * edges.map(|&edge| instance[edge].metric).sum::<f64>()
    });
    each.sum()
}

fn close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 2e-6 * left.max(right)
}

#[test]
fn both_engines_close_the_gap_of_the_capped_flow() {
    for seed in 0..400 {
        let (instance, h) = routable(seed);
        let [auto, simplex] = [Engine::Auto, Engine::Simplex].map(|engine| {
            let solution = capped(&instance, h, &Options::new().with_engine(engine)).unwrap();
            checked(&instance, Problem::Capped, h, solution)
        });
        assert_eq!(
            [auto.status, simplex.status],
            [Status::Optimal; 2],
            "seed {seed}"
        );
        assert!(close(auto.value(), simplex.value()), "seed {seed}");
    }
}

#[test]
fn the_upgraded_network_carries_all_demands() {
    let mut purchases = 0;
    for seed in 0..600 {
        let (instance, h) = routable(seed);
        let growth = [1.0, 0.3, 2.5, 7.0, 0.1][seed as usize % 5];
        let free = bought(&instance, h, growth, None);
        let whole = bought(
            &instance,
            h,
            growth,
            Some([2.0, 0.7][seed as usize / 5 % 2]),
        );
        let (cost, bound) = (free.value(), free.bound());
        // Decimal demands can exceed a capacity in their last place.
        assert!(
            close(cost, bound) || cost < 1e-11,
            "seed {seed}: {cost} and {bound}"
        );
        assert!(bound <= whole.value(), "seed {seed}");
        for answer in [free, whole] {
            let upgraded = instance.upgraded(&answer.upgrade.unwrap()).unwrap();
            match solve(&upgraded, Program::Concurrent, h, &Options::new()) {
                Ok(Solution { relaxation, .. }) => {
                    assert!(
                        relaxation.upper >= 1.0 && relaxation.lower >= 1.0 - 1e-6,
                        "seed {seed}"
                    );
                }
                Err(error) => assert_eq!(error, Error::NoDemand, "seed {seed}"),
            }
        }
        purchases += usize::from(cost > 0.0);
    }
    assert!(purchases > 150, "{purchases}");
}

#[test]
fn building_from_nothing_costs_what_the_routes_do() {
    let edges = [
        (0, 1, 0.0),
        (1, 2, 0.0),
        (0, 2, 0.0),
        (2, 3, 0.0),
        (3, 0, 0.0),
    ];
    let mut instance = random::build(4, &edges, &[(0, 2, 3.0), (1, 3, 0.5)]);
    instance.set_metric(EdgeId::new(3), 4.0).unwrap();
    let routes = multiroute_lp::routes(&instance, 2, &Options::new()).unwrap();
    assert_eq!(
        [routes.value(), bought(&instance, 2, 1.0, None).value()],
        [12.5; 2]
    );
}

#[test]
fn modules_are_filled_by_rerouting() {
    // Three demands of 1 over a triangle: two modules carry them all, and one each would be three.
    let sides = |amount| [(0, 1, amount), (1, 2, amount), (0, 2, amount)];
    let instance = random::build(3, &sides(0.0), &sides(1.0));
    assert_eq!(bought(&instance, 1, 1.0, Some(2.0)).value(), 4.0);
}

#[test]
fn a_flow_takes_no_needless_detour() {
    // The bottleneck is at node 0. From there a narrow link and a wide way round lead on.
    let edges = [
        (0, 1, 4.0),
        (1, 2, 5.0),
        (1, 3, 900.0),
        (3, 4, 900.0),
        (4, 2, 900.0),
    ];
    // One pair is solved by maximum flows, and two by the engines.
    for pairs in [&[(0, 2, 8.0)][..], &[(0, 2, 4.0); 2]] {
        let instance = random::build(5, &edges, pairs);
        let options = Options::new().with_short_routes(true);
        for solution in [
            solve(&instance, Program::Flow, 1, &options),
            solve(&instance, Program::Concurrent, 1, &options),
            capped(&instance, 1, &options),
        ] {
            assert!(
                close(traffic(&instance, &solution.unwrap()), 8.0),
                "{pairs:?}"
            );
        }
    }
}

#[test]
fn large_networks_are_shortened_and_filled_too() {
    let side = 16;
    let along = (0..side * side)
        .filter(|node| node % side + 1 < side)
        .map(|node| (node, node + 1));
    let across = (0..side * (side - 1)).map(|node| (node, node + side));
    let edges: Vec<_> = along
        .chain(across)
        .map(|(u, v)| (u, v, (10 + u * v % 23) as f64))
        .collect();
    let pairs: Vec<_> = (0..220)
        .map(|at| (at, (at * 37 + 11) % 256, 2.0))
        .filter(|pair| pair.0 != pair.1)
        .collect();
    let instance = random::build(side * side, &edges, &pairs);
    let [short, plain] = [true, false].map(|short| {
        let options = Options::new().with_short_routes(short);
        solve(&instance, Program::Concurrent, 2, &options).unwrap()
    });
    assert!(close(short.relaxation.lower, plain.relaxation.lower));
    assert!(traffic(&instance, &short) < 0.99 * traffic(&instance, &plain));

    let free = bought(&instance, 2, 1.0, None);
    assert!(free.value() <= 1.01 * free.bound());
    let added = free.upgrade.unwrap().added;
    let rounded: f64 = added.iter().map(|added| (added / 10.0).ceil() * 10.0).sum();
    assert!(bought(&instance, 2, 1.0, Some(10.0)).value() < 0.9 * rounded);
}

#[test]
fn the_noise_of_full_modules_buys_no_further_one() {
    for seed in 0..6 {
        let mut rng = random::rng(seed);
        let ring = (0..9).flat_map(|node| [1, 3].map(|step| (node, (node + step) % 9, 10.0)));
        let mut demand = |at: usize| (at % 9, (at + 1 + at / 9) % 9, rng.random_range(1.0..20.0));
        let pairs: Vec<_> = (0..27).map(&mut demand).collect();
        let instance = random::build(9, &ring.collect::<Vec<_>>(), &pairs);
        let answer = bought(&instance, 2, 1.0, Some(10.0));
        let mut loads = [0.0; 18];
        for bundle in &answer.bundles {
            bundle
                .paths
                .iter()
                .flatten()
                .for_each(|edge| loads[edge.index()] += bundle.amount);
        }
        for (load, added) in loads.iter().zip(answer.upgrade.unwrap().added) {
            // With one module less, the capacity would be what was added.
            assert!(
                added == 0.0 || load - added > 1e-4,
                "seed {seed}: {load} on 10 + {added}"
            );
        }
    }
}
