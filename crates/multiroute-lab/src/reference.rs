//! `cargo xtask reference`: our readers and programs against values computed independently.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use multiroute::duality::verify;
use multiroute::{Answer, Instance, Options, Program};
use multiroute_io::{Outcome, ResultFile};

use crate::reference_rows::{NetworkRow, OptimaRow, ReferenceFolder, short_name};
use crate::table::{Table, six_digits};

/// The relative difference up to which a figure matches.
const TOLERANCE: f64 = 1e-6;
/// The gap to solve to, which leaves room within the tolerance for the reference's own error.
const GAP: f64 = 5e-7;

/// The arguments of the command.
#[derive(clap::Args)]
pub struct Args {
    /// A folder that holds data/ and reference/
    folder: PathBuf,
}

/// Compares every row, prints the table and the mismatches, and says whether there were none.
pub fn run(args: &Args) -> Result<bool> {
    let folder = ReferenceFolder::open(&args.folder)?;
    let (networks, optima) = (folder.networks()?, folder.optima()?);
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

    println!("{}\n{}", table(&matched), timing(&matched));
    for failure in &failures {
        println!("FAILED {failure}");
    }
    let passed = networks.len() + optima.len() - failures.len();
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

/// Saves the answer as JSON, reads it back and verifies it. Returns the time of the last step.
fn check_after_round_trip(instance: &Instance, answer: Answer) -> Result<Duration> {
    let saved = ResultFile::new(instance.clone(), answer);
    let read = ResultFile::from_json(saved.to_json(), "the saved result")?;
    let (Outcome::Answer(answer), true) = (&read.outcome, read == saved) else {
        bail!("the result changed on its way through JSON");
    };
    let started = Instant::now();
    verify(&read.instance, answer)?;
    Ok(started.elapsed())
}

fn compare(what: &str, found: Option<f64>, expected: Option<f64>) -> Result<()> {
    let matches = match (found, expected) {
        (Some(found), Some(expected)) => {
            expected.is_finite() && (found - expected).abs() <= TOLERANCE * expected.abs()
        }
        _ => found == expected,
    };
    if !matches {
        let shown = |figure: Option<f64>| figure.map_or("absent".to_owned(), |f| f.to_string());
        bail!("{what} is {}, not {}", shown(found), shown(expected));
    }
    Ok(())
}

fn compare_count(what: &str, found: usize, expected: usize) -> Result<()> {
    if found != expected {
        bail!("{what} is {found}, not {expected}");
    }
    Ok(())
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
