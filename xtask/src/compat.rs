//! `cargo xtask compat`: the libraries' public API against that of the released commit.
//!
//! Left to itself, cargo-semver-checks would compile HiGHS for each crate and each side. So the two
//! sides' documentation is built here, as JSON in the usual target folder, and it only compares them.

use std::env;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::cargo;
use crate::setup::Setup;

/// The latest commit that programs may have been written against.
const RELEASED: &str = "3039f0c";

const LIBRARIES: [&str; 9] = [
    "multiroute",
    "multiroute_duality",
    "multiroute_graph",
    "multiroute_io",
    "multiroute_lp",
    "multiroute_report",
    "multiroute_rounding",
    "multiroute_routing",
    "multiroute_testkit",
];

/// Released items of a library that it now re-exports from another crate. cargo-semver-checks cannot follow
/// that, so they are left out here, and `tests/released.rs` of that library compiles them instead.
const MOVED: [(&str, &str); 2] = [
    ("multiroute_lp", "PairCut"),
    ("multiroute_lp", "one_pair_cut"),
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
        if !file("old").exists() {
            continue;
        }
        leave_out_moved(library, &file("old"))?;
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

/// Takes the [`MOVED`] items out of the top level of a library's documentation.
fn leave_out_moved(library: &str, file: &Path) -> Result<()> {
    let mut docs: Value = serde_json::from_slice(&fs::read(file)?)?;
    let (root, index) = (docs["root"].to_string(), docs["index"].clone());
    let items = docs["index"][root]["inner"]["module"]["items"].as_array_mut();
    items.context("rustdoc wrote no top level")?.retain(|id| {
        let name = index[id.to_string()]["inner"]["use"]["name"].as_str();
        !name.is_some_and(|name| MOVED.contains(&(library, name)))
    });
    Ok(fs::write(file, docs.to_string())?)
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
    fs::remove_dir_all(into).ok();
    fs::create_dir_all(into)?;
    // A release may lack a library that came after it.
    let is_there = |library: &&str| {
        workspace
            .join("crates")
            .join(library.replace('_', "-"))
            .exists()
    };
    for library in LIBRARIES.into_iter().filter(is_there) {
        let file = format!("{library}.json");
        fs::rename(target.join("doc").join(&file), into.join(&file))
            .with_context(|| format!("rustdoc wrote no {file}"))?;
    }
    Ok(())
}
