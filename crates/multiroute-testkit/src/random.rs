//! Small random multigraphs with everything that is awkward.

use multiroute_graph::{Disjoint, EdgeId, Instance, Limits, Module, Name, NodeId, Offer, PairId};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The generator for a seed, the same on every platform.
pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// Capacities that an instance draws from: equal, small with zeros, inexact in binary, far apart.
const PALETTES: [&[f64]; 4] = [
    &[1.0],
    &[0.0, 1.0, 2.0, 3.0, 5.0, 8.0],
    &[0.1, 0.2, 0.3, 0.999_999_999_999_999_9, 1.0, 2.5],
    &[1.0, 7.0, 999_999.0, 4.5e10],
];

/// An instance from nodes numbered from 0, edges `(u, v, capacity)` and pairs `(s, t, demand)`.
///
/// # Panics
///
/// If an instance cannot hold them.
pub fn build(
    nodes: usize,
    edges: &[(usize, usize, f64)],
    pairs: &[(usize, usize, f64)],
) -> Instance {
    let mut instance = Instance::new();
    for node in 0..nodes {
        instance.add_node(Name::integer(node as i64));
    }
    for &(u, v, capacity) in edges {
        instance
            .add_edge(NodeId::new(u), NodeId::new(v), capacity)
            .expect("a valid edge");
    }
    for &(s, t, demand) in pairs {
        instance
            .add_pair(NodeId::new(s), NodeId::new(t), demand)
            .expect("a valid pair");
    }
    instance
}

/// A multigraph with at most these numbers of nodes, edges and pairs, and at least one pair. It may
/// have parallel edges, loops, zero capacities, several components and repeated pairs.
pub fn multigraph(rng: &mut impl Rng, nodes: usize, edges: usize, pairs: usize) -> Instance {
    let nodes = rng.random_range(2..=nodes);
    let palette = PALETTES[rng.random_range(0..PALETTES.len())];
    let edges: Vec<_> = (0..rng.random_range(edges / 3..=edges))
        .map(|_| {
            let (u, v) = two_nodes(rng, nodes);
            let v = if rng.random_ratio(1, 30) { u } else { v };
            (u, v, *palette.choose(rng).expect("no palette is empty"))
        })
        .collect();
    let pairs: Vec<_> = (0..rng.random_range(1..=pairs))
        .map(|_| {
            let (s, t) = two_nodes(rng, nodes);
            (s, t, f64::from(rng.random_range(1..=6)) / 2.0)
        })
        .collect();
    build(nodes, &edges, &pairs)
}

/// The same network and pairs under a random mix of all rules but risk groups.
///
/// # Panics
///
/// If the instance has a capacity that cannot be doubled.
pub fn with_rules(rng: &mut impl Rng, plain: &Instance) -> Instance {
    let [one_way, duplex, nodes, barred, own_routes, metric] =
        [(); 6].map(|()| rng.random_ratio(2, 5));
    let mut instance = Instance::new();
    for node in plain.nodes() {
        let id = instance.add_node(node.name.clone());
        let transit = !(barred && rng.random_ratio(1, 4));
        instance.set_transit(id, transit).expect("a known node");
    }
    for edge in plain.edges() {
        let (u, v, capacity) = (edge.source, edge.target, edge.capacity);
        let other = plain.edges().choose(rng).map_or(0.0, |edge| edge.capacity);
        let added = if one_way && rng.random_ratio(1, 3) {
            instance.add_one_way(u, v, capacity)
        } else if duplex && rng.random_ratio(5, 6) {
            instance.add_duplex(u, v, [capacity, other])
        } else {
            instance.add_edge(u, v, capacity)
        };
        let id = added.expect("a valid edge");
        if metric {
            let cost = *[0.0, 0.1, 1.0, 2.0, 2.5, 7.0]
                .choose(rng)
                .expect("some metrics");
            instance.set_metric(id, cost).expect("a valid metric");
        }
    }
    for pair in plain.pairs() {
        let id = instance.add_pair(pair.source, pair.target, pair.demand);
        if own_routes && rng.random_ratio(2, 3) {
            let set = id.and_then(|id| instance.set_pair_routes(id, rng.random_range(1..=3)));
            set.expect("a valid pair");
        }
    }
    if nodes {
        instance.set_disjoint(Disjoint::Nodes);
    }
    instance
}

/// Adds from 1 to `most` risk groups of a few edges each, some with a node. They may overlap.
pub fn add_risks(rng: &mut impl Rng, instance: &mut Instance, most: usize) {
    let all: Vec<EdgeId> = (0..instance.edges().len()).map(EdgeId::new).collect();
    for risk in 0..rng.random_range(1..=most) {
        let size = rng.random_range(1..=3);
        let edges: Vec<EdgeId> = all.choose_multiple(rng, size).copied().collect();
        let node = NodeId::new(rng.random_range(0..instance.nodes().len()));
        let nodes = rng.random_ratio(1, 3).then_some(node);
        let added = instance.add_risk(format!("duct {risk}"), &edges, nodes.as_slice());
        added.expect("the edges and nodes are the instance's own");
    }
}

/// Adds a random mix of limits on hops and metric, for every pair and for some alone. Half of the time, duplex
/// edges also get a metric for each direction.
pub fn add_limits(rng: &mut impl Rng, instance: &mut Instance) {
    let (one_way_metrics, kinds) = (rng.random_bool(0.5), rng.random_range(1..=3));
    for edge in (0..instance.edges().len()).map(EdgeId::new) {
        let metrics = [(); 2].map(|()| f64::from(rng.random_range(0..=6)) / 2.0);
        if !one_way_metrics || instance.set_duplex_metrics(edge, metrics).is_err() {
            instance
                .set_metric(edge, metrics[0])
                .expect("a valid metric");
        }
    }
    let mut draw = || {
        let mut limits = Limits::new();
        limits.hops = (kinds & 1 > 0 && rng.random_bool(0.6)).then(|| rng.random_range(1..=4));
        limits.metric = (kinds & 2 > 0 && rng.random_bool(0.6))
            .then(|| f64::from(rng.random_range(3..=14)) / 2.0);
        limits
    };
    instance.set_limits(draw()).expect("valid limits");
    for pair in (0..instance.pairs().len()).map(PairId::new) {
        instance
            .set_pair_limits(pair, draw())
            .expect("valid limits");
    }
}

/// Gives the edges a random mix of prices, modules and setup costs. Half of the time all are sold in modules,
/// and a few cannot grow.
pub fn add_offers(rng: &mut impl Rng, instance: &mut Instance) {
    let all_in_modules = rng.random_bool(0.5);
    for edge in (0..instance.edges().len()).map(EdgeId::new) {
        let mut offer = Offer::new();
        if all_in_modules || rng.random_bool(0.3) {
            let count = *[0, 1, 1, 1, 2, 2, 2, 3].choose(rng).expect("some counts");
            let module = |_| {
                let size = *[0.3, 1.0, 2.0, 2.5, 8.0].choose(rng).expect("some sizes");
                Module::new(size, f64::from(rng.random_range(0..=12)) / 2.0)
            };
            offer = offer.with_modules((0..count).map(module));
        } else if rng.random_bool(0.5) {
            offer = offer.with_price(f64::from(rng.random_range(0..=30)) / 10.0);
        }
        if rng.random_bool(0.5) {
            offer = offer.with_setup(f64::from(rng.random_range(1..=20)));
        }
        instance.set_offer(edge, offer).expect("a valid offer");
    }
}

/// An [`example`] with [limits](add_limits).
pub fn limited_example(seed: u64) -> (Instance, usize) {
    let (mut instance, routes) = example(seed);
    add_limits(&mut rng(!seed), &mut instance);
    (instance, routes)
}

/// A network small enough to list its paths, and a number of routes from 1 to 3. A quarter of the seeds
/// each gives a plain one, rules, risk groups, and both.
pub fn example(seed: u64) -> (Instance, usize) {
    let mut rng = self::rng(seed);
    let mut instance = multigraph(&mut rng, 6, 13, 4);
    if seed % 2 == 1 {
        instance = with_rules(&mut rng, &instance);
    }
    if seed % 4 >= 2 {
        add_risks(&mut rng, &mut instance, 5);
    }
    (instance, 1 + (seed / 4 % 3) as usize)
}

fn two_nodes(rng: &mut impl Rng, nodes: usize) -> (usize, usize) {
    let first = rng.random_range(0..nodes);
    (first, (first + rng.random_range(1..nodes)) % nodes)
}

/// A square grid that lacks a tenth of its edges and has another tenth twice, with capacities from 1 to
/// 20 and so many pairs.
pub fn streets(rng: &mut impl Rng, side: usize, pairs: usize) -> Instance {
    let mut edges = Vec::new();
    for [u, v] in crate::hard::grid([side; 2]) {
        let copies = usize::from(rng.random_bool(0.9)) + usize::from(rng.random_bool(0.1));
        edges.extend((0..copies).map(|_| (u, v, f64::from(rng.random_range(1..=20)))));
    }
    let pair = |_| {
        let (source, target) = two_nodes(rng, side * side);
        (source, target, f64::from(rng.random_range(1..=3)))
    };
    build(side * side, &edges, &Vec::from_iter((0..pairs).map(pair)))
}
