//! The binary that `cargo xtask` forwards to.

use std::process::ExitCode;

use clap::Parser;

/// Sweeps, experiments and benchmarks of multiroute.
#[derive(Parser)]
#[command(name = "multiroute-lab", bin_name = "cargo xtask")]
enum Command {
    /// Compare what is read and solved with a folder of independent values
    Reference(multiroute_lab::reference::Args),
}

/// Runs a command and says whether its checks passed.
fn run(command: Command) -> anyhow::Result<bool> {
    match command {
        Command::Reference(args) => multiroute_lab::reference::run(&args),
    }
}

fn main() -> ExitCode {
    match Command::try_parse().map_or_else(|usage| usage.exit(), run) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
