//! The binary that `cargo xtask` forwards to.

use std::io::stdout;
use std::process::ExitCode;

use clap::Parser;
use multiroute_lab::{experiment, verify_duality};

/// Sweeps, experiments and benchmarks of multiroute.
#[derive(Parser)]
#[command(name = "multiroute-lab", bin_name = "cargo xtask")]
enum Command {
    /// Compare what is read and solved with a folder of independent values
    Reference(multiroute_lab::reference::Args),
    /// Check the paper's theorems on the fixtures and generated families, or on given networks
    VerifyDuality(verify_duality::Args),
    /// Measure the linear programs, beside the arc model
    Bench(multiroute_lab::bench::Args),
    /// Run one experiment, or all of them
    Experiment(experiment::Args),
    /// Measure cuts and their bounds against a folder of best known cuts
    CutQuality(multiroute_lab::cut_quality::Args),
}

/// Runs a command and says whether its checks passed.
fn run(command: Command) -> anyhow::Result<bool> {
    match command {
        Command::Reference(args) => multiroute_lab::reference::run(&args),
        Command::VerifyDuality(args) => verify_duality::run(&args, &mut stdout()),
        Command::Bench(args) => multiroute_lab::bench::run(&args).map(|()| true),
        Command::Experiment(args) => experiment::run(&args, &mut stdout()).map(|()| true),
        Command::CutQuality(args) => multiroute_lab::cut_quality::run(&args),
    }
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
