//! The planner's questions on small networks under random rules, against brute force and each other.
//! Each call has the checker confirm its answer.

use std::time::Duration;

use multiroute::graph::{Disjoint, EdgeId, Element, NodeId, Pair, PairId, RiskId};
use multiroute::{Answer, Control, Error, Instance, Options, Status};
use multiroute_testkit::{paths, random};
use rand::Rng;

/// A quarter each is plain, has rules, has risk groups, and has both. Then its number of routes.
fn example(seed: u64) -> (Instance, usize) {
    let mut rng = random::rng(seed);
    let mut instance = random::multigraph(&mut rng, 6, 13, 4);
    if seed % 2 == 1 {
        instance = random::with_rules(&mut rng, &instance);
    }
    if seed % 4 >= 2 {
        random::add_risks(&mut rng, &mut instance, 5);
    }
    (instance, 1 + (seed / 4 % 3) as usize)
}

fn least_metric(instance: &Instance, pair: &Pair, routes: usize) -> Option<f64> {
    paths::cheapest_bundle(instance, pair.ends(), routes, |edge, _| {
        instance.edges()[edge.index()].metric
    })
}

fn metric(instance: &Instance, paths: &[Vec<EdgeId>]) -> f64 {
    paths
        .iter()
        .flatten()
        .map(|edge| instance.edges()[edge.index()].metric)
        .sum()
}

fn close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 2e-6 * left.max(right)
}

/// The size of the smallest set of elements that every path touches, if it is below `limit`.
fn fewest_failures(paths: &[paths::Path], limit: usize) -> Option<usize> {
    let Some(first) = paths.first() else {
        return Some(0);
    };
    let with = |element: &Element| {
        let rest: Vec<_> = paths
            .iter()
            .filter(|path| !path.elements.contains(element))
            .cloned()
            .collect();
        Some(1 + fewest_failures(&rest, limit - 1)?)
    };
    first
        .elements
        .iter()
        .filter(|_| limit > 1)
        .filter_map(with)
        .min()
}

#[test]
fn routes_and_weak_points_equal_brute_force() {
    let (mut by_risks, mut without_set) = (0, 0);
    for seed in 0..3000 {
        let (instance, h) = example(seed);
        let answer = multiroute::routes(&instance, &Options::new(h)).unwrap();
        assert_eq!(answer.status, Status::Optimal, "seed {seed}");
        let mut weak = answer.weak_points.iter().flatten();
        for (pair, bundle) in instance.pairs().iter().zip(&answer.bundles) {
            let needed = pair.routes_or(h);
            let most = (0..=needed)
                .rev()
                .find(|&routes| least_metric(&instance, pair, routes).is_some());
            assert_eq!(Some(bundle.paths.len()), most, "seed {seed}");
            assert_eq!(
                answer.set_aside.contains(&bundle.pair),
                most < Some(needed),
                "seed {seed}"
            );
            if let Some(least) = least_metric(&instance, pair, needed) {
                assert!(
                    close(metric(&instance, &bundle.paths), least),
                    "seed {seed}"
                );
                continue;
            }
            let (failures, all) = (
                &weak.next().unwrap().failures,
                paths::paths(&instance, pair.ends()),
            );
            assert_eq!(
                failures.first().map(Vec::len),
                fewest_failures(&all, needed),
                "seed {seed}"
            );
            if failures.first().is_some_and(|set| set.len() == 1) {
                let mut singles = all[0].elements.clone();
                singles.retain(|single| all.iter().all(|path| path.elements.contains(single)));
                singles.sort_unstable();
                assert_eq!(failures.concat(), singles, "seed {seed}");
            }
            without_set += usize::from(failures.is_empty());
        }
        by_risks += answer.risk_proofs.len();
    }
    assert!(
        by_risks > 100 && without_set > 0,
        "{by_risks}, {without_set}"
    );
}

#[test]
fn flows_close_their_gaps_and_agree_with_each_other() {
    for seed in 0..600 {
        let (instance, h) = example(seed);
        let options = Options::new(h);
        let asks = [
            multiroute::routes,
            multiroute::flow,
            multiroute::concurrent,
            multiroute::capped,
        ];
        let answers = asks.map(|ask| {
            ask(&instance, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        });
        for answer in &answers {
            assert_eq!(
                (answer.status, &answer.set_aside),
                (Status::Optimal, &answers[0].set_aside),
                "seed {seed}: {answer:?}"
            );
        }
        let [_, flow, factor, capped] =
            answers.each_ref().map(|answer| answer.value.unwrap_or(0.0));
        let active = instance
            .pairs()
            .iter()
            .enumerate()
            .filter(|(at, _)| !answers[0].set_aside.contains(&PairId::new(*at)));
        let demand: f64 = active.map(|(_, pair)| pair.demand).sum();
        let slack = 1.0 + 2e-6;
        assert!(
            factor.min(1.0) * demand <= capped * slack && capped <= demand.min(flow * slack),
            "seed {seed}"
        );
        for ask in [multiroute::flow, multiroute::concurrent, multiroute::capped] {
            let strict = ask(&instance, &options.clone().with_strict(true));
            assert_eq!(
                strict.map(|answer| answer.status).ok(),
                Some(Status::Optimal),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_upgraded_network_carries_all_demands() {
    let mut bought = 0;
    for seed in 0..600 {
        let (instance, h) = example(seed);
        let options = Options::new(h).with_growth([1.0, 0.3, 2.5, 7.0, 0.1][seed as usize % 5]);
        let ask = |options: &Options| {
            multiroute::upgrade(&instance, options)
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        };
        let (free, whole) = (
            ask(&options),
            ask(&options
                .clone()
                .with_module([2.0, 0.7][seed as usize / 5 % 2])),
        );
        let (cost, bound) = (free.value.unwrap(), free.bound.unwrap());
        // Decimal demands can exceed a capacity in their last place.
        assert!(
            close(cost, bound) || cost < 1e-11,
            "seed {seed}: {cost} and {bound}"
        );
        assert!(bound <= whole.value.unwrap(), "seed {seed}");
        for answer in [free, whole] {
            let upgraded = instance.upgraded(&answer.upgrade.unwrap()).unwrap();
            let factor = multiroute::concurrent(&upgraded, &Options::new(h)).unwrap();
            assert!(factor.bound.is_none_or(|bound| bound >= 1.0), "seed {seed}");
            assert!(
                factor.value.is_none_or(|value| value >= 1.0 - 1e-6),
                "seed {seed}"
            );
        }
        bought += usize::from(cost > 0.0);
    }
    assert!(bought > 150, "{bought}");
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
    let options = Options::new(2);
    assert_eq!(
        multiroute::routes(&instance, &options).unwrap().value,
        Some(12.5)
    );
    assert_eq!(
        multiroute::upgrade(&instance, &options).unwrap().value,
        Some(12.5)
    );
}

#[test]
fn modules_are_filled_by_rerouting() {
    // Three demands of 1 over a triangle: two modules carry them all, and one each would be three.
    let sides = |amount| [(0, 1, amount), (1, 2, amount), (0, 2, amount)];
    let instance = random::build(3, &sides(0.0), &sides(1.0));
    let answer = multiroute::upgrade(&instance, &Options::new(1).with_module(2.0)).unwrap();
    assert_eq!((answer.value, answer.bound), (Some(4.0), Some(3.0)));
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
    let instance = random::build(5, &edges, &[(0, 2, 8.0)]);
    for ask in [multiroute::flow, multiroute::concurrent, multiroute::capped] {
        let answer = ask(&instance, &Options::new(1)).unwrap();
        let used = answer
            .bundles
            .iter()
            .map(|bundle| bundle.amount * metric(&instance, &bundle.paths));
        assert!(close(used.sum(), 8.0), "{answer:?}");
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
    let (instance, options) = (random::build(side * side, &edges, &pairs), Options::new(2));
    let used = |answer: &Answer| {
        answer
            .bundles
            .iter()
            .map(|own| own.amount * metric(&instance, &own.paths))
            .sum::<f64>()
    };
    let flow = multiroute::concurrent(&instance, &options).unwrap();
    let plain = multiroute::lp(&instance, multiroute::Program::Concurrent, &options).unwrap();
    assert!(close(flow.value.unwrap(), plain.bound.unwrap()) && used(&flow) < 0.99 * used(&plain));

    let free = multiroute::upgrade(&instance, &options).unwrap();
    let rounded: f64 = free
        .upgrade
        .unwrap()
        .added
        .iter()
        .map(|added| (added / 10.0).ceil() * 10.0)
        .sum();
    let filled = multiroute::upgrade(&instance, &options.with_module(10.0)).unwrap();
    assert!(
        free.value.unwrap() <= 1.01 * free.bound.unwrap() && filled.value.unwrap() < 0.9 * rounded
    );
}

#[test]
fn a_run_without_time_still_answers() {
    let late = Control::new().with_time_limit(Duration::ZERO);
    for seed in 0..200 {
        let (instance, h) = example(seed);
        let options = Options::new(h).with_module(2.0).with_control(late.clone());
        let routes = multiroute::routes(&instance, &options).unwrap();
        assert_eq!(
            (routes.status, routes.undecided.len()),
            (Status::TimeLimit, instance.pairs().len())
        );
        for ask in [
            multiroute::flow,
            multiroute::concurrent,
            multiroute::capped,
            multiroute::upgrade,
        ] {
            let answer =
                ask(&instance, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert_ne!(answer.status, Status::Bounded, "seed {seed}");
        }
    }
}

#[test]
fn three_links_with_a_group_for_each_two_survive_any_one_and_have_one_route() {
    let mut instance = random::build(2, &[(0, 1, 1.0); 3], &[(0, 1, 1.0)]);
    for two in [[0, 1], [1, 2], [0, 2]] {
        instance
            .add_risk("duct", &two.map(EdgeId::new), &[])
            .unwrap();
    }
    let answer = multiroute::routes(&instance, &Options::new(2)).unwrap();
    assert_eq!(
        (answer.set_aside.len(), answer.bundles[0].paths.len()),
        (1, 1)
    );
    assert!(answer.weak_points.unwrap()[0].failures.is_empty());

    let options = Options::new(2);
    for refused in [
        multiroute::cut(&instance, &options),
        multiroute::sparsest(&instance, &options),
    ] {
        assert!(matches!(refused, Err(Error::CutWithRisks)));
    }
    let strict = multiroute::upgrade(&instance, &options.with_strict(true));
    assert!(strict.unwrap_err().to_string().contains("lacks its routes"));
}

#[test]
fn a_group_with_a_pairs_own_end_does_not_count_for_it() {
    let mut instance = random::build(
        3,
        &[(0, 1, 1.0), (0, 1, 1.0), (1, 2, 1.0), (1, 2, 1.0)],
        &[(0, 1, 1.0), (0, 2, 1.0)],
    );
    instance.add_risk("site", &[], &[NodeId::new(1)]).unwrap();
    let failures = |instance: &Instance| {
        let answer = multiroute::routes(instance, &Options::new(2)).unwrap();
        assert_eq!(answer.set_aside, [PairId::new(1)]);
        answer.weak_points.unwrap()[0].failures.concat()
    };
    let site = Element::Risk(RiskId::new(0));
    assert_eq!(failures(&instance), [site]);
    instance.set_disjoint(Disjoint::Nodes);
    assert_eq!(failures(&instance), [Element::Node(NodeId::new(1)), site]);
}

#[test]
fn growth_and_module_must_be_in_range() {
    let instance = random::build(2, &[(0, 1, 1.0)], &[(0, 1, 1e50)]);
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for options in [
            Options::new(1).with_growth(bad),
            Options::new(1).with_module(bad),
        ] {
            assert!(
                multiroute::upgrade(&instance, &options)
                    .unwrap_err()
                    .is_bad_input()
            );
        }
    }
    assert!(
        multiroute::upgrade(&instance, &Options::new(1).with_growth(1e60))
            .unwrap_err()
            .is_bad_input()
    );
    assert!(multiroute::upgrade(&instance, &Options::new(1).with_module(0.3)).is_ok());
}

#[test]
fn a_bottleneck_far_from_both_ends_is_found_among_many_ways_to_it() {
    // A wide grid with four links across its middle, of which two share a duct.
    let (width, length) = (7, 12);
    let mut edges = Vec::new();
    for node in 0..width * length {
        edges.extend((node % width + 1 < width).then_some((node, node + 1, 1.0)));
        edges.extend((node / width != 5 && node / width + 1 < length).then_some((
            node,
            node + width,
            1.0,
        )));
    }
    let duct = [0, 3].map(|bridge| EdgeId::new(edges.len() + bridge));
    edges.extend([0, 2, 4, 6].map(|at| (5 * width + at, 6 * width + at, 1.0)));
    let mut instance = random::build(width * length, &edges, &[(width + 3, 10 * width + 3, 1.0)]);
    instance.add_risk("duct", &duct, &[]).unwrap();
    let answer = multiroute::routes(&instance, &Options::new(4)).unwrap();
    assert_eq!(
        (answer.set_aside.len(), answer.bundles[0].paths.len()),
        (1, 3)
    );
    assert!(answer.risk_proofs[0].cases.len() < 1000);
    assert_eq!(answer.weak_points.unwrap()[0].failures[0].len(), 3);
}

#[test]
fn the_noise_of_full_modules_buys_no_further_one() {
    for seed in 0..6 {
        let mut rng = random::rng(seed);
        let ring = (0..9).flat_map(|node| [1, 3].map(|step| (node, (node + step) % 9, 10.0)));
        let mut demand = |at: usize| (at % 9, (at + 1 + at / 9) % 9, rng.random_range(1.0..20.0));
        let pairs: Vec<_> = (0..27).map(&mut demand).collect();
        let instance = random::build(9, &ring.collect::<Vec<_>>(), &pairs);
        let answer = multiroute::upgrade(&instance, &Options::new(2).with_module(10.0)).unwrap();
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
