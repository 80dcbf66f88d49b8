//! The `multiroute` command: arguments, progress and printing around the libraries.
//!
//! This library is there so that the Python package can share the command's code. It has no API
//! for others: use the crate `multiroute`.

mod args;
mod cli;
mod commands;
mod console;
mod destination;
#[doc(hidden)]
pub mod embed;
mod failure;
mod interrupt;
mod progress;
mod saved;
mod terminal;

use std::ffi::OsString;
use std::time::Instant;

use clap::Parser;

use crate::cli::Cli;
use crate::failure::{Failure, without_panic};

/// Runs a command line, and returns its exit code. It takes over Ctrl-C, the log and rayon's global
/// pool, so it must be all that the process does.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let started = Instant::now();
    let cli = Cli::parse_from(arguments);
    console::start(cli.quiet, cli.verbose);
    let run = || start_threads(cli.threads).and_then(|()| cli.command.run(started));
    match without_panic(run) {
        Ok(()) if interrupt::happened() => interrupt::EXIT_CODE,
        Ok(()) => 0,
        Err(failure) => {
            console::error(&failure);
            failure.exit_code()
        }
    }
}

fn start_threads(threads: Option<usize>) -> Result<(), Failure> {
    let Some(threads) = threads else {
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build_global()
        .map_err(|error| Failure::threads(threads, error))
}
