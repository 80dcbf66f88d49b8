//! A saved result, read and checked.

use multiroute::duality::{Verified, verify, verify_duality};
use multiroute::graph::Problem;
use multiroute::graph::internal::separated_pairs;
use multiroute::{Answer, Instance, Options};
use multiroute_io::{Error, Outcome, ResultFile};

/// A result that makes no false claim.
pub struct Checked {
    /// The result.
    pub result: ResultFile,
    /// What the checker vouches for in each of its answers.
    pub parts: Vec<Verified>,
}

/// The result that was read, or its first false claim. It fails if that was not a result at all.
pub fn check(read: Result<ResultFile, Error>) -> Result<Result<Checked, String>, Error> {
    match read {
        Err(error) if error.is_false_claim() => Ok(Err(error.message().to_owned())),
        result => Ok(check_claims(result?)),
    }
}

/// The refusal of the result that is called `name`.
pub fn false_claim(name: &str, reason: &str) -> String {
    format!("{name} makes a false claim: {reason}")
}

fn check_claims(mut result: ResultFile) -> Result<Checked, String> {
    let instance = &result.instance;
    let parts = match &mut result.outcome {
        Outcome::Answer(answer) => {
            list_separated(instance, answer);
            verify(instance, answer).map(|part| vec![part])
        }
        Outcome::Duality(both) => verify_duality(instance, both).map(|v| vec![v.flow, v.cut]),
        _ => unreachable!("this program knows every kind of result that it reads"),
    };
    let parts = parts.map_err(|rejection| rejection.describe(instance))?;
    Ok(Checked { result, parts })
}

/// The pairs that a sparsest cut or a worst loss separates follow from the cut, so a file may leave them out. The
/// checker confirms this list like any other.
fn list_separated(instance: &Instance, answer: &mut Answer) {
    if !matches!(answer.problem, Problem::Sparsest | Problem::Worst) || answer.separated.is_some() {
        return;
    }
    let cut = answer.cut.as_deref().unwrap_or_default();
    let mut separated = separated_pairs(instance, answer.routes.clamp(1, Options::MAX_ROUTES), cut);
    let left_out = [&answer.set_aside, &answer.undecided];
    separated.retain(|pair| {
        left_out
            .iter()
            .all(|list| list.binary_search(pair).is_err())
    });
    answer.separated = Some(separated);
}
