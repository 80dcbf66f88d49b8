//! `cargo xtask verify-duality`: the paper's theorems, checked on many instances.
//!
//! Each instance is solved once for each number of routes (`answers`), the answers go through every
//! check (`checks`), and the findings are gathered into a table (`report`). A violation saves its
//! instance, so that it can be swept again alone.

mod answers;
mod checks;
mod factors;
mod families;
mod finding;
mod known;
mod report;
mod shard;
mod sources;
mod theorem3;

#[cfg(test)]
mod tests;

use std::io::{ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use multiroute::Instance;
use rayon::prelude::*;

use answers::Answers;
use finding::{Finding, Topic};
use report::{Record, Report};
use shard::Shard;
use sources::{Source, Specimen};

/// What to sweep, and where the results go.
#[derive(Clone, Debug, clap::Args)]
pub struct Args {
    /// Networks, and folders of them [default: the fixtures and generated families]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The numbers of routes to try
    #[arg(
        short,
        long,
        value_name = "H,...",
        value_delimiter = ',',
        default_value = "1,2,3,4"
    )]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    routes: Vec<u16>,
    /// How many instances to generate of each family
    #[arg(long, value_name = "N", default_value_t = 20, conflicts_with = "paths")]
    seeds: u16,
    /// Use all pairs of nodes in place of the files' own
    #[arg(long, requires = "paths")]
    all_pairs: bool,
    /// Keep only the K largest demands of each file
    #[arg(long, value_name = "K", requires = "paths")]
    top: Option<usize>,
    /// Run only part I of N; count from 1 to N or from 0 to N-1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Write every check as JSON Lines, one line for each instance and number of routes
    #[arg(long, value_name = "FILE")]
    jsonl: Option<PathBuf>,
    /// Where to save the instances that violate a check
    #[arg(long, value_name = "DIR", default_value = "target/violations")]
    save: PathBuf,
}

/// Runs the sweep, writes its report to `out`, and says whether every check held.
///
/// # Errors
///
/// If a file that was named cannot be read, there is nothing to check, or a result cannot be written.
pub fn run(args: &Args, out: &mut impl Write) -> Result<bool> {
    sweep(args, &Answers::solve, out)
}

type Solver<'a> = dyn Fn(&Instance, usize) -> Result<Answers> + Sync + 'a;

fn sweep(args: &Args, solver: &Solver, out: &mut impl Write) -> Result<bool> {
    let sources = sources::list(args)?;
    // Better to learn of a bad path now than after the sweep.
    if args.jsonl.as_ref().is_some_and(|path| !path.is_file()) {
        Report::default().write_jsonl(args)?;
    }
    let reports = sources.par_iter().enumerate();
    let reports = reports.map(|(position, source)| sweep_source(args, solver, position, source));
    let report: Report = reports.collect::<Result<Vec<_>>>()?.into_iter().collect();
    // Neither output is lost because the other fails, and a reader that has left is no failure.
    let printed = report.print(out);
    report.write_jsonl(args)?;
    match printed {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        printed => printed.context("cannot write the report")?,
    }
    ensure!(
        !report.records.is_empty() || (args.shard.is_partial() && !sources.is_empty()),
        "there is no network with pairs to check"
    );
    Ok(report.records.iter().all(|record| record.holds))
}

fn sweep_source(args: &Args, solver: &Solver, position: usize, source: &Source) -> Result<Report> {
    let all = args.routes.iter().enumerate();
    let routes: Vec<usize> = all
        .filter(|&(column, _)| args.shard.takes(position, column, args.routes.len()))
        .map(|(_, &routes)| routes.into())
        .collect();
    if routes.is_empty() {
        return Ok(Report::default());
    }
    let case = match source.load(args) {
        Ok(case) => case,
        Err(error) if source.is_optional() => return Ok(Report::skipping(source.name(), &error)),
        Err(error) => return Err(error.context(format!("cannot check {}", source.name()))),
    };
    let records = routes.into_par_iter().map(|routes| {
        let mut record = Record::new(&case, routes, examine(&case, routes, solver));
        if !record.holds {
            record.save(&case.instance, position, &args.save);
        }
        record
    });
    Ok(Report::of(records.collect()))
}

/// All findings on one instance. An error or a panic of the solver is a finding too.
fn examine(case: &Specimen, routes: usize, solver: &Solver) -> Vec<Finding> {
    let attempt = || Ok(checks::all(case, &solver(&case.instance, routes)?));
    let outcome =
        catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| Err(anyhow!("it panicked")));
    let (mut findings, failure) = match outcome {
        Ok(findings) => (findings, None),
        Err(error) => (Vec::new(), Some(format!("{error:#}"))),
    };
    findings.insert(0, Topic::Certificates.unless("the solver answers", failure));
    findings
}
