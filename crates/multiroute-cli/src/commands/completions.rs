//! `multiroute completions`.

use clap_complete::Shell;

use crate::console;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Args {
    /// The shell that the script is for
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "multiroute", &mut script);
    console::print(script)
}
