//! `worst --failures`, its ranking and its table.

use serde_json::json;

use crate::desk::{Desk, RING, unwrapped};

#[test]
fn single_failures_are_all_in_the_table_with_their_own_ends_apart() {
    let desk = Desk::new();
    let flags = "-r 1 --failures 1 --fail links,nodes --rank 2 --failures-csv all.csv -o all.json";
    let summary = unwrapped(&desk.stdout(&format!("worst {RING} {flags}")));
    assert!(summary.starts_with("A loss of at most 1 link or node can leave 2 pairs"));
    assert!(summary.contains("Failure of 3 3 node Oslo 3 2 node Trondheim and 2 more"));
    let table = desk.read("all.csv");
    let rows = Vec::from_iter(table.trim_start_matches('\u{feff}').lines());
    assert_eq!(
        rows[0],
        "rank,failures,size,exposed,at_failed_ends,elsewhere,complete"
    );
    assert_eq!(rows[2], "2,\"node Trondheim\",1,3,2,1,true");
    assert_eq!(rows[10], "10,\"node Hamar\",1,0,0,0,true");
    assert_eq!(rows.len(), 11);
    assert_eq!(desk.stdout("report all.json --failures-csv -"), table);
    desk.stdout("verify all.json --certified");
}

#[test]
fn what_may_fail_follows_the_rules_and_new_fields_need_format_3() {
    let desk = Desk::new();
    desk.write(
        "ducts.csv",
        "risk,source,target\n=1+1,Oslo,Bergen\n=1+1,Hamar,Oslo\n",
    );
    let result = desk.json(&format!("worst {RING} -r 1 --risks ducts.csv --failures 1"));
    assert_eq!(result["failures"], json!([{"risk": 0}]));
    assert_eq!(result["format"], "multiroute-result/3");
    let result = desk.json(&format!("worst {RING} --disjoint nodes --failures 1"));
    assert_eq!(result["budget"]["failures"]["nodes"], true);
    // A loss that exposes all demand needs no search.
    for (links, format) in [(1, "multiroute-result/3"), (2, "multiroute-result/2")] {
        let result = desk.json(&format!("worst {RING} -r 1 --links {links}"));
        assert_eq!(result["format"], format);
    }
}

#[test]
fn sentences_name_the_pairs_set_aside_and_a_ranking_that_may_be_incomplete() {
    let desk = Desk::new();
    let summary = unwrapped(&desk.stdout(&format!("worst {RING} --failures 1 --rank 3")));
    assert!(summary.contains("that they expose, of the pairs not set aside:"));
    assert!(!summary.contains("incomplete"));
    let flags = "-r 1 --failures 2 --rank 3 --effort 0 -o some.json";
    for command in [&format!("worst {RING} {flags}"), "verify some.json"] {
        assert!(unwrapped(&desk.stdout(command)).contains("The ranking may be incomplete"));
    }
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let desk = Desk::new();
    desk.write("ducts.csv", "risk,source,target\nduct,Oslo,Bergen\n");
    desk.stdout(&format!("worst {RING} --links 1 -o links.json"));
    for (command, reason) in [
        (
            format!("worst {RING} --links 1 --rank 3"),
            "cannot be used with",
        ),
        (
            format!("worst {RING} --budget 1 --fail nodes"),
            "cannot be used with",
        ),
        (format!("worst {RING} --failures 1 --rank 0"), "--rank"),
        (
            format!("worst {RING} --failures 1 --fail ducts"),
            "links, nodes, risks",
        ),
        (
            format!("worst {RING} --failures 1 --fail risks"),
            "nothing may fail",
        ),
        (
            format!("worst {RING} --failures 1 --risks ducts.csv"),
            "NP-hard",
        ),
        (
            format!("worst {RING} --failures 1 --max-hops 3"),
            "--max-hops",
        ),
        (
            format!("cut {RING} --failures-csv f.csv"),
            "worst --failures K",
        ),
        (
            "report links.json --failures-csv f.csv".into(),
            "worst --failures K",
        ),
    ] {
        let run = desk.run(&command);
        assert!(
            run.code == 2 && run.stderr.contains(reason),
            "{command}: {run:?}"
        );
    }
}
