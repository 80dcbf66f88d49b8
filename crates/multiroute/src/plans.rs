//! A planner's questions: which routes, how much fits, and what to buy.

use multiroute_graph::{Answer, Instance, Problem};

use crate::question::{Question, check_options, checked};
use crate::{Error, Options};

/// Each pair's h disjoint routes of least total metric, whatever the capacities. The value is the sum
/// of demand times metric.
///
/// A pair that lacks its routes is set aside even if the options are strict. It gets the routes that it
/// does have, and its [weak points](multiroute_graph::WeakPoints). If the run is stopped, the pairs that
/// it did not get to are undecided.
///
/// # Errors
///
/// If an option is out of range.
pub fn routes(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    check_options(options)?;
    let settings = multiroute_routing::Options::new(options.routes)
        .with_gap(options.gap.unwrap_or(0.0))
        .with_fallback(options.fallback)
        .with_control(options.start());
    let answer =
        multiroute_routing::routes(instance, &settings).map_err(multiroute_lp::Error::from)?;
    checked(instance, options, answer)
}

/// How much of the demand fits, each part in full on h disjoint routes, when no pair gets more than it
/// asks.
///
/// # Errors
///
/// If an option is out of range.
pub fn capped(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let question = Question::new(instance, options)?;
    let settings = options
        .settings()
        .with_control(question.schedule.rest())
        .with_short_routes(true);
    let solution = multiroute_lp::capped(&question.active, options.routes, &settings)?;
    let (ends, stopped) = (solution.relaxation, solution.stopped);
    let mut answer = question.answer(Problem::Capped, Some(solution));
    question.claim(&mut answer, ends.lower, ends.upper, &[stopped]);
    question.checked(answer)
}

/// The cheapest added capacity with which every demand fits, in full on h disjoint routes. A unit costs
/// the edge's metric, and an edge of capacity 0 is a candidate for building. [`Instance::upgraded`] gives
/// the network that results.
///
/// With a [module](Options::with_module), the bound is that of the same question without one.
///
/// # Errors
///
/// If an option is out of range, or the options are strict and a pair with demand lacks its routes.
pub fn upgrade(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let question = Question::new(instance, options)?;
    let settings = options.settings().with_control(question.schedule.rest());
    let solution = multiroute_lp::upgrade(
        &question.active,
        options.routes,
        options.growth,
        options.module,
        &settings,
    )?;
    let (ends, stopped) = (solution.relaxation, solution.stopped);
    let mut answer = question.answer(Problem::Upgrade, Some(solution));
    question.claim(&mut answer, ends.upper, ends.lower, &[stopped]);
    question.checked(answer)
}
