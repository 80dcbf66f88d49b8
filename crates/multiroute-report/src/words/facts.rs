//! The key figures of a result, each with its caption.

use multiroute_graph::{Answer, Instance, Method};
use serde::Serialize;

use super::figures::{Figures, margin};
use super::question::vocabulary;
use crate::number::{about, count, number};

/// One figure.
#[derive(Serialize)]
pub(crate) struct Fact {
    name: &'static str,
    value: String,
    detail: String,
}

fn fact(name: &'static str, value: String, detail: impl Into<String>) -> Fact {
    Fact {
        name,
        value,
        detail: detail.into(),
    }
}

/// The figures of an answer, after the value of the `flow` that it forms a duality with.
pub(crate) fn facts(instance: &Instance, answer: &Answer, flow: Option<&Answer>) -> Vec<Fact> {
    let mut facts: Vec<Fact> = flow.into_iter().chain([answer]).filter_map(value).collect();
    if let Some(figures) = Figures::of(answer) {
        facts.push(bound(answer, figures.bound));
        if answer.method == Some(Method::Paper) {
            let relaxation = |ends| fact("Relaxation", ends, "if links could be cut in part");
            facts.extend(figures.relaxation.map(relaxation));
            facts.extend(figures.factor.map(|[factor, upper]| {
                let detail = format!("{upper}, the relaxation's upper end");
                fact("Rounded to at most", format!("{factor} ×"), detail)
            }));
        }
    }
    facts.extend(sizes(instance, answer));
    facts
}

fn value(answer: &Answer) -> Option<Fact> {
    let (name, measure) = vocabulary(answer).value;
    let links = match &answer.failures {
        Some(failures) => count(failures.len(), "failure"),
        None => count(answer.cut_edges().len(), "link"),
    };
    let detail = match (measure, answer.method) {
        (Some(measure), _) => measure.to_owned(),
        (None, Some(Method::Paper)) => format!("for {links}, by rounding alone"),
        (None, _) => format!("for {links}"),
    };
    Some(fact(name, about(answer.value?), detail))
}

fn bound(answer: &Answer, figure: String) -> Fact {
    let name = match vocabulary(answer).maximises {
        true => "Upper bound",
        false => "Lower bound",
    };
    let both = answer.value.zip(answer.bound);
    let detail = match both.and_then(|(value, bound)| margin(value, bound)) {
        _ if !answer.bound_certified => "without a witness",
        Some(_) if answer.exhaustive => "reached, by trying every set",
        Some("") => "reached, with a witness",
        Some(_) => "reached to a millionth, with a witness",
        None => "with a witness",
    };
    fact(name, figure, detail)
}

fn sizes(instance: &Instance, answer: &Answer) -> [Fact; 2] {
    let mut aside = match answer.set_aside.len() {
        0 => "with none set aside".to_owned(),
        pairs => format!("with {} set aside", number(pairs as f64)),
    };
    if !answer.undecided.is_empty() {
        aside += &format!(" and {} undecided", number(answer.undecided.len() as f64));
    }
    let nodes = format!("between {}", count(instance.nodes().len(), "node"));
    [
        fact("Pairs", number(instance.pairs().len() as f64), aside),
        fact("Links", number(instance.edges().len() as f64), nodes),
    ]
}
