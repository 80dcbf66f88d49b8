//! The `multiroute` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    multiroute_cli::run(std::env::args_os()).into()
}
