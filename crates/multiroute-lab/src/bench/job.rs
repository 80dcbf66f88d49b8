//! One measurement. Each runs in a process of its own, so that its peak memory is its own.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use multiroute::graph::Relaxation;
use multiroute::lp::ArcSolver;
use multiroute::{Control, Instance, Options, Program};
use multiroute_request::Request;
use serde::{Deserialize, Serialize};

use crate::request;
use crate::usage::peak_mebibytes;

/// A job is repeated until it has taken this long in all, or has run [`MOST_RUNS`] times.
const ENOUGH_SECONDS: f64 = 1.5;
const MOST_RUNS: usize = 9;

/// An instance on disk, and how to read it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Case {
    pub(super) name: String,
    pub(super) network: PathBuf,
    pub(super) routes: usize,
    /// Further flags of the command.
    pub(super) flags: Vec<String>,
}

/// A linear program alone, or the command of this name.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Question {
    Lp(Program),
    Routes,
    Flow,
    Concurrent,
    Capped,
    Upgrade,
    Cut,
}

impl From<Program> for Question {
    fn from(program: Program) -> Self {
        Self::Lp(program)
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lp(program) => u8::from(*program).fmt(f),
            other => f.pad(&format!("{other:?}").to_lowercase()),
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Solver {
    /// Our engines. The time includes reading the files and the exact check.
    Ours { gap: f64, threads: usize },
    /// The same with two threads and a time limit. Without a gap, it is the default one.
    Limited { seconds: f64, gap: Option<f64> },
    /// The arc model. The time is that of HiGHS alone.
    Arc { interior_point: bool, seconds: f64 },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Job {
    case: Case,
    question: Question,
    solver: Solver,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Measured {
    pub(super) seconds: f64,
    pub(super) mebibytes: Option<f64>,
    pub(super) edges: usize,
    /// The pairs that have enough routes. The arc model does not count them.
    pub(super) pairs: Option<usize>,
    pub(super) undecided: usize,
    /// The interval around the optimum, unless time ran out.
    pub(super) optimum: Option<[f64; 2]>,
    /// A hash of the whole answer.
    pub(super) digest: u64,
}

impl Case {
    pub(super) fn read(&self) -> Result<Instance> {
        Ok(self.request()?.1)
    }

    fn request(&self) -> Result<(Request, Instance)> {
        let routes = format!("--routes={}", self.routes);
        let flags = self.flags.iter().chain([&routes]);
        request::read("flow", &self.network, flags, Path::new(""))
    }

    /// The run with the median time.
    pub(super) fn measure(
        &self,
        question: impl Into<Question>,
        solver: Solver,
    ) -> Result<Measured> {
        let question = question.into();
        eprintln!("{}, h = {}, {question}, {solver:?}", self.name, self.routes);
        let job = serde_json::to_string(&Job {
            case: self.clone(),
            question,
            solver,
        })?;
        let mut runs: Vec<Measured> = Vec::new();
        while runs.len() < MOST_RUNS
            && runs.iter().map(|run| run.seconds).sum::<f64>() < ENOUGH_SECONDS
        {
            let mut child = Command::new(std::env::current_exe()?);
            let output = child
                .args(["bench", "--job", &job])
                .stderr(Stdio::inherit())
                .output()?;
            ensure!(output.status.success(), "the run on {} failed", self.name);
            runs.push(serde_json::from_slice(&output.stdout)?);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(runs.swap_remove(runs.len() / 2))
    }
}

/// The other side of [`Case::measure`]: runs a job in this process and returns the reply.
pub(super) fn serve(job: &str) -> Result<String> {
    let job: Job = serde_json::from_str(job)?;
    let measured = match job.solver {
        Solver::Ours { gap, threads } => run_ours(&job, threads, Some(gap), Control::new())?,
        Solver::Limited { seconds, gap } => {
            let control = Control::new().with_time_limit(Duration::try_from_secs_f64(seconds)?);
            run_ours(&job, 2, gap, control)?
        }
        Solver::Arc {
            interior_point,
            seconds,
        } => {
            let solver = if interior_point {
                ArcSolver::InteriorPoint
            } else {
                ArcSolver::Simplex
            };
            run_arc(&job, solver, Duration::try_from_secs_f64(seconds)?)?
        }
    };
    Ok(serde_json::to_string(&measured)?)
}

fn run_ours(job: &Job, threads: usize, gap: Option<f64>, control: Control) -> Result<Measured> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global()?;
    let started = Instant::now();
    let (request, instance) = job.case.request()?;
    let options = request.options().with_control(control);
    let options = gap.into_iter().fold(options, Options::with_gap);
    let answer = match job.question {
        Question::Lp(program) => multiroute::lp(&instance, program, &options),
        Question::Routes => multiroute::routes(&instance, &options),
        Question::Flow => multiroute::flow(&instance, &options),
        Question::Concurrent => multiroute::concurrent(&instance, &options),
        Question::Capped => multiroute::capped(&instance, &options),
        Question::Upgrade => multiroute::upgrade(&instance, &options),
        Question::Cut => multiroute::cut(&instance, &options),
    }?;
    let (seconds, mebibytes) = (started.elapsed().as_secs_f64(), peak_mebibytes());
    let (value, bound) = answer
        .value
        .zip(answer.bound)
        .context("no pair has demand")?;
    let ends = Relaxation::new(value.min(bound), value.max(bound));
    // A search of cases can end short of the gap, and the table shows where.
    let may_fall_short = job.question == Question::Cut || instance.rule_beyond_view().is_some();
    ensure!(
        gap.is_none_or(|gap| ends.gap() <= gap) || may_fall_short,
        "the gap stayed at {}",
        ends.gap()
    );
    let mut hasher = DefaultHasher::new();
    serde_json::to_string(&answer)?.hash(&mut hasher);
    Ok(Measured {
        seconds,
        mebibytes,
        edges: instance.edges().len(),
        pairs: Some(instance.pairs().len() - answer.set_aside.len() - answer.undecided.len()),
        undecided: answer.undecided.len(),
        optimum: Some([ends.lower, ends.upper]),
        digest: hasher.finish(),
    })
}

fn run_arc(job: &Job, solver: ArcSolver, limit: Duration) -> Result<Measured> {
    let instance = job.case.read()?;
    let Question::Lp(program) = job.question else {
        bail!("only a linear program has an arc model");
    };
    let model = multiroute::arc_model(&instance, program, &Options::new(job.case.routes))?;
    let started = Instant::now();
    let optimum = model.solve(solver, &Control::new().with_time_limit(limit))?;
    Ok(Measured {
        seconds: started.elapsed().min(limit).as_secs_f64(),
        mebibytes: peak_mebibytes(),
        edges: instance.edges().len(),
        pairs: None,
        undecided: 0,
        optimum: optimum.map(|value| [value; 2]),
        digest: 0,
    })
}
