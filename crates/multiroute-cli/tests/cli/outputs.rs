//! Output files: checked before the work, and never at the cost of an input or an answer.

use std::fs;

use insta::assert_snapshot;

use crate::desk::Desk;

/// The network does not even exist, so each refusal comes before any reading or solving.
#[test]
fn bad_paths_are_refused_first() {
    let desk = Desk::new();
    fs::create_dir(desk.path("folder.svg")).unwrap();
    let before = desk.files();
    assert_snapshot!(desk.transcript(&[
        "cut missing.txt -o nowhere/cut.json",
        "cut missing.txt -o results/",
        "cut missing.txt -o cut.html",
        "cut missing.txt -o cut.json --report cut.pdf",
        "cut missing.txt --report folder.svg",
        "lp missing.txt --program 1 --export cut.lp",
        "convert missing.txt -o net.gml",
        "report missing.json -o cut.png",
    ]));
    assert_eq!(desk.files(), before);
}

#[test]
fn an_output_never_replaces_an_input() {
    let desk = Desk::new();
    desk.stdout("generate ring -o net.json");
    desk.stdout("cut net.json -o result.json");
    let contents = || Vec::from_iter(desk.files().iter().map(|name| desk.read(name)));
    let before = contents();
    for arguments in [
        "cut net.json -o ./net.json",
        "info net.json -o net.json",
        "convert links.csv -o links.csv",
        "convert links.csv --pairs pairs.csv -o pairs.csv",
        "verify result.json -o result.json",
    ] {
        let run = desk.run(arguments);
        assert_eq!(run.code, 2, "{arguments}");
        assert!(run.stderr.contains("is an input"), "{arguments}: {run:?}");
    }
    assert_eq!(contents(), before);
}
