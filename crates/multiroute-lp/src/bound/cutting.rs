//! Raising the bound of one case: solve, add the rows that the optimum breaks, and again.
//!
//! Most variables of an optimum are 0, and z costs nothing, so many rows cut it off and most of
//! them do little. The root therefore seeks rows halfway between the optimum and a *centre*, which
//! starts as the cut of all spans and drifts after the optima. This is the in-out separation of Ben-Ameur
//! and Neto.
//!
//! z multiplies the pivots, and gains nothing where the forest rows allow z = 1 on all spans, as in
//! sparse networks at three routes. So the root also decides whether the search uses it.
//!
//! The constants are judgements, which `cargo xtask cut-quality` tests together.

use std::rc::Rc;

use multiroute_graph::Control;

use super::case_lp::CaseLp;
use super::dual::CostGrid;
use super::objective::Objective;
use super::reduced::ReducedInstance;
use super::row::{Point, Row};
use super::separation::{Care, Scope, Separator};
use super::subproblem::{Limits, Subproblem};
use crate::Error;

/// How far from 0 and 1 a value may be and still count as whole. It is well above the tolerances of HiGHS.
pub(super) const WHOLE: f64 = 1e-6;

/// The most spans with an undecided z on which the rows with z converge in useful time.
const MOST_UNDECIDED: usize = 250;
/// The share of the gap that z must close on trial. Less does not pay for its pivots.
const TRIAL_GAIN: f64 = 0.15;
/// The share of the way to the optimum that the centre moves in a round.
const DRIFT: f64 = 0.4;
/// How often the centre may jump to the halfway point in a round. After that it is so near the optimum that
/// the optimum itself will do.
const JUMPS: usize = 3;

/// When to stop adding rows: once `rounds` of them closed less than `share` of the gap.
struct TailingOff {
    rounds: usize,
    share: f64,
}

impl TailingOff {
    const BELOW_ROOT: Self = Self {
        rounds: 1,
        share: 0.1,
    };

    /// At the root, where no cut has to expose any one pair. Splits gain more than rows there.
    const WITH_FREE_PAIRS: Self = Self {
        rounds: 4,
        share: 0.05,
    };

    const DINKELBACH: Self = Self {
        rounds: 2,
        share: 0.1,
    };

    /// The more spans there are, the less a split gains, and the longer rows are the better bet.
    fn at_root(spans: usize) -> Self {
        Self {
            rounds: 15,
            share: 1.0 / spans as f64,
        }
    }

    fn is_over(&self, bounds: &[i64], ceiling: i64) -> bool {
        let recent = bounds.windows(self.rounds + 1).last();
        recent.is_some_and(|recent| closed([recent[0], recent[self.rounds]], ceiling) < self.share)
    }
}

/// The share of the gap to the ceiling that a rise of the bound has closed.
fn closed([old, new]: [i64; 2], ceiling: i64) -> f64 {
    (new - old) as f64 / (ceiling - old) as f64
}

/// Where the root stands in deciding whether z is worth its cost.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// Rows over x alone come first.
    Lengths,
    /// z is on trial, and this was the bound without it.
    Trial(i64),
    Decided,
    /// No case is divided any more, and the open ones are closed by lowering the price.
    Dinkelbach,
}

impl Stage {
    /// The first stage, and whether it uses z.
    fn first(reduced: &ReducedInstance) -> (Self, bool) {
        let undecided = reduced.always_between.iter().filter(|&&between| !between);
        match (reduced.routes, undecided.count()) {
            _ if !reduced.has_groups => (Self::Decided, false),
            (1, _) | (2, ..=MOST_UNDECIDED) | (_, 0) => (Self::Decided, true),
            (_, ..=MOST_UNDECIDED) => (Self::Lengths, false),
            _ => (Self::Decided, false),
        }
    }
}

/// A set of spans that answers the question, and its [value](ReducedInstance::value).
pub(super) struct BestCut {
    pub(super) removed: Vec<bool>,
    pub(super) value: f64,
}

/// The linear program that all cases share, and the best cut, which its whole optima improve.
pub(super) struct CuttingPlanes {
    pub(super) reduced: Rc<ReducedInstance>,
    pub(super) grid: CostGrid,
    pub(super) lp: CaseLp,
    pub(super) stage: Stage,
    separator: Separator,
    pub(super) best: BestCut,
    /// The bound at which a case holds no better cut.
    pub(super) ceiling: i64,
}

impl CuttingPlanes {
    /// Starts from the best of these spans, all spans and none.
    pub(super) fn new(reduced: Rc<ReducedInstance>, removed: Vec<bool>) -> Result<Self, Error> {
        let [all, none] = [true, false].map(|removed| vec![removed; reduced.span_count()]);
        let starts = [removed, all, none].map(|removed| BestCut {
            value: reduced.value(&removed),
            removed,
        });
        let best = starts
            .into_iter()
            .min_by(|a, b| a.value.total_cmp(&b.value));
        let best = best.expect("there are three");
        let grid = reduced.grid(best.value);
        let (stage, groups) = Stage::first(&reduced);
        let mut lp = CaseLp::new(&reduced, &grid, groups)?;
        if let Objective::Worst(budget) = reduced.objective {
            lp.add([Rc::new(Row::budget(&reduced, budget))])?;
        }
        Ok(Self {
            lp,
            stage,
            separator: Separator::new(),
            ceiling: reduced.ceiling(&grid, best.value),
            best,
            reduced,
            grid,
        })
    }

    /// Takes these spans as the best cut if they are better. Says if they answer the question.
    pub(super) fn offer(&mut self, removed: Vec<bool>) -> bool {
        let value = self.reduced.value(&removed);
        if value < self.best.value {
            self.ceiling = self.ceiling.min(self.reduced.ceiling(&self.grid, value));
            self.best = BestCut { removed, value };
        }
        value.is_finite()
    }

    pub(super) fn work(&self) -> u64 {
        self.lp.work + self.separator.work
    }

    pub(super) fn must_stop(&self, limits: &Limits) -> bool {
        self.work() >= limits.work || limits.control.stop().is_some()
    }

    pub(super) fn report(&self, stage: &'static str, bound: i64, control: &Control) {
        let value = match self.reduced.objective {
            Objective::Worst(_) => self.reduced.totals.exposed(self.best.value),
            _ => self.best.value,
        };
        let bound = self.reduced.proven(&self.grid, bound.min(self.ceiling));
        control.report(stage, Some(value), Some(bound));
    }

    /// Improves the case's multipliers. Returns the last optimum, or `None` if a limit was met.
    pub(super) fn tighten(
        &mut self,
        case: &mut Subproblem,
        limits: &Limits,
    ) -> Result<Option<Point>, Error> {
        loop {
            let point = self.add_rows(case, limits)?;
            let is_dinkelbach = matches!(self.stage, Stage::Dinkelbach);
            if point.is_none() || case.bound >= self.ceiling || is_dinkelbach {
                return Ok(point);
            }
            let groups = match std::mem::replace(&mut self.stage, Stage::Decided) {
                Stage::Lengths => {
                    self.stage = Stage::Trial(case.bound);
                    true
                }
                Stage::Trial(old) if closed([old, case.bound], self.ceiling) < TRIAL_GAIN => false,
                _ => return Ok(point),
            };
            self.lp.switch(&self.reduced, &self.grid, groups)?;
        }
    }

    fn add_rows(&mut self, case: &mut Subproblem, limits: &Limits) -> Result<Option<Point>, Error> {
        self.lp.enter(&case.states)?;
        let spans = self.reduced.span_count();
        let (mut tailing_off, mut centre) = match &case.origin {
            None => {
                let all_cut = (0..self.grid.costs.len()).map(|at| f64::from(at < 2 * spans));
                let tailing_off = match self.reduced.objective {
                    Objective::Cheapest => TailingOff::at_root(spans),
                    _ => TailingOff::WITH_FREE_PAIRS,
                };
                (tailing_off, Some(Point(all_cut.collect())))
            }
            Some(origin) => {
                let rows = origin
                    .dual
                    .multipliers
                    .iter()
                    .map(|(row, _)| Rc::clone(row));
                self.lp.add(rows)?;
                (TailingOff::BELOW_ROOT, None)
            }
        };
        if matches!(self.stage, Stage::Dinkelbach) {
            (tailing_off, centre) = (TailingOff::DINKELBACH, None);
        }
        let mut bounds = Vec::new();
        while let Some(point) = self.solve(case, limits)? {
            bounds.push(case.bound);
            if case.origin.is_none() {
                self.report("raising the bound", case.bound, limits.control);
            }
            // A whole point below the ceiling breaks a row, or else its cut has lowered the ceiling.
            let whole = self.whole_lengths(&point);
            let is_whole = whole.is_some();
            let refused = whole.filter(|removed| !self.offer(removed.clone()));
            let over_budget = refused
                .filter(|_| matches!(self.reduced.objective, Objective::Worst(_)))
                .map(|removed| Row::over_budget(&self.reduced, &removed));
            let is_over = !is_whole && tailing_off.is_over(&bounds, self.ceiling);
            let rows = match &mut centre {
                _ if is_over || case.bound >= self.ceiling => Vec::new(),
                _ if over_budget.is_some() => Vec::from_iter(over_budget.map(Rc::new)),
                Some(centre) => self.rows_near(&point, centre),
                None if is_whole => self.rows(&point, &point, Care::Pairs),
                None => self.rows(&point, &point, Care::Quick),
            };
            self.lp.sweep()?;
            if self.lp.add(rows)? == 0 {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    fn rows(&mut self, point: &Point, optimum: &Point, care: Care) -> Vec<Rc<Row>> {
        let scope = Scope {
            care,
            groups: self.lp.groups,
            work: self.work(),
        };
        self.separator.rows(&self.reduced, point, optimum, scope)
    }

    /// The case's optimum under the present rows, unless a limit comes first.
    fn solve(&mut self, case: &mut Subproblem, limits: &Limits) -> Result<Option<Point>, Error> {
        if self.must_stop(limits) {
            return Ok(None);
        }
        let pivots = (limits.work - self.work()) / self.lp.pivot_work() + 1;
        let pivots = usize::try_from(pivots).unwrap_or(usize::MAX);
        let solved = self.lp.solve(&self.grid, pivots, limits.control)?;
        Ok(solved.and_then(|solved| {
            self.separator.credit(&solved.dual);
            case.offer(solved.dual);
            solved.point
        }))
    }

    /// The spans that the point cuts, if it cuts each one fully or not at all.
    fn whole_lengths(&self, point: &Point) -> Option<Vec<bool>> {
        let whole = |x: f64| (x.min(1.0 - x) < WHOLE).then_some(x > 0.5);
        self.reduced
            .span_ids()
            .map(|span| whole(point.x(span)))
            .collect()
    }

    /// Rows that cut off both the optimum and a point on the way from the centre to it.
    fn rows_near(&mut self, point: &Point, centre: &mut Point) -> Vec<Rc<Row>> {
        for _ in 0..JUMPS {
            let between = centre.towards(point, 0.5);
            let rows = self.rows(&between, point, Care::Thorough);
            if !rows.is_empty() {
                *centre = centre.towards(point, DRIFT);
                return rows;
            }
            *centre = between;
        }
        self.rows(point, point, Care::Complete)
    }
}
