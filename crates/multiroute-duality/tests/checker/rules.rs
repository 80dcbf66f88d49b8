//! For each rule, an answer that is true without it and is refused for it.
//!
//! ```text
//! 0 ══ 1 ══ 2    e0 and e1 from 0 to 1, e2 and e3 from 2 to 1, and e4 and e5 from 0 to 2
//! ╚═════════╝
//! ```

use multiroute_duality::{Claim, Rejection, verify, verify_duality};
use multiroute_graph::{
    Answer, Disjoint, Duality, EdgeId, Instance, NodeId, PairId, Problem, Relaxation, Rule, Status,
};
use multiroute_testkit::random::build;

use crate::examples::{bundle, edges};

const MIDDLE: NodeId = NodeId::new(1);

/// The network, with `e3` added as the test wants it.
fn network(add: impl Fn(&mut Instance, NodeId, NodeId)) -> Instance {
    let mut instance = build(3, &[(0, 1, 2.0), (0, 1, 2.0), (2, 1, 2.0)], &[(0, 2, 1.0)]);
    let [first, last] = [0, 2].map(NodeId::new);
    add(&mut instance, last, MIDDLE);
    for _ in 0..2 {
        instance.add_edge(first, last, 2.0).unwrap();
    }
    instance
}

fn plain() -> Instance {
    network(|instance, u, v| drop(instance.add_edge(u, v, 2.0)))
}

/// Two routes through the middle, and lengths that hold under any rule.
fn flow() -> Answer {
    let mut answer = Answer::new(Problem::Flow, 2);
    answer.bundles = vec![bundle(0, 2.0, &[&[0, 2], &[1, 3]])];
    answer.lengths = vec![1.0; 6];
    (answer.value, answer.bound) = (Some(4.0), Some(24.0));
    verify(&plain(), &answer).expect("it is true without rules");
    answer
}

#[test]
fn a_path_against_a_one_way_edge() {
    let instance = network(|instance, u, v| drop(instance.add_one_way(u, v, 2.0)));
    let edge = EdgeId::new(3);
    assert_eq!(
        verify(&instance, &flow()),
        Err(Rejection::WrongWay { bundle: 0, edge })
    );
    let turned = network(|instance, u, v| drop(instance.add_one_way(v, u, 2.0)));
    assert!(verify(&turned, &flow()).is_ok());
}

#[test]
fn one_direction_overloaded() {
    let instance = network(|instance, u, v| drop(instance.add_duplex(u, v, [1.5, 0.5])));
    let mut answer = flow();
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::Missing(Claim::ReverseLengths))
    );
    answer.reverse_lengths = Some(vec![1.0; 6]);
    assert_eq!(
        verify(&plain(), &answer),
        Err(Rejection::Unexpected(Claim::ReverseLengths))
    );
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::DirectionOverload {
            edge: EdgeId::new(3),
            reverse: true,
            load: 2.0,
            capacity: 0.5
        })
    );
}

#[test]
fn a_length_counts_in_its_own_direction_only() {
    let instance = network(|instance, u, v| drop(instance.add_duplex(u, v, [0.0, 2.0])));
    let mut answer = flow();
    answer.lengths = vec![0.0, 0.0, 0.5, 9.0, 0.5, 0.5];
    answer.reverse_lengths = Some(vec![0.0, 0.0, 0.0, 0.5, 0.0, 0.0]);
    assert_eq!(verify(&instance, &answer).unwrap().proven_bound, Some(8.0));
    answer.reverse_lengths = Some(vec![0.0; 6]);
    assert!(matches!(
        verify(&instance, &answer),
        Err(Rejection::ShortBundle { length: 0.5, .. })
    ));
}

#[test]
fn a_shared_node() {
    let mut instance = plain();
    instance.set_disjoint(Disjoint::Nodes);
    assert_eq!(
        verify(&instance, &flow()),
        Err(Rejection::SharedNode {
            bundle: 0,
            node: MIDDLE
        })
    );
}

#[test]
fn transit_through_a_node_that_bars_it() {
    let mut instance = plain();
    for end in [0, 2] {
        instance.set_transit(NodeId::new(end), false).unwrap();
    }
    assert!(verify(&instance, &flow()).is_ok());
    instance.set_transit(MIDDLE, false).unwrap();
    assert_eq!(
        verify(&instance, &flow()),
        Err(Rejection::NoTransit {
            bundle: 0,
            node: MIDDLE
        })
    );
}

#[test]
fn a_pairs_own_number_of_routes() {
    let (mut instance, pair) = (plain(), PairId::new(0));
    instance.set_pair_routes(pair, 3).unwrap();
    assert_eq!(
        verify(&instance, &flow()),
        Err(Rejection::BundleSize {
            bundle: 0,
            paths: 2,
            routes: 3
        })
    );

    let mut instance = plain();
    let pair = instance.add_pair(NodeId::new(0), MIDDLE, 1.0).unwrap();
    instance.set_pair_routes(pair, 1).unwrap();
    let mut answer = flow();
    answer.lengths[0] = 0.5;
    assert!(verify(&instance, &answer).is_ok());
    answer.lengths[0] = 0.25;
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::ShortOwnBundle {
            pair,
            paths: 1,
            length: 0.25,
            most: 2
        })
    );
}

#[test]
fn a_cut_and_its_pairs_are_judged_under_the_rules() {
    let mut cut = Answer::new(Problem::Cut, 2);
    (cut.cut, cut.lengths) = (Some(edges(&[4, 5])), vec![1.0; 6]);
    (cut.value, cut.bound, cut.status) = (Some(4.0), Some(0.0), Status::Bounded);
    cut.relaxation = Some(Relaxation::new(0.0, 12.0));
    assert_eq!(
        verify(&plain(), &cut),
        Err(Rejection::PairNotCut(PairId::new(0)))
    );

    let (mut instance, rule) = (plain(), Rule::DisjointNodes);
    instance.set_disjoint(Disjoint::Nodes);
    assert!(verify(&instance, &cut).is_ok());
    assert_eq!(
        verify_duality(&instance, &Duality::new(flow(), cut.clone(), Vec::new())),
        Err(Rejection::NotUnderRule {
            claim: Claim::Problem,
            rule
        })
    );
    cut.proven_factor = Some(4.0);
    assert_eq!(
        verify(&instance, &cut),
        Err(Rejection::NotUnderRule {
            claim: Claim::ProvenFactor,
            rule
        })
    );
    (cut.proven_factor, cut.routes) = (None, 4);
    assert_eq!(
        verify(&instance, &cut),
        Err(Rejection::NotSetAside(PairId::new(0)))
    );
}
