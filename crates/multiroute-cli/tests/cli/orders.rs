//! Upgrades with prices, and unsplit demands.

use serde_json::json;

use crate::desk::{Desk, unwrapped};

/// Two candidates with two modules and a setup cost each.
const SNDLIB: &str = "?SNDlib native format; type: network; version: 1.0
NODES (
  A ( 10.5 50.5 )
  B ( 11.5 50.5 )
)
LINKS (
  L1 ( A B ) 0 0 0 1000 ( 40 7 160 9 )
  L2 ( A B ) 0 0 3 1000 ( 40 7 160 9 )
)
DEMANDS (
  D1 ( A B ) 1 30 UNLIMITED
)
";
/// A triangle with one link still to build, and two circuits between the same ends.
const LINKS: &str =
    "id,source,target,capacity,km,rate,build\nab,a,b,10,5,2,\nbc,b,c,10,1,3,\nac,a,c,0,2,4,50\n";
const PAIRS: &str = "source,target,demand\na,b,8\nb,a,6\n";
const TRIANGLE: &str = "links.csv --pairs pairs.csv --metric km";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("net.txt", SNDLIB);
    desk.write("links.csv", LINKS);
    desk.write("pairs.csv", PAIRS);
    desk.write(
        "cards.csv",
        "size,price,price_per_metric\n5,10,1\n20,25,0\n",
    );
    desk
}

#[test]
fn sndlibs_modules_are_bought_and_not_owned() {
    let desk = desk();
    let order = "upgrade net.txt --modules own --setup setup_cost";
    let result = desk.json(order);
    assert_eq!([&result["value"], &result["bound"]], [2014.0; 2]);
    assert_eq!(result["format"], "multiroute-result/3");
    assert_eq!(
        result["upgrade"]["order"][1],
        json!({"edge": 1, "modules": [{"count": 1, "size": 40.0, "price": 7.0}], "built": true, "price": 1007.0})
    );
    let summary = unwrapped(&desk.stdout(order));
    assert!(
        summary.contains("the cost leaves out the routing cost of 1 link"),
        "{summary}"
    );
    let summary = unwrapped(&desk.stdout("upgrade net.txt"));
    for left_out in [
        "modules of 2 links (--modules own",
        "setup cost of 2 links (--setup setup_cost",
    ] {
        assert!(summary.contains(left_out), "{summary}");
    }
}

#[test]
fn a_link_without_modules_cannot_grow() {
    let desk = desk();
    let bare = |capacity| {
        SNDLIB.replacen(
            "0 0 0 1000 ( 40 7 160 9 )",
            &format!("{capacity} 0 0 0 ( )"),
            1,
        )
    };
    desk.write("wide.txt", &bare(100));
    assert_eq!(desk.json("upgrade wide.txt --modules own")["value"], 7.0);
    desk.write("narrow.txt", &bare(20));
    let run = desk.run("upgrade narrow.txt --modules own");
    assert_eq!(run.code, 2);
    assert!(
        unwrapped(&run.stderr).contains("links that cannot grow: \"L1\""),
        "{}",
        run.stderr
    );
}

#[test]
fn each_kind_of_price_makes_its_own_cost() {
    let desk = desk();
    // Every link must carry 14, so the triangle's gain 4, 4 and 14.
    for (flags, cost) in [
        ("", 52.0),
        ("--unsplit", 52.0),
        ("--price rate", 76.0),
        ("--setup build", 102.0),
        ("--price rate --setup build --module 5", 135.0),
        ("--modules cards.csv", 51.0),
        ("--modules cards.csv --setup build --unsplit", 101.0),
        ("--modules cards.csv --duplex", 24.0),
    ] {
        let result = desk.json(&format!("upgrade {TRIANGLE} {flags}"));
        assert_eq!(result["value"], cost, "{flags}");
        assert_eq!(result["upgrade"]["order"].is_array(), !flags.is_empty());
        assert_eq!(result["format"] == "multiroute-result/3", !flags.is_empty());
    }
}

#[test]
fn the_order_reaches_every_output() {
    let desk = desk();
    let outputs = "-o order.json --links-csv order.csv --routes-csv routes.csv --report order.html";
    let flags = "--modules cards.csv --setup build --unsplit";
    let summary = desk.stdout(&format!(
        "upgrade {TRIANGLE} {flags} {outputs} --network next.graphml"
    ));
    insta::assert_snapshot!([summary, desk.read("order.csv"), desk.read("routes.csv")].join("\n"));
    assert!(desk.read("order.html").contains("1 × 20"));
    assert_eq!(desk.run("verify order.json").code, 0);
    // The upgraded network keeps its prices, and its link is built.
    assert_eq!(desk.json("upgrade next.graphml --unsplit")["value"], 0.0);
    assert_eq!(
        desk.json("upgrade next.graphml --unsplit --growth 1.5")["value"],
        25.0 + 22.0 + 12.0
    );
    let run = desk.run(&format!("upgrade {TRIANGLE} {flags} --links-csv cards.csv"));
    assert_eq!(run.code, 2, "the table of modules is an input");
}

#[test]
fn unsplit_rows_are_circuits_that_fit_whole_or_not_at_all() {
    let desk = desk();
    let capped = format!("flow {TRIANGLE} --routes 1 --capped");
    assert_eq!(desk.json(&capped)["value"], 10.0);
    let result = desk.json(&format!("{capped} --unsplit"));
    assert_eq!([&result["value"], &result["bound"]], [8.0, 10.0]);
    assert_eq!(
        result["bundles"],
        json!([{"pair": 0, "amount": 8.0, "paths": [[0]]}])
    );
    for question in [
        "routes",
        "flow",
        "flow --concurrent",
        "cut",
        "sparsest",
        "worst --links 1",
        "worst --failures 1",
        "duality",
        "lp --program 7",
    ] {
        let run = desk.run(&format!("{question} {TRIANGLE} --unsplit"));
        assert_eq!(run.code, 2, "{question}");
        assert!(
            unwrapped(&run.stderr).contains("flow --capped or to upgrade"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_table_of_modules_may_name_links_and_units() {
    let desk = desk();
    desk.write("links.csv", &LINKS.replace("capacity", "capacity (Gbit/s)"));
    desk.write("cards.csv", "Link;Size;Price\n;5000 Mbps;10,5\nac;20 G;1\n");
    let result = desk.json(&format!("upgrade {TRIANGLE} --modules cards.csv"));
    assert_eq!(result["value"], 22.0);
    desk.write("cards.csv", "size,price,price_per_metric\n20,NaN,1\n");
    let summary = desk.stdout(&format!("upgrade {TRIANGLE} --modules cards.csv"));
    assert!(summary.contains("blank for 1 module"), "{summary}");
}

#[test]
fn a_bad_price_is_refused_with_its_line() {
    let desk = desk();
    for (row, problem) in [
        ("5,-1,", "is negative"),
        ("0,1,", "has the size 0"),
        ("5,1,nowhere", "\"nowhere\""),
        ("5,,", "has no price"),
        ("5,2 M,", "has a unit"),
    ] {
        desk.write("cards.csv", &format!("size,price,link\n1,1,\n{row}\n"));
        let run = desk.run(&format!("upgrade {TRIANGLE} --modules cards.csv"));
        assert_eq!(run.code, 2);
        assert!(
            run.stderr.contains("cards.csv:3") && run.stderr.contains(problem),
            "{}",
            run.stderr
        );
    }
    desk.write("links.csv", &LINKS.replace(",4,50", ",-4,-50"));
    for flag in ["--price rate", "--setup build"] {
        let run = desk.run(&format!("upgrade {TRIANGLE} {flag}"));
        assert!(
            run.stderr.contains("links.csv:4") && run.stderr.contains("is negative"),
            "{}",
            run.stderr
        );
    }
    for flags in [
        "--price nothing",
        "--modules own",
        "--modules cards.csv --module 5",
    ] {
        assert_eq!(
            desk.run(&format!("upgrade {TRIANGLE} {flags}")).code,
            2,
            "{flags}"
        );
    }
}
