//! From an instance and a program to both sides of its solution.

use multiroute_graph::{Bundle, Instance, Program, Relaxation, RiskProof, Stop, Upgrade};

use crate::engine::incumbent::Incumbent;
use crate::engine::run_engines;
use crate::engine::task::{Goal, Task};
use crate::engine::witness::witnesses;
use crate::planning::detours::shorten_flow;
use crate::reduction::Capacities;
use crate::{Engine, Error, Options, one_pair};

/// Both sides of a program. They hold in exact arithmetic, in the sense of
/// [`Answer`](multiroute_graph::Answer), even if the run was stopped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The interval around the optimum that the bundles and the lengths prove.
    pub relaxation: Relaxation,
    /// The packing side, by pair.
    pub bundles: Vec<Bundle>,
    /// The covering side: one length for each edge.
    pub lengths: Vec<f64>,
    /// The lengths of the ways back, where directions have their own, as in an answer.
    pub reverse_lengths: Option<Vec<f64>>,
    /// With risk groups, what the lengths need to be believed, as in an answer.
    pub risk_proofs: Vec<RiskProof>,
    /// What to buy, for an [`upgrade`](crate::upgrade).
    pub upgrade: Option<Upgrade>,
    /// The gap that was asked for.
    pub gap: f64,
    /// Why the run ended short of that gap, if it was stopped.
    pub stopped: Option<Stop>,
    /// Why it ended short of that gap, if HiGHS failed.
    pub failure: Option<String>,
}

/// Solves a program for all pairs of the instance, under its rules. Programs (7) and (8) have the same solution.
///
/// Pairs are priced on the current rayon pool, and the result does not depend on its size. Under a
/// deadline it stops one pricing pass early, which leaves the time to check the solution.
///
/// # Errors
///
/// If `routes` is 0, the gap is out of range, (11) has no demand, or (1) meets risk groups.
/// A failure of HiGHS is no error, since both sides are valid without it.
pub fn solve(
    instance: &Instance,
    program: Program,
    routes: usize,
    options: &Options,
) -> Result<Solution, Error> {
    crate::check_question(instance, program, routes)?;
    let _span = tracing::info_span!("lp", program = u8::from(program), routes).entered();
    let goal = match program {
        Program::Cut => Goal::Surplus,
        Program::Concurrent => Goal::Share,
        _ => Goal::Total,
    };
    let capacities = match options.whole_links || program == Program::Cut {
        true => Capacities::Pooled,
        false => Capacities::EachWay,
    };
    pack(instance, goal, routes, capacities, options)
}

/// The most demand that fits on disjoint routes when no pair gets more than it asks. The lower end of
/// the solution's interval is the total that its bundles deliver.
///
/// # Errors
///
/// If `routes` is 0, or the gap is out of range.
pub fn capped(instance: &Instance, routes: usize, options: &Options) -> Result<Solution, Error> {
    let _span = tracing::info_span!("capped flow", routes).entered();
    pack(instance, Goal::Capped, routes, Capacities::EachWay, options)
}

fn pack(
    instance: &Instance,
    goal: Goal,
    routes: usize,
    capacities: Capacities,
    options: &Options,
) -> Result<Solution, Error> {
    let gap = options.checked_gap(instance, routes)?;
    let task = Task::new(instance, goal, routes, capacities);
    if let Some(solution) = one_pair::program::solve(&task, options, gap) {
        return Ok(solution);
    }
    let report = |lower: f64, upper: f64| {
        let [lower, upper] = [lower, upper].map(|side| Some(side * task.objective_factor()));
        match goal {
            Goal::Surplus => options
                .control
                .report("solving the relaxation", upper, lower),
            _ => options.control.report("routing the flow", lower, upper),
        }
    };
    let mut best = Incumbent::new(&task, options.control.clone(), &report);
    let ending = optimise(&mut best, options.engine, gap);
    if options.short_routes && goal != Goal::Surplus && best.control.stop().is_none() {
        rayon::scope(|_| shorten_flow(&mut best));
    }
    Ok(ending.complete(witnesses(best)))
}

/// How the engines ended.
pub(crate) struct Ending {
    gap: f64,
    stopped: Option<Stop>,
    failure: Option<Error>,
}

impl Ending {
    pub(crate) fn complete(self, solution: Solution) -> Solution {
        let (relaxation, bundles) = (solution.relaxation, solution.bundles.len());
        tracing::info!(relaxation.lower, relaxation.upper, bundles, "solved");
        Solution {
            gap: self.gap,
            stopped: self.stopped,
            failure: self.failure.map(|error| error.to_string()),
            ..solution
        }
    }
}

/// Runs the engines until the witnesses will be within `gap`.
pub(crate) fn optimise(best: &mut Incumbent, engine: Engine, gap: f64) -> Ending {
    // Leaves room for the rounding of the witnesses, and for stating the gap against either side.
    let target = gap / (1.0 + gap) * 0.999;
    let span = tracing::Span::current();
    // From inside the pool, a pass need not wake a thread and wait to be woken.
    let failure = rayon::scope(|_| span.in_scope(|| run_engines(best, engine, target)));
    Ending {
        gap,
        stopped: best.control.stop().filter(|_| best.gap() > target),
        failure,
    }
}
