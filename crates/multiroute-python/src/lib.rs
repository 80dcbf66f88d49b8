//! The native module of the Python package `pymultiroute`.
//!
//! It is private to the package. It fills a request from keywords, runs it, and holds its answer. Its
//! types are stated in `python/pymultiroute/_native.pyi`.

mod answer;
mod failure;
mod job;
mod keywords;
mod node_link;
mod pool;
mod reader;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The private, native part of pymultiroute.
#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::answer::Answer;
    #[pymodule_export]
    use super::job::{Job, verify};
    #[pymodule_export]
    use super::node_link::node_link_text;
    #[pymodule_export]
    use super::reader::{Reader, in_memory};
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

/// Each flag of a command, how many values it takes, and whether it can be repeated. The tests hold the
/// keywords against them.
#[pyfunction]
fn flags(command: &str) -> Vec<(String, usize, bool)> {
    multiroute_cli::flags(command)
}

/// The columns that a header in CSV gives to the two ends.
#[pyfunction]
fn end_columns(header: &str) -> Option<(usize, usize)> {
    multiroute_io::end_columns(header).map(Into::into)
}
