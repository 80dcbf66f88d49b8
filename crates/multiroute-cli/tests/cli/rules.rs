//! What is printed under the rules of real networks.

use insta::assert_snapshot;
use serde_json::json;

use crate::desk::{Desk, unwrapped};

/// ```text
///      B          A–B carries 8 from A and 2 back. A–C and A–Z carry 5 each way, and Z–D 9.
///    ╱   ╲        B → D and D → C are one-way.
///   A ─Z─ D
///    ╲   ╱
///      C
/// ```
const ARCS: &str = "source,target,capacity,km
A,B,8,3\nB,A,2,3\nA,C,5,3\nC,A,5,3\nB,D,6,3\nD,C,7,3\nA,Z,5,2\nZ,A,5,2\nZ,D,9,2\nD,Z,9,2\n";
/// Without transit at Z, only B to A has the two routes that it could ask for.
const TRIPS: &str = "source,target,demand,routes\nA,D,3,1\nB,A,4,\nD,A,1,2\n";
const TOWN: &str = "arcs.csv --pairs trips.csv --directed --disjoint nodes --no-transit Z \
                    --pair-routes routes --metric km -q";

fn town() -> Desk {
    let desk = Desk::new();
    desk.write("arcs.csv", ARCS);
    desk.write("trips.csv", TRIPS);
    desk
}

#[test]
fn info_counts_routes_under_the_rules() {
    let desk = town();
    assert_snapshot!(desk.stdout(&format!("info {TOWN}")));
    let info = desk.json(&format!("info {TOWN}"));
    assert_eq!(info["pairs_by_routes"], json!([0, 2, 1]));
    assert_eq!(info["pairs_with_too_few_routes"], 1);
    assert_eq!([&info["one_way_edges"], &info["duplex_edges"]], [2, 4]);
}

#[test]
fn a_directed_file_read_without_its_directions_names_the_flag() {
    let desk = town();
    for command in ["info", "flow", "cut", "duality"] {
        let summary = desk.stdout(&format!(
            "{command} arcs.csv --pairs trips.csv --arcs merge"
        ));
        let (_, warning) = summary.split_once("  Warning ").expect(&summary);
        assert!(warning.contains("--directed") && !summary.contains("Rules"));
    }
    let info = unwrapped(&desk.stdout("info arcs.csv --pairs trips.csv"));
    let (_, hints) = info.split_once("What else the file offers:").unwrap();
    assert!(hints.contains("--pair-routes"), "{hints}");
}

/// B to A gets 2, the way back on A–B. A to D gets the other 4 of B → D.
#[test]
fn flows_name_the_rules_and_the_direction_that_limits_them() {
    let desk = town();
    let flow = unwrapped(&desk.stdout(&format!("flow {TOWN}")));
    assert!(
        flow.starts_with("A total flow of 8 fits when all of it rides on each pair's 1 to 2"),
        "{flow}"
    );
    assert!(
        flow.contains("1 pair with too few node-disjoint routes: D → A"),
        "{flow}"
    );
    let summary = unwrapped(&desk.stdout(&format!("flow {TOWN} --concurrent -o result.json")));
    assert!(summary.contains("0.5 times their size"), "{summary}");
    assert!(summary.ends_with("with capacity: 2 B → A"), "{summary}");
    for text in [summary, unwrapped(&desk.stdout("verify result.json"))] {
        assert!(
            text.contains("Rules: ordered pairs, one-way links"),
            "{text}"
        );
    }
}

/// Without B → D, A has no way to D, and B keeps only its direct link to A.
#[test]
fn cuts_hold_each_pair_to_its_own_number_of_routes() {
    let desk = town();
    let cut = unwrapped(&desk.stdout(&format!("cut {TOWN} --all")));
    for part in [
        "Cutting 1 link of capacity 6 leaves every pair with too few node-disjoint routes",
        "no factor is proven with one-way links",
        "with capacity: 6 B → D",
    ] {
        assert!(cut.contains(part), "{cut}");
    }
    let mut result = desk.json(&format!("sparsest {TOWN}"));
    result.as_object_mut().unwrap().remove("separated").unwrap();
    desk.write("bare.json", &result.to_string());
    assert!(
        unwrapped(&desk.stdout("verify bare.json")).contains("leaves the 2 pairs not set aside")
    );
}
