//! `multiroute verify`.

use std::path::PathBuf;

use serde::Serialize;

use crate::args::JsonOutput;
use crate::failure::Failure;
use crate::saved::Checked;
use crate::{console, saved, summary};

#[derive(clap::Args)]
pub struct Args {
    /// A result saved with -o or --json, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,

    /// Fail as well on a claim that has no witness, such as a bound that rests on branching, and on undecided pairs
    #[arg(long)]
    certified: bool,

    #[command(flatten)]
    output: JsonOutput,
}

/// The JSON document. For a duality, the figures are those of its cut.
#[derive(Serialize)]
pub struct Verdict {
    format: &'static str,
    verified: bool,
    reason: Option<String>,
    value: Option<f64>,
    proven_bound: Option<f64>,
    bound_certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided_pairs: Option<usize>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&[&args.result])?;
    match judge(args)? {
        (verdict, Ok(summary)) => target.deliver(&verdict, &summary),
        (verdict, Err(refusal)) => {
            target.deliver(&verdict, "").unwrap_or_else(console::error);
            Err(refusal)
        }
    }
}

/// The verdict, with its summary or its refusal. It fails if the file is not a result at all.
pub fn judge(args: &Args) -> Result<(Verdict, Result<String, Failure>), Failure> {
    let checked = saved::read(&args.result)?;
    let parts = checked.as_ref().map_or(&[][..], |checked| &checked.parts);
    let uncertified = checked.as_ref().ok().filter(|_| args.certified);
    let uncertified = uncertified.and_then(Checked::uncertified);
    let verdict = Verdict {
        format: "multiroute-verdict/1",
        verified: checked.is_ok() && uncertified.is_none(),
        reason: checked.as_ref().err().or(uncertified.as_ref()).cloned(),
        value: parts.last().and_then(|part| part.value),
        proven_bound: parts.last().and_then(|part| part.proven_bound),
        bound_certified: checked.is_ok() && parts.iter().all(|part| part.bound_certified),
        undecided_pairs: (checked.as_ref().ok().map(Checked::undecided)).filter(|&pairs| pairs > 0),
    };
    let refusal = match (checked, uncertified) {
        (Ok(checked), None) => return Ok((verdict, Ok(summary::verdict(checked)))),
        (Ok(_), Some(reason)) => {
            let file = console::shown(&args.result);
            Failure::Refused(match verdict.undecided_pairs {
                Some(_) => format!("{file} is not certified: {reason}"),
                None => format!("{file} makes an uncertified claim: {reason}"),
            })
        }
        (Err(reason), _) => saved::false_claim(&args.result, &reason),
    };
    Ok((verdict, Err(refusal)))
}
