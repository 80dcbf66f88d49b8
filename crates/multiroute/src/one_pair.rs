//! The cheapest cut of one pair, which maximum flows find and prove.
//!
//! Program (1) and its rounding still follow, for the relaxation, the factor and the trace. The local
//! search runs only if a gap remains.

use multiroute_graph::{Answer, Divisor, Method, Problem, Program};
use multiroute_lp::{BranchAndCut, one_pair_cut};
use multiroute_rounding as rounding;

use crate::Error;
use crate::question::Question;
use crate::schedule::with_grace;

/// Bounds that differ by less than this share differ by rounding alone: it is some hundred last digits.
const ROUNDING: f64 = 1e-13;
/// The gap that (1) may leave on a large network if that spares it many bundles. The bound does not
/// need them. It is the default gap of a large instance.
const LOOSE_GAP: f64 = 0.01;

/// The cheapest cut before it is checked, if one pair takes part and the method is not the paper's.
pub(crate) fn pair_cut_answer(question: &Question) -> Result<Option<Answer>, Error> {
    let (options, active, routes) = (question.options, &question.active, question.options.routes);
    let effort = match options.method {
        Method::Paper => return Ok(None),
        Method::Exact => f64::INFINITY,
        _ => options.effort,
    };
    let control = with_grace(&question.schedule.main_stage());
    let Some(mut found) = one_pair_cut(active, routes, effort, &control) else {
        return Ok(None);
    };
    let mut settings = options.settings();
    if options.gap.is_none() && !BranchAndCut::is_worthwhile(active, 1.0) {
        settings = settings.with_gap(LOOSE_GAP);
    }
    let solution = question.solve(Program::Cut, settings, question.schedule.main_stage())?;
    let solution = solution.expect("program (1) always has an optimum");
    let by_bundles = Divisor::of(&active.capacities()).round_up(solution.relaxation.lower);
    // The last digit is worth a proof only if the bound then equals the cut.
    let margin = ROUNDING * f64::from(found.bound < found.cut.capacity);
    let needs_proof = by_bundles < found.bound * (1.0 - margin);
    let bound = if needs_proof { found.bound } else { by_bundles };

    let control = with_grace(&question.schedule.main_stage());
    let settings = options.rounding(bound, control);
    let mut cut = rounding::put_back(active, routes, &found.cut, &settings)?;
    let lengths = &solution.lengths;
    let rounded = if bound < cut.capacity * (1.0 - ROUNDING) {
        Some(rounding::best_cut(active, routes, lengths, &settings)?)
    } else if active.rule_beyond_paper(routes).is_none() {
        Some(rounding::paper_cut(active, routes, lengths, &settings)?)
    } else {
        None
    };
    let mut stops = vec![found.stopped, solution.stopped];
    let mut answer = question.answer(Problem::Cut, Some(solution));
    answer.trace = options.trace.then(Vec::new);
    if let Some(rounded) = rounded {
        stops.push(rounded.stopped);
        answer.proven_factor = question.factor(rounded.factor);
        answer.trace = options.trace.then_some(rounded.trace);
        if rounded.cut.capacity < cut.capacity {
            cut = rounded.cut;
        }
    }
    question.claim(&mut answer, cut.capacity, bound, &stops);
    found.proof.pair = question.origin(found.proof.pair);
    answer.pair_proof = needs_proof.then_some(found.proof);
    answer.method = Some(options.method);
    answer.cut = Some(cut.edges);
    Ok(Some(answer))
}
