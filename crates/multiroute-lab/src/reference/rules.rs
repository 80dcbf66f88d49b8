//! The rows of `rules.csv` and `limits.csv`: every question on networks under rules.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use multiroute::{Answer, Instance, Method, Options, Program};
use serde::Deserialize;

use super::compare::{GAP, TOLERANCE, check_after_round_trip, compare, compare_count};
use crate::reference_rows::{ReferenceFolder, short_name};
use crate::table::Table;

/// How far above the optimum the default cut may be, and an upgrade in modules.
const CUT_MARGIN: f64 = 0.02;
const MODULE_MARGIN: f64 = 0.05;

/// An empty cell was not computed.
#[derive(Debug, Deserialize)]
pub(super) struct Row {
    pub(super) network: String,
    flags: String,
    pairs: usize,
    set_aside: usize,
    routes: Option<f64>,
    flow: Option<f64>,
    capped: Option<f64>,
    concurrent: Option<f64>,
    upgrade: Option<f64>,
    module: Option<f64>,
    upgrade_in_modules: Option<f64>,
    lp1: Option<f64>,
    cheapest_cut: Option<f64>,
    sparsest_bound: Option<f64>,
}

/// A table of the rows that match. Each of the others adds a failure.
pub(super) fn check(folder: &ReferenceFolder, rows: &[Row], failures: &mut Vec<String>) -> Table {
    let header = "instance,rules,programs s,modules/optimum,s,cut/optimum,s,exact s";
    let mut table = Table::new(header.split(','));
    for row in rows {
        match check_row(folder, row) {
            Ok(cells) => table.row(cells),
            Err(error) => failures.push(format!("{} {}: {error:#}", row.network, row.flags)),
        }
    }
    table
}

type Ask = fn(&Instance, &Options) -> Result<Answer, multiroute::Error>;

fn check_row(folder: &ReferenceFolder, row: &Row) -> Result<Vec<String>> {
    let (request, instance) = folder.request("flow", &row.network, &row.flags)?;
    compare_count("pairs", instance.pairs().len(), row.pairs)?;
    let timed = |column: &str, ask: Ask, options: &Options| -> Result<(Answer, f64)> {
        let started = Instant::now();
        let answer = ask(&instance, options).context(column.to_owned())?;
        let seconds = started.elapsed().as_secs_f64();
        compare_count("set_aside", answer.set_aside.len(), row.set_aside)?;
        ensure!(
            answer.undecided.is_empty(),
            "{column} leaves pairs undecided"
        );
        check_after_round_trip(&instance, answer.clone())?;
        Ok((answer, seconds))
    };
    let exactly = |column: &str, ask: Ask, options: &Options, expected: Option<f64>| {
        let (answer, seconds) = timed(column, ask, options)?;
        let is_vouched_for = answer.bound_certified || answer.method == Some(Method::Exact);
        ensure!(is_vouched_for, "the bound on {column} is not certified");
        compare(column, answer.value, expected)?;
        compare(&format!("the bound on {column}"), answer.bound, expected).map(|()| seconds)
    };
    let nearly = |column: &str, ask: Ask, options: &Options, expected: Option<f64>, margin: f64| {
        let Some(optimum) = expected else {
            return Ok(["-", "-"].map(String::from));
        };
        let (answer, seconds) = timed(column, ask, options)?;
        let value = answer.value.unwrap_or(f64::NAN);
        let allowed = optimum * (1.0 - TOLERANCE)..=optimum * (1.0 + margin);
        ensure!(
            allowed.contains(&value),
            "{column} is {value}, where the optimum is {optimum}"
        );
        let ratio = if optimum > 0.0 { value / optimum } else { 1.0 };
        Ok([format!("{ratio:.3}"), format!("{seconds:.2}")])
    };

    let (default, mut programs) = (Options::new(request.routes), 0.0);
    let programs_of: [(&str, Ask, Option<f64>); 6] = [
        ("routes", multiroute::routes, row.routes),
        ("flow", multiroute::flow, row.flow),
        ("capped", multiroute::capped, row.capped),
        ("concurrent", multiroute::concurrent, row.concurrent),
        ("upgrade", multiroute::upgrade, row.upgrade),
        (
            "lp1",
            |instance, options| multiroute::lp(instance, Program::Cut, options),
            row.lp1,
        ),
    ];
    for (column, ask, expected) in programs_of.into_iter().filter(|each| each.2.is_some()) {
        programs += exactly(column, ask, &default.clone().with_gap(GAP), expected)?;
    }
    if let Some(least) = row.sparsest_bound {
        // The surplus relaxation is solved at any effort above 0, and more effort only raises the bound.
        let options = default.clone().with_effort(0.01).with_gap(GAP);
        let (answer, seconds) = timed("sparsest_bound", multiroute::sparsest, &options)?;
        let bound = answer.bound.unwrap_or(f64::NAN);
        ensure!(
            bound >= least * (1.0 - TOLERANCE),
            "the sparsest cut's bound is {bound}, below {least}"
        );
        programs += seconds;
    }
    let rules: Vec<String> = instance
        .rules()
        .iter()
        .map(|rule| format!("{rule:?}"))
        .collect();
    let name = format!("{}/{}", short_name(&row.network, None), request.routes);
    let mut cells = vec![name, rules.join(" "), format!("{programs:.2}")];

    let in_modules = row
        .module
        .into_iter()
        .fold(default.clone(), Options::with_module);
    cells.extend(nearly(
        "upgrade_in_modules",
        multiroute::upgrade,
        &in_modules,
        row.upgrade_in_modules,
        MODULE_MARGIN,
    )?);
    cells.extend(nearly(
        "cheapest_cut",
        multiroute::cut,
        &default,
        row.cheapest_cut,
        CUT_MARGIN,
    )?);
    cells.push(match row.cheapest_cut {
        Some(_) => {
            let exact = default.with_method(Method::Exact);
            format!(
                "{:.2}",
                exactly("the exact cut", multiroute::cut, &exact, row.cheapest_cut)?
            )
        }
        None => "-".into(),
    });
    Ok(cells)
}
