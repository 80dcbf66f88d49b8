//! The key figures of a result, each with its caption.

use multiroute_graph::{Answer, Method, Problem};
use serde::Serialize;

use crate::findings::Findings;
use crate::headline::{agree, program_name, routes};
use crate::{count, number};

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

/// The question that was asked, such as "Cut · 2 disjoint routes".
pub(crate) fn question(findings: &Findings) -> String {
    let answer = findings.answer;
    let problem = match answer.problem {
        _ if findings.duality.is_some() => "Flow and cut".to_owned(),
        Problem::Cut => "Cut".to_owned(),
        Problem::Sparsest => "Sparsest cut".to_owned(),
        Problem::Flow => "Flow".to_owned(),
        Problem::Concurrent => "Concurrent flow".to_owned(),
        _ => answer.program.map_or("Program".to_owned(), program_name),
    };
    format!("{problem} · {}", routes(answer.routes))
}

pub(crate) fn facts(findings: &Findings) -> Vec<Fact> {
    let answer = findings.answer;
    let mut facts = Vec::new();
    if let Some(duality) = findings.duality {
        facts.extend(value(&duality.flow));
    }
    facts.extend(value(answer));
    facts.extend(bound(answer));
    if let (Some(Method::Paper), Some(factor)) = (answer.method, answer.proven_factor) {
        let detail = "the fractional optimum";
        facts.push(fact(
            "Worst case of the rounding",
            format!("{} ×", number(factor.ceil())),
            detail,
        ));
    }
    facts.extend(sizes(findings));
    facts
}

fn value(answer: &Answer) -> Option<Fact> {
    let links = count(answer.cut.as_ref().map_or(0, Vec::len), "link");
    let links = match answer.method {
        Some(Method::Paper) => format!("for {links}, by rounding alone"),
        _ => format!("for {links}"),
    };
    let (name, detail) = match answer.problem {
        Problem::Cut => ("Cut capacity", links),
        Problem::Sparsest => ("Capacity per demand", links),
        Problem::Flow => ("Total flow", "summed over the routes".to_owned()),
        Problem::Concurrent => ("Factor", "on every demand".to_owned()),
        _ => ("Objective", "of the program".to_owned()),
    };
    Some(fact(name, number(answer.value?), detail))
}

fn bound(answer: &Answer) -> Option<Fact> {
    let (value, bound) = (answer.value?, answer.bound?);
    let name = match answer.problem {
        Problem::Cut | Problem::Sparsest => "Lower bound",
        Problem::Flow | Problem::Concurrent => "Upper bound",
        _ => "Bound",
    };
    let detail = match (answer.bound_certified, agree(value, bound)) {
        (true, true) => "reached, with a witness",
        (true, false) => "with a witness",
        (false, _) => "without a witness",
    };
    Some(fact(name, number(bound), detail))
}

fn sizes(findings: &Findings) -> [Fact; 2] {
    let instance = findings.instance;
    let aside = match findings.answer.set_aside.len() {
        0 => "with none set aside".to_owned(),
        pairs => format!("with {} set aside", number(pairs as f64)),
    };
    let nodes = format!("between {}", count(instance.nodes().len(), "node"));
    [
        fact("Pairs", number(instance.pairs().len() as f64), aside),
        fact("Links", number(instance.edges().len() as f64), nodes),
    ]
}
