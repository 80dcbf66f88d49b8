//! `cargo xtask wheel`: the Python package, as one wheel for Python 3.10 and later.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{ExitCode, Stdio};

use anyhow::{Context, Result, ensure};

use crate::licences;
use crate::python::{Tools, succeed};
use crate::setup::Setup;

pub fn run(setup: &Setup) -> Result<ExitCode> {
    setup.build_tools()?;
    println!("{}", build(&Tools::get(setup)?)?.display());
    Ok(ExitCode::SUCCESS)
}

/// Builds the wheel in the release profile, whose HiGHS it shares, and returns its path.
pub fn build(tools: &Tools) -> Result<PathBuf> {
    let folder = tools.folder().with_file_name("wheels");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    licences::write().context("cannot gather the licences of what the wheel holds")?;
    let mut maturin = tools.command("maturin");
    succeed(maturin.args(["build", "--release", "--out"]).arg(&folder))
        .context("the wheel did not build")?;
    let wheel = fs::read_dir(&folder)?.next();
    let wheel = wheel.context("maturin wrote no wheel")??.path();
    if cfg!(target_os = "linux") {
        audit(tools, &wheel)?;
    }
    Ok(wheel)
}

/// Checks that the wheel needs no more of a system than its tag says.
fn audit(tools: &Tools, wheel: &Path) -> Result<()> {
    let mut auditwheel = tools.command("auditwheel");
    let output = auditwheel.arg("show").arg(wheel).stderr(Stdio::inherit());
    let output = output.output().context("cannot start auditwheel")?;
    let said = String::from_utf8_lossy(&output.stdout);
    let said = said.split_whitespace().collect::<Vec<_>>().join(" ");

    let name = wheel.file_stem().unwrap_or_default().to_string_lossy();
    let mut tags = name.rsplit('-').next().unwrap_or_default().split('.');
    let is_confirmed = |tag: &&str| said.contains(&format!("following platform tag: \"{tag}\""));
    let tag = tags
        .find(is_confirmed)
        .filter(|tag| !tag.starts_with("linux"));
    let tag = tag.with_context(|| format!("auditwheel does not confirm {name}: {said}"))?;
    ensure!(output.status.success(), "auditwheel failed");
    eprintln!("auditwheel confirms the tag {tag}");
    Ok(())
}
