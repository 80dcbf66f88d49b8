//! The questions that one linear program answers.

use multiroute_graph::{Answer, Control, Instance, Problem, Program};
use multiroute_lp::ArcModel;

use crate::question::{Question, check_cut_defined};
use crate::{Error, Options};

/// The most traffic that fits when all of it rides on h disjoint routes, summed over the routes.
/// Demands play no part. Detours are then taken out of the routes, as far as that is cheap to do.
///
/// # Errors
///
/// If an option is out of range.
pub fn flow(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    solve_and_check(instance, Problem::Flow, Program::Flow, options)
}

/// The factor by which all demands can grow at once, each carried in full on h disjoint routes.
/// There is no value if no pair that takes part has demand.
///
/// # Errors
///
/// If an option is out of range.
pub fn concurrent(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    solve_and_check(instance, Problem::Concurrent, Program::Concurrent, options)
}

/// The optimum of one of the paper's linear programs.
///
/// # Errors
///
/// If an option is out of range.
pub fn lp(instance: &Instance, program: Program, options: &Options) -> Result<Answer, Error> {
    solve_and_check(instance, Problem::Lp, program, options)
}

/// The arc form of the program that [`lp()`] solves, for export to another solver. Its pairs are
/// numbered after those with too few routes are set aside.
///
/// # Errors
///
/// If an option is out of range, the model is too large, or (11) has no demand.
pub fn arc_model(
    instance: &Instance,
    program: Program,
    options: &Options,
) -> Result<ArcModel, Error> {
    let question = Question::new(instance, options)?;
    Ok(ArcModel::new(&question.active, program, options.routes)?)
}

fn solve_and_check(
    instance: &Instance,
    problem: Problem,
    program: Program,
    options: &Options,
) -> Result<Answer, Error> {
    if program == Program::Cut {
        check_cut_defined(instance)?;
    }
    let question = Question::new(instance, options)?;
    question.checked(program_answer(
        &question,
        problem,
        program,
        question.schedule.rest(),
    )?)
}

/// The unchecked answer of one program.
pub(crate) fn program_answer(
    question: &Question,
    problem: Problem,
    program: Program,
    control: Control,
) -> Result<Answer, Error> {
    let settings = question
        .options
        .settings()
        .with_short_routes(problem != Problem::Lp);
    let solution = question.solve(program, settings, control)?;
    let outcome = solution
        .as_ref()
        .map(|solution| (solution.relaxation, solution.stopped));
    let mut answer = question.answer(problem, solution);
    answer.program = (problem == Problem::Lp).then_some(program);
    if let Some((ends, stopped)) = outcome {
        let maximises = problem == Problem::Concurrent || program == Program::Flow;
        let (value, bound) = if maximises {
            (ends.lower, ends.upper)
        } else {
            (ends.upper, ends.lower)
        };
        question.claim(&mut answer, value, bound, &[stopped]);
    }
    Ok(answer)
}
