//! The linear program over x, z and u, whose rows come and go.
//!
//! Every row also holds one dear *slack* variable. So the program is feasible in every case, and a
//! case without any cut shows as a high bound with ordinary multipliers.

use std::collections::HashSet;
use std::rc::Rc;

use multiroute_graph::{Control, ProofRow};

use super::dual::{CostGrid, Dual};
use super::reduced::ReducedInstance;
use super::row::{Point, Row, x_of, z_of};
use super::states::States;
use crate::Error;
use crate::highs::Highs;
use crate::highs::sparse::{NON_NEGATIVE, Sparse};

/// The units of the grid in one unit of the objective, which makes a cut cost about 1,000.
const UNITS: f64 = (1_u64 << 40) as f64;
/// Some hundred cuts, so that a case which needs the slack soon passes the ceiling.
const SLACK_COST: f64 = (1 << 18) as f64;
/// What a solve costs beyond its pivots, in pivots.
const SOLVE_OVERHEAD: u64 = 25;
/// The number of sweeps in a row that a loose row survives. A judgement: a row that goes at once is often
/// found again.
const MOST_AGE: u32 = 3;

/// Where a solve ended.
pub(super) struct Solved {
    pub(super) dual: Dual,
    /// The optimum, if it was reached.
    pub(super) point: Option<Point>,
}

pub(super) struct CaseLp {
    highs: Highs,
    pub(super) groups: bool,
    /// The number of rows that say x ≤ z. They come first and stay.
    fixed: usize,
    /// The other rows, each with the number of sweeps that have found it loose in a row.
    rows: Vec<(Rc<Row>, u32)>,
    fingerprints: HashSet<u64>,
    entries: usize,
    /// The position of the slack variable.
    slack: usize,
    states: Vec<States>,
    pub(super) work: u64,
    /// The work at which a test has HiGHS fail.
    #[cfg(test)]
    pub(super) fails_at: u64,
}

impl CaseLp {
    /// Without `groups`, the program leaves z unused and refuses rows that hold it.
    pub(super) fn new(
        reduced: &ReducedInstance,
        grid: &CostGrid,
        groups: bool,
    ) -> Result<Self, Error> {
        let states = States::initial(reduced);
        let mut columns = Sparse::default();
        for [lower, upper] in states.iter().flat_map(|states| states.bounds()) {
            columns.push(lower..=upper, []);
        }
        for _ in 0..reduced.free_needs() {
            columns.push(0.0..=1.0, []);
        }
        let mut costs: Vec<f64> = grid.costs.iter().map(|&cost| cost as f64 / UNITS).collect();
        columns.push(NON_NEGATIVE, []);
        costs.push(SLACK_COST);
        let mut rows = Sparse::default();
        for span in reduced.span_ids() {
            if groups && !reduced.always_between[span.index()] {
                let most_kept = if reduced.routes == 1 {
                    0.0
                } else {
                    f64::INFINITY
                };
                rows.push(0.0..=most_kept, [(x_of(span), -1.0), (z_of(span), 1.0)]);
            }
        }
        let mut highs = Highs::for_cutting_planes()?;
        highs.add_columns(&costs, &columns)?;
        highs.add_rows(&rows)?;
        Ok(Self {
            highs,
            groups,
            fixed: rows.len(),
            rows: Vec::new(),
            fingerprints: HashSet::new(),
            entries: 0,
            slack: grid.costs.len(),
            states,
            work: 0,
            #[cfg(test)]
            fails_at: u64::MAX,
        })
    }

    /// Starts afresh with the same rows, with or without groups.
    pub(super) fn switch(
        &mut self,
        reduced: &ReducedInstance,
        grid: &CostGrid,
        groups: bool,
    ) -> Result<(), Error> {
        let old = std::mem::replace(self, Self::new(reduced, grid, groups)?);
        self.work = old.work;
        self.add(old.rows.into_iter().map(|(row, _)| row)).map(drop)
    }

    /// Takes over the costs of the pairs after a change of the price.
    pub(super) fn reprice(&mut self, grid: &CostGrid) -> Result<(), Error> {
        let mut pairs = grid.costs.iter().enumerate().skip(2 * self.states.len());
        pairs.try_for_each(|(u, &cost)| self.highs.set_cost(u, cost as f64 / UNITS))
    }

    /// Sets the variables' bounds to those of a case.
    pub(super) fn enter(&mut self, states: &[States]) -> Result<(), Error> {
        for (span, (old, &new)) in self.states.iter_mut().zip(states).enumerate() {
            for (side, (old, new)) in old.bounds().into_iter().zip(new.bounds()).enumerate() {
                if old != new {
                    self.highs.set_bounds(2 * span + side, new)?;
                }
            }
            *old = new;
        }
        Ok(())
    }

    /// Adds those rows that it does not hold yet, and counts them.
    pub(super) fn add(&mut self, rows: impl IntoIterator<Item = Rc<Row>>) -> Result<usize, Error> {
        let (mut batch, slack) = (Sparse::default(), self.slack);
        for row in rows {
            if (self.groups || !row.has_z) && self.fingerprints.insert(row.fingerprint) {
                let scale = row.scale();
                let entries = row
                    .terms
                    .iter()
                    .map(|&(at, factor)| (at as usize, f64::from(factor) / scale));
                batch.push(
                    row.least as f64 / scale..=f64::INFINITY,
                    entries.chain([(slack, 1.0)]),
                );
                self.entries += row.terms.len();
                self.rows.push((row, 0));
            }
        }
        if batch.len() > 0 {
            self.highs.add_rows(&batch)?;
        }
        Ok(batch.len())
    }

    /// Drops the rows that were loose for too long.
    pub(super) fn sweep(&mut self) -> Result<(), Error> {
        let loose = self.highs.loose_rows()?;
        for ((row, age), &loose) in self.rows.iter_mut().zip(&loose[self.fixed..]) {
            let stays = matches!(row.form, ProofRow::Budget { .. });
            *age = if loose && !stays { *age + 1 } else { 0 };
        }
        if self.rows.iter().all(|(_, age)| *age <= MOST_AGE) {
            return Ok(());
        }
        self.highs
            .delete_rows(|at| at >= self.fixed && self.rows[at - self.fixed].1 > MOST_AGE)?;
        for (row, _) in self.rows.extract_if(.., |(_, age)| *age > MOST_AGE) {
            self.fingerprints.remove(&row.fingerprint);
            self.entries -= row.terms.len();
        }
        Ok(())
    }

    /// The work of one pivot, meant as nanoseconds: a fixed part, one for each row and one for each entry.
    ///
    /// The three numbers and [`SOLVE_OVERHEAD`] are a rough fit to the time of HiGHS, whose data were not
    /// kept. They decide how far an effort goes, and so how strong a bound gets, but never whether it holds.
    pub(super) fn pivot_work(&self) -> u64 {
        (2500 + 25 * (self.fixed + self.rows.len()) + 3 * self.entries) as u64
    }

    /// Takes at most so many pivots. `None` means that `control` stopped it.
    pub(super) fn solve(
        &mut self,
        grid: &CostGrid,
        pivots: usize,
        control: &Control,
    ) -> Result<Option<Solved>, Error> {
        #[cfg(test)]
        if self.work >= self.fails_at {
            return Err(Error::Solver("a test".to_owned()));
        }
        let reached = self.highs.advance(pivots, control)?;
        self.work += self.pivot_work() * (self.highs.pivots() as u64 + SOLVE_OVERHEAD);
        let Some((mut optimum, finished)) = reached else {
            return Ok(None);
        };
        let multipliers = self
            .rows
            .iter()
            .zip(&optimum.duals[self.fixed..])
            .filter_map(|((row, _), dual)| {
                let units = (dual.min(SLACK_COST) * UNITS / row.scale()).round() as i64;
                (units > 0).then(|| (Rc::clone(row), units))
            });
        let dual = Dual::new(grid, &self.states, multipliers.collect());
        optimum.values.pop();
        optimum
            .values
            .iter_mut()
            .for_each(|value| *value = value.clamp(0.0, 1.0));
        Ok(Some(Solved {
            dual,
            point: finished.then_some(Point(optimum.values)),
        }))
    }
}
