//! The summary, the tables and the pictures of a result that a call has returned.

use std::path::Path;

use multiroute_io::ResultFile;
use multiroute_report::{Format, Rows, Table};

use super::pool::on_pool;
use crate::commands::report;
use crate::failure::Failure;

/// A result in JSON, and how to show it. It is not verified again.
pub struct Views<'a> {
    /// The result.
    pub document: &'a str,
    /// What to call the network.
    pub title: &'a str,
}

impl Views<'_> {
    /// The summary with every link and pair, and with the reader's warnings.
    pub fn full_summary(&self, warnings: &[String]) -> Result<String, Failure> {
        self.with_result(|result| Ok(report::summary(result, self.title, warnings, true)))
    }

    /// One of the tables.
    pub fn table(&self, rows: Rows) -> Result<Table, Failure> {
        self.with_result(|result| Ok(report::of(result, self.title, 0).table(rows)?))
    }

    /// The report that a file of this name would hold, with its layout seeded so.
    pub fn render(&self, name: &Path, seed: u64) -> Result<String, Failure> {
        let format = Format::from_path(name)?;
        self.with_result(|result| Ok(report::of(result, self.title, seed).render(format)?))
    }

    fn with_result<T: Send>(
        &self,
        view: impl FnOnce(&ResultFile) -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        on_pool(None, || {
            view(&ResultFile::from_json(self.document, self.title)?)
        })
    }
}
