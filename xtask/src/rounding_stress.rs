//! `cargo xtask rounding-stress`: the rounding's property tests on many more instances.

use std::process::ExitCode;

use anyhow::Result;

use crate::cargo;
use crate::setup::Setup;

#[derive(clap::Args)]
pub struct Args {
    /// How many instances each test tries
    #[arg(default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
}

/// `invariants` rounds shaped lengths, and `rounding` the optima of the linear programs.
pub fn run(setup: &Setup, args: &Args) -> Result<ExitCode> {
    setup.build_tools()?;
    let mut tests = cargo::on_workspace("test");
    tests
        .args(["--test", "invariants", "--test", "rounding*"])
        .args(["--", "--nocapture"])
        .env("MULTIROUTE_ROUNDING_INSTANCES", args.count.to_string());
    cargo::run(&mut tests)
}
