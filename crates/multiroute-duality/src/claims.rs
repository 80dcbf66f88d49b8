//! Compares an answer's figures and status with what its witnesses prove.
//!
//! A float is at most an exact number just when it is at most that number rounded down, so
//! comparing with rounded figures loses nothing.

use multiroute_graph::{Answer, Problem, Relaxation, Status};

use crate::exact::Dyadic;
use crate::rejection::{expect, require};
use crate::{Claim, Rejection};

/// The relative difference up to which the status is `optimal`, as the format of a result defines it.
pub(crate) const OPTIMAL_GAP: f64 = 1e-6;

/// What the witnesses prove, each figure rounded to its safe side.
pub(crate) struct Proven {
    pub(crate) value: f64,
    pub(crate) bound: f64,
    /// Whether the bound is an upper one.
    pub(crate) maximises: bool,
    pub(crate) relaxation: Option<Relaxation>,
}

pub(crate) fn check(answer: &Answer, proven: &Proven) -> Result<(), Rejection> {
    let value = answer.value.ok_or(Rejection::Missing(Claim::Value))?;
    let bound = answer.bound.ok_or(Rejection::Missing(Claim::Bound))?;
    require(value == proven.value, || Rejection::WrongValue {
        claimed: value,
        actual: proven.value,
    })?;
    if !answer.bound_certified && proven.maximises {
        at_least(Claim::Bound, bound, value)?;
    } else if !answer.bound_certified {
        require(bound <= value, || Rejection::BoundAboveValue {
            bound,
            value,
        })?;
    } else if proven.maximises {
        at_least(Claim::Bound, bound, proven.bound)?;
    } else {
        at_most(Claim::Bound, bound, proven.bound)?;
    }
    check_relaxation(answer, proven)?;
    check_status(answer, value, bound)
}

/// Checks a ratio or factor over no demand at all, about which nothing can be claimed.
pub(crate) fn check_undefined(answer: &Answer) -> Result<(), Rejection> {
    expect(Claim::Value, answer.value.is_some(), false)?;
    expect(Claim::Bound, answer.bound.is_some(), false)?;
    expect(Claim::Relaxation, answer.relaxation.is_some(), false)?;
    let fits = answer.status == Status::Interrupted
        || (answer.status == Status::Optimal) == answer.undecided.is_empty();
    require(fits, || Rejection::WrongStatus(answer.status))
}

fn check_relaxation(answer: &Answer, proven: &Proven) -> Result<(), Rejection> {
    let Some(interval) = proven.relaxation else {
        return expect(Claim::Relaxation, answer.relaxation.is_some(), false);
    };
    let Some(Relaxation { lower, upper, .. }) = answer.relaxation else {
        let optional = matches!(answer.problem, Problem::Flow | Problem::Concurrent);
        return require(optional, || Rejection::Missing(Claim::Relaxation));
    };
    at_most(Claim::RelaxationLower, lower, interval.lower)?;
    at_least(Claim::RelaxationUpper, upper, interval.upper)?;
    let Some(factor) = answer.proven_factor else {
        return Ok(());
    };
    let value = proven.value;
    require(
        Dyadic::of(value) <= &Dyadic::of(factor) * &Dyadic::of(upper),
        || Rejection::FactorExceeded {
            value,
            factor,
            upper,
        },
    )
}

/// The status is defined on the floats as printed, so this is the one formula that is not exact.
pub(crate) fn agree(value: f64, bound: f64) -> bool {
    (value - bound).abs() <= OPTIMAL_GAP * value.max(bound)
}

fn check_status(answer: &Answer, value: f64, bound: f64) -> Result<(), Rejection> {
    let (status, is_whole) = (answer.status, answer.undecided.is_empty());
    require(is_whole || status != Status::Optimal, || {
        Rejection::Unexpected(Claim::Undecided)
    })?;
    let is_optimal = is_whole && agree(value, bound);
    let fits = match status {
        Status::Optimal => is_optimal,
        Status::Bounded => !is_optimal,
        _ => true,
    };
    require(fits, || Rejection::WrongStatus(status))
}

fn at_most(claim: Claim, claimed: f64, proven: f64) -> Result<(), Rejection> {
    require(claimed <= proven, || Rejection::Unproven {
        claim,
        claimed,
        proven,
    })
}

fn at_least(claim: Claim, claimed: f64, proven: f64) -> Result<(), Rejection> {
    require(claimed >= proven, || Rejection::Unproven {
        claim,
        claimed,
        proven,
    })
}
