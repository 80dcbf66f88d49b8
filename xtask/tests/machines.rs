//! The xtask on pretend machines, whose only programs are scripts that log their arguments.

#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

const TOOLS: [&str; 4] = ["cmake", "make", "c++", "libclang.so"];
const TESTS: &str = "cargo test --release --workspace --no-fail-fast";

/// What cargo knows of a package that needs no other crate.
const PACKAGES: &str = r#""packages": [{"name": "multiroute-python", "id": "p"}], "resolve": {"nodes": [{"id": "p"}]}"#;
/// What the xtask reads of a checkout. It gets one of its own, since building a wheel writes there.
const CHECKOUT: [&str; 2] = [
    "LICENSE-APACHE",
    "crates/multiroute-python/requirements-dev.txt",
];

/// Makes a virtual environment and a wheel, audits it as `$AUDITED`, and fails as the module `$FAILS`.
const PYTHON: &str = r#"test "$1" = -m || exit 0
echo "$2" >> "$LOG.python"
for last; do :; done
case "$2" in
    "$FAILS") exit 1 ;;
    venv) /bin/mkdir -p "$last/bin" && /bin/cp "$0" "$last/bin/python" ;;
    maturin) /bin/mkdir -p "$last" && : > "$last/p-1-cp310-abi3-manylinux_2_34_x86_64.whl" ;;
    auditwheel) printf 'is consistent with the following platform\ntag: "%s".' "${AUDITED:-manylinux_2_34_x86_64}" ;;
esac"#;

/// A script cannot be run while another thread's child still has it open for writing.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

struct Machine {
    folder: TempDir,
    _turn: MutexGuard<'static, ()>,
}

struct Run {
    code: i32,
    said: String,
    /// The commands that were run, one to a line.
    log: String,
    /// The modules that Python ran.
    modules: String,
}

impl Machine {
    fn new(user: u32, programs: &[&str]) -> Self {
        let machine = Self {
            _turn: ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner),
            folder: tempfile::tempdir().unwrap(),
        };
        for file in CHECKOUT {
            let copy = machine.folder.path().join(file);
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::copy(
                Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(file),
                copy,
            )
            .unwrap();
        }
        machine.script("id", &format!("echo {user}"));
        machine.script("python3", PYTHON);
        machine.cargo("");
        for program in programs {
            machine.logging(program, "");
        }
        machine
    }

    fn cargo(&self, then: &str) {
        let metadata = format!("echo '{{\"target_directory\": \"'$PATH'/target\", {PACKAGES}}}'");
        let host = "test $1 = -vV && echo host: pretend && exit";
        let log = r#"echo cargo "$@" >> "$LOG""#;
        let body = format!("test $1 = metadata && {metadata} && exit\n{host}\n{log}\n{then}");
        self.script("cargo", &body);
    }

    fn logging(&self, name: &str, then: &str) {
        self.script(name, &format!("echo {name} \"$@\" >> \"$LOG\"\n{then}"));
    }

    fn script(&self, name: &str, body: &str) {
        let path = self.folder.path().join(name);
        fs::write(&path, format!("#!/bin/sh\n{body}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn xtask(&self, arguments: &str, variables: &[(&str, &str)]) -> Run {
        let folder = self.folder.path();
        let log = folder.join("log");
        let modules = log.with_extension("python");
        fs::write(&log, "").unwrap();
        fs::write(&modules, "").unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
            .args(arguments.split(' '))
            .current_dir(folder)
            .env_clear()
            .envs([("PATH", folder), ("LIBCLANG_PATH", folder), ("LOG", &log)])
            .env("CARGO_MANIFEST_DIR", folder.join("xtask"))
            .envs(variables.iter().copied())
            .output()
            .unwrap();
        Run {
            code: output.status.code().unwrap(),
            said: String::from_utf8(output.stderr).unwrap(),
            log: fs::read_to_string(log).unwrap(),
            modules: fs::read_to_string(modules)
                .unwrap()
                .trim()
                .replace('\n', " "),
        }
    }
}

#[test]
fn root_installs_only_what_is_missing_and_says_so_first() {
    let machine = Machine::new(0, &["apt-get", "make", "c++"]);
    machine.script("chromium", "");
    machine.cargo("test \"$MULTIROUTE_REQUIRE_BROWSER\" = 1");
    let run = machine.xtask("test", &[]);
    let install = "apt-get install -y --no-install-recommends cmake libclang-dev";
    assert_eq!(run.log, format!("apt-get update\n{install}\n{TESTS}\n"));
    assert!(
        run.said.contains("solver: cmake, libclang."),
        "{}",
        run.said
    );
    assert_eq!(run.code, 0);
}

#[test]
fn another_user_goes_through_sudo_except_for_homebrew() {
    for (manager, command) in [
        (
            "dnf",
            "sudo -n dnf install -y cmake make gcc-c++ clang-devel",
        ),
        ("brew", "brew install cmake make gcc llvm"),
    ] {
        let run = Machine::new(1000, &[manager, "sudo"]).xtask("lint", &[]);
        assert_eq!(run.log.lines().next(), Some(command));
    }
}

#[test]
fn without_sudo_it_prints_the_command_and_builds_only_if_told_to() {
    let machine = Machine::new(1000, &["pacman", "make", "c++", "libclang.so"]);
    let command = "\n    sudo pacman -S --needed --noconfirm cmake\n";
    let run = machine.xtask("demo", &[]);
    assert_eq!((run.code, run.log.as_str()), (2, ""));
    assert!(run.said.contains(command), "{}", run.said);

    let run = machine.xtask("--no-install lint", &[]);
    assert_eq!((run.code, run.log.lines().count()), (0, 3));
    assert!(run.said.contains(command), "{}", run.said);
}

#[test]
fn the_other_tests_run_when_no_browser_can_be_had() {
    let machine = Machine::new(0, &TOOLS);
    machine.script("apt-get", "exit 100");
    machine.script("chromium-browser", "exit 1");
    let others = format!("{TESTS} -- --skip browser::\n");

    let run = machine.xtask("test", &[]);
    assert_eq!((run.code, &run.log), (0, &others));
    assert!(run.said.contains("browser tests did not run"));
    assert!(run.said.contains("--no-install-recommends chromium"));

    let run = machine.xtask("test", &[("MULTIROUTE_REQUIRE_BROWSER", "1")]);
    assert_eq!((run.code, &run.log), (2, &others));
}

#[test]
fn arguments_reach_cargo_test_as_typed() {
    let machine = Machine::new(0, &TOOLS);
    machine.script("chromium", "");
    for arguments in ["-- --nocapture", "--test cli summaries -- --exact"] {
        let run = machine.xtask(&format!("test {arguments}"), &[]);
        assert_eq!(run.log, format!("{TESTS} {arguments}\n"));
    }
}

#[test]
fn one_failed_check_fails_the_lint_and_the_others_still_run() {
    let machine = Machine::new(0, &TOOLS);
    machine.cargo("test $1 != clippy");
    let run = machine.xtask("lint", &[]);
    assert_eq!((run.code, run.log.lines().count()), (1, 3));
    assert!(run.said.contains("not clean: clippy"), "{}", run.said);
}

#[test]
fn the_lab_gets_the_arguments_and_the_folder_and_gives_the_exit_code() {
    let machine = Machine::new(0, &TOOLS);
    machine.script("cargo", r#"echo "{\"executable\": \"$PATH/lab\"}""#);
    machine.logging("lab", "test -f lab && exit 7");
    let run = machine.xtask("verify-duality --help --shard 1/2 here", &[]);
    assert_eq!(run.log, "lab verify-duality --help --shard 1/2 here\n");
    assert_eq!(run.code, 7);
}

#[test]
fn the_python_tools_are_installed_once_and_each_can_fail_its_command() {
    let machine = Machine::new(0, &TOOLS);
    machine.script("chromium", "");
    let run = machine.xtask("test", &[]);
    let modules = "venv pip maturin auditwheel pip pytest";
    assert_eq!((run.code, run.modules.as_str()), (0, modules));
    assert_eq!(machine.xtask("test --lib", &[]).modules, "");
    assert_eq!(machine.xtask("test", &[("FAILS", "pytest")]).code, 1);

    let run = machine.xtask("lint", &[("FAILS", "ruff")]);
    assert_eq!((run.code, run.modules.as_str()), (1, "ruff ruff mypy"));
    assert_eq!(machine.xtask("lint", &[("FAILS", "mypy")]).code, 1);

    machine.cargo("exit 101");
    let run = machine.xtask("test", &[]);
    assert_eq!((run.code, run.modules.ends_with("pytest")), (101, true));
}

#[test]
fn a_tag_that_auditwheel_does_not_confirm_fails_the_wheel() {
    let machine = Machine::new(0, &TOOLS);
    assert_eq!(machine.xtask("wheel", &[]).code, 0);
    let run = machine.xtask("wheel", &[("AUDITED", "linux_x86_64")]);
    assert_eq!(run.code, 2);
    assert!(run.said.contains("does not confirm"), "{}", run.said);
}

#[test]
fn a_missing_python_is_installed_for_the_wheel_and_not_for_the_demo() {
    let machine = Machine::new(0, &TOOLS);
    machine.script("python3", "exit 1");
    machine.script("packaged", PYTHON);
    machine.logging("apt-get", "/bin/cp $PATH/packaged $PATH/python3");
    machine.script("cargo", r#"echo "{\"executable\": \"$PATH/make\"}""#);
    let run = machine.xtask("demo", &[]);
    assert_eq!((run.code, run.log.contains("apt-get")), (0, false));

    machine.cargo("");
    let run = machine.xtask("--no-install lint", &[]);
    assert_eq!((run.code, run.modules.as_str()), (0, ""));
    assert!(
        run.said.contains("ruff and mypy did not run"),
        "{}",
        run.said
    );

    let run = machine.xtask("wheel", &[]);
    let install = "apt-get install -y --no-install-recommends python3-venv";
    assert_eq!((run.code, run.log.lines().last()), (0, Some(install)));
}
