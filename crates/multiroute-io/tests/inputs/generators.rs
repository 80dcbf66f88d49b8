//! The seeded families.

use std::collections::BTreeSet;

use multiroute_graph::Instance;
use multiroute_io::Network;
use multiroute_io::generate::{Family, GenerateOptions, generate};

use crate::{edges, pairs};

fn ends(instance: &Instance) -> BTreeSet<[usize; 2]> {
    let ends = instance
        .edges()
        .iter()
        .map(|edge| [edge.source.index(), edge.target.index()]);
    ends.map(|[a, b]| [a.min(b), a.max(b)]).collect()
}

fn is_connected(instance: &Instance) -> bool {
    let (ends, mut reached) = (ends(instance), BTreeSet::from([0]));
    while let Some(edge) = ends
        .iter()
        .find(|[a, b]| reached.contains(a) != reached.contains(b))
    {
        reached.extend(edge);
    }
    reached.len() == instance.nodes().len()
}

#[test]
fn a_seed_fixes_the_instance() {
    let describe = |&family: &Family| {
        let size = if family == Family::Blobs {
            9
        } else {
            4 + 2 * usize::from(family == Family::Regular)
        };
        let options = GenerateOptions::new(family)
            .with_size(size)
            .with_max_capacity(9)
            .with_max_demand(9);
        let network = Network::from(generate(&options.clone().with_seed(5)).unwrap());
        assert_ne!(network.instance, generate(&options.with_seed(6)).unwrap());
        let position = network.instance.nodes()[1].position.unwrap();
        format!(
            "{family}\n  node 1 at {position:?}\n  edges {}\n  pairs {}\n",
            edges(&network),
            pairs(&network)
        )
    };
    insta::assert_snapshot!(Family::ALL.iter().map(describe).collect::<String>());
}

#[test]
fn families_have_their_sizes() {
    for (family, size, counts) in [
        (Family::Parallel, 5, [2, 5, 1]),
        (Family::Ring, 3, [3, 3, 3]),
        (Family::Ladder, 5, [10, 13, 10]),
        (Family::Grid, 4, [16, 24, 10]),
        (Family::Star, 7, [8, 7, 21]),
        (Family::Blobs, 36, [36, 9 * 6 + 4 * 3, 10]),
    ] {
        let options = GenerateOptions::new(family).with_size(size);
        let instance = generate(&options).unwrap();
        assert_eq!(
            [
                instance.nodes().len(),
                instance.edges().len(),
                instance.pairs().len()
            ],
            counts
        );
        assert!(is_connected(&instance), "{family}");
        assert_eq!(
            generate(&options.with_copies(3)).unwrap().edges().len(),
            3 * counts[1]
        );
    }
}

#[test]
fn regular_graphs_are_simple_and_regular() {
    for size in 2..14 {
        for degree in (1..size).filter(|degree| size * degree % 2 == 0) {
            let options = GenerateOptions::new(Family::Regular)
                .with_size(size)
                .with_degree(degree);
            let ends = ends(&generate(&options).unwrap());
            for node in 0..size {
                assert_eq!(
                    ends.iter().filter(|ends| ends.contains(&node)).count(),
                    degree
                );
            }
            assert_eq!(2 * ends.len(), size * degree);
        }
    }
}

#[test]
fn geometric_networks_join_each_node_to_its_nearest() {
    for (size, degree) in [(2, 1), (5, 9), (60, 1), (150, 3)] {
        let options = GenerateOptions::new(Family::Geometric)
            .with_size(size)
            .with_degree(degree);
        let instance = generate(&options).unwrap();
        assert!(is_connected(&instance));
        let (ends, place) = (ends(&instance), |node: usize| {
            instance.nodes()[node].position.unwrap()
        });
        for node in 0..size {
            let distance =
                |other| (place(node)[0] - place(other)[0]).hypot(place(node)[1] - place(other)[1]);
            let mut others: Vec<_> = (0..size).filter(|&other| other != node).collect();
            others.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            assert!(
                others
                    .iter()
                    .take(degree)
                    .all(|&other| ends.contains(&[node.min(other), node.max(other)]))
            );
        }
    }
}

#[test]
fn drawn_pairs_differ() {
    for count in [0, 30, 66] {
        let instance = generate(&GenerateOptions::new(Family::Ring).with_pairs(count)).unwrap();
        let distinct: BTreeSet<_> = instance
            .pairs()
            .iter()
            .map(|pair| (pair.source, pair.target))
            .collect();
        assert_eq!(
            distinct
                .iter()
                .filter(|(source, target)| source < target)
                .count(),
            count
        );
    }
}
