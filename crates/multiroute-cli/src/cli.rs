//! The command line, and which command it runs.

use std::time::Instant;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};
use multiroute_request::{Question, Request, values};

use crate::commands::{completions, convert, generate, info, report, solve, verify, worst};
use crate::failure::Failure;

/// Flows and cuts in networks where traffic rides on several disjoint routes at once
#[derive(Parser)]
#[command(
    name = "multiroute",
    version,
    after_help = "Examples:
  multiroute generate geometric -o network.json
  multiroute info network.json
  multiroute cut network.json --routes 2 --report cut.html

Exit codes: 0 an answer, 1 a check failed, 2 bad usage or input,
3 an internal failure, 130 interrupted."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Use this many threads; the answer does not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "General")]
    #[arg(value_parser = values::threads, allow_negative_numbers = true)]
    pub threads: Option<usize>,

    /// Log each stage on standard error; twice, each round
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "General")]
    pub verbose: u8,

    /// Keep notes and progress off standard error
    #[arg(short, long, global = true, help_heading = "General")]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show what was read, how it was read, and how many routes the pairs have
    #[command(after_help = "Examples:
  multiroute info network.json
  multiroute info links.csv --pairs demands.csv --routes 3
  multiroute info Anaheim_net.tntp --directed --zones")]
    Info(info::Args),

    /// Find each pair's H shortest disjoint routes, and the weak points of the pairs that lack them
    #[command(after_help = "Examples:
  multiroute routes network.json --report routes.html
  multiroute routes links.csv --all-pairs --metric km --routes-csv routes.csv
  multiroute routes links.csv --pair Oslo Bergen --risks ducts.csv
  multiroute routes links.csv --pairs demands.csv --metric km --max-metric 900 --fallback

Capacities play no part. Every pair is answered, so --strict changes nothing.")]
    Routes(solve::RoutesArgs),

    /// Find the most traffic that fits when all of it rides on H disjoint routes
    #[command(after_help = "Examples:
  multiroute flow network.json --routes 3
  multiroute flow links.csv --pairs demands.csv --concurrent
  multiroute flow links.csv --pairs demands.csv --capped --duplex --disjoint nodes")]
    Flow(solve::FlowArgs),

    /// Find the cheapest added capacity with which every demand fits on H disjoint routes
    #[command(after_help = "Examples:
  multiroute upgrade network.json --growth 1.3 --links-csv order.csv
  multiroute upgrade links.csv --pairs demands.csv --metric km --module 100 --network next.json
  multiroute upgrade network.json --unsplit --modules cards.csv --setup build_cost --routes-csv circuits.csv

Without prices, a unit of capacity costs the link's metric. A link of capacity 0 is a candidate for building.")]
    Upgrade(solve::UpgradeArgs),

    /// Find the cheapest links whose loss leaves every pair with fewer than H routes
    #[command(after_help = "Examples:
  multiroute cut network.json --routes 3 --report cut.html
  multiroute cut links.csv --pair Oslo Bergen --method exact --time-limit 60

A link is cut whole, and costs the capacity of both its directions.")]
    Cut(solve::CutArgs),

    /// Find the weakest spot: the least capacity per unit of demand left with fewer than H routes
    #[command(after_help = "Examples:
  multiroute sparsest network.json
  multiroute sparsest links.csv --all-pairs --report weakest.svg")]
    Sparsest(solve::CutArgs),

    /// Find the few links, nodes or ducts whose loss leaves most demand with fewer than H routes
    #[command(after_help = "Examples:
  multiroute worst network.json --links 2
  multiroute worst network.json --links 3 --routes 1 --report cut-off.html
  multiroute worst links.csv --pairs demands.csv --budget 400
  multiroute worst network.json --routes 1 --failures 2 --fail links,nodes --rank 20

With --routes 1 this is the demand that is cut off: the N-k check.")]
    Worst(worst::WorstArgs),

    /// Find the flow and the cut, and check each inequality between them
    #[command(after_help = "Examples:
  multiroute duality network.json --routes 3
  multiroute duality network.json --method paper --json

The inequalities are those of the paper's model, so the only rule taken is --metric.")]
    Duality(solve::CutArgs),

    /// Solve one linear program alone, and export it for another solver
    #[command(after_help = "Examples:
  multiroute lp network.json --program 1
  multiroute lp network.json --program 7 --routes 3 --export flow.mps")]
    Lp(solve::LpArgs),

    /// Check every claim of a saved result in exact arithmetic, without a solver
    #[command(after_help = "Examples:
  multiroute verify cut.json
  multiroute cut network.json --json | multiroute verify -

Exit codes: 0 it is right, 1 it makes a false claim (with --certified, or one
without a witness, or leaves a pair undecided), 2 it is not a result.")]
    Verify(verify::Args),

    /// Draw a saved result as a web page, a picture or Graphviz source, or write its tables
    #[command(after_help = "Examples:
  multiroute report cut.json -o cut.html
  multiroute report cut.json -o figure.svg --title \"Core network\"
  multiroute report upgrade.json --links-csv order.csv")]
    Report(report::Args),

    /// Write a network as JSON, GraphML or CSV
    #[command(after_help = "Examples:
  multiroute convert SiouxFalls_net.tntp -o sioux-falls.graphml
  multiroute convert links.csv --pairs demands.csv --top 20 -o network.json")]
    Convert(convert::Args),

    /// Make up a network with pairs, from a seed
    #[command(after_help = "Examples:
  multiroute generate geometric --size 60 --seed 7 -o network.json
  multiroute generate grid | multiroute cut -")]
    Generate(generate::Args),

    /// Print a script that completes commands and flags in your shell
    #[command(after_help = "Examples:
  source <(multiroute completions bash)
  multiroute completions fish > ~/.config/fish/completions/multiroute.fish")]
    Completions(completions::Args),
}

impl Command {
    /// What the command asks, if Python and the lab can ask it too.
    pub fn request(&self) -> Option<Request> {
        Some(match self {
            Self::Info(args) => args.request(),
            Self::Routes(args) => args.request(),
            Self::Flow(args) => args.request(),
            Self::Upgrade(args) => args.request(),
            Self::Cut(args) => args.request(Question::Cut),
            Self::Sparsest(args) => args.request(Question::Sparsest),
            Self::Worst(args) => args.request(),
            Self::Duality(args) => args.request(Question::Duality),
            _ => return None,
        })
    }

    pub fn run(&self, started: Instant) -> Result<(), Failure> {
        let solve = |common| solve::run(self.request().expect("a question"), common, started);
        match self {
            Self::Info(args) => info::run(args, started),
            Self::Routes(args) => solve(&args.common),
            Self::Flow(args) => solve(&args.common),
            Self::Upgrade(args) => solve::upgrade(args, started),
            Self::Cut(args) | Self::Sparsest(args) | Self::Duality(args) => solve(&args.common),
            Self::Worst(args) => solve(&args.cut.common),
            Self::Lp(args) => solve::lp(args, started),
            Self::Verify(args) => verify::run(args),
            Self::Report(args) => report::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Completions(args) => completions::run(args, Cli::command()),
        }
    }
}
