//! The `multiroute` command: arguments, progress and printing around the libraries.
//!
//! This library is there so that the wheel can hold the command, and the lab can read its flags. It has no API
//! for others: use the crate `multiroute`.

mod args;
mod cli;
mod commands;
mod console;
mod destination;
mod failure;
mod interrupt;
mod progress;
mod terminal;

use std::ffi::OsString;
use std::time::Instant;

use clap::{CommandFactory, Parser};
use multiroute_request::Request;

use crate::cli::Cli;
#[doc(hidden)]
pub use crate::failure::as_flag;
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

/// The request of a command line that starts with its command, or what is wrong with it.
#[doc(hidden)]
pub fn request(arguments: impl IntoIterator<Item = OsString>) -> Result<Request, String> {
    let cli = Cli::try_parse_from(["multiroute".into()].into_iter().chain(arguments));
    let request = cli.map_err(|error| error.to_string())?.command.request();
    request.ok_or_else(|| "this command asks no question".to_owned())
}

/// Each flag that a command can obey, how many values it takes, and whether it can be repeated.
#[doc(hidden)]
pub fn flags(command: &str) -> Vec<(String, usize, bool)> {
    let mut cli = Cli::command();
    cli.build();
    let flag = |arg: &clap::Arg| {
        // The other questions take this one only to say where it belongs.
        let name = arg
            .get_long()
            .filter(|&name| name != "failures-csv" || command == "worst")?;
        let repeats = matches!(arg.get_action(), clap::ArgAction::Append);
        Some((name.to_owned(), arg.get_num_args()?.max_values(), repeats))
    };
    let args = cli.find_subcommand(command).into_iter();
    args.flat_map(clap::Command::get_arguments)
        .filter_map(flag)
        .collect()
}

fn start_threads(threads: Option<usize>) -> Result<(), Failure> {
    let Some(threads) = threads else {
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build_global()
        .map_err(|error| Failure::threads(threads, error))
}
