//! The searches on a view against brute force, under random mixes of the rules.

use multiroute_graph::{
    Direction, EdgeId, Element, Instance, Oracle, RouteCounter, Rule, max_flow,
};
use multiroute_testkit::{brute, paths, random};
use petgraph::graph::DiGraph;
use rand::Rng;

fn ruled(seed: u64) -> Instance {
    let mut rng = random::rng(seed);
    let plain = random::multigraph(&mut rng, 6, 13, 4);
    random::with_rules(&mut rng, &plain)
}

#[test]
fn the_oracle_finds_the_cheapest_bundles_that_obey_the_rules() {
    for seed in 0..1500 {
        let (instance, mut rng) = (ruled(seed), random::rng(!seed));
        let draw = |_| [(); 2].map(|()| rng.random_range(-2_i64..6).max(0));
        let lengths: Vec<[i64; 2]> = instance.edges().iter().map(draw).collect();
        let length = |edge: EdgeId, against: bool| lengths[edge.index()][usize::from(against)];
        let view = instance.view();
        let (each_way, mut oracle) = (view.each_way(0, length), Oracle::new(view.graph()));
        for pair in instance.pairs() {
            let (allowed, [start, end]) =
                (paths::paths(&instance, pair.ends()), view.ends(pair.ends()));
            let mut tree = oracle.towards_each_way(end, &each_way);
            let mut search = tree.search(start);
            for routes in 1..=3 {
                let found = search.add_path().map(|_| search.cost() as f64);
                let real = |edge, against| length(edge, against) as f64;
                let expected = paths::cheapest_bundle(&instance, pair.ends(), routes, real);
                assert_eq!(found, expected, "seed {seed}, {routes} routes");
            }
            let (mut touched, mut total) = (Vec::<Element>::new(), 0);
            for path in search.paths() {
                let steps: Vec<_> = view.steps(start, &path).collect();
                let known = allowed.iter().find(|known| known.steps == steps);
                let elements = &known.unwrap_or_else(|| panic!("seed {seed}")).elements;
                assert!(
                    elements.iter().all(|part| !touched.contains(part)),
                    "seed {seed}"
                );
                touched.extend(elements);
                total += steps
                    .iter()
                    .map(|&(edge, against)| length(edge, against))
                    .sum::<i64>();
            }
            assert_eq!(total, search.cost(), "seed {seed}");
        }
    }
}

#[test]
fn counts_and_flows_obey_the_rules() {
    for seed in 0..3000 {
        let (instance, mut rng) = (ruled(seed), random::rng(!seed));
        let all = (0..instance.edges().len()).map(EdgeId::new);
        let cut: Vec<EdgeId> = all.filter(|_| rng.random_ratio(1, 8)).collect();
        let (view, present) = (instance.view(), |edge| !cut.contains(&edge));
        let counts = view.route_counts(instance.pairs(), 99, present);
        let enough = view.has_routes(instance.pairs(), 2, present);
        let unit = |edge| f64::from(view.link(EdgeId::new(edge)).is_none_or(present));
        let units: Vec<f64> = (0..view.graph().edge_count()).map(unit).collect();
        for ((pair, count), enough) in instance.pairs().iter().zip(counts).zip(enough) {
            assert_eq!(
                count,
                brute::routes(&instance, pair.ends(), &cut),
                "seed {seed}"
            );
            assert_eq!(enough, count >= pair.routes_or(2), "seed {seed}");
            let flow = max_flow(view.graph(), &units, view.ends(pair.ends()));
            assert_eq!(flow.value, count as f64, "seed {seed}");
            let weight = |edge: EdgeId| units[edge.index()] as u8;
            let cut =
                RouteCounter::new(view.graph())
                    .minimum_cut(view.ends(pair.ends()), weight, |_| true);
            assert_eq!(cut.map(|edges| edges.len()), Some(count), "seed {seed}");
        }
    }
}

#[test]
fn opposite_arcs_of_a_directed_petgraph_are_one_link() {
    let arcs = [(0, 1, 3.0), (1, 2, 5.0), (0, 1, 7.0), (1, 0, 4.0)];
    let graph = DiGraph::<(), f64>::from_edges(arcs);
    let imported = Instance::from_petgraph(&graph, |arc| *arc.weight()).unwrap();
    let edges = imported.instance.edges().iter();
    assert_eq!(
        edges
            .map(|edge| (edge.capacity, edge.direction))
            .collect::<Vec<_>>(),
        [
            (7.0, Direction::Duplex([3.0, 4.0])),
            (5.0, Direction::OneWay),
            (7.0, Direction::OneWay)
        ]
    );
    assert_eq!(imported.reverse_edges, [Some(3.into()), None, None]);
    assert_eq!(imported.instance.rules(), [Rule::OneWay, Rule::Duplex]);
    assert_eq!(imported.instance.rule_beyond_paper(2), Some(Rule::OneWay));
}

#[test]
fn pairs_counted_through_hubs_equal_those_counted_alone() {
    for seed in 0..150 {
        let mut rng = random::rng(seed);
        let streets = random::streets(&mut rng, 3 + seed as usize % 5, 400);
        let instance = random::with_rules(&mut rng, &streets);
        let (view, pairs) = (instance.view(), instance.pairs());
        let present = |edge: EdgeId| edge.index() % 11 != seed as usize % 15;
        for limit in [2, 9] {
            let alone = pairs
                .chunks(1)
                .flat_map(|pair| view.route_counts(pair, limit, present));
            assert_eq!(
                view.route_counts(pairs, limit, present),
                Vec::from_iter(alone),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn what_if_changes_are_checked_and_keep_the_groups_right() {
    let mut instance = random::build(2, &[(0, 1, 1.0), (0, 1, 2.0), (0, 1, 3.0)], &[(0, 1, 1.0)]);
    let ([a, b], pair) = (instance.pairs()[0].ends(), multiroute_graph::PairId::new(0));
    let [first, second, third] = [0, 1, 2].map(EdgeId::new);
    let duplex = instance.add_duplex(a, b, [1.0, 2.0]).unwrap();
    let duct = instance.add_risk("duct", &[first, third], &[]).unwrap();
    instance.set_capacity(duplex, 4.0).unwrap();
    instance.set_demand(pair, 7.0).unwrap();
    let before = instance.clone();
    assert!(
        instance.set_capacity(first, -1.0).is_err()
            && instance.set_capacity(duplex, 1e100).is_err()
    );
    assert!(instance.set_demand(pair, f64::NAN).is_err());
    assert!(instance.without_edges(&[EdgeId::new(4)]).is_err());
    assert_eq!(instance, before);

    let smaller = instance.without_edges(&[first, first]).unwrap();
    assert_eq!(
        (smaller.capacities(), smaller[pair].demand),
        (vec![2.0, 3.0, 8.0], 7.0)
    );
    assert_eq!(smaller[duct].edges, [second]);
}

#[test]
fn two_nodes_of_one_name_are_refused() {
    let graph = petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1)]);
    let refused = multiroute_graph::Instance::from_petgraph_named(&graph, |_| "same", |_| 1.0);
    assert!(refused.unwrap_err().to_string().contains("same"));
}
