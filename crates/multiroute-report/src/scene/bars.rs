//! The flow, the bounds and the cut of a duality result as bars on one scale.

use multiroute_graph::Duality;
use serde::Serialize;

use crate::number::{interval, rounded, rounded_down};

/// A quantity that is known to lie between two numbers.
#[derive(Serialize)]
pub(crate) struct Bar {
    name: &'static str,
    /// `flow`, `bound` or `cut`.
    kind: &'static str,
    text: String,
    /// The two numbers, in hundredths of the scale.
    low: f64,
    high: f64,
}

/// The bars in the order of the chain f/h ≤ O1 ≤ cut, and then f, which O1 cannot exceed either.
pub(crate) fn of(duality: &Duality) -> Vec<Bar> {
    let Duality { flow, cut, .. } = duality;
    let total = flow.value.map(|value| [value, flow.bound.unwrap_or(value)]);
    let per_route = total.map(|ends| ends.map(|end| end / flow.routes as f64));
    let fractional = cut.relaxation.map(|ends| [ends.lower, ends.upper]);
    let bound = match cut.bound_certified {
        true => "Lower bound on any cut",
        false => "Bound without a witness",
    };
    let rows = [
        ("Flow per route (f/h = O2)", "flow", per_route),
        ("Fractional cut (O1)", "bound", fractional),
        (bound, "bound", cut.bound.map(|end| [end; 2])),
        ("Cut found", "cut", cut.value.map(|end| [end; 2])),
        ("Total flow (f)", "flow", total),
    ];
    let ends = rows.iter().filter_map(|row| row.2).flatten();
    let longest = ends.fold(f64::MIN_POSITIVE, f64::max);
    let bar = |(name, kind, ends): (_, _, Option<[f64; 2]>)| {
        let [low, high] = ends?;
        let text = match name == bound {
            true => rounded_down(low),
            false => interval(low, high),
        };
        Some(Bar {
            name,
            kind,
            text,
            low: rounded(100.0 * (low / longest), 2),
            high: rounded(100.0 * (high.max(low) / longest), 2),
        })
    };
    rows.into_iter().filter_map(bar).collect()
}
