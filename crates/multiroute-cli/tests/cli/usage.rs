//! Help, and mistakes on the command line.

use insta::assert_snapshot;

use crate::desk::{Desk, RING};

#[test]
fn every_command_has_an_example_and_completes() {
    let desk = Desk::new();
    let help = desk.stdout("--help");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty());
    let listed = listed.filter(|line| !line.starts_with("   "));
    let names = listed.filter_map(|line| line.split_whitespace().next());
    let names: Vec<&str> = names.filter(|&name| name != "help").collect();
    assert_eq!(names.len(), 14);

    let script = desk.stdout("completions bash");
    for name in names {
        let help = desk.stdout(&format!("{name} --help"));
        let (_, examples) = help.split_once("Examples:").expect(name);
        assert!(examples.contains(&format!("multiroute {name} ")), "{name}");
        assert!(script.contains(name), "{name}");
    }
}

#[test]
fn a_commands_help_opens_with_what_it_does_and_ends_with_the_general_flags() {
    let help = Desk::new().stdout("cut --help");
    assert!(help.starts_with("Find the cheapest links"), "{help}");
    assert!(help.find("Output:").unwrap() < help.find("General:").unwrap());
}

#[test]
fn absurd_values_are_refused_with_the_range() {
    let desk = Desk::new();
    for (flag, values, advice) in [
        ("-r", "0 -1 1001 2.5 99999999999999999999", "from 1 to 1000"),
        ("--threads", "0 -2 1000000", "from 1 to 1024"),
        ("--gap", "1 -0.1 NaN inf 1%", "such as 0.01 for 1%"),
        ("--time-limit", "-1 NaN inf 1e300 5m", "seconds from 0"),
        ("--effort", "-1 NaN 1e300", "from 0 to"),
        ("--top", "0 -3", "at least 1"),
    ] {
        for value in values.split(' ') {
            let run = desk.run(&format!("cut {RING} {flag} {value}"));
            assert_eq!((run.code, run.stdout.as_str()), (2, ""), "{flag} {value}");
            assert!(run.stderr.contains(advice), "{flag} {value}: {run:?}");
        }
    }
}

#[test]
fn mistakes() {
    assert_snapshot!(Desk::new().transcript(&[
        "cut links.csv -q",
        "cut links.csv --pair Oslo Trondhiem",
        "cut - --pairs -",
        "lp links.csv --all-pairs --program 2",
        "worst links.csv --all-pairs --links 1 --method paper -q",
        "worst links.csv --all-pairs -q",
        "generate ring --size 2",
    ]));
}
