//! `multiroute info`.

use std::time::Instant;

use crate::args::{Input, JsonOutput, Routes, TimeLimit};
use crate::failure::Failure;
use crate::inventory::Inventory;
use crate::{console, interrupt, summary};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    routes: Routes,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: JsonOutput,
}

pub fn run(args: &Args, started: Instant) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = args.input.read_for(args.routes.count)?;
    // Only counting under risk groups can take long, and can stop with an answer.
    let control = || args.limit.control(started).with_cancel(interrupt::catch());
    let info = Inventory::new(&network, args.routes.count, control)?;
    let title = console::title(&args.input.network);
    target.deliver(&info, &summary::info(&title, &network, &info))
}
