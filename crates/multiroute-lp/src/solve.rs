//! From an instance and a program to both sides of its solution.

use multiroute_graph::{Bundle, Instance, Program, Relaxation, Stop};

use crate::engine::incumbent::Incumbent;
use crate::engine::run_engines;
use crate::engine::task::{Goal, Task};
use crate::engine::witness::witnesses;
use crate::reduction::Capacities;
use crate::{Error, Options, default_gap};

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
/// If `routes` is 0, the gap is out of range, or (11) has no demand. A failure of
/// HiGHS is no error, since both sides are valid without it.
pub fn solve(
    instance: &Instance,
    program: Program,
    routes: usize,
    options: &Options,
) -> Result<Solution, Error> {
    crate::check_question(instance, program, routes)?;
    let gap = options.gap.unwrap_or_else(|| default_gap(instance));
    if !(0.0..1.0).contains(&gap) {
        return Err(Error::Gap(gap));
    }
    let span = tracing::info_span!("lp", program = u8::from(program), routes);
    let goal = match program {
        Program::Cut => Goal::Surplus,
        Program::Concurrent => Goal::Share,
        _ => Goal::Total,
    };
    let capacities = match options.whole_links || program == Program::Cut {
        true => Capacities::Pooled,
        false => Capacities::EachWay,
    };
    let task = Task::new(instance, goal, routes, capacities);
    let report = |lower: f64, upper: f64| {
        let [lower, upper] = [lower, upper].map(|side| Some(side * task.objective_factor()));
        match program {
            Program::Cut => options
                .control
                .report("solving the relaxation", upper, lower),
            _ => options.control.report("routing the flow", lower, upper),
        }
    };
    let mut best = Incumbent::new(&task, options.control.clone(), &report);
    // Leaves room for the rounding of the witnesses, and for stating the gap against either side.
    let target = gap / (1.0 + gap) * 0.999;
    // From inside the pool, a pass need not wake a thread and wait to be woken.
    let failure =
        rayon::scope(|_| span.in_scope(|| run_engines(&mut best, options.engine, target)));
    let stopped = best.control.stop().filter(|_| best.gap() > target);
    let found = witnesses(best);
    let (relaxation, bundles) = (found.relaxation, found.bundles.len());
    tracing::info!(parent: &span, relaxation.lower, relaxation.upper, bundles, "solved");
    Ok(Solution {
        relaxation,
        bundles: found.bundles,
        lengths: found.lengths,
        reverse_lengths: found.reverse_lengths,
        gap,
        stopped,
        failure: failure.map(|error| error.to_string()),
    })
}
