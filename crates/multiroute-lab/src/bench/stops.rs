//! How far beyond their time limits some slow commands end.

use anyhow::{Result, bail};
use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::{Outcome, ResultFile};

use super::cases::Cases;
use super::job::Case;
use super::targets::{Figures, command};
use crate::table::six_digits;

/// The seconds by which a command may pass its limit.
const BEYOND: f64 = 1.5;
const ALL_PAIRS: &str = "flow --all-pairs --disjoint nodes";
/// In so many seconds, that flow is to be above 0.
const FIRST_FLOW: f64 = 10.0;

/// Each command is run once, from start to end.
pub(super) fn section(cases: &Cases) -> Result<String> {
    let geometric = generate(&GenerateOptions::new(Family::Geometric).with_size(1000))?;
    let geometric = cases.saved("geometric-1000".to_owned(), &geometric, 2)?;
    let (city, (roads, pairs)) = (cases.city_with_trips()?, cases.city_with_pair_list(200)?);
    let saved = cases.scratch.join("flow.json");
    let [pairs, output] = [&pairs, &saved].map(|path| path.to_string_lossy());
    let upgrade = "upgrade --directed --disjoint nodes --growth 100 --module 500";
    let runs: [(&Case, &str, &[&str], f64); 5] = [
        (&geometric, ALL_PAIRS, &[], 2.0),
        (&city, "flow --directed --disjoint nodes", &[], 2.0),
        (
            &city,
            "worst --links 2 --directed --disjoint nodes",
            &[],
            2.0,
        ),
        (&roads, upgrade, &["--pairs", &pairs], 8.0),
        (&geometric, ALL_PAIRS, &["--output", &output], FIRST_FLOW),
    ];
    let mut figures = Figures::new();
    for (case, line, files, limit) in runs {
        let line = format!("{line} --time-limit {limit}");
        let arguments: Vec<&str> = line.split(' ').chain(files.iter().copied()).collect();
        let seconds = command(&arguments, &case.network)?;
        let (what, beyond) = (format!("{line}, s beyond"), (seconds - limit).max(0.0));
        figures.add(
            &case.name,
            &what,
            format!("{seconds:.2} s"),
            [beyond, BEYOND],
        );
    }
    let Outcome::Answer(answer) = ResultFile::read_path(&saved)?.outcome else {
        bail!("the saved flow is no single answer");
    };
    let (flow, what) = (
        answer.value.unwrap_or(0.0),
        format!("the flow in {FIRST_FLOW} s"),
    );
    let bound = format!("bound {}", answer.bound.map_or("-".to_owned(), six_digits));
    figures.judge(&geometric.name, &what, bound, flow, ("above 0", flow > 0.0));
    Ok(format!("Time limits\n\n{}", figures.0))
}
