//! Results that are valid but weak. What is said of them must be no stronger than they are.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::desk::{Desk, RING, unwrapped};

/// A desk with the file of this name in `tests/weak` as `weak.json`, after these changes.
fn desk_with(name: &str, changes: Value) -> Desk {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/weak/{name}.json"));
    let mut result: Value = serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap();
    let fields = result.as_object_mut().unwrap();
    fields.extend(changes.as_object().unwrap().clone());
    let desk = Desk::new();
    desk.write("weak.json", &result.to_string());
    desk
}

fn page(desk: &Desk) -> String {
    desk.stdout("report weak.json -o page.html");
    desk.read("page.html")
}

#[test]
fn verdict_and_report_say_what_is_proven() {
    let needless_cut = json!({"problem": "cut", "program": null, "cut": [0]});
    let factor = |value: f64, bound: f64| {
        let bundles = json!([{"pair": 0, "amount": value, "paths": [[0], [1]]}]);
        json!({"problem": "concurrent", "status": "bounded", "value": value, "bound": bound, "bundles": bundles})
    };
    for (name, changes, sentence) in [
        (
            "false-optimum",
            json!({}),
            "Program (1), the fractional cut, has an optimum from 0 to 7 for 2 disjoint routes.",
        ),
        (
            "false-optimum",
            needless_cut,
            "Cutting 1 link of capacity 7 leaves every pair with fewer than 2 routes; how far it \
             is from the cheapest is not known.",
        ),
        (
            "flow-margin",
            json!({}),
            "; no flow is larger by more than one part in a million.",
        ),
        (
            "flow-margin",
            json!({"problem": "lp", "program": 7, "relaxation": {"lower": 0, "upper": 2e9}}),
            "has an optimum from 1,999,998,200 to 2,000,000,000 for",
        ),
        (
            "flow-margin",
            factor(0.5, 1e9),
            "It is not known whether the demands fit when each is carried in full on 2 disjoint \
             routes. They would at 0.5 times their size; no factor exceeds 1,000,000,000,",
        ),
        (
            "sparsest-margin",
            json!({}),
            "; no cut is sparser by more than one part in a million.",
        ),
        (
            "false-factor",
            json!({"bound": 3.999_999_9}),
            "; no cut costs less than 3.99999, so this one is at most 276% above the cheapest.",
        ),
    ] {
        let desk = desk_with(name, changes);
        let verdict = unwrapped(&desk.stdout("verify weak.json --certified"));
        assert!(verdict.starts_with("Verified: every claim"), "{verdict}");
        assert!(verdict.contains(sentence), "{verdict}");
        // The page puts the guarantee below the answer.
        let page = page(&desk).to_lowercase();
        for clause in sentence.to_lowercase().split([';', '.']) {
            assert!(page.contains(clause.trim()), "{clause}");
        }
    }
}

#[test]
fn a_factor_is_of_the_upper_end_and_not_of_the_optimum() {
    let page = page(&desk_with("false-factor", json!({})));
    assert!(page.contains("<strong>1 ×</strong> 15, the relaxation"));
    assert!(page.contains("<dt>Relaxation</dt><dd><strong>4 to 15</strong>"));
}

#[test]
fn how_a_run_ended_is_not_verified() {
    let desk = desk_with("false-factor", json!({"status": "time-limit"}));
    assert!(!desk.stdout("verify weak.json").contains("Time ran out"));
}

#[test]
fn a_bound_without_a_witness_is_set_apart_or_refused() {
    let desk = desk_with("branched", json!({}));
    let verdict = unwrapped(&desk.stdout("verify weak.json"));
    let (proven, rest) = verdict.split_once("Not verified: ").unwrap();
    assert!(proven.contains("the cheapest is not known"), "{proven}");
    assert!(rest.starts_with("its bound of 15 rests on"), "{rest}");

    let run = desk.run("verify weak.json --certified");
    assert_eq!((run.code, run.stdout.as_str()), (1, ""));
    assert!(run.stderr.contains("uncertified claim"), "{run:?}");
    let run = desk.run("verify weak.json --certified --json");
    let verdict: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((run.code, &verdict["verified"]), (1, &json!(false)));
    assert_eq!(verdict["proven_bound"], 0.0);
}

#[test]
fn the_cut_of_a_duality_needs_its_witness_too() {
    let desk = Desk::new();
    let mut result = desk.json(&format!("duality {RING} --method exact -o whole.json"));
    desk.stdout("verify whole.json --certified");
    result["cut"]["bound_certified"] = json!(false);
    desk.write("weak.json", &result.to_string());
    assert!(page(&desk).contains("Bound without a witness"));
    assert_eq!(desk.run("verify weak.json --certified").code, 1);
}
