//! Claims at the border between true and false.

use multiroute_duality::{Claim, Rejection, verify};
use multiroute_graph::{Answer, Instance, PairId, Problem, Relaxation, Status};
use multiroute_testkit::random::build;

use crate::examples::{bundle, concurrent, cut, edges, flow, network, pairs, sparsest};

/// An answer of 0 with nothing in its witnesses.
fn blank(instance: &Instance, problem: Problem, routes: usize) -> Answer {
    let mut answer = Answer::new(problem, routes);
    (answer.value, answer.bound, answer.status) = (Some(0.0), Some(0.0), Status::Optimal);
    answer.lengths = vec![0.0; instance.edges().len()];
    answer
}

#[test]
fn bounds_may_be_weaker_than_their_witnesses() {
    let mut answer = cut();
    (answer.bound, answer.status) = (Some(1.0), Status::TimeLimit);
    answer.relaxation = Some(Relaxation::new(0.0, 100.0));
    let verified = verify(&network(), &answer).unwrap();
    assert_eq!(verified.proven_bound, Some(7.0));
    assert_eq!(verified.relaxation, Some(Relaxation::new(7.0, 7.0)));
}

#[test]
fn a_bound_from_branching_is_not_vouched_for() {
    let mut answer = cut();
    answer.bundles.pop();
    answer.relaxation = Some(Relaxation::new(6.0, 7.0));
    answer.bound_certified = false;
    let verified = verify(&network(), &answer).unwrap();
    assert_eq!(
        (verified.bound_certified, verified.proven_bound),
        (false, Some(6.0))
    );
}

#[test]
fn a_cuts_bound_rises_to_a_multiple_of_the_common_divisor() {
    let star = |last| {
        let spokes = [(0, 1, 2.5), (0, 2, 2.5), (0, 3, last)];
        build(4, &spokes, &[(1, 2, 1.0), (1, 3, 1.0), (2, 3, 1.0)])
    };
    let mut answer = blank(&star(2.5), Problem::Cut, 1);
    let paths = [[0, 1], [0, 2], [1, 2]];
    answer.bundles = (0..3)
        .map(|pair| bundle(pair, 1.25, &[&paths[pair]]))
        .collect();
    (answer.lengths, answer.cut) = (vec![0.5; 3], Some(edges(&[0, 1])));
    (answer.value, answer.bound) = (Some(5.0), Some(5.0));
    answer.relaxation = Some(Relaxation::new(3.75, 5.0));
    assert_eq!(verify(&star(2.5), &answer).unwrap().proven_bound, Some(5.0));
    assert_eq!(
        verify(&star(3.0), &answer),
        Err(Rejection::Unproven {
            claim: Claim::Bound,
            claimed: 5.0,
            proven: 4.0
        })
    );
}

#[test]
fn values_round_to_their_safe_side() {
    let instance = build(2, &[(0, 1, 0.1), (0, 1, 0.2)], &[(0, 1, 1.0)]);
    let (below, above) = (0.3, 0.3_f64.next_up());
    let mut answer = blank(&instance, Problem::Flow, 1);
    answer.bundles = vec![bundle(0, 0.1, &[&[0]]), bundle(0, 0.2, &[&[1]])];
    answer.lengths = vec![1.0; 2];
    (answer.value, answer.bound) = (Some(below), Some(above));
    assert_eq!(verify(&instance, &answer).unwrap().value, Some(below));

    (answer.problem, answer.cut) = (Problem::Cut, Some(edges(&[0, 1])));
    answer.relaxation = Some(Relaxation::new(below, above));
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::WrongValue {
            claimed: below,
            actual: above
        })
    );
}

#[test]
fn lengths_far_apart_in_size_stay_exact() {
    let mut answer = flow();
    answer.bound = Some(12.0_f64.next_up());
    answer.lengths[4] = 5e-324;
    assert!(verify(&network(), &answer).is_ok());
    answer.bound = Some(12.0);
    assert!(matches!(
        verify(&network(), &answer),
        Err(Rejection::Unproven {
            claim: Claim::Bound,
            ..
        })
    ));
}

#[test]
fn strict_makes_a_starved_pair_decide_the_ratio() {
    for mut answer in [concurrent(), sparsest()] {
        (answer.strict, answer.set_aside) = (true, Vec::new());
        (answer.value, answer.bound, answer.status) = (Some(0.0), Some(0.0), Status::Optimal);
        answer.lengths.fill(0.0);
        if answer.problem == Problem::Sparsest {
            (answer.cut, answer.separated) = (Some(Vec::new()), Some(pairs(&[1])));
            answer.relaxation = Some(Relaxation::new(0.0, 0.0));
        }
        assert_eq!(verify(&network(), &answer).unwrap().value, Some(0.0));
    }
}

#[test]
fn a_starved_pair_without_demand_excuses_nothing() {
    let instance = build(3, &[(0, 1, 1.0)], &[(0, 1, 1.0), (0, 2, 0.0)]);
    let mut answer = blank(&instance, Problem::Concurrent, 1);
    answer.strict = true;
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::ShortDemands { total: 0.0 })
    );
}

#[test]
fn without_demand_there_is_no_factor() {
    let instance = build(2, &[(0, 1, 1.0)], &[(0, 1, 0.0)]);
    let mut answer = blank(&instance, Problem::Concurrent, 1);
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::Unexpected(Claim::Value))
    );
    (answer.value, answer.bound) = (None, None);
    assert_eq!(verify(&instance, &answer).unwrap().value, None);
    answer.status = Status::Bounded;
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::WrongStatus(Status::Bounded))
    );
}

#[test]
fn an_edge_without_capacity_is_a_route() {
    let instance = build(2, &[(0, 1, 0.0), (0, 1, 4.0)], &[(0, 1, 1.0)]);
    let mut answer = blank(&instance, Problem::Flow, 2);
    assert!(matches!(
        verify(&instance, &answer),
        Err(Rejection::ShortBundle { .. })
    ));
    answer.lengths[0] = 1.0;
    assert!(verify(&instance, &answer).is_ok());
    answer.set_aside = pairs(&[0]);
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::WronglySetAside(PairId::new(0)))
    );
}

#[test]
fn an_empty_instance_has_no_flow() {
    let instance = Instance::new();
    let answer = blank(&instance, Problem::Flow, 1000);
    assert_eq!(verify(&instance, &answer).unwrap().proven_bound, Some(0.0));
}
