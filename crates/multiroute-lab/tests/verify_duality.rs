//! `verify-duality` as people run it.

use std::fs;
use std::path::Path;
use std::process::Command;

use multiroute_lab::workspace;
use tempfile::{TempDir, tempdir};

/// The exit code, and both streams together.
fn sweep(folder: &Path, args: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_multiroute-lab"));
    let output = command
        .current_dir(folder)
        .arg("verify-duality")
        .args(args)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

/// A folder with one network, one without pairs, and one file that is none.
fn folder() -> TempDir {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::copy(workspace().join("fixtures/wheel.json"), path("wheel.json")).unwrap();
    fs::write(path("links.csv"), "source,target\na,b\nb,c\nc,a\n").unwrap();
    fs::write(path("broken.json"), "{\"nodes\": [").unwrap();
    folder
}

fn lines(path: &Path) -> Vec<String> {
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .map(String::from)
        .collect()
}

#[test]
fn the_fixtures_and_one_member_of_each_family_pass() {
    let (code, text) = sweep(tempdir().unwrap().path(), &["--seeds=1"]);
    assert_eq!(code, 0, "{text}");
}

#[test]
fn a_false_known_value_exits_with_1_and_saves_the_instance() {
    let folder = folder();
    let path = folder.path().join("wheel.json");
    fs::write(
        &path,
        fs::read_to_string(&path)
            .unwrap()
            .replace("\"cut\": 4", "\"cut\": 3"),
    )
    .unwrap();
    let (code, text) = sweep(folder.path(), &["wheel.json"]);
    assert_eq!(code, 1, "{text}");
    assert!(
        text.contains("VIOLATION in wheel.json at h = 2\n  known optimum: "),
        "{text}"
    );
    assert!(
        folder
            .path()
            .join("target/violations/0-wheel-h2.json")
            .exists()
    );
}

#[test]
fn a_folder_says_what_it_skipped() {
    let (code, text) = sweep(folder().path(), &["."]);
    assert_eq!(code, 0, "{text}");
    for part in [
        "broken.json: ",
        "links.csv: it has no pairs",
        "cases: 4,",
        "files skipped: 2,",
    ] {
        assert!(text.contains(part), "{part}\n{text}");
    }
    let (code, text) = sweep(folder().path(), &[".", "--all-pairs", "--top=4"]);
    assert!(code == 0 && text.contains("cases: 8,"), "{text}");
}

#[test]
fn a_sweep_that_cannot_check_what_it_was_given_exits_with_2() {
    let folder = folder();
    fs::create_dir(folder.path().join("empty")).unwrap();
    for (args, reason) in [
        (
            &["wheel.json", "broken.json"][..],
            "cannot check broken.json",
        ),
        (&["absent.json"], "cannot open absent.json"),
        (&["empty"], "no network with pairs"),
        (
            &["wheel.json", "--jsonl=absent/out.jsonl"],
            "cannot write the JSON Lines",
        ),
        (&["--shard=3/2"], "I at most N"),
    ] {
        let (code, text) = sweep(folder.path(), args);
        assert!(code == 2 && text.contains(reason), "{args:?}\n{text}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure_and_loses_no_lines() {
    let folder = folder();
    let mut command = Command::new(env!("CARGO_BIN_EXE_multiroute-lab"));
    command.args(["verify-duality", "wheel.json", "--jsonl=out"]);
    let closed = std::io::pipe().unwrap().1;
    let status = command.current_dir(&folder).stdout(closed).status();
    assert_eq!(status.unwrap().code(), Some(0));
    assert_eq!(lines(&folder.path().join("out")).len(), 4);
}

#[test]
fn shards_write_the_lines_of_the_whole_sweep() {
    let folder = folder();
    let run = |shard| {
        assert_eq!(
            sweep(
                folder.path(),
                &["wheel.json", "--jsonl=out", "--shard", shard]
            )
            .0,
            0
        );
        lines(&folder.path().join("out"))
    };
    let (mut whole, mut parts) = (run("1/1"), ["1/3", "2/3", "3/3"].map(run).concat());
    let first: serde_json::Value = serde_json::from_str(&whole[0]).unwrap();
    assert_eq!(
        (&first["routes"], &first["holds"]),
        (&1.into(), &true.into())
    );
    assert!(
        first["checks"]
            .as_array()
            .unwrap()
            .iter()
            .any(|check| check["name"] == "O2 <= O1")
    );
    whole.sort();
    parts.sort();
    assert_eq!((parts.len(), parts), (4, whole));
}

#[test]
fn a_rule_beyond_the_paper_is_no_violation() {
    let folder = folder();
    let ruled = workspace().join("crates/multiroute-cli/tests/saved/2/town.instance.json");
    let (code, text) = sweep(folder.path(), &[ruled.to_str().unwrap()]);
    assert!(
        code == 2 && text.contains("not about networks with"),
        "{text}"
    );
}
