//! `cargo xtask lint`: formatting, clippy and rustdoc, with warnings denied.

use std::env;
use std::process::ExitCode;

use anyhow::Result;

use crate::cargo;
use crate::setup::Setup;

/// Runs all three checks, even after one has failed.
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

    let mut failed = Vec::new();
    for (name, mut check) in [("fmt", format), ("clippy", clippy), ("doc", doc)] {
        if cargo::run(&mut check)? != ExitCode::SUCCESS {
            failed.push(name);
        }
    }
    if failed.is_empty() {
        eprintln!("fmt, clippy and doc are clean");
        return Ok(ExitCode::SUCCESS);
    }
    eprintln!("error: not clean: {}", failed.join(", "));
    Ok(ExitCode::FAILURE)
}
