//! Errors as exceptions, with the settings in them written as keywords.

use std::panic::{self, AssertUnwindSafe};

use multiroute_io::internal::Spell;
use multiroute_report::ReportError;
use multiroute_request::{BUG, Error, Mention};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// The keywords that are true or false.
const SWITCHES: &[&str] = &[
    "all_pairs",
    "capped",
    "certified",
    "concurrent",
    "directed",
    "duplex",
    "fold_spurs",
    "literal_risks",
    "strict",
    "unsplit",
    "zones",
];

/// Why a call failed.
#[derive(Clone)]
pub enum Failure {
    /// The reader refused something.
    Read(multiroute_io::Error),
    /// The caller is at fault in another way.
    Usage(String),
    /// The solver or this program is at fault.
    Internal(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Read(error) => error.into(),
            _ if error.is_bad_input() => Self::Usage(error.message(as_keyword)),
            _ => Self::Internal(error.message(as_keyword)),
        }
    }
}

impl From<multiroute_io::Error> for Failure {
    fn from(error: multiroute_io::Error) -> Self {
        Self::Read(error.spelled(as_keyword))
    }
}

/// Only checked results are rendered, so one that does not fit its network is a bug.
impl From<ReportError> for Failure {
    fn from(error: ReportError) -> Self {
        match error {
            ReportError::UnknownFormat(_) => Self::Usage(error.to_string()),
            _ => Self::Internal(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::Internal(format!("internal error: {error}"))
    }
}

/// The reader's errors also come in `_parts`, so that the package can name the caller's row or edge.
impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Usage(message) => PyValueError::new_err(message),
            Failure::Internal(message) => PyRuntimeError::new_err(message),
            Failure::Read(error) => Python::attach(|py| {
                let exception = PyValueError::new_err(error.to_string());
                let parts = (error.file(), error.line(), error.message(), error.help());
                let unset = exception.value(py).setattr("_parts", parts).err();
                unset.unwrap_or(exception)
            }),
        }
    }
}

/// Turns a panic into an internal failure. What the work has changed must not be used after one.
pub fn without_panic<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    let done = panic::catch_unwind(AssertUnwindSafe(work));
    done.unwrap_or_else(|_| Err(Failure::Internal(BUG.to_owned())))
}

/// Does the work on this thread while Python goes on with its others.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    Ok(py.detach(|| without_panic(work))?)
}

/// A setting, as a call in Python writes it.
pub fn as_keyword(setting: &Mention<'_>) -> String {
    let keyword = setting.keyword;
    let values: Vec<String> = setting.values.iter().map(|value| literal(value)).collect();
    match (keyword, &values[..]) {
        ("all", _) => "summary(all=True)".to_owned(),
        (_, []) if SWITCHES.contains(&keyword) => format!("{keyword}=True"),
        (_, []) => format!("{keyword}="),
        (_, [value]) => format!("{keyword}={value}"),
        ("where", [name, value]) => format!("where={{{name}: {value}}}"),
        _ => format!("{keyword}=({})", values.join(", ")),
    }
}

/// A bare word is text. A number, quoted text and a placeholder in capitals stay as they are.
fn literal(value: &str) -> String {
    match value {
        "FILE" => "...".to_owned(),
        _ if value.starts_with(char::is_lowercase) || value == "*" => format!("\"{value}\""),
        _ => value.to_owned(),
    }
}
