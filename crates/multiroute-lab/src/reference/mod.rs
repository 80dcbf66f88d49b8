//! `cargo xtask reference`: our readers and programs against values computed independently.

mod compare;
mod fallback;
mod losses;
mod orders;
mod rules;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use multiroute::{Answer, Instance, Options, Program};
use serde::de::DeserializeOwned;

use self::compare::{GAP, check_after_round_trip, compare, compare_count};
use crate::reference_rows::{NetworkRow, OptimaRow, ReferenceFolder, short_name};
use crate::table::{Table, six_digits};

/// The arguments of the command.
#[derive(clap::Args)]
pub struct Args {
    /// A folder that holds data/ and reference/
    folder: PathBuf,
    /// Compare only the rows whose network has this in its name
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        hide_default_value = true
    )]
    only: String,
    /// Compare only these tables. Of purchases, only a few rows are run unless it is named here, and of critical none
    #[arg(long, value_enum, value_delimiter = ',')]
    tables: Vec<Source>,
}

/// A table of reference values.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Source {
    Networks,
    Optima,
    Rules,
    Limits,
    Fallback,
    Purchases,
    Unsplit,
    Failures,
    Worst,
    Critical,
}

impl Args {
    /// The chosen rows of a table. Only the first two tables, and one that is asked for by name, must be there.
    fn rows<Row: DeserializeOwned>(
        &self,
        folder: &ReferenceFolder,
        source: Source,
        network: fn(&Row) -> &str,
    ) -> Result<Vec<Row>> {
        let table = format!("{source:?}.csv").to_lowercase();
        let mut rows = match source {
            _ if self.tables.contains(&source) => folder.rows(&table)?,
            _ if !self.tables.is_empty() => Vec::new(),
            Source::Critical => Vec::new(),
            Source::Networks | Source::Optima => folder.rows(&table)?,
            _ => folder.optional_rows(&table)?,
        };
        rows.retain(|row| network(row).contains(&self.only));
        Ok(rows)
    }
}

/// Compares every row, prints the table and the mismatches, and says whether there were none.
pub fn run(args: &Args) -> Result<bool> {
    let folder = ReferenceFolder::open(&args.folder)?;
    let networks = args.rows(&folder, Source::Networks, |row: &NetworkRow| &row.file)?;
    let optima = args.rows(&folder, Source::Optima, |row: &OptimaRow| &row.network)?;
    let mut rules = Vec::new();
    for source in [Source::Rules, Source::Limits] {
        rules.extend(args.rows(&folder, source, |row: &rules::Row| &row.network)?);
    }
    let fallbacks = args.rows(&folder, Source::Fallback, |row: &fallback::Row| {
        &row.network
    })?;
    let mut purchases = args.rows(&folder, Source::Purchases, |row: &orders::Purchase| {
        &row.network
    })?;
    let has_all_purchases = args.tables.contains(&Source::Purchases);
    purchases.retain(|row| has_all_purchases || row.is_quick());
    let unsplit = args.rows(&folder, Source::Unsplit, |row: &orders::Unsplit| {
        &row.network
    })?;
    let mut losses = args.rows(&folder, Source::Failures, |row: &losses::Row| &row.network)?;
    let of_links = args.rows(&folder, Source::Worst, |row: &losses::LinksRow| {
        &row.network
    })?;
    losses.extend(of_links.into_iter().map(losses::Row::from));
    let critical = args.rows(&folder, Source::Critical, |row: &losses::CriticalRow| {
        &row.network
    })?;
    let mut failures = Vec::new();
    for row in &networks {
        if let Err(error) = check_network(&folder, row) {
            failures.push(format!("{}: {error:#}", row.file));
        }
    }
    let mut matched = Vec::new();
    for row in &optima {
        match check_optima(&folder, row) {
            Ok(checked) => matched.push(checked),
            Err(error) => failures.push(format!("{}, h = {}: {error:#}", name(row), row.routes)),
        }
    }

    if !optima.is_empty() {
        println!("{}\n{}", table(&matched), timing(&matched));
    }
    if !rules.is_empty() {
        println!("\n{}", rules::check(&folder, &rules, &mut failures));
    }
    if !fallbacks.is_empty() {
        println!("\n{}", fallback::check(&folder, &fallbacks, &mut failures));
    }
    if !purchases.is_empty() {
        let all = has_all_purchases && args.only.is_empty();
        println!(
            "\n{}",
            orders::check_purchases(&folder, &purchases, all, &mut failures)
        );
    }
    if !unsplit.is_empty() {
        println!(
            "\n{}",
            orders::check_unsplit(&folder, &unsplit, &mut failures)
        );
    }
    if !losses.is_empty() {
        println!("\n{}", losses::check(&folder, &losses, &mut failures));
    }
    if !critical.is_empty() {
        println!(
            "\n{}",
            losses::check_critical(&folder, &critical, &mut failures)
        );
    }
    for failure in &failures {
        println!("FAILED {failure}");
    }
    let passed = (purchases.len()
        + unsplit.len()
        + networks.len()
        + optima.len()
        + rules.len()
        + losses.len()
        + critical.len()
        + fallbacks.len())
    .saturating_sub(failures.len());
    println!("reference: {passed} passed, {} failed", failures.len());
    Ok(failures.is_empty())
}

fn check_network(folder: &ReferenceFolder, row: &NetworkRow) -> Result<()> {
    let instance = folder.instance(&row.file, None)?;
    compare_count("edges", instance.edges().len(), row.edges)?;
    compare_count("pairs", instance.pairs().len(), row.pairs)?;
    let capacity = instance.capacities().iter().sum();
    compare("total_capacity", Some(capacity), Some(row.total_capacity))?;
    let demand = instance.pairs().iter().map(|pair| pair.demand).sum();
    compare("total_demand", Some(demand), Some(row.total_demand))
}

/// A row that matched.
struct Checked<'a> {
    row: &'a OptimaRow,
    /// Our values for `lp1`, `flow` and `concurrent`.
    values: Vec<Option<f64>>,
    solving: Duration,
    checking: Duration,
}

fn check_optima<'a>(folder: &ReferenceFolder, row: &'a OptimaRow) -> Result<Checked<'a>> {
    type Solve = fn(&Instance, &Options) -> Result<Answer, multiroute::Error>;
    let lp1: Solve = |instance, options| multiroute::lp(instance, Program::Cut, options);
    let questions: [(&str, Solve, Option<f64>); 3] = [
        ("lp1", lp1, Some(row.lp1)),
        ("flow", multiroute::flow, Some(row.flow)),
        ("concurrent", multiroute::concurrent, row.concurrent),
    ];
    let instance = folder.instance(&row.network, row.pairs.as_deref())?;
    let options = Options::new(row.routes).with_gap(GAP);
    let mut checked = Checked {
        row,
        values: Vec::new(),
        solving: Duration::ZERO,
        checking: Duration::ZERO,
    };
    for (column, solve, expected) in questions {
        let started = Instant::now();
        let answer = solve(&instance, &options)?;
        let elapsed = started.elapsed();

        let connected = instance.pairs().len() - answer.set_aside.len();
        compare_count("connected_pairs", connected, row.connected_pairs)?;
        compare(column, answer.value, expected)?;
        compare(&format!("the bound on {column}"), answer.bound, expected)?;
        checked.values.push(answer.value);

        // The library's call ends with the same check, which is no part of solving.
        let checking = check_after_round_trip(&instance, answer)?;
        checked.solving += elapsed.saturating_sub(checking);
        checked.checking += checking;
    }
    Ok(checked)
}

fn name(row: &OptimaRow) -> String {
    short_name(&row.network, row.pairs.as_deref())
}

fn table(matched: &[Checked]) -> Table {
    let header = "instance,h,pairs,lp1,flow,concurrent,solve ms,check ms";
    let mut table = Table::new(header.split(','));
    for checked in matched {
        let row = checked.row;
        let counts = [row.routes, row.connected_pairs].map(|count| count.to_string());
        let values = checked.values.iter();
        let values = values.map(|value| value.map_or("-".to_owned(), six_digits));
        let times = [checked.solving, checked.checking];
        let times = times.map(|time| format!("{:.1}", 1e3 * time.as_secs_f64()));
        let cells = [name(row)].into_iter().chain(counts);
        table.row(cells.chain(values).chain(times));
    }
    table
}

fn timing(matched: &[Checked]) -> String {
    let solving: Duration = matched.iter().map(|row| row.solving).sum();
    let checking: Duration = matched.iter().map(|row| row.checking).sum();
    let quicker = matched.iter().filter(|row| row.checking < row.solving);
    format!(
        "Solving took {solving:.2?} and checking {checking:.2?}. Checking was quicker on {} of {} rows.",
        quicker.count(),
        matched.len()
    )
}
