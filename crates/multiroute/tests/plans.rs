//! The planner's questions on small networks under random rules, against each other. Each call has the
//! checker confirm its answer.

use std::time::Duration;

use multiroute::graph::{EdgeId, PairId};
use multiroute::{Control, Error, Options, Status};
use multiroute_testkit::random::{self, example};

#[test]
fn flows_close_their_gaps_and_agree_with_each_other() {
    for seed in 0..600 {
        let (instance, h) = example(seed);
        let options = Options::new(h);
        let asks = [
            multiroute::routes,
            multiroute::flow,
            multiroute::concurrent,
            multiroute::capped,
        ];
        let answers = asks.map(|ask| {
            ask(&instance, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        });
        for answer in &answers {
            assert_eq!(
                (answer.status, &answer.set_aside),
                (Status::Optimal, &answers[0].set_aside),
                "seed {seed}: {answer:?}"
            );
        }
        let [_, flow, factor, capped] =
            answers.each_ref().map(|answer| answer.value.unwrap_or(0.0));
        let active = instance
            .pairs()
            .iter()
            .enumerate()
            .filter(|(at, _)| !answers[0].set_aside.contains(&PairId::new(*at)));
        let demand: f64 = active.map(|(_, pair)| pair.demand).sum();
        let slack = 1.0 + 2e-6;
        assert!(
            factor.min(1.0) * demand <= capped * slack && capped <= demand.min(flow * slack),
            "seed {seed}"
        );
        for ask in [multiroute::flow, multiroute::concurrent, multiroute::capped] {
            let strict = ask(&instance, &options.clone().with_strict(true));
            assert_eq!(
                strict.map(|answer| answer.status).ok(),
                Some(Status::Optimal),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_run_without_time_still_answers() {
    let late = Control::new().with_time_limit(Duration::ZERO);
    for seed in 0..200 {
        let (instance, h) = example(seed);
        let options = Options::new(h).with_module(2.0).with_control(late.clone());
        let routes = multiroute::routes(&instance, &options).unwrap();
        assert_eq!(
            (routes.status, routes.undecided.len()),
            (Status::TimeLimit, instance.pairs().len())
        );
        for ask in [
            multiroute::flow,
            multiroute::concurrent,
            multiroute::capped,
            multiroute::upgrade,
        ] {
            let answer =
                ask(&instance, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert_ne!(answer.status, Status::Bounded, "seed {seed}");
        }
    }
}

#[test]
fn three_links_with_a_group_for_each_two_survive_any_one_and_have_one_route() {
    let mut instance = random::build(2, &[(0, 1, 1.0); 3], &[(0, 1, 1.0)]);
    for two in [[0, 1], [1, 2], [0, 2]] {
        instance
            .add_risk("duct", &two.map(EdgeId::new), &[])
            .unwrap();
    }
    let answer = multiroute::routes(&instance, &Options::new(2)).unwrap();
    assert_eq!(
        (answer.set_aside.len(), answer.bundles[0].paths.len()),
        (1, 1)
    );
    assert!(answer.weak_points.unwrap()[0].failures.is_empty());

    let options = Options::new(2);
    for refused in [
        multiroute::cut(&instance, &options),
        multiroute::sparsest(&instance, &options),
    ] {
        assert!(matches!(refused, Err(Error::CutWithRisks)));
    }
    let strict = multiroute::upgrade(&instance, &options.with_strict(true));
    assert!(strict.unwrap_err().to_string().contains("lacks its routes"));
}

#[test]
fn growth_and_module_must_be_in_range() {
    let instance = random::build(2, &[(0, 1, 1.0)], &[(0, 1, 1e50)]);
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for options in [
            Options::new(1).with_growth(bad),
            Options::new(1).with_module(bad),
        ] {
            assert!(
                multiroute::upgrade(&instance, &options)
                    .unwrap_err()
                    .is_bad_input()
            );
        }
    }
    assert!(
        multiroute::upgrade(&instance, &Options::new(1).with_growth(1e60))
            .unwrap_err()
            .is_bad_input()
    );
    assert!(multiroute::upgrade(&instance, &Options::new(1).with_module(0.3)).is_ok());
}
