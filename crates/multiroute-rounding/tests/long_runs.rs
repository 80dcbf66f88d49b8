//! Long paths, stopped runs and threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use multiroute_graph::{Ball, Control, EdgeId, Instance, Stop};
use multiroute_rounding::{
    Algorithm, Fractional, Options, audit, best_cut, best_sparsest_cut, paper_cut, put_back, round,
};
use multiroute_testkit::brute;
use multiroute_testkit::random::{build, multigraph, rng};

#[test]
fn a_path_of_100_000_nodes_needs_no_stack() {
    const NODES: usize = 100_000;
    let pairs = [
        (0, NODES - 1, 1.0),
        (10, 60_000, 1.0),
        (20_000, 20_001, 1.0),
    ];
    let run = move || {
        for routes in 1..=3 {
            // As many strands as routes. One edge, which every pair needs, has length 1.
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
        let holds_the_last = |(index, ball): (usize, &Ball)| {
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
