//! Routes and flows under limits on a route, each figure beside its target.

use anyhow::{Context, Result};
use multiroute::graph::Relaxation;

use super::cases::Cases;
use super::job::{Question, Solver};
use super::sections::LARGE_GAP;
use super::targets::Figures;
use crate::table::six_digits;

const PAIRS: usize = 1000;
/// A route may be so many times as long as its pair's shortest path. The targets are set for the first.
const STRETCHES: [f64; 2] = [1.5, 3.0];
/// A run is stopped after so many units, which is over three times the larger target.
const PATIENCE: f64 = 10.0;

/// Times are in units of `unit` seconds.
pub(super) fn section(cases: &Cases, unit: f64) -> Result<String> {
    let (mut figures, seconds) = (Figures::new(), PATIENCE * unit);
    for stretch in STRETCHES {
        let (case, demand) = cases.limited(PAIRS, stretch)?;
        let mut add = |what: &str, detail, both| figures.add(&case.name, what, detail, both);
        let routes = case.measure(Question::Routes, Solver::Limited { seconds, gap: None })?;
        let protected = format!("{} of {PAIRS} are protected", routes.pairs.unwrap_or(0));
        add(
            "routes, U",
            format!("{:.2} s", routes.seconds),
            [routes.seconds / unit, 0.5],
        );
        add(
            "routes, undecided pairs",
            protected,
            [routes.undecided as f64, 0.0],
        );

        let gap = Some(LARGE_GAP);
        let flow = case.measure(Question::Capped, Solver::Limited { seconds, gap })?;
        let [lower, upper] = flow.optimum.context("the flow has no figures")?;
        let ends = format!("{} to {}", six_digits(lower), six_digits(upper));
        let gap = Relaxation::new(lower, upper).gap();
        add(
            "capped flow, U",
            format!("{:.2} s", flow.seconds),
            [flow.seconds / unit, 3.0],
        );
        add(
            "capped flow, gap in %",
            ends,
            [100.0 * gap, 100.0 * LARGE_GAP],
        );
        add(
            "capped flow, undecided pairs",
            String::new(),
            [flow.undecided as f64, 0.0],
        );
        if let Some(peak) = flow.mebibytes {
            add(
                "capped flow, GiB",
                format!("{peak:.0} MiB"),
                [peak / 1024.0, 1.0],
            );
        }
        let asked = demand * flow.pairs.unwrap_or(0) as f64;
        let detail = format!("of {}", six_digits(asked));
        figures.judge(
            &case.name,
            "most that fits, as a share",
            detail,
            upper / asked,
            ("below 1", upper < asked),
        );
    }
    Ok(format!(
        "Limits on a route\n\n{}\nU is {unit:.2} s. A run is stopped after {PATIENCE} U.\n",
        figures.0
    ))
}
