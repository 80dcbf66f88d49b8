//! Each table of `cut-quality` on one small network, with true rows and false ones.

use std::fs;
use std::process::Command;

/// Runs on a triangle of capacities 4, 5 and 6 that two routes must leave at a cost of 4, given a
/// folder that says it costs `known`. Returns the exit code and standard output.
fn measure(known: u32, flags: &[&str]) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    let write = |part: &str, name: &str, lines: &[&str]| {
        fs::create_dir_all(folder.path().join(part)).unwrap();
        fs::write(folder.path().join(part).join(name), lines.join("\n")).unwrap();
    };
    write(
        "data",
        "net.csv",
        &["source,target,capacity", "a,b,4", "b,c,5", "a,c,6"],
    );
    write("data", "ab.csv", &["source,target", "a,b"]);
    let columns =
        "network,pairs,routes,connected_pairs,lp1,flow,concurrent,best_cut,cut_is_optimal";
    write(
        "reference",
        "optima.csv",
        &[columns, &format!("net.csv,ab.csv,2,1,4,8,4,{known},yes")],
    );
    let columns = "network,pairs,routes,lp1_at_least,lp1_at_most";
    write(
        "reference",
        "large.csv",
        &[columns, &format!("net.csv,ab.csv,2,{known},{known}")],
    );
    let output = Command::new(env!("CARGO_BIN_EXE_multiroute-lab"))
        .arg("cut-quality")
        .arg(folder.path())
        .args(flags)
        .output()
        .unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

#[test]
fn each_table_reports_a_true_row_and_fails_on_a_false_one() {
    for (flags, expected) in [
        (&[][..], "Certified optimal on 1 rows"),
        (
            &["--exact"],
            "The arc model proves 1 of 1 rows marked optimal",
        ),
        (&["--large", "--only", "ab/2"], "| ab/2 "),
    ] {
        let (code, printed) = measure(4, flags);
        assert!(code == Some(0) && printed.contains(expected), "{printed}");
        let (code, printed) = measure(5, flags);
        assert!(
            code == Some(1) && printed.contains("FAILED ab/2"),
            "{printed}"
        );
    }
    assert_eq!(measure(3, &[]).0, Some(1));
    assert_eq!(measure(4, &["--only", "ab/3"]).0, Some(2));
}
