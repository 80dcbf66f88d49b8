//! Routes and weak points on small networks under random rules, against brute force and the checker.

use multiroute_graph::{
    Answer, Disjoint, EdgeId, Element, Instance, NodeId, Pair, PairId, RiskId, Status,
};
use multiroute_routing::{Options, routes};
use multiroute_testkit::paths;
use multiroute_testkit::random::{self, example};

fn checked(instance: &Instance, h: usize) -> Answer {
    let answer = routes(instance, &Options::new(h)).unwrap();
    if let Err(rejection) = multiroute_duality::verify(instance, &answer) {
        panic!("{rejection:?} with {h} routes on {instance:?}");
    }
    answer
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
        let answer = checked(&instance, h);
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
fn a_group_with_a_pairs_own_end_does_not_count_for_it() {
    let mut instance = random::build(
        3,
        &[(0, 1, 1.0), (0, 1, 1.0), (1, 2, 1.0), (1, 2, 1.0)],
        &[(0, 1, 1.0), (0, 2, 1.0)],
    );
    instance.add_risk("site", &[], &[NodeId::new(1)]).unwrap();
    let failures = |instance: &Instance| {
        let answer = checked(instance, 2);
        assert_eq!(answer.set_aside, [PairId::new(1)]);
        answer.weak_points.unwrap()[0].failures.concat()
    };
    let site = Element::Risk(RiskId::new(0));
    assert_eq!(failures(&instance), [site]);
    instance.set_disjoint(Disjoint::Nodes);
    assert_eq!(failures(&instance), [Element::Node(NodeId::new(1)), site]);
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
    let answer = checked(&instance, 4);
    assert_eq!(
        (answer.set_aside.len(), answer.bundles[0].paths.len()),
        (1, 3)
    );
    assert!(answer.risk_proofs[0].cases.len() < 1000);
    assert_eq!(answer.weak_points.unwrap()[0].failures[0].len(), 3);
}

#[test]
fn long_routes_do_not_hide_a_smallest_set() {
    // Four routes of 160 links each, of which the last two end in one duct.
    let mut edges = Vec::new();
    for route in 0..4 {
        let inner = (0..159).map(|at| 2 + 159 * route + at);
        let nodes: Vec<usize> = [0].into_iter().chain(inner).chain([1]).collect();
        edges.extend(nodes.windows(2).map(|ends| (ends[0], ends[1], 1.0)));
    }
    let mut instance = random::build(2 + 4 * 159, &edges, &[(0, 1, 1.0)]);
    instance
        .add_risk("duct", &[479, 639].map(EdgeId::new), &[])
        .unwrap();
    let answer = checked(&instance, 5);
    assert_eq!(answer.weak_points_of(PairId::new(0))[0].len(), 3);
}

#[test]
fn highs_is_no_dependency_not_even_of_the_example() {
    let tree = std::process::Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--edges=all", "--prefix=none"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    let tree = String::from_utf8(tree.stdout).unwrap();
    assert!(
        tree.contains("multiroute-duality") && !tree.contains("highs"),
        "{tree}"
    );
}
