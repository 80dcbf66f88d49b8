//! What people read. Each snapshot is of an instance with only one right answer.

use insta::assert_snapshot;

use crate::desk::{Desk, RING, unwrapped};

#[test]
fn info() {
    assert_snapshot!(Desk::new().transcript(&[
        "info links.csv --pairs pairs.csv",
        "info links.csv --capacity unit",
        "info links.csv --pairs pairs.csv --json",
    ]));
}

#[test]
fn each_question() {
    assert_snapshot!(Desk::new().transcript(&[
        "cut links.csv --pairs pairs.csv",
        "flow links.csv --pairs pairs.csv -q",
        "flow links.csv --pairs pairs.csv -q --concurrent",
        "sparsest links.csv --pairs pairs.csv -q --all",
        "worst links.csv --pairs pairs.csv -q --links 2 -r 1 --all",
        "worst links.csv --pairs pairs.csv -q --budget 0.5",
        "duality links.csv --pairs pairs.csv -q",
        "lp links.csv --pairs pairs.csv -q --program 1",
    ]));
}

#[test]
fn no_pair_has_enough_routes() {
    assert_snapshot!(Desk::new().transcript(&[
        "cut links.csv --pairs pairs.csv -q -r 3",
        "flow links.csv --pairs pairs.csv -q -r 3 --concurrent",
        "sparsest links.csv --pairs pairs.csv -q -r 3",
    ]));
}

#[test]
fn a_long_cut_is_shortened_unless_all_is_asked_for() {
    let desk = Desk::new();
    desk.stdout("generate parallel --size 103 -o many.json");
    let short = desk.stdout("cut many.json -r 4");
    assert!(short.starts_with("Cutting 100 links"), "{short}");
    assert!(
        short.ends_with("and 68 more (--all lists them)\n"),
        "{short}"
    );
    assert!(short.lines().count() <= 30);
    assert!(short.lines().all(|line| line.chars().count() <= 80));
    let all = desk.stdout("cut many.json -r 4 --all");
    assert!(all.contains("no factor is proven beyond 3 routes"));
    assert_eq!(all.lines().filter(|l| l.contains("0 – 1")).count(), 100);
    assert!(desk.stdout("info many.json").contains("103       1"));
}

#[test]
fn names_cannot_steer_the_terminal() {
    let desk = Desk::new();
    let edge = r#"{"source": "a\u001b[2J", "target": "b\nc"}"#;
    let nodes = r#"[{"id": "a\u001b[2J"}, {"id": "b\nc"}]"#;
    let network = format!(r#"{{"nodes": {nodes}, "edges": [{edge}, {edge}]}}"#);
    desk.write("odd.json", &network);
    let summary = desk.stdout("sparsest odd.json --all-pairs --all");
    assert!(summary.contains(r"a\u{1b}[2J – b\nc"), "{summary}");
    assert!(!summary.contains('\u{1b}'));
}

#[test]
fn logs_go_to_standard_error_and_grow_with_v() {
    let desk = Desk::new();
    let runs = ["-q", "", "-v", "-vv"].map(|flag| desk.run(&format!("flow {RING} {flag}")));
    assert_eq!(runs[0].stderr, "");
    for [less, more] in [0, 1, 2].map(|at| [&runs[at], &runs[at + 1]]) {
        assert_eq!(less.stdout, more.stdout);
        assert!(less.stderr.lines().count() < more.stderr.lines().count());
        assert!(!more.stderr.contains(['\r', '\u{1b}']), "{more:?}");
    }
}

#[test]
fn the_relaxation_and_the_factor_show_on_request() {
    let desk = Desk::new();
    for (command, shown) in [
        ("cut", false),
        ("cut --method exact", false),
        ("sparsest", false),
        ("cut --method paper", true),
        ("cut --all", true),
        ("duality", true),
    ] {
        let summary = desk.stdout(&format!("{command} {RING}"));
        let lines = ["  Relaxation ", "  Rounding "].map(|label| summary.contains(label));
        assert_eq!(lines, [shown; 2], "{summary}");
    }
}

#[test]
fn demands_that_do_not_fit_are_bad_news_first() {
    let desk = Desk::new();
    desk.write("heavy.csv", "source,target,demand\nOslo,Trondheim,32\n");
    let summary = desk.stdout("flow links.csv --pairs heavy.csv --concurrent");
    assert!(summary.starts_with("The demands do not fit"), "{summary}");
    assert!(unwrapped(&summary).contains("0.125 times their size"));
}

#[test]
fn when_most_pairs_are_set_aside_every_view_says_why() {
    let desk = Desk::new();
    let why = "Why all pairs are set aside: for all of them, an end hangs on one link";
    for command in ["info", "cut --report page.html", "flow", "duality"] {
        let summary = unwrapped(&desk.stdout(&format!("{command} links.csv --source Bodø")));
        assert!(summary.contains(why), "{summary}");
        assert!(summary.contains("--fold-spurs"));
    }
    assert!(desk.read("page.html").contains(why));
}
