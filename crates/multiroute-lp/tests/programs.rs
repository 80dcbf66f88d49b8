//! Both engines against the arc models, combinatorial methods and the exact checker.

use std::time::Duration;

use multiroute_graph::{
    Answer, Control, Instance, PairId, Problem, Program, Status, Stop, max_flow, max_route_flow,
};
use multiroute_lp::{ArcModel, ArcSolver, Engine, Error, Options, Solution, solve};
use multiroute_testkit::random;
use rand::Rng;

const PROGRAMS: [Program; 4] = [
    Program::Cut,
    Program::Flow,
    Program::FlowDual,
    Program::Concurrent,
];

/// Solves, and has the checker confirm both witnesses.
fn checked(instance: &Instance, program: Program, routes: usize, options: &Options) -> Solution {
    let solution = solve(instance, program, routes, options).unwrap();
    let (lower, upper) = (solution.relaxation.lower, solution.relaxation.upper);
    let (value, bound) = if program == Program::Flow {
        (lower, upper)
    } else {
        (upper, lower)
    };
    let mut answer = Answer::new(Problem::Lp, routes);
    answer.program = Some(program);
    answer.strict = true;
    answer.status = Status::of(value, bound, solution.stopped);
    (answer.value, answer.bound) = (Some(value), Some(bound));
    answer.relaxation = Some(solution.relaxation);
    answer.bundles.clone_from(&solution.bundles);
    answer.lengths.clone_from(&solution.lengths);
    answer.reverse_lengths.clone_from(&solution.reverse_lengths);
    if let Err(rejection) = multiroute_duality::verify(instance, &answer) {
        panic!("{rejection:?} for {program:?} with {routes} routes on {instance:?}");
    }
    solution
}

#[track_caller]
fn assert_optimum(solution: &Solution, optimum: f64, seed: u64) {
    let found = solution.relaxation;
    assert!(found.gap() <= solution.gap, "seed {seed}: {found:?}");
    let slack = 1e-7 * optimum + 1e-9 * f64::from(found.upper == 0.0);
    assert!(
        found.lower - slack <= optimum && optimum <= found.upper + slack,
        "seed {seed}: {found:?}, {optimum}"
    );
}

/// The arc model is only as good as the tolerances of HiGHS, so it gets no far-apart capacities.
fn suits_arc_model(instance: &Instance) -> bool {
    instance.edges().iter().all(|edge| edge.capacity < 1e5)
}

#[test]
fn every_engine_equals_the_arc_model_with_and_without_rules() {
    for seed in 0..700 {
        let mut rng = random::rng(seed);
        let mut instance = random::multigraph(&mut rng, 8, 30, 5);
        let mut routes = 1 + seed as usize % 5;
        if seed >= 300 {
            // Sparser networks have spans to contract.
            let plain = random::multigraph(&mut rng, 9, 14 + 16 * (seed as usize % 2), 5);
            (instance, routes) = (random::with_rules(&mut rng, &plain), 1 + seed as usize % 3);
        }
        for program in PROGRAMS.into_iter().filter(|_| suits_arc_model(&instance)) {
            let model = ArcModel::new(&instance, program, routes).unwrap();
            let optimum = model
                .solve(ArcSolver::Simplex, &Control::new())
                .unwrap()
                .unwrap();
            for (engine, gap) in [
                (Engine::Auto, 1e-6),
                (Engine::Simplex, 1e-6),
                (Engine::FirstOrder, 0.01),
            ] {
                let options = Options::new().with_engine(engine).with_gap(gap);
                assert_optimum(
                    &checked(&instance, program, routes, &options),
                    optimum,
                    seed,
                );
            }
        }
    }
}

/// Far pairs get corridors, and many pairs start in a haze.
#[test]
fn larger_networks_reach_their_gap_with_any_number_of_threads() {
    let pool = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    };
    let pools = [1, 3].map(pool);
    for seed in 0..8 {
        let (mut rng, (side, pairs)) = (random::rng(seed), [(24, 12), (9, 250)][seed as usize % 2]);
        let mut instance = random::streets(&mut rng, side, pairs);
        if seed >= 4 {
            instance = random::with_rules(&mut rng, &instance);
        }
        let has_routes = instance.view().has_routes(instance.pairs(), 2, |_| true);
        let routed = (0..has_routes.len())
            .filter(|&pair| has_routes[pair])
            .map(PairId::new);
        let instance = instance.with_pairs(&Vec::from_iter(routed)).unwrap();
        let options = Options::new()
            .with_engine(Engine::FirstOrder)
            .with_gap(0.01);
        for program in [Program::Cut, Program::Flow, Program::Concurrent] {
            let [one, three] = pools
                .each_ref()
                .map(|pool| pool.install(|| checked(&instance, program, 2, &options)));
            assert!(
                one.relaxation.gap() <= 0.01 && one.relaxation.lower > 0.0,
                "seed {seed}"
            );
            assert_eq!(one, three, "seed {seed}");
        }
    }
}

#[test]
fn one_pair_equals_its_maximum_flow_and_kishimotos() {
    for seed in 0..600 {
        let instance = random::multigraph(&mut random::rng(seed), 8, 30, 1);
        let (graph, capacities, pair) =
            (instance.graph(), instance.capacities(), instance.pairs()[0]);
        let routes = 1 + seed as usize % 5;
        let solved = |program, routes| checked(&instance, program, routes, &Options::new());
        let plain = max_flow(&graph, &capacities, pair.ends()).value;
        assert_optimum(&solved(Program::Flow, 1), plain, seed);
        assert_optimum(&solved(Program::Cut, 1), plain, seed);
        let protected = max_route_flow(&graph, &capacities, pair.ends(), routes).value;
        assert_optimum(&solved(Program::Flow, routes), protected, seed);
        assert_optimum(
            &solved(Program::Concurrent, routes),
            protected / routes as f64 / pair.demand,
            seed,
        );
    }
}

#[test]
fn capacities_and_demands_far_apart_still_close_the_gap() {
    for seed in 0..300 {
        let mut rng = random::rng(seed);
        let shape = random::multigraph(&mut rng, 10, 40, 8);
        let (unit, spread) = (
            10_f64.powi(rng.random_range(-60..60)),
            rng.random_range(1.0..12.0),
        );
        let mut amount = |unit: f64| unit * 10_f64.powf(rng.random_range(0.0..spread));
        let edges: Vec<_> = shape
            .edges()
            .iter()
            .map(|e| (e.source.index(), e.target.index(), amount(unit)))
            .collect();
        let pairs: Vec<_> = shape
            .pairs()
            .iter()
            .map(|p| (p.source.index(), p.target.index(), amount(1.0)))
            .collect();
        for instance in [&shape, &random::build(shape.nodes().len(), &edges, &pairs)] {
            for program in [Program::Cut, Program::Flow, Program::Concurrent] {
                let found =
                    checked(instance, program, 1 + seed as usize % 4, &Options::new()).relaxation;
                assert!(found.gap() <= 1e-6, "seed {seed}, {program:?}: {found:?}");
            }
        }
    }
}

#[test]
fn many_routes_over_uneven_parallel_edges_equal_kishimoto() {
    let edges: Vec<_> = (1..=80)
        .map(|capacity| (0, 1, f64::from(capacity * capacity)))
        .collect();
    let instance = random::build(2, &edges, &[(0, 1, 1.0)]);
    let optimum = max_route_flow(
        &instance.graph(),
        &instance.capacities(),
        instance.pairs()[0].ends(),
        60,
    )
    .value;
    assert_optimum(
        &checked(&instance, Program::Flow, 60, &Options::new()),
        optimum,
        0,
    );
}

#[test]
fn a_run_without_time_still_has_true_witnesses() {
    let options = Options::new().with_control(Control::new().with_time_limit(Duration::ZERO));
    for seed in 0..100 {
        let mut rng = random::rng(seed);
        let plain = random::multigraph(&mut rng, 8, 30, 5);
        for instance in [&plain, &random::with_rules(&mut rng, &plain)] {
            for program in PROGRAMS {
                let solution = checked(instance, program, 2, &options);
                assert_eq!(
                    solution.stopped,
                    (solution.relaxation.gap() > solution.gap).then_some(Stop::TimeLimit)
                );
            }
        }
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    for seed in 0..10 {
        let instance = random::multigraph(&mut random::rng(seed), 30, 150, 60);
        for program in PROGRAMS {
            let [one, three] = [1, 3].map(|threads| {
                let pool = rayon::ThreadPoolBuilder::new()
                    .num_threads(threads)
                    .build()
                    .unwrap();
                pool.install(|| checked(&instance, program, 2, &Options::new()))
            });
            assert_eq!(one, three, "seed {seed}");
        }
    }
}

#[test]
fn empty_questions_get_the_obvious_answer_or_an_error() {
    let options = Options::new();
    let no_pairs = random::build(2, &[(0, 1, 1.0)], &[]);
    let no_edges = random::build(2, &[], &[(0, 1, 1.0)]);
    assert_eq!(
        solve(&no_pairs, Program::Flow, 1, &options)
            .unwrap()
            .relaxation
            .upper,
        0.0
    );
    assert_eq!(
        solve(&no_pairs, Program::Concurrent, 1, &options),
        Err(Error::NoDemand)
    );
    assert_eq!(
        solve(&no_edges, Program::Cut, 0, &options),
        Err(Error::NoRoutes)
    );
    assert_eq!(
        solve(&no_edges, Program::Cut, 1, &options.clone().with_gap(-1.0)),
        Err(Error::Gap(-1.0))
    );
    for program in PROGRAMS {
        assert_eq!(
            checked(&no_edges, program, 2, &options).relaxation.upper,
            0.0
        );
    }
    let empty = ArcModel::new(&Instance::new(), Program::Cut, 1).unwrap();
    assert_eq!(
        empty.solve(ArcSolver::Simplex, &Control::new()),
        Ok(Some(0.0))
    );
}

#[test]
fn mps_names_variables_by_position() {
    let instance = random::build(2, &[(0, 1, 2.5)], &[(0, 1, 1.0)]);
    let expected = "NAME multiroute FREE\nROWS\n N objective\n L r0\n L r1\n L r2\nCOLUMNS\n    \
        x0 objective 2.5\n    x0 r0 -1.0\n    x0 r1 -1.0\n    p0_0 r0 1.0\n    p0_0 r1 -1.0\n    \
        p0_1 r0 -1.0\n    p0_1 r1 1.0\n    z0_0 r0 -1.0\n    z0_0 r1 -1.0\n    z0_0 r2 1.0\nRHS\n    \
        rhs r2 1.0\nBOUNDS\n FX bound p0_0 1.0\n FX bound p0_1 0.0\nENDATA\n";
    assert_eq!(
        ArcModel::new(&instance, Program::Cut, 2).unwrap().to_mps(),
        expected
    );
}

#[test]
fn mps_states_the_maximum_flow_as_a_minimum() {
    let instance = random::build(2, &[(0, 1, 2.5)], &[(0, 1, 1.0)]);
    let text = ArcModel::new(&instance, Program::Flow, 1).unwrap().to_mps();
    assert!(text.starts_with("* The objective is minus the flow") && !text.contains("OBJSENSE"));
    assert!(text.contains("    a0 objective -1.0\n"), "{text}");
}
