//! The question "is every pair protected, and by which routes?".

pub(crate) mod shortest;

mod fallback;
mod weak_points;

use multiroute_graph::{Answer, Instance, PairId};

use self::fallback::fallbacks;
use self::shortest::{GRACE, leave_undecided, shortest_routes};
use self::weak_points::weak_points;
use crate::{Error, Options};

/// For each pair, its disjoint routes of least total metric, whatever the capacities. A pair that lacks
/// them is set aside, with the routes that it has and its [weak points](multiroute_graph::WeakPoints).
///
/// The work runs on the current rayon pool, and its result does not depend on the pool's size. If the run
/// is stopped, the pairs that it did not get to are undecided.
///
/// # Errors
///
/// If the number of routes is 0, or the gap is out of range.
pub fn routes(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    options.check()?;
    let _span = tracing::info_span!("routes", routes = options.routes).entered();
    let control = &options.control;
    let mut answer = shortest_routes(instance, options.routes, options.gap, control);
    control.report("finding the weak points", answer.value, answer.bound);
    let found = weak_points(instance, &answer, &control.with_grace(GRACE));
    let known: Vec<PairId> = found.iter().map(|own| own.pair).collect();
    answer.weak_points = Some(found);
    leave_undecided(&mut answer, |pair| known.binary_search(&pair).is_err());
    if options.fallback {
        control.report("finding the fallbacks", answer.value, answer.bound);
        let open;
        (answer.fallbacks, open) = fallbacks(instance, &answer, &control.with_grace(GRACE));
        leave_undecided(&mut answer, |pair| open.binary_search(&pair).is_ok());
    }
    let (value, bound) = (answer.value.unwrap_or(0.0), answer.bound.unwrap_or(0.0));
    answer.claim(value, bound, control.stop());
    Ok(answer)
}
