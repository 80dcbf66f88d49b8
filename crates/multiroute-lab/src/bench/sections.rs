//! The tables of the benchmark.

use anyhow::{Result, ensure};
use multiroute::{Program, Status};

use super::cases::Cases;
use super::job::{Case, Measured, Question, Solver};
use crate::table::{Table, six_digits};

const PROGRAMS: [Program; 3] = [Program::Cut, Program::Flow, Program::Concurrent];
pub(super) const LARGE_GAP: f64 = 0.01;
/// The columns that [`describe`] fills.
const DESCRIPTION: [&str; 5] = ["instance", "edges", "pairs", "h", "question"];

pub(super) fn ours(gap: f64) -> Solver {
    Solver::Ours { gap, threads: 2 }
}

/// Our engines against the faster of the arc model's two solvers.
pub(super) fn exact(cases: &Cases, arc_limit: f64) -> Result<String> {
    let own = beside_arc(cases.exact()?, arc_limit, None)?;
    let drawn = beside_arc(cases.uneven()?, arc_limit, Some(150.0))?;
    let quick = beside_arc(cases.quick()?, arc_limit, Some(200.0))?;
    Ok(format!(
        "To a gap of 1e-6\n\n{own}\n\nWith random pairs and capacities\n\n{drawn} The least should be 70.\n\n\
         The same where the arc model is quick\n\n{quick}\n"
    ))
}

/// `target` is for the geometric mean of the ratios.
fn beside_arc(cases: Vec<Case>, arc_limit: f64, target: Option<f64>) -> Result<String> {
    let mut table = table(&[
        "ours s",
        "ours MiB",
        "arc s",
        "arc MiB",
        "arc solver",
        "ratio",
    ]);
    let mut ratios = Vec::new();
    for case in cases {
        for program in [Program::Cut, Program::Flow] {
            let own = case.measure(program, ours(Status::OPTIMAL_GAP))?;
            let (arc, solver) = best_arc(&case, program, arc_limit)?;
            ensure_overlap(&case, &own, arc.optimum, "the arc model")?;
            ratios.push(arc.seconds / own.seconds);
            let rest = [
                solver.to_owned(),
                format!("{:.0}", arc.seconds / own.seconds),
            ];
            table.row(
                describe(&case, program, &own)
                    .chain(cost(&own))
                    .chain(cost(&arc))
                    .chain(rest),
            );
        }
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
    let verdict = target.map_or(String::new(), |target| {
        let word = if mean >= target { "meets" } else { "misses" };
        format!(" The mean {word} its target of {target}.")
    });
    Ok(format!(
        "{table}\nThe ratio is {mean:.0} in geometric mean, and at least {least:.0}.{verdict}"
    ))
}

/// The simplex method runs second, and only for as long as it could still be the faster.
fn best_arc(case: &Case, program: Program, seconds: f64) -> Result<(Measured, &'static str)> {
    let interior = case.measure(
        program,
        Solver::Arc {
            interior_point: true,
            seconds,
        },
    )?;
    let simplex = case.measure(
        program,
        Solver::Arc {
            interior_point: false,
            seconds: interior.seconds,
        },
    )?;
    Ok(match (simplex.optimum, interior.optimum) {
        (Some(_), _) => (simplex, "simplex"),
        (None, Some(_)) => (interior, "interior point"),
        (None, None) => (interior, "neither finished"),
    })
}

/// Large networks with two threads and with one, which must give the same answer.
pub(super) fn large(cases: &Cases) -> Result<String> {
    let mut table = table(&["lower", "upper", "s", "MiB", "s, 1 thread", "speed-up"]);
    let mut totals = [0.0; 2];
    for (case, known) in cases.large()? {
        for program in PROGRAMS {
            let two = case.measure(program, ours(LARGE_GAP))?;
            let one = case.measure(
                program,
                Solver::Ours {
                    gap: LARGE_GAP,
                    threads: 1,
                },
            )?;
            ensure!(
                one.digest == two.digest,
                "{}: the thread count changed the answer",
                case.name
            );
            ensure_overlap(
                &case,
                &two,
                known.filter(|_| program == Program::Cut),
                "the reference",
            )?;
            totals = [totals[0] + one.seconds, totals[1] + two.seconds];
            let rest = [seconds(&one), format!("{:.2}", one.seconds / two.seconds)];
            table.row(
                describe(&case, program, &two)
                    .chain(interval(&two))
                    .chain(cost(&two))
                    .chain(rest),
            );
        }
    }
    let speed_up = totals[0] / totals[1];
    Ok(format!(
        "To a gap of 1%\n\n{table}\nIn total, two threads are {speed_up:.2} times as fast as one, with identical answers.\n"
    ))
}

/// A small gap on a hard instance, and a great many pairs.
pub(super) fn extremes(cases: &Cases) -> Result<String> {
    let mut table = table(&["gap", "lower", "upper", "s", "MiB"]);
    for (case, gap) in [
        (cases.hard()?, Status::OPTIMAL_GAP),
        (cases.many_pairs()?, LARGE_GAP),
    ] {
        for program in PROGRAMS {
            let own = case.measure(program, ours(gap))?;
            table.row(
                describe(&case, program, &own)
                    .chain([six_digits(gap)])
                    .chain(interval(&own))
                    .chain(cost(&own)),
            );
        }
    }
    Ok(format!("Extremes\n\n{table}"))
}

/// How time and memory grow with the pairs, and with the edges.
pub(super) fn scaling(cases: &Cases) -> Result<String> {
    let mut table = table(&["s", "MiB", "time growth", "memory growth"]);
    for series in [
        [(600, 200), (600, 2000), (600, 20_000)],
        [(300, 20), (3000, 20), (30_000, 20)],
    ] {
        let mut previous: Option<Measured> = None;
        for (nodes, pairs) in series {
            let case = cases.geometric(nodes, pairs, 2)?;
            let own = case.measure(Program::Cut, ours(LARGE_GAP))?;
            let growth = |of: fn(&Measured) -> Option<f64>| {
                let ratio = of(&own).zip(previous.as_ref().and_then(of));
                ratio.map_or("-".into(), |(now, before)| format!("{:.1}", now / before))
            };
            let growths = [growth(|run| Some(run.seconds)), growth(|run| run.mebibytes)];
            table.row(
                describe(&case, Program::Cut, &own)
                    .chain(cost(&own))
                    .chain(growths),
            );
            previous = Some(own);
        }
    }
    Ok(format!("Growth, at a gap of 1%\n\n{table}"))
}

/// The large networks with one-way links and node-disjoint routes, beside the same without.
pub(super) fn rules(cases: &Cases) -> Result<String> {
    let mut table = table(&["lower", "upper", "s", "MiB", "plain s", "ratio"]);
    for (plain, _) in cases.large()? {
        let mut case = plain.clone();
        // The generated networks have no directions.
        case.flags
            .extend(cases.folder.is_some().then(|| "--directed".into()));
        case.flags.push("--disjoint=nodes".into());
        for question in PROGRAMS
            .map(Question::Lp)
            .into_iter()
            .chain([Question::Cut])
        {
            let own = case.measure(question, ours(LARGE_GAP))?;
            let other =
                (question != Question::Cut).then(|| plain.measure(question, ours(LARGE_GAP)));
            let rest = other
                .transpose()?
                .map_or(["-", "-"].map(String::from), |other| {
                    [
                        seconds(&other),
                        format!("{:.2}", own.seconds / other.seconds),
                    ]
                });
            table.row(
                describe(&case, question, &own)
                    .chain(interval(&own))
                    .chain(cost(&own))
                    .chain(rest),
            );
        }
    }
    Ok(format!(
        "With --directed --disjoint nodes, to a gap of 1%\n\n{table}"
    ))
}

/// The seconds of U: the arc model's time for (1) on the last instance of [`exact`].
pub(super) fn unit(cases: &Cases, arc_limit: f64) -> Result<f64> {
    let yardstick = cases.exact()?.pop().expect("there are exact cases");
    Ok(best_arc(&yardstick, Program::Cut, arc_limit)?.0.seconds)
}

/// A planner's questions on tens of thousands of pairs and under risk groups, in units of `unit` seconds.
pub(super) fn planning(cases: &Cases, unit: f64) -> Result<String> {
    let mut table = table(&["lower", "upper", "s", "MiB", "U"]);
    for case in [cases.many_pairs()?, cases.ducted(410, 300, 100, 2)?] {
        for question in [
            Question::Routes,
            Question::Flow,
            Question::Concurrent,
            Question::Capped,
            Question::Upgrade,
        ] {
            let own = case.measure(question, ours(LARGE_GAP))?;
            let units = format!("{:.2}", own.seconds / unit);
            table.row(
                describe(&case, question, &own)
                    .chain(interval(&own))
                    .chain(cost(&own))
                    .chain([units]),
            );
        }
    }
    Ok(format!(
        "Planning, to a gap of 1%\n\n{table}\nU is {unit:.2} s.\n"
    ))
}

fn ensure_overlap(case: &Case, own: &Measured, other: Option<[f64; 2]>, whose: &str) -> Result<()> {
    if let Some((ours, theirs)) = own.optimum.zip(other) {
        let slack = 1.0 + Status::OPTIMAL_GAP;
        let overlap = ours[0] <= theirs[1] * slack && theirs[0] <= ours[1] * slack;
        ensure!(
            overlap,
            "{}: we have {ours:?} and {whose} has {theirs:?}",
            case.name
        );
    }
    Ok(())
}

fn table(columns: &[&str]) -> Table {
    Table::new(DESCRIPTION.iter().chain(columns))
}

fn describe(
    case: &Case,
    question: impl Into<Question>,
    own: &Measured,
) -> std::vec::IntoIter<String> {
    let counts = [own.edges, own.pairs.unwrap_or(0), case.routes];
    let mut cells = vec![case.name.clone()];
    cells.extend(counts.map(|count| count.to_string()));
    cells.push(question.into().to_string());
    cells.into_iter()
}

fn interval(run: &Measured) -> [String; 2] {
    run.optimum.unwrap_or_default().map(six_digits)
}

fn cost(run: &Measured) -> [String; 2] {
    [
        seconds(run),
        run.mebibytes
            .map_or("-".into(), |peak| format!("{peak:.0}")),
    ]
}

fn seconds(run: &Measured) -> String {
    format!("{:.*}", if run.seconds < 1.0 { 3 } else { 2 }, run.seconds)
}
