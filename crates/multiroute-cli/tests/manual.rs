//! Keeps the manual true: its `console` blocks are run, and its picture is drawn again.
//!
//! With `INSTA_UPDATE=always`, which also renews snapshots, the pages are rewritten instead.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_multiroute");
const DEMO: &str = "fixtures/demo.json";
const DUCTS: &str = "fixtures/demo-ducts.csv";
const MODULES: &str = "fixtures/demo-modules.csv";

fn in_workspace(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(name)
}

/// A reader's shell, in a folder that has the demo network where a checkout has it.
struct Shell(TempDir);

impl Shell {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("fixtures")).unwrap();
        for file in [DEMO, DUCTS, MODULES] {
            fs::copy(in_workspace(file), folder.path().join(file)).unwrap();
        }
        Self(folder)
    }

    /// What the line prints on both streams. It must succeed, unless it shows its own exit code.
    fn run(&self, line: &str) -> String {
        let folder = Path::new(BINARY).parent().unwrap().display();
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1; {line}")])
            .env("PATH", format!("{folder}:{}", env::var("PATH").unwrap()))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success(), "{line}\n{printed}");
        printed
    }
}

/// The page with what each command of its `console` blocks prints today.
fn replayed(page: &str) -> String {
    let shell = Shell::new();
    let (mut text, mut in_block, mut commands) = (String::new(), false, 0);
    for line in page.lines() {
        let command = line.strip_prefix("$ ").filter(|_| in_block);
        let is_fence = line.starts_with("```");
        if is_fence || !in_block || command.is_some() {
            text += &format!("{line}\n");
        }
        if is_fence {
            in_block = line == "```console";
        }
        if let Some(command) = command {
            text += &shell.run(command);
            commands += 1;
        }
    }
    assert!(commands > 0, "the page has no command to run");
    text
}

fn assert_current(name: &str, current: impl FnOnce(&str) -> String) {
    let path = in_workspace(name);
    let old = fs::read_to_string(&path).unwrap();
    let new = current(&old);
    if new == old {
        return;
    }
    if env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return fs::write(path, new).unwrap();
    }
    let first = old.lines().zip(new.lines()).find(|(old, new)| old != new);
    let (has, needs) = first.unwrap_or(("one length", "another"));
    panic!(
        "{name} is out of date; run this test with INSTA_UPDATE=always\n  has: {has}\nneeds: {needs}"
    );
}

#[test]
fn the_readme_shows_true_output() {
    assert_current("README.md", replayed);
}

#[test]
fn the_tutorial_shows_true_output() {
    assert_current("docs/tutorial.md", replayed);
}

#[test]
fn the_picture_is_current() {
    let draw = format!("multiroute cut {DEMO} -q --report cut.svg > /dev/null && cat cut.svg");
    assert_current("docs/demo-cut.svg", |_| Shell::new().run(&draw));
}

#[test]
fn the_reference_names_every_command_and_flag() {
    let page = fs::read_to_string(in_workspace("docs/reference.md")).unwrap();
    let is_part = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let named: Vec<&str> = page.split(|c| !is_part(c)).collect();

    // A line of this script offers one command or flag, after -a or -l.
    let script = Shell::new().run("multiroute completions fish");
    let offers = script.lines().filter(|line| line.starts_with("complete"));
    let words: Vec<&str> = offers.flat_map(str::split_whitespace).collect();
    let offered = words.windows(2).filter_map(|pair| match pair {
        ["-l", flag] => Some(format!("--{flag}")),
        ["-a", command] => Some(command.strip_prefix('"')?.strip_suffix('"')?.to_owned()),
        _ => None,
    });
    let offered: Vec<String> = offered.filter(|word| word.chars().all(is_part)).collect();
    assert!(offered.contains(&"--time-limit".into()) && offered.contains(&"sparsest".into()));
    for word in offered {
        assert!(named.contains(&word.as_str()), "the reference lacks {word}");
    }
}
