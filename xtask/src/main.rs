//! `cargo xtask`: set-up, tests and checks for this workspace.
//!
//! It builds in seconds on a machine that has only Rust, and installs what the rest needs.

mod cargo;
mod compat;
mod demo;
mod lab;
mod licences;
mod lint;
mod python;
mod rounding_stress;
mod setup;
mod test;
mod wheel;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::setup::Setup;

/// Set-up, tests and checks for multiroute. Each command first installs what it needs and is missing.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Cli {
    /// Install nothing: say what seems to be missing, and go on without it
    #[arg(long)]
    no_install: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the cheapest 2-route cut of the demo network, and draw it
    Demo,
    /// Build the wheel of the Python package
    Wheel,
    /// Run all tests, or with further arguments only cargo test
    Test(test::Args),
    /// Run the tests of the Python package; further arguments go to pytest
    Pytest(test::Args),
    /// Check formatting, clippy, the documentation, ruff and mypy, with warnings denied
    Lint,
    /// Check that the libraries' public API still serves programs written for the last release
    Compat(compat::Args),
    /// Run the rounding's property tests on many instances
    RoundingStress(rounding_stress::Args),
    /// Check the duality theorems on fixtures and generated families, or on your files
    VerifyDuality(lab::Args),
    /// Run an experiment by name
    Experiment(lab::Args),
    /// Measure the solver against the arc model
    Bench(lab::Args),
    /// Measure cuts and bounds against the best known
    CutQuality(lab::Args),
    /// Compare what is read and solved with a folder of independent values
    Reference(lab::Args),
}

fn main() -> ExitCode {
    let outcome = compat::stand_in_for_rustdoc().unwrap_or_else(|| run(&Cli::parse()));
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}

fn run(cli: &Cli) -> anyhow::Result<ExitCode> {
    let setup = Setup::new(!cli.no_install);
    match &cli.command {
        Command::Demo => demo::run(&setup),
        Command::Wheel => wheel::run(&setup),
        Command::Test(args) => test::run(&setup, args),
        Command::Pytest(args) => test::run_python(&setup, args),
        Command::Lint => lint::run(&setup),
        Command::Compat(args) => compat::run(&setup, args),
        Command::RoundingStress(args) => rounding_stress::run(&setup, args),
        Command::VerifyDuality(args) => lab::run(&setup, "verify-duality", args),
        Command::Experiment(args) => lab::run(&setup, "experiment", args),
        Command::Bench(args) => lab::run(&setup, "bench", args),
        Command::CutQuality(args) => lab::run(&setup, "cut-quality", args),
        Command::Reference(args) => lab::run(&setup, "reference", args),
    }
}
