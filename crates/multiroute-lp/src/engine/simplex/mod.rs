//! The exact engine: column generation with the simplex method.
//!
//! **Method.** Solve the [`Master`], price at a point between its lengths and the best feasible
//! ones, and add the bundles that pay. The mixture damps the swings of the master's lengths, and
//! either yields bundles or is nearly feasible itself, which lowers the upper bound. When it yields
//! none, first the mixture and then the tie-breaking are dropped for that round.
//!
//! **Guarantee.** It ends at the gap asked for, or when the master's own lengths yield no bundle,
//! which is the optimum up to the tolerances of HiGHS.
//!
//! **Complexity.** A round is one pass of the oracle and a warm-started solve, which dominates.

pub(crate) mod master;

use self::master::Master;
use crate::Error;
use crate::engine::incumbent::Incumbent;
use crate::engine::tie_break::break_ties;

/// The weight of the feasible lengths in the mixture, and the part of the gap that is spent on
/// breaking ties, for each attempt to find bundles. The first is Wentges' smoothing, and the last the
/// master's own lengths, which alone can show that there is no bundle.
const ATTEMPTS: [(f64, f64); 3] = [(0.4, 0.1), (0.0, 1e-3), (0.0, 0.0)];

/// Improves `best`, whose packing must have some value, until `gap` is reached or the run stops.
pub(crate) fn generate_columns(best: &mut Incumbent, gap: f64) -> Result<(), Error> {
    let mut master = Master::new(best.goal, &best.packing, best.lower.abs())?;
    let mut round = 0;
    while master.solve(&best.control)? {
        best.offer(master.packing());
        round += 1;
        tracing::debug!(
            round,
            lower = best.lower,
            upper = best.upper,
            gap = best.gap(),
            "simplex"
        );
        if !find_columns(best, &mut master, gap)? {
            break;
        }
    }
    Ok(())
}

/// Adds bundles to the master. False if there are none, or no need or time for more.
fn find_columns(best: &mut Incumbent, master: &mut Master, gap: f64) -> Result<bool, Error> {
    for (smoothing, tie_breaking) in ATTEMPTS {
        if best.gap() <= gap || best.control.stop().is_some() {
            break;
        }
        let mixed = master.lengths.iter().zip(&best.cover.lengths);
        let mut lengths: Vec<f64> = mixed
            .map(|(own, feasible)| own + smoothing * (feasible - own))
            .collect();
        // The floor gives very narrow channels the lengths that the tolerances of HiGHS deny them.
        let floor = if tie_breaking > 0.0 {
            0.5 * gap * best.lower.abs()
        } else {
            0.0
        };
        break_ties(
            best.task,
            &mut lengths,
            &master.usage,
            floor.max(tie_breaking * (best.upper - best.lower)),
        );
        let columns = best.price(&lengths, tie_breaking == 0.0);
        if best.gap() > gap && master.admit(columns)? {
            return Ok(true);
        }
    }
    Ok(false)
}
