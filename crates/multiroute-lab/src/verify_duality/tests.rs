//! The sweep must fail when it is given a wrong answer, and name the check that it broke.

use std::path::Path;

use clap::Parser;
use multiroute::graph::{Inequality, Relaxation};
use multiroute_io::{ReadOptions, read_path};

use super::*;
use crate::table::six_digits;

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    args: Args,
}

fn fixture() -> PathBuf {
    crate::workspace().join("fixtures/k4-all-pairs.json")
}

/// The verdict and the report of a sweep over one fixture at h = 2, whose answers were tampered with.
fn sweep_with(save: &Path, tamper: impl Fn(&mut Answers) + Sync) -> (bool, String) {
    let words = [
        "sweep".into(),
        fixture(),
        "--routes=2".into(),
        "--save".into(),
        save.to_owned(),
    ];
    let solver = |instance: &Instance, routes| {
        let mut answers = Answers::solve(instance, routes)?;
        tamper(&mut answers);
        Ok(answers)
    };
    let mut report = Vec::new();
    let passed = sweep(&Command::parse_from(words).args, &solver, &mut report).unwrap();
    (passed, String::from_utf8(report).unwrap())
}

fn o1(answers: &mut Answers, lower: f64, upper: f64) {
    answers.cut.relaxation = Some(Relaxation::new(lower, upper));
}

#[test]
fn each_wrong_answer_breaks_its_check() {
    // The truth is f = 4, O1 = 2.4, a minimum cut of 3 and λ = 1/3.
    type Tamper = fn(&mut Answers);
    let cases: [(&str, Tamper); 27] = [
        ("the solver answers", |_| panic!("a bug in the solver")),
        ("the witnesses verify", |a| a.cut.cut = Some(Vec::new())),
        ("(7) <= (8)", |a| a.flow.value = Some(4.1)),
        ("(8) <= (7), to the gap", |a| a.flow.bound = Some(4.1)),
        ("(1) = its arc form", |a| o1(a, 2.5, 2.5)),
        ("O2 <= O1", |a| o1(a, 1.9, 1.9)),
        ("O1 <= h*O2", |a| o1(a, 4.1, 4.1)),
        ("x' and each x_i are lengths", |a| {
            a.lifted.lengths[0] = -1.0
        }),
        ("x' <= h*x", |a| a.lifted.lengths.fill(1.0)),
        ("sum of x_i <= h - 1", |a| {
            a.lifted.excused_lengths[0].push((multiroute::graph::EdgeId::new(1), 1.0))
        }),
        ("1 <= distance under x' + x_i", |a| {
            a.lifted.excused_lengths.iter_mut().for_each(Vec::clear)
        }),
        ("O1 <= optimum", |a| o1(a, 3.1, 3.1)),
        ("bound <= optimum", |a| a.improved.bound = Some(3.1)),
        ("optimum <= cut", |a| a.cut.value = Some(2.9)),
        ("improved cut <= cut", |a| a.improved.value = Some(7.0)),
        ("the stated factor is the theorem's", |a| {
            a.cut.proven_factor = Some(1e6)
        }),
        ("the stated factor is the theorem's", |a| {
            a.cut.proven_factor = None
        }),
        ("cut <= factor*O1, h = 2, any pairs", |a| {
            a.cut.value = Some(60.0)
        }),
        ("each audited rounding is a cut", |a| {
            a.audits[1].0.cut.edges.clear()
        }),
        ("depth <= L - 1", |a| {
            a.audits[1]
                .1
                .push(Inequality::new("depth <= L - 1", 2.0, 1.0))
        }),
        ("lambda <= ratio", |a| a.sparsest.value = Some(0.3)),
        ("ratio bound <= least ratio", |a| {
            a.sparser.bound = Some(0.6)
        }),
        ("least ratio <= ratio", |a| a.sparsest.value = Some(0.34)),
        ("ratio <= factor*lambda", |a| a.sparsest.value = Some(1e6)),
        ("stated factor <= Theorem 4's", |a| {
            a.sparsest.proven_factor = Some(1e6)
        }),
        ("known f", |a| {
            (a.flow.value, a.flow.bound) = (Some(3.9), Some(3.9))
        }),
        ("known O1", |a| o1(a, 2.5, 2.5)),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (check, tamper) in cases {
        let (passed, report) = sweep_with(folder.path(), tamper);
        assert!(
            !passed && report.contains(&format!("\n  {check}: ")),
            "{check}\n{report}"
        );
    }
}

#[test]
fn only_a_violation_saves_its_instance() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("0-k4-all-pairs-h2.json");
    let (passed, report) = sweep_with(folder.path(), |_| {});
    assert!(passed && !saved.exists(), "{report}");

    sweep_with(folder.path(), |answers| {
        answers.flow.bundles[0].amount += 1.0
    });
    let read = |path| read_path(path, &ReadOptions::new()).unwrap().instance;
    assert_eq!(read(saved), read(fixture()));
}

/// A row of the fixtures' README.
fn describe(path: &Path) -> [String; 3] {
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let values = known::read(path).unwrap().into_iter().map(|known| {
        let named = [
            ("set aside", known.set_aside.map(f64::from)),
            ("f", known.flow),
            ("O1", known.o1),
            ("cut", known.cut),
            ("λ", known.concurrent),
            ("ratio", known.sparsest),
        ];
        let given = named.map(|(name, value)| Some(format!("{name} {}", six_digits(value?))));
        format!(
            "**h = {}:** {}",
            known.routes,
            given.into_iter().flatten().collect::<Vec<_>>().join(", ")
        )
    });
    [
        format!("`{}`", path.file_stem().unwrap().display()),
        file["description"]
            .as_str()
            .expect("a fixture says why it is there")
            .into(),
        values.collect::<Vec<_>>().join("; "),
    ]
}

#[test]
fn the_readme_lists_every_fixture() {
    let mut table = String::from("| Fixture | Why it is there | Known values |\n|---|---|---|\n");
    for path in sources::fixtures().unwrap() {
        table += &format!("| {} |\n", describe(&path).join(" | "));
    }
    crate::pages::assert_sections("fixtures/README.md", &[("fixtures", table)]);
}
