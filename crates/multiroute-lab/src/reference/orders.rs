//! The rows of `purchases.csv` and `unsplit.csv`: what the search for orders and unsplit demands finds.

use std::time::Instant;

use anyhow::{Result, ensure};
use multiroute::{Answer, Instance, Options};
use serde::Deserialize;

use super::compare::{TOLERANCE, check_after_round_trip, compare_count};
use crate::reference_rows::{ReferenceFolder, short_name};
use crate::table::{Table, six_digits};

/// How far a cost may be above the best known on one row and in the geometric mean, and a value off an optimum.
const MARGIN: f64 = 0.05;
const MEAN_MARGIN: f64 = 0.01;
const OPTIMUM_MARGIN: f64 = 0.02;
/// How far the cost may be above our bound, in the geometric mean of the rows that have a `node_bound`.
const MEAN_GAP: f64 = 0.25;
/// How far our bound may be below that one, which is itself good to 0.2%.
const BOUND_MARGIN: f64 = 0.01;
/// Unless the table is asked for by name, only the rows with at most so many demands are run.
const FEW_DEMANDS: usize = 70;

#[derive(Debug, Deserialize)]
pub(super) struct Purchase {
    pub(super) network: String,
    flags: String,
    protected_demands: Option<usize>,
    best_known: f64,
    source: String,
    node_bound: Option<f64>,
}

impl Purchase {
    pub(super) fn is_quick(&self) -> bool {
        self.protected_demands
            .is_some_and(|demands| demands <= FEW_DEMANDS)
    }

    fn is_optimum(&self) -> bool {
        self.source.contains("optimum")
    }
}

#[derive(Debug, Deserialize)]
pub(super) struct Unsplit {
    pub(super) network: String,
    flags: String,
    carried_unsplit: f64,
    carried_split: f64,
}

type Ask = fn(&Instance, &Options) -> Result<Answer, multiroute::Error>;

/// The checked answer, how many pairs take part, and the cells that name the row and give its seconds.
fn run(
    folder: &ReferenceFolder,
    network: &str,
    command: &str,
    flags: &str,
    ask: Ask,
) -> Result<(Answer, usize, [String; 2])> {
    let (request, instance) = folder.request(command, network, flags)?;
    let started = Instant::now();
    let answer = ask(&instance, &request.options())?;
    let seconds = format!("{:.1}", started.elapsed().as_secs_f64());
    check_after_round_trip(&instance, answer.clone())?;
    let name = format!("{}/{}", short_name(network, None), request.routes);
    let pairs = instance.pairs().len() - answer.set_aside.len();
    Ok((answer, pairs, [name, seconds]))
}

/// A table of the rows that have an answer, and their means. These are judged only if the rows are `all` there are.
pub(super) fn check_purchases(
    folder: &ReferenceFolder,
    rows: &[Purchase],
    all: bool,
    failures: &mut Vec<String>,
) -> String {
    let mut table = Table::new("instance,s,cost,bound,cost/best known,cost/bound".split(','));
    let (mut over_known, mut over_bound) = (Vec::new(), Vec::new());
    for row in rows {
        let mut check = || {
            let (answer, pairs, cells) = run(
                folder,
                &row.network,
                "upgrade",
                &row.flags,
                multiroute::upgrade,
            )?;
            let (cost, bound, known) = (answer.value(), answer.bound(), row.best_known);
            let ratios = [cost / known, cost / bound].map(|ratio| format!("{ratio:.3}"));
            table.row(
                cells
                    .into_iter()
                    .chain([cost, bound].map(six_digits))
                    .chain(ratios),
            );
            over_known.extend((!row.is_optimum()).then_some(cost / known));
            over_bound.extend(row.node_bound.map(|_| cost / bound));
            compare_count(
                "protected_demands",
                pairs,
                row.protected_demands.unwrap_or(pairs),
            )?;
            let least = row.node_bound.unwrap_or(0.0) * (1.0 - BOUND_MARGIN);
            ensure!(
                (least..=known * (1.0 + TOLERANCE)).contains(&bound),
                "the bound is {bound}"
            );
            let allowed = match row.is_optimum() {
                true => known * (1.0 - TOLERANCE)..=known * (1.0 + OPTIMUM_MARGIN),
                false => 0.0..=known * (1.0 + MARGIN),
            };
            ensure!(
                allowed.contains(&cost),
                "the cost is {cost}, where {known} is known"
            );
            Ok(())
        };
        if let Err(error) = check() {
            failures.push(format!("{} {}: {error:#}", row.network, row.flags));
        }
    }
    let mut text = table.to_string();
    for (what, ratios, margin) in [
        ("best known", over_known, MEAN_MARGIN),
        ("bound", over_bound, MEAN_GAP),
    ] {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let line = format!(
            "cost/{what} is {mean:.4} in the geometric mean of {} rows",
            ratios.len()
        );
        if !ratios.is_empty() {
            text += &format!("\n{line}");
        }
        failures.extend((all && mean > 1.0 + margin).then_some(line));
    }
    text
}

pub(super) fn check_unsplit(
    folder: &ReferenceFolder,
    rows: &[Unsplit],
    failures: &mut Vec<String>,
) -> Table {
    let mut table = Table::new("instance,s,carried,bound,carried/optimum".split(','));
    for row in rows {
        let mut check = || {
            let flags = format!("{} --capped --unsplit", row.flags);
            let (answer, _, cells) = run(folder, &row.network, "flow", &flags, multiroute::capped)?;
            let (value, bound) = (answer.value(), answer.bound());
            let ratio = value / row.carried_unsplit;
            table.row(
                cells
                    .into_iter()
                    .chain([value, bound].map(six_digits))
                    .chain([format!("{ratio:.3}")]),
            );
            ensure!(
                (1.0 - OPTIMUM_MARGIN..=1.0 + TOLERANCE).contains(&ratio),
                "it carries {value}, not {}",
                row.carried_unsplit
            );
            ensure!(
                (bound / row.carried_split - 1.0).abs() <= BOUND_MARGIN,
                "the bound is {bound}"
            );
            Ok(())
        };
        if let Err(error) = check() {
            failures.push(format!(
                "{} {} --unsplit: {error:#}",
                row.network, row.flags
            ));
        }
    }
    table
}
