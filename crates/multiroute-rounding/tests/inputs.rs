//! Bad input, noise, extreme numbers and forged traces.

mod common;

use multiroute_graph::{Cut, EdgeId, Instance, PairId};
use multiroute_rounding::{
    Algorithm, Fractional, Options, Rounding, RoundingError, audit, best_cut, best_sparsest_cut,
    lift, paper_cut, put_back, region_growing, round, sparsest_cut, two_routes_one_source,
};
use multiroute_testkit::random::build;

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

fn checked(instance: &Instance, routes: usize, lengths: &[f64]) -> Rounding {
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
    let failures = |forge: fn(&mut Rounding)| {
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
