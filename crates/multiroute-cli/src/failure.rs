//! Why a command failed, and the exit code that says so.

use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

use multiroute_report::ReportError;
use multiroute_request::{BUG, Error, Mention};

/// Why a command failed, in words for its user.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// A saved result claims something false, or lacks a witness that was asked for.
    #[error("{0}")]
    Refused(String),
    /// The arguments, an input or an output path are at fault.
    #[error("{0}")]
    Usage(String),
    /// The solver or this program is at fault.
    #[error("{0}")]
    Internal(String),
}

impl Failure {
    /// A fault of the user's, with what to do about it.
    pub(crate) fn usage(message: impl Display, help: impl Display) -> Self {
        Self::Usage(format!("{message}\nhelp: {help}"))
    }

    pub(crate) fn threads(count: usize, error: impl Display) -> Self {
        Self::usage(
            format!("cannot start {count} threads: {error}"),
            "ask for fewer with --threads",
        )
    }

    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Self::Refused(_) => 1,
            Self::Usage(_) => 2,
            Self::Internal(_) => 3,
        }
    }
}

/// Turns a panic, whose message is on standard error already, into an internal failure. What the
/// work has changed must not be used after one.
pub fn without_panic<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::Internal(BUG.to_owned())))
}

/// A setting, as the command line writes it.
pub fn as_flag(setting: &Mention<'_>) -> String {
    let flag = format!("--{}", setting.keyword.replace('_', "-"));
    match (setting.keyword, setting.values) {
        (_, []) => flag,
        ("where", [name, value]) => {
            let name = name.strip_suffix('"').unwrap_or(name);
            format!("{flag} {name}={}", value.strip_prefix('"').unwrap_or(value))
        }
        (_, values) => format!("{flag} {}", values.join(" ")),
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.is_bad_input() {
            true => Self::Usage(error.message(as_flag)),
            false => Self::Internal(error.message(as_flag)),
        }
    }
}

impl From<multiroute_io::Error> for Failure {
    fn from(error: multiroute_io::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<multiroute::Error> for Failure {
    fn from(error: multiroute::Error) -> Self {
        Error::from(error).into()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_a_worker_thread_exits_with_3() {
        let failure = without_panic(|| rayon::join(|| Ok(()), || panic!("a bug")).0);
        assert_eq!(failure.unwrap_err().exit_code(), 3);
    }
}
