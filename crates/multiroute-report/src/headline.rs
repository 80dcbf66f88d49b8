//! An answer and its guarantee in one sentence.

use multiroute_graph::{Answer, Duality, Instance, Problem, Program, Status};

use crate::{count, number, percent};

/// The answer and what its bound guarantees, in one sentence of plain words. A second, short
/// sentence follows if the run was stopped early.
///
/// This words what the answer claims and checks nothing.
pub fn headline(instance: &Instance, answer: &Answer) -> String {
    let active = instance
        .pairs()
        .len()
        .saturating_sub(answer.set_aside.len());
    let sentence = match answer.value {
        Some(value) if active > 0 => claim(instance, answer, value, active),
        _ => without_pairs(instance, answer, active),
    };
    format!("{sentence}.{}", ending(&[answer.status]))
}

/// The flow, the cut and whether the inequalities between them hold, as [`headline`] does for one
/// answer.
pub fn duality_headline(instance: &Instance, duality: &Duality) -> String {
    let Duality { flow, cut, .. } = duality;
    let failed = duality.checks.iter().filter(|check| !check.holds).count();
    let verdict = match (failed, duality.checks.len()) {
        (0, _) => "every inequality between them holds".to_owned(),
        (1, all) => format!("1 of the {all} inequalities between them FAILS"),
        (_, all) => format!("{failed} of the {all} inequalities between them FAIL"),
    };
    let both = match (flow.value, cut.value) {
        (Some(carried), Some(cost)) if cut.set_aside.len() < instance.pairs().len() => format!(
            "A flow of {} fits on {}, and a cut of capacity {} {}{}",
            number(carried),
            routes(flow.routes),
            number(cost),
            leaves("every pair", cut.routes),
            cut_aside(cut, cost),
        ),
        _ => format!(
            "{}, so the flow is 0 and the cut is empty",
            why_no_pairs(instance, cut, 0)
        ),
    };
    format!("{both}; {verdict}.{}", ending(&[flow.status, cut.status]))
}

/// What a program's number stands for.
pub(crate) fn program_name(program: Program) -> String {
    let meaning = match program {
        Program::Cut => ", the fractional cut",
        Program::Flow => ", the maximum flow",
        Program::FlowDual => ", the dual of the maximum flow",
        Program::Concurrent => ", the fractional sparsest cut",
        _ => "",
    };
    format!("Program ({}){meaning}", u8::from(program))
}

/// "3 disjoint routes", or "1 route".
pub(crate) fn routes(routes: usize) -> String {
    count(
        routes,
        if routes == 1 {
            "route"
        } else {
            "disjoint route"
        },
    )
}

pub(crate) fn agree(value: f64, bound: f64) -> bool {
    Status::of(value, bound, None) == Status::Optimal
}

fn claim(instance: &Instance, answer: &Answer, value: f64, active: usize) -> String {
    let (shown, on) = (number(value), routes(answer.routes));
    let links = answer.cut.as_ref().map_or(0, Vec::len);
    let achieved = match answer.problem {
        Problem::Cut if links == 0 => return without_pairs(instance, answer, 0),
        Problem::Cut => format!(
            "{} {}",
            cutting(links, value),
            leaves("every pair", answer.routes)
        ),
        Problem::Sparsest => sparsest(instance, answer, value),
        Problem::Flow => format!("A total flow of {shown} fits when all of it rides on {on}"),
        Problem::Concurrent => {
            let whose = if answer.set_aside.is_empty() {
                "All demands".to_owned()
            } else {
                format!("The demands of the {} not set aside", count(active, "pair"))
            };
            format!("{whose} fit at {shown} times their size, each carried in full on {on}")
        }
        _ => return program(answer, value),
    };
    match answer.bound {
        Some(bound) => format!(
            "{achieved}; {}{}",
            guarantee(answer.problem, value, bound),
            caveat(answer)
        ),
        None => achieved,
    }
}

fn cutting(links: usize, capacity: f64) -> String {
    let total = if links == 1 { "" } else { "total " };
    let (links, capacity) = (count(links, "link"), number(capacity));
    format!("Cutting {links} of {total}capacity {capacity}")
}

fn leaves(whom: &str, routes: usize) -> String {
    format!("leaves {whom} with {}", too_few(routes))
}

fn too_few(routes: usize) -> String {
    match routes {
        1 => "no route".to_owned(),
        _ => format!("fewer than {}", count(routes, "route")),
    }
}

fn sparsest(instance: &Instance, answer: &Answer, ratio: f64) -> String {
    let cut = answer.cut.as_deref().unwrap_or_default();
    let links = cut.iter().filter_map(|id| instance.edges().get(id.index()));
    let pairs = match &answer.separated {
        Some(pairs) => count(pairs.len(), "pair"),
        None => "some pairs".to_owned(),
    };
    let action = match cut.len() {
        0 => "Cutting nothing already".to_owned(),
        size => cutting(size, links.map(|link| link.capacity).sum()),
    };
    format!(
        "{action} {}, a ratio of {} per unit of demand",
        leaves(&pairs, answer.routes),
        number(ratio)
    )
}

fn program(answer: &Answer, value: f64) -> String {
    let name = answer.program.map_or("The program".to_owned(), |program| {
        format!("{},", program_name(program))
    });
    let optimum = match answer.bound {
        Some(bound) if !agree(value, bound) => format!(
            "an optimum between {} and {}",
            number(value.min(bound)),
            number(value.max(bound))
        ),
        _ => format!("the optimum {}", number(value)),
    };
    format!("{name} has {optimum} for {}", routes(answer.routes))
}

fn guarantee(problem: Problem, value: f64, bound: f64) -> String {
    let (optimal, limit, best) = match problem {
        Problem::Cut => ("no cut is cheaper", "no cut costs less than", "cheapest"),
        Problem::Sparsest => ("no cut is sparser", "no ratio is below", "least"),
        Problem::Flow => ("no larger flow fits", "no flow exceeds", "largest"),
        _ => ("no larger factor fits", "no factor exceeds", "largest"),
    };
    if agree(value, bound) {
        return format!("{optimal}{}", margin(problem, value, bound));
    }
    if bound <= 0.0 {
        return format!("how far it is from the {best} is not known");
    }
    let limit = format!("{limit} {}", number(bound));
    if value <= 0.0 {
        return limit;
    }
    let distance = match value / bound {
        ratio if ratio > 1.0 => format!("{} above", percent(ratio - 1.0)),
        ratio => format!("{} below", percent(1.0 - ratio)),
    };
    format!("{limit}, so this one is at most {distance} the {best}")
}

/// A cut's cost is exact, so a bound that agrees with it and yet prints lower leaves room.
fn margin(problem: Problem, value: f64, bound: f64) -> &'static str {
    if problem == Problem::Cut && number(value) != number(bound) {
        " by more than one part in a million"
    } else {
        ""
    }
}

/// The cut's guarantee, short enough to stand inside the sentence about both sides.
fn cut_aside(cut: &Answer, cost: f64) -> String {
    let Some(bound) = cut.bound.filter(|&bound| bound > 0.0 || cost == 0.0) else {
        return String::new();
    };
    let limit = if agree(cost, bound) {
        format!("none is cheaper{}", margin(cut.problem, cost, bound))
    } else {
        format!("none costs less than {}", number(bound))
    };
    format!(" ({limit}{})", caveat(cut))
}

fn caveat(answer: &Answer) -> &'static str {
    if answer.bound_certified {
        ""
    } else {
        ", according to a search that leaves no witness to check"
    }
}

fn without_pairs(instance: &Instance, answer: &Answer, active: usize) -> String {
    let outcome = match (answer.problem, answer.value) {
        (Problem::Cut, Some(_)) => "there is nothing to cut".to_owned(),
        (Problem::Flow, Some(value)) => format!("the flow is {}", number(value)),
        (Problem::Sparsest, _) => "no cut has a ratio".to_owned(),
        (Problem::Concurrent, _) => "there is no factor to report".to_owned(),
        (_, Some(value)) => format!("the optimum is {}", number(value)),
        (_, None) => "there is no value to report".to_owned(),
    };
    format!("{}, so {outcome}", why_no_pairs(instance, answer, active))
}

fn why_no_pairs(instance: &Instance, answer: &Answer, active: usize) -> String {
    if instance.pairs().is_empty() {
        "There are no pairs".to_owned()
    } else if active == 0 {
        format!("Every pair has {} already", too_few(answer.routes))
    } else {
        format!("No pair with {} has any demand", routes(answer.routes))
    }
}

fn ending(statuses: &[Status]) -> &'static str {
    if statuses.contains(&Status::Interrupted) {
        " The run was interrupted, so this is the best found so far."
    } else if statuses.contains(&Status::TimeLimit) {
        " Time ran out, so this is the best found so far."
    } else {
        ""
    }
}
