//! A folder with a few files, in which commands run.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_multiroute");

/// A ring with a spur. Between Oslo and Trondheim each way round carries 4, and the thinnest link
/// of the ring is the one cheapest cut. Bodø has a single route.
const LINKS: &str = "source,target,capacity
Oslo,Bergen,10
Bergen,Trondheim,10
Trondheim,Hamar,4
Hamar,Oslo,7
Trondheim,Bodø,2
Hamar,Hamar,1
";
const PAIRS: &str = "source,target,demand\nOslo,Trondheim,2\nOslo,Bodø,1\n";

/// The arguments that name that network and its pairs.
pub const RING: &str = "links.csv --pairs pairs.csv";

pub struct Desk(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code().expect("no signal ends the program"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("links.csv", LINKS);
        desk.write("pairs.csv", PAIRS);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names.collect();
        names.sort();
        names
    }

    /// A program that runs in the folder and keeps its temporary files there.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env("TMPDIR", self.0.path());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// The standard output of a command that must succeed.
    pub fn stdout(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.code, 0, "{arguments}: {run:?}");
        run.stdout
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.stdout(&format!("{arguments} --json"))).unwrap()
    }

    /// The commands with all that they print, and any exit code but 0.
    pub fn transcript(&self, commands: &[&str]) -> String {
        let entry = |arguments: &&str| {
            let run = self.run(arguments);
            let errors = run.stderr.lines().map(|line| format!("! {line}"));
            let errors: String = errors
                .map(|line| line.trim_end().to_owned() + "\n")
                .collect();
            let code = (run.code != 0).then(|| format!("exit {}\n", run.code));
            let code = code.unwrap_or_default();
            format!("$ multiroute {arguments}\n{errors}{}{code}", run.stdout)
        };
        commands.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}

/// A summary on one line, so that a sentence is found wherever it was broken.
pub fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
