//! The check of one answer, from its form through its witnesses to its claims.

use multiroute_graph::{Answer, Control, Instance, Problem, Program, Relaxation};

use crate::claims::{self, Proven};
use crate::exact::Dyadic;
use crate::failures::{Allowance, MOST_STEPS};
use crate::plans::routes::Detour;
use crate::rejection::expect;
use crate::submission::Submission;
use crate::{Claim, Rejection, covering, cuts, packing, plans};

/// What the checker vouches for. The figures are `None` for a ratio or factor without demand.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verified {
    /// What the answer achieves.
    pub value: Option<f64>,
    /// The strongest bound that the witnesses prove.
    pub proven_bound: Option<f64>,
    /// False if the answer's own bound rests on branching. That bound, and a status of `optimal`
    /// that follows from it, are then not vouched for: only `proven_bound` is.
    pub bound_certified: bool,
    /// The narrowest interval that the witnesses prove around the optimum of the linear program,
    /// where that is one of the paper's.
    pub relaxation: Option<Relaxation>,
    /// For `routes`: the first pair whose routes are not shown to be its shortest.
    #[doc(hidden)]
    pub detour: Option<Detour>,
}

/// Recomputes every claim of `answer` from `instance` and the answer's witnesses. It enforces each
/// [rule](multiroute_graph::Rule) of the instance itself, and refuses an instance with one that it does
/// not know.
///
/// `method`, `gap` and `trace` describe the run and prove nothing, so only their form is checked.
/// The searches run on rayon's current thread pool, and the result does not depend on its size.
///
/// # Errors
///
/// The first claim that is false. No answer makes the checker panic. One that is
/// [exhaustive](Answer::exhaustive) is refused if the search that confirms it would take more than a minute or two.
pub fn verify(instance: &Instance, answer: &Answer) -> Result<Verified, Rejection> {
    verify_within(instance, answer, MOST_STEPS, &Control::new())
}

/// [`verify`], where a ranking and the search that confirms an exhaustive answer end after so many steps, or
/// when the control says so.
///
/// # Errors
///
/// As [`verify`].
pub fn verify_within(
    instance: &Instance,
    answer: &Answer,
    steps: u64,
    control: &Control,
) -> Result<Verified, Rejection> {
    let _span = tracing::info_span!("verify").entered();
    let given = Submission::new(instance, answer)?;
    packing::check(&given)?;
    plans::over_limit::check(&given)?;
    let mut detour = None;
    let proven = match (given.program, &answer.upgrade) {
        (Some(program), _) => proven(&given, program)?,
        (None, Some(upgrade)) => Some(plans::upgrade(&given, upgrade)?),
        (None, None) if answer.problem == Problem::Routes => {
            let proven;
            (proven, detour) = plans::routes::check(&given)?;
            Some(proven)
        }
        (None, None) if answer.problem == Problem::Worst => Some(cuts::worst(
            &given,
            &Allowance::new(steps, control.clone()),
        )?),
        (None, None) => Some(plans::capped(&given)?),
    };
    match &proven {
        Some(proven) => claims::check(answer, proven)?,
        None => claims::check_undefined(answer)?,
    }
    Ok(Verified {
        value: proven.as_ref().map(|proven| proven.value),
        proven_bound: proven.as_ref().map(|proven| proven.bound),
        bound_certified: answer.bound_certified,
        relaxation: proven.and_then(|proven| proven.relaxation),
        detour,
    })
}

/// The interval that checked bundles and lengths prove; `None` for (11) without demand.
fn relaxation(given: &Submission, program: Program) -> Result<Option<Relaxation>, Rejection> {
    let cost = covering::cost(given);
    let (lower, upper) = match program {
        Program::Cut => (Some(packing::total(given).into()), cost),
        Program::Flow | Program::FlowDual => (
            Some(packing::traffic(given).into()),
            &Dyadic::whole(given.most_routes()) * &cost,
        ),
        Program::Concurrent => (packing::least_share(given), cost),
        _ => return Err(Rejection::Unsupported(Claim::Program)),
    };
    Ok(lower.map(|lower| Relaxation::new(lower.round_down(), upper.round_up())))
}

/// Checks the lengths and the cut, if there is one, and works out the figures that the answer may claim.
fn proven(given: &Submission, program: Program) -> Result<Option<Proven>, Rejection> {
    covering::check(given, program)?;
    let problem = given.answer.problem;
    let ratio = match problem {
        Problem::Sparsest => cuts::check_sparsest(given)?,
        _ => None,
    };
    let Some(relaxation) = relaxation(given, program)? else {
        let has_proof = given.answer.bound_proof.is_some();
        return expect(Claim::BoundProof, has_proof, false).map(|()| None);
    };
    let maximises = problem == Problem::Concurrent || program == Program::Flow;
    let (value, bound) = match problem {
        Problem::Cut => (
            cuts::check_cut(given)?.round_up(),
            cuts::proven_bound(given)?.round_down(),
        ),
        Problem::Sparsest => (
            ratio.ok_or(Rejection::NothingSeparated)?.round_up(),
            relaxation.lower.max(cuts::proven_ratio(given)?),
        ),
        _ if maximises => (relaxation.lower, relaxation.upper),
        _ => (relaxation.upper, relaxation.lower),
    };
    Ok(Some(Proven {
        value,
        bound,
        maximises,
        relaxation: Some(relaxation),
    }))
}
