//! `cargo xtask cut-quality`: how cheap our cuts are, and how close their bounds come.

mod exact;
mod large;
mod measured;
mod standard;
mod weakest;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::reference_rows::{OptimaRow, ReferenceFolder, short_name};

/// The relative difference up to which two capacities are the same.
const TOLERANCE: f64 = 1e-6;

/// The arguments of the command.
#[derive(clap::Args)]
pub struct Args {
    /// A folder that holds data/ and reference/
    folder: PathBuf,
    /// Run the exact method, with the arc model's integer program beside it
    #[arg(long, conflicts_with = "large")]
    exact: bool,
    /// The exact method's limit for each row, in seconds
    #[arg(long, default_value_t = 60, value_name = "SECONDS", requires = "exact")]
    time_limit: u64,
    /// The arc model's limit if it is to differ; 0 leaves the model out
    #[arg(long, value_name = "SECONDS", requires = "exact")]
    arc_time_limit: Option<u64>,
    /// Run the rows of large.csv instead of optima.csv
    #[arg(long)]
    large: bool,
    /// Run the rows of sparsest.csv and worst.csv instead of optima.csv
    #[arg(long, conflicts_with = "large")]
    weakest: bool,
    /// Only rows whose name, such as polska/3, contains one of these
    #[arg(long, value_delimiter = ',', value_name = "TEXT")]
    only: Vec<String>,
}

impl Args {
    /// The rows that pass the filter, each with its name.
    fn select<Row>(
        &self,
        rows: Vec<Row>,
        name: impl Fn(&Row) -> String,
    ) -> Result<Vec<(String, Row)>> {
        let wanted =
            |name: &str| self.only.is_empty() || self.only.iter().any(|text| name.contains(text));
        let named = rows.into_iter().map(|row| (name(&row), row));
        let chosen: Vec<_> = named.filter(|(name, _)| wanted(name)).collect();
        ensure!(!chosen.is_empty(), "no row matches --only");
        Ok(chosen)
    }
}

/// Prints the table, and says whether every answer is consistent with the reference.
pub fn run(args: &Args) -> Result<bool> {
    let folder = ReferenceFolder::open(&args.folder)?;
    if args.weakest {
        return weakest::run(&folder, args);
    }
    if args.large {
        let rows = args.select(folder.large()?, |row| {
            name(&row.network, row.pairs.as_deref(), row.routes)
        })?;
        return large::run(&folder, &rows);
    }
    let rows = args.select(folder.optima()?, |row| {
        name(&row.network, row.pairs.as_deref(), row.routes)
    })?;
    if args.exact {
        let limits = [
            args.time_limit,
            args.arc_time_limit.unwrap_or(args.time_limit),
        ];
        exact::run(&folder, &rows, limits.map(Duration::from_secs))
    } else {
        standard::run(&folder, &rows)
    }
}

fn name(network: &str, pairs: Option<&str>, routes: usize) -> String {
    format!("{}/{routes}", short_name(network, pairs))
}

/// Whether the figures can be true beside the row's. Says so if not.
fn is_consistent(name: &str, row: &OptimaRow, [cut, bound]: [f64; 2]) -> bool {
    let too_high = bound > row.best_cut * (1.0 + TOLERANCE);
    let too_low = row.cut_is_optimal && cut < row.best_cut * (1.0 - TOLERANCE);
    if too_high || too_low {
        println!(
            "FAILED {name}: cut {cut} and bound {bound} contradict the known cut {}",
            row.best_cut
        );
    }
    !too_high && !too_low
}

/// A quotient in which 0 over 0 is 1.
fn ratio(numerator: f64, denominator: f64) -> f64 {
    if numerator == denominator {
        1.0
    } else {
        numerator / denominator
    }
}

/// 1 if there are no numbers.
fn geometric_mean(numbers: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = numbers.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len().max(1) as f64).exp()
}
