//! A planner's questions, their tables, and risk groups.

use insta::assert_snapshot;
use serde_json::json;

use crate::desk::{Desk, RING, unwrapped};

/// Three parallel links from A to B with a group for each two of them, and two on to C in one duct.
const BUNDLED: &str = "source,target,capacity,risks
A,B,5,x;y\nA,B,5,y;z\nA,B,5,z;x\nB,C,5,duct\nB,C,5,duct\nC,D,5,\nC,D,5,\n";
const RISKY: &str = "bundled.csv --risks risks --pair A B --pair B C --pair C D -q";

fn risky() -> Desk {
    let desk = Desk::new();
    desk.write("bundled.csv", BUNDLED);
    desk
}

fn assert_says(text: &str, parts: &[&str]) {
    let text = unwrapped(text);
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in: {text}");
    }
}

/// At three times its demand, Oslo – Trondheim needs 6 on each way round, and one way has 4.
#[test]
fn summaries() {
    let desk = risky();
    desk.write("more.csv", "source,target,demand\nOslo,Trondheim,6\n");
    assert_snapshot!(desk.transcript(&[
        &format!("routes {RING} -q"),
        &format!("flow {RING} --capped -q"),
        "flow links.csv --pairs more.csv --capped -q",
        &format!("upgrade {RING} -q"),
        &format!("upgrade {RING} --growth 3 -q"),
        &format!("routes {RISKY} -r 3"),
        &format!("info {RISKY}"),
    ]));
}

#[test]
fn an_upgrade_builds_candidates_in_each_direction_and_then_fits() {
    let desk = Desk::new();
    desk.write(
        "net.csv",
        "from,to,capacity,km\nA,B,9,1\nB,C,1,2\nA,C,0,7\n",
    );
    desk.write("trips.csv", "from,to,demand\nC,A,2\n");
    let summary = desk.stdout(
        "upgrade net.csv --pairs trips.csv --duplex --metric km --growth 2 --module 5 \
         --network next.json --links-csv order.csv -o result.json",
    );
    assert_says(
        &summary,
        &[
            "Building 1 link and adding capacity to 1 link, in modules of 5,",
            "That costs 45 in capacity × km",
            "5 0 35 C → A (new) 5 1 10 C → B",
        ],
    );
    let order = desk.read("order.csv");
    assert_says(
        &order,
        &[
            "metric,capacity,reverse_capacity,added,reverse_added,cost,load,reverse_load,share,",
            "\"A\",\"C\",\"duplex\",7,0,0,0,5,35,0,4,,0.8,",
        ],
    );
    assert_eq!(desk.stdout("report result.json --links-csv -"), order);
    assert_says(
        &desk.stdout("flow next.json --capped"),
        &["All the demand, 4, fits"],
    );
}

#[test]
fn every_question_writes_each_table() {
    let desk = Desk::new();
    let questions = "routes,flow,flow --concurrent,flow --capped,upgrade,cut,sparsest,duality,\
                     lp --program 8";
    let tables = questions.split(',').map(|question| {
        let flags = "--links-csv l.csv --pairs-csv p.csv --routes-csv r.csv";
        desk.stdout(&format!("{question} {RING} {flags}"));
        let tables = ["l.csv", "p.csv", "r.csv"].map(|name| desk.read(name));
        let header = tables[0].lines().next().unwrap();
        assert_eq!(tables[0].lines().count(), 6, "{question}");
        match question {
            "routes" => format!("# {question}\n{}", tables.concat()),
            _ => format!("# {question}\n{header}\n{}", tables[1]),
        }
    });
    assert_snapshot!(tables.collect::<String>().replace('\u{feff}', ""));
}

#[test]
fn outputs_replace_neither_an_input_nor_each_other() {
    let desk = Desk::new();
    for flags in [
        "--links-csv links.csv",
        "--network pairs.csv",
        "--links-csv out.csv --pairs-csv ./out.csv",
        "--network out.json -o out.json",
        "--network - --routes-csv -",
        "--links-csv out.xlsx",
        "--growth 0",
        "--module nan",
    ] {
        let run = desk.run(&format!("upgrade {RING} {flags}"));
        assert_eq!((run.code, run.stdout.as_str()), (2, ""), "{flags}");
    }
    assert_eq!(desk.files(), ["links.csv", "pairs.csv"]);
}

#[test]
fn surviving_a_failure_is_not_having_two_routes() {
    let desk = risky();
    assert_says(
        &desk.stdout(&format!("routes {RISKY}")),
        &[
            "1 of the 3 pairs has 2 risk-disjoint routes. 2 of the 3 pairs survive any 1 failure",
            "For 1 pair, the risk groups leave too few routes, yet no set",
            "1 1 risk group duct",
        ],
    );
    let info = desk.json(&format!("info {RISKY}"));
    assert_eq!(info["pairs_by_routes"], json!([0, 2, 1]));
    for question in ["flow", "flow --capped", "upgrade"] {
        assert_says(
            &desk.stdout(&format!("{question} {RISKY} --pairs-csv p.csv")),
            &["for all of them, the routes are there, but share a risk group"],
        );
        assert_says(&desk.read("p.csv"), &["\"A\",\"B\",1,2,\"set aside\",1,1,"]);
    }
}

#[test]
fn the_cut_questions_refuse_risk_groups_and_say_what_to_use() {
    let desk = risky();
    let questions = "cut,sparsest,duality,lp --program 1,lp --program 7 --export p.mps";
    for question in questions.split(',') {
        let run = desk.run(&format!("{question} {RISKY}"));
        assert_eq!(run.code, 2, "{question}");
        assert_says(&run.stderr, &["risk groups", "--risks none"]);
    }
}

#[test]
fn an_undecided_pair_is_neither_protected_nor_set_aside() {
    let desk = risky();
    for question in ["routes", "flow", "flow --capped", "upgrade"] {
        let mut result = desk.json(&format!("{question} {RISKY}"));
        (result["set_aside"], result["undecided"]) = (json!([0]), json!([1]));
        result["status"] = json!("time-limit");
        for field in ["bundles", "weak_points", "risk_proofs"] {
            if let Some(list) = result.get_mut(field).and_then(|list| list.as_array_mut()) {
                list.retain(|entry| entry["pair"] != 1);
            }
        }
        desk.write("open.json", &result.to_string());
        assert_says(
            &desk.stdout("verify open.json"),
            &[
                "for the pairs that it decides",
                "leave out 1 undecided pair",
            ],
        );
        let refused = desk.run("verify open.json --certified");
        assert_eq!(refused.code, 1);
        assert_says(&refused.stderr, &["it leaves 1 pair undecided"]);
        assert_says(
            &desk.stdout("report open.json --pairs-csv -"),
            &["\"B\",\"C\",1,2,\"undecided\",1,2,"],
        );
    }
}
