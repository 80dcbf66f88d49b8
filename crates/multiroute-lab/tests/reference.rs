//! The comparison with reference values passes on true rows and fails on each kind of false one.

use std::fs;
use std::process::Command;

/// Two parallel links of capacities 3 and 5. Two routes carry 3 each, and cutting 3 leaves one.
const NETWORK: &str = "two.csv,2,0,8,0";
const OPTIMA: &str = "two.csv,pair.csv,2,1,3,6,1.5,yes,3,yes";

/// The exit code, and all that was printed.
fn compare(network: &str, optima: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let networks = format!("file,edges,pairs,total_capacity,total_demand\n{network}\n");
    let optima = format!(
        "network,pairs,routes,connected_pairs,lp1,flow,concurrent,lp_confirmed,best_cut,\
         cut_is_optimal\n{optima}\n"
    );
    for (name, content) in [
        ("data/two.csv", "source,target,capacity\na,b,3\na,b,5\n"),
        ("data/pair.csv", "source,target,demand\na,b,2\n"),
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
    let (code, printed) = compare(NETWORK, OPTIMA);
    assert_eq!(code, 0, "{printed}");
    assert!(printed.ends_with("2 passed, 0 failed\n"), "{printed}");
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
        let (code, printed) = compare(&NETWORK.replace(from, to), &OPTIMA.replace(from, to));
        assert_eq!(code, expected, "{from} to {to}: {printed}");
        assert!(printed.contains(reason), "{from} to {to}: {printed}");
    }
}
