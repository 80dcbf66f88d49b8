//! Raising the bound of one case: solve, add the rows that the optimum breaks, and again.
//!
//! Most variables of an optimum are 0, and z costs nothing, so many rows cut it off and most of
//! them do little. Rows are therefore sought at a point between the optimum and an average of the
//! earlier ones, which starts from the cut of all links.

use std::rc::Rc;

use super::row::{Point, Row};
use super::search::{Case, Limits, Search};
use super::separation::{Care, Scope};
use super::tune;
use crate::Error;

/// How far from 0 and 1 a value may be and still count as whole.
pub(super) const WHOLE: f64 = 1e-6;

/// When to stop adding rows: once `rounds` of them closed less than `share` of the gap.
struct Patience {
    rounds: usize,
    share: f64,
    /// The number of sweeps that a loose row survives.
    age: u32,
}

impl Patience {
    fn is_over(&self, bounds: &[i64], ceiling: i64) -> bool {
        let recent = bounds
            .len()
            .checked_sub(self.rounds + 1)
            .map(|start| &bounds[start..]);
        recent.is_some_and(|recent| {
            let (old, new) = (recent[0], recent[self.rounds]);
            ((new - old) as f64) < self.share * (ceiling - old) as f64
        })
    }
}

/// Where the root stands in deciding whether z is worth its cost.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// Rows over x alone come first.
    Lengths,
    /// z is on trial, and this was the bound without it.
    Trial(i64),
    Decided,
}

impl Search {
    /// Improves the case's multipliers. Returns the last optimum, or `None` if a limit was met.
    pub(super) fn tighten(
        &mut self,
        case: &mut Case,
        limits: &Limits,
    ) -> Result<Option<Point>, Error> {
        loop {
            let point = self.add_rows(case, limits)?;
            if point.is_none() || case.bound >= self.ceiling {
                return Ok(point);
            }
            let groups = match std::mem::replace(&mut self.stage, Stage::Decided) {
                Stage::Lengths if tune("TRIAL", 1.0) > 0.0 => {
                    self.stage = Stage::Trial(case.bound);
                    true
                }
                Stage::Trial(before)
                    if ((case.bound - before) as f64)
                        < tune("KEEP", 0.1) * (self.ceiling - before) as f64 =>
                {
                    false
                }
                _ => return Ok(point),
            };
            self.program.switch(&self.network, &self.grid, groups)?;
        }
    }

    fn add_rows(&mut self, case: &mut Case, limits: &Limits) -> Result<Option<Point>, Error> {
        self.program.enter(&case.states)?;
        let is_root = case.origin.is_none();
        let patience = if is_root {
            Patience {
                rounds: tune("RR", 15.0) as usize,
                share: tune("RS", 1.0) / self.network.link_count() as f64,
                age: tune("RA", 3.0) as u32,
            }
        } else {
            Patience {
                rounds: tune("NR", 1.0) as usize,
                share: tune("NS", 0.1),
                age: tune("NA", 3.0) as u32,
            }
        };
        if let Some(origin) = &case.origin {
            self.program.add(
                origin
                    .dual
                    .multipliers
                    .iter()
                    .map(|(row, _)| Rc::clone(row)),
            )?;
        }
        let mut centre = is_root.then(|| Point(vec![1.0; 2 * self.network.link_count()]));
        let mut bounds = Vec::new();
        while let Some(point) = self.solve(case, limits)? {
            bounds.push(case.bound);
            if is_root {
                self.root = Some(point.clone());
                self.report("raising the bound", case.bound, limits.control);
                if tune("LOG", 0.0) > 1.0 && bounds.len() % 10 == 1 {
                    eprintln!(
                        "  round {} {:.2} sep {:.2}s/{:.2} {}",
                        bounds.len(),
                        self.grid.value(case.bound),
                        self.separator.time,
                        self.separator.work as f64 / 1e9,
                        self.program.shape()
                    );
                }
            }
            let is_false_cut = self
                .whole_lengths(&point)
                .is_some_and(|removed| !self.offer(removed));
            let is_over = case.bound >= self.ceiling
                || (!is_false_cut && patience.is_over(&bounds, self.ceiling));
            let rows = match &mut centre {
                _ if is_over => Vec::new(),
                Some(centre) => self.rows_near(&point, centre),
                None if is_false_cut => self.rows(&point, &point, Care::Complete),
                None => self.rows(&point, &point, Care::Quick),
            };
            self.program.sweep(patience.age)?;
            if self.program.add(rows)? == 0 {
                if is_root && tune("LOG", 0.0) > 0.0 {
                    eprintln!(
                        "  root {} {:.2} sep {:.2}s/{:.2} {}",
                        bounds.len(),
                        self.grid.value(case.bound),
                        self.separator.time,
                        self.separator.work as f64 / 1e9,
                        self.program.shape()
                    );
                }
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    fn rows(&mut self, point: &Point, optimum: &Point, care: Care) -> Vec<Rc<Row>> {
        let scope = Scope {
            care,
            groups: self.program.groups,
            work: self.work(),
        };
        self.separator.rows(&self.network, point, optimum, scope)
    }

    /// The case's optimum under the present rows, unless a limit comes first.
    fn solve(&mut self, case: &mut Case, limits: &Limits) -> Result<Option<Point>, Error> {
        if self.must_stop(limits) {
            return Ok(None);
        }
        let pivots = (limits.work - self.work()) / self.program.pivot_work() + 1;
        let pivots = usize::try_from(pivots).unwrap_or(usize::MAX);
        let solved = self.program.solve(&self.grid, pivots, limits.control)?;
        Ok(solved.and_then(|solved| {
            self.separator.credit(&solved.dual);
            case.offer(solved.dual);
            solved.point
        }))
    }

    /// The links that the point cuts, if it cuts each one fully or not at all.
    fn whole_lengths(&self, point: &Point) -> Option<Vec<bool>> {
        let whole = |x: f64| (x.min(1.0 - x) < WHOLE).then_some(x > 0.5);
        self.network
            .link_ids()
            .map(|link| whole(point.x(link)))
            .collect()
    }

    /// Rows that cut off both the optimum and a point on the way from the centre to it.
    fn rows_near(&mut self, point: &Point, centre: &mut Point) -> Vec<Rc<Row>> {
        for _ in 0..tune("TRIES", 3.0) as usize {
            let between = centre.towards(point, tune("OUT", 0.5));
            let rows = self.rows(&between, point, Care::Thorough);
            if !rows.is_empty() {
                *centre = centre.towards(point, tune("DRIFT", 0.4));
                return rows;
            }
            *centre = between;
        }
        self.rows(point, point, Care::Complete)
    }
}
