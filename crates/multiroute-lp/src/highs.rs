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

use std::ffi::{c_char, c_int, c_void};

use highs::{ColProblem, Model, Sense};
use highs_sys as sys;
use multiroute_graph::Control;

use crate::Error;
use crate::sparse::Sparse;

/// The algorithm of the next solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    /// Resumes quickly after columns were added.
    PrimalSimplex,
    /// Resumes quickly after rows were added.
    DualSimplex,
    InteriorPoint,
}

/// An optimal solution of a linear program.
#[derive(Clone, Debug)]
pub(crate) struct Optimum {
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
            check(
                unsafe { sys::Highs_clearSolver(self.model.as_mut_ptr()) },
                "clear its basis",
            )?;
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
            if algorithm == Algorithm::InteriorPoint {
                "ipm"
            } else {
                "simplex"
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
            sys::Highs_run(model);
            Ok(sys::Highs_getModelStatus(model))
        }
    }

    fn is_solved(&self, status: sys::HighsInt) -> bool {
        let mut solution = sys::SOLUTION_STATUS_NONE;
        // SAFETY: the model is live, the name ends in NUL, and the target is one integer.
        unsafe {
            sys::Highs_getIntInfoValue(
                self.model.as_ptr(),
                c"primal_solution_status".as_ptr(),
                &mut solution,
            );
        }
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
        Ok(Optimum { values, duals })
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
    if let (Some(reply), Some(control)) =
        unsafe { (reply.as_mut(), control.cast::<Control>().as_ref()) }
    {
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
