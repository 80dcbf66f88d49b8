//! The question "is every pair protected, and by which routes?".

pub(crate) mod shortest;

mod weak_points;

use std::time::Duration;

use multiroute_graph::{Answer, Instance, PairId};

use self::shortest::shortest_routes;
use self::weak_points::weak_points;
use crate::{Error, Options};

/// What the weak points get after a stop, so that not all pairs that lack routes end undecided. It is
/// short enough to pass for a prompt answer to Ctrl-C.
const GRACE: Duration = Duration::from_millis(300);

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
    let is_known = |pair: &PairId| found.binary_search_by_key(pair, |known| known.pair).is_ok();
    answer
        .undecided
        .extend(answer.set_aside.extract_if(.., |pair| !is_known(pair)));
    answer.undecided.sort_unstable();
    let is_decided = |pair: &PairId| answer.undecided.binary_search(pair).is_err();
    answer.bundles.retain(|bundle| is_decided(&bundle.pair));
    answer.risk_proofs.retain(|proof| is_decided(&proof.pair));
    answer.weak_points = Some(found);
    let (value, bound) = (answer.value.unwrap_or(0.0), answer.bound.unwrap_or(0.0));
    answer.claim(value, bound, control.stop());
    Ok(answer)
}
