//! The rows of `fallback.csv`: totals over the fallback routes.

use std::time::Instant;

use anyhow::{Result, ensure};
use multiroute::Options;
use multiroute::graph::Fallback;
use serde::Deserialize;

use super::compare::{check_after_round_trip, compare, compare_count};
use crate::reference_rows::{ReferenceFolder, short_name};
use crate::table::{Table, six_digits};

#[derive(Debug, Deserialize)]
pub(super) struct Row {
    pub(super) network: String,
    flags: String,
    repeated_uses: usize,
    /// Without demands.
    metric: f64,
}

/// A table of the rows that match. Each of the others adds a failure.
pub(super) fn check(folder: &ReferenceFolder, rows: &[Row], failures: &mut Vec<String>) -> Table {
    let mut table = Table::new(["instance", "fallbacks", "repeated uses", "metric", "s"]);
    for row in rows {
        match check_row(folder, row) {
            Ok(cells) => table.row(cells),
            Err(error) => failures.push(format!("{} {}: {error:#}", row.network, row.flags)),
        }
    }
    table
}

fn check_row(folder: &ReferenceFolder, row: &Row) -> Result<[String; 5]> {
    let (request, instance) = folder.request("routes", &row.network, &row.flags)?;
    let started = Instant::now();
    let answer = multiroute::routes(&instance, &Options::new(request.routes).with_fallback(true))?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(answer.undecided.is_empty(), "pairs are left undecided");

    let fallbacks = &answer.fallbacks;
    let uses = fallbacks.iter().map(|own| own.repeated_uses).sum();
    compare_count("repeated_uses", uses, row.repeated_uses)?;
    let metric_of = |own: &Fallback| -> f64 {
        let metric = |path: &Vec<_>| {
            instance
                .path_metric(instance[own.pair].source, path)
                .round_up()
        };
        own.paths.iter().map(metric).sum()
    };
    let metric = fallbacks.iter().map(metric_of).sum();
    compare("metric", Some(metric), Some(row.metric))?;
    let bound = fallbacks.iter().map(|own| own.bound).sum();
    compare("the bound on metric", bound, Some(row.metric))?;
    let cells = [
        format!("{}/{}", short_name(&row.network, None), request.routes),
        fallbacks.len().to_string(),
        uses.to_string(),
        six_digits(metric),
        format!("{seconds:.2}"),
    ];
    check_after_round_trip(&instance, answer).map(|_| cells)
}
