//! The default cut beside the best known one and beside its own bound.

use anyhow::Result;
use multiroute::{Options, Status};

use super::measured::Measured;
use super::{TOLERANCE, geometric_mean, is_consistent, ratio};
use crate::reference_rows::{OptimaRow, ReferenceFolder};
use crate::table::{Table, six_digits};

pub(super) fn run(folder: &ReferenceFolder, rows: &[(String, OptimaRow)]) -> Result<bool> {
    let header = "instance/h,known,cut,bound,cut/known,cut/bound,cut/(1),witness kB,s,cpu s";
    let mut table = Table::new(header.split(','));
    let (mut results, mut consistent) = (Vec::new(), true);
    for (name, row) in rows {
        let instance = folder.instance(&row.network, row.pairs.as_deref())?;
        let found = Measured::cut(name, &instance, &Options::new(row.routes))?;
        consistent &= is_consistent(name, row, [found.cut, found.bound]);
        let figures = [row.best_cut, found.cut, found.bound].map(six_digits);
        let ratios = [row.best_cut, found.bound, row.lp1]
            .map(|other| format!("{:.3}", ratio(found.cut, other)));
        let witness = found
            .answer
            .bound_proof
            .as_ref()
            .map(serde_json::to_vec)
            .transpose()?;
        let size = witness
            .map_or(0, |json| json.len().div_ceil(1000))
            .to_string();
        table.row(
            [name.clone()]
                .into_iter()
                .chain(figures)
                .chain(ratios)
                .chain([size])
                .chain(found.times()),
        );
        results.push((row, found));
    }
    println!("{table}");
    summarise(&results);
    Ok(consistent)
}

fn summarise(results: &[(&OptimaRow, Measured)]) {
    let to_known = || {
        results
            .iter()
            .map(|(row, found)| ratio(found.cut, row.best_cut))
    };
    println!(
        "Cut over best known: {:.4} in geometric mean, {:.4} at worst, cheaper on {} of {} rows.",
        geometric_mean(to_known()),
        to_known().fold(0.0, f64::max),
        to_known().filter(|&ratio| ratio < 1.0 - TOLERANCE).count(),
        results.len(),
    );
    let middle = || {
        results
            .iter()
            .filter(|(row, _)| matches!(row.routes, 2 | 3))
    };
    println!(
        "Cut over certified bound on {} rows with h = 2 or 3: {:.4} in geometric mean, and {:.4} with (1) alone.",
        middle().count(),
        geometric_mean(middle().map(|(_, found)| ratio(found.cut, found.bound))),
        geometric_mean(middle().map(|(row, found)| ratio(found.cut, row.lp1))),
    );
    println!(
        "Certified optimal on {} rows. The slowest row took {:.1} s.",
        results
            .iter()
            .filter(|(_, found)| found.answer.status == Status::Optimal)
            .count(),
        results
            .iter()
            .map(|(_, found)| found.seconds)
            .fold(0.0, f64::max),
    );
}
