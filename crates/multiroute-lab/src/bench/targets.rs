//! The cases that have a target, each with its figure beside that.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::cases::Cases;
use super::job::{Measured, Question, Solver};
use super::sections::{LARGE_GAP, ours};
use crate::table::{Table, six_digits};

/// The time limit of an early cut, in seconds.
const EARLY: f64 = 5.0;
/// The time limit on the huge grid, in units.
const LIMIT: f64 = 1.1;

/// A table of figures, each beside its target.
pub(super) struct Figures(pub(super) Table);

impl Figures {
    pub(super) fn new() -> Self {
        Self(Table::new([
            "instance", "what", "measured", "figure", "target", "met",
        ]))
    }

    /// A figure that is to be at most its target.
    pub(super) fn add(
        &mut self,
        case: &str,
        what: &str,
        detail: String,
        [figure, target]: [f64; 2],
    ) {
        self.judge(
            case,
            what,
            detail,
            figure,
            (&target.to_string(), figure <= target),
        );
    }

    /// A figure with its target in words, and whether that is met.
    pub(super) fn judge(
        &mut self,
        case: &str,
        what: &str,
        detail: String,
        figure: f64,
        (target, met): (&str, bool),
    ) {
        let met = if met { "yes" } else { "no" };
        self.0
            .row([case, what, &detail, &format!("{figure:.2}"), target, met]);
    }
}

/// Cities, early answers, an order and a huge grid. Times are in units of `unit` seconds.
pub(super) fn section(cases: &Cases, unit: f64) -> Result<String> {
    let mut figures = Figures::new();
    let timed = |figures: &mut Figures, case: &str, what: &str, seconds: f64, target: f64| {
        figures.add(
            case,
            what,
            format!("{seconds:.2} s"),
            [seconds / unit, target],
        );
    };
    for (case, target) in cases.cities()?.into_iter().zip([0.2, 0.25]) {
        let own = case.measure(Question::Flow, ours(LARGE_GAP))?;
        timed(
            &mut figures,
            &case.name,
            "flow to 1%, U",
            own.seconds,
            target,
        );
    }

    let city = cases.city_with_trips()?;
    for (case, target) in [(&cases.many_pairs()?, 0.6), (&city, 1.2)] {
        let own = case.measure(Question::Concurrent, ours(LARGE_GAP))?;
        timed(
            &mut figures,
            &case.name,
            "concurrent flow to 1%, U",
            own.seconds,
            target,
        );
    }
    let ends = |run: &Measured| run.optimum.context("the cut has no figures");
    let [bound, cut] = ends(&city.measure(Question::Cut, ours(LARGE_GAP))?)?;
    let [early_bound, early_cut] = ends(&city.measure(
        Question::Cut,
        Solver::Limited {
            seconds: EARLY,
            gap: None,
        },
    )?)?;
    for (what, [more, less]) in [
        (
            format!("cut in {EARLY} s / without a limit"),
            [early_cut, cut],
        ),
        (
            format!("bound without a limit / in {EARLY} s"),
            [bound, early_bound],
        ),
    ] {
        let detail = format!("{} / {}", six_digits(more), six_digits(less));
        figures.add(&city.name, &what, detail, [more / less, 2.0]);
    }

    let (priced, unlimited) = (
        cases.priced()?,
        Solver::Limited {
            seconds: 100.0 * unit,
            gap: None,
        },
    );
    let own = priced.measure(Question::Upgrade, unlimited)?;
    timed(
        &mut figures,
        &priced.name,
        "unsplit order, U",
        own.seconds,
        3.0,
    );
    if let Some(mebibytes) = own.mebibytes {
        figures.add(
            &priced.name,
            "its memory, GiB",
            format!("{mebibytes:.0} MiB"),
            [mebibytes / 1024.0, 1.0],
        );
    }
    let [bound, cost] = ends(&own)?;
    let detail = format!("{} / {}", six_digits(cost), six_digits(bound));
    figures.judge(
        &priced.name,
        "its cost / bound",
        detail,
        cost / bound,
        ("none", true),
    );

    let (grid, limit) = (cases.huge_grid()?, (LIMIT * unit).round().max(1.0));
    let seconds = command(&["info"], &grid.network)?;
    timed(&mut figures, &grid.name, "info, U", seconds, 0.55);
    let seconds = command(&["cut", "--time-limit", &limit.to_string()], &grid.network)?;
    let what = format!("cut beyond a limit of {limit} s, U");
    timed(
        &mut figures,
        &grid.name,
        &what,
        (seconds - limit).max(0.0),
        0.22,
    );
    Ok(format!("Targets\n\n{}\nU is {unit:.2} s.\n", figures.0))
}

/// The seconds of a command on a network, with two threads.
pub(super) fn command(arguments: &[&str], network: &Path) -> Result<f64> {
    eprintln!("multiroute {} {}", arguments.join(" "), network.display());
    let words = arguments.iter().chain(&["--threads=2"]).map(OsStr::new);
    run(words.chain([network.as_os_str()]))
}

/// The seconds that the `multiroute` beside this program takes from start to end.
pub(super) fn run(arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<f64> {
    let name = format!("multiroute{}", std::env::consts::EXE_SUFFIX);
    let mut command = Command::new(std::env::current_exe()?.with_file_name(name));
    let started = Instant::now();
    let status = command.args(arguments).stdout(Stdio::null()).status();
    ensure!(
        status.context("cannot start multiroute")?.success(),
        "multiroute failed"
    );
    Ok(started.elapsed().as_secs_f64())
}
