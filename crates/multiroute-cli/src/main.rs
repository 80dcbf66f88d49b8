//! The `multiroute` command: arguments, progress and printing around the libraries.

mod args;
mod commands;
mod console;
mod destination;
mod failure;
mod interrupt;
mod progress;
mod saved;
mod summary;
mod terminal;

use std::panic::{self, UnwindSafe};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::args::{Cli, Command};
use crate::failure::Failure;

fn main() -> ExitCode {
    let started = Instant::now();
    let cli = Cli::parse();
    console::start(cli.quiet, cli.verbose);
    match without_panic(|| run(cli, started)) {
        Ok(()) if interrupt::happened() => ExitCode::from(interrupt::EXIT_CODE),
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console::error(&failure);
            ExitCode::from(failure.exit_code())
        }
    }
}

fn run(cli: Cli, started: Instant) -> Result<(), Failure> {
    start_threads(cli.threads)?;
    match cli.command {
        Command::Info(args) => commands::info::run(&args),
        Command::Flow(args) => commands::solve::flow(&args, started),
        Command::Cut(args) => commands::solve::cut(&args, started),
        Command::Sparsest(args) => commands::solve::sparsest(&args, started),
        Command::Duality(args) => commands::solve::duality(&args, started),
        Command::Lp(args) => commands::solve::lp(&args, started),
        Command::Verify(args) => commands::verify::run(&args),
        Command::Report(args) => commands::report::run(&args),
        Command::Convert(args) => commands::convert::run(&args),
        Command::Generate(args) => commands::generate::run(&args),
        Command::Completions(args) => commands::completions::run(&args),
    }
}

fn start_threads(threads: Option<usize>) -> Result<(), Failure> {
    let Some(threads) = threads else {
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build_global().map_err(|error| {
        Failure::usage(
            format!("cannot start {threads} threads: {error}"),
            "ask for fewer with --threads",
        )
    })
}

/// Turns a panic, whose message is on standard error already, into an internal failure.
fn without_panic(work: impl FnOnce() -> Result<(), Failure> + UnwindSafe) -> Result<(), Failure> {
    panic::catch_unwind(work).unwrap_or_else(|_| {
        Err(Failure::Internal(
            "internal error: this is a bug in multiroute, not a fault of the input".to_owned(),
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_a_worker_thread_exits_with_3() {
        let failure = without_panic(|| rayon::join(|| Ok(()), || panic!("a bug")).0);
        assert_eq!(failure.unwrap_err().exit_code(), 3);
    }
}
