//! `multiroute verify`.

use std::path::PathBuf;

use multiroute_io::ResultFile;
use multiroute_request::judge;

use crate::args::JsonOutput;
use crate::console;
use crate::failure::{Failure, as_flag};

#[derive(clap::Args)]
pub struct Args {
    /// A result saved with -o or --json, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,

    /// Fail as well on a claim that has no witness, such as a bound that rests on branching, and on undecided pairs
    #[arg(long)]
    certified: bool,

    #[command(flatten)]
    output: JsonOutput,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&[&args.result])?;
    let (read, name) = (
        ResultFile::read_path(&args.result),
        console::shown(&args.result),
    );
    match judge(read, &name, args.certified, as_flag)? {
        (verdict, Ok(summary)) => target.deliver(&verdict, &summary),
        (verdict, Err(refusal)) => {
            target.deliver(&verdict, "").unwrap_or_else(console::error);
            Err(Failure::Refused(refusal))
        }
    }
}
