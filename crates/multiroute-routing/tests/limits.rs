//! Limits on a route and fallbacks, against an enumeration of paths and the checker.

use multiroute_duality::{Rejection, verify};
use multiroute_graph::{Answer, EdgeId, Element, Instance, Limits, Pair, PairId, Status};
use multiroute_routing::{Options, routes};
use multiroute_testkit::paths::{self, Path};
use multiroute_testkit::random::{self, example, limited_example};

fn checked(instance: &Instance, h: usize) -> Answer {
    let answer = routes(instance, &Options::new(h).with_fallback(true)).unwrap();
    if let Err(rejection) = verify(instance, &answer) {
        panic!("{rejection:?} with {h} routes on {instance:?}: {answer:?}");
    }
    answer
}

/// The most routes, up to `needed`, among these paths.
fn most(paths: &[Path], needed: usize) -> usize {
    (1..=needed)
        .take_while(|&routes| !paths::bundles(paths, routes).is_empty())
        .count()
}

fn metric(instance: &Instance, pair: &Pair, paths: &[Vec<EdgeId>]) -> f64 {
    paths
        .iter()
        .map(|path| instance.path_metric(pair.source, path).round_up())
        .sum()
}

#[test]
fn routes_and_set_aside_pairs_equal_the_enumeration() {
    let (mut lost, mut longer, mut with_cases) = (0, 0, 0);
    for seed in 0..4000 {
        let (instance, h) = limited_example(seed);
        let answer = checked(&instance, h);
        assert_eq!(answer.status, Status::Optimal, "seed {seed}");
        for (pair, bundle) in instance.pairs().iter().zip(&answer.bundles) {
            let (all, within) = (
                paths::paths(&instance, pair.ends()),
                paths::paths_within_limits(&instance, pair),
            );
            let needed = pair.routes_or(h);
            let [has, unlimited] = [&within, &all].map(|paths| most(paths, needed));
            assert_eq!(bundle.paths.len(), has, "seed {seed}");
            assert_eq!(
                answer.set_aside.contains(&bundle.pair),
                has < needed,
                "seed {seed}"
            );
            let over = answer.over_limit_of(bundle.pair);
            assert_eq!(
                over.map(|own| own.paths.len()),
                (unlimited > has).then_some(unlimited),
                "seed {seed}"
            );
            assert_eq!(
                answer.fallback_of(bundle.pair).is_some(),
                0 < has && has < needed,
                "seed {seed}"
            );
            let least = |paths: &[Path]| {
                let bundles = paths::bundles(paths, needed).into_iter();
                bundles
                    .map(|own| own.iter().map(|path| path.metric(&instance)).sum())
                    .reduce(f64::min)
            };
            if has == needed {
                assert_eq!(
                    Some(metric(&instance, pair, &bundle.paths)),
                    least(&within),
                    "seed {seed}"
                );
                longer += usize::from(least(&within) > least(&all));
            } else if let Some(over) = over.filter(|_| unlimited == needed) {
                assert_eq!(
                    Some(metric(&instance, pair, &over.paths)),
                    least(&all),
                    "seed {seed}"
                );
                lost += 1;
            }
            with_cases += usize::from(over.is_some_and(|own| !own.cases.is_empty()));
        }
    }
    assert!(
        lost > 300 && longer > 50 && with_cases > 0,
        "{lost}, {longer}, {with_cases}"
    );
}

/// The fewest repeated uses and then the least metric of so many more of these paths.
fn best_fallback(
    instance: &Instance,
    paths: &[Path],
    more: usize,
    taken: &[Element],
) -> (usize, f64) {
    let with = |(at, path): (usize, &Path)| {
        let repeats = path
            .elements
            .iter()
            .filter(|own| taken.contains(own))
            .count();
        let rest = best_fallback(
            instance,
            &paths[at..],
            more - 1,
            &[taken, &path.elements].concat(),
        );
        (repeats + rest.0, path.metric(instance) + rest.1)
    };
    let all = paths.iter().enumerate().filter(|_| more > 0).map(with);
    all.min_by(|a, b| a.partial_cmp(b).unwrap())
        .unwrap_or((0, 0.0))
}

#[test]
fn a_fallback_with_a_bound_is_the_best_and_most_others_are() {
    let (mut bounded, mut others, mut best_of_others) = (0, 0, 0);
    for seed in 0..3000 {
        let (mut instance, h) = if seed % 5 < 2 {
            example(seed)
        } else {
            limited_example(seed)
        };
        if seed % 5 == 2 {
            // What is left is a metric for each direction.
            instance.clear_limits();
        }
        for fallback in checked(&instance, h).fallbacks {
            let pair = &instance[fallback.pair];
            let paths = paths::paths_within_limits(&instance, pair);
            let (repeats, least) = best_fallback(&instance, &paths, pair.routes_or(h), &[]);
            let is_plain = instance.risks().is_empty() && !instance.limits_of(pair).is_some();
            assert_eq!(fallback.bound.is_some(), is_plain, "seed {seed}");
            if let Some(bound) = fallback.bound {
                let own = metric(&instance, pair, &fallback.paths);
                assert_eq!(fallback.repeated_uses, repeats, "seed {seed}");
                assert!(
                    (own - least).abs() < 1e-9 && (bound - least).abs() < 1e-9,
                    "seed {seed}"
                );
                bounded += 1;
            } else {
                others += 1;
                best_of_others += usize::from(fallback.repeated_uses == repeats);
            }
        }
    }
    assert!(
        bounded > 200 && others > 200 && best_of_others * 100 > others * 97,
        "{bounded}, {best_of_others} of {others}"
    );
}

/// Two stretches in a row, each with a short way and a long one. A route may be long in only one of them.
#[test]
fn another_split_of_the_same_links_keeps_the_limit() {
    for order in [[1.0, 3.0, 1.0, 3.0], [1.0, 3.0, 3.0, 1.0]] {
        let mut instance = random::build(
            3,
            &[(0, 1, 1.0), (0, 1, 1.0), (1, 2, 1.0), (1, 2, 1.0)],
            &[(0, 2, 1.0)],
        );
        for (edge, metric) in order.into_iter().enumerate() {
            instance.set_metric(EdgeId::new(edge), metric).unwrap();
        }
        instance.set_limits(Limits::new().with_metric(4.0)).unwrap();
        assert_eq!(checked(&instance, 2).value(), 8.0);
    }
}

#[test]
fn decimal_metrics_that_add_up_to_the_limit_keep_it() {
    let mut instance = random::build(3, &[(0, 1, 1.0), (1, 2, 1.0)], &[(0, 2, 1.0); 2]);
    for (metrics, limit, keeps) in [
        ([0.1, 0.2], 0.3, true),
        ([0.1, 0.2], 0.299_999_999_999_999, false),
        ([1e-50, 1e-50], 2e-50, true),
        ([1e-50, 1e-50], 1e-50, false),
    ] {
        for (edge, metric) in metrics.into_iter().enumerate() {
            instance.set_metric(EdgeId::new(edge), metric).unwrap();
        }
        // The other pair's limit makes the search's own units far too coarse for the tiny metrics.
        for (pair, limit) in [limit, 100.0].into_iter().enumerate() {
            instance
                .set_pair_limits(PairId::new(pair), Limits::new().with_metric(limit))
                .unwrap();
        }
        let answer = checked(&instance, 1);
        assert_eq!(
            answer.set_aside.len() + answer.undecided.len(),
            usize::from(!keeps),
            "{limit}"
        );
    }
}

#[test]
fn a_limit_must_be_a_positive_number() {
    let mut instance = Instance::new();
    assert!(instance.set_limits(Limits::new().with_hops(0)).is_err());
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(instance.set_limits(Limits::new().with_metric(bad)).is_err());
    }
}

/// A triangle with a spur: 0 to 1 has routes of one link and of two, and 0 to 3 must cross the spur.
fn triangle() -> Instance {
    let edges = [(0, 1, 1.0), (0, 2, 1.0), (2, 1, 1.0), (1, 3, 1.0)];
    random::build(4, &edges, &[(0, 1, 1.0), (0, 3, 1.0)])
}

#[test]
fn a_result_that_breaks_only_a_limit_is_refused_for_that() {
    let mut instance = triangle().with_pairs(&[PairId::new(0)]).unwrap();
    let answer = checked(&instance, 2);
    instance.set_limits(Limits::new().with_hops(1)).unwrap();
    assert!(matches!(
        verify(&instance, &answer),
        Err(Rejection::TooManyHops { hops: 2, .. })
    ));
    instance.set_limits(Limits::new().with_metric(1.9)).unwrap();
    assert!(matches!(
        verify(&instance, &answer),
        Err(Rejection::TooMuchMetric { metric: 2.0, .. })
    ));
    instance
        .set_limits(Limits::new().with_hops(2).with_metric(2.0))
        .unwrap();
    assert!(verify(&instance, &answer).is_ok());
}

#[test]
fn forged_claims_about_limits_are_refused() {
    let (mut instance, pair) = (triangle(), PairId::new(0));
    instance
        .set_pair_limits(pair, Limits::new().with_hops(1))
        .unwrap();
    let answer = checked(&instance, 2);
    let refusal = |change: &dyn Fn(&mut Answer)| {
        let mut forged = answer.clone();
        change(&mut forged);
        verify(&instance, &forged).unwrap_err()
    };
    // It would blame a lack of routes for what the limit does.
    assert_eq!(
        refusal(&|own| own.over_limit.clear()),
        Rejection::WronglySetAside(pair)
    );
    assert_eq!(
        refusal(&|own| own.over_limit[0].paths.truncate(1)),
        Rejection::WrongOverLimit(pair)
    );
    assert_eq!(
        refusal(&|own| own.over_limit[0].paths.fill(vec![EdgeId::new(0)])),
        Rejection::WrongOverLimit(pair)
    );
    assert_eq!(
        refusal(&|own| own.fallbacks[0].paths = own.over_limit[0].paths.clone()),
        Rejection::WrongFallback(pair)
    );

    let spur = Rejection::WrongFallback(PairId::new(1));
    assert_eq!(answer.fallbacks[1].shared, [Element::Edge(EdgeId::new(3))]);
    assert_eq!(refusal(&|own| own.fallbacks[1].shared.clear()), spur);
    assert_eq!(refusal(&|own| own.fallbacks[1].repeated_uses = 0), spur);
    assert_eq!(refusal(&|own| own.fallbacks[1].bound = Some(5.5)), spur);
    let same_twice = |own: &mut Answer| {
        let (fallback, path) = (&mut own.fallbacks[1], [0, 3].map(EdgeId::new));
        (fallback.paths, fallback.shared) =
            (vec![path.to_vec(); 2], path.map(Element::Edge).to_vec());
        (fallback.repeated_uses, fallback.bound) = (2, Some(4.0));
    };
    assert_eq!(refusal(&same_twice), spur);

    instance
        .set_pair_limits(pair, Limits::new().with_hops(2))
        .unwrap();
    assert_eq!(
        verify(&instance, &answer),
        Err(Rejection::WronglySetAside(pair))
    );
}
