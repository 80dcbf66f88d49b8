//! Headlines, numbers and names.

use multiroute_graph::{
    Answer, Duality, Inequality, Instance, PairId, Problem, Program, Relaxation, Status,
};
use multiroute_report::{
    Figures, Names, Report, Terms, duality_headline, headline, number, percent,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::examples::{FORMATS, PLAIN, answer, cut, duality, flow, kite, sparsest};

fn changed(mut answer: Answer, change: impl FnOnce(&mut Answer)) -> Answer {
    change(&mut answer);
    answer
}

#[test]
fn numbers_have_six_digits_and_separators() {
    let cases = [
        (167_738.6, "167,739"),
        (1234.5678, "1,234.57"),
        (1_234_567.0, "1,234,567"),
        (999_999.9, "1,000,000"),
        (999.999_9, "1,000"),
        (100.0, "100"),
        (0.1 + 0.2, "0.3"),
        (0.999_999_999_999_999_9, "1"),
        (0.000_123_456_7, "0.000123457"),
        (0.000_012_5, "1.25e-5"),
        (1e100, "1e100"),
        (-1234.5, "-1,234.5"),
        (-0.0, "0"),
        (f64::INFINITY, "inf"),
    ];
    for (value, text) in cases {
        assert_eq!(number(value), text);
    }
}

#[test]
fn percentages_round_up() {
    let shown = [0.0, 0.07, 0.070_01, 2e-6, 12.341].map(percent);
    assert_eq!(shown, ["0%", "7%", "7.01%", "0.0002%", "1,240%"]);
}

#[test]
fn headlines_give_the_answer_and_its_guarantee() {
    let program = |value, bound| {
        changed(answer(Problem::Lp, value, bound), |lp| {
            lp.program = Some(Program::Cut)
        })
    };
    let answers = [
        cut(),
        changed(cut(), |cut| cut.bound = Some(0.0)),
        changed(cut(), |cut| cut.status = Status::TimeLimit),
        changed(cut(), |cut| {
            (cut.bound, cut.bound_certified) = (cut.value, false)
        }),
        changed(cut(), |cut| (cut.routes, cut.bound) = (1, cut.value)),
        sparsest(),
        flow(),
        changed(answer(Problem::Flow, 9.0, 10.0), |flow| {
            flow.status = Status::Interrupted
        }),
        answer(Problem::Concurrent, 0.25, 0.25),
        changed(answer(Problem::Concurrent, 2.0, 2.5), |all| {
            all.set_aside.clear()
        }),
        program(5.0, 5.0),
        program(6.0, 5.0),
    ];
    let instance = kite(PLAIN);
    let mut lines: Vec<_> = answers.iter().map(|a| headline(&instance, a)).collect();
    lines.push(duality_headline(&instance, &duality()));
    let checks = vec![
        Inequality::new("a", 1.0, 2.0),
        Inequality::new("b", 3.0, 2.0),
    ];
    lines.push(duality_headline(
        &instance,
        &Duality::new(flow(), cut(), checks),
    ));
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_cut_is_promised_no_more_than_its_bound_gives() {
    let instance = kite(PLAIN);
    let both = |cut| duality_headline(&instance, &Duality::new(flow(), cut, Vec::new()));
    let close = changed(cut(), |cut| {
        (cut.value, cut.bound) = (Some(45e9 + 3.0), Some(45e9))
    });
    for text in [headline(&instance, &close), both(close)] {
        assert!(
            text.contains("is cheaper by more than one part in a million"),
            "{text}"
        );
    }
    let text = both(changed(cut(), |cut| cut.bound = Some(0.0)));
    assert!(text.contains("fewer than 2 routes; every"), "{text}");
}

#[test]
fn headlines_say_why_there_is_no_answer() {
    let all_aside = changed(Answer::new(Problem::Cut, 9), |cut| {
        (cut.value, cut.set_aside) = (Some(0.0), (0..3).map(PairId::new).collect());
    });
    assert_eq!(
        headline(&kite(PLAIN), &all_aside),
        "Every pair has fewer than 9 routes already, so there is nothing to cut."
    );
    assert_eq!(
        headline(&Instance::new(), &Answer::new(Problem::Concurrent, 2)),
        "There are no pairs, so there is no factor to report."
    );
    assert_eq!(
        headline(&kite(PLAIN), &Answer::new(Problem::Sparsest, 2)),
        "No pair with 2 disjoint routes has any demand, so no cut has a ratio."
    );
}

#[test]
fn a_label_that_is_another_nodes_id_is_told_apart() {
    let mut instance = Instance::new();
    let nodes = ["a", "b", "c", "d\n\u{1b}[2J"].map(|name| instance.add_node(name));
    instance.set_label(nodes[1], "a").unwrap();
    instance.set_label(nodes[2], " ").unwrap();
    let names = Names::new(&instance);
    assert_eq!(
        nodes.map(|node| names.node(node)),
        ["a", "a (b)", "c", "d\\n\\u{1b}[2J"]
    );
}

#[test]
fn no_figure_is_rounded_to_a_stronger_claim() {
    let read = |text: &str| text.replace(',', "").parse::<f64>().unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..5000 {
        let digits = match random.random_range(0..3) {
            0 => random.random_range(1.0..10.0),
            1 => 1.0 + 10_f64.powi(-random.random_range(5..17)),
            _ => 1.0 - 10_f64.powi(-random.random_range(5..17)),
        };
        let low = digits * 10_f64.powi(random.random_range(-20..20));
        let high = 2.0 * low;
        let is_just_below = |a: f64, b: f64| a <= b && b <= a * 1.000_02;

        let mut cut = answer(Problem::Cut, high, low);
        (cut.relaxation, cut.proven_factor) = (Some(Relaxation::new(low, high)), Some(low));
        let figures = Figures::of(&cut).unwrap();
        assert!(is_just_below(read(&figures.bound), low), "{low}");
        assert!(figures.value.starts_with("about ") || read(&figures.value) == high);
        let (ends, [factor, upper]) = (figures.relaxation.unwrap(), figures.factor.unwrap());
        assert_eq!(ends, format!("{} to {upper}", figures.bound));
        assert!(is_just_below(low, read(&factor)) && is_just_below(high, read(&upper)));
        let flow = Figures::of(&answer(Problem::Flow, low / 2.0, low)).unwrap();
        assert_eq!(flow.bound, factor);
    }
}

#[test]
fn demands_fit_only_by_the_value_and_fail_only_by_the_bound() {
    let (below, instance) = (1.0 - 1e-9, kite(PLAIN));
    for (value, bound, opening, factor) in [
        (1.0, 1.5, "All demands fit", "at 1 times"),
        (below, 1.0, "It is not known whether", "at 0.999999 times"),
        (below, below, "The demands do not fit", "at 0.999999 times"),
        (0.127, 0.2, "The demands do not fit", "at 0.127 times"),
        (0.0, 0.0, "The demands do not fit", "The factor is 0;"),
    ] {
        let all = changed(answer(Problem::Concurrent, value, bound), |all| {
            all.set_aside.clear()
        });
        let text = headline(&instance, &all);
        assert!(text.starts_with(opening) && text.contains(factor), "{text}");
    }
}

#[test]
fn a_needless_cut_is_not_called_empty() {
    let aside = |answer| {
        changed(answer, |all| {
            all.set_aside = (0..3).map(PairId::new).collect()
        })
    };
    let both = Duality::new(aside(flow()), aside(cut()), Vec::new());
    assert!(duality_headline(&kite(PLAIN), &both).contains("a cut of capacity 7"));
}

#[test]
fn pairs_that_are_set_aside_get_their_most_common_reason() {
    // Two rings of four, joined by the link 3–4. The spur 0–8–9, and the lone node 10.
    let why = |ends: &[[usize; 2]], aside: usize, routes| {
        let mut instance = Instance::new();
        let nodes: Vec<_> = (0..11)
            .map(|at| instance.add_node(at.to_string()))
            .collect();
        let rings = (0..8).map(|at| [at, at / 4 * 4 + (at + 1) % 4]);
        for [u, v] in rings.chain([[3, 4], [0, 8], [8, 9]]) {
            instance.add_edge(nodes[u], nodes[v], 1.0).unwrap();
        }
        for &[u, v] in ends {
            instance.add_pair(nodes[u], nodes[v], 1.0).unwrap();
        }
        let aside: Vec<_> = (0..aside).map(PairId::new).collect();
        Terms::new(&instance, routes).why_set_aside(&aside)
    };
    assert_eq!(why(&[[1, 9], [1, 2]], 1, 2), None);
    for (text, part) in [
        (why(&[[1, 10]], 1, 2), "no route leads"),
        (why(&[[1, 2]], 1, 3), "an end has fewer links"),
        (why(&[[1, 6]], 1, 2), "the bottleneck lies between"),
        (
            why(&[[1, 9], [8, 2], [1, 6], [1, 2]], 3, 2),
            "most pairs are set aside: for 2 of them, an end hangs on one link",
        ),
    ] {
        assert!(text.as_ref().unwrap().contains(part), "{text:?}");
    }
}

#[test]
fn every_format_notes_a_failure_of_the_solver() {
    let failed = changed(flow(), |flow| {
        flow.solver_failure = Some("<b>\u{1b}".into())
    });
    let (instance, both) = (kite(PLAIN), Duality::new(failed.clone(), cut(), Vec::new()));
    for report in [
        Report::new(&instance, &failed),
        Report::duality(&instance, &both),
    ] {
        let texts = FORMATS.map(|format| report.render(format).unwrap());
        assert!(
            texts
                .iter()
                .all(|text| text.contains("HiGHS gave up") && !text.contains('\u{1b}'))
        );
        assert!(texts[..2].iter().all(|markup| !markup.contains("<b>")));
    }
}
