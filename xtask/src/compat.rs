//! `cargo xtask compat`: the libraries' public API against that of the released commit.
//!
//! Left to itself, cargo-semver-checks would compile HiGHS for each crate and each side. So the two
//! sides' documentation is built here, as JSON in the usual target folder, and it only compares them.

use std::env;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::cargo;
use crate::setup::Setup;

/// The latest commit that programs may have been written against.
const RELEASED: &str = "3039f0c";

const LIBRARIES: [&str; 8] = [
    "multiroute",
    "multiroute_duality",
    "multiroute_graph",
    "multiroute_io",
    "multiroute_lp",
    "multiroute_report",
    "multiroute_rounding",
    "multiroute_testkit",
];

/// Set while cargo runs this program in place of rustdoc.
const AS_RUSTDOC: &str = "MULTIROUTE_XTASK_AS_RUSTDOC";

#[derive(clap::Args)]
pub struct Args {
    /// The commit to compare with
    #[arg(default_value = RELEASED)]
    commit: String,
}

pub fn run(setup: &Setup, args: &Args) -> Result<ExitCode> {
    setup.build_tools()?;
    setup.semver_checks()?;
    let target = cargo::target_folder()?;
    let work = target.join("compat");
    let released = work.join("released");
    check_out(&args.commit, &released)?;
    document(&released, &target, &work.join("old"))?;
    document(&cargo::root(), &target, &work.join("new"))?;

    let mut broken = Vec::new();
    for library in LIBRARIES {
        let file = |side: &str| work.join(side).join(format!("{library}.json"));
        let mut check = cargo::command("semver-checks");
        check.args(["--release-type", "minor"]);
        check.arg("--baseline-rustdoc").arg(file("old"));
        if cargo::run(check.arg("--current-rustdoc").arg(file("new")))? != ExitCode::SUCCESS {
            broken.push(library);
        }
    }
    if broken.is_empty() {
        eprintln!("no library breaks the API of {}", args.commit);
        return Ok(ExitCode::SUCCESS);
    }
    eprintln!(
        "error: not compatible with {}: {}",
        args.commit,
        broken.join(", ")
    );
    Ok(ExitCode::FAILURE)
}

/// Runs rustdoc for JSON, if that is what this process was started for. The output is unstable, and
/// unlocking it for cargo as a whole would rebuild every dependency.
pub fn stand_in_for_rustdoc() -> Option<Result<ExitCode>> {
    env::var_os(AS_RUSTDOC)?;
    let mut rustdoc = Command::new("rustdoc");
    rustdoc
        .env("RUSTC_BOOTSTRAP", "1")
        .args(env::args_os().skip(1));
    rustdoc.args([
        "-Zunstable-options",
        "--output-format=json",
        "--cap-lints=allow",
    ]);
    Some(cargo::run(rustdoc.args([
        "--document-private-items",
        "--document-hidden-items",
    ])))
}

/// Unpacks a commit under a version of its own, so that cargo does not take its crates for today's.
fn check_out(commit: &str, folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    let index = folder.with_extension("index");
    let prefix = format!("--prefix={}/", folder.display());
    for arguments in [
        &["read-tree", commit][..],
        &["checkout-index", "--all", &prefix],
    ] {
        let mut git = Command::new("git");
        git.current_dir(cargo::root())
            .env("GIT_INDEX_FILE", &index)
            .args(arguments);
        ensure!(
            cargo::run(&mut git)? == ExitCode::SUCCESS,
            "git cannot unpack {commit}"
        );
    }
    let manifest = folder.join("Cargo.toml");
    let text = fs::read_to_string(&manifest)?;
    let version = text.lines().find(|line| line.starts_with("version = "));
    let version = version.context("the released workspace has no version")?;
    let marked = format!("{}+released\"", version.trim_end_matches('"'));
    Ok(fs::write(manifest, text.replacen(version, &marked, 1))?)
}

fn document(workspace: &Path, target: &Path, into: &Path) -> Result<()> {
    let mut doc = cargo::on_workspace("doc");
    doc.current_dir(workspace)
        .args(["--lib", "--no-deps", "--target-dir"])
        .arg(target);
    doc.env("RUSTDOC", env::current_exe()?).env(AS_RUSTDOC, "1");
    // Cargo skips a crate whose pages are there, although it is JSON that is wanted.
    for library in LIBRARIES {
        fs::remove_file(target.join("doc").join(library).join("index.html")).ok();
    }
    ensure!(
        cargo::run(&mut doc)? == ExitCode::SUCCESS,
        "cannot document {}",
        workspace.display()
    );
    fs::create_dir_all(into)?;
    for file in LIBRARIES.map(|library| format!("{library}.json")) {
        fs::rename(target.join("doc").join(&file), into.join(&file))
            .with_context(|| format!("rustdoc wrote no {file}"))?;
    }
    Ok(())
}
