//! Signals, pipes, links and full disks.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, Stdio};
use std::time::Duration;
use std::{io, thread};

use serde_json::Value;

use crate::desk::{BINARY, Desk, RING, Run};

/// Runs a line of shell in which `$0` is the binary.
fn shell(desk: &Desk, line: &str) -> Run {
    let output = desk.program("sh").args(["-c", line, BINARY]).output();
    output.unwrap().into()
}

/// A cut that would take hours, with a result too large for a pipe's buffer.
struct LongRun<'a> {
    desk: &'a Desk,
    child: Child,
    stderr: BufReader<ChildStderr>,
}

impl<'a> LongRun<'a> {
    fn start(desk: &'a Desk, flags: &str) -> Self {
        desk.stdout("generate grid --size 40 --pairs 300 --max-capacity 99 -o net.json");
        let mut cut = desk.command(&format!("cut net.json --gap 0 --effort 1e6 -v {flags}"));
        let spawned = cut.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        let mut run = Self {
            desk,
            child,
            stderr,
        };
        run.wait_for("solving");
        run
    }

    fn wait_for(&mut self, word: &str) {
        let mut lines = self.stderr.by_ref().lines().map(Result::unwrap);
        assert!(lines.any(|line| line.contains(word)), "no line has {word}");
    }

    fn press_ctrl_c(&self) {
        shell(self.desk, &format!("kill -INT {}", self.child.id()));
    }
}

#[test]
fn ctrl_c_writes_the_best_answer_so_far() {
    let desk = Desk::new();
    let run = LongRun::start(&desk, "-o cut.json");
    run.press_ctrl_c();
    let ended = Run::from(run.child.wait_with_output().unwrap());
    assert_eq!(ended.code, 130);
    assert!(ended.stdout.contains("interrupted"), "{ended:?}");
    let result: Value = serde_json::from_str(&desk.read("cut.json")).unwrap();
    assert_eq!(result["status"], "interrupted");
    assert_eq!(desk.json("verify cut.json")["verified"], true);
}

/// Nobody reads the result, so only the second Ctrl-C can end the program.
#[test]
fn a_second_ctrl_c_ends_the_program() {
    let desk = Desk::new();
    let mut run = LongRun::start(&desk, "--json");
    run.press_ctrl_c();
    run.wait_for("press Ctrl-C again");
    let status = loop {
        thread::sleep(Duration::from_millis(200));
        if let Some(status) = run.child.try_wait().unwrap() {
            break status;
        }
        run.press_ctrl_c();
    };
    assert_eq!(status.code(), Some(130));
}

#[test]
fn a_closed_pipe_is_quiet_and_files_are_still_written() {
    let desk = Desk::new();
    let closed = || io::pipe().unwrap().1;
    for arguments in [
        &format!("cut {RING} -q --json --report cut.svg"),
        "info links.csv",
        "generate grid",
        "completions zsh",
        "--help",
    ] {
        let output = desk.command(arguments).stdout(closed()).output();
        let run = Run::from(output.unwrap());
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{arguments}");
    }
    assert!(desk.read("cut.svg").contains("<svg"));

    let mut flow = desk.command(&format!("flow {RING} -vv"));
    let run = Run::from(flow.stderr(closed()).output().unwrap());
    assert!(run.code == 0 && run.stdout.contains("flow of 8"), "{run:?}");
}

#[test]
fn when_no_file_can_grow_the_old_one_stays_and_the_result_is_printed() {
    let desk = Desk::new();
    desk.write("cut.json", "yesterday's work");
    let before = desk.files();
    let line = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" cut {RING} -o cut.json");
    let run = shell(&desk, &line);
    assert_eq!(run.code, 2, "{run:?}");
    assert_eq!(desk.read("cut.json"), "yesterday's work");
    assert_eq!(desk.files(), before);

    desk.write("printed.json", &run.stdout[run.stdout.find('{').unwrap()..]);
    assert_eq!(desk.json("verify printed.json")["value"], 4.0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_that_meets_a_full_disk_is_saved_elsewhere() {
    for output in ["-o /dev/full", "--json > /dev/full"] {
        let desk = Desk::new();
        let run = shell(&desk, &format!("\"$0\" cut {RING} -q {output}"));
        assert_eq!(run.code, 2, "{run:?}");
        let mut files = desk.files().into_iter();
        let saved = files.find(|name| name.starts_with("multiroute-")).unwrap();
        assert!(run.stderr.contains(&saved), "{run:?}");
        assert_eq!(desk.json(&format!("verify {saved}"))["value"], 4.0);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_input_is_known_behind_a_link_or_a_redirection() {
    let desk = Desk::new();
    for line in [
        "ln -s links.csv alias.json; \"$0\" info links.csv -o alias.json",
        "\"$0\" convert - -o links.csv < links.csv",
    ] {
        let run = shell(&desk, line);
        assert!(
            run.code == 2 && run.stderr.contains("is an input"),
            "{run:?}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_that_is_standard_output_takes_the_place_of_the_summary() {
    let desk = Desk::new();
    for command in ["cut", "info", "convert"] {
        let expected = desk.stdout(&format!("{command} {RING} --json"));
        for output in [
            "-o /dev/stdout > out.json",
            "-o /dev/fd/1 --json > out.json",
            "-o /dev/stdout | cat > out.json",
            "-o out.json > out.json",
        ] {
            let run = shell(&desk, &format!("\"$0\" {command} {RING} {output}"));
            assert_eq!(run.code, 0, "{run:?}");
            assert_eq!(desk.read("out.json"), expected, "{command} {output}");
        }
    }
    for (line, file) in [
        ("cut --report", "cut.svg"),
        ("lp --program 1 --export", "cut.mps"),
        ("convert -o", "net.csv"),
    ] {
        let line = format!("\"$0\" {line} {file} {RING}");
        shell(&desk, &line);
        let expected = desk.read(file);
        assert_eq!(shell(&desk, &format!("{line} > {file}")).code, 0);
        assert_eq!(desk.read(file), expected, "{line}");

        let run = shell(&desk, &format!("{line} --json > {file}"));
        assert!(run.code == 2 && run.stderr.contains("mixed"), "{run:?}");
    }
}
