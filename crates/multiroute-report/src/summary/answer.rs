//! The summary of one answer.

use crate::{Figures, Terms, count, number};
use multiroute_graph::{Answer, Method, PairId, Problem, Status};

use super::context::Context;
use super::page::Page;
use super::{failures, links, plan};
use crate::analysis::plan::lost_to_limits;
use crate::words::headline::Statement;
use crate::words::plan::Plan;
use crate::words::question::cost_of;

/// The most routes for which the rounding has a proven factor.
const PROVEN_ROUTES: usize = 3;
/// How many pairs a fact names: as many as usually fit its line.
const NAMED_PAIRS: usize = 2;

pub fn answer(context: &Context, answer: &Answer) -> String {
    let mut page = Page::default();
    let planned = Plan::new(context.instance, answer);
    let statement = Statement::with_plan(context.instance, answer, planned.as_ref());
    page.paragraph(&statement.whole());
    page.paragraphs(context.remarks(&[answer], planned.as_ref()));
    page.gap();
    network(&mut page, context, answer);
    let with_theory = context.all || answer.method == Some(Method::Paper);
    figures(&mut page, context, answer, with_theory);
    if let Some(planned) = &planned {
        plan::ranked(&mut page, context, planned);
    }
    match answer.problem {
        Problem::Routes => plan::routes(&mut page, context, answer),
        _ if answer.failures.is_some() => failures::ranked(&mut page, context, answer),
        Problem::Cut | Problem::Sparsest | Problem::Worst => links::cut(&mut page, context, answer),
        Problem::Flow | Problem::Concurrent | Problem::Capped => {
            links::limiting(&mut page, context, answer)
        }
        _ => {}
    }
    pair_lists(&mut page, context, answer);
    page.finish()
}

/// The size of the instance, the pairs that take no part, and what may have been misread.
pub fn network(page: &mut Page, context: &Context, answer: &Answer) {
    let instance = context.instance;
    let sizes = [
        count(instance.nodes().len(), "node"),
        count(instance.edges().len(), "link"),
        count(instance.pairs().len(), "pair"),
    ];
    page.fact(
        "Network",
        format!("{}: {}", context.title, sizes.join(", ")),
    );
    let aside = match answer.set_aside.as_slice() {
        [] if answer.strict => format!(
            "none, as {} keeps every pair in",
            (context.spell)("strict", &[])
        ),
        [] if !answer.undecided.is_empty() => "none of the pairs that were decided".to_owned(),
        [] => "none".to_owned(),
        pairs => format!(
            "{} with {}: {}",
            count(pairs.len(), "pair"),
            Terms::new(instance, answer.routes).too_few(),
            largest(context, pairs)
        ),
    };
    page.fact("Set aside", aside);
    if let pairs @ [_, ..] = &lost_to_limits(instance, answer)[..] {
        let (some, names) = (number(pairs.len() as f64), largest(context, pairs));
        page.fact("Over limit", format!("{some} of them: {names}"));
    }
    if let pairs @ [_, ..] = answer.undecided.as_slice() {
        let (count, names) = (count(pairs.len(), "pair"), largest(context, pairs));
        page.fact("Undecided", format!("{count}: {names}"));
    }
    for warning in context.warnings {
        page.fact("Warning", warning);
    }
}

/// The value and what stands behind it. An answer without a value or a pair has nothing to add.
/// A cut's relaxation and factor are theory, which a planner does without.
pub fn figures(page: &mut Page, context: &Context, answer: &Answer, with_theory: bool) {
    let Some(figures) = Figures::of(answer) else {
        return;
    };
    if answer.set_aside.len() + answer.undecided.len() == context.instance.pairs().len() {
        return;
    }
    let (label, meaning) = match answer.problem {
        Problem::Cut => ("Cut", method(context, answer)),
        Problem::Sparsest => ("Ratio", method(context, answer)),
        Problem::Worst => ("Demand", method(context, answer)),
        Problem::Flow => ("Flow", "summed over all routes"),
        Problem::Concurrent => ("Factor", "on every demand at once"),
        Problem::Routes => ("Total", "demand times metric, over the protected pairs"),
        Problem::Capped => ("Carried", "on each of a pair's routes"),
        Problem::Upgrade => ("Cost", cost_of(answer)),
        _ => ("Objective", "of the best feasible solution"),
    };
    page.fact(label, format!("{}, {meaning}", figures.value));
    if let Some(pairs) = answer.separated.as_ref().filter(|pairs| !pairs.is_empty()) {
        page.fact("Exposed", exposed(context, pairs));
    }
    page.fact("Bound", bound_text(answer, &figures.bound));
    match (&answer.cut, answer.gap) {
        (Some(_), _) if with_theory && answer.relaxation.is_some() => {
            rounding(page, context, answer, figures)
        }
        // The gap of the linear program says little about a search.
        _ if answer.unsplit || answer.upgrade.iter().any(|own| own.order.is_some()) => {}
        (None, Some(gap)) => page.fact("Gap", format!("the solver stops at {}", number(gap))),
        _ => {}
    }
}

/// The pairs that `--all` lists by name.
pub fn pair_lists(page: &mut Page, context: &Context, answer: &Answer) {
    let lists = [
        ("Pairs exposed:", answer.separated.as_deref()),
        // `routes` has listed them with their weak points.
        (
            "Pairs set aside:",
            answer
                .weak_points
                .is_none()
                .then_some(&answer.set_aside[..]),
        ),
        ("Pairs undecided:", Some(&answer.undecided[..])),
    ];
    for (heading, pairs) in lists {
        if let Some(pairs) = pairs.filter(|pairs| context.all && !pairs.is_empty()) {
            page.paragraph(heading);
            for &pair in pairs {
                page.line(&context.names.pair(pair));
            }
        }
    }
}

fn method(context: &Context, answer: &Answer) -> &'static str {
    match answer.method {
        _ if answer.exhaustive => "by trying every set that can matter",
        _ if matches!(answer.status, Status::TimeLimit | Status::Interrupted) => "the best so far",
        Some(Method::Paper) => "by rounding alone",
        _ if answer.problem == Problem::Cut
            && context.instance.pairs().len() == answer.set_aside.len() + 1 =>
        {
            "by maximum flows"
        }
        Some(Method::Exact) => "by exact search",
        _ if answer.problem == Problem::Worst => "by local search",
        _ if context.instance.rule_beyond_paper(answer.routes).is_some() => "by local search",
        _ => "by rounding and local search",
    }
}

fn exposed(context: &Context, pairs: &[PairId]) -> String {
    let total = number(pairs.iter().map(|&pair| demand(context, pair)).sum());
    format!("a demand of {total}: {}", largest(context, pairs))
}

/// The names of the pairs with most demand, and how to see the others.
fn largest(context: &Context, pairs: &[PairId]) -> String {
    let mut pairs = pairs.to_vec();
    pairs.sort_by(|&a, &b| demand(context, b).total_cmp(&demand(context, a)));
    let named = pairs.iter().take(NAMED_PAIRS);
    let mut named: Vec<_> = named.map(|&pair| context.names.pair(pair)).collect();
    if pairs.len() > NAMED_PAIRS {
        named.push(context.more(pairs.len() - NAMED_PAIRS));
    }
    named.join(", ")
}

fn demand(context: &Context, pair: PairId) -> f64 {
    context.instance.pairs()[pair.index()].demand
}

fn bound_text(answer: &Answer, bound: &str) -> String {
    let proof = match answer.bound_certified {
        true => "checked exactly",
        false => "from branching, which leaves nothing to check",
    };
    let modules = match answer
        .upgrade
        .as_ref()
        .map(|own| (own.module, &own.node_rows[..]))
    {
        _ if answer.status == Status::Optimal && answer.unsplit => "",
        _ if answer.unsplit => "; it holds for split demands too, so may be out of reach",
        Some((Some(_), [])) => "; it holds without modules too, so may be out of reach",
        _ => "",
    };
    format!("{bound}, {proof}{modules}")
}

/// The fractional cut, and what the rounding is proven to make of it.
fn rounding(page: &mut Page, context: &Context, answer: &Answer, figures: Figures) {
    if let Some(optimum) = figures.relaxation {
        let stop = |gap| format!("; the solver stops at a gap of {}", number(gap));
        let stop = answer.gap.map(stop).unwrap_or_default();
        page.fact("Relaxation", optimum + &stop);
    }
    let promise = match (
        figures.factor,
        context.instance.rule_beyond_paper(answer.routes),
    ) {
        (Some([factor, upper]), _) => {
            format!("at most {factor} times {upper}, the relaxation's upper end")
        }
        (_, Some(rule)) => format!("no factor is proven with {rule}"),
        _ if answer.routes > PROVEN_ROUTES => {
            format!("no factor is proven beyond {PROVEN_ROUTES} routes")
        }
        _ => "no factor is proven for this run".to_owned(),
    };
    page.fact("Rounding", promise);
}
