//! `multiroute info`.

use std::time::Instant;

use multiroute::Control;
use multiroute_io::Network;

use crate::args::{Input, JsonOutput, Routes, TimeLimit};
use crate::failure::Failure;
use crate::inventory::Inventory;
use crate::{console, interrupt, summary};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    routes: Routes,
    #[command(flatten)]
    pub limit: TimeLimit,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: JsonOutput,
}

pub fn run(args: &Args, started: Instant) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = args.read()?;
    let control = || args.limit.control(started).with_cancel(interrupt::catch());
    let info = args.count(&network, control)?;
    let title = console::title(&args.input.network);
    target.deliver(&info, &summary::info(&title, &network, &info))
}

impl Args {
    pub fn read(&self) -> Result<Network, Failure> {
        self.input.read_for(self.routes.count)
    }

    /// Only counting under risk groups can take long, and asks for the control.
    pub fn count(
        &self,
        network: &Network,
        control: impl FnOnce() -> Control,
    ) -> Result<Inventory, Failure> {
        Ok(Inventory::new(network, self.routes.count, control)?)
    }
}
