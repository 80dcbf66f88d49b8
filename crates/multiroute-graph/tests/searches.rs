//! The searches against brute force, on seeded small multigraphs.

use multiroute_graph::{
    EdgeId, ExactSum, Instance, NodeId, Oracle, Pair, RouteCounter, max_flow, max_route_flow,
    route_counts, route_groups,
};
use multiroute_testkit::{brute, random};
use petgraph::stable_graph::StableUnGraph;
use rand::Rng;

/// The least length of j disjoint paths, for each j that has any, by trying every set of edges.
fn cheapest_bundles(instance: &Instance, ends: [NodeId; 2], lengths: &[i64]) -> Vec<i64> {
    let total: i64 = lengths.iter().sum();
    let mut costs = vec![i64::MAX; brute::routes(instance, ends, &[])];
    for removed in brute::edge_sets(instance) {
        let cost = total
            - removed
                .iter()
                .map(|edge| lengths[edge.index()])
                .sum::<i64>();
        for best in &mut costs[..brute::routes(instance, ends, &removed)] {
            *best = cost.min(*best);
        }
    }
    costs
}

#[test]
fn oracle_equals_brute_force() {
    for seed in 0..300 {
        let mut rng = random::rng(seed);
        let instance = random::multigraph(&mut rng, 6, 10, 1);
        let graph = instance.graph();
        let lengths: Vec<i64> = instance
            .edges()
            .iter()
            .map(|_| rng.random_range(-2..6).max(0))
            .collect();
        let tenths: Vec<f64> = lengths.iter().map(|&length| length as f64 / 10.0).collect();
        let (mut exact, mut float) = (Oracle::new(&graph), Oracle::new(&graph));
        let target = instance.pairs()[0].target;
        let (mut tree, mut float_tree) = (
            exact.towards(target, &lengths),
            float.towards(target, &tenths),
        );
        for source in (0..graph.node_count())
            .map(NodeId::new)
            .filter(|&node| node != target)
        {
            let (mut search, mut float_search) = (tree.search(source), float_tree.search(source));
            for cost in cheapest_bundles(&instance, [source, target], &lengths) {
                assert!(search.add_path().is_some() && float_search.add_path().is_some());
                assert_eq!(search.cost(), cost, "seed {seed}");
                assert!(
                    (float_search.cost() - cost as f64 / 10.0).abs() < 1e-12,
                    "seed {seed}"
                );
                let paths = search.paths();
                assert_eq!(paths.len(), search.count());
                assert!(
                    brute::is_bundle(&instance, [source, target], &paths),
                    "seed {seed}"
                );
                assert_eq!(
                    paths
                        .concat()
                        .iter()
                        .map(|edge| lengths[edge.index()])
                        .sum::<i64>(),
                    cost
                );
            }
            assert_eq!(search.add_path(), None, "seed {seed}");
        }
    }
}

/// Complementary slackness: what the potentials' differences exceed the lengths by is exactly what
/// the paths fall short of the limit.
#[test]
fn potentials_prove_the_paths_cheapest() {
    for seed in 0..2000 {
        let mut rng = random::rng(seed);
        let instance = random::multigraph(&mut rng, 12, 40, 1);
        let graph = instance.graph();
        let lengths: Vec<i64> = instance
            .edges()
            .iter()
            .map(|_| rng.random_range(-3..9).max(0))
            .collect();
        let target = instance.pairs()[0].target;
        let mut oracle = Oracle::new(&graph);
        let mut tree = oracle.towards(target, &lengths);
        for source in (0..graph.node_count())
            .map(NodeId::new)
            .filter(|&node| node != target)
        {
            let limit = rng.random_range(1..15);
            let mut search = tree.search(source);
            while search.add_path_below(limit).is_some() {}
            assert_eq!(
                [source, target].map(|end| search.potential(end)),
                [limit, 0],
                "seed {seed}"
            );
            let excess = instance.edges().iter().zip(&lengths).map(|(edge, length)| {
                ((search.potential(edge.source) - search.potential(edge.target)).abs() - length)
                    .max(0)
            });
            assert_eq!(
                excess.sum::<i64>(),
                search.count() as i64 * limit - search.cost(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn route_counts_equal_plain_augmentation() {
    for seed in 0..1500 {
        let mut rng = random::rng(seed);
        let instance = random::multigraph(&mut rng, 14, 36, 30);
        let graph = instance.graph();
        let removed: Vec<_> = (0..graph.edge_count())
            .filter(|_| rng.random_bool(0.2))
            .map(EdgeId::new)
            .collect();
        let present = |edge| !removed.contains(&edge);
        let limit = [1, 2, 3, usize::MAX][seed as usize % 4];
        let counts = route_counts(&graph, instance.pairs(), limit, present);
        let mut counter = RouteCounter::new(&graph);
        for (pair, count) in instance.pairs().iter().zip(counts) {
            assert_eq!(
                count,
                brute::routes(&instance, pair.ends(), &removed).min(limit),
                "seed {seed}"
            );
            let Some(found) = counter.separate(pair.ends(), limit, present) else {
                assert_eq!(count, limit);
                continue;
            };
            let splits = |[u, v]: [NodeId; 2]| found.side.contains(&u) != found.side.contains(&v);
            let edges = (0..graph.edge_count()).map(EdgeId::new);
            assert!(splits(pair.ends()));
            assert_eq!(
                edges
                    .filter(|&edge| present(edge) && splits(graph.ends(edge)))
                    .count(),
                count
            );
        }
    }
}

#[test]
fn minimum_cuts_equal_brute_force() {
    for seed in 0..500 {
        let instance = random::multigraph(&mut random::rng(seed), 6, 10, 1);
        let flow = max_flow(
            &instance.graph(),
            &instance.capacities(),
            instance.pairs()[0].ends(),
        );
        assert!(brute::is_cut(&instance, 1, &flow.cut), "seed {seed}");
        let optimum = brute::minimum_cut(&instance, 1);
        assert!(
            (flow.value - optimum).abs() <= 1e-14 * optimum,
            "seed {seed}"
        );
    }
}

#[test]
fn infinite_edges_alone_have_no_minimum_cut() {
    let instance = random::build(3, &[(0, 1, 1.0), (1, 2, 1.0)], &[(0, 2, 1.0)]);
    let flow = max_flow(
        &instance.graph(),
        &[f64::INFINITY; 2],
        instance.pairs()[0].ends(),
    );
    assert_eq!(flow.value, f64::INFINITY);
}

#[test]
fn kishimoto_returns_a_flow_that_no_edge_dominates() {
    for seed in 0..1000 {
        let instance = random::multigraph(&mut random::rng(seed), 7, 24, 1);
        let (ends, routes) = (instance.pairs()[0].ends(), 1 + seed as usize % 5);
        let flow = max_route_flow(&instance.graph(), &instance.capacities(), ends, routes);
        let slack = 1e-12 * flow.value;
        let mut balances = vec![0.0; instance.nodes().len()];
        (balances[ends[0].index()], balances[ends[1].index()]) = (flow.value, -flow.value);
        for (edge, amount) in instance.edges().iter().zip(&flow.flows) {
            assert!(
                amount.abs() <= edge.capacity.min(flow.value / routes as f64 + slack),
                "seed {seed}"
            );
            balances[edge.source.index()] -= amount;
            balances[edge.target.index()] += amount;
        }
        assert!(
            balances.iter().all(|balance| balance.abs() <= slack),
            "seed {seed}"
        );
    }
}

#[test]
fn exact_sums_round_to_the_neighbouring_floats() {
    let mut rng = random::rng(0);
    for _ in 0..2000 {
        let mut sum = ExactSum::new();
        let mut exact = 0_i128;
        for _ in 0..rng.random_range(1..8) {
            let [left, right] = [(); 2]
                .map(|()| rng.random_range(-(1_i64 << 50)..1 << 50) >> rng.random_range(0..50));
            sum.add_product(left as f64, right as f64);
            exact += i128::from(left) * i128::from(right);
        }
        let divisor = rng.random_range(1..1000);
        let scaled = sum.times(2_f64.powi(16));
        let [down, up] = [ExactSum::divide_down, ExactSum::divide_up]
            .map(|divide| divide(&scaled, &(divisor as f64).into()));
        assert!(up == down || up == down.next_up());
        if up.abs() > 2_f64.powi(53) {
            let [down, up] = [down, up].map(|quotient| quotient as i128 * divisor);
            assert!(down <= exact << 16 && exact << 16 <= up);
            assert_eq!(down == up, down == exact << 16);
        }
    }
}

#[test]
fn a_stable_graph_with_holes_converts() {
    let mut graph = StableUnGraph::<(), f64>::default();
    let [a, gone, b, c] = [(); 4].map(|()| graph.add_node(()));
    let edges = [
        (a, gone, 1.0),
        (a, b, 2.0),
        (b, c, 3.0),
        (b, c, 4.0),
        (c, b, 5.0),
    ]
    .map(|(u, v, capacity)| graph.add_edge(u, v, capacity));
    graph.remove_node(gone);
    graph.remove_edge(edges[2]);

    let imported = Instance::from_petgraph(&graph, |edge| *edge.weight()).unwrap();
    assert_eq!(imported.nodes, [a, b, c]);
    assert_eq!(imported.edges, [edges[1], edges[3], edges[4]]);
    assert_eq!(imported.node(gone.index()), None);
    assert_eq!(imported.instance.capacities(), [2.0, 4.0, 5.0]);
    let ends = [b, c].map(|node| imported.node(node.index()).unwrap());
    assert_eq!(brute::routes(&imported.instance, ends, &[]), 2);

    let back = imported.instance.to_petgraph();
    let again = Instance::from_petgraph(&back, |edge| edge.weight().capacity).unwrap();
    assert_eq!(again.instance.edges(), imported.instance.edges());
}

#[test]
fn groups_agree_with_counting_paths() {
    for seed in 0..4000 {
        let mut rng = random::rng(seed);
        let (edges, pairs) = if seed % 20 == 0 { (50, 400) } else { (30, 25) };
        let instance = random::multigraph(&mut rng, 14, edges, pairs);
        let all = (0..instance.edges().len()).map(EdgeId::new);
        let cut: Vec<EdgeId> = all.filter(|_| rng.random_ratio(1, 8)).collect();
        let count = |pair: &Pair| brute::routes(&instance, pair.ends(), &cut);
        let counts: Vec<usize> = instance.pairs().iter().map(count).collect();
        let (graph, present) = (instance.graph(), |edge| !cut.contains(&edge));
        for routes in 0..=5 {
            let groups = route_groups(&graph, routes, present);
            let limited = route_counts(&graph, instance.pairs(), routes, present);
            for ((pair, &count), limited) in instance.pairs().iter().zip(&counts).zip(limited) {
                let together = groups[pair.source.index()] == groups[pair.target.index()];
                assert_eq!(together, count >= routes, "seed {seed}, {routes} routes");
                assert_eq!(limited, count.min(routes), "seed {seed}, {routes} routes");
            }
        }
    }
}

#[test]
fn the_counters_weighted_cut_is_minimum() {
    for seed in 0..500 {
        let mut rng = random::rng(seed);
        let instance = random::multigraph(&mut rng, 10, 30, 1);
        let (graph, ends) = (instance.graph(), instance.pairs()[0].ends());
        let draw = |_| rng.random_range(0..64_u8);
        let weights: Vec<u8> = instance.edges().iter().map(draw).collect();
        let capacities: Vec<f64> = weights.iter().copied().map(f64::from).collect();
        let mut counter = RouteCounter::new(&graph);
        let weight = |edge: EdgeId| weights[edge.index()];
        let cut = counter.minimum_cut(ends, weight, |_| true).unwrap();
        let total: f64 = cut.iter().map(|edge| capacities[edge.index()]).sum();
        assert_eq!(
            total,
            max_flow(&graph, &capacities, ends).value,
            "seed {seed}"
        );
        let stays = |edge| weight(edge) > 0 && !cut.contains(&edge);
        assert_eq!(counter.count(ends, 1, stays), 0, "seed {seed}");
        assert_eq!(
            counter.minimum_cut(ends, weight, |_| false).is_some(),
            total == 0.0
        );
    }
}

#[test]
fn far_pairs_of_a_large_network_are_counted_exactly() {
    let mut seen = [0; 9];
    for seed in 0..60 {
        let instance = random::streets(&mut random::rng(seed), 60, 3);
        let (graph, pairs) = (instance.graph(), instance.pairs());
        let present = |edge: EdgeId| !edge.index().is_multiple_of(50);
        let mut counter = RouteCounter::new(&graph);
        for (pair, count) in pairs.iter().zip(route_counts(&graph, pairs, 8, present)) {
            assert_eq!(count, counter.count(pair.ends(), 8, present), "seed {seed}");
            seen[count] += 1;
        }
    }
    assert!(seen[3] > 20 && seen[4] > 20, "{seen:?}");
}
