//! `multiroute routes`, `flow`, `upgrade`, `cut`, `sparsest`, `duality` and `lp`.

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use multiroute::Program;
use multiroute_io::Network;
use multiroute_request::{Prices, Question, Request, values};

use super::convert::NetworkTarget;
use super::delivery::Delivery;
use super::question::Common;
use super::tables;
use crate::args::CutFlags;
use crate::destination::{Destination, has_extension};
use crate::failure::{Failure, as_flag};
use crate::{console, interrupt, progress};

#[derive(clap::Args)]
pub struct RoutesArgs {
    /// Give each pair that lacks disjoint routes H routes all the same, which share as little as can be found
    #[arg(long)]
    fallback: bool,

    #[command(flatten)]
    pub common: Common,
}

#[derive(clap::Args)]
#[command(mut_arg("unsplit", |flag| flag.hide(false)))]
pub struct FlowArgs {
    /// Find the factor by which all demands can grow at once, each carried in full on H routes
    #[arg(long)]
    concurrent: bool,

    /// Find how much of the demand fits when no pair gets more than it asks, and who falls short
    #[arg(long, conflicts_with = "concurrent")]
    capped: bool,

    /// Multiply the work spent on fitting unsplit demands
    #[arg(long, value_name = "X", default_value_t = 1.0, requires = "unsplit")]
    #[arg(value_parser = values::effort, allow_negative_numbers = true)]
    effort: f64,

    #[command(flatten)]
    pub common: Common,
}

#[derive(clap::Args)]
#[command(mut_arg("unsplit", |flag| flag.hide(false)))]
pub struct UpgradeArgs {
    /// Multiply every demand by this first
    #[arg(long, value_name = "F", default_value_t = 1.0)]
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    growth: f64,

    /// Buy capacity in whole multiples of this
    #[arg(long, value_name = "X")]
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    module: Option<f64>,

    /// Multiply the work spent on a cheaper order and its bound, with --unsplit, --modules or --setup
    #[arg(long, value_name = "X", default_value_t = 1.0)]
    #[arg(value_parser = values::effort, allow_negative_numbers = true)]
    effort: f64,

    /// Write the upgraded network, with the grown demands, to this .json, .graphml or .csv file
    #[arg(long = "network", value_name = "FILE")]
    upgraded: Option<PathBuf>,

    #[command(flatten)]
    pub common: Common,

    #[command(flatten)]
    prices: Prices,
}

#[derive(clap::Args)]
pub struct CutArgs {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    flags: CutFlags,
}

#[derive(clap::Args)]
pub struct LpArgs {
    /// 1 is the fractional cut, 7 the flow, 8 its dual, and 11 the fractional sparsest cut
    #[arg(long, value_name = "1|7|8|11", value_parser = values::program)]
    program: Program,

    /// Before solving, write the program's arc form in free MPS format
    #[arg(long, value_name = "FILE.mps")]
    export: Option<PathBuf>,

    #[command(flatten)]
    pub common: Common,
}

impl RoutesArgs {
    pub fn request(&self) -> Request {
        Request {
            fallback: self.fallback,
            ..self.common.request(Question::Routes)
        }
    }
}

impl FlowArgs {
    pub fn request(&self) -> Request {
        Request {
            concurrent: self.concurrent,
            capped: self.capped,
            effort: self.effort,
            ..self.common.request(Question::Flow)
        }
    }
}

impl UpgradeArgs {
    pub fn request(&self) -> Request {
        Request {
            growth: self.growth,
            module: self.module,
            effort: self.effort,
            prices: self.prices.clone(),
            ..self.common.request(Question::Upgrade)
        }
    }
}

impl CutArgs {
    pub fn request(&self, question: Question) -> Request {
        self.flags.apply(self.common.request(question))
    }
}

/// Answers a question that has no output of its own.
pub fn run(request: Request, args: &Common, started: Instant) -> Result<(), Failure> {
    Job::prepare(request, args, None)?.run(started)
}

pub fn upgrade(args: &UpgradeArgs, started: Instant) -> Result<(), Failure> {
    let (path, request) = (args.upgraded.as_ref(), args.request());
    let target = path
        .map(|path| NetworkTarget::new(path, &request.paths()))
        .transpose()?;
    let mut job = Job::prepare(request, &args.common, target.as_ref().map(|to| &to.file))?;
    job.delivery.upgraded = target;
    job.run(started)
}

pub fn lp(args: &LpArgs, started: Instant) -> Result<(), Failure> {
    let request = args.common.request(Question::Lp(args.program));
    let export = args.export_file(&request)?;
    let job = Job::prepare(request, &args.common, export.as_ref())?;
    if let Some(file) = export {
        let options = job.request.options();
        let model = multiroute::arc_model(&job.network.instance, args.program, &options)?;
        file.write(&model.to_mps())?;
    }
    job.run(started)
}

impl LpArgs {
    fn export_file(&self, request: &Request) -> Result<Option<Destination>, Failure> {
        match &self.export {
            None => Ok(None),
            Some(path) if has_extension(path, "mps") => {
                Destination::new(path, &request.paths()).map(Some)
            }
            Some(_) => Err(Failure::usage(
                "--export writes MPS and no other format",
                "end the name in .mps",
            )),
        }
    }
}

/// A question whose outputs are checked and whose network is read.
struct Job {
    request: Request,
    delivery: Delivery,
    network: Network,
}

impl Job {
    fn prepare(
        request: Request,
        args: &Common,
        export: Option<&Destination>,
    ) -> Result<Self, Failure> {
        if request.lists_failures && request.failures.is_none() {
            return Err(tables::no_failures());
        }
        let delivery = args.output.check(&request.paths(), export)?;
        let network = request.read(as_flag)?;
        network.notes.iter().for_each(console::note);
        network.require_pairs()?;
        Ok(Self {
            request,
            delivery,
            network,
        })
    }

    fn run(mut self, started: Instant) -> Result<(), Failure> {
        let request = &self.request;
        let mut control = request.control(started).with_cancel(interrupt::catch());
        let instance = &self.network.instance;
        let (links, pairs) = (instance.edges().len(), instance.pairs().len());
        tracing::info!(
            links,
            pairs,
            threads = rayon::current_num_threads(),
            "solving"
        );
        let line = progress::show(console::is_quiet());
        if line.is_some() || tracing::enabled!(tracing::Level::INFO) {
            control = control.with_progress(progress::update);
        }
        let warnings = std::mem::take(&mut self.network.warnings);
        let result = request.answer(self.network, control)?;
        drop(line);

        let title = console::title(&request.input.network);
        // The process ends next, and freeing millions of routes one by one would only delay that.
        let result = ManuallyDrop::new(result);
        (self.delivery).deliver(&result, &title, &warnings, request.seed)
    }
}
