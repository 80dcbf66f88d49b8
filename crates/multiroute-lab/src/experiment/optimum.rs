//! Optima that are sure to six digits.

use anyhow::{Context, Result, ensure};
use multiroute::{Answer, Instance, Options, Program};

use crate::table::six_digits;

/// Far below the six digits that are shown.
const GAP: f64 = 1e-9;

/// The checked solution of a program, to a gap at which its value stands for the optimum.
pub(super) fn solve(instance: &Instance, program: Program, routes: usize) -> Result<Answer> {
    let answer = multiroute::lp(instance, program, &Options::new(routes).with_gap(GAP))?;
    let gap = answer.relaxation.context("no pair has demand")?.gap();
    ensure!(
        gap <= GAP,
        "program ({}) stopped at a gap of {gap:e}",
        u8::from(program)
    );
    Ok(answer)
}

pub(super) fn optimum(instance: &Instance, program: Program, routes: usize) -> Result<f64> {
    solve(instance, program, routes)?
        .value
        .context("no pair has demand")
}

/// A figure to six digits. It is rounded to eight first, so that the solver's noise cannot tip a
/// tie such as 1.015625 either way.
pub(super) fn figure(number: f64) -> String {
    six_digits(format!("{number:.7e}").parse().unwrap_or(number))
}
