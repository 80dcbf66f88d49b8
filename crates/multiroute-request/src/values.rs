//! Values of settings, refused with the range that would do.

use std::ops::RangeBounds;
use std::str::FromStr;
use std::time::Duration;

use multiroute::{Options, Program};

const MAX_THREADS: usize = 1024;
const MAX_SECONDS: f64 = 1e9;
const MAX_EFFORT: f64 = 1e6;

/// A number of routes.
pub fn routes(text: &str) -> Result<usize, String> {
    count(text, Options::MAX_ROUTES)
}

/// A number of threads.
pub fn threads(text: &str) -> Result<usize, String> {
    count(text, MAX_THREADS)
}

/// A count of at least 1.
pub fn top(text: &str) -> Result<usize, String> {
    within(text, 1..).ok_or_else(|| "give a whole number of at least 1".to_owned())
}

/// A relative gap.
pub fn gap(text: &str) -> Result<f64, String> {
    within(text, 0.0..1.0)
        .ok_or_else(|| "give a fraction of at least 0 and below 1, such as 0.01 for 1%".to_owned())
}

/// A time in seconds.
pub fn time_limit(text: &str) -> Result<Duration, String> {
    within(text, 0.0..=MAX_SECONDS)
        .map(|seconds| Duration::from_secs_f64(seconds.abs()))
        .ok_or_else(|| format!("give a number of seconds from 0 to {MAX_SECONDS:e}, such as 2.5"))
}

/// A factor on the work.
pub fn effort(text: &str) -> Result<f64, String> {
    within(text, 0.0..=MAX_EFFORT)
        .ok_or_else(|| format!("give a number from 0 to {MAX_EFFORT}; 10 is ten times the usual"))
}

/// An amount above 0.
pub fn positive(text: &str) -> Result<f64, String> {
    within(text, 1e-100..=1e100).ok_or_else(|| "give a number from 1e-100 to 1e100".to_owned())
}

/// The name of a column, and a value that it must have.
pub fn condition(text: &str) -> Result<(String, String), &'static str> {
    let parts = text
        .split_once('=')
        .filter(|(name, _)| !name.trim().is_empty());
    let (name, value) = parts.ok_or("give a column and a value, such as status=active")?;
    Ok((name.to_owned(), value.to_owned()))
}

/// A linear program, by its number.
pub fn program(text: &str) -> Result<Program, String> {
    let number = text.parse::<u8>().ok();
    number
        .and_then(|number| Program::try_from(number).ok())
        .ok_or_else(|| "choose 1, 7, 8 or 11".to_owned())
}

fn count(text: &str, most: usize) -> Result<usize, String> {
    within(text, 1..=most).ok_or_else(|| format!("give a whole number from 1 to {most}"))
}

fn within<T: FromStr + PartialOrd>(text: &str, range: impl RangeBounds<T>) -> Option<T> {
    text.parse().ok().filter(|value| range.contains(value))
}
