//! Runs the engines in turn.

use std::time::Instant;

use multiroute_graph::{Bundle, Instance, Program, Relaxation, Stop};

use crate::generation::generate_columns;
use crate::incumbent::Incumbent;
use crate::lagrangian::Lagrangian;
use crate::problem::Problem;
use crate::witness::witnesses;
use crate::{Engine, Error, Options, default_gap};

/// The first-order engine has stalled if this many rounds close less than a tenth of the gap.
const STALL_ROUNDS: usize = 100;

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
    /// The gap that was asked for.
    pub gap: f64,
    /// Why the run ended short of that gap, if it was stopped.
    pub stopped: Option<Stop>,
}

/// Solves a program for all pairs of the instance. Programs (7) and (8) have the same solution.
///
/// Pairs are priced on the current rayon pool, and the result does not depend on its size. Under a
/// deadline it stops one pricing pass early, which leaves the time to check the solution.
///
/// # Errors
///
/// If `routes` is 0, the gap is out of range, (11) has no demand, or HiGHS fails.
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
    let problem = Problem::new(instance, program, routes);
    let report = |lower: f64, upper: f64| {
        let [lower, upper] = [lower, upper].map(|side| Some(side * problem.objective_factor()));
        match program {
            Program::Cut => options
                .control
                .report("solving the relaxation", upper, lower),
            _ => options.control.report("routing the flow", lower, upper),
        }
    };
    let mut best = Incumbent::new(&problem, options.control.clone(), &report);
    // Leaves room for the rounding of the witnesses, and for stating the gap against either side.
    let target = gap / (1.0 + gap) * 0.999;
    // From inside the pool, a pass need not wake a thread and wait to be woken.
    rayon::scope(|_| span.in_scope(|| run_engines(&mut best, options.engine, target)))?;
    let stopped = best.control.stop().filter(|_| best.gap() > target);
    let (bundles, lengths, relaxation) = witnesses(best);
    tracing::info!(parent: &span,
        relaxation.lower,
        relaxation.upper,
        bundles = bundles.len(),
        "solved"
    );
    Ok(Solution {
        relaxation,
        bundles,
        lengths,
        gap,
        stopped,
    })
}

fn run_engines(best: &mut Incumbent, engine: Engine, gap: f64) -> Result<(), Error> {
    let mut first_order = Lagrangian::new(best.problem);
    let granted = best.control.clone();
    while best.gap() > gap && best.control.stop().is_none() {
        let idle = first_order.idle_rounds();
        let hand_over = match engine {
            Engine::FirstOrder if idle > 10 * STALL_ROUNDS => break,
            Engine::FirstOrder => false,
            Engine::Simplex => true,
            Engine::Auto => best.gap() < hand_over_gap(best) || idle > STALL_ROUNDS,
        };
        if hand_over && best.lower > 0.0 {
            return generate_columns(best, gap);
        }
        let started = Instant::now();
        first_order.round(best);
        // Checking the lengths takes about as long as pricing them, so leave time for that.
        if let Some(left) = granted.remaining() {
            best.control = granted
                .clone()
                .with_time_limit(left.saturating_sub(started.elapsed()));
        }
    }
    Ok(())
}

/// The gap from which the simplex method is the quicker. A large master needs a better start.
fn hand_over_gap(best: &Incumbent) -> f64 {
    if best.packing.len() <= 300 {
        0.04
    } else {
        0.003
    }
}
