//! `multiroute info`.

use std::time::Instant;

use multiroute_request::{Input, Question, Request, view};

use crate::args::{JsonOutput, Routes, TimeLimit};
use crate::failure::{Failure, as_flag};
use crate::{console, interrupt};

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
    let request = args.request();
    let target = args.output.check(&request.paths())?;
    let network = request.read(as_flag)?;
    let control = || request.control(started).with_cancel(interrupt::catch());
    let info = request.inventory(&network, control)?;
    let title = console::title(&args.input.network);
    target.deliver(&info, &view::info(&title, &network, &info, as_flag))
}

impl Args {
    pub fn request(&self) -> Request {
        Request {
            routes: self.routes.count,
            time_limit: self.limit.time_limit,
            ..Request::new(Question::Info, self.input.clone())
        }
    }
}
