//! Limits on a route, a metric for each direction, and fallbacks.

use crate::desk::{Desk, unwrapped};

/// A ring whose long way from A to B has 3 hops and 90 km, and a spur to E.
const LINKS: &str = "source,target,capacity,km\nA,B,5,10\nB,C,5,30\nC,D,5,30\nD,A,5,30\nC,E,5,7\n";
const PAIRS: &str = "source,target,demand,hops,reach\nA,B,3,2,80\nA,C,2,,60\nA,E,1,,\n";
const LIMITED: &str =
    "links.csv --pairs pairs.csv --metric km --max-hops hops --max-metric reach -q";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("links.csv", LINKS);
    desk.write("pairs.csv", PAIRS);
    desk
}

#[test]
fn each_direction_has_its_own_metric() {
    let desk = Desk::new();
    let arcs = "source,target,capacity,cost\nA,B,10,1\nB,A,10,99\nB,C,10,1\nC,B,10,1\nA,C,10,10\nC,A,10,10\n";
    desk.write("arcs.csv", arcs);
    let asked = "arcs.csv -r 1 --directed --metric cost";
    assert_eq!(
        desk.json(&format!("routes {asked} --pair A C"))["value"],
        2.0
    );
    assert_eq!(
        desk.json(&format!("routes {asked} --pair C A"))["value"],
        10.0
    );
    let routes = desk.stdout(&format!(
        "routes {asked} --pair B A --no-transit C --routes-csv -"
    ));
    assert!(routes.contains(",1,99,\"B > A\","), "{routes}");

    desk.write("back.csv", "source,target,demand\nB,A,11\n");
    let upgrade = format!("upgrade {asked} --pairs back.csv --no-transit C --links-csv order.csv");
    assert!(unwrapped(&desk.stdout(&upgrade)).contains("Link 1 10 99 B → A"));
    assert!(desk.read("order.csv").contains(",1,99,10,10,0,1,99,"));
    let shared = desk.stdout("routes arcs.csv -r 1 --metric cost --pair A C");
    assert!(unwrapped(&shared).contains("Warning took the mean metric of 1 link"));
}

#[test]
fn a_pair_lost_to_a_limit_is_told_from_one_that_lacks_routes() {
    let desk = desk();
    let commands = [
        format!("info {LIMITED}"),
        format!("routes {LIMITED} --fallback -o routes.json"),
        "verify routes.json --certified".to_owned(),
        "report routes.json --pairs-csv -".to_owned(),
        "report routes.json --routes-csv -".to_owned(),
        format!("flow {LIMITED} --capped"),
        format!("convert {LIMITED} -o limited.csv").replace("-q", ""),
    ];
    insta::assert_snapshot!(desk.transcript(&commands.each_ref().map(String::as_str)));
    assert_eq!(desk.json(&format!("info {LIMITED}"))["pairs_over_limit"], 1);
    for question in ["flow", "flow --concurrent", "upgrade --growth 3"] {
        let result = desk.json(&format!("{question} {LIMITED}"));
        assert_eq!(result["format"], "multiroute-result/3");
        assert_eq!(result["set_aside"], serde_json::json!([0, 2]));
        assert_eq!(result["over_limit"][0]["pair"], 0);
    }
}

#[test]
fn what_cannot_be_limited_is_refused_with_the_reason() {
    let desk = desk();
    desk.stdout(&format!("convert {LIMITED} -o limited.json"));
    let refusals = [
        ("cut limited.json", "NP-hard"),
        ("sparsest limited.json", "--max-hops none"),
        (
            "worst limited.json --links 1 --max-hops none",
            "--max-metric none",
        ),
        ("duality limited.json", "a limit on hops"),
        ("lp limited.json --program 1", "--max-hops none"),
        (
            "routes links.csv --all-pairs --max-hops 0",
            "\"0\" is not a limit on hops",
        ),
        (
            "routes links.csv --all-pairs --max-hops -2",
            "give --max-hops a whole number",
        ),
        (
            "routes links.csv --all-pairs --max-metric 5",
            "name one with --metric",
        ),
        (
            "routes links.csv --pairs pairs.csv --max-hops hop",
            "there is no column",
        ),
    ];
    for (arguments, reason) in refusals {
        let run = desk.run(arguments);
        assert!(
            run.code == 2 && run.stderr.contains(reason),
            "{arguments}: {run:?}"
        );
    }
    desk.stdout("cut limited.json --max-hops none --max-metric none");
}
