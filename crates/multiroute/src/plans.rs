//! A planner's questions: which routes, how much fits, and what to buy.

use multiroute_graph::{Answer, EdgeId, Instance, Offer, Problem};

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
    if options.unsplit {
        return Err(Error::Unsplit);
    }
    let settings = multiroute_routing::Options::new(options.routes)
        .with_gap(options.gap.unwrap_or(0.0))
        .with_fallback(options.fallback)
        .with_control(options.start());
    let answer =
        multiroute_routing::routes(instance, &settings).map_err(multiroute_lp::Error::from)?;
    checked(instance, options, answer)
}

/// How much of the demand fits, each part in full on h disjoint routes, when no pair gets more than it
/// asks. [Unsplit](Options::with_unsplit) demands are carried whole or not at all, and the bound stays that of
/// split ones.
///
/// # Errors
///
/// If an option is out of range.
pub fn capped(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let question = Question::about_demands(instance, options)?;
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

/// The cheapest added capacity with which every demand fits, in full on h disjoint routes. Each edge's
/// [`Offer`] says what that costs, by default its metric for each unit, and an edge of capacity 0 is a candidate
/// for building. [`Instance::upgraded`] gives the network that results.
///
/// With offers or [unsplit](Options::with_unsplit) demands, the answer has an
/// [order](multiroute_graph::Upgrade::order). With only a [module](Options::with_module), the bound is that of
/// the same question without one.
///
/// # Errors
///
/// If an option is out of range, or the options are strict and a pair with demand lacks its routes.
/// If links that cannot grow leave [no upgrade](Error::NoUpgrade), or the search
/// [finds none](multiroute_lp::Error::NoRoom).
pub fn upgrade(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let question = Question::about_demands(instance, options)?;
    check_fixed_links(&question)?;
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

/// Refuses demands that are proven not to fit. The proof is the checked bound of another upgrade, in which the
/// links that cannot grow cost 1 for each unit and all others are free.
fn check_fixed_links(question: &Question) -> Result<(), Error> {
    let edges = question.whole.edges();
    if edges.iter().all(|edge| edge.can_grow()) {
        return Ok(());
    }
    let mut relaxed = question.active.clone().into_owned();
    for (id, edge) in (0..).map(EdgeId::new).zip(edges) {
        let offer = Offer::new().with_price(f64::from(!edge.can_grow()));
        relaxed.set_offer(id, offer).expect("a valid offer");
    }
    let options = Options::new(question.options.routes)
        .with_strict(question.options.strict)
        .with_growth(question.options.growth)
        .with_control(question.schedule.middle_stage());
    let answer = upgrade(&relaxed, &options)?;
    if answer.bound() == 0.0 {
        return Ok(());
    }
    let sides = || [&answer.lengths].into_iter().chain(&answer.reverse_lengths);
    let blocking = (0..edges.len()).filter(|&at| sides().any(|lengths| lengths[at] > 0.0));
    let name = |at: usize| match &edges[at].name {
        Some(name) => name.to_string(),
        None => edges[at]
            .ends()
            .map(|end| relaxed[end].name.as_str())
            .join(" – "),
    };
    Err(Error::NoUpgrade(blocking.map(name).collect()))
}
