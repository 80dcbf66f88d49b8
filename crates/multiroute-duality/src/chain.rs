//! The duality chain between the maximum flow and the cut of one instance.

use multiroute_graph::{Answer, Duality, Inequality, Instance, Problem};

use crate::exact::Dyadic;
use crate::rejection::require;
use crate::rules::Rules;
use crate::verify::{Verified, verify};
use crate::{Claim, Rejection};

/// What the checker vouches for in a duality, besides every inequality of its chain.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct VerifiedDuality {
    /// The flow.
    pub flow: Verified,
    /// The cut.
    pub cut: Verified,
}

/// The inequalities between a maximum `flow` and a `cut` with the same number of routes, h.
///
/// With f the maximum flow, O2 the optimum of (8) over h, and O1 that of (1):
///
/// | Name | Left | Right |
/// |---|---|---|
/// | `f/h <= O2` | the flow's value / h | the flow's bound / h |
/// | `O2 <= O1` | the flow's value / h | the cut's `relaxation.upper` |
/// | `O1 <= h*O2` | the cut's `relaxation.lower` | the flow's bound |
/// | `O1 <= cut` | the cut's `relaxation.lower` | the cut's value |
/// | `cut <= factor*O1` | the cut's value | `proven_factor` × `relaxation.upper` |
///
/// An optimum is known only within an interval. The left side takes its lower end and the right
/// side its upper end, so a failure is a contradiction and never an effect of stopping early. The
/// two sides of the first row enclose f/h = O2.
///
/// A row is left out if one of its figures is absent, negative or not finite, as the last one is
/// for a cut without a proven factor.
pub fn chain(flow: &Answer, cut: &Answer) -> Vec<Inequality> {
    let usable = |number: Option<f64>| number.filter(|number| number.is_finite() && *number >= 0.0);
    let per_route = |number: Option<f64>| {
        let number = usable(number).filter(|_| flow.routes > 0)?;
        Some(Dyadic::of(number).over(Dyadic::whole(flow.routes)))
    };
    let o2_lower = per_route(flow.value).map(|share| share.round_down());
    let o2_upper = per_route(flow.bound).map(|share| share.round_up());
    let o1_lower = usable(cut.relaxation.map(|ends| ends.lower));
    let o1_upper = usable(cut.relaxation.map(|ends| ends.upper));
    let guarantee = usable(cut.proven_factor)
        .zip(o1_upper)
        .map(|(factor, upper)| (&Dyadic::of(factor) * &Dyadic::of(upper)).round_up());
    [
        ("f/h <= O2", o2_lower, o2_upper),
        ("O2 <= O1", o2_lower, o1_upper),
        ("O1 <= h*O2", o1_lower, flow.bound),
        ("O1 <= cut", o1_lower, cut.value),
        ("cut <= factor*O1", cut.value, guarantee),
    ]
    .into_iter()
    .filter_map(|(name, left, right)| Some(Inequality::new(name, usable(left)?, usable(right)?)))
    .collect()
}

/// Verifies both answers of `duality`, that they are about the same routes and pairs, and that its
/// checks are exactly their [`chain`] and all hold. The chain is the paper's, so no rule may change
/// the routes or the capacities.
///
/// # Errors
///
/// The first claim that is false.
pub fn verify_duality(
    instance: &Instance,
    duality: &Duality,
) -> Result<VerifiedDuality, Rejection> {
    let Duality { flow, cut, .. } = duality;
    Rules::of(instance, flow.routes)?.check_chain()?;
    for (claim, same) in [
        (Claim::Routes, flow.routes == cut.routes),
        (Claim::Strict, flow.strict == cut.strict),
        (Claim::SetAside, flow.set_aside == cut.set_aside),
        (Claim::Undecided, flow.undecided == cut.undecided),
    ] {
        require(same, || Rejection::PartsDiffer(claim))?;
    }
    let verified = VerifiedDuality {
        flow: verify_part(instance, flow, Problem::Flow)?,
        cut: verify_part(instance, cut, Problem::Cut)?,
    };
    let checks = chain(flow, cut);
    if let Some(broken) = checks.iter().find(|check| !check.holds) {
        return Err(Rejection::BrokenLink(broken.clone()));
    }
    for position in 0..=checks.len() {
        let expected = checks.get(position);
        require(duality.checks.get(position) == expected, || {
            Rejection::WrongLink {
                position,
                expected: expected.cloned(),
            }
        })?;
    }
    require(duality.holds, || Rejection::WrongVerdict)?;
    Ok(verified)
}

fn verify_part(
    instance: &Instance,
    answer: &Answer,
    problem: Problem,
) -> Result<Verified, Rejection> {
    require(answer.problem == problem, || {
        Rejection::WrongProblem(problem)
    })?;
    verify(instance, answer).map_err(|reason| Rejection::Part {
        problem,
        reason: Box::new(reason),
    })
}
