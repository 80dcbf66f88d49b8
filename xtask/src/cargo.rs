//! Runs cargo in such a way that HiGHS is compiled only once.
//!
//! Cargo compiles HiGHS anew for each profile, and for each set of features of the crates that
//! build it. So every command uses the release profile and selects the whole workspace.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// The top of the checkout.
pub fn root() -> PathBuf {
    let built_in = || env!("CARGO_MANIFEST_DIR").into();
    let mut folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(built_in));
    folder.pop();
    folder
}

/// The cargo that started this program, at the top of the checkout.
pub fn command(subcommand: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(root()).arg(subcommand);
    cargo
}

/// A subcommand that compiles.
pub fn on_workspace(subcommand: &str) -> Command {
    let mut cargo = command(subcommand);
    cargo.args(["--release", "--workspace"]);
    cargo
}

/// What `cargo metadata` says with these arguments.
pub fn metadata(arguments: &[&str]) -> Result<Value> {
    let mut cargo = command("metadata");
    cargo.arg("--format-version=1").args(arguments);
    let output = cargo.stderr(std::process::Stdio::inherit()).output();
    let output = output.context("cannot start cargo")?;
    ensure!(output.status.success(), "cargo metadata failed");
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// Where cargo puts what it builds.
pub fn target_folder() -> Result<PathBuf> {
    let metadata = metadata(&["--no-deps"])?;
    let folder = metadata["target_directory"].as_str().map(PathBuf::from);
    folder.context("cargo did not say where it builds")
}

/// Builds a binary and returns its path.
pub fn build(binary: &str) -> Result<PathBuf> {
    let mut cargo = on_workspace("build");
    cargo.args(["--bin", binary, "--message-format=json-render-diagnostics"]);
    let output = cargo.stderr(std::process::Stdio::inherit()).output();
    let output = output.context("cannot start cargo")?;
    ensure!(output.status.success(), "{binary} did not build");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    messages
        .map_while(Result::ok)
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .with_context(|| format!("cargo did not say where {binary} is"))
}

/// Runs a command to its end, and returns its exit code.
pub fn run(command: &mut Command) -> Result<ExitCode> {
    let program = Path::new(command.get_program()).display().to_string();
    let status = command.status();
    let status = status.with_context(|| format!("cannot start {program}"))?;
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
