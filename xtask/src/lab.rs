//! The commands that need the solver, and so live in the `multiroute-lab` binary.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use anyhow::Result;

use crate::cargo;
use crate::setup::Setup;

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Args {
    /// Passed on as they are; --help lists them
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

/// Runs the command in the caller's folder, so that relative paths mean what they seem to.
pub fn run(setup: &Setup, command: &str, args: &Args) -> Result<ExitCode> {
    setup.build_tools()?;
    if command == "bench" {
        // It times the command too.
        cargo::build("multiroute")?;
    }
    let mut lab = Command::new(cargo::build("multiroute-lab")?);
    cargo::run(lab.arg(command).args(&args.arguments))
}
