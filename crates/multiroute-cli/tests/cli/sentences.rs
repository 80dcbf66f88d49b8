//! Results of which it is easy to say more than is true.

use std::fs;
use std::path::Path;

use crate::desk::{Desk, unwrapped};

fn desk() -> Desk {
    let desk = Desk::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/sentences");
    for file in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), desk.path(file.file_name().to_str().unwrap())).unwrap();
    }
    desk
}

#[track_caller]
fn says(desk: &Desk, arguments: &str, expected: &str) -> String {
    let text = unwrapped(&desk.stdout(arguments));
    assert!(text.contains(expected), "{arguments}: {text}");
    text
}

/// The result verifies, and says what `--certified` refuses it for.
#[track_caller]
fn is_uncertified(desk: &Desk, file: &str, reason: &str) {
    says(
        desk,
        &format!("verify {file}"),
        &format!("Not verified: {reason}"),
    );
    let run = desk.run(&format!("verify {file} --certified"));
    assert!(run.code == 1 && run.stderr.contains(reason), "{run:?}");
}

#[test]
fn a_count_beside_undecided_pairs_is_at_least() {
    let text = says(
        &desk(),
        "verify stopped.json",
        "At least 1 of the 2 pairs has 2 disjoint routes.",
    );
    assert!(
        text.contains("; for the decided pairs, no total is less."),
        "{text}"
    );
}

#[test]
fn a_group_at_a_pairs_own_end_is_named_as_an_exception() {
    let exception = "any 1 failure among the links and risk groups, except a group that lists one of \
                     the pair's own ends.";
    let text = says(&desk(), "routes own-end.json", exception);
    assert!(
        text.contains("1 risk group lists an end of 1 pair."),
        "{text}"
    );
}

#[test]
fn a_ranking_says_whose_demand_it_leaves_out() {
    let desk = desk();
    for (file, whose) in [
        ("one-route", "need only 1 route"),
        ("node-end", "end at a failed node"),
    ] {
        let title = format!("disconnects at least. Not counted are the pairs that {whose}:");
        says(&desk, &format!("routes {file}.json"), &title);
    }
    says(
        &desk,
        "routes spur.json",
        "their failure disconnects: Demand Pairs Failure of 1,000 1",
    );
}

#[test]
fn a_set_is_smallest_only_if_that_is_shown() {
    let desk = desk();
    for file in ["superset.json", "hidden-set.json"] {
        let reason = "for 1 pair, it does not show the fewest failures that disconnect the ends";
        is_uncertified(&desk, file, reason);
    }
    let saved = multiroute_io::ResultFile::read_path(desk.path("superset.json")).unwrap();
    let multiroute_io::Outcome::Answer(answer) = &saved.outcome else {
        panic!("it is an answer to routes");
    };
    let (title, _) = multiroute_report::rankings(&saved.instance, answer)
        .pop()
        .unwrap();
    assert!(!title.contains("smallest") && title.contains("may be larger than it need be"));
}

#[test]
fn a_worst_loss_speaks_of_the_pairs_not_set_aside() {
    let desk = desk();
    for command in [
        "worst spur.json --links 1 -o worst.json",
        "verify worst.json",
    ] {
        says(
            &desk,
            command,
            "exposes any demand of the 1 pair not set aside;",
        );
    }
}

#[test]
fn a_detour_of_a_pair_without_demand_is_not_certified() {
    let reason = "its routes for A – C have a metric of 902, and the least is 4";
    let desk = desk();
    is_uncertified(&desk, "detour.json", reason);
    desk.stdout("routes detour.json -o shortest.json");
    desk.stdout("verify shortest.json --certified");
}

#[test]
fn a_direction_without_capacity_is_remarked_on() {
    let (desk, remark) = (desk(), "For 1 pair, a route uses a capacity of 0");
    says(&desk, "routes duplex.json", remark);
    assert!(!unwrapped(&desk.stdout("routes duplex.json --pair A B")).contains(remark));
}

#[test]
fn only_rules_with_an_effect_are_named() {
    let desk = desk();
    for (arguments, is_named) in [
        ("routes detour.json", true),
        ("upgrade detour.json", true),
        ("flow detour.json", false),
        ("cut detour.json", false),
        ("flow duplex.json", true),
        ("routes duplex.json", false),
        ("cut duplex.json", false),
        ("flow node-end.json", true),
        ("flow node-end.json -r 1", false),
        ("flow own-end.json -r 1", false),
    ] {
        assert_eq!(
            desk.stdout(arguments).contains("Rules:"),
            is_named,
            "{arguments}"
        );
    }
}
