//! The checker's verdicts against brute force, and its composure on scrambled answers.

use multiroute_duality::{Rejection, verify};
use multiroute_graph::{Answer, EdgeId, Instance, Pair, PairId, Problem, Relaxation};
use multiroute_testkit::{brute, random};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::examples::{all, network};

/// The least length of j disjoint paths, for j = 0, 1, ..., by trying every set of edges.
fn costs(instance: &Instance, pair: &Pair, lengths: &[f64]) -> Vec<f64> {
    let mut costs = vec![f64::INFINITY; brute::routes(instance, pair.ends(), &[]) + 1];
    for removed in brute::edge_sets(instance) {
        let gone: f64 = removed.iter().map(|edge| lengths[edge.index()]).sum();
        let cost = &mut costs[brute::routes(instance, pair.ends(), &removed)];
        *cost = cost.min(lengths.iter().sum::<f64>() - gone);
    }
    costs
}

fn feasible(problem: Problem, routes: usize, pairs: &[(f64, Vec<f64>)]) -> bool {
    let shortest = |costs: &[f64]| costs.get(routes).copied().unwrap_or(f64::INFINITY);
    let mut pairs = pairs.iter();
    match problem {
        Problem::Flow => pairs.all(|(_, costs)| shortest(costs) >= 1.0),
        Problem::Concurrent => {
            pairs
                .map(|(demand, costs)| demand * shortest(costs))
                .sum::<f64>()
                >= 1.0
        }
        _ => pairs
            .all(|(_, costs)| (routes..costs.len()).all(|j| costs[j] >= (j - routes + 1) as f64)),
    }
}

#[test]
fn lengths_pass_exactly_when_brute_force_finds_them_feasible() {
    let mut verdicts = [0; 2];
    for seed in 0..300 {
        let mut rng = random::rng(seed);
        let instance = random::multigraph(&mut rng, 4, 8, 3);
        // Eighths keep the reference's float sums exact.
        let top = rng.random_range(2..14);
        let draw = |_| f64::from(rng.random_range(0..top)) / 8.0;
        let lengths: Vec<f64> = instance.edges().iter().map(draw).collect();
        let measure = |pair: &Pair| (pair.demand, costs(&instance, pair, &lengths));
        let pairs: Vec<_> = instance.pairs().iter().map(measure).collect();
        for routes in 1..=4 {
            for problem in [Problem::Cut, Problem::Flow, Problem::Concurrent] {
                let mut answer = Answer::new(problem, routes);
                (answer.strict, answer.lengths) = (true, lengths.clone());
                answer.cut = (problem == Problem::Cut).then(Vec::new);
                let passed = !matches!(
                    verify(&instance, &answer),
                    Err(Rejection::ShortBundle { .. } | Rejection::ShortDemands { .. })
                );
                assert_eq!(
                    passed,
                    feasible(problem, routes, &pairs),
                    "seed {seed}, h = {routes}, {problem:?}"
                );
                verdicts[usize::from(passed)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn cuts_pass_exactly_when_brute_force_agrees() {
    for seed in 0..500 {
        let mut rng = random::rng(seed);
        let instance = random::multigraph(&mut rng, 8, 24, 6);
        let routes = rng.random_range(1..=4);
        let edges = (0..instance.edges().len()).map(EdgeId::new);
        let cut: Vec<EdgeId> = edges.filter(|_| rng.random_ratio(1, 2)).collect();
        let mut answer = Answer::new(Problem::Cut, routes);
        (answer.strict, answer.cut) = (true, Some(cut.clone()));
        answer.lengths = vec![1.0; instance.edges().len()];
        let missed = matches!(verify(&instance, &answer), Err(Rejection::PairNotCut(_)));
        assert_eq!(
            missed,
            !brute::is_cut(&instance, routes, &cut),
            "seed {seed}"
        );
    }
}

fn scramble(answer: &mut Answer, rng: &mut impl Rng) {
    const NUMBERS: [f64; 10] = [
        0.0,
        -0.0,
        5e-324,
        1e-30,
        0.3,
        1.0,
        7.0,
        1e30,
        f64::MAX,
        f64::NAN,
    ];
    let number = *NUMBERS.choose(rng).unwrap();
    let position = *[0, 1, 2, 3, 4, 5, u32::MAX as usize].choose(rng).unwrap();
    let bundle = rng.random_range(0..answer.bundles.len());
    let bundle = &mut answer.bundles[bundle];
    match rng.random_range(0..12) {
        0 => answer.value = Some(number),
        1 => answer.bound = Some(number),
        2 => answer.routes = position,
        3 => answer.relaxation = Some(Relaxation::new(0.0, number)),
        4 => answer
            .cut
            .get_or_insert_default()
            .push(EdgeId::new(position)),
        5 => bundle.amount = number,
        6 => bundle.pair = PairId::new(position),
        7 => bundle.paths.push(vec![EdgeId::new(position)]),
        8 => bundle.paths.truncate(position),
        9 => answer.problem = all().choose(rng).unwrap().problem,
        _ => answer.lengths[position % 5] = number,
    }
}

#[test]
fn scrambled_answers_are_rejected_or_still_true() {
    let (instance, answers) = (network(), all());
    let mut rng = random::rng(0);
    let mut accepted = 0;
    for _ in 0..5000 {
        let original = answers.choose(&mut rng).unwrap();
        let mut answer = original.clone();
        (0..rng.random_range(1..4)).for_each(|_| scramble(&mut answer, &mut rng));
        match verify(&instance, &answer) {
            Err(rejection) => assert!(!rejection.describe(&instance).is_empty()),
            Ok(_) if answer.problem != original.problem => {}
            Ok(_) => {
                // Each original's bound is an optimum, and its value is reached.
                let (value, bound) = (answer.value.unwrap(), answer.bound.unwrap());
                assert!(
                    (value.min(bound)..=value.max(bound)).contains(&original.bound.unwrap()),
                    "{answer:?}"
                );
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100);
}
