//! The `multiroute` command: arguments, progress and printing around the libraries.

mod args;
mod cli;
mod commands;
mod console;
mod destination;
mod failure;
mod interrupt;
mod inventory;
mod progress;
mod saved;
mod summary;
mod terminal;

use std::panic::{self, UnwindSafe};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::cli::Cli;
use crate::failure::Failure;

fn main() -> ExitCode {
    let started = Instant::now();
    let cli = Cli::parse();
    console::start(cli.quiet, cli.verbose);
    let run = || start_threads(cli.threads).and_then(|()| cli.command.run(started));
    match without_panic(run) {
        Ok(()) if interrupt::happened() => ExitCode::from(interrupt::EXIT_CODE),
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console::error(&failure);
            ExitCode::from(failure.exit_code())
        }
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
