//! The rows of `failures.csv`, `worst.csv` and `critical.csv`: the worst loss, at default settings.

use std::time::Instant;

use anyhow::{Result, ensure};
use multiroute::{Answer, Status};
use serde::Deserialize;

use super::compare::{check_after_round_trip, compare};
use crate::reference_rows::{ReferenceFolder, short_name};
use crate::table::{Table, six_digits};

/// How many times the published pairs may stay connected, in geometric mean.
const CRITICAL_MARGIN: f64 = 1.15;

/// A row of `failures.csv`.
#[derive(Deserialize)]
pub(super) struct Row {
    pub(super) network: String,
    flags: String,
    exposed_demand: f64,
}

/// A row of `worst.csv`.
#[derive(Deserialize)]
pub(super) struct LinksRow {
    pub(super) network: String,
    routes: usize,
    links: u32,
    exposed_demand: f64,
}

impl From<LinksRow> for Row {
    fn from(row: LinksRow) -> Self {
        Self {
            network: row.network,
            flags: format!("-r {} --links {}", row.routes, row.links),
            exposed_demand: row.exposed_demand,
        }
    }
}

/// A row of `critical.csv`.
#[derive(Deserialize)]
pub(super) struct CriticalRow {
    pub(super) network: String,
    failures: u32,
    connected_pairs: f64,
    best_left_connected: f64,
    highest_degree_first: f64,
}

/// A table of the rows that are found and certified. Each of the others adds a failure.
pub(super) fn check(folder: &ReferenceFolder, rows: &[Row], failures: &mut Vec<String>) -> Table {
    let mut table = Table::new(["instance", "flags", "exposed", "s"]);
    for row in rows {
        let checked = ask(folder, &row.network, &row.flags).and_then(|(answer, seconds)| {
            compare("exposed_demand", answer.value, Some(row.exposed_demand))?;
            let is_certified = answer.status == Status::Optimal && answer.bound_certified;
            ensure!(is_certified, "the bound is {}", answer.bound());
            Ok([six_digits(answer.value()), seconds])
        });
        let name = [short_name(&row.network, None), row.flags.clone()];
        match checked {
            Ok(cells) => table.row(name.into_iter().chain(cells)),
            Err(error) => failures.push(format!("{} {}: {error:#}", row.network, row.flags)),
        }
    }
    table
}

/// A table of the rows that are not behind the greedy choice, and their mean. Each other row adds a failure, or
/// else a mean that is too high does.
pub(super) fn check_critical(
    folder: &ReferenceFolder,
    rows: &[CriticalRow],
    failures: &mut Vec<String>,
) -> String {
    let header = "instance,failures,left connected,published,highest degree first,s";
    let (mut table, mut logarithms) = (Table::new(header.split(',')), Vec::new());
    for row in rows {
        let flags = format!("-r 1 --all-pairs --fail nodes --failures {}", row.failures);
        let checked = ask(folder, &row.network, &flags).and_then(|(answer, seconds)| {
            let (left, greedy) = (
                row.connected_pairs - answer.value(),
                row.highest_degree_first,
            );
            ensure!(
                left <= greedy,
                "{left} pairs stay connected, and {greedy} by degree"
            );
            logarithms.push((left.max(1.0) / row.best_left_connected.max(1.0)).ln());
            let figures = [row.failures.into(), left, row.best_left_connected, greedy];
            Ok(figures.map(six_digits).into_iter().chain([seconds]))
        });
        match checked {
            Ok(cells) => table.row([short_name(&row.network, None)].into_iter().chain(cells)),
            Err(error) => failures.push(format!("{} {flags}: {error:#}", row.network)),
        }
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    let verdict = format!("{mean:.4} times the published pairs stay connected in geometric mean");
    if logarithms.len() == rows.len() && mean > CRITICAL_MARGIN {
        failures.push(verdict.clone());
    }
    format!("{table}\n{verdict}.")
}

/// The answer, and the seconds that it took with the reading and the check.
fn ask(folder: &ReferenceFolder, network: &str, flags: &str) -> Result<(Answer, String)> {
    let started = Instant::now();
    let (request, instance) = folder.request("worst", network, flags)?;
    let answer = multiroute::worst(&instance, request.losses(&instance), &request.options())?;
    let seconds = format!("{:.2}", started.elapsed().as_secs_f64());
    check_after_round_trip(&instance, answer.clone())?;
    Ok((answer, seconds))
}
