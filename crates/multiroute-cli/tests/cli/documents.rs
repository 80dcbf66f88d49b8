//! JSON results, and the commands that read them back.

use std::fs::File;

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::desk::{Desk, RING, Run};

fn assert_near(value: &Value, expected: f64) {
    let value = value.as_f64().unwrap();
    assert!((value - expected).abs() <= 1e-6 * expected, "{value}");
}

#[test]
fn every_result_has_its_value_verifies_and_can_be_drawn() {
    let desk = Desk::new();
    for (command, problem, value) in [
        ("cut", "cut", 4.0),
        ("cut --method exact", "cut", 4.0),
        ("sparsest", "sparsest", 2.0),
        ("flow", "flow", 8.0),
        ("flow --concurrent", "concurrent", 2.0),
        ("lp --program 1", "lp", 4.0),
        ("lp --program 7", "lp", 8.0),
        ("lp --program 8", "lp", 8.0),
        ("lp --program 11", "lp", 2.0),
        ("duality", "duality", 8.0),
    ] {
        let printed = desk.stdout(&format!("{command} {RING} --json -o result.json"));
        assert_eq!(printed, desk.read("result.json"));
        let result: Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(result["format"], "multiroute-result/1");
        assert_eq!(result["problem"], problem);
        assert_eq!(result["status"], "optimal", "{command}");
        assert_eq!(result["set_aside"], json!([1]));
        assert_ne!(result["notes"], json!([]));
        assert_near(&result.get("flow").unwrap_or(&result)["value"], value);

        assert_eq!(desk.json("verify result.json")["verified"], true);
        desk.stdout("report result.json -o page.html --title Norway");
        assert!(desk.read("page.html").contains("Norway"));
    }
}

#[test]
fn the_flags_reach_the_question() {
    let desk = Desk::new();
    let strict = desk.json(&format!("flow {RING} --concurrent --strict --gap 0.25"));
    assert_eq!(strict["value"], 0.0);
    assert_eq!(strict["set_aside"], json!([]));
    assert_eq!(strict["gap"], 0.25);
    let one_route = desk.json(&format!("flow {RING} -r 1 --top 1 --capacity unit"));
    assert_near(&one_route["value"], 2.0);

    for (flags, pairs) in [
        ("--pair Oslo Hamar --pair Bergen Bodø", 2),
        ("--source Oslo", 4),
        ("--all-pairs", 10),
    ] {
        assert_eq!(
            desk.json(&format!("info links.csv {flags}"))["pairs"],
            pairs
        );
    }
    desk.write("arcs.txt", "u,v,cap\n-1,2,5\n2,-1,\n");
    let read = "info arcs.txt --format csv --default-capacity 2 --pair -1 2";
    for (arcs, edges) in [("merge", 1), ("keep", 2)] {
        let info = desk.json(&format!("{read} --arcs {arcs}"));
        assert_eq!(info["edges"], edges);
        assert_eq!(info["total_capacity"], 7.0);
    }
}

#[test]
fn the_bare_rounding_always_has_its_trace() {
    let desk = Desk::new();
    for (flags, traced) in [
        ("--method paper", true),
        ("--report page.html", false),
        ("--trace", true),
    ] {
        let result = desk.json(&format!("cut {RING} {flags}"));
        assert_eq!(result["trace"].is_array(), traced, "{flags}");
    }
}

#[test]
fn the_log_names_each_stage_and_leaves_the_answer_alone() {
    let desk = Desk::new();
    let [plain, logged] = ["", "-v"].map(|flag| desk.run(&format!("cut {RING} --json {flag}")));
    assert_eq!(plain.stdout, logged.stdout);
    for stage in ["solving the relaxation", "checking"] {
        let lines = |run: &Run| run.stderr.matches(stage).count();
        assert_eq!([lines(&plain), lines(&logged)], [0, 1], "{logged:?}");
    }
}

#[test]
fn input_and_seed_fix_the_bytes_whatever_the_threads() {
    let desk = Desk::new();
    let generate = "generate geometric --size 16 --max-capacity 9 --seed";
    let network = desk.stdout(&format!("{generate} 1"));
    assert_ne!(network, desk.stdout(&format!("{generate} 2")));
    desk.write("net.json", &network);
    let cut = "cut net.json --seed 5 --effort 0.1 --json --threads";
    let [one, three] = [1, 3].map(|threads| desk.stdout(&format!("{cut} {threads}")));
    assert_eq!(one, three);
}

#[test]
fn a_time_limit_of_zero_still_gives_a_true_answer() {
    let desk = Desk::new();
    desk.stdout("generate grid --size 12 --pairs 60 --max-capacity 50 -o net.json");
    for command in ["cut", "flow", "sparsest", "duality"] {
        let result = desk.json(&format!("{command} net.json --time-limit 0 -o result.json"));
        assert_eq!(result["status"], "time-limit", "{command}");
        assert!(desk.stdout("verify result.json").starts_with("Verified"));
    }
}

#[test]
fn verdicts() {
    let desk = Desk::new();
    let result = desk.json(&format!("cut {RING} -o true.json"));
    let edited = |name: &str, changes: Value| {
        let mut result = result.clone();
        let fields = result.as_object_mut().unwrap();
        fields.extend(changes.as_object().unwrap().clone());
        desk.write(name, &result.to_string());
    };
    edited("spur.json", json!({"cut": [4], "value": 2.0}));
    edited(
        "branched.json",
        json!({"method": "exact", "bound_certified": false, "bundles": [], "relaxation": {"lower": 0, "upper": 1e9}}),
    );
    desk.stdout(&format!("convert {RING} -o instance.json"));
    assert_snapshot!(desk.transcript(&[
        "verify true.json",
        "verify branched.json",
        "verify spur.json",
        "verify spur.json --json",
        "report spur.json -o page.html",
        "verify instance.json",
        "verify links.csv",
    ]));
    assert!(!desk.path("page.html").exists());
}

#[test]
fn a_sparsest_cut_need_not_list_its_pairs() {
    let desk = Desk::new();
    for flags in ["", "--strict", "-r 3"] {
        let mut result = desk.json(&format!("sparsest {RING} {flags} -o whole.json"));
        result.as_object_mut().unwrap().remove("separated").unwrap();
        desk.write("bare.json", &result.to_string());
        let [whole, bare] =
            ["whole", "bare"].map(|name| desk.stdout(&format!("verify {name}.json")));
        assert_eq!(whole, bare);

        for (field, forged) in [
            ("value", json!(1.5)),
            ("cut", json!([99])),
            ("routes", json!(0)),
        ] {
            let mut result = result.clone();
            result[field] = forged;
            desk.write("forged.json", &result.to_string());
            assert_eq!(desk.run("verify forged.json").code, 1, "{flags} {field}");
        }
    }
}

#[test]
fn a_duality_that_contradicts_itself_makes_a_false_claim() {
    let desk = Desk::new();
    let mut result = desk.json(&format!("duality {RING}"));
    result["routes"] = json!(3);
    desk.write("forged.json", &result.to_string());
    let run = desk.run("verify forged.json --json");
    let verdict: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((run.code, &verdict["verified"]), (1, &json!(false)));
    assert!(verdict["reason"].as_str().unwrap().contains("\"routes\""));
    assert_eq!(desk.run("report forged.json -o page.html").code, 1);
}

#[test]
fn a_converted_network_gives_the_same_answer_from_standard_input() {
    let desk = Desk::new();
    for name in ["net.json", "net.graphml"] {
        desk.stdout(&format!("convert {RING} -o {name}"));
        let mut flow = desk.command("flow - -o -");
        let run = flow.stdin(File::open(desk.path(name)).unwrap()).output();
        let result: Value = serde_json::from_str(&Run::from(run.unwrap()).stdout).unwrap();
        assert_near(&result["value"], 8.0);
    }
    let csv = desk.run(&format!("convert {RING} -o net.csv"));
    assert!(csv.stderr.contains("pairs"), "{csv:?}");
    assert_eq!(desk.json("info net.csv")["total_capacity"], 33.0);
}

#[test]
fn lp_exports_and_solves() {
    let desk = Desk::new();
    let result = desk.json(&format!("lp {RING} --program 1 --export cut.mps"));
    assert_near(&result["value"], 4.0);
    assert!(desk.read("cut.mps").trim_end().ends_with("ENDATA"));
}

#[test]
fn a_worst_loss_and_a_proven_ratio_need_format_two() {
    let desk = Desk::new();
    desk.write(
        "bundle.csv",
        "source,target,capacity\na,b,1\na,b,1\na,b,1\n",
    );
    for (command, value) in [
        (format!("worst {RING} --links 1"), 2.0),
        (format!("worst {RING} --budget 3 --effort 0"), 0.0),
        (
            "sparsest bundle.csv --all-pairs --method exact".to_owned(),
            2.0,
        ),
    ] {
        let result = desk.json(&format!("{command} -o result.json"));
        assert_eq!(result["format"], "multiroute-result/2");
        assert_eq!(result["status"], "optimal", "{command}");
        assert_near(&result["value"], value);
        assert_eq!(
            desk.json("verify result.json --certified")["verified"],
            true
        );
        for file in ["page.html", "picture.svg", "graph.dot"] {
            desk.stdout(&format!("report result.json -o {file}"));
        }
    }
}
