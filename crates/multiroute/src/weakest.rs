//! The sparsest cut, and the stages that the worst loss shares with it.
//!
//! It takes a first bound from bundles that count by their surplus, a cut from the local search, and
//! the rest from branch and cut.

use multiroute_graph::{Answer, Bundle, Instance, Method, Problem, Program};
use multiroute_lp::{BranchAndCut, Error as LpError, SurplusBound};
use multiroute_rounding as rounding;

use crate::best_bound::BestBound;
use crate::branch_and_cut::{Driver, Objective};
use crate::question::{Question, check_cut_rules};
use crate::schedule::with_grace;
use crate::{Error, Options};

/// The most pairs for branch and cut at an effort of 1. Each is a variable, so the limit is that on edges.
const PAIRS: f64 = 3000.0;

/// The edges that it can find with the least capacity per unit of demand that they leave with fewer
/// than h routes. There is no value if no pair that takes part has demand.
///
/// Unless the method is [`Method::Paper`], the bound is raised above that of program (11) as far as
/// the effort allows. [`Method::Exact`] goes on until the cut is proven the sparsest, which can take
/// very long without a time limit.
///
/// # Errors
///
/// If an option is out of range, or does not hold under a rule of the instance.
pub fn sparsest(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    check_cut_rules(instance, options)?;
    let question = Question::new(instance, options)?;
    let (active, routes) = (&*question.active, options.routes);
    let settings = options.settings().with_whole_links(true);
    let solution = question.solve(
        Program::Concurrent,
        settings,
        question.schedule.main_stage(),
    )?;
    let bound = solution
        .as_ref()
        .map_or(0.0, |found| found.relaxation.lower);
    let mut best = BestBound::lower(&question, bound);
    best.stops
        .extend(solution.as_ref().map(|found| found.stopped));
    let mut answer = question.answer(Problem::Sparsest, solution);

    let strengthens =
        options.method == Method::Exact || options.method != Method::Paper && options.effort > 0.0;
    let surplus = match strengthens {
        true => surplus_bound(&question, active, &mut best)?,
        false => None,
    };
    let bundles = surplus.map_or(Vec::new(), |found| {
        // A proof that only rounds differently from (11) would double the result for nothing.
        if found.ratio > bound * (1.0 + 1e-9) {
            best.offer(found.ratio, found.proof);
        }
        found.bundles
    });
    let round = match options.method {
        Method::Paper => rounding::sparsest_cut,
        _ => rounding::best_sparsest_cut,
    };
    let settings = options.rounding(best.value, with_grace(&question.schedule.rest()));
    let found = round(active, routes, &answer.lengths, &settings)?;
    best.stops.push(found.stopped);

    let mut driver = Driver::new(Objective::Ratio, active, found.cut, best);
    if strengthens && found.ratio.is_some() {
        close_gap(&question, &mut driver, &bundles)?;
    }
    driver.fill(&mut answer);
    answer.proven_factor = question.factor(found.factor);
    answer.trace = options.trace.then_some(found.trace);
    question.checked(answer)
}

/// `None` if no pair has demand.
pub(crate) fn surplus_bound(
    question: &Question,
    active: &Instance,
    best: &mut BestBound,
) -> Result<Option<SurplusBound>, Error> {
    let settings = question
        .options
        .settings()
        .with_control(question.schedule.middle_stage());
    let found = match SurplusBound::new(active, question.options.routes, &settings) {
        Err(LpError::NoDemand) => return Ok(None),
        found => found?,
    };
    best.stops.push(found.stopped);
    best.failure.clone_from(&found.failure);
    Ok(Some(found))
}

/// Runs branch and cut as far as the options allow.
pub(crate) fn close_gap(
    question: &Question,
    driver: &mut Driver,
    bundles: &[Bundle],
) -> Result<(), Error> {
    let (active, effort) = (&question.active, question.options.effort);
    if question.options.method == Method::Exact {
        driver.certify(bundles, &question.schedule.middle_stage())?;
    } else if BranchAndCut::is_worthwhile(active, effort)
        && active.pairs().len() as f64 <= PAIRS * effort.sqrt().max(1.0)
    {
        driver.certify(bundles, &question.schedule.rest())?;
    }
    driver.finish()
}
