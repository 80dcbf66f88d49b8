//! Every row that the separation finds, against every cut.

use std::collections::HashSet;
use std::mem::discriminant;

use multiroute_graph::{EdgeId, Instance};
use multiroute_testkit::{brute, random};
use rand::Rng;

use super::{Care, Scope, Separator};
use crate::bound::network::Network;
use crate::bound::row::Point;

/// x and z of every cut of the links, with the groups found by brute force.
fn all_cuts(network: &Network) -> Vec<Point> {
    let plain = |[u, v]: [multiroute_graph::NodeId; 2]| (u.index(), v.index(), 1.0);
    let links: Vec<_> = network
        .link_ids()
        .map(|link| plain(network.graph.ends(link)))
        .collect();
    let pairs: Vec<_> = network.pairs.iter().copied().map(plain).collect();
    let instance: Instance = random::build(network.graph.node_count(), &links, &pairs);
    let point = |cut: Vec<EdgeId>| {
        let values = network.link_ids().flat_map(|link| {
            let between = brute::routes(&instance, network.graph.ends(link), &cut) < network.routes;
            [between && cut.contains(&link), between].map(f64::from)
        });
        Point(values.collect())
    };
    let cuts =
        brute::edge_sets(&instance).filter(|cut| brute::is_cut(&instance, network.routes, cut));
    cuts.map(point).collect()
}

/// A complete graph with two more edges, and most of its pairs.
fn five_nodes(rng: &mut impl Rng) -> Instance {
    let all: Vec<_> = (0..5)
        .flat_map(|u| (0..u).map(move |v| (u, v, 1.0)))
        .collect();
    let more = [(); 2].map(|()| all[rng.random_range(0..all.len())]);
    let pairs: Vec<_> = all
        .iter()
        .copied()
        .filter(|_| rng.random_ratio(4, 5))
        .collect();
    random::build(5, &[&all[..], &more].concat(), &pairs)
}

#[test]
fn no_row_cuts_off_a_cut() {
    let mut kinds = HashSet::new();
    for seed in 0..120 {
        let rng = &mut random::rng(seed);
        let instance = match seed % 5 {
            0 => five_nodes(rng),
            _ => random::multigraph(rng, 6, 11, 15),
        };
        let network = Network::new(&instance, [1, 2, 3, 3, 3, 4][seed as usize % 6]);
        if network.pairs.is_empty() {
            continue;
        }
        let (cuts, mut separator) = (all_cuts(&network), Separator::new());
        for _ in 0..10 {
            let most: f64 = rng.random();
            let values = network.link_ids().flat_map(|link| {
                let z = if network.always_between[link.index()] {
                    1.0
                } else {
                    rng.random()
                };
                [z * most * rng.random::<f64>(), z]
            });
            let (point, scope) = (
                Point(values.collect()),
                Scope {
                    care: Care::Complete,
                    groups: true,
                    work: 0,
                },
            );
            for row in separator.find(&network, &point, scope) {
                kinds.insert(discriminant(&row.form));
                let holds = cuts.iter().all(|cut| row.distance(cut) <= 0.0);
                assert!(holds, "seed {seed}: {:?}", row.form);
            }
        }
    }
    assert_eq!(kinds.len(), 8);
}
