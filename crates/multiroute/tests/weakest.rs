//! Sparsest cuts and worst losses against brute force. Each call has the checker confirm its answer.

use multiroute::duality::{Claim, Flaw, Rejection, verify};
use multiroute::graph::{Cut, EdgeId, LinkId, LinkState, NodeId, PairId, ProofCase, ProofRow};
use multiroute::lp::{self, BranchAndCut, Engine, SurplusBound};
use multiroute::{Answer, Budget, Control, Instance, Method, Options, Status};
use multiroute_testkit::{brute, random};
use rand::Rng;

/// A question with its optimum: the sparsest cut, or else the worst loss within the budget.
struct Trial {
    seed: u64,
    instance: Instance,
    options: Options,
    budget: Option<Budget>,
    optimum: f64,
}

/// Small awkward instances with h from 1 to 4. Half have random rules, and a fifth are strict.
fn trials(count: u64) -> impl Iterator<Item = Trial> {
    (0..count).filter_map(|seed| {
        let rng = &mut random::rng(seed);
        let mut instance = random::multigraph(rng, 6, 12, 12);
        if rng.random() {
            instance = random::with_rules(rng, &instance);
        }
        let (routes, strict) = (1 + seed as usize % 4, seed % 5 == 0);
        let pairs = instance.pairs().iter().enumerate();
        let pairs =
            pairs.filter(|(_, pair)| strict || !brute::separates(&instance, routes, &[], pair));
        let active = instance.with_pairs(&Vec::from_iter(pairs.map(|(at, _)| PairId::new(at))));
        let active = active.unwrap();
        let share = instance.capacities().iter().sum::<f64>() * rng.random_range(0.0..0.5);
        let budgets = [
            None,
            Some(Budget::Links(rng.random_range(0..5))),
            Some(Budget::Capacity(share)),
        ];
        let budget = budgets[seed as usize % 3];
        let optimum = match budget {
            Some(budget) => worst_loss(&active, routes, budget),
            None => brute::sparsest_cut(&active, routes)?,
        };
        let options = Options::new(routes).with_strict(strict);
        Some(Trial {
            seed,
            instance,
            options,
            budget,
            optimum,
        })
    })
}

fn worst_loss(instance: &Instance, routes: usize, budget: Budget) -> f64 {
    let fits = |cut: &Vec<EdgeId>| match budget {
        Budget::Links(links) => cut.len() <= links as usize,
        Budget::Capacity(capacity) => brute::capacity(instance, cut) <= capacity,
        _ => unreachable!(),
    };
    let exposed = |cut: Vec<EdgeId>| {
        let pairs = instance.pairs().iter();
        let lost = pairs.filter(|pair| brute::separates(instance, routes, &cut, pair));
        lost.map(|pair| pair.demand).sum::<f64>()
    };
    brute::edge_sets(instance)
        .filter(fits)
        .map(exposed)
        .fold(0.0, f64::max)
}

/// Proves the bound of a worst loss anew, by branch and cut.
fn with_proof(instance: &Instance, mut answer: Answer) -> Answer {
    let all = (0..instance.pairs().len()).map(PairId::new);
    let pairs = Vec::from_iter(all.filter(|pair| !answer.set_aside.contains(pair)));
    let active = instance.with_pairs(&pairs).unwrap();
    let (active, budget) = match answer.budget {
        Some(Budget::Links(links)) => (active.with_unit_capacities(), links.into()),
        Some(Budget::Capacity(capacity)) => (active, capacity),
        _ => unreachable!(),
    };
    if answer.exhaustive {
        let start = Cut::new(&active, answer.cut_edges().iter().copied());
        let mut search = BranchAndCut::worst(&active, answer.routes, budget, &start, &[]).unwrap();
        let mut found = search.certify(0.05, &Control::new()).unwrap();
        for row in &mut found.proof.rows {
            if let ProofRow::Exposed { pair, .. } = row {
                *pair = pairs[pair.index()];
            }
        }
        answer.claim(answer.value(), found.certified, None);
        (answer.exhaustive, answer.bound_proof) = (false, Some(found.proof));
        verify(instance, &answer).unwrap();
    }
    answer
}

impl Trial {
    fn ask(&self, method: Method, effort: f64) -> Answer {
        let options = self.options.clone().with_method(method).with_effort(effort);
        let answer = match self.budget {
            Some(budget) => multiroute::worst(&self.instance, budget, &options),
            None => multiroute::sparsest(&self.instance, &options),
        };
        answer.unwrap_or_else(|error| panic!("seed {}: {error}", self.seed))
    }

    /// The same, but a worst loss has the proof of branch and cut for its bound, and not an exhaustive search.
    fn ask_for_proof(&self) -> Answer {
        let answer = self.ask(Method::Exact, 0.05);
        match self.budget {
            Some(_) => with_proof(&self.instance, answer),
            None => answer,
        }
    }

    /// Brute force adds floats as they come, so its figures are off in the last places.
    fn is_bound(&self, bound: f64) -> bool {
        match self.budget {
            Some(_) => bound >= self.optimum * (1.0 - 1e-14),
            None => bound <= self.optimum * (1.0 + 1e-14),
        }
    }
}

#[test]
fn the_exact_method_equals_brute_force_and_no_bound_passes_it() {
    let (mut trees, mut uncertified) = (0, 0);
    for trial in trials(360) {
        for (method, effort) in [
            (Method::Exact, 0.0),
            (Method::Exact, 0.05),
            (Method::Best, 3e-4),
        ] {
            let (answer, seed) = (trial.ask(method, effort), trial.seed);
            assert!(trial.is_bound(answer.bound.unwrap()), "seed {seed}");
            if method == Method::Exact {
                let found = Status::of(answer.value.unwrap(), trial.optimum, None);
                assert_eq!([found, answer.status], [Status::Optimal; 2], "seed {seed}");
            }
            assert!(answer.bound_certified || effort == 0.0, "seed {seed}");
            trees += usize::from(
                answer
                    .bound_proof
                    .is_some_and(|proof| proof.cases.len() > 1),
            );
            uncertified += usize::from(!answer.bound_certified);
        }
    }
    assert!(trees > 10 && uncertified > 20, "{trees} {uncertified}");
}

#[test]
fn no_multipliers_splits_or_price_prove_more_than_the_optimum() {
    let mut close = 0;
    for trial in trials(200) {
        let mut answer = trial.ask_for_proof();
        let Some(honest) = answer.bound_proof.take() else {
            continue;
        };
        answer.bound = Some(trial.budget.map_or(0.0, |_| f64::MAX));
        answer.status = Status::Interrupted;
        let rng = &mut random::rng(trial.seed);
        for _ in 0..20 {
            let (mut proof, factor) = (honest.clone(), rng.random_range(1.0..1.2));
            proof.ceiling *= rng.random_range(1.0..2.0);
            proof.price = proof.price.map(|price| price * factor);
            for case in &mut proof.cases {
                let all = case.multipliers.iter_mut();
                all.for_each(|entry| entry.1 *= rng.random_range(1.0..=factor));
                if let Some(split) = case.split.as_mut().filter(|_| rng.random_ratio(1, 4)) {
                    *split = (
                        LinkId::new(rng.random_range(0..honest.links.len())),
                        LinkState::Cut,
                    );
                }
            }
            answer.bound_proof = Some(proof);
            let proven = verify(&trial.instance, &answer)
                .unwrap()
                .proven_bound
                .unwrap();
            assert!(trial.is_bound(proven), "seed {}", trial.seed);
            close += usize::from((proven - trial.optimum).abs() < 0.1 * trial.optimum);
        }
    }
    assert!(close > 100, "{close}");
}

/// Five nodes with a link of capacity 1 and a demand of 1 between any two.
fn complete() -> Instance {
    let all = Vec::from_iter((0..5).flat_map(|u| (0..u).map(move |v| (u, v, 1.0))));
    random::build(5, &all, &all)
}

#[test]
fn both_engines_count_a_bundle_by_its_surplus() {
    // Three of five parallel links must go to leave fewer than three routes, and (11) gives 5 / 3.
    let parallel = random::build(2, &[(0, 1, 1.0); 5], &[(0, 1, 1.0)]);
    let ratio = |instance: &Instance, routes, engine| {
        let options = lp::Options::new().with_engine(engine).with_gap(1e-3);
        SurplusBound::new(instance, routes, &options).unwrap().ratio
    };
    assert!((2.99..=3.0).contains(&ratio(&parallel, 3, Engine::Auto)));
    for seed in 0..40 {
        let instance = random::multigraph(&mut random::rng(seed), 8, 40, 10);
        let [exact, quick] =
            [Engine::Simplex, Engine::FirstOrder].map(|engine| ratio(&instance, 2, engine));
        assert!((exact - quick).abs() <= 0.01 * exact, "seed {seed}");
    }
}

#[test]
fn a_search_that_runs_out_of_work_concedes_a_lower_ratio() {
    let instance = complete();
    let optimum = brute::sparsest_cut(&instance, 3).unwrap();
    let mut answer = multiroute::sparsest(&instance, &Options::new(3).with_effort(0.0)).unwrap();
    let (start, mut conceded) = (Cut::new(&instance, answer.cut.clone().unwrap()), 0);
    for step in 1..40 {
        let mut search = BranchAndCut::sparsest(&instance, 3, &start, &[]).unwrap();
        let found = search
            .certify(1e-4 * 1.2_f64.powi(step), &Control::new())
            .unwrap();
        conceded += usize::from(
            found.proof.price < Some(0.999 * optimum) && found.certified > 0.5 * optimum,
        );
        answer.bound_proof = Some(found.proof);
        let proven = verify(&instance, &answer).unwrap().proven_bound.unwrap();
        assert!(found.certified <= proven && proven <= optimum * (1.0 + 1e-14));
    }
    assert!(conceded > 0);
}

#[test]
fn each_false_claim_is_refused_for_its_own_reason() {
    let instance = complete();
    let honest = multiroute::worst(&instance, Budget::Links(3), &Options::new(2)).unwrap();
    let honest = with_proof(&instance, honest);
    assert_eq!((honest.value, honest.bound), (Some(4.0), Some(4.0)));
    let forged = |forge: &dyn Fn(&mut Answer)| {
        let mut answer = honest.clone();
        forge(&mut answer);
        verify(&instance, &answer).unwrap_err()
    };
    for budget in [Budget::Links(2), Budget::Capacity(2.9)] {
        assert_eq!(
            forged(&|answer| answer.budget = Some(budget)),
            Rejection::OverBudget
        );
    }
    assert_eq!(
        forged(&|answer| answer.budget = None),
        Rejection::Missing(Claim::Budget)
    );
    let weaker: [&dyn Fn(&mut Answer); 3] = [
        &|answer| answer.bound_proof = None,
        &|answer| {
            answer.bound_proof.as_mut().unwrap().cases = vec![ProofCase::new(Vec::new(), None)]
        },
        &|answer| answer.budget = Some(Budget::Links(9)),
    ];
    for forge in weaker {
        assert!(matches!(
            forged(forge),
            Rejection::Unproven { .. } | Rejection::FlawedProof { .. }
        ));
    }

    let proof = honest.bound_proof.as_ref().unwrap();
    let ends = instance.pairs()[0].ends();
    let joins = |link: &multiroute::graph::Link| ends.iter().all(|end| link.ends.contains(end));
    let direct = vec![LinkId::new(proof.links.iter().position(joins).unwrap())];
    let nodes = [0, 1].map(NodeId::new);
    let path = ProofRow::Tree {
        terminals: nodes.to_vec(),
        links: direct.clone(),
    };
    let forest = ProofRow::Forest {
        nodes: nodes.to_vec(),
        links: Vec::new(),
    };
    let exposed = |pair, row: &ProofRow| ProofRow::Exposed {
        pair: PairId::new(pair),
        row: Box::new(row.clone()),
    };
    for (row, flaw) in [
        (path.clone(), Flaw::NotApart(nodes)),
        (exposed(1, &path), Flaw::NotApart(nodes)),
        (exposed(10, &path), Flaw::NotAtStake(PairId::new(10))),
        (exposed(0, &forest), Flaw::NegativeFactor),
        (exposed(0, &exposed(0, &path)), Flaw::UnknownKind),
        (ProofRow::OverBudget { links: direct }, Flaw::WithinBudget),
    ] {
        let found = forged(&|answer| answer.bound_proof.as_mut().unwrap().rows[0] = row.clone());
        assert_eq!(
            found,
            Rejection::FlawedProof {
                claim: Claim::Row(0),
                flaw
            }
        );
    }

    let mut sparsest = multiroute::sparsest(&instance, &Options::new(2)).unwrap();
    sparsest.bound_proof.as_mut().unwrap().rows[0] = ProofRow::Budget { parts: 0 };
    let (claim, flaw) = (Claim::Row(0), Flaw::NoBudget);
    assert_eq!(
        verify(&instance, &sparsest),
        Err(Rejection::FlawedProof { claim, flaw })
    );
    sparsest.bound_proof.as_mut().unwrap().price = None;
    assert_eq!(
        verify(&instance, &sparsest),
        Err(Rejection::Missing(Claim::Price))
    );
}

#[test]
fn a_budget_holds_to_the_last_place() {
    // The sum of 0.1 and 0.2 is above 0.3.
    let instance = random::build(2, &[(0, 1, 0.1), (0, 1, 0.2)], &[(0, 1, 0.7)]);
    let ask = |budget| multiroute::worst(&instance, Budget::Capacity(budget), &Options::new(1));
    for (budget, exposed) in [(0.0, 0.0), (0.3, 0.0), (0.3_f64.next_up(), 0.7)] {
        let answer = ask(budget).unwrap();
        assert_eq!((answer.value, answer.bound), (Some(exposed), Some(exposed)));
    }
    for budget in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(ask(budget).unwrap_err().is_bad_input());
    }
}
