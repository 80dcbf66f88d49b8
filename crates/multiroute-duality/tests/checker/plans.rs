//! Forged answers to the planner's questions, with and without risk groups.
//!
//! ```text
//! 0 ═══ 1 ── 2    e0, e1 and e2 join 0 and 1, with capacities 2, 3 and 0 and metrics 1, 2 and 5.
//!                 Pair 0 is 0 to 1 with demand 4, and pair 1 is 0 to 2 with demand 1.
//! ```

use multiroute_duality::{Claim, Rejection, verify};
use multiroute_graph::{
    Answer, EdgeId, Element, Instance, NodeId, PairId, Problem, RiskId, RiskProof, Status, Upgrade,
    WeakPoints,
};
use multiroute_testkit::random::build;

use crate::examples::{bundle, edges, pairs};

const FIRST: PairId = PairId::new(0);
const SECOND: PairId = PairId::new(1);
const DUCT: Element = Element::Risk(RiskId::new(0));

fn network() -> Instance {
    let edges = [(0, 1, 2.0), (0, 1, 3.0), (0, 1, 0.0), (1, 2, 1.0)];
    let mut instance = build(3, &edges, &[(0, 1, 4.0), (0, 2, 1.0)]);
    for (edge, metric) in [(1, 2.0), (2, 5.0)] {
        instance.set_metric(EdgeId::new(edge), metric).unwrap();
    }
    instance
}

/// The same with some of the parallel edges in one duct.
fn ducted(inside: &[usize]) -> Instance {
    let mut instance = network();
    instance.add_risk("duct", &edges(inside), &[]).unwrap();
    instance
}

fn answer(problem: Problem, value: f64) -> Answer {
    let mut answer = Answer::new(problem, 2);
    answer.set_aside = vec![SECOND];
    (answer.value, answer.bound, answer.status) = (Some(value), Some(value), Status::Optimal);
    answer
}

fn routes() -> Answer {
    let mut answer = answer(Problem::Routes, 12.0);
    answer.bundles = vec![bundle(0, 4.0, &[&[0], &[1]]), bundle(1, 1.0, &[&[0, 3]])];
    answer.weak_points = Some(vec![WeakPoints::new(
        SECOND,
        vec![vec![Element::Edge(EdgeId::new(3))]],
    )]);
    answer
}

fn capped() -> Answer {
    let mut answer = answer(Problem::Capped, 2.0);
    (answer.bundles, answer.lengths) = (
        vec![bundle(0, 2.0, &[&[0], &[1]])],
        vec![1.0, 0.0, 1.0, 0.0],
    );
    answer
}

fn upgrade() -> Answer {
    let mut answer = answer(Problem::Upgrade, 4.0);
    (answer.bundles, answer.lengths) = (
        vec![bundle(0, 4.0, &[&[0], &[1]])],
        vec![1.0, 2.0, 5.0, 0.0],
    );
    answer.upgrade = Some(Upgrade::new(1.0, Some(1.0), vec![2.0, 1.0, 0.0, 0.0], None));
    answer
}

#[track_caller]
fn forged(instance: &Instance, mut answer: Answer, forge: impl FnOnce(&mut Answer)) -> Rejection {
    let verified = verify(instance, &answer).expect("the answer starts out true");
    assert_eq!(verified.proven_bound, answer.bound);
    forge(&mut answer);
    verify(instance, &answer).expect_err("the forgery is noticed")
}

fn unproven(claimed: f64, proven: f64) -> Rejection {
    Rejection::Unproven {
        claim: Claim::Bound,
        claimed,
        proven,
    }
}

#[test]
fn forged_routes() {
    let forged = |forge: fn(&mut Answer)| forged(&network(), routes(), forge);
    let longer = |a: &mut Answer| {
        a.bundles[0] = bundle(0, 4.0, &[&[0], &[2]]);
        (a.value, a.bound) = (Some(24.0), Some(24.0));
    };
    assert_eq!(forged(longer), unproven(24.0, 12.0));
    assert_eq!(
        forged(|a| a.bundles[0].amount = 3.0),
        Rejection::WrongBundle(FIRST)
    );
    assert_eq!(
        forged(|a| a.bundles.truncate(1)),
        Rejection::WrongBundle(SECOND)
    );
    assert_eq!(
        forged(|a| a.bundles[1].paths.clear()),
        Rejection::WrongBundle(SECOND)
    );
    assert_eq!(
        forged(|a| a.bundles.push(a.bundles[0].clone())),
        Rejection::Unexpected(Claim::Bundle(2))
    );
    assert!(matches!(
        forged(|a| a.bundles[0].paths.truncate(1)),
        Rejection::BundleSize { .. }
    ));
    assert_eq!(
        forged(|a| a.weak_points = Some(Vec::new())),
        Rejection::Missing(Claim::WeakPoints)
    );
    let left_out = |a: &mut Answer| {
        (a.undecided, a.set_aside, a.weak_points) = (vec![SECOND], Vec::new(), Some(Vec::new()));
        a.bundles.truncate(1);
    };
    assert_eq!(forged(left_out), Rejection::Unexpected(Claim::Undecided));
}

#[test]
fn any_question_may_leave_pairs_undecided_but_is_then_not_optimal() {
    let mut cut = answer(Problem::Cut, 2.0);
    (cut.cut, cut.lengths) = (Some(edges(&[0, 2])), vec![1.0, 0.0, 1.0, 0.0]);
    cut.bundles = vec![bundle(0, 2.0, &[&[0], &[1]])];
    cut.relaxation = Some(multiroute_graph::Relaxation::new(2.0, 2.0));
    for mut answer in [capped(), upgrade(), cut] {
        (answer.set_aside, answer.undecided) = (Vec::new(), vec![SECOND]);
        answer.status = Status::TimeLimit;
        assert_eq!(
            forged(&network(), answer, |a| a.status = Status::Optimal),
            Rejection::Unexpected(Claim::Undecided)
        );
    }
}

#[test]
fn forged_weak_points() {
    let [first, last] = [0, 3].map(|edge| Element::Edge(EdgeId::new(edge)));
    let node = Element::Node(NodeId::new(1));
    for failures in [
        vec![],
        vec![vec![]],
        vec![vec![first]],
        vec![vec![first, last]],
        vec![vec![last], vec![node]],
    ] {
        let forge = |a: &mut Answer| a.weak_points = Some(vec![WeakPoints::new(SECOND, failures)]);
        assert_eq!(
            forged(&network(), routes(), forge),
            Rejection::WrongWeakPoints(SECOND)
        );
    }
    assert_eq!(
        verify(&ducted(&[3]), &routes()),
        Err(Rejection::WrongWeakPoints(SECOND))
    );
}

#[test]
fn forged_capped_flows() {
    let forged = |forge: fn(&mut Answer)| forged(&network(), capped(), forge);
    assert_eq!(forged(|a| a.lengths[0] = 0.5), unproven(2.0, 3.0));
    assert!(matches!(
        forged(|a| a.bundles[0].amount = 2.5),
        Rejection::Overload { .. }
    ));
    assert_eq!(
        forged(|a| a.undecided = vec![FIRST]),
        Rejection::Unexpected(Claim::Bundle(0))
    );
    let small = build(
        3,
        &[(0, 1, 2.0), (0, 1, 3.0), (0, 1, 0.0), (1, 2, 1.0)],
        &[(0, 1, 1.5), (0, 2, 1.0)],
    );
    assert_eq!(
        verify(&small, &capped()),
        Err(Rejection::DemandMissed {
            pair: FIRST,
            sent: 2.0,
            demand: 1.5
        })
    );
}

#[test]
fn forged_upgrades() {
    let forged = |forge: fn(&mut Answer)| forged(&network(), upgrade(), forge);
    fn bought(answer: &mut Answer) -> &mut Upgrade {
        answer.upgrade.as_mut().unwrap()
    }
    assert!(matches!(
        forged(|a| bought(a).added[1] = 0.0),
        Rejection::Overload {
            load: 4.0,
            capacity: 3.0,
            ..
        }
    ));
    assert_eq!(
        forged(|a| bought(a).growth = 1.5),
        Rejection::DemandMissed {
            pair: FIRST,
            sent: 4.0,
            demand: 6.0
        }
    );
    assert_eq!(
        forged(|a| bought(a).module = Some(2.0)),
        Rejection::PartOfModule(EdgeId::new(1))
    );
    assert_eq!(
        forged(|a| bought(a).added[3] = 1.0),
        Rejection::WrongValue {
            claimed: 4.0,
            actual: 5.0
        }
    );
    assert_eq!(
        forged(|a| a.lengths[0] = 1.5),
        Rejection::LengthAboveMetric(EdgeId::new(0))
    );
    assert_eq!(forged(|a| a.lengths[2] = 0.0), unproven(4.0, 0.0));
    assert_eq!(
        forged(|a| bought(a).added.truncate(2)),
        Rejection::Missing(Claim::Upgrade)
    );
    assert!(matches!(
        forged(|a| bought(a).growth = 0.0),
        Rejection::BadNumber { .. }
    ));
}

#[test]
fn routes_that_share_only_a_group() {
    let risk = RiskId::new(0);
    for answer in [routes(), capped(), upgrade()] {
        assert_eq!(
            verify(&ducted(&[0, 1]), &answer),
            Err(Rejection::SharedRisk { bundle: 0, risk })
        );
    }
}

/// With e0 and e1 in one duct, the second route must take e2.
fn routes_round_the_duct() -> Answer {
    let mut answer = routes();
    answer.bundles[0] = bundle(0, 4.0, &[&[0], &[2]]);
    (answer.value, answer.bound) = (Some(24.0), Some(24.0));
    answer.risk_proofs = vec![RiskProof::new(FIRST, 2, vec![Some(DUCT), None])];
    answer
}

#[test]
fn forged_risk_proofs() {
    let instance = ducted(&[0, 1]);
    let with = |cases: Vec<Option<Element>>| {
        forged(&instance, routes_round_the_duct(), |a| {
            a.risk_proofs[0].cases = cases
        })
    };
    assert_eq!(with(vec![None]), unproven(24.0, 12.0));
    let (edge, node) = (Element::Edge(EdgeId::new(2)), Element::Node(NodeId::new(2)));
    for cases in [
        vec![Some(DUCT)],
        vec![Some(DUCT), None, None],
        vec![Some(DUCT), Some(edge), None],
        vec![Some(node), None],
        vec![Some(Element::Risk(RiskId::new(1))), None],
    ] {
        assert_eq!(with(cases), Rejection::FlawedRiskProof(FIRST));
    }
    let more_routes = |a: &mut Answer| a.risk_proofs[0].routes = 3;
    assert_eq!(
        forged(&instance, routes_round_the_duct(), more_routes),
        Rejection::FlawedRiskProof(FIRST)
    );
    assert_eq!(
        verify(&network(), &routes_round_the_duct()),
        Err(Rejection::FlawedRiskProof(FIRST))
    );
}

#[test]
fn with_groups_each_pair_needs_a_bundle_or_a_proof() {
    let mut nothing = answer(Problem::Flow, 0.0);
    (nothing.set_aside, nothing.lengths) = (pairs(&[0, 1]), vec![0.0; 4]);
    nothing.risk_proofs = vec![RiskProof::new(FIRST, 2, vec![Some(DUCT), None])];
    let (all, two) = (ducted(&[0, 1, 2]), ducted(&[0, 1]));
    assert_eq!(
        forged(&all, nothing.clone(), |a| a.risk_proofs.clear()),
        Rejection::WronglySetAside(FIRST)
    );
    assert_eq!(
        verify(&two, &nothing),
        Err(Rejection::WronglySetAside(FIRST))
    );

    (nothing.set_aside, nothing.lengths[2]) = (vec![SECOND], 1.0);
    nothing.idle_bundles = vec![bundle(0, 0.0, &[&[0], &[2]])];
    let forged = |forge: fn(&mut Answer)| forged(&two, nothing.clone(), forge);
    assert_eq!(
        forged(|a| a.idle_bundles.clear()),
        Rejection::RoutesNotShown(FIRST)
    );
    assert!(matches!(
        forged(|a| a.idle_bundles[0].paths[1] = edges(&[1])),
        Rejection::SharedRisk { .. }
    ));
    assert_eq!(
        forged(|a| a.risk_proofs.clear()),
        Rejection::LengthNotShown {
            pair: FIRST,
            length: 0.0
        }
    );
}
