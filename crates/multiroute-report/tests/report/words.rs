//! Headlines, numbers and names.

use multiroute_graph::{Answer, Duality, Inequality, Instance, PairId, Problem, Program, Status};
use multiroute_report::{Names, duality_headline, headline, number, percent};

use crate::examples::{PLAIN, answer, cut, duality, flow, kite, sparsest};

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
