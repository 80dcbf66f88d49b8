//! The questions that round a program's lengths to a cut.

use multiroute_graph::{Answer, Duality, Instance, Problem, Program, Rule};

use crate::cheapest::cut_answer;
use crate::flows::program_answer;
use crate::one_pair::pair_cut_answer;
use crate::question::{Question, check_cut_rules};
use crate::{Error, Options};

/// The cheapest edges that it can find whose loss leaves every pair with fewer than h routes, and a
/// bound that no such cut can beat.
///
/// Unless the method is [`Paper`](crate::Method::Paper), the bound is raised above that of program (1) as far as
/// the effort allows. [`Exact`](crate::Method::Exact) goes on until the cut is proven the cheapest, which can take
/// very long without a time limit. The cut of one pair is found by [maximum flows](multiroute_lp::one_pair_cut),
/// which as a rule prove it.
///
/// # Errors
///
/// If an option is out of range, or does not hold under a rule of the instance.
pub fn cut(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    check_cut_rules(instance, options)?;
    let question = Question::new(instance, options)?;
    question.checked(cheapest(&question)?)
}

/// The maximum [`flow`](crate::flow) and the [`cut`], with each inequality between them.
///
/// # Errors
///
/// If an option is out of range, or does not hold under a rule of the instance.
pub fn duality(instance: &Instance, options: &Options) -> Result<Duality, Error> {
    check_cut_rules(instance, options)?;
    let duplex = instance
        .rules()
        .into_iter()
        .find(|&rule| rule == Rule::Duplex);
    if let Some(rule) = instance.rule_beyond_paper(options.routes).or(duplex) {
        return Err(Error::DualityUnderRule(rule));
    }
    let question = Question::new(instance, options)?;
    let flow = program_answer(
        &question,
        Problem::Flow,
        Program::Flow,
        question.schedule.duality_flow(),
    )?;
    let cut = cheapest(&question)?;
    let checks = multiroute_duality::chain(&flow, &cut);
    let duality = Duality::new(flow, cut, checks);
    options.control.report("checking", None, None);
    multiroute_duality::verify_duality(instance, &duality)?;
    Ok(duality)
}

/// The cheapest cut before it is checked, by the method that suits the number of pairs.
fn cheapest(question: &Question) -> Result<Answer, Error> {
    pair_cut_answer(question)?.map_or_else(|| cut_answer(question), Ok)
}
