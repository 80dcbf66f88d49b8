//! Hands a result over in each form that was asked for, and loses it in no case.

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use multiroute_io::{Outcome, ResultFile};
use multiroute_request::view;

use super::convert::NetworkTarget;
use super::report::ReportTarget;
use super::tables::{TableOutput, TableTarget};
use crate::args::{JsonOutput, JsonTarget};
use crate::console;
use crate::destination::{Destination, all_differ, one_is_printed};
use crate::failure::{Failure, as_flag};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ResultOutput {
    #[command(flatten)]
    json: JsonOutput,

    /// Draw the answer in this .html, .svg or .dot file; repeat for more
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,

    #[command(flatten)]
    tables: TableOutput,

    /// List every link and pair in the summary, and a cut's relaxation and proven factor
    #[arg(long)]
    all: bool,
}

/// A [`ResultOutput`] whose paths have been checked.
pub struct Delivery {
    json: JsonTarget,
    reports: Vec<ReportTarget>,
    tables: Vec<TableTarget>,
    /// Where the network goes after an upgrade.
    pub upgraded: Option<NetworkTarget>,
    /// False if another output takes the summary's place.
    summarised: bool,
    all: bool,
}

impl ResultOutput {
    /// Whether the table of failures is asked for.
    pub fn has_failures(&self) -> bool {
        self.tables.failures_csv.is_some()
    }

    /// Checks the paths, and that they get along with the command's own `export`.
    pub fn check(
        &self,
        inputs: &[&Path],
        export: Option<&Destination>,
    ) -> Result<Delivery, Failure> {
        let json = self.json.check(inputs)?;
        let reports = self.report.iter();
        let reports = reports.map(|path| ReportTarget::new(path, inputs));
        let reports: Vec<ReportTarget> = reports.collect::<Result<_, _>>()?;
        let tables = self.tables.check(inputs)?;
        let others = || tables.iter().map(|table| &table.file).chain(export);
        all_differ(others().chain(&json.file))?;
        let files = reports.iter().map(|report| &report.file).chain(others());
        Ok(Delivery {
            summarised: !one_is_printed(files.map(Destination::is_printed).chain([json.printed]))?,
            json,
            reports,
            tables,
            upgraded: None,
            all: self.all,
        })
    }
}

impl Delivery {
    /// Tries every output, even after one has failed.
    pub fn deliver(
        &self,
        result: &ResultFile,
        title: &str,
        warnings: &[String],
        seed: u64,
    ) -> Result<(), Failure> {
        let json = LazyCell::new(|| result.to_json());
        let written = self.json.file.as_ref().map(|file| file.write(&json));
        let printed = match (self.json.printed, self.summarised) {
            (true, _) => console::print(&*json),
            (_, true) => console::print(view::summary(result, title, warnings, self.all, as_flag)),
            _ => Ok(()),
        };
        let is_saved = matches!(written, Some(Ok(()))) || (self.json.printed && printed.is_ok());

        let report = view::report(result, title, seed);
        let outcomes = (written.into_iter().chain([printed]))
            .chain(self.upgraded.iter().map(|to| write_upgraded(result, to)))
            .chain(self.tables.iter().map(|to| to.write(&report)))
            .chain(self.reports.iter().map(|to| to.write(&report)));
        let mut failures: Vec<Failure> = outcomes.filter_map(Result::err).collect();
        let Some(last) = failures.pop() else {
            return Ok(());
        };
        failures.iter().for_each(console::error);
        if !is_saved {
            rescue(&json);
        }
        Err(last)
    }
}

fn write_upgraded(result: &ResultFile, target: &NetworkTarget) -> Result<(), Failure> {
    let upgrade = match &result.outcome {
        Outcome::Answer(answer) => answer.upgrade.as_ref(),
        _ => None,
    };
    let upgrade = upgrade.expect("only an upgrade takes --network");
    let network = result.instance.upgraded(upgrade);
    let refused =
        |error| Failure::Usage(format!("the upgraded network cannot be written: {error}"));
    target.write(&network.map_err(refused)?)
}

/// Puts a result that reached none of its places into a temporary file, or else on standard output.
fn rescue(json: &str) {
    match keep_in_temporary_file(json) {
        Ok(path) => console::warning(format!(
            "an output failed, so the result is saved in {}",
            console::shown(&path)
        )),
        Err(_) if console::print(json).is_ok() => {
            console::warning("no file could be written, so the result is on standard output");
        }
        Err(_) => {}
    }
}

fn keep_in_temporary_file(json: &str) -> io::Result<PathBuf> {
    let mut builder = tempfile::Builder::new();
    let mut file = builder.prefix("multiroute-").suffix(".json").tempfile()?;
    file.write_all(json.as_bytes())?;
    Ok(file.keep()?.1)
}
