//! The summary, the tables and the pictures of a result in JSON.

use std::path::PathBuf;

use multiroute_cli::embed::{Cell, Rows, Views};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::exception;

type Column = Vec<Py<PyAny>>;

/// The summary with every link and pair.
#[pyfunction]
pub fn full_summary(
    py: Python<'_>,
    document: &str,
    title: &str,
    warnings: Vec<String>,
) -> PyResult<String> {
    py.detach(|| Views { document, title }.full_summary(&warnings))
        .map_err(|failure| exception(&failure))
}

/// The report that a file of this name would hold.
#[pyfunction]
pub fn render(
    py: Python<'_>,
    document: &str,
    title: &str,
    name: PathBuf,
    seed: u64,
) -> PyResult<String> {
    py.detach(|| Views { document, title }.render(&name, seed))
        .map_err(|failure| exception(&failure))
}

/// The headings and columns of the table of `links`, `pairs` or `routes`.
#[pyfunction]
pub fn table(py: Python<'_>, document: &str, rows: &str) -> PyResult<Vec<(String, Column)>> {
    let rows = match rows {
        "links" => Rows::Links,
        "pairs" => Rows::Pairs,
        "routes" => Rows::Routes,
        _ => return Err(PyValueError::new_err(format!("no table of {rows}"))),
    };
    let title = "result";
    let table = py.detach(|| Views { document, title }.table(rows));
    let table = table.map_err(|failure| exception(&failure))?;
    let column = |(place, heading): (usize, &String)| {
        let cells = table.rows.iter().map(|row| object(py, &row[place]));
        Ok((heading.clone(), cells.collect::<PyResult<_>>()?))
    };
    table.columns.iter().enumerate().map(column).collect()
}

fn object(py: Python<'_>, cell: &Cell) -> PyResult<Py<PyAny>> {
    match cell {
        Cell::Text(text) => text.into_py_any(py),
        Cell::Number(number) => number.into_py_any(py),
        Cell::Count(count) => count.into_py_any(py),
        Cell::Flag(flag) => flag.into_py_any(py),
        _ => Ok(py.None()),
    }
}
