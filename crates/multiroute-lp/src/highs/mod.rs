//! The only door to HiGHS, and the only `unsafe` code in the workspace.
//!
//! What it guards against:
//!
//! - A time-out is not an error to HiGHS, and it reports zeros where it has no solution, so a
//!   solution is read only if both the model's and the solution's status vouch for it.
//! - Its time limit counts all solves of a model together, so the clocks are zeroed before each.
//! - A warm start can end as "unknown", so that is retried cold.
//! - All models of a process must ask for one thread count. It is 1, and rayon does the rest.
//! - A model without columns has a status of its own, which here is the optimum 0.
//! - It drops entries below 1e-9 and reads 1e20 as infinite, so callers scale their models, and no
//!   number of HiGHS reaches an answer unchecked.
#![allow(
    unsafe_code,
    reason = "the safe crate lacks batch changes, deletion and callbacks"
)]

pub(crate) mod sparse;

use std::ffi::{CStr, c_char, c_int, c_void};

use highs::{ColProblem, Model, Sense};
use highs_sys as sys;
use multiroute_graph::Control;

use crate::Error;
use crate::highs::sparse::Sparse;

/// The algorithm of the next solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    /// Resumes quickly after columns were added.
    PrimalSimplex,
    /// Resumes quickly after rows were added.
    DualSimplex,
    InteriorPoint,
    /// For a model with integers, whose integrality the other algorithms may ignore.
    BranchAndBound,
}

/// An optimal solution of a linear program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Optimum {
    pub(crate) objective: f64,
    pub(crate) values: Vec<f64>,
    /// What a unit more of each row's bound adds to the objective.
    pub(crate) duals: Vec<f64>,
}

/// A linear program that keeps its basis between solves.
pub(crate) struct Highs {
    model: Model,
}

impl Highs {
    /// An empty model that HiGHS treats by its own defaults.
    pub(crate) fn new(sense: Sense) -> Result<Self, Error> {
        let model = ColProblem::default()
            .try_optimise(sense)
            .map_err(|_| failure("create a model"))?;
        let mut highs = Self { model };
        highs.set("threads", 1)?;
        Ok(highs)
    }

    /// An empty model for many small changes, each solved to tight tolerances.
    pub(crate) fn incremental(sense: Sense) -> Result<Self, Error> {
        let mut highs = Self::new(sense)?;
        highs.set("presolve", "off")?;
        highs.set("small_matrix_value", 1e-12)?;
        highs.set("primal_feasibility_tolerance", 1e-9)?;
        highs.set("dual_feasibility_tolerance", 1e-9)?;
        Ok(highs)
    }

    /// An empty model for rows that come and go, which its caller has scaled.
    pub(crate) fn for_cutting_planes() -> Result<Self, Error> {
        let mut highs = Self::incremental(Sense::Minimise)?;
        highs.set("primal_feasibility_tolerance", 1e-7)?;
        highs.set("simplex_scale_strategy", 0)?;
        // Devex pricing, as steepest-edge weights are computed afresh whenever the rows change.
        highs.set("simplex_dual_edge_weight_strategy", 1)?;
        Ok(highs)
    }

    fn set(&mut self, option: &str, value: impl highs::HighsOptionValue) -> Result<(), Error> {
        self.model
            .try_set_option(option, value)
            .map_err(|_| failure(&format!("set {option}")))
    }

    pub(crate) fn add_columns(&mut self, costs: &[f64], columns: &Sparse) -> Result<(), Error> {
        assert_eq!(costs.len(), columns.len());
        let raw = columns.raw()?;
        // SAFETY: the model is live, and each array is as long as the count passed for it.
        let status = unsafe {
            sys::Highs_addCols(
                self.model.as_mut_ptr(),
                raw.count,
                costs.as_ptr(),
                raw.lower.as_ptr(),
                raw.upper.as_ptr(),
                raw.entry_count,
                raw.starts.as_ptr(),
                raw.indices.as_ptr(),
                raw.values.as_ptr(),
            )
        };
        check(status, "add columns")
    }

    pub(crate) fn add_rows(&mut self, rows: &Sparse) -> Result<(), Error> {
        let raw = rows.raw()?;
        // SAFETY: the model is live, and each array is as long as the count passed for it.
        let status = unsafe {
            sys::Highs_addRows(
                self.model.as_mut_ptr(),
                raw.count,
                raw.lower.as_ptr(),
                raw.upper.as_ptr(),
                raw.entry_count,
                raw.starts.as_ptr(),
                raw.indices.as_ptr(),
                raw.values.as_ptr(),
            )
        };
        check(status, "add rows")
    }

    /// Deletes the columns for which `doomed` is true. The others keep their order.
    pub(crate) fn delete_columns(&mut self, doomed: impl Fn(usize) -> bool) -> Result<(), Error> {
        let mut mask: Vec<sys::HighsInt> = (0..self.model.num_cols())
            .map(|at| doomed(at).into())
            .collect();
        // SAFETY: the model is live, and the mask has an entry for each column.
        let status =
            unsafe { sys::Highs_deleteColsByMask(self.model.as_mut_ptr(), mask.as_mut_ptr()) };
        check(status, "delete columns")
    }

    /// Deletes the rows for which `doomed` is true. The others keep their order.
    pub(crate) fn delete_rows(&mut self, doomed: impl Fn(usize) -> bool) -> Result<(), Error> {
        let rows = 0..self.model.num_rows();
        let mut mask: Vec<sys::HighsInt> = rows.map(|at| doomed(at).into()).collect();
        // SAFETY: the model is live, and the mask has an entry for each row.
        let status =
            unsafe { sys::Highs_deleteRowsByMask(self.model.as_mut_ptr(), mask.as_mut_ptr()) };
        check(status, "delete rows")
    }

    pub(crate) fn set_bounds(
        &mut self,
        column: usize,
        [lower, upper]: [f64; 2],
    ) -> Result<(), Error> {
        // SAFETY: the model is live, and HiGHS checks the position.
        let status = unsafe {
            sys::Highs_changeColBounds(
                self.model.as_mut_ptr(),
                column as sys::HighsInt,
                lower,
                upper,
            )
        };
        check(status, "change a bound")
    }

    pub(crate) fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), Error> {
        // SAFETY: the model is live, and HiGHS checks the position.
        let status = unsafe {
            sys::Highs_changeColCost(self.model.as_mut_ptr(), column as sys::HighsInt, cost)
        };
        check(status, "change a cost")
    }

    /// For each row, whether its slack is in the basis, so that the row can go without a pivot.
    pub(crate) fn loose_rows(&self) -> Result<Vec<bool>, Error> {
        let mut columns = vec![0; self.model.num_cols()];
        let mut rows = vec![sys::kHighsBasisStatusBasic; self.model.num_rows()];
        if self.info(c"basis_validity") != 0 {
            // SAFETY: the model is live and has a basis, with an entry for each column and row.
            let status = unsafe {
                sys::Highs_getBasis(self.model.as_ptr(), columns.as_mut_ptr(), rows.as_mut_ptr())
            };
            check(status, "return its basis")?;
        }
        Ok(rows
            .iter()
            .map(|&status| status == sys::kHighsBasisStatusBasic)
            .collect())
    }

    /// The pivots of the last solve.
    pub(crate) fn pivots(&self) -> usize {
        self.info(c"simplex_iteration_count").max(0) as usize
    }

    /// Takes at most `pivots` dual simplex steps in a feasible and bounded program. Returns where
    /// it stands and whether that is the optimum, or `None` if it has nothing to show.
    pub(crate) fn advance(
        &mut self,
        pivots: usize,
        control: &Control,
    ) -> Result<Option<(Optimum, bool)>, Error> {
        self.set(
            "simplex_iteration_limit",
            i32::try_from(pivots).unwrap_or(i32::MAX),
        )?;
        let status = self.run(Algorithm::DualSimplex, control)?;
        self.set("simplex_iteration_limit", i32::MAX)?;
        if self.is_solved(status) {
            Ok(Some((self.optimum()?, true)))
        } else if status == sys::MODEL_STATUS_REACHED_ITERATION_LIMIT {
            Ok(Some((self.optimum()?, false)))
        } else {
            Ok(self
                .solve(Algorithm::DualSimplex, control)?
                .map(|optimum| (optimum, true)))
        }
    }

    /// Solves with the columns `whole` at 0 or 1, to a gap of 0 or until `control` stops it.
    /// Returns the best values, if there are any, and the bound.
    pub(crate) fn solve_binary(
        &mut self,
        whole: &[usize],
        control: &Control,
    ) -> Result<(Option<Vec<f64>>, f64), Error> {
        for &column in whole {
            self.set_bounds(column, [0.0, 1.0])?;
            // SAFETY: the model is live, and HiGHS checks the position.
            let status = unsafe {
                sys::Highs_changeColIntegrality(
                    self.model.as_mut_ptr(),
                    column as sys::HighsInt,
                    sys::kHighsVarTypeInteger,
                )
            };
            check(status, "make a variable an integer")?;
        }
        self.set("mip_rel_gap", 0.0)?;
        self.set("mip_abs_gap", 0.0)?;
        let status = self.run(Algorithm::BranchAndBound, control)?;
        if !self.is_solved(status) && !was_stopped(status) {
            return Err(failure(&format!(
                "solve an integer program (model status {status})"
            )));
        }
        let mut bound = 0.0;
        // SAFETY: the model is live, the name ends in NUL, and the target is one float.
        unsafe {
            sys::Highs_getDoubleInfoValue(
                self.model.as_ptr(),
                c"mip_dual_bound".as_ptr(),
                &mut bound,
            );
        }
        let feasible = self.info(c"primal_solution_status") == sys::SOLUTION_STATUS_FEASIBLE;
        let optimum = feasible.then(|| self.optimum()).transpose()?;
        Ok((optimum.map(|optimum| optimum.values), bound))
    }

    /// Solves a feasible and bounded program. `None` means that `control` stopped it.
    pub(crate) fn solve(
        &mut self,
        algorithm: Algorithm,
        control: &Control,
    ) -> Result<Option<Optimum>, Error> {
        let mut status = self.run(algorithm, control)?;
        for retry in [Algorithm::DualSimplex, Algorithm::InteriorPoint] {
            if self.is_solved(status) || was_stopped(status) {
                break;
            }
            tracing::debug!(status, "solving again from the start");
            // SAFETY: the model is live.
            let cleared = unsafe { sys::Highs_clearSolver(self.model.as_mut_ptr()) };
            check(cleared, "clear its basis")?;
            status = self.run(retry, control)?;
        }
        if self.is_solved(status) {
            self.optimum().map(Some)
        } else if was_stopped(status) {
            Ok(None)
        } else {
            Err(failure(&format!(
                "reach an optimum (model status {status})"
            )))
        }
    }

    /// Runs the solver and returns the model's status.
    fn run(&mut self, algorithm: Algorithm, control: &Control) -> Result<sys::HighsInt, Error> {
        if control.stop().is_some() {
            return Ok(sys::MODEL_STATUS_REACHED_INTERRUPT);
        }
        self.set(
            "solver",
            match algorithm {
                Algorithm::InteriorPoint => "ipm",
                Algorithm::BranchAndBound => "choose",
                _ => "simplex",
            },
        )?;
        self.set(
            "simplex_strategy",
            if algorithm == Algorithm::PrimalSimplex {
                4
            } else {
                1
            },
        )?;
        self.set(
            "time_limit",
            control
                .remaining()
                .map_or(f64::INFINITY, |left| left.as_secs_f64()),
        )?;
        let model = self.model.as_mut_ptr();
        // SAFETY: the model is live. HiGHS calls back only during `Highs_run`, which `control`
        // outlives, and every run sets the pointer afresh.
        unsafe {
            sys::Highs_zeroAllClocks(model);
            sys::Highs_setCallback(
                model,
                Some(interrupt),
                std::ptr::from_ref(control).cast_mut().cast(),
            );
            sys::Highs_startCallback(model, sys::kHighsCallbackSimplexInterrupt);
            sys::Highs_startCallback(model, sys::kHighsCallbackIpmInterrupt);
            sys::Highs_startCallback(model, sys::kHighsCallbackMipInterrupt);
            sys::Highs_run(model);
            Ok(sys::Highs_getModelStatus(model))
        }
    }

    /// A whole number that HiGHS keeps about its last solve; 0 if it has none.
    fn info(&self, name: &CStr) -> sys::HighsInt {
        let mut value = 0;
        // SAFETY: the model is live, the name ends in NUL, and the target is one integer.
        unsafe { sys::Highs_getIntInfoValue(self.model.as_ptr(), name.as_ptr(), &mut value) };
        value
    }

    fn is_solved(&self, status: sys::HighsInt) -> bool {
        let solution = self.info(c"primal_solution_status");
        status == sys::MODEL_STATUS_MODEL_EMPTY
            || (status == sys::MODEL_STATUS_OPTIMAL && solution != sys::SOLUTION_STATUS_NONE)
    }

    fn optimum(&self) -> Result<Optimum, Error> {
        let mut values = vec![0.0; self.model.num_cols()];
        let mut duals = vec![0.0; self.model.num_rows()];
        if !values.is_empty() {
            let skip = std::ptr::null_mut();
            // SAFETY: the model is live and solved, the arrays have an entry for each column and
            // row, and HiGHS skips null arrays.
            let status = unsafe {
                sys::Highs_getSolution(
                    self.model.as_ptr(),
                    values.as_mut_ptr(),
                    skip,
                    skip,
                    duals.as_mut_ptr(),
                )
            };
            check(status, "return its solution")?;
        }
        // SAFETY: the model is live.
        let objective = unsafe { sys::Highs_getObjectiveValue(self.model.as_ptr()) };
        Ok(Optimum {
            objective,
            values,
            duals,
        })
    }
}

/// Asks HiGHS to stop once the [`Control`] behind `control` says so.
unsafe extern "C" fn interrupt(
    _kind: c_int,
    _message: *const c_char,
    _state: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    control: *mut c_void,
) {
    // SAFETY: `run` passed a live `Control`, and HiGHS passes a valid reply or null.
    let passed = unsafe { (reply.as_mut(), control.cast::<Control>().as_ref()) };
    if let (Some(reply), Some(control)) = passed {
        reply.user_interrupt = control.stop().is_some().into();
    }
}

fn was_stopped(status: sys::HighsInt) -> bool {
    [
        sys::MODEL_STATUS_REACHED_TIME_LIMIT,
        sys::MODEL_STATUS_REACHED_INTERRUPT,
    ]
    .contains(&status)
}

fn check(status: sys::HighsInt, action: &str) -> Result<(), Error> {
    if status == sys::STATUS_ERROR {
        Err(failure(action))
    } else {
        Ok(())
    }
}

fn failure(action: &str) -> Error {
    Error::Solver(format!("HiGHS could not {action}"))
}
