//! The two engines that pack bundles into capacities, and the order in which they run.
//!
//! `task` states a program over a reduced network. Both engines get their bundles and bounds from
//! `pricing`, and hand what they find to the `incumbent`, of which `witness` makes an answer.

pub(crate) mod incumbent;
pub(crate) mod pricing;
pub(crate) mod simplex;
pub(crate) mod task;
pub(crate) mod witness;

mod first_order;
mod tie_break;

use std::time::{Duration, Instant};

use self::first_order::Lagrangian;
use self::incumbent::Incumbent;
use self::simplex::generate_columns;
use crate::{Engine, Error};

/// The first-order engine has stalled if this many rounds close less than a tenth of the gap.
const STALL_ROUNDS: usize = 100;

/// Improves `best` until it reaches the gap, stalls or is stopped. If HiGHS fails, the first-order
/// engine carries on, and the failure is returned unless that reaches the gap.
pub(crate) fn run_engines(best: &mut Incumbent, mut engine: Engine, gap: f64) -> Option<Error> {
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
fn hand_over_gap(best: &Incumbent) -> f64 {
    match best.packing.len() {
        ..=100 => 0.1,
        101..=300 => 0.04,
        _ => 0.003,
    }
}
