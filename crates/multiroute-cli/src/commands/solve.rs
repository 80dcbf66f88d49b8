//! `multiroute routes`, `flow`, `upgrade`, `cut`, `sparsest`, `duality` and `lp`.

use std::path::PathBuf;
use std::time::Instant;

use multiroute::{Options, Program};
use multiroute_io::Network;

use super::convert::NetworkTarget;
use super::delivery::Delivery;
use super::question::{Common, Question};
use super::tables;
use crate::args::{CutFlags, Prices, values};
use crate::destination::{Destination, has_extension};
use crate::failure::Failure;
use crate::{console, interrupt, progress};

#[derive(clap::Args)]
pub struct RoutesArgs {
    /// Give each pair that lacks disjoint routes H routes all the same, which share as little as can be found
    #[arg(long)]
    fallback: bool,

    #[command(flatten)]
    common: Common,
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
    common: Common,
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
    common: Common,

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
    common: Common,
}

impl RoutesArgs {
    pub fn question(&self) -> Question<'_> {
        Question::new(&self.common, multiroute::routes)
            .without_capacities()
            .with_options(|options| options.with_fallback(self.fallback))
    }
}

impl FlowArgs {
    pub fn question(&self) -> Question<'_> {
        let solve = match (self.concurrent, self.capped) {
            (true, _) => multiroute::concurrent,
            (_, true) => multiroute::capped,
            _ => multiroute::flow,
        };
        Question::new(&self.common, solve).with_options(|options| options.with_effort(self.effort))
    }
}

impl UpgradeArgs {
    pub fn question(&self) -> Question<'_> {
        let mut question = Question::new(&self.common, multiroute::upgrade);
        question.prices = Some(&self.prices);
        question.with_options(|options| {
            let options = options.with_growth(self.growth).with_effort(self.effort);
            self.module.into_iter().fold(options, Options::with_module)
        })
    }
}

impl CutArgs {
    pub fn cut(&self) -> Question<'_> {
        self.with_flags(Question::new(&self.common, multiroute::cut))
    }

    pub fn sparsest(&self) -> Question<'_> {
        self.with_flags(Question::new(&self.common, multiroute::sparsest))
    }

    pub fn duality(&self) -> Question<'_> {
        self.with_flags(Question::new(&self.common, multiroute::duality))
    }

    pub fn with_flags<'a>(&self, question: Question<'a>) -> Question<'a> {
        question.with_options(|options| self.flags.apply(options))
    }
}

/// Answers a question that has no output of its own.
pub fn run(question: Question, started: Instant) -> Result<(), Failure> {
    Job::prepare(question, None)?.run(started)
}

pub fn upgrade(args: &UpgradeArgs, started: Instant) -> Result<(), Failure> {
    let (path, inputs) = (args.upgraded.as_ref(), args.question().inputs());
    let target = path
        .map(|path| NetworkTarget::new(path, &inputs))
        .transpose()?;
    let mut job = Job::prepare(args.question(), target.as_ref().map(|to| &to.file))?;
    job.delivery.upgraded = target;
    job.run(started)
}

pub fn lp(args: &LpArgs, started: Instant) -> Result<(), Failure> {
    let export = args.export_file()?;
    let question = Question::new(&args.common, |instance, options| {
        multiroute::lp(instance, args.program, options)
    });
    let job = Job::prepare(question, export.as_ref())?;
    if let Some(file) = export {
        let options = &job.question.options;
        let model = multiroute::arc_model(&job.network.instance, args.program, options)?;
        file.write(&model.to_mps())?;
    }
    job.run(started)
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
    question: Question<'a>,
    delivery: Delivery,
    network: Network,
}

impl<'a> Job<'a> {
    fn prepare(question: Question<'a>, export: Option<&Destination>) -> Result<Self, Failure> {
        let args = question.args;
        if args.output.has_failures() && !question.is_about_failures {
            return Err(tables::no_failures());
        }
        let delivery = args.output.check(&question.inputs(), export)?;
        let network = question.read()?;
        network.notes.iter().for_each(console::note);
        network.require_pairs()?;
        Ok(Self {
            question,
            delivery,
            network,
        })
    }

    fn run(mut self, started: Instant) -> Result<(), Failure> {
        let Common { solver, input, .. } = self.question.args;
        let mut control = (solver.limit.control(started)).with_cancel(interrupt::catch());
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
        let result = self.question.answer(self.network, control)?;
        drop(line);

        let title = console::title(&input.network);
        (self.delivery).deliver(&result, &title, &warnings, solver.seed)
    }
}
