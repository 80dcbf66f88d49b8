//! The comparison with reference values passes on true rows and fails on each kind of false one.

use std::fs;
use std::process::Command;

/// Two parallel links of capacities 3 and 5. Two routes carry 3 each, and cutting 3 leaves one.
const NETWORK: &str = "two.csv,2,0,8,0";
const OPTIMA: &str = "two.csv,pair.csv,2,1,3,6,1.5,yes,3,yes";
/// With a capacity of 3 and 5 each way and a demand of 4, one unit must be added to the first link.
const RULES: &str =
    "two.csv,-r 2 --pairs more.csv --duplex --disjoint nodes,1,0,8,6,3,0.75,1,2.5,2.5,6,6,1.5";

/// Both routes keep the limit.
const LIMITS: &str = "two.csv,-r 2 --pairs more.csv --max-hops 1,1,0,8,3";
/// A third route repeats one of the two links.
const FALLBACK: &str = "two.csv,-r 3 --pairs pair.csv,1,3";

/// The exit code, and all that was printed.
fn compare(network: &str, optima: &str, rules: &str) -> (i32, String) {
    compare_all([network, optima, rules, LIMITS, FALLBACK])
}

fn compare_all([network, optima, rules, limits, fallback]: [&str; 5]) -> (i32, String) {
    let limits = format!("network,flags,pairs,set_aside,routes,capped\n{limits}\n");
    let fallback = format!("network,flags,repeated_uses,metric\n{fallback}\n");
    let folder = tempfile::tempdir().unwrap();
    let networks = format!("file,edges,pairs,total_capacity,total_demand\n{network}\n");
    let optima = format!(
        "network,pairs,routes,connected_pairs,lp1,flow,concurrent,lp_confirmed,best_cut,\
         cut_is_optimal\n{optima}\n"
    );
    let rules = format!(
        "network,flags,pairs,set_aside,routes,flow,capped,concurrent,upgrade,module,\
         upgrade_in_modules,lp1,cheapest_cut,sparsest_bound\n{rules}\n"
    );
    for (name, content) in [
        ("data/two.csv", "source,target,capacity\na,b,3\na,b,5\n"),
        ("data/pair.csv", "source,target,demand\na,b,2\n"),
        ("data/more.csv", "source,target,demand\na,b,4\n"),
        ("reference/rules.csv", &rules),
        ("reference/limits.csv", &limits),
        ("reference/fallback.csv", &fallback),
        ("reference/networks.csv", &networks),
        ("reference/optima.csv", &optima),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    let mut lab = Command::new(env!("CARGO_BIN_EXE_multiroute-lab"));
    let output = lab.arg("reference").arg(folder.path()).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

#[test]
fn true_rows_pass() {
    let (code, printed) = compare(NETWORK, OPTIMA, RULES);
    assert_eq!(code, 0, "{printed}");
    assert!(printed.ends_with("5 passed, 0 failed\n"), "{printed}");
}

#[test]
fn each_false_or_unreadable_cell_fails() {
    let changes = [
        ("two.csv,2,0,", "two.csv,1,0,", 1, "edges is 2, not 1"),
        (",0,8,", ",1,8,", 1, "pairs is 0, not 1"),
        (",8,0", ",9,0", 1, "total_capacity is 8, not 9"),
        (",8,0", ",8,1", 1, "total_demand is"),
        (",2,1,3,", ",2,0,3,", 1, "connected_pairs is 1, not 0"),
        (",3,6,", ",3.00001,6,", 1, "lp1 is"),
        (",6,", ",inf,", 1, "flow is"),
        (",1.5,", ",,", 1, "concurrent is"),
        ("pair.csv", "gone.csv", 1, "gone.csv"),
        (",6,", ",six,", 2, "optima.csv"),
        (OPTIMA, "", 2, "has no rows"),
    ];
    for (from, to, expected, reason) in changes {
        let (code, printed) = compare(&NETWORK.replace(from, to), &OPTIMA.replace(from, to), RULES);
        assert_eq!(code, expected, "{from} to {to}: {printed}");
        assert!(printed.contains(reason), "{from} to {to}: {printed}");
    }
}

#[test]
fn each_false_cell_under_rules_fails() {
    let changes = [
        ("nodes,1,0,", "nodes,2,0,", "pairs is 1, not 2"),
        ("nodes,1,0,", "nodes,1,1,", "set_aside is 0, not 1"),
        (",8,6,", ",9,6,", "routes is 8, not 9"),
        (",3,0.75,", ",4,0.75,", "capped is"),
        (",0.75,1,", ",0.75,2,", "upgrade is"),
        (",2.5,6,", ",2.3,6,", "upgrade_in_modules is 2.5"),
        (",6,6,", ",6,5,", "cheapest_cut is 6"),
        (",6,6,", ",6,5.95,", "the exact cut is 6"),
        (",6,1.5", ",6,1.6", "the sparsest cut's bound is 1.5"),
        ("--duplex", "", "lp1 is"),
        ("--duplex", "--simplex", "--simplex"),
    ];
    for (from, to, reason) in changes {
        let (code, printed) = compare(NETWORK, OPTIMA, &RULES.replace(from, to));
        assert!(
            code == 1 && printed.contains(reason),
            "{from} to {to}: {printed}"
        );
    }
}

#[test]
fn each_false_cell_of_limits_and_fallbacks_fails() {
    let changes = [
        ("1,1,0,8", "1,1,1,8", "set_aside is 0, not 1"),
        (",8,3", ",8,4", "capped is"),
        ("csv,1,3", "csv,2,3", "repeated_uses is 1, not 2"),
        ("csv,1,3", "csv,1,4", "metric is 3, not 4"),
    ];
    for (from, to, reason) in changes {
        let (code, printed) = compare_all([
            NETWORK,
            OPTIMA,
            RULES,
            &LIMITS.replace(from, to),
            &FALLBACK.replace(from, to),
        ]);
        assert!(
            code == 1 && printed.contains(reason),
            "{from} to {to}: {printed}"
        );
    }
}

#[test]
fn false_worst_losses_fail_and_critical_nodes_are_compared_on_request() {
    let run = |exposed: u32, left: &str, tables: &str| {
        let folder = tempfile::tempdir().unwrap();
        let flags = "-r 1 --all-pairs --failures 1 --fail nodes";
        let failures = format!("network,flags,exposed_demand\nrow.csv,{flags},{exposed}\n");
        let critical = format!(
            "network,failures,connected_pairs,best_left_connected,highest_degree_first\nrow.csv,1,10,{left}\n"
        );
        for (name, content) in [
            ("data/row.csv", "source,target\na,b\nb,c\nc,d\nd,e\n"),
            ("reference/failures.csv", &failures),
            ("reference/critical.csv", &critical),
        ] {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let mut lab = Command::new(env!("CARGO_BIN_EXE_multiroute-lab"));
        let lab = lab
            .arg("reference")
            .arg(folder.path())
            .args(["--tables", tables]);
        lab.output().unwrap().status.code().unwrap()
    };
    assert_eq!(run(8, "2,3", "failures,critical"), 0);
    assert_eq!(run(7, "2,3", "failures"), 1);
    assert_eq!(run(8, "1,1", "failures"), 0);
    assert_eq!(
        [run(8, "1,3", "critical"), run(8, "2,1", "critical")],
        [1, 1]
    );
}
