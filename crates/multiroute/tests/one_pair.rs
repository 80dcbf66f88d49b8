//! One pair's flows and cuts against brute force and the general engines. Each call has the checker
//! confirm its answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use multiroute::duality::{Claim, Flaw, Rejection, verify};
use multiroute::graph::{
    Bundle, Disjoint, EdgeId, Link, LinkId, NodeId, PairCase, PairId, PairProof, Relaxation,
};
use multiroute::lp::{self, Engine, one_pair_cut};
use multiroute::{Answer, Control, Instance, Method, Options, Program, Status};
use multiroute_testkit::{brute, hard, random};
use rand::Rng;

/// Small awkward instances with h from 1 to 4. Every other is under a random mix of the rules.
fn awkward(seed: u64, nodes: usize, edges: usize) -> (Instance, usize) {
    let rng = &mut random::rng(seed);
    let plain = random::multigraph(rng, nodes, edges, 1);
    let instance = match seed % 2 {
        0 => plain,
        _ => random::with_rules(rng, &plain),
    };
    (instance, 1 + (seed as usize / 2) % 4)
}

/// Layers of two nodes with uneven edges between them, where (1) often falls short of the cut.
fn layered(seed: u64) -> (Instance, usize) {
    let rng = &mut random::rng(seed);
    let mut edges = Vec::new();
    for [tails, heads] in [[0..1, 1..3], [1..3, 3..5], [3..5, 5..6]] {
        let most = [6_f64, 20.0, 200.0][rng.random_range(0..3)];
        for _ in 0..rng.random_range(3..8) {
            let [u, v] = [&tails, &heads].map(|layer| rng.random_range(layer.clone()));
            edges.push((u, v, most.powf(rng.random_range(0.3..1.0)).round()));
        }
    }
    let plain = random::build(6, &edges, &[(0, 5, 1.0)]);
    let instance = match seed % 2 {
        0 => plain,
        _ => random::with_rules(rng, &plain),
    };
    (instance, 2 + (seed as usize / 2) % 3)
}

/// The cheapest cut, as the least that any set of nodes costs once h − 1 of its ways out stay. Node
/// v is entered at bit 2v of a set and left at the next.
fn cheapest_by_sets(instance: &Instance, routes: usize) -> f64 {
    let (pair, nodes) = (instance.pairs()[0], instance.nodes());
    let inside = |set: u32, node: NodeId, exit: usize| set >> (2 * node.index() + exit) & 1 == 1;
    let cost = |set: u32| {
        let mut ways = Vec::new();
        for id in (0..nodes.len()).map(NodeId::new) {
            if nodes[id.index()].transit && inside(set, id, 0) && !inside(set, id, 1) {
                (instance.disjoint() == Disjoint::Nodes).then_some(())?;
                ways.push(f64::INFINITY);
            }
        }
        for edge in instance.edges() {
            let leaves = |u, v| inside(set, u, 1) && !inside(set, v, 0);
            let returns = edge.direction != multiroute::graph::Direction::OneWay;
            if leaves(edge.source, edge.target) || returns && leaves(edge.target, edge.source) {
                ways.push(edge.capacity);
            }
        }
        ways.sort_by(|a, b| b.total_cmp(a));
        Some(ways.iter().skip(pair.routes_or(routes) - 1).sum::<f64>())
    };
    let parts = |&set: &u32| inside(set, pair.source, 1) && !inside(set, pair.target, 0);
    let sets = (0..1 << (2 * nodes.len())).filter(parts);
    sets.filter_map(cost).fold(f64::INFINITY, f64::min)
}

fn close(left: f64, right: f64, share: f64) -> bool {
    (left - right).abs() <= share * left.max(right)
}

fn figures(answer: &Answer) -> [f64; 2] {
    [answer.value, answer.bound].map(Option::unwrap)
}

fn metric(instance: &Instance, bundles: &[Bundle]) -> f64 {
    let own = |bundle: &Bundle| {
        let edges = bundle.paths.iter().flatten();
        bundle.amount * (edges.map(|edge| instance.edges()[edge.index()].metric)).sum::<f64>()
    };
    bundles.iter().map(own).sum()
}

#[test]
fn every_program_equals_that_of_the_engines() {
    let general = lp::Options::new().with_engine(Engine::Simplex);
    for seed in 0..1200 {
        let (instance, routes) = match seed % 3 {
            0 => layered(seed),
            _ => awkward(seed, 9, 30),
        };
        let options = Options::new(routes).with_strict(true);
        let solved = [Program::Cut, Program::Flow, Program::Concurrent].map(|program| {
            let own = multiroute::lp(&instance, program, &options);
            (own, lp::solve(&instance, program, routes, &general))
        });
        let capped = (
            multiroute::capped(&instance, &options),
            lp::capped(&instance, routes, &general),
        );
        for (own, other) in solved.into_iter().chain([capped]) {
            let (own, Relaxation { lower, upper, .. }) = (own.unwrap(), other.unwrap().relaxation);
            let [value, bound] = figures(&own);
            assert!(close(value, bound, 1e-13), "seed {seed}: {own:?}");
            assert!(value.min(bound) <= upper, "seed {seed}");
            assert!(lower <= value.max(bound), "seed {seed}");
            assert!(
                own.bundles.len() <= instance.edges().len() + instance.nodes().len() + 2,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_flow_has_the_least_metric() {
    let general = lp::Options::new()
        .with_engine(Engine::Simplex)
        .with_short_routes(true);
    let mut shortened = 0;
    for seed in 0..600 {
        let (instance, routes) = awkward(seed, 12, 40);
        if instance.edges().iter().any(|edge| edge.capacity > 1e5) {
            continue;
        }
        let options = Options::new(routes).with_strict(true);
        let own = multiroute::flow(&instance, &options).unwrap();
        let plain = multiroute::lp(&instance, Program::Flow, &options).unwrap();
        let other = lp::solve(&instance, Program::Flow, routes, &general).unwrap();
        let [own, plain, other] =
            [own.bundles, plain.bundles, other.bundles].map(|all| metric(&instance, &all));
        assert!(close(own, other, 1e-5), "seed {seed}: {own}, {other}");
        shortened += usize::from(own < 0.999 * plain);
    }
    assert!(shortened > 20, "{shortened}");
}

#[test]
fn capacities_and_demands_may_lie_any_distance_apart() {
    for seed in 0..400 {
        let (shape, routes) = awkward(2 * seed, 7, 24);
        let rng = &mut random::rng(seed);
        let spread = [1.0, 12.0, 99.0][seed as usize % 3];
        let mut amount = || 10_f64.powf(rng.random_range(-spread..spread));
        let edges = shape.edges().iter();
        let edges = edges.map(|edge| (edge.source.index(), edge.target.index(), amount()));
        let (edges, [s, t]) = (Vec::from_iter(edges), shape.pairs()[0].ends());
        let pairs = [(s.index(), t.index(), amount())];
        let instance = random::build(shape.nodes().len(), &edges, &pairs);
        for ask in [multiroute::concurrent, multiroute::capped, multiroute::cut] {
            let answer = ask(&instance, &Options::new(routes).with_strict(true)).unwrap();
            let [value, bound] = figures(&answer);
            assert!(close(value, bound, 1e-12), "seed {seed}: {answer:?}");
        }
    }
}

#[test]
fn cuts_equal_brute_force_and_are_proven() {
    let mut proofs = [0; 2];
    for seed in 0..1600 {
        let (instance, routes) = match seed < 400 {
            true => awkward(seed, 6, 11),
            false => layered(seed),
        };
        let optimum = cheapest_by_sets(&instance, routes);
        if seed < 400 {
            let by_edges = brute::minimum_cut(&instance, routes);
            assert!(close(optimum, by_edges, 1e-14), "seed {seed}");
        }
        let options = Options::new(routes).with_strict(seed % 3 == 0);
        let answer = multiroute::cut(&instance, &options).unwrap();
        for figure in figures(&answer) {
            assert!(close(figure, optimum, 1e-12), "seed {seed}: {answer:?}");
        }
        assert!(answer.bound_certified && answer.bound_proof.is_none());
        let ruled = instance.rule_beyond_paper(routes).is_some();
        proofs[usize::from(ruled)] += usize::from(answer.pair_proof.is_some());

        let [value, bound] =
            figures(&multiroute::cut(&instance, &options.with_effort(0.0)).unwrap());
        assert!(bound <= optimum * (1.0 + 1e-14) && optimum <= value * (1.0 + 1e-14));
    }
    assert!(proofs.iter().all(|&count| count >= 5), "{proofs:?}");
}

/// Gates that need many cases, under each rule in turn.
fn branching(seed: u64) -> (Instance, usize) {
    let rng = &mut random::rng(seed);
    let routes = 2 + seed as usize % 2;
    let mut instance = hard::gates(rng, 6, routes);
    match seed % 3 {
        0 => instance = random::with_rules(rng, &instance),
        1 => instance.set_disjoint(Disjoint::Nodes),
        _ => {}
    }
    (instance, routes)
}

#[test]
fn deep_proofs_hold_and_no_changed_one_shows_more_than_the_optimum() {
    let (mut kinds, mut refused) = ([0; 4], 0);
    for seed in 0..120 {
        let (instance, routes) = branching(seed);
        let mut answer = multiroute::cut(&instance, &Options::new(routes)).unwrap();
        assert_eq!(answer.value, answer.bound, "seed {seed}");
        let Some(honest) = answer.pair_proof.take() else {
            continue;
        };
        assert!(verify(&instance, &answer).is_err(), "seed {seed}");
        for case in &honest.cases {
            kinds[match case {
                PairCase::Along(_) => 0,
                PairCase::Against(_) => 1,
                PairCase::Through(_) => 2,
                _ => 3,
            }] += 1;
        }
        let rng = &mut random::rng(seed);
        for _ in 0..20 {
            let mut proof = honest.clone();
            proof.ceiling = answer.value.unwrap().next_up();
            let at = rng.random_range(0..proof.cases.len());
            let link = LinkId::new(rng.random_range(0..=proof.links.len()));
            let node = NodeId::new(rng.random_range(0..=instance.nodes().len()));
            let ways = [
                PairCase::Along(link),
                PairCase::Against(link),
                PairCase::Through(node),
                proof.cases[0],
            ];
            let cap = PairCase::Cap(rng.random_range(0.0..2.0) * proof.ceiling);
            let own = proof.cases[at];
            let way = ways[rng.random_range(0..4)];
            let changed = match rng.random_range(0..4) {
                0 => vec![cap],
                1 => vec![way],
                2 => vec![way, cap, own],
                _ => vec![way, own, cap],
            };
            proof.cases.splice(at..=at, changed);
            answer.pair_proof = Some(proof);
            assert!(verify(&instance, &answer).is_err(), "seed {seed}");
            refused += 1;
        }
    }
    assert!(refused > 500, "{refused}");
    assert!(kinds.iter().all(|&count| count > 0), "{kinds:?}");
}

#[test]
fn each_flaw_of_a_proof_is_named() {
    let instance = hard::two_gates(3);
    let honest = multiroute::cut(&instance, &Options::new(2)).unwrap();
    let forged = |instance: &Instance, forge: &dyn Fn(&mut PairProof)| {
        let mut answer = honest.clone();
        answer.proven_factor = None;
        forge(answer.pair_proof.as_mut().unwrap());
        verify(instance, &answer).unwrap_err()
    };
    let flawed = |claim, flaw| Rejection::FlawedProof { claim, flaw };
    let (way, cap) = (PairCase::Along(LinkId::new(0)), PairCase::Cap(7225.0));
    let nowhere = PairCase::Against(LinkId::new(99));
    for (cases, position, flaw) in [
        (vec![cap], 0, Flaw::ShortFlow),
        (vec![], 0, Flaw::MissingCase),
        (vec![way, cap], 2, Flaw::MissingCase),
        (vec![cap, cap], 1, Flaw::SpareCase),
        (vec![way, cap, way, cap, cap], 2, Flaw::NoOpenWay),
        (vec![nowhere, cap, cap], 0, Flaw::NoOpenWay),
        (vec![PairCase::Through(NodeId::new(4))], 0, Flaw::NoOpenWay),
    ] {
        let found = forged(&instance, &|proof| proof.cases.clone_from(&cases));
        assert_eq!(found, flawed(Claim::Case(position), flaw), "{cases:?}");
    }
    for number in [-1.0, f64::INFINITY, f64::NAN] {
        for found in [
            forged(&instance, &|proof| proof.ceiling = number),
            forged(&instance, &|proof| {
                proof.cases = vec![PairCase::Cap(number)]
            }),
        ] {
            assert!(matches!(found, Rejection::BadNumber { .. }), "{found}");
        }
    }
    for number in [5e-324, f64::MAX] {
        let found = forged(&instance, &|proof| {
            proof.cases = vec![PairCase::Cap(number)]
        });
        assert_eq!(found, flawed(Claim::Case(0), Flaw::ShortFlow));
    }
    let found = forged(&instance, &|proof| proof.pair = PairId::new(1));
    assert!(matches!(found, Rejection::OutOfRange { .. }), "{found}");
    let found = forged(&instance, &|proof| proof.links[1] = proof.links[0].clone());
    assert!(found.to_string().contains("already in use"), "{found}");

    let mut flow = multiroute::flow(&instance, &Options::new(2)).unwrap();
    flow.pair_proof.clone_from(&honest.pair_proof);
    assert_eq!(
        verify(&instance, &flow),
        Err(Rejection::Unexpected(Claim::PairProof))
    );
}

#[test]
fn the_links_of_a_proof_obey_the_rules() {
    // 0 ══ 1 ══ 2, and a one-way edge from 2 to 0.
    let edges = [(0, 1, 1.0), (1, 2, 1.0), (0, 1, 1.0), (1, 2, 1.0)];
    let mut plain = random::build(3, &edges, &[(0, 2, 1.0)]);
    let [source, middle, target] = [0, 1, 2].map(NodeId::new);
    let back = plain.add_one_way(target, source, 1.0).unwrap();
    let (mut apart, mut barred) = (plain.clone(), plain.clone());
    apart.set_disjoint(Disjoint::Nodes);
    barred.set_transit(middle, false).unwrap();
    let link = |edges: &[usize]| {
        let edges = edges.iter().copied().map(EdgeId::new);
        Link::new([source, target], edges.collect())
    };
    for (instance, second, position, flaw) in [
        (plain, link(&[4]), 1, Flaw::WrongWay(back)),
        (apart, link(&[2, 3]), 1, Flaw::SharedNode(middle)),
        (barred, link(&[2, 3]), 0, Flaw::NoTransit(middle)),
    ] {
        let mut answer = multiroute::cut(&instance, &Options::new(2).with_strict(true)).unwrap();
        let (links, cases) = (vec![link(&[0, 1]), second], vec![PairCase::Cap(1.0)]);
        answer.pair_proof = Some(PairProof::new(PairId::new(0), links, 1.0, cases));
        let claim = Claim::Link(position);
        assert_eq!(
            verify(&instance, &answer),
            Err(Rejection::FlawedProof { claim, flaw })
        );
    }
}

#[test]
fn a_proof_names_its_pair_among_those_set_aside_and_needs_format_2() {
    let gates = hard::two_gates(3);
    let mut instance = gates.clone();
    let (pair, lonely) = (gates.pairs()[0], instance.add_node("lonely"));
    instance.clear_pairs();
    instance.add_pair(pair.source, lonely, 1.0).unwrap();
    let own = instance.add_pair(pair.source, pair.target, 1.0).unwrap();
    let saved = |routes| {
        let answer = multiroute::cut(&instance, &Options::new(routes)).unwrap();
        let outcome = multiroute_io::Outcome::Answer(answer.clone());
        let json = multiroute_io::ResultFile::new(instance.clone(), outcome).to_json();
        let read = multiroute_io::ResultFile::from_json(&json, "result").unwrap();
        assert_eq!(read.outcome, multiroute_io::Outcome::Answer(answer.clone()));
        (answer, json)
    };
    assert!(saved(1).1.contains("multiroute-result/1"));
    let (mut answer, json) = saved(2);
    assert!(json.contains("multiroute-result/2"));
    let proof = answer.pair_proof.as_mut().unwrap();
    assert_eq!(std::mem::replace(&mut proof.pair, PairId::new(0)), own);
    let found = verify(&instance, &answer).unwrap_err();
    assert!(found.to_string().contains("not at stake"), "{found}");
}

#[test]
fn the_hard_networks_get_their_optima() {
    let flow = multiroute::flow(&hard::comb(1000), &Options::new(1)).unwrap();
    assert_eq!((figures(&flow), flow.bundles.len()), ([1000.0; 2], 1000));

    let (modules, options) = (hard::two_modules(300), Options::new(2));
    let flow = multiroute::flow(&modules, &options).unwrap();
    assert_eq!((figures(&flow), flow.bundles.len()), ([602.0; 2], 301));
    let cut = multiroute::cut(&modules, &options).unwrap();
    assert_eq!(figures(&cut), [301.0; 2]);

    let gates = hard::two_gates(100);
    let cut = multiroute::cut(&gates, &options).unwrap();
    assert_eq!(figures(&cut), [7250.0; 2]);
    assert_eq!(cut.relaxation, Some(Relaxation::new(7225.0, 7225.0)));
    assert!(cut.proven_factor.is_some());
    let paper = multiroute::cut(&gates, &options.with_method(Method::Paper)).unwrap();
    assert_eq!((paper.bound, paper.pair_proof), (Some(7225.0), None));
}

#[test]
fn a_wide_gap_spares_a_large_witness() {
    let edges = Vec::from_iter((1..=5000).map(|capacity| (0, 1, f64::from(capacity))));
    let instance = random::build(2, &edges, &[(0, 1, 1.0)]);
    let answer = multiroute::cut(&instance, &Options::new(2)).unwrap();
    assert_eq!(figures(&answer), [4999.0 * 2500.0; 2]);
    assert!(answer.relaxation.unwrap().gap() <= 0.01 && answer.bundles.len() < 500);
}

#[test]
fn a_stopped_run_has_a_flow_a_cut_and_true_bounds() {
    let instance = hard::uneven_grid(&mut random::rng(1), [30, 8]);
    let late = Control::new().with_time_limit(Duration::ZERO);
    let options = Options::new(3).with_control(late.clone());
    for ask in [multiroute::flow, multiroute::concurrent, multiroute::cut] {
        let optimum = ask(&instance, &Options::new(3)).unwrap().value.unwrap();
        let answer = ask(&instance, &options).unwrap();
        let [value, bound] = figures(&answer);
        assert!(0.0 < value.min(bound) && value.min(bound) <= optimum);
        assert!(optimum <= value.max(bound));
        assert!(answer.cut.is_some() || answer.status == Status::TimeLimit);
    }

    let mut answer = multiroute::cut(&instance, &Options::new(3)).unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let cancels = Control::new()
        .with_cancel(Arc::clone(&flag))
        .with_progress(move |_| flag.store(true, Ordering::Relaxed));
    for control in [late, cancels] {
        let found = one_pair_cut(&instance, 3, 1.0, &control).unwrap();
        assert!(found.stopped.is_some() && found.bound < found.cut.capacity);
        assert!(brute::is_cut(&instance, 3, &found.cut.edges));
        (answer.bound, answer.pair_proof) = (Some(found.bound), Some(found.proof));
        answer.status = Status::Interrupted;
        verify(&instance, &answer).unwrap();
    }
}
