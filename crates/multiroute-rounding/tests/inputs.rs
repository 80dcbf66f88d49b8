//! Bad input, noise, extreme numbers, long chains, stopped runs and threads.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use multiroute_graph::{Control, Cut, EdgeId, Instance, PairId, Stop};
use multiroute_rounding::{
    Algorithm, Fractional, Options, RoundingError, audit, best_cut, best_sparsest_cut, lift,
    paper_cut, put_back, region_growing, round, sparsest_cut, two_routes_one_source,
};
use multiroute_testkit::brute;
use multiroute_testkit::random::{build, multigraph, rng};

/// Parallel edges between nodes 0 and 1, which are the one pair.
fn parallel(capacities: &[f64]) -> Instance {
    build(
        2,
        &capacities
            .iter()
            .map(|&capacity| (0, 1, capacity))
            .collect::<Vec<_>>(),
        &[(0, 1, 1.0)],
    )
}

/// Two doubled edges that share no node, each between the ends of a pair.
fn two_doubles() -> Instance {
    build(
        4,
        &[(0, 1, 1.0), (0, 1, 2.0), (2, 3, 3.0), (2, 3, 4.0)],
        &[(0, 1, 1.0), (2, 3, 1.0)],
    )
}

fn checked(instance: &Instance, routes: usize, lengths: &[f64]) -> multiroute_rounding::Rounding {
    let fractional = Fractional::new(instance, routes, lengths).unwrap();
    let rounding = round(&fractional, &Options::new().with_trace(true));
    common::check(instance, routes, lengths, &fractional, &rounding).unwrap();
    rounding
}

#[test]
fn infeasible_lengths_name_the_pair() {
    let error = Fractional::new(&two_doubles(), 2, &[0.5, 0.5, 0.5, 0.25]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the lengths are infeasible for pair 1 (\"2\" to \"3\"): it has a bundle of 2 whose length is 0.75, and needs 1"
    );
    // Any two of three edges are long enough, and all three together are not.
    let error = Fractional::new(&parallel(&[1.0; 3]), 2, &[0.5; 3]).unwrap_err();
    assert!(matches!(
        error,
        RoundingError::Infeasible {
            paths: 3,
            length: 1.5,
            needed: 2.0,
            ..
        }
    ));
    // Twice these lengths are feasible for (1), but they themselves are not for (8').
    let error = lift(&two_doubles(), 2, &[0.5, 0.5, 0.25, 0.25]).unwrap_err();
    assert!(matches!(error, RoundingError::Infeasible { pair, .. } if pair == PairId::new(1)));
    let error = sparsest_cut(&two_doubles(), 2, &[0.125; 4], &Options::new()).unwrap_err();
    assert_eq!(error, RoundingError::Unnormalised(0.5));
}

#[test]
fn malformed_input_is_refused_by_every_entry_point() {
    let (instance, options) = (parallel(&[1.0, 2.0]), Options::new());
    let errors = |routes, lengths: &[f64]| {
        [
            Fractional::new(&instance, routes, lengths).err(),
            paper_cut(&instance, routes, lengths, &options).err(),
            best_cut(&instance, routes, lengths, &options).err(),
            sparsest_cut(&instance, routes, lengths, &options).err(),
            best_sparsest_cut(&instance, routes, lengths, &options).err(),
            lift(&instance, routes, lengths).err(),
        ]
    };
    assert!(
        errors(0, &[1.0, 1.0])
            .iter()
            .all(|error| *error == Some(RoundingError::NoRoutes))
    );
    assert!(errors(2, &[1.0]).iter().all(|error| matches!(
        error,
        Some(RoundingError::LengthCount {
            edges: 2,
            lengths: 1
        })
    )));
    for bad in [-0.1, f64::NAN, f64::INFINITY] {
        assert!(errors(2, &[1.0, bad]).iter().all(
            |error| matches!(error, Some(RoundingError::Length { edge, .. }) if edge.index() == 1)
        ));
    }
    assert!(
        errors(usize::MAX, &[f64::MAX, 0.0])
            .iter()
            .all(Option::is_none)
    );
    assert!(errors(2, &[f64::MAX, f64::MAX]).iter().all(Option::is_none));

    let foreign = Cut::new(&two_doubles(), [EdgeId::new(3)]);
    assert_eq!(
        put_back(&instance, 2, &foreign, &options),
        Err(RoundingError::UnknownEdge(EdgeId::new(3)))
    );
    assert_eq!(
        put_back(&instance, 0, &Cut::default(), &options),
        Err(RoundingError::NoRoutes)
    );
    assert!(matches!(
        put_back(&instance, 2, &Cut::default(), &options),
        Err(RoundingError::NotACut { .. })
    ));
}

#[test]
fn supplied_excused_lengths_are_checked() {
    let instance = parallel(&[1.0, 2.0]);
    let [first, second] = [0, 1].map(EdgeId::new);
    let with = |lists: &[Vec<(EdgeId, f64)>]| {
        Fractional::with_excused_lengths(&instance, 2, &[0.5, 0.5], lists).err()
    };
    assert_eq!(with(&[vec![(first, 0.5), (second, 0.5)]]), None);
    assert_eq!(with(&[vec![(first, 0.5), (second, 0.5 - 1e-9)]]), None);
    assert!(matches!(
        with(&[vec![(first, 1.0)]]),
        Some(RoundingError::Excused { distance: 0.5, .. })
    ));
    assert!(matches!(
        with(&[vec![(first, 1.0), (second, 0.5)]]),
        Some(RoundingError::Excused { total: 1.5, .. })
    ));
    assert_eq!(
        with(&[vec![(EdgeId::new(2), 1.0)]]),
        Some(RoundingError::UnknownEdge(EdgeId::new(2)))
    );
    assert_eq!(
        with(&[]),
        Some(RoundingError::ListCount { pairs: 1, lists: 0 })
    );
}

#[test]
fn an_algorithm_refuses_what_it_is_not_for() {
    let instance = two_doubles();
    let fractional = Fractional::new(&instance, 2, &[0.5; 4]).unwrap();
    let error = region_growing::round(&fractional, &Options::new()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "region growing cannot round lengths for 2 routes"
    );
    let error = two_routes_one_source::round(&fractional, &Options::new()).unwrap_err();
    assert_eq!(
        error,
        RoundingError::NoCommonSource(Algorithm::TwoRoutesOneSource)
    );
}

#[test]
fn a_terminal_shared_at_either_end_is_one_source() {
    let edges = [(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0)];
    let star = build(3, &edges, &[(1, 0, 1.0), (0, 2, 1.0)]);
    let triangle = build(3, &edges, &[(1, 0, 1.0), (0, 2, 1.0), (1, 2, 1.0)]);
    let picked =
        |instance| [1, 2, 3, 4].map(|routes| checked(instance, routes, &[1.0; 3]).algorithm);
    let [one, many] = [Algorithm::RegionGrowing, Algorithm::GeneralSweep];
    assert_eq!(
        picked(&star),
        [
            one,
            Algorithm::TwoRoutesOneSource,
            Algorithm::ThreeRoutesOneSource,
            many
        ]
    );
    assert_eq!(
        picked(&triangle),
        [
            one,
            Algorithm::TwoRoutesAnyPairs,
            Algorithm::ThreeRoutesAnyPairs,
            many
        ]
    );
}

#[test]
fn noise_is_stretched_and_paid_for_in_the_factor() {
    let instance = parallel(&[1.0; 4]);
    let plain = Algorithm::ThreeRoutesOneSource.factor(1).unwrap();
    assert_eq!(checked(&instance, 3, &[0.5; 4]).factor, Some(plain));
    let noisy = checked(&instance, 3, &[0.5 - 2e-7; 4]);
    assert!((noisy.factor.unwrap() / plain - 1.0 - 4e-7).abs() < 1e-9);
    assert_eq!(
        checked(&instance, 3, &[1.0, 1.0, 0.0, -1e-12]).cut.capacity,
        2.0
    );
    assert!(Fractional::new(&instance, 3, &[0.5 - 1e-5; 4]).is_err());
}

#[test]
fn extreme_capacities_stay_within_the_factor() {
    assert_eq!(
        checked(&parallel(&[1e100, 1e-100, 1e100]), 3, &[0.0, 1.0, 0.0])
            .cut
            .capacity,
        1e-100
    );
    assert_eq!(
        checked(
            &parallel(&[4.5e10, 1.0, 1.0]),
            2,
            &[1e-13, 1.0 - 1e-13, 1.0]
        )
        .cut
        .capacity,
        2.0
    );
    let free = checked(&parallel(&[7.0, 0.0, 0.0]), 2, &[0.0, 1.0, 1.0]);
    assert_eq!((free.cut.capacity, free.cut.edges.len()), (0.0, 2));
}

#[test]
fn nothing_to_separate_gives_the_empty_cut() {
    let options = Options::new();
    for instance in [
        Instance::new(),
        build(2, &[], &[(0, 1, 0.0)]),
        build(2, &[(0, 0, 1.0), (0, 1, 1.0)], &[]),
    ] {
        let lengths = vec![0.0; instance.edges().len()];
        for routes in 1..=4 {
            assert_eq!(checked(&instance, routes, &lengths).cut, Cut::default());
            assert_eq!(
                best_cut(&instance, routes, &lengths, &options).unwrap().cut,
                Cut::default()
            );
            let sparsest = best_sparsest_cut(&instance, routes, &lengths, &options).unwrap();
            assert_eq!((sparsest.cut, sparsest.ratio), (Cut::default(), None));
        }
    }
}

#[test]
fn a_pair_without_demand_is_not_worth_cutting() {
    let instance = build(3, &[(0, 1, 1.0), (1, 2, 6.0)], &[(0, 1, 0.0), (1, 2, 2.0)]);
    let found = sparsest_cut(&instance, 1, &[9.0, 0.5], &Options::new()).unwrap();
    assert_eq!(
        (found.ratio, found.separated),
        (Some(3.0), vec![PairId::new(1)])
    );
}

#[test]
fn the_audit_notices_each_broken_invariant() {
    let instance = build(
        3,
        &[(0, 1, 1.0), (1, 2, 100.0), (2, 0, 1.0), (0, 2, 100.0)],
        &[(0, 2, 1.0)],
    );
    let fractional = Fractional::new(&instance, 3, &[0.0, 0.0, 0.0, 1.0]).unwrap();
    let failures = |forge: fn(&mut multiroute_rounding::Rounding)| {
        let mut rounding = round(&fractional, &Options::new().with_trace(true));
        forge(&mut rounding);
        audit(&fractional, &rounding)
            .into_iter()
            .filter(|check| !check.holds)
            .map(|check| check.name)
            .collect::<Vec<_>>()
    };
    assert!(failures(|_| {}).is_empty());
    assert_eq!(
        failures(|run| run.trace[0].volume = 1e-3),
        ["price <= ln(k+1) * volume / width"]
    );
    assert_eq!(
        failures(|run| run.trace[0].volume = 1e3),
        ["sum of volumes <= multiple of c.x"]
    );
    assert_eq!(
        failures(|run| run.trace[0].width = 0.16),
        ["least width <= width"]
    );
    assert_eq!(
        failures(|run| run.trace[0].level = 2),
        ["level + depth <= L"]
    );
    assert_eq!(
        failures(|run| (run.trace[0].level, run.trace[0].depth) = (0, 1)),
        ["depth <= L - 1"]
    );
    assert_eq!(
        failures(|run| run.trace[0].extension.as_mut().unwrap().price = Some(1e4)),
        ["inner price <= multiple of volume"]
    );
    assert_eq!(failures(|run| run.trace.clear()), ["cut <= sum of prices"]);
    assert_eq!(
        failures(|run| run.factor = Some(1e-3)),
        ["cut <= factor * c.x"]
    );
}

#[test]
fn a_chain_of_100_000_nodes_needs_no_stack() {
    const NODES: usize = 100_000;
    let pairs = [
        (0, NODES - 1, 1.0),
        (10, 60_000, 1.0),
        (20_000, 20_001, 1.0),
    ];
    let run = move || {
        for routes in 1..=3 {
            // `routes` − 1 strands of length zero, and one more whose edges have length 1 at the terminals.
            let steps = (0..routes).flat_map(|strand| (1..NODES).map(move |node| (strand, node)));
            let edges: Vec<_> = steps
                .clone()
                .map(|(_, node)| (node - 1, node, 1.0))
                .collect();
            let lengths: Vec<f64> = steps
                .map(|(strand, node)| f64::from(strand == 0 && node == 20_001))
                .collect();
            let instance = build(NODES, &edges, &pairs);
            let options = Options::new().with_effort(0.01);
            let cuts = [
                paper_cut(&instance, routes, &lengths, &options)
                    .unwrap()
                    .cut,
                best_cut(&instance, routes, &lengths, &options).unwrap().cut,
                best_sparsest_cut(&instance, routes, &lengths, &options)
                    .unwrap()
                    .cut,
            ];
            assert!(
                cuts.iter()
                    .all(|cut| cut.capacity == 1.0 && brute::is_cut(&instance, routes, &cut.edges))
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn super_edges_nest_a_thousand_deep_on_a_small_stack() {
    const NODES: usize = 2100;
    let run = || {
        // A ring of length zero. Each target has a chord to the source, and keeps its two ring edges.
        let ring = (0..NODES).map(|node| (node, (node + 1) % NODES, 100.0));
        let pairs: Vec<_> = (1..=1000).map(|step| (0, 2 * step, 1.0)).collect();
        let edges: Vec<_> = ring.chain(pairs.iter().copied()).collect();
        let lengths: Vec<f64> = (0..edges.len())
            .map(|edge| f64::from(edge >= NODES))
            .collect();
        let excuse = |&(_, target, _): &(usize, usize, f64)| {
            [1, target].map(|edge| (EdgeId::new(edge), 1.0)).to_vec()
        };
        let instance = build(NODES, &edges, &pairs);
        let excused: Vec<_> = pairs.iter().map(excuse).collect();
        let fractional =
            Fractional::with_excused_lengths(&instance, 3, &lengths, &excused).unwrap();
        let rounding = round(&fractional, &Options::new().with_trace(true));
        let holds_the_last = |(index, ball): (usize, &multiroute_graph::Ball)| {
            ball.extension
                .iter()
                .flat_map(|found| &found.stand_ins)
                .any(|found| found.ball + 1 == index)
        };
        assert_eq!(
            rounding
                .trace
                .iter()
                .enumerate()
                .filter(|&ball| holds_the_last(ball))
                .count(),
            999
        );
        assert_eq!(rounding.cut.capacity, 1000.0);
        assert!(
            audit(&fractional, &rounding)
                .iter()
                .all(|check| check.holds)
        );
    };
    std::thread::Builder::new()
        .stack_size(64 << 10)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap();
}

/// A control that is cancelled by the run's own report with this number.
fn cancelled_at(report: usize) -> Control {
    let (flag, reports) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
    let control = Control::new().with_cancel(Arc::clone(&flag));
    control.with_progress(move |_| {
        _ = flag.fetch_or(
            reports.fetch_add(1, Ordering::Relaxed) == report,
            Ordering::Relaxed,
        )
    })
}

#[test]
fn a_stopped_run_returns_a_real_cut_and_claims_no_factor() {
    for seed in 0..200 {
        let instance = multigraph(&mut rng(seed), 12, 50, 20);
        let (routes, lengths) = (1 + (seed % 4) as usize, vec![2.0; instance.edges().len()]);
        let late = Options::new().with_control(Control::new().with_time_limit(Duration::ZERO));
        let fractional = Fractional::new(&instance, routes, &lengths).unwrap();
        for rounding in [
            round(&fractional, &late),
            best_cut(&instance, routes, &lengths, &late).unwrap(),
        ] {
            assert_eq!(
                (rounding.stopped, rounding.factor),
                (Some(Stop::TimeLimit), None)
            );
            assert!(
                brute::is_cut(&instance, routes, &rounding.cut.edges),
                "seed {seed}"
            );
            assert_eq!(
                put_back(&instance, routes, &rounding.cut, &late).unwrap(),
                rounding.cut
            );
        }
        let sparsest = best_sparsest_cut(&instance, routes, &lengths, &late).unwrap();
        assert_eq!(
            (sparsest.stopped, sparsest.factor),
            (Some(Stop::TimeLimit), None)
        );
        let lost = instance.with_pairs(&sparsest.separated).unwrap();
        assert!(
            sparsest.ratio.is_some() && brute::is_cut(&lost, routes, &sparsest.cut.edges),
            "seed {seed}"
        );
    }
}

/// A 6 by 6 torus with uneven capacities and 18 pairs.
fn torus() -> (Instance, Vec<f64>) {
    let sides = |node: usize| {
        [node / 6 * 6 + (node + 1) % 6, (node + 6) % 36]
            .map(|other| (node, other, (1 + node * other % 7) as f64))
    };
    let edges: Vec<_> = (0..36).flat_map(sides).collect();
    let pairs: Vec<_> = (0..18).map(|node| (node, 35 - node, 1.0)).collect();
    (build(36, &edges, &pairs), vec![1.0; 72])
}

#[test]
fn a_search_that_is_stopped_keeps_the_papers_factor() {
    let (instance, lengths) = torus();
    let options = Options::new()
        .with_effort(0.1)
        .with_control(cancelled_at(1));
    let rounding = best_cut(&instance, 3, &lengths, &options).unwrap();
    assert_eq!(
        (rounding.stopped, rounding.factor),
        (
            Some(Stop::Interrupted),
            Algorithm::ThreeRoutesAnyPairs.factor(18)
        )
    );
    assert!(brute::is_cut(&instance, 3, &rounding.cut.edges));
}

#[test]
fn a_lower_bound_that_is_met_ends_an_endless_search() {
    let (instance, lengths) = torus();
    let known = best_cut(&instance, 2, &lengths, &Options::new().with_effort(0.0))
        .unwrap()
        .cut
        .capacity;
    let options = Options::new()
        .with_effort(f64::INFINITY)
        .with_lower_bound(known - 1.0);
    assert!(
        best_cut(&instance, 2, &lengths, &options)
            .unwrap()
            .cut
            .capacity
            < known
    );
}

#[test]
fn the_number_of_threads_does_not_matter() {
    let (instance, lengths) = torus();
    let options = Options::new()
        .with_effort(0.05)
        .with_seed(7)
        .with_trace(true);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            (
                best_cut(&instance, 3, &lengths, &options),
                best_sparsest_cut(&instance, 3, &lengths, &options),
            )
        })
    });
    assert_eq!(one, three);
    assert!(one.0.is_ok() && one.1.is_ok());
}
