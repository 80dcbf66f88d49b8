//! A command's flags, for a caller that makes its command line from keywords.

use std::ffi::OsString;

use clap::{Arg, ArgAction, CommandFactory, FromArgMatches};

use crate::cli::Cli;
use crate::failure::Failure;

/// How a flag is written.
pub struct Flag {
    /// Its long name, without the dashes in front.
    pub name: String,
    /// How many values follow it.
    pub values: usize,
    /// Whether it can be given several times.
    pub repeats: bool,
}

/// The flags of a command, or none if there is no such command.
pub fn flags(command: &str) -> Vec<Flag> {
    let mut cli = Cli::command();
    cli.build();
    let flag = |arg: &Arg| {
        Some(Flag {
            name: arg.get_long()?.to_owned(),
            values: arg.get_num_args()?.max_values(),
            repeats: matches!(arg.get_action(), ArgAction::Append),
        })
    };
    let command = cli.find_subcommand(command).into_iter();
    let args = command.flat_map(clap::Command::get_arguments);
    args.filter_map(flag).collect()
}

/// Parses a command line in which no value is left out, so that a value may start with a dash.
pub(super) fn parse(arguments: Vec<OsString>) -> Result<Cli, Failure> {
    let literal = |arg: Arg| match arg.get_action().takes_values() && !arg.is_positional() {
        true => arg.allow_hyphen_values(true),
        false => arg,
    };
    let cli = Cli::command().no_binary_name(true);
    let cli = cli.mut_subcommands(|command| command.mut_args(literal));
    let matches = cli.try_get_matches_from(arguments);
    let parsed = matches.and_then(|matches| Cli::from_arg_matches(&matches));
    parsed.map_err(|error| {
        // The usage and the pointer to --help follow in paragraphs of their own.
        let text = error.to_string();
        let message = text.split("\n\n").next().unwrap_or_default();
        Failure::Usage(message.trim_start_matches("error: ").to_owned())
    })
}
