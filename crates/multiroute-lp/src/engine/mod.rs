//! The two engines that pack bundles into capacities, and the order in which they run.
//!
//! A `task` has the demands and capacities of a reduced network, and a `goal` states a program over it.
//! Both engines get their bundles and bounds from the goal, and hand what they find to the `incumbent`, of
//! which `witness` makes an answer.

pub(crate) mod goal;
pub(crate) mod incumbent;
pub(crate) mod pricing;
pub(crate) mod simplex;
pub(crate) mod task;
pub(crate) mod witness;

mod first_order;
mod tie_break;

use std::time::{Duration, Instant};

use multiroute_graph::Stop;

use self::first_order::Lagrangian;
use self::incumbent::Incumbent;
use self::simplex::generate_columns;
use crate::{Engine, Error, Solution};

/// The first-order engine has stalled if this many rounds close less than a tenth of the gap. A
/// judgement: a run that converges needs fewer in all.
const STALL_ROUNDS: usize = 100;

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
            stopped: solution.stopped.or(self.stopped),
            failure: (self.failure.map(|error| error.to_string())).or(solution.failure),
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

/// Improves `best` until it reaches the gap, stalls or is stopped. If HiGHS fails, the first-order
/// engine carries on, and the failure is returned unless that reaches the gap.
fn run_engines(best: &mut Incumbent, mut engine: Engine, gap: f64) -> Option<Error> {
    let mut first_order = Lagrangian::new(best);
    let (granted, mut failure) = (best.control.clone(), None);
    let mut slowest = Duration::ZERO;
    while best.gap() > gap && best.control.stop().is_none() {
        let idle = first_order.idle_rounds();
        let hand_over = match engine {
            _ if idle > 10 * STALL_ROUNDS => break,
            Engine::FirstOrder => false,
            Engine::Simplex => true,
            Engine::Auto => best.gap() < hand_over_gap(best) || idle > STALL_ROUNDS,
        };
        if hand_over && !best.packing.is_empty() {
            failure = Some(generate_columns(best, gap).err()?);
            engine = Engine::FirstOrder;
        }
        first_order.recombine(best);
        let started = Instant::now();
        first_order.round(best);
        slowest = slowest.max(started.elapsed());
        // Checking the lengths takes about as long as a pass that prices them in full.
        if let Some(left) = granted.remaining() {
            best.control = granted
                .clone()
                .with_time_limit(left.saturating_sub(slowest));
        }
    }
    failure.filter(|_| best.gap() > gap)
}

/// The gap from which the simplex method is the quicker. A large master needs a better start.
/// The steps were tuned on the benchmark's exact programs.
fn hand_over_gap(best: &Incumbent) -> f64 {
    match best.packing.len() {
        ..=100 => 0.1,
        101..=300 => 0.04,
        _ => 0.003,
    }
}
