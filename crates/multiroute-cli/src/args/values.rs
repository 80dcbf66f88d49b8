//! Values of flags, refused with the range that would do.

use std::ops::RangeBounds;
use std::str::FromStr;
use std::time::Duration;

use multiroute::{Options, Program};

const MAX_THREADS: usize = 1024;
const MAX_SECONDS: f64 = 1e9;
const MAX_EFFORT: f64 = 1e6;

pub fn routes(text: &str) -> Result<usize, String> {
    count(text, Options::MAX_ROUTES)
}

pub fn threads(text: &str) -> Result<usize, String> {
    count(text, MAX_THREADS)
}

pub fn top(text: &str) -> Result<usize, String> {
    within(text, 1..).ok_or_else(|| "give a whole number of at least 1".to_owned())
}

pub fn gap(text: &str) -> Result<f64, String> {
    within(text, 0.0..1.0)
        .ok_or_else(|| "give a fraction of at least 0 and below 1, such as 0.01 for 1%".to_owned())
}

pub fn time_limit(text: &str) -> Result<Duration, String> {
    within(text, 0.0..=MAX_SECONDS)
        .map(|seconds| Duration::from_secs_f64(seconds.abs()))
        .ok_or_else(|| format!("give a number of seconds from 0 to {MAX_SECONDS:e}, such as 2.5"))
}

pub fn effort(text: &str) -> Result<f64, String> {
    within(text, 0.0..=MAX_EFFORT)
        .ok_or_else(|| format!("give a number from 0 to {MAX_EFFORT}; 10 is ten times the usual"))
}

pub fn positive(text: &str) -> Result<f64, String> {
    within(text, 1e-100..=1e100).ok_or_else(|| "give a number from 1e-100 to 1e100".to_owned())
}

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
