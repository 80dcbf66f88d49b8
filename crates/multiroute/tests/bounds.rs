//! Bounds and exact cuts against brute force. Each call has the checker confirm its answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use multiroute::duality::verify;
use multiroute::graph::{Cut, EdgeId, LinkId, LinkState, ProofCase};
use multiroute::lp::{ArcModel, BranchAndCut};
use multiroute::{Answer, Control, Instance, Method, Options, Status};
use multiroute_testkit::{brute, random};
use rand::Rng;

/// Small awkward instances with h from 1 to 4, each with its optimum: so many of the paper's problem,
/// and as many under random mixes of the rules.
fn cases(count: u64) -> impl Iterator<Item = (u64, Instance, usize, f64)> {
    (0..2 * count).map(move |seed| {
        let rng = &mut random::rng(seed);
        let mut instance = random::multigraph(rng, 6, 13, 12);
        if seed >= count {
            instance = random::with_rules(rng, &instance);
        }
        let routes = 1 + seed as usize % 4;
        let optimum = brute::minimum_cut(&instance, routes);
        (seed, instance, routes, optimum)
    })
}

/// Brute force adds floats as they come, so its sums are off in the last places.
fn at_most(left: f64, right: f64) -> bool {
    left <= right * (1.0 + 1e-14)
}

/// A complete graph with unit capacities, and a pair between any two of its first nodes.
fn complete(nodes: usize, terminals: usize) -> Instance {
    let among = |count| {
        (0..count)
            .flat_map(|u| (0..u).map(move |v| (u, v, 1.0)))
            .collect::<Vec<_>>()
    };
    random::build(nodes, &among(nodes), &among(terminals))
}

fn exact(routes: usize) -> Options {
    Options::new(routes).with_method(Method::Exact)
}

#[test]
fn exact_cuts_equal_brute_force_and_no_bound_exceeds_it() {
    let (mut proofs, mut uncertified) = ([0; 2], [0; 2]);
    for (seed, instance, routes, optimum) in cases(400) {
        let options = exact(routes).with_strict(seed % 3 == 0);
        let best = options.clone().with_method(Method::Best).with_effort(0.01);
        for options in [
            options.clone().with_effort(0.0),
            options.with_effort(0.1),
            best,
        ] {
            let answer = multiroute::cut(&instance, &options).unwrap();
            assert!(at_most(answer.bound.unwrap(), optimum), "seed {seed}");
            if answer.method == Some(Method::Exact) {
                assert!(at_most(answer.value.unwrap(), optimum), "seed {seed}");
                assert_eq!(answer.status, Status::Optimal, "seed {seed}");
            } else {
                assert!(answer.bound_certified, "seed {seed}");
            }
            let ruled = usize::from(instance.rule_beyond_paper(routes).is_some());
            proofs[ruled] += usize::from(answer.bound_proof.is_some());
            uncertified[ruled] += usize::from(!answer.bound_certified);
        }
    }
    assert!(proofs.iter().all(|&count| count > 30), "{proofs:?}");
    assert!(
        uncertified.iter().all(|&count| count > 15),
        "{uncertified:?}"
    );
}

#[test]
fn branch_and_cut_finds_the_optimum_from_nothing() {
    for (seed, instance, routes, optimum) in cases(400) {
        let mut search = BranchAndCut::new(&instance, routes, &Cut::default(), &[]).unwrap();
        let found = search.solve(1.0, &Control::new()).unwrap();
        assert!(
            brute::is_cut(&instance, routes, &found.cut.edges),
            "seed {seed}"
        );
        assert!(at_most(found.cut.capacity, optimum), "seed {seed}");
        assert!(at_most(found.bound, optimum), "seed {seed}");
        assert_eq!(
            Status::of(optimum, found.bound, None),
            Status::Optimal,
            "seed {seed}"
        );

        let mut answer =
            multiroute::cut(&instance, &Options::new(routes).with_effort(0.0)).unwrap();
        answer.bound_proof = Some(found.proof);
        let proven = verify(&instance, &answer).unwrap().proven_bound.unwrap();
        assert!(
            found.certified <= proven && at_most(proven, optimum),
            "seed {seed}"
        );
    }
}

#[test]
fn no_multipliers_or_splits_prove_more_than_the_optimum() {
    let mut raised = 0;
    for (seed, instance, routes, optimum) in cases(300) {
        let mut answer = multiroute::cut(&instance, &exact(routes).with_effort(0.1)).unwrap();
        let Some(honest) = answer.bound_proof.take() else {
            continue;
        };
        (answer.bound, answer.status) = (Some(0.0), Status::Interrupted);
        answer.bundles.clear();
        answer.relaxation.as_mut().unwrap().lower = 0.0;
        let rng = &mut random::rng(seed);
        for _ in 0..40 {
            let mut proof = honest.clone();
            proof.ceiling = optimum * rng.random_range(1.0..3.0);
            proof.cases.clear();
            let mut pending = 1;
            while pending > 0 {
                let mut multipliers = honest.cases[rng.random_range(0..honest.cases.len())]
                    .multipliers
                    .clone();
                multipliers
                    .iter_mut()
                    .for_each(|entry| entry.1 *= rng.random_range(0.9..1.3));
                let link = LinkId::new(rng.random_range(0..proof.links.len()));
                let states = instance.rule_beyond_paper(routes).map_or(3, |_| 1);
                let state = [LinkState::Cut, LinkState::Inside, LinkState::Kept]
                    [rng.random_range(0..states)];
                let split =
                    (proof.cases.len() < 30 && rng.random_ratio(2, 3)).then_some((link, state));
                pending += if split.is_some() { 1 } else { -1 };
                proof.cases.push(ProofCase::new(multipliers, split));
            }
            answer.bound_proof = Some(proof);
            let proven = verify(&instance, &answer).unwrap().proven_bound.unwrap();
            assert!(at_most(proven, optimum), "seed {seed}");
            raised += usize::from(proven > 0.9 * optimum);
        }
    }
    assert!(raised > 100, "{raised}");
}

#[test]
fn the_arc_model_agrees_with_brute_force() {
    for (seed, instance, routes, optimum) in cases(40) {
        let found = ArcModel::minimum_cut(&instance, routes, &Control::new()).unwrap();
        for figure in [found.value.unwrap(), found.bound] {
            assert!(
                (figure - optimum).abs() <= 1e-6 * optimum.max(1.0),
                "seed {seed}"
            );
        }
    }
    let stopped = Control::new().with_cancel(Arc::new(AtomicBool::new(true)));
    let found = ArcModel::minimum_cut(&complete(7, 7), 3, &stopped).unwrap();
    assert_eq!((found.value, found.bound), (None, 0.0));
}

#[test]
fn complete_graphs_keep_half_the_routes_for_each_node_but_one() {
    for nodes in 6..=9 {
        for routes in 2..=4 {
            let kept = routes * (nodes - 1) / 2;
            let answer = multiroute::cut(&complete(nodes, nodes), &Options::new(routes)).unwrap();
            let optimum = (nodes * (nodes - 1) / 2 - kept) as f64;
            assert_eq!((answer.value, answer.bound), (Some(optimum), Some(optimum)));
            assert!(answer.bound_certified && answer.relaxation.unwrap().lower < optimum);
        }
    }
}

#[test]
fn the_paper_and_no_effort_keep_the_bound_of_program_one() {
    for options in [
        Options::new(2).with_method(Method::Paper),
        Options::new(2).with_effort(0.0),
    ] {
        let answer = multiroute::cut(&complete(6, 6), &options).unwrap();
        assert_eq!(answer.bound_proof, None);
        assert_eq!(
            answer.bound,
            answer.relaxation.map(|ends| ends.lower.ceil())
        );
    }
}

#[test]
fn the_same_question_gets_the_same_proof() {
    let ask = || multiroute::cut(&complete(8, 6), &Options::new(4).with_effort(0.01)).unwrap();
    let answer: Answer = ask();
    assert!(answer.bound_proof.is_some());
    assert_eq!(answer, ask());
}

#[test]
fn an_interrupted_search_returns_a_true_gap() {
    let instance = complete(12, 9);
    for stage in ["raising the bound", "branching"] {
        let flag = Arc::new(AtomicBool::new(false));
        let control =
            Control::new()
                .with_cancel(Arc::clone(&flag))
                .with_progress(move |progress| {
                    flag.fetch_or(progress.stage == stage, Ordering::Relaxed);
                });
        let answer = multiroute::cut(&instance, &exact(5).with_control(control)).unwrap();
        assert_eq!(answer.status, Status::Interrupted);
        assert!(answer.bound < answer.value);
    }
}

#[test]
fn a_start_that_is_false_is_ignored() {
    let (instance, other) = (complete(5, 5), complete(7, 7));
    let bundles = multiroute::cut(&other, &Options::new(2).with_effort(0.0))
        .unwrap()
        .bundles;
    let no_cut = Cut::new(&other, [0, 20].map(EdgeId::new));
    let mut search = BranchAndCut::new(&instance, 3, &no_cut, &bundles).unwrap();
    search.offer(&no_cut);
    let found = search.certify(1.0, &Control::new()).unwrap();
    assert_eq!((found.cut.capacity, found.certified), (4.0, 4.0));
    assert!(BranchAndCut::new(&instance, 0, &no_cut, &[]).is_err());
}

#[test]
fn bundles_that_break_a_rule_are_ignored_as_a_start() {
    for (seed, instance, routes, optimum) in cases(150).skip(150) {
        let plain = random::multigraph(&mut random::rng(seed), 6, 13, 12);
        let start = multiroute::cut(&plain, &Options::new(routes).with_effort(0.0)).unwrap();
        let search = BranchAndCut::new(&instance, routes, &Cut::default(), &start.bundles);
        let found = search.unwrap().solve(1.0, &Control::new()).unwrap();
        assert!(at_most(found.bound, optimum), "seed {seed}");
        assert!(at_most(found.cut.capacity, optimum), "seed {seed}");
    }
}
