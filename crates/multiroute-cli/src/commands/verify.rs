//! `multiroute verify`.

use std::path::{Path, PathBuf};

use multiroute::duality::{Rejection, Verified, verify, verify_duality};
use multiroute_io::{Outcome, ResultFile};
use serde::Serialize;

use crate::args::JsonOutput;
use crate::failure::Failure;
use crate::{console, summary};

#[derive(clap::Args)]
pub struct Args {
    /// A result saved with -o or --json, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
    #[command(flatten)]
    output: JsonOutput,
}

/// The JSON document. For a duality, the figures are those of its cut.
#[derive(Serialize)]
struct Verdict {
    format: &'static str,
    verified: bool,
    reason: Option<String>,
    value: Option<f64>,
    proven_bound: Option<f64>,
    bound_certified: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&[&args.result])?;
    let result = ResultFile::read_path(&args.result)?;
    let checked = check(&result);
    let parts = checked.as_deref().unwrap_or_default();
    let verdict = Verdict {
        format: "multiroute-verdict/1",
        verified: checked.is_ok(),
        reason: checked.as_ref().err().cloned(),
        value: parts.last().and_then(|part| part.value),
        proven_bound: parts.last().and_then(|part| part.proven_bound),
        bound_certified: checked.is_ok() && parts.iter().all(|part| part.bound_certified),
    };
    match &checked {
        Ok(parts) => target.deliver(&verdict, &summary::verdict(&result, parts)),
        Err(reason) => {
            let delivered = target.deliver(&verdict, "");
            delivered.unwrap_or_else(console::error);
            Err(false_claim(&args.result, reason))
        }
    }
}

/// What the checker vouches for in each answer of the result, or the first claim that is false.
pub fn check(result: &ResultFile) -> Result<Vec<Verified>, String> {
    let instance = &result.instance;
    let checked: Result<_, Rejection> = match &result.outcome {
        Outcome::Answer(answer) => verify(instance, answer).map(|part| vec![part]),
        Outcome::Duality(both) => verify_duality(instance, both).map(|v| vec![v.flow, v.cut]),
        _ => unreachable!("this program knows every kind of result that it reads"),
    };
    checked.map_err(|rejection| rejection.describe(instance))
}

pub fn false_claim(path: &Path, reason: &str) -> Failure {
    let file = console::shown(path);
    Failure::FalseClaim(format!("{file} makes a false claim: {reason}"))
}
