//! `multiroute info`.

use crate::args::{Input, JsonOutput, Routes};
use crate::failure::Failure;
use crate::inventory::Inventory;
use crate::{console, summary};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    routes: Routes,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: JsonOutput,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = args.input.read_for(args.routes.count)?;
    let info = Inventory::new(&network, args.routes.count);
    let title = console::title(&args.input.network);
    target.deliver(&info, &summary::info(&title, &network, &info))
}
