//! The best packing and the best lengths found so far. Both are valid at every moment.

use multiroute_graph::{Control, RiskProof};
use multiroute_routing::internal::Column;

use crate::engine::goal::{Goal, Overload};
use crate::engine::pricing::{Cover, Priced, Request};
use crate::engine::task::{Packing, Task};

/// The part of the gap that searches of cases may cost the bound: small enough that it still narrows.
const TOLERATED: f64 = 0.1;
/// The cases of such a search in the first passes, and the passes after which they double. Early lengths are
/// soon outdated, so one hard pair must not hold those passes up. A judgement: most searches need fewer.
const FIRST_CASES: usize = 8;
const PASSES_TO_DOUBLE: usize = 6;

/// Both sides of a program, with their values in floating point.
pub(crate) struct Incumbent<'a> {
    pub(crate) goal: &'a dyn Goal,
    pub(crate) task: &'a Task<'a>,
    /// The caller's, with its deadline perhaps brought forward.
    pub(crate) control: Control,
    /// Tells the caller the two values.
    report: &'a (dyn Fn(f64, f64) + Sync),
    /// Within capacity up to float error, unless more is for sale.
    pub(crate) packing: Packing,
    pub(crate) lower: f64,
    pub(crate) cover: Cover,
    pub(crate) proofs: Vec<RiskProof>,
    pub(crate) upper: f64,
    /// The passes of the oracle so far.
    pub(crate) passes: usize,
}

impl<'a> Incumbent<'a> {
    /// No flow, and lengths that need no search to be known feasible.
    pub(crate) fn new(
        goal: &'a dyn Goal,
        control: Control,
        report: &'a (dyn Fn(f64, f64) + Sync),
    ) -> Self {
        let (task, cover) = (goal.task(), goal.trivial_cover());
        Self {
            goal,
            task,
            control,
            report,
            packing: Vec::new(),
            lower: match goal.overload() {
                Overload::Bought(_) => f64::MIN,
                _ => 0.0,
            },
            upper: task.volume(&cover.lengths) + cover.rest,
            cover,
            proofs: Vec::new(),
            passes: 0,
        }
    }

    /// The larger of the two values' magnitudes.
    pub(crate) fn size(&self) -> f64 {
        self.upper.max(-self.lower)
    }

    /// The distance between the two values, as a fraction of the larger.
    pub(crate) fn gap(&self) -> f64 {
        if self.size() > 0.0 {
            (self.upper - self.lower) / self.size()
        } else {
            0.0
        }
    }

    /// A request whose searches of cases may miss the shortest bundles by as much as still narrows the gap.
    pub(crate) fn request<'r>(&self, lengths: &'r [f64], control: &'r Control) -> Request<'r> {
        let loss = TOLERATED * (self.upper - self.lower).max(0.0);
        // When serving, the bound is a difference, of which the bundles' lengths are the larger side.
        let weight = self.size().max(-self.cover.rest).max(f64::MIN_POSITIVE);
        Request {
            loss,
            cases: FIRST_CASES << (self.passes / PASSES_TO_DOUBLE).min(16),
            ..Request::new(lengths, loss / weight, control)
        }
    }

    /// Ends the run at 0 if the first pass, in which no bundle is long enough, shows that nothing
    /// can flow: no commodity has a bundle or, for (11), one has none. Says whether it did.
    pub(crate) fn settle_if_starved(&mut self, first: &mut Priced) -> bool {
        let Some(barrier) = self.goal.barrier_if_starved(first.open) else {
            return false;
        };
        self.cover.lengths.fill(0.0);
        (self.cover.barrier, self.cover.rest, self.upper) = (barrier, 0.0, 0.0);
        self.proofs = std::mem::take(&mut first.proofs);
        true
    }

    /// Prices at these lengths, keeps the bound if it is the best, and returns the bundles.
    pub(crate) fn price(&mut self, lengths: &[f64], exactly: bool) -> Vec<Column> {
        let request = match exactly {
            true => Request::new(lengths, 0.0, &self.control),
            false => self.request(lengths, &self.control),
        };
        self.absorb(self.goal.price(&request))
    }

    /// Keeps the bound of a pass if it is the best, and returns the pass's bundles.
    pub(crate) fn absorb(&mut self, priced: Priced) -> Vec<Column> {
        self.passes += 1;
        if let Some(cover) = priced.cover {
            let upper = self.task.volume(&cover.lengths) + cover.rest;
            if upper < self.upper {
                (self.cover, self.proofs, self.upper) = (cover, priced.proofs, upper);
                (self.report)(self.lower, self.upper);
            }
        }
        priced.columns
    }

    /// Makes a packing feasible, and keeps it if it is then the best.
    pub(crate) fn offer<'c>(&mut self, packing: impl Iterator<Item = (&'c Column, f64)>) {
        self.offer_above(packing, self.lower);
    }

    /// Makes a packing feasible, and takes it if its value is then above `least`.
    pub(crate) fn offer_above<'c>(
        &mut self,
        packing: impl Iterator<Item = (&'c Column, f64)>,
        least: f64,
    ) {
        let mut packing: Vec<(&Column, f64)> =
            packing.filter(|&(_, amount)| amount > 0.0).collect();
        if let Some(value) = self.goal.fit(&mut packing).filter(|&value| value > least) {
            self.packing = packing
                .into_iter()
                .map(|(column, amount)| (column.clone(), amount))
                .collect();
            self.lower = value;
            (self.report)(self.lower, self.upper);
        }
    }
}
