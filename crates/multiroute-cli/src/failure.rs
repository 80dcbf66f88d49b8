//! Why a command failed, and the exit code that says so.

use std::fmt::Display;

use multiroute_report::ReportError;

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
    pub fn usage(message: impl Display, help: impl Display) -> Self {
        Self::Usage(format!("{message}\nhelp: {help}"))
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Refused(_) => 1,
            Self::Usage(_) => 2,
            Self::Internal(_) => 3,
        }
    }
}

impl From<multiroute_io::Error> for Failure {
    fn from(error: multiroute_io::Error) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<multiroute::Error> for Failure {
    fn from(error: multiroute::Error) -> Self {
        if error.is_bad_input() {
            Self::Usage(error.to_string())
        } else {
            Self::Internal(error.to_string())
        }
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
