//! What can go wrong.

use std::path::PathBuf;

/// Why there is no report.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// The file's extension names no [`Format`](crate::Format).
    #[error(
        "cannot tell which kind of report {0:?} should be; end the name in .html, .svg or .dot"
    )]
    UnknownFormat(PathBuf),
    /// The result cannot belong to the instance. The text says which part does not fit.
    #[error("the result does not fit its network: {0}")]
    Mismatch(String),
    /// One of the crate's own templates failed, which is a bug in the crate.
    #[error("the report could not be put together: {0}")]
    Internal(String),
}
