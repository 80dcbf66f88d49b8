//! What the checker makes of a saved result.

use multiroute::Status;
use multiroute_io::internal::Spelling;
use multiroute_io::{Error, Outcome, ResultFile};
use multiroute_report::internal::{self, Reservation};
use serde::Serialize;

use crate::saved::{self, Checked};
use crate::view::{for_summary, subject};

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

/// The verdict, with its summary or its refusal. It fails if what was read, which is called `name`, is not
/// a result at all. If it must be `certified`, a claim without a witness is refused too.
pub fn judge(
    read: Result<ResultFile, Error>,
    name: &str,
    certified: bool,
    spelling: Spelling,
) -> Result<(Verdict, Result<String, String>), Error> {
    let checked = saved::check(read)?;
    let parts = checked.as_ref().map_or(&[][..], |checked| &checked.parts);
    let reservations = checked.as_ref().map_or(Vec::new(), reservations);
    let uncertified = reservations.first().filter(|_| certified);
    let uncertified = uncertified.map(|first| first.clause().to_owned());
    let undecided = |checked: &Checked| subject(&checked.result).answers()[0].undecided.len();
    let verdict = Verdict {
        format: "multiroute-verdict/1",
        verified: checked.is_ok() && uncertified.is_none(),
        reason: checked.as_ref().err().or(uncertified.as_ref()).cloned(),
        value: parts.last().and_then(|part| part.value),
        proven_bound: parts.last().and_then(|part| part.proven_bound),
        bound_certified: checked.is_ok() && parts.iter().all(|part| part.bound_certified),
        undecided_pairs: (checked.as_ref().ok().map(undecided)).filter(|&pairs| pairs > 0),
    };
    let refusal = match (checked, uncertified) {
        (Ok(checked), None) => return Ok((verdict, Ok(summary(checked, &reservations, spelling)))),
        (Ok(_), Some(reason)) => match verdict.undecided_pairs {
            Some(_) => format!("{name} is not certified: {reason}"),
            None => format!("{name} makes an uncertified claim: {reason}"),
        },
        (Err(reason), _) => saved::false_claim(name, &reason),
    };
    Ok((verdict, Err(refusal)))
}

/// What the checker does not vouch for.
fn reservations(checked: &Checked) -> Vec<Reservation> {
    let (instance, subject) = (&checked.result.instance, subject(&checked.result));
    let mut all = Reservation::all(instance, subject);
    // Only a result that is optimal claims that each pair's routes are its shortest.
    let is_optimal = subject.answers()[0].status == Status::Optimal;
    let detour = checked.parts[0].detour.filter(|_| is_optimal);
    all.extend(
        detour.map(|found| Reservation::detour(instance, found.pair, found.metric, found.least)),
    );
    all
}

/// States the result with the bounds that its witnesses prove.
fn summary(mut checked: Checked, reservations: &[Reservation], spelling: Spelling) -> String {
    let result = &mut checked.result;
    let answers = match &mut result.outcome {
        Outcome::Answer(answer) => vec![&mut *answer],
        Outcome::Duality(both) => vec![&mut both.flow, &mut both.cut],
        _ => unreachable!("this program knows every kind of result that it reads"),
    };
    for (answer, part) in answers.into_iter().zip(&checked.parts) {
        // No witness shows why a run ended.
        answer.status = Status::Bounded;
        if !answer.bound_certified {
            (answer.bound, answer.bound_certified) = (part.proven_bound, true);
        }
    }
    internal::verdict(
        &result.instance,
        subject(result),
        reservations,
        &for_summary(spelling),
    )
}
