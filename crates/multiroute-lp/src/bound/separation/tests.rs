//! Every row that the separation finds, against every cut.

use std::collections::HashSet;
use std::mem::discriminant;

use multiroute_graph::{EdgeId, Instance, ProofRow};
use multiroute_testkit::{brute, random};
use rand::Rng;

use super::{Care, Scope, Separator};
use crate::bound::objective::Objective;
use crate::bound::reduced::ReducedInstance;
use crate::bound::row::Point;

/// x, z and u of every set of spans that the objective allows, with the groups found by brute force.
fn all_cuts(reduced: &ReducedInstance) -> Vec<Point> {
    let plain = |[u, v]: [multiroute_graph::NodeId; 2]| (u.index(), v.index(), 1.0);
    let spans: Vec<_> = reduced
        .span_ids()
        .map(|span| plain(reduced.graph.ends(span)))
        .collect();
    let pairs: Vec<_> = reduced.needs.iter().map(|need| plain(need.ends)).collect();
    let instance: Instance = random::build(reduced.graph.node_count(), &spans, &pairs);
    let point = |cut: Vec<EdgeId>| {
        let parted = |ends| brute::routes(&instance, ends, &cut) < reduced.routes;
        let values = reduced.span_ids().flat_map(|span| {
            let between = parted(reduced.graph.ends(span));
            [between && cut.contains(&EdgeId::new(span.index())), between]
        });
        let free = reduced.needs.iter().take(reduced.free_needs());
        let kept = free.map(|need| !parted(need.ends));
        Point(values.chain(kept).map(f64::from).collect())
    };
    let cuts = brute::edge_sets(&instance).filter(|cut| {
        reduced.objective != Objective::Cheapest || brute::is_cut(&instance, reduced.routes, cut)
    });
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
    assert_eq!(kinds_that_hold(Objective::Cheapest, 120), 8);
}

#[test]
fn no_row_cuts_off_a_set_that_exposes_only_some_pairs() {
    assert_eq!(kinds_that_hold(Objective::Sparsest, 48), 5);
}

fn kinds_that_hold(objective: Objective, seeds: u64) -> usize {
    let mut kinds = HashSet::new();
    for seed in 0..seeds {
        let rng = &mut random::rng(seed);
        let instance = match seed % 5 {
            0 => five_nodes(rng),
            _ => random::multigraph(rng, 6, 11, 15),
        };
        let reduced =
            ReducedInstance::new(&instance, [1, 2, 3, 3, 3, 4][seed as usize % 6], objective);
        if reduced.needs.is_empty() {
            continue;
        }
        let (cuts, mut separator) = (all_cuts(&reduced), Separator::new());
        for _ in 0..10 {
            let most: f64 = rng.random();
            let values = reduced.span_ids().flat_map(|span| {
                let z = if reduced.always_between[span.index()] {
                    1.0
                } else {
                    rng.random()
                };
                [z * most * rng.random::<f64>(), z]
            });
            let mut values: Vec<f64> = values.collect();
            values.extend((0..reduced.free_needs()).map(|_| rng.random::<f64>() / 2.0));
            let (point, scope) = (
                Point(values),
                Scope {
                    care: Care::Complete,
                    groups: true,
                    work: 0,
                },
            );
            for row in separator.find(&reduced, &point, scope) {
                kinds.insert(match &row.form {
                    ProofRow::Exposed { row, .. } => discriminant(&**row),
                    form => discriminant(form),
                });
                let holds = cuts.iter().all(|cut| row.distance(cut) <= 0.0);
                assert!(holds, "seed {seed}: {:?}", row.form);
            }
        }
    }
    kinds.len()
}
