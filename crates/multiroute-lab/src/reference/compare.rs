//! How a figure is held against its reference value.

use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use multiroute::duality::verify;
use multiroute::{Answer, Instance};
use multiroute_io::{Outcome, ResultFile};

/// The relative difference up to which a figure matches.
pub(super) const TOLERANCE: f64 = 1e-6;
/// The gap to solve to, which leaves room within the tolerance for the reference's own error.
pub(super) const GAP: f64 = 5e-7;

/// Saves the answer as JSON, reads it back and verifies it. Returns the time of the last step.
pub(super) fn check_after_round_trip(instance: &Instance, answer: Answer) -> Result<Duration> {
    let saved = ResultFile::new(instance.clone(), answer);
    let read = ResultFile::from_json(saved.to_json(), "the saved result")?;
    let (Outcome::Answer(answer), true) = (&read.outcome, read == saved) else {
        bail!("the result changed on its way through JSON");
    };
    let started = Instant::now();
    verify(&read.instance, answer)?;
    Ok(started.elapsed())
}

pub(super) fn compare(what: &str, found: Option<f64>, expected: Option<f64>) -> Result<()> {
    let matches = match (found, expected) {
        (Some(found), Some(expected)) => {
            expected.is_finite() && (found - expected).abs() <= TOLERANCE * expected.abs()
        }
        _ => found == expected,
    };
    if !matches {
        let shown = |figure: Option<f64>| figure.map_or("absent".to_owned(), |f| f.to_string());
        bail!("{what} is {}, not {}", shown(found), shown(expected));
    }
    Ok(())
}

pub(super) fn compare_count(what: &str, found: usize, expected: usize) -> Result<()> {
    if found != expected {
        bail!("{what} is {found}, not {expected}");
    }
    Ok(())
}
