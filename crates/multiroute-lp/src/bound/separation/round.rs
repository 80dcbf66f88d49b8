//! One look for rows, as every family takes it.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::bound::objective::Objective;
use crate::bound::reduced::{ReducedInstance, SpanId};
use crate::bound::row::{Point, Row};

/// A row must be broken by this much to be looked at. A row that is broken by less moves the bound by next
/// to nothing.
pub(super) const BROKEN: f64 = 1e-4;
/// The steps after which a family ends its look, so that a large network cannot stall a round.
const MOST_STEPS: usize = 10_000_000;

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::bound) enum Care {
    /// Briefly, as in a case below the root.
    Quick,
    /// As briefly, but at every pair until a row is found.
    Pairs,
    /// At length.
    Thorough,
    /// With every family, and at every pair until a row is found.
    Complete,
}

impl Care {
    pub(super) fn is_brief(self) -> bool {
        matches!(self, Self::Quick | Self::Pairs)
    }
}

/// Where to look.
#[derive(Clone, Copy)]
pub(in crate::bound) struct Scope {
    pub(in crate::bound) care: Care,
    /// Whether to look for rows that hold z.
    pub(in crate::bound) groups: bool,
    /// The work of the whole search so far.
    pub(in crate::bound) work: u64,
}

impl Scope {
    /// Whether the pairs' rows over x are left out. With a row for most pairs they are dear, and at two
    /// routes the paths under z and the forests do their work.
    pub(super) fn relies_on_z(self, reduced: &ReducedInstance) -> bool {
        self.groups && reduced.routes == 2 && reduced.objective != Objective::Cheapest
    }
}

/// One look for rows.
pub(super) struct Round<'a> {
    pub(super) reduced: &'a ReducedInstance,
    pub(super) point: &'a Point,
    pub(super) scope: Scope,
    pub(super) random: &'a mut ChaCha8Rng,
    pub(super) rows: Vec<Row>,
    pub(super) steps: usize,
}

impl Round<'_> {
    /// Lengths with a little noise on top, so that of equal paths a short one wins.
    pub(super) fn lengths(&mut self, length: impl Fn(SpanId) -> f64) -> Vec<f64> {
        let most = self.reduced.objective.tuning().perturbation / self.reduced.span_count() as f64;
        let spans = self.reduced.span_ids();
        self.steps += self.reduced.span_count();
        spans
            .map(|span| length(span) + most * self.random.random_range(0.5..1.0))
            .collect()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.steps > MOST_STEPS
    }

    /// How many tries a family gets in this look.
    pub(super) fn attempts(&self, quick: usize, thorough: usize) -> usize {
        if self.scope.care.is_brief() {
            quick
        } else {
            thorough
        }
    }
}
