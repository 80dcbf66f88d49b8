//! The tables that every solving command, and `report`, can write.

use std::path::{Path, PathBuf};

use multiroute_report::{Report, Rows};

use crate::destination::Destination;
use crate::failure::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TableOutput {
    /// Write a table with one row for each link
    #[arg(long, value_name = "FILE")]
    links_csv: Option<PathBuf>,

    /// Write a table with one row for each pair
    #[arg(long, value_name = "FILE")]
    pairs_csv: Option<PathBuf>,

    /// Write a table with one row for each route, with its nodes in order
    #[arg(long, value_name = "FILE")]
    routes_csv: Option<PathBuf>,

    /// For worst --failures: write a table with one row for each ranked set
    #[arg(long, value_name = "FILE")]
    pub failures_csv: Option<PathBuf>,
}

/// A checked path, and the table that goes there.
pub struct TableTarget {
    rows: Rows,
    pub file: Destination,
}

impl TableOutput {
    pub fn check(&self, inputs: &[&Path]) -> Result<Vec<TableTarget>, Failure> {
        let paths = [
            (Rows::Links, &self.links_csv),
            (Rows::Pairs, &self.pairs_csv),
            (Rows::Routes, &self.routes_csv),
            (Rows::Failures, &self.failures_csv),
        ];
        let target = |(rows, path): (Rows, &Option<PathBuf>)| {
            let file = Destination::for_table(path.as_ref()?, inputs);
            Some(file.map(|file| TableTarget { rows, file }))
        };
        paths.into_iter().filter_map(target).collect()
    }
}

impl TableTarget {
    pub fn write(&self, report: &Report) -> Result<(), Failure> {
        self.file.write(&report.table(self.rows)?.to_csv())
    }
}

/// The refusal of `--failures-csv` for an answer that has none.
pub fn no_failures() -> Failure {
    Failure::usage(
        "--failures-csv needs an answer that ranks failures",
        "worst --failures K gives one",
    )
}
