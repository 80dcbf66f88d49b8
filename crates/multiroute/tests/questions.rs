//! Every question on awkward small instances. Each call has the checker confirm its answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use multiroute::graph::{NodeId, PairId};
use multiroute::{Answer, Control, Error, Instance, Method, Options, Program, Status};
use multiroute_testkit::{brute, random};

fn ask_everything(instance: &Instance, options: &Options) -> Vec<Answer> {
    let questions = [
        multiroute::flow,
        multiroute::concurrent,
        multiroute::cut,
        multiroute::sparsest,
    ];
    let programs = [
        Program::Cut,
        Program::Flow,
        Program::FlowDual,
        Program::Concurrent,
    ];
    let duality = multiroute::duality(instance, options).unwrap();
    assert!(duality.holds);
    let answers = questions.map(|ask| ask(instance, options)).into_iter();
    let answers = answers.chain(programs.map(|program| multiroute::lp(instance, program, options)));
    answers
        .map(|answer| answer.unwrap_or_else(|error| panic!("{error} on {instance:?}")))
        .collect()
}

#[test]
fn pairs_with_too_few_routes_are_set_aside_unless_strict() {
    for seed in 0..150 {
        let mut instance = random::multigraph(&mut random::rng(seed), 8, 24, 5);
        instance
            .add_pair(NodeId::new(0), NodeId::new(1), 0.0)
            .unwrap();
        let (routes, strict) = (1 + seed as usize % 5, seed % 3 == 0);
        let lacks = |pair: &PairId| {
            brute::routes(&instance, instance.pairs()[pair.index()].ends(), &[]) < routes
        };
        let expected: Vec<_> = (0..instance.pairs().len())
            .map(PairId::new)
            .filter(|pair| !strict && lacks(pair))
            .collect();
        let method = if seed % 2 == 0 {
            Method::Best
        } else {
            Method::Paper
        };
        let options = Options::new(routes)
            .with_strict(strict)
            .with_method(method)
            .with_effort(0.1);
        for answer in ask_everything(&instance, &options) {
            assert_eq!(answer.set_aside, expected, "seed {seed}");
        }
    }
}

#[test]
fn without_pairs_or_edges_the_answers_are_zero_or_absent() {
    for instance in [
        Instance::new(),
        random::build(2, &[(0, 1, 1.0)], &[]),
        random::build(2, &[], &[(0, 1, 1.0)]),
    ] {
        let answers = ask_everything(&instance, &Options::new(2));
        let values: Vec<_> = answers.iter().map(|answer| answer.value).collect();
        assert_eq!(
            values,
            [
                Some(0.0),
                None,
                Some(0.0),
                None,
                Some(0.0),
                Some(0.0),
                Some(0.0),
                None
            ]
        );
        assert!(
            answers
                .iter()
                .all(|answer| answer.status == Status::Optimal)
        );
    }
}

#[test]
fn a_run_cancelled_at_any_point_still_answers() {
    let mut interrupted = 0;
    for seed in 0..60 {
        let instance = random::multigraph(&mut random::rng(seed), 12, 50, 10);
        for ask in [
            multiroute::flow,
            multiroute::concurrent,
            multiroute::cut,
            multiroute::sparsest,
        ] {
            let (flag, reports) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
            let control = Control::new()
                .with_cancel(flag.clone())
                .with_progress(move |_| {
                    flag.store(
                        reports.fetch_add(1, Ordering::Relaxed) >= seed as usize / 2,
                        Ordering::Relaxed,
                    );
                });
            let answer = ask(
                &instance,
                &Options::new(2).with_effort(0.1).with_control(control),
            )
            .unwrap();
            assert!(
                answer.cut.is_none()
                    || answer.separated.is_some()
                    || brute::is_cut(&instance, 2, &answer.cut.unwrap())
            );
            interrupted += usize::from(answer.status == Status::Interrupted);
        }
    }
    assert!(interrupted > 40, "only {interrupted} runs were cut short");
}

#[test]
fn no_time_at_all_gives_a_real_cut_and_the_bound_zero() {
    let edges = [(0, 1, 1.0), (0, 1, 2.0), (0, 1, 3.0)];
    let instance = random::build(2, &edges, &[(0, 1, 1.0), (1, 0, 1.0)]);
    let options = Options::new(2).with_control(Control::new().with_time_limit(Duration::ZERO));
    assert!(
        ask_everything(&instance, &options)
            .iter()
            .all(|answer| answer.status == Status::TimeLimit)
    );
    let answer = multiroute::cut(&instance, &options).unwrap();
    assert!(brute::is_cut(&instance, 2, &answer.cut.unwrap()));
    assert_eq!(answer.bound, Some(0.0));
}

#[test]
fn a_stopped_cut_takes_narrow_streets_and_not_the_wide_links_at_the_ends() {
    let wide = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)].map(|(u, v)| (u, v, 1e6));
    let edges = [&wide[..], &[(1, 4, 2.0), (2, 5, 3.0), (1, 5, 4.0)]].concat();
    let instance = random::build(6, &edges, &[(0, 3, 1.0), (3, 0, 1.0)]);
    let options = Options::new(2).with_control(Control::new().with_time_limit(Duration::ZERO));
    let answer = multiroute::cut(&instance, &options.with_effort(0.0)).unwrap();
    assert_eq!(
        (answer.status, answer.value),
        (Status::TimeLimit, Some(5.0))
    );
}

#[test]
fn options_out_of_range_are_the_callers_fault() {
    let instance = random::build(2, &[(0, 1, 1.0)], &[(0, 1, 1.0)]);
    let refusal = |options: Options| multiroute::sparsest(&instance, &options).unwrap_err();
    assert!(matches!(refusal(Options::new(0)), Error::Routes(0)));
    assert!(matches!(refusal(Options::new(1001)), Error::Routes(1001)));
    assert!(matches!(
        refusal(Options::new(1).with_effort(f64::NAN)),
        Error::Effort(_)
    ));
    assert!(matches!(
        multiroute::worst(
            &instance,
            multiroute::Budget::Links(1),
            &Options::new(1).with_method(Method::Paper)
        ),
        Err(Error::PaperWorst)
    ));
    assert!(refusal(Options::new(1).with_gap(f64::NAN)).is_bad_input());
}

/// HiGHS cannot solve the master program of these capacities.
#[test]
fn a_failure_of_the_solver_leaves_a_valid_answer() {
    let edges = [(0, 2, 3.0), (2, 0, 1e-30), (2, 0, 1.0), (2, 0, 1e-100)];
    let instance = random::build(3, &edges, &[(0, 2, 1.0)]);
    for ask in [multiroute::concurrent, multiroute::sparsest] {
        let answer = ask(&instance, &Options::new(2)).unwrap();
        let (value, bound) = (answer.value.unwrap(), answer.bound.unwrap());
        assert!(
            value.min(bound) > 0.99 && value.max(bound) < 1.01,
            "{answer:?}"
        );
        assert!(answer.status == Status::Optimal || answer.solver_failure.is_some());
    }
}
