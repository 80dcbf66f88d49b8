//! Proofs of bounds, true and forged, on the complete graph of four nodes with unit capacities.
//!
//! Its edges, which are also the links, are 0: 01, 1: 02, 2: 03, 3: 12, 4: 13 and 5: 23.

use multiroute_duality::{Claim, Flaw, Place, Rejection, verify};
use multiroute_graph::{
    Answer, BoundProof, Disjoint, EdgeId, Instance, Link, LinkId, LinkState, NodeId, PairId,
    Problem, ProofCase, ProofRow, Relaxation, Rule, Status,
};
use multiroute_testkit::random::build;

use crate::examples::{self, edges};

const ENDS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

/// With a pair across each of the first `pairs` edges.
fn complete(pairs: usize) -> Instance {
    let all = ENDS.map(|(u, v)| (u, v, 1.0));
    build(4, &all, &all[..pairs])
}

fn nodes(positions: &[usize]) -> Vec<NodeId> {
    positions.iter().copied().map(NodeId::new).collect()
}

fn links(positions: &[usize]) -> Vec<LinkId> {
    positions.iter().copied().map(LinkId::new).collect()
}

fn paths(paths: &[&[usize]]) -> Vec<Vec<LinkId>> {
    paths.iter().copied().map(links).collect()
}

fn bundle(ends: [usize; 2], own: &[&[usize]]) -> ProofRow {
    ProofRow::Bundle {
        ends: ends.map(NodeId::new),
        paths: paths(own),
    }
}

fn detour(link: usize, own: &[&[usize]]) -> ProofRow {
    ProofRow::Detour {
        link: LinkId::new(link),
        paths: paths(own),
    }
}

/// Steps between node 0 and node 1 or 3. That to node 3 holds only if 0 and 1 are one node.
fn chain(ends: &[usize]) -> ProofRow {
    let steps: [&[&[usize]]; 2] = [&[&[0], &[3, 1]], &[&[2], &[4], &[3, 5]]];
    let step = |&end: &usize| match end {
        1 => ([1, 0].map(NodeId::new), paths(steps[0])),
        _ => ([0, 3].map(NodeId::new), paths(steps[1])),
    };
    ProofRow::Chain {
        steps: ends.iter().map(step).collect(),
        scale: 2,
    }
}

/// Two paths from each of these nodes to node 0.
fn star(ends: &[usize]) -> ProofRow {
    let legs: [&[&[usize]]; 3] = [&[&[0], &[3, 1]], &[&[1], &[5, 2]], &[&[2], &[4, 0]]];
    let leg = |&end: &usize| (NodeId::new(end), paths(legs[end - 1]));
    ProofRow::Star {
        centre: NodeId::new(0),
        legs: ends.iter().map(leg).collect(),
    }
}

fn tree(terminals: &[usize], own: &[usize]) -> ProofRow {
    ProofRow::Tree {
        terminals: nodes(terminals),
        links: links(own),
    }
}

fn forest(all: &[usize], own: &[usize]) -> ProofRow {
    ProofRow::Forest {
        nodes: nodes(all),
        links: links(own),
    }
}

fn simple(own: &[usize]) -> ProofRow {
    ProofRow::Simple { links: links(own) }
}

/// All links at one weight, and all nodes at one toll.
fn cactus([weight, toll, girth, divisor]: [u16; 4]) -> ProofRow {
    ProofRow::Cactus {
        weights: (0..6).map(|link| (LinkId::new(link), weight)).collect(),
        tolls: (0..4).map(|node| (NodeId::new(node), toll)).collect(),
        girth,
        divisor,
    }
}

/// One case with these rows and multipliers.
fn proof(rows: &[(ProofRow, f64)]) -> BoundProof {
    let link = |(edge, (u, v))| Link::new([u, v].map(NodeId::new), edges(&[edge]));
    let links = ENDS.into_iter().enumerate().map(link).collect();
    let (rows, multipliers): (_, Vec<f64>) = rows.iter().cloned().unzip();
    let case = ProofCase::new(multipliers.into_iter().enumerate().collect(), None);
    BoundProof::new(links, rows, 100.0, vec![case])
}

/// An answer that cuts everything and claims the bound 0.
fn answer(instance: &Instance, routes: usize, proof: BoundProof) -> Answer {
    let total = instance.capacities().iter().sum();
    let mut answer = Answer::new(Problem::Cut, routes);
    (answer.value, answer.bound, answer.status) = (Some(total), Some(0.0), Status::Bounded);
    answer.strict = true;
    answer.cut = Some((0..instance.edges().len()).map(EdgeId::new).collect());
    answer.lengths = vec![1.0; instance.edges().len()];
    answer.relaxation = Some(Relaxation::new(0.0, total));
    answer.bound_proof = Some(proof);
    answer
}

fn proven(instance: &Instance, routes: usize, proof: BoundProof) -> Result<f64, Rejection> {
    Ok(verify(instance, &answer(instance, routes, proof))?
        .proven_bound
        .unwrap())
}

fn flawed(claim: Claim, flaw: Flaw) -> Result<f64, Rejection> {
    Err(Rejection::FlawedProof { claim, flaw })
}

#[test]
fn each_kind_of_row_proves_what_it_should() {
    let all = complete(6);
    let alone = |routes, row, multiplier| proven(&all, routes, proof(&[(row, multiplier)]));
    assert_eq!(
        alone(2, bundle([0, 1], &[&[0], &[1, 3], &[2, 4]]), 1.0),
        Ok(2.0)
    );
    assert_eq!(alone(3, detour(0, &[&[0], &[1, 3], &[2, 4]]), 1.0), Ok(1.0));
    assert_eq!(alone(2, chain(&[1, 3]), 0.5), Ok(1.0));
    assert_eq!(alone(2, chain(&[1, 3]), 1.0), Ok(0.0));
    assert_eq!(alone(2, star(&[1, 2, 3]), 0.5), Ok(1.0));
    assert_eq!(alone(2, forest(&[0, 1, 2, 3], &[]), 1.0), Ok(3.0));
    assert_eq!(alone(3, simple(&[0, 1, 2, 3, 4, 5]), 1.0), Ok(2.0));
    // 2·x(E) ≥ 3 by weights, and 3·x(E) ≥ 5 by tolls.
    assert_eq!(alone(3, cactus([1, 0, 3, 1]), 0.5), Ok(2.0));
    assert_eq!(alone(3, cactus([1, 0, 3, 2]), 0.75), Ok(2.0));
    assert_eq!(alone(3, cactus([0, 1, 3, 1]), 0.25), Ok(2.0));
    // Node 3 is no terminal, and can stay with only one of the three that are.
    let triangle = build(
        4,
        &ENDS.map(|(u, v)| (u, v, 1.0)),
        &[(0, 1, 1.0), (0, 2, 1.0), (1, 2, 1.0)],
    );
    assert_eq!(
        proven(&triangle, 1, proof(&[(tree(&[0, 1, 2], &[2, 4, 5]), 1.0)])),
        Ok(5.0)
    );
}

#[test]
fn multipliers_that_are_too_large_only_weaken_the_bound() {
    let bound = |multiplier| {
        proven(
            &complete(6),
            2,
            proof(&[(forest(&[0, 1, 2, 3], &[]), multiplier)]),
        )
    };
    assert_eq!(
        [1.0_f64.next_up(), 1.5, 1e300, 5e-324].map(bound),
        [3.0, 2.0, 0.0, 1.0].map(Ok)
    );
}

#[test]
fn a_bound_above_the_proof_is_rejected() {
    let mut answer = answer(&complete(6), 2, proof(&[(forest(&[0, 1, 2, 3], &[]), 1.0)]));
    answer.bound = Some(3.0);
    assert!(verify(&complete(6), &answer).is_ok());
    let unproven = |claimed, proven| {
        Err(Rejection::Unproven {
            claim: Claim::Bound,
            claimed,
            proven,
        })
    };
    let mut forged = answer.clone();
    forged.bound = Some(3.0_f64.next_up());
    assert_eq!(
        verify(&complete(6), &forged),
        unproven(3.0_f64.next_up(), 3.0)
    );
    forged = answer.clone();
    forged.bound_proof.as_mut().unwrap().cases[0].multipliers[0].1 = 2.0;
    assert_eq!(verify(&complete(6), &forged), unproven(3.0, 0.0));
    forged = answer;
    forged.bound_proof.as_mut().unwrap().ceiling = 2.0;
    assert_eq!(verify(&complete(6), &forged), unproven(3.0, 2.0));
}

#[test]
fn each_false_row_is_rejected_for_its_own_reason() {
    let (node, link) = (NodeId::new, LinkId::new);
    let not_apart = |ends: [usize; 2]| Flaw::NotApart(ends.map(node));
    // The pairs are 01, 02, 03 and 12.
    for (routes, row, flaw) in [
        (2, bundle([2, 3], &[&[5], &[1, 2]]), not_apart([2, 3])),
        (2, bundle([0, 1], &[&[0], &[0]]), Flaw::SharedLink(link(0))),
        (2, bundle([0, 1], &[&[0], &[1]]), Flaw::BrokenPath),
        (2, bundle([9, 9], &[&[], &[]]), Flaw::BrokenPath),
        (2, bundle([0, 1], &[&[0], &[6]]), Flaw::UnknownLink(link(6))),
        (3, bundle([0, 1], &[&[0], &[1, 3]]), Flaw::TooFewPaths),
        (2, detour(5, &[&[0], &[1, 3]]), Flaw::BrokenPath),
        (2, detour(6, &[&[0], &[1, 3]]), Flaw::UnknownLink(link(6))),
        (2, star(&[1, 2, 3]), not_apart([1, 3])),
        (2, chain(&[3]), Flaw::BrokenPath),
        (2, chain(&[1, 1]), Flaw::BrokenPath),
        (2, chain(&[]), Flaw::TooFewPaths),
        (2, star(&[1, 1]), Flaw::NotAscending),
        (3, star(&[1, 2]), Flaw::TooFewPaths),
        (2, tree(&[0, 1, 3], &[0, 2]), not_apart([1, 3])),
        (2, tree(&[0, 1, 2], &[0, 5]), Flaw::NotConnected(node(2))),
        (2, tree(&[0, 0], &[]), Flaw::NotAscending),
        (2, tree(&[0, 4], &[0]), Flaw::UnknownNode(node(4))),
        (2, forest(&[], &[]), Flaw::NoNodes),
        (2, forest(&[0, 1, 2], &[0, 1, 3]), Flaw::Cycle(link(3))),
        (2, forest(&[0, 1, 2], &[0, 2]), Flaw::Outside(link(2))),
        (2, forest(&[0, 1, 2], &[0, 0]), Flaw::NotAscending),
        (3, cactus([1, 0, 3, 1]), not_apart([1, 3])),
        (3, simple(&[0, 1, 2, 3, 4, 5]), not_apart([1, 3])),
    ] {
        let found = proven(&complete(4), routes, proof(&[(row.clone(), 1.0)]));
        assert_eq!(found, flawed(Claim::Row(0), flaw), "{row:?}");
    }
    let found = proven(&complete(2), 2, proof(&[(chain(&[1, 3]), 1.0)]));
    assert_eq!(found, flawed(Claim::Row(0), not_apart([0, 3])));
    for (routes, numbers, flaw) in [
        (4, [1, 0, 3, 1], Flaw::TooManyRoutes),
        (3, [1, 0, 4, 1], Flaw::CheapCycle(link(0))),
        (3, [1, 1, 7, 1], Flaw::CheapCycle(link(0))),
        (3, [4, 0, 3, 1], Flaw::Overweight(link(0))),
        (3, [1, 0, 3, 0], Flaw::ZeroDivisor),
    ] {
        let found = proven(&complete(6), routes, proof(&[(cactus(numbers), 1.0)]));
        assert_eq!(found, flawed(Claim::Row(0), flaw), "{numbers:?}");
    }
}

#[test]
fn each_false_link_and_case_is_rejected_for_its_own_reason() {
    let forged = |forge: fn(&mut BoundProof)| {
        let mut proof = proof(&[(forest(&[0, 1, 2, 3], &[]), 1.0)]);
        forge(&mut proof);
        proven(&complete(6), 2, proof)
    };
    assert_eq!(
        forged(|proof| proof.links[1].edges = edges(&[0, 3])),
        flawed(Claim::Link(1), Flaw::SharedEdge(EdgeId::new(0)))
    );
    assert_eq!(
        forged(|proof| proof.links[1].edges.clear()),
        flawed(Claim::Link(1), Flaw::BrokenPath)
    );
    assert_eq!(
        forged(|proof| proof.links[1].edges = edges(&[6])),
        Err(Rejection::OutOfRange {
            claim: Claim::Link(1),
            place: Place::Edge(EdgeId::new(6))
        })
    );
    assert_eq!(
        forged(|proof| proof.cases[0].multipliers[0].0 = 1),
        flawed(Claim::Case(0), Flaw::UnknownRow(1))
    );
    assert_eq!(
        forged(|proof| proof.cases[0].multipliers[0].1 = -1.0),
        Err(Rejection::BadNumber {
            claim: Claim::Multiplier(0),
            number: -1.0
        })
    );
    assert_eq!(
        forged(|proof| proof.ceiling = f64::INFINITY),
        Err(Rejection::BadNumber {
            claim: Claim::Ceiling,
            number: f64::INFINITY
        })
    );
    assert_eq!(
        forged(|proof| proof.cases.clear()),
        flawed(Claim::Case(0), Flaw::MissingCase)
    );
    assert_eq!(
        forged(|proof| proof.cases[0].split = Some((LinkId::new(0), LinkState::Cut))),
        flawed(Claim::Case(1), Flaw::MissingCase)
    );
    assert_eq!(
        forged(|proof| proof.cases[0].split = Some((LinkId::new(6), LinkState::Cut))),
        flawed(Claim::Case(0), Flaw::UnknownLink(LinkId::new(6)))
    );
    assert_eq!(
        forged(|proof| proof.cases.push(proof.cases[0].clone())),
        flawed(Claim::Case(1), Flaw::SpareCase)
    );
}

#[test]
fn a_tree_proves_the_least_bound_of_its_leaves() {
    // A link that stays leaves two of this bundle's other paths to cut. One that is cut costs 1.
    let mut proof = proof(&[(bundle([0, 1], &[&[0], &[1, 3], &[2, 4]]), 1.0)]);
    let leaf = proof.cases[0].clone();
    let bare = |split| ProofCase::new(Vec::new(), split);
    let on_last = Some((LinkId::new(5), LinkState::Cut));
    for (cases, bound) in [
        (vec![bare(on_last), leaf.clone(), bare(None)], 1.0),
        (vec![bare(on_last), bare(None), leaf.clone()], 0.0),
        (vec![bare(on_last), leaf.clone(), leaf.clone()], 2.0),
        (
            vec![
                ProofCase::new(leaf.multipliers.clone(), on_last),
                bare(None),
                bare(None),
            ],
            2.0,
        ),
    ] {
        proof.cases = cases;
        assert_eq!(
            proven(&complete(1), 2, proof.clone()),
            Ok(bound),
            "{:?}",
            proof.cases
        );
    }
}

#[test]
fn a_link_costs_what_its_narrowest_edge_does() {
    // The links are edge 0, edges 1 and 2, and edge 3. The divisor of their capacities is 2.
    let instance = build(
        3,
        &[(0, 1, 8.0), (0, 2, 7.0), (2, 1, 2.0), (0, 1, 4.0)],
        &[(0, 1, 1.0)],
    );
    let mut proof = proof(&[(bundle([0, 1], &[&[0], &[1], &[2]]), 2.5)]);
    let link = |path: &[usize]| Link::new([0, 1].map(NodeId::new), edges(path));
    proof.links = vec![link(&[0]), link(&[1, 2]), link(&[3])];
    assert_eq!(proven(&instance, 2, proof.clone()), Ok(6.0));
    proof.rows[0] = simple(&[0, 1]);
    assert_eq!(
        proven(&instance, 2, proof),
        flawed(Claim::Row(0), Flaw::Parallel(LinkId::new(1)))
    );
}

#[test]
fn only_a_cut_has_a_proof() {
    let mut flow = examples::flow();
    flow.bound_proof = Some(proof(&[]));
    assert_eq!(
        verify(&examples::network(), &flow),
        Err(Rejection::Unexpected(Claim::BoundProof))
    );
}

/// The complete graph with the pairs 01 and 23, under one rule: edge 3 leads from 1 to 2 only, routes
/// are node-disjoint, node 2 bars transit, or the pair 01 needs three routes.
fn under(rule: Rule) -> Instance {
    let mut instance = build(4, &[], &[(0, 1, 1.0), (2, 3, 1.0)]);
    for (u, v) in ENDS {
        let add = match (rule, u, v) {
            (Rule::OneWay, 1, 2) => Instance::add_one_way,
            _ => Instance::add_edge,
        };
        add(&mut instance, NodeId::new(u), NodeId::new(v), 1.0).unwrap();
    }
    match rule {
        Rule::DisjointNodes => instance.set_disjoint(Disjoint::Nodes),
        Rule::NoTransit => instance.set_transit(NodeId::new(2), false).unwrap(),
        Rule::PairRoutes => instance.set_pair_routes(PairId::new(0), 3).unwrap(),
        _ => {}
    }
    instance
}

const RULES: [Rule; 4] = [
    Rule::OneWay,
    Rule::DisjointNodes,
    Rule::NoTransit,
    Rule::PairRoutes,
];

#[test]
fn a_bundle_must_obey_the_rules_and_counts_by_its_own_pair() {
    let alone = |rule, row| proven(&under(rule), 2, proof(&[(row, 1.0)]));
    let refused = |flaw| flawed(Claim::Row(0), flaw);
    let three = || bundle([0, 1], &[&[0], &[1, 3], &[2, 4]]);
    let turned = || bundle([1, 0], &[&[0], &[4, 2]]);
    let [zero, one, two] = [0, 1, 2].map(NodeId::new);
    assert_eq!(
        RULES.map(|rule| alone(rule, three())),
        [
            refused(Flaw::WrongWay(EdgeId::new(3))),
            Ok(2.0),
            refused(Flaw::NoTransit(two)),
            Ok(1.0)
        ]
    );
    assert_eq!(
        RULES.map(|rule| alone(rule, turned())),
        [
            refused(Flaw::NotApart([one, zero])),
            Ok(1.0),
            Ok(1.0),
            refused(Flaw::TooFewPaths)
        ]
    );
    // A route may start at a node that bars transit.
    let from_two = bundle([2, 3], &[&[5], &[1, 2]]);
    assert_eq!(alone(Rule::NoTransit, from_two), Ok(1.0));
}

#[test]
fn the_rules_bind_the_inside_of_a_link() {
    // 0 ══ 2 ══ 1, as two links from 0 to 1. Edge 3 leads from 1 to 2.
    let plain = || build(3, &[(0, 2, 1.0), (2, 1, 1.0), (0, 2, 1.0)], &[(0, 1, 1.0)]);
    let [zero, one, two] = [0, 1, 2].map(NodeId::new);
    let mut instances = [(); 4].map(|()| plain());
    for (position, instance) in instances.iter_mut().enumerate() {
        let add = [Instance::add_edge, Instance::add_one_way][usize::from(position == 1)];
        add(instance, one, two, 1.0).unwrap();
    }
    instances[2].set_disjoint(Disjoint::Nodes);
    instances[3].set_transit(two, false).unwrap();
    let mut proof = proof(&[(bundle([0, 1], &[&[0], &[1]]), 1.0)]);
    proof.links = vec![
        Link::new([zero, one], edges(&[0, 1])),
        Link::new([one, zero], edges(&[3, 2])),
    ];
    let refused = |flaw| flawed(Claim::Row(0), flaw);
    assert_eq!(
        instances.map(|instance| proven(&instance, 2, proof.clone())),
        [
            Ok(1.0),
            refused(Flaw::WrongWay(EdgeId::new(3))),
            refused(Flaw::SharedNode(two)),
            refused(Flaw::NoTransit(two))
        ]
    );
}

#[test]
fn rows_and_states_that_need_groups_are_refused_under_a_rule() {
    for rule in RULES {
        for row in [
            detour(0, &[&[0], &[2, 4]]),
            chain(&[1]),
            star(&[1]),
            tree(&[0, 1], &[0]),
            forest(&[0, 1, 2, 3], &[]),
            simple(&[0]),
            cactus([3, 0, 3, 1]),
        ] {
            let found = proven(&under(rule), 2, proof(&[(row, 1.0)]));
            assert_eq!(found, flawed(Claim::Row(0), Flaw::KindUnderRule(rule)));
        }
        let split_on = |state| {
            let mut proof = proof(&[]);
            proof.cases = vec![ProofCase::new(Vec::new(), None); 3];
            proof.cases[0].split = Some((LinkId::new(0), state));
            proven(&under(rule), 1, proof)
        };
        let refused = || flawed(Claim::Case(0), Flaw::StateUnderRule(rule));
        // Without the rule, one route would force the links of both pairs to be cut.
        assert_eq!(
            [LinkState::Inside, LinkState::Kept, LinkState::Cut].map(split_on),
            [refused(), refused(), Ok(0.0)]
        );
    }
}
