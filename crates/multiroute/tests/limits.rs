//! The flows and the upgrade under limits on a route, against a linear program over all bundles. Each call has
//! the checker confirm its answer.

use highs::{Col, RowProblem, Sense};
use multiroute::graph::{Direction, Rule};
use multiroute::{Answer, Budget, Error, Instance, Limits, Options, PairId, Program, Status};
use multiroute_testkit::paths::{self, Path};
use multiroute_testkit::random::{self, limited_example};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Question {
    Flow,
    Concurrent,
    Capped,
    Upgrade,
}

/// The optimum over these bundles of each pair.
fn optimum(instance: &Instance, bundles: &[Vec<Vec<Path>>], question: Question) -> f64 {
    let mut program = RowProblem::default();
    let share = program.add_column(f64::from(question == Question::Concurrent), 0.0..);
    let mut loads: Vec<[Vec<(Col, f64)>; 2]> = vec![Default::default(); instance.edges().len()];
    for (pair, own) in instance
        .pairs()
        .iter()
        .zip(bundles)
        .filter(|(_, own)| !own.is_empty())
    {
        let mut sent = Vec::new();
        for bundle in own {
            let worth = match question {
                Question::Flow => bundle.len() as f64,
                _ => f64::from(question == Question::Capped),
            };
            let amount = program.add_column(worth, 0.0..);
            sent.push((amount, 1.0));
            for &(edge, against) in bundle.iter().flat_map(|path| &path.steps) {
                let is_duplex = matches!(instance[edge].direction, Direction::Duplex(_));
                loads[edge.index()][usize::from(against && is_duplex)].push((amount, 1.0));
            }
        }
        match question {
            Question::Flow => {}
            Question::Concurrent => {
                program.add_row(0.0.., [&sent[..], &[(share, -pair.demand)]].concat())
            }
            Question::Capped => program.add_row(..=pair.demand, sent),
            Question::Upgrade => program.add_row(pair.demand.., sent),
        }
    }
    for (edge, sides) in instance.edges().iter().zip(loads) {
        let capacities = match edge.direction {
            Direction::Duplex(each) => each,
            _ => [edge.capacity; 2],
        };
        for ((mut load, capacity), price) in sides.into_iter().zip(capacities).zip(edge.metrics()) {
            if question == Question::Upgrade {
                load.push((program.add_column(-price, 0.0..), -1.0));
            }
            program.add_row(..=capacity, load);
        }
    }
    program
        .optimise(Sense::Maximise)
        .solve()
        .objective_value()
        .abs()
}

#[test]
fn flows_and_upgrades_equal_the_program_over_all_bundles() {
    type Ask = fn(&Instance, &Options) -> Result<Answer, Error>;
    let asks: [(Question, Ask); 4] = [
        (Question::Flow, multiroute::flow),
        (Question::Concurrent, multiroute::concurrent),
        (Question::Capped, multiroute::capped),
        (Question::Upgrade, multiroute::upgrade),
    ];
    let mut proofs = 0;
    for seed in 0..500 {
        let (mut instance, h) = limited_example(seed);
        if seed % 5 == 0 {
            // What is left is a metric for each direction.
            instance.clear_limits();
        }
        let of_pair = |pair| {
            paths::bundles(
                &paths::paths_within_limits(&instance, pair),
                pair.routes_or(h),
            )
        };
        let bundles: Vec<_> = instance.pairs().iter().map(of_pair).collect();
        let lacking: Vec<_> = (0..bundles.len())
            .filter(|&at| bundles[at].is_empty())
            .map(PairId::new)
            .collect();
        for (question, ask) in asks {
            let answer = ask(&instance, &Options::new(h))
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert_eq!(answer.set_aside, lacking, "seed {seed}");
            if let Some(value) = answer.value {
                let optimum = optimum(&instance, &bundles, question);
                assert!(
                    (value - optimum).abs() <= 2e-6 * optimum + 1e-9,
                    "seed {seed}, {question:?}: {value} for {optimum}"
                );
                assert!(
                    answer.status == Status::Optimal || value < 1e-9,
                    "seed {seed}, {question:?}"
                );
            }
            proofs += answer.risk_proofs.len();
        }
    }
    assert!(proofs > 200, "{proofs}");
}

#[test]
fn the_cut_questions_refuse_limits() {
    let mut instance = random::build(2, &[(0, 1, 1.0); 2], &[(0, 1, 1.0)]);
    instance.set_limits(Limits::new().with_hops(3)).unwrap();
    let options = Options::new(2);
    for refused in [
        multiroute::cut(&instance, &options).err(),
        multiroute::sparsest(&instance, &options).err(),
        multiroute::worst(&instance, Budget::Links(1), &options).err(),
        multiroute::duality(&instance, &options).err(),
        multiroute::lp(&instance, Program::Cut, &options).err(),
    ] {
        assert!(
            matches!(refused, Some(Error::CutWithLimits(Rule::MaxHops))),
            "{refused:?}"
        );
    }
    assert!(multiroute::arc_model(&instance, Program::Flow, &options).is_err());
    assert!(multiroute::lp::one_pair_cut(&instance, 2, 1.0, &multiroute::Control::new()).is_none());
}
