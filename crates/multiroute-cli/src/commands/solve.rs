//! `multiroute routes`, `flow`, `upgrade`, `cut`, `sparsest`, `worst`, `duality` and `lp`.

use std::path::PathBuf;
use std::time::Instant;

use multiroute::{Budget, Instance, Options, Program};
use multiroute_io::{Network, Outcome, ResultFile};

use super::convert::NetworkTarget;
use super::delivery::{Delivery, ResultOutput};
use crate::args::{CutFlags, Input, Solver, values};
use crate::destination::{Destination, has_extension};
use crate::failure::Failure;
use crate::{console, interrupt, progress};

#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    solver: Solver,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: ResultOutput,
}

#[derive(clap::Args)]
pub struct FlowArgs {
    /// Find the factor by which all demands can grow at once, each carried in full on H routes
    #[arg(long)]
    concurrent: bool,

    /// Find how much of the demand fits when no pair gets more than it asks, and who falls short
    #[arg(long, conflicts_with = "concurrent")]
    capped: bool,

    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub struct UpgradeArgs {
    /// Multiply every demand by this first
    #[arg(long, value_name = "F", default_value_t = 1.0)]
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    growth: f64,

    /// Buy capacity in whole multiples of this
    #[arg(long, value_name = "X")]
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    module: Option<f64>,

    /// Write the upgraded network, with the grown demands, to this .json, .graphml or .csv file
    #[arg(long = "network", value_name = "FILE")]
    upgraded: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub struct CutArgs {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    flags: CutFlags,
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("limit").required(true))]
pub struct WorstArgs {
    /// Lose at most so many links
    #[arg(long, value_name = "K", group = "limit", allow_negative_numbers = true)]
    links: Option<u32>,

    /// Lose links of at most this total capacity
    #[arg(long, value_name = "B", group = "limit")]
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    budget: Option<f64>,

    #[command(flatten)]
    cut: CutArgs,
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
    common: Common,
}

pub fn routes(args: &Common, started: Instant) -> Result<(), Failure> {
    Job::prepare(args, None, started)?.run(multiroute::routes)
}

pub fn flow(args: &FlowArgs, started: Instant) -> Result<(), Failure> {
    let job = Job::prepare(&args.common, None, started)?;
    job.run(match (args.concurrent, args.capped) {
        (true, _) => multiroute::concurrent,
        (_, true) => multiroute::capped,
        _ => multiroute::flow,
    })
}

pub fn upgrade(args: &UpgradeArgs, started: Instant) -> Result<(), Failure> {
    let (path, inputs) = (args.upgraded.as_ref(), args.common.input.paths());
    let target = path
        .map(|path| NetworkTarget::new(path, &inputs))
        .transpose()?;
    let mut job = Job::prepare(&args.common, target.as_ref().map(|to| &to.file), started)?;
    job.delivery.upgraded = target;
    let options = job.options.with_growth(args.growth);
    job.options = args.module.into_iter().fold(options, Options::with_module);
    job.run(multiroute::upgrade)
}

pub fn cut(args: &CutArgs, started: Instant) -> Result<(), Failure> {
    Job::prepare_cut(args, started)?.run(multiroute::cut)
}

pub fn sparsest(args: &CutArgs, started: Instant) -> Result<(), Failure> {
    Job::prepare_cut(args, started)?.run(multiroute::sparsest)
}

pub fn worst(args: &WorstArgs, started: Instant) -> Result<(), Failure> {
    let budget = (args.links.map(Budget::Links)).or(args.budget.map(Budget::Capacity));
    let budget = budget.expect("one of the two flags is required");
    let job = Job::prepare_cut(&args.cut, started)?;
    job.run(|instance, options| multiroute::worst(instance, budget, options))
}

pub fn duality(args: &CutArgs, started: Instant) -> Result<(), Failure> {
    Job::prepare_cut(args, started)?.run(multiroute::duality)
}

pub fn lp(args: &LpArgs, started: Instant) -> Result<(), Failure> {
    let export = args.export_file()?;
    let job = Job::prepare(&args.common, export.as_ref(), started)?;
    if let Some(file) = export {
        let model = multiroute::arc_model(&job.network.instance, args.program, &job.options)?;
        file.write(&model.to_mps())?;
    }
    job.run(|instance, options| multiroute::lp(instance, args.program, options))
}

impl LpArgs {
    fn export_file(&self) -> Result<Option<Destination>, Failure> {
        match &self.export {
            None => Ok(None),
            Some(path) if has_extension(path, "mps") => {
                Destination::new(path, &self.common.input.paths()).map(Some)
            }
            Some(_) => Err(Failure::usage(
                "--export writes MPS and no other format",
                "end the name in .mps",
            )),
        }
    }
}

/// A question whose outputs are checked and whose network is read.
struct Job<'a> {
    args: &'a Common,
    started: Instant,
    delivery: Delivery,
    network: Network,
    options: Options,
}

impl<'a> Job<'a> {
    fn prepare(
        args: &'a Common,
        export: Option<&Destination>,
        started: Instant,
    ) -> Result<Self, Failure> {
        let delivery = args.output.check(&args.input.paths(), export)?;
        let network = args.input.read_for(args.solver.routes.count)?;
        network.notes.iter().for_each(console::note);
        network.require_pairs()?;
        Ok(Self {
            args,
            started,
            delivery,
            network,
            options: args.solver.options(),
        })
    }

    fn prepare_cut(args: &'a CutArgs, started: Instant) -> Result<Self, Failure> {
        let mut job = Self::prepare(&args.common, None, started)?;
        job.options = args.flags.apply(job.options);
        Ok(job)
    }

    fn run<T: Into<Outcome>>(
        self,
        solve: impl FnOnce(&Instance, &Options) -> Result<T, multiroute::Error>,
    ) -> Result<(), Failure> {
        let Common { solver, input, .. } = self.args;
        let mut control = solver
            .limit
            .control(self.started)
            .with_cancel(interrupt::catch());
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
        let outcome = solve(instance, &self.options.with_control(control))?;
        drop(line);

        let mut result = ResultFile::new(self.network.instance, outcome);
        result.notes = self.network.notes;
        let title = console::title(&input.network);
        self.delivery
            .deliver(&result, &title, &self.network.warnings, solver.seed)
    }
}
