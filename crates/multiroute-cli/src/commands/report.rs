//! `multiroute report`.

use std::path::{Path, PathBuf};

use multiroute_io::ResultFile;
use multiroute_report::{Format, Report};
use multiroute_request::{check, false_claim, view};

use super::tables::{TableOutput, no_failures};
use crate::console;
use crate::destination::{Destination, all_differ, one_is_printed};
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Args {
    /// A result saved with -o or --json, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,

    /// Write this .html, .svg or .dot file
    #[arg(short, long, value_name = "FILE")]
    #[arg(required_unless_present_any = ["links_csv", "pairs_csv", "routes_csv", "failures_csv"])]
    output: Option<PathBuf>,

    /// What to call the network [default: the name of the result file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    /// Seed the layout of nodes that have no coordinates
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    seed: u64,

    #[command(flatten)]
    tables: TableOutput,
}

/// A report states its result as fact, so the result is verified first.
pub fn run(args: &Args) -> Result<(), Failure> {
    let inputs = [args.result.as_path()];
    let drawing = args.output.as_ref();
    let drawing = drawing.map(|path| ReportTarget::new(path, &inputs));
    let (drawing, tables) = (drawing.transpose()?, args.tables.check(&inputs)?);
    let files =
        || (tables.iter().map(|table| &table.file)).chain(drawing.iter().map(|to| &to.file));
    one_is_printed(files().map(Destination::is_printed))?;
    all_differ(files())?;
    let checked = check(ResultFile::read_path(&args.result))?;
    let checked = checked
        .map_err(|reason| Failure::Refused(false_claim(&console::shown(&args.result), &reason)))?;
    let answers = view::subject(&checked.result).answers();
    if args.tables.failures_csv.is_some() && answers[0].failures.is_none() {
        return Err(no_failures());
    }
    let title = args.title.clone();
    let title = title.unwrap_or_else(|| console::title(&args.result));
    let report = view::report(&checked.result, &title, args.seed);
    drawing.iter().try_for_each(|to| to.write(&report))?;
    tables.iter().try_for_each(|table| table.write(&report))
}

/// A checked path, and the kind of report that its extension asks for.
pub struct ReportTarget {
    format: Format,
    pub file: Destination,
}

impl ReportTarget {
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self, Failure> {
        Ok(Self {
            format: Format::from_path(path)?,
            file: Destination::new(path, inputs)?,
        })
    }

    pub fn write(&self, report: &Report) -> Result<(), Failure> {
        self.file.write(&report.render(self.format)?)
    }
}
