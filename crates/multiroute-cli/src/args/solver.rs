//! The flags that shape a question.

use std::time::Duration;

use clap::ValueEnum;
use multiroute::Method;
use multiroute_request::{Request, values};

#[derive(clap::Args)]
pub struct Routes {
    /// How many disjoint routes each pair needs, unless it has a number of its own
    #[arg(short = 'r', long = "routes", value_name = "H", default_value_t = 2)]
    #[arg(value_parser = values::routes, allow_negative_numbers = true)]
    pub count: usize,
}

/// What every solving command takes.
#[derive(clap::Args)]
pub struct Solver {
    #[command(flatten)]
    pub routes: Routes,

    /// Keep pairs that have fewer than H routes, instead of setting them aside
    #[arg(long)]
    pub strict: bool,

    /// Put each demand whole on one bundle of routes, as 1+1 protection does
    // The questions that take it show it. The others accept it only to say where it belongs.
    #[arg(long, hide = true)]
    pub unsplit: bool,

    /// Stop the linear program at this relative gap [default: 1e-6, or 0.01 on large instances]
    #[arg(long, value_name = "G")]
    #[arg(value_parser = values::gap, allow_negative_numbers = true)]
    pub gap: Option<f64>,

    #[command(flatten)]
    pub limit: TimeLimit,

    /// Seed the search for cuts or orders, and the layout of reports
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    pub seed: u64,
}

#[derive(clap::Args)]
pub struct TimeLimit {
    /// Return the best answer and bound found by then, as Ctrl-C does at any time
    #[arg(long, value_name = "SECONDS")]
    #[arg(value_parser = values::time_limit, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MethodName {
    Best,
    Paper,
    Exact,
}

/// What the commands that find a cut take as well.
#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct CutFlags {
    /// paper is the bare rounding, for the paper's model only; best improves on it, and exact goes on to prove optimality
    #[arg(long, value_enum, default_value_t = MethodName::Best)]
    method: MethodName,

    /// Multiply the work spent on cheaper cuts and stronger bounds
    #[arg(long, value_name = "X", default_value_t = 1.0)]
    #[arg(value_parser = values::effort, allow_negative_numbers = true)]
    effort: f64,

    /// Record the rounding's balls in the result; --method paper always does
    #[arg(long)]
    trace: bool,
}

impl CutFlags {
    pub fn apply(&self, request: Request) -> Request {
        let method = match self.method {
            MethodName::Best => Method::Best,
            MethodName::Paper => Method::Paper,
            MethodName::Exact => Method::Exact,
        };
        Request {
            method,
            effort: self.effort,
            trace: self.trace,
            ..request
        }
    }
}
