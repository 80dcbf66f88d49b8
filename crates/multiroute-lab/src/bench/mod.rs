//! `cargo xtask bench`: time and peak memory of the linear programs, beside the arc model.
//!
//! It fails if two ways to an answer disagree, and never because of a time.

mod cases;
mod job;
mod lemon;
mod limits;
mod one_pair;
mod sections;
mod stops;
mod targets;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::reference_rows::ReferenceFolder;
use cases::Cases;

/// The arguments of the command.
#[derive(clap::Args)]
pub struct Args {
    /// A folder that holds data/ and reference/, or its data/ [default: generated instances]
    folder: Option<PathBuf>,
    /// Run only these sections
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Section>,
    /// Give the arc model at most this long, and count this long if it does not finish
    #[arg(long, value_name = "SECONDS", default_value_t = 120.0)]
    arc_limit: f64,
    /// Run one measurement in this process
    #[arg(long, hide = true)]
    job: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// A gap of 1e-6, beside the arc model
    Exact,
    /// A gap of 1% on large networks, with one thread and with two
    Large,
    /// A gap of 1e-6 on a hard network, and 1% on tens of thousands of pairs
    Extremes,
    /// Ten times the pairs, and ten times the edges
    Scaling,
    /// The large networks with one-way links and node-disjoint routes
    Rules,
    /// Routes, flows and upgrades on tens of thousands of pairs, and under risk groups
    Planning,
    /// One pair's flows and cuts, beside a maximum flow of scipy or petgraph
    OnePair,
    /// Two routes for all pairs beside LEMON, if that is installed, and the start of the process
    Lemon,
    /// Cities, early answers and a grid of two million links, each beside its target
    Targets,
    /// Routes and a capped flow under limits on the metric, each beside its target
    Limits,
    /// How far beyond their time limits some slow commands end
    Stops,
}

/// Prints a table for each section.
pub fn run(args: &Args) -> Result<()> {
    if let Some(job) = &args.job {
        println!("{}", job::serve(job)?);
        return Ok(());
    }
    ensure!(
        args.arc_limit > 0.0 && args.arc_limit.is_finite(),
        "--arc-limit must be a positive number"
    );
    let open = |path: &PathBuf| {
        ReferenceFolder::open(path)
            .or_else(|error| ReferenceFolder::open(path.join("..")).or(Err(error)))
    };
    let scratch = tempfile::tempdir()?;
    let cases = Cases {
        folder: args.folder.as_ref().map(open).transpose()?,
        scratch: scratch.path(),
    };
    let chosen = if args.only.is_empty() {
        Section::value_variants()
    } else {
        &args.only
    };
    let mut measured = None;
    let mut unit = || match measured {
        Some(seconds) => Ok(seconds),
        None => sections::unit(&cases, args.arc_limit).map(|seconds| *measured.insert(seconds)),
    };
    for section in chosen {
        let text = match section {
            Section::Exact => sections::exact(&cases, args.arc_limit)?,
            Section::Large => sections::large(&cases)?,
            Section::Extremes => sections::extremes(&cases)?,
            Section::Scaling => sections::scaling(&cases)?,
            Section::Rules => sections::rules(&cases)?,
            Section::Planning => sections::planning(&cases, unit()?)?,
            Section::Targets => targets::section(&cases, unit()?)?,
            Section::Lemon => lemon::section(&cases)?,
            Section::Limits => limits::section(&cases, unit()?)?,
            Section::Stops => stops::section(&cases)?,
            Section::OnePair => one_pair::section(&cases)?,
        };
        println!("{text}");
    }
    Ok(())
}
