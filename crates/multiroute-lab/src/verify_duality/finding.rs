//! The outcome of one check on one instance.

use multiroute::graph::Inequality;
use serde::Serialize;

/// The relative error allowed where a side is a plain floating-point sum, not a certified figure.
pub(super) const FLOAT_ERROR: f64 = 1e-9;

/// The groups of checks, in the order of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Topic {
    Certificates,
    Programs,
    Chain,
    Theorem3,
    Optimum,
    Guarantee,
    Invariants,
    Sparsest,
    Known,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Finding {
    pub(super) topic: Topic,
    pub(super) name: String,
    /// Absent for a check that just passes or fails.
    #[serde(flatten)]
    pub(super) sides: Option<Sides>,
    pub(super) holds: bool,
    /// What went wrong, where the sides do not say it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fault: Option<String>,
}

/// The sides of `left ≤ right`.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Sides {
    pub(super) left: f64,
    pub(super) right: f64,
}

impl Topic {
    /// `left ≤ right`, exactly.
    pub(super) fn at_most(self, name: &str, left: f64, right: f64) -> Finding {
        self.within(name, left, right, 0.0)
    }

    /// `left ≤ right` up to a relative `error`. It fails if either is NaN.
    pub(super) fn within(self, name: &str, left: f64, right: f64, error: f64) -> Finding {
        Finding {
            topic: self,
            name: name.into(),
            sides: Some(Sides { left, right }),
            holds: left <= right * (1.0 + error),
            fault: None,
        }
    }

    /// An inequality from a library, compared afresh.
    pub(super) fn recheck(self, inequality: &Inequality) -> Finding {
        self.at_most(&inequality.name, inequality.left, inequality.right)
    }

    /// Holds unless there is a `fault`.
    pub(super) fn unless(self, name: &str, fault: Option<String>) -> Finding {
        Finding {
            topic: self,
            name: name.into(),
            sides: None,
            holds: fault.is_none(),
            fault,
        }
    }

    /// `lower ≤ value ≤ upper` up to a relative `error`.
    pub(super) fn encloses(
        self,
        name: &str,
        [lower, upper]: [f64; 2],
        value: f64,
        error: f64,
    ) -> Finding {
        let inside = (lower * (1.0 - error)..=upper * (1.0 + error)).contains(&value);
        self.unless(
            name,
            (!inside).then(|| format!("{value:?} is not between {lower:?} and {upper:?}")),
        )
    }
}

impl Finding {
    /// Left over right, with 0 ≤ 0 as the loosest case and any failure as the tightest.
    pub(super) fn tightness(&self) -> f64 {
        match self.sides {
            _ if !self.holds => f64::INFINITY,
            Some(Sides { left, right }) if right > 0.0 => left / right,
            _ => 0.0,
        }
    }
}

/// The first of the findings that come nearest to failing.
pub(super) fn tightest<T>(
    items: impl IntoIterator<Item = T>,
    finding: impl Fn(&T) -> &Finding,
) -> Option<T> {
    let tighter = |best: T, next: T| {
        if finding(&next).tightness() > finding(&best).tightness() {
            next
        } else {
            best
        }
    };
    items.into_iter().reduce(tighter)
}
