//! `cargo xtask lint`: formatting, clippy, rustdoc, ruff and mypy, with warnings denied.

use std::env;
use std::process::{Command, ExitCode};

use anyhow::Result;

use crate::cargo;
use crate::python::Tools;
use crate::setup::Setup;

/// Runs all checks, even after one has failed.
pub fn run(setup: &Setup) -> Result<ExitCode> {
    setup.build_tools()?;
    let mut format = cargo::command("fmt");
    format.args(["--all", "--check"]);
    let mut clippy = cargo::on_workspace("clippy");
    clippy.args(["--all-targets", "--keep-going", "--", "--deny=warnings"]);
    let mut doc = cargo::on_workspace("doc");
    let flags = env::var("RUSTDOCFLAGS").unwrap_or_default();
    doc.args(["--no-deps", "--keep-going"])
        .env("RUSTDOCFLAGS", format!("{flags} --deny=warnings"));

    let (mut clean, mut failed) = (Vec::new(), Vec::new());
    let mut check = |(name, mut command): (&'static str, Command)| -> Result<()> {
        match cargo::run(&mut command)? == ExitCode::SUCCESS {
            true => clean.push(name),
            false => failed.push(name),
        }
        Ok(())
    };
    let in_rust = [("fmt", format), ("clippy", clippy), ("doc", doc)];
    in_rust.into_iter().try_for_each(&mut check)?;
    let tools = Tools::unless_declined(setup, "ruff and mypy")?;
    tools.iter().flat_map(in_python).try_for_each(check)?;

    if failed.is_empty() {
        eprintln!("clean: {}", clean.join(", "));
        return Ok(ExitCode::SUCCESS);
    }
    eprintln!("error: not clean: {}", failed.join(", "));
    Ok(ExitCode::FAILURE)
}

/// ruff takes all Python in the checkout, and mypy the package's source.
fn in_python(tools: &Tools) -> [(&'static str, Command); 3] {
    let ruff = |arguments: &[&str]| {
        let mut ruff = tools.command("ruff");
        ruff.current_dir(cargo::root()).args(arguments);
        ruff.args(["--no-cache", "--exclude=*.md,target"]);
        ruff
    };
    let mut mypy = tools.command("mypy");
    mypy.arg("--cache-dir").arg(tools.folder().join("mypy"));
    [
        ("ruff format", ruff(&["format", "--check"])),
        ("ruff check", ruff(&["check"])),
        ("mypy", mypy),
    ]
}
