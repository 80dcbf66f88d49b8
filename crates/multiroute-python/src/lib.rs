//! The native module of the Python package `pymultiroute`.
//!
//! It is private to the package, and only carries command lines in and documents out. Its types
//! are stated in `python/pymultiroute/_native.pyi`.

mod job;
mod views;

use std::ffi::OsString;

use multiroute_cli::embed::{self, Failure};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// The private, native part of pymultiroute.
#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::job::Job;
    #[pymodule_export]
    use super::views::{full_summary, render, table};
    #[pymodule_export]
    use super::{end_columns, flags, main};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// Runs the command as all that the process does, and returns its exit code.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| multiroute_cli::run(arguments))
}

/// Each flag of a command, how many values it takes, and whether it can be repeated.
#[pyfunction]
fn flags(command: &str) -> Vec<(String, usize, bool)> {
    let flags = embed::flags(command).into_iter();
    flags.map(|f| (f.name, f.values, f.repeats)).collect()
}

/// The columns that a header in CSV gives to the two ends.
#[pyfunction]
fn end_columns(header: &str) -> Option<(usize, usize)> {
    embed::end_columns(header).map(Into::into)
}

fn exception(failure: &Failure) -> PyErr {
    match failure {
        Failure::Internal(message) => PyRuntimeError::new_err(message.clone()),
        Failure::Usage(message) | Failure::Refused(message) => {
            PyValueError::new_err(message.clone())
        }
    }
}
