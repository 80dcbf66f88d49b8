//! The kinds of file that a report can be. Each writes out the same findings and scene.

pub(crate) mod dot;
pub(crate) mod html;
mod page_data;
pub(crate) mod sheets;
pub(crate) mod svg;
mod templates;

use std::path::Path;

use crate::ReportError;

/// A kind of report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An interactive page in one file, which loads nothing else.
    Html,
    /// A still picture with its caption and legend.
    Svg,
    /// The network and the result as Graphviz source.
    Dot,
}

impl Format {
    /// The format that a file's extension names, in any letter case: `.html` or `.htm`, `.svg`, and
    /// `.dot` or `.gv`.
    ///
    /// ```
    /// use multiroute_report::Format;
    ///
    /// assert_eq!(Format::from_path("out/cut.SVG"), Ok(Format::Svg));
    /// assert!(Format::from_path("cut.pdf").is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// [`ReportError::UnknownFormat`] for any other extension, or none.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, ReportError> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("html" | "htm") => Ok(Self::Html),
            Some("svg") => Ok(Self::Svg),
            Some("dot" | "gv") => Ok(Self::Dot),
            _ => Err(ReportError::UnknownFormat(path.to_owned())),
        }
    }
}
