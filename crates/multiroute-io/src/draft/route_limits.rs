//! Limits on a route, as files and callers write them.

use multiroute_graph::Limits;

use super::number;
use crate::error::{Fault, Parsed};
use crate::setting::{MAX_HOPS, MAX_METRIC, Setting};
use crate::words::quote;

/// What a limit is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limited {
    Hops,
    Metric,
}

impl Limited {
    pub(crate) const ALL: [Self; 2] = [Self::Hops, Self::Metric];

    /// Its member in multiroute's own documents.
    pub(crate) fn key(self) -> &'static str {
        ["max_hops", "max_metric"][self as usize]
    }

    pub(crate) fn setting(self) -> Setting {
        [MAX_HOPS, MAX_METRIC][self as usize]
    }

    pub(crate) fn noun(self) -> &'static str {
        ["limit on hops", "limit on the metric"][self as usize]
    }

    pub(crate) fn parse(self, text: &str) -> Parsed<f64> {
        let value = number::amount(text, self.noun());
        self.check(value.unwrap_or(0.0), text)
    }

    /// Refuses a value that is no limit, and was written as `text`.
    pub(crate) fn check(self, value: f64, text: &str) -> Parsed<f64> {
        let (fits, help) = match self {
            Self::Hops => (
                value.fract() == 0.0 && (1.0..=f64::from(u32::MAX)).contains(&value),
                "write a whole number of at least 1, or nothing for no limit",
            ),
            Self::Metric => (
                (1e-100..=1e100).contains(&value),
                "write a positive number from 1e-100 to 1e100, or nothing for no limit",
            ),
        };
        let message = || format!("{} is not a {}", quote(text.trim()), self.noun());
        fits.then_some(value)
            .ok_or_else(|| Fault::new(message(), help))
    }
}

/// The most of each thing that is [`Limited`]. Infinity stands for no limit, since a draft may hold
/// millions of these.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct RouteLimits([f64; 2]);

impl Default for RouteLimits {
    fn default() -> Self {
        Self([f64::INFINITY; 2])
    }
}

impl RouteLimits {
    pub(crate) fn get(self, limited: Limited) -> Option<f64> {
        Some(self.0[limited as usize]).filter(|most| most.is_finite())
    }

    pub(crate) fn set(&mut self, limited: Limited, most: Option<f64>) {
        self.0[limited as usize] = most.unwrap_or(f64::INFINITY);
    }

    /// What keeps both.
    pub(crate) fn and(self, other: Self) -> Self {
        Self([0, 1].map(|index| self.0[index].min(other.0[index])))
    }
}

impl From<Limits> for RouteLimits {
    fn from(limits: Limits) -> Self {
        Self([limits.hops.map(f64::from), limits.metric].map(|most| most.unwrap_or(f64::INFINITY)))
    }
}

impl From<RouteLimits> for Limits {
    fn from(given: RouteLimits) -> Self {
        let mut limits = Self::new();
        limits.hops = given.get(Limited::Hops).map(|hops| hops as u32);
        limits.metric = given.get(Limited::Metric);
        limits
    }
}
