//! The cheapest cut: round, improve, and raise the bound until the two meet or the effort is spent.
//!
//! A short search comes first, because branch and cut needs a cut to aim at and often finishes the
//! job. The full search runs only if a gap remains, and then knows the stronger bound.

use multiroute_graph::{Answer, Control, Cut, Divisor, EdgeId, Instance, Method, Problem, Program};
use multiroute_lp::BranchAndCut;
use multiroute_rounding::{self as rounding, Rounding};

use crate::Error;
use crate::best_bound::BestBound;
use crate::branch_and_cut::{CAPACITY_SETTLED, Driver, Incumbent, Objective};
use crate::question::Question;
use crate::schedule::with_grace;

/// The share of the effort that the first search gets. A judgement: it is lost if a full search follows.
const FIRST_SEARCH: f64 = 0.05;

/// The cheapest cut that the options find, before it is checked.
pub(crate) fn cut_answer(question: &Question) -> Result<Answer, Error> {
    let (options, active, schedule) = (question.options, &question.active, &question.schedule);
    let solution = question.solve(Program::Cut, options.settings(), schedule.main_stage())?;
    let solution = solution.expect("program (1) always has an optimum");
    let bound = Divisor::of(&active.capacities()).round_up(solution.relaxation.lower);
    let strengthens = match options.method {
        Method::Paper => false,
        Method::Exact => true,
        _ => BranchAndCut::is_worthwhile(active, options.effort),
    };
    let (share, control) = match strengthens {
        true => (FIRST_SEARCH, schedule.middle_stage()),
        false => (1.0, schedule.rest()),
    };
    let mut quick = solution.stopped.map_or(Ok(None), |_| quick_cut(question))?;
    // A cut is a solution of (1) too, and the search does better to start from the cheaper one.
    let cheaper = quick
        .as_ref()
        .filter(|cut| cut.capacity < solution.relaxation.upper && !options.trace);
    let of_cut = cheaper.map(|cut| as_lengths(cut, active));
    let lengths = of_cut.as_ref().unwrap_or(&solution.lengths);
    let mut best = round(question, lengths, bound, share, with_grace(&control))?;
    if quick.is_none() && best.stopped.is_some() && best.factor.is_none() {
        quick = quick_cut(question)?;
    }
    if let Some(cut) = quick.filter(|cut| cut.capacity < best.cut.capacity) {
        best.cut = cut;
    }
    let mut bound = BestBound::lower(question, bound);
    bound.stops.extend([solution.stopped, best.stopped]);
    let mut driver = Driver::new(Objective::Capacity, active, best.cut, bound);
    let (mut factor, mut trace) = (best.factor, best.trace);
    if strengthens {
        driver.certify(&solution.bundles, &schedule.middle_stage())?;
        if driver.bound.goes_on(driver.best.value, CAPACITY_SETTLED) {
            let again = round(question, lengths, driver.bound.value, 1.0, schedule.rest())?;
            driver.bound.stops.push(again.stopped);
            // A rounding that was stopped has no guarantee, and must not cost the earlier one's.
            if again.factor.is_some() || factor.is_none() {
                (factor, trace) = (again.factor, again.trace);
            }
            if again.cut.capacity <= driver.best.value {
                driver.best =
                    Incumbent::new(Objective::Capacity, active, options.routes, again.cut);
            }
        }
        driver.finish()?;
    }
    let mut answer = question.answer(Problem::Cut, Some(solution));
    driver.fill(&mut answer);
    answer.proven_factor = question.factor(factor);
    answer.trace = options.trace.then_some(trace);
    Ok(answer)
}

/// A cut that needs no lengths: all edges go, and come back while time lasts, the dearest first. There
/// is none for the paper's method, or if the time would go into setting up.
fn quick_cut(question: &Question) -> Result<Option<Cut>, Error> {
    let (options, active) = (question.options, &question.active);
    let control = question.schedule.quick_cut();
    let Some(control) = control.filter(|_| options.method != Method::Paper) else {
        return Ok(None);
    };
    let all = Cut::new(active, (0..active.edges().len()).map(EdgeId::new));
    let settings = options.rounding(0.0, control);
    Ok(Some(rounding::put_back(
        active,
        options.routes,
        &all,
        &settings,
    )?))
}

fn as_lengths(cut: &Cut, instance: &Instance) -> Vec<f64> {
    let mut lengths = vec![0.0; instance.edges().len()];
    cut.edges
        .iter()
        .for_each(|edge| lengths[edge.index()] = 1.0);
    lengths
}

/// Rounds the lengths and, unless the method is the paper's, searches with a share of the effort.
fn round(
    question: &Question,
    lengths: &[f64],
    bound: f64,
    share: f64,
    control: Control,
) -> Result<Rounding, Error> {
    let options = question.options;
    let method = match options.method {
        Method::Paper => rounding::paper_cut,
        _ => rounding::best_cut,
    };
    let settings = options
        .rounding(bound, control)
        .with_effort(share * options.effort);
    Ok(method(
        &question.active,
        options.routes,
        lengths,
        &settings,
    )?)
}
