//! The words that differ from one question to the next.

use multiroute_graph::{Answer, Problem, Program};

/// What one question calls its answer and its bound.
pub(crate) struct Vocabulary {
    pub(crate) title: &'static str,
    /// The name of the value, and what it measures if not a number of links.
    pub(crate) value: (&'static str, Option<&'static str>),
    /// Whether a larger value is better, so that the bound is an upper one.
    pub(crate) maximises: bool,
    /// That nothing is better.
    pub(crate) optimal: &'static str,
    /// The words before the bound.
    pub(crate) limit: &'static str,
    /// The best answer, after "the".
    pub(crate) best: &'static str,
    /// What follows when no pair takes part.
    pub(crate) without_pairs: &'static str,
}

/// What the cost of an upgrade measures.
pub(crate) fn cost_of(answer: &Answer) -> &'static str {
    match answer
        .upgrade
        .as_ref()
        .is_some_and(|own| own.order.is_some())
    {
        true => "for the whole order",
        false => "added capacity times metric",
    }
}

pub(crate) fn vocabulary(answer: &Answer) -> Vocabulary {
    match answer.problem {
        Problem::Cut => Vocabulary {
            title: "Cut",
            value: ("Cut capacity", None),
            maximises: false,
            optimal: "no cut is cheaper",
            limit: "no cut costs less than",
            best: "cheapest",
            without_pairs: "there is nothing to cut",
        },
        Problem::Sparsest => Vocabulary {
            title: "Sparsest cut",
            value: ("Capacity per demand", None),
            maximises: false,
            optimal: "no cut is sparser",
            limit: "no ratio is below",
            best: "least",
            without_pairs: "no cut has a ratio",
        },
        Problem::Worst => Vocabulary {
            title: "Worst loss",
            value: ("Exposed demand", None),
            maximises: true,
            optimal: "no such loss exposes more",
            limit: "no such loss exposes more than",
            best: "worst",
            without_pairs: "no loss exposes any more demand",
        },
        Problem::Flow => Vocabulary {
            title: "Flow",
            value: ("Total flow", Some("summed over the routes")),
            maximises: true,
            optimal: "no flow is larger",
            limit: "no flow exceeds",
            best: "largest",
            without_pairs: "the flow is 0",
        },
        Problem::Concurrent => Vocabulary {
            title: "Concurrent flow",
            value: ("Factor", Some("on every demand")),
            maximises: true,
            optimal: "no factor is larger",
            limit: "no factor exceeds",
            best: "largest",
            without_pairs: "there is no factor to report",
        },
        Problem::Routes => Vocabulary {
            title: "Routes",
            value: ("Total", Some("demand times metric")),
            maximises: false,
            optimal: "no total is less",
            limit: "no total is below",
            best: "least",
            without_pairs: "there are no routes",
        },
        Problem::Capped => Vocabulary {
            title: "Capped flow",
            value: ("Carried", Some("of the demand")),
            maximises: true,
            optimal: "no flow carries more",
            limit: "no flow carries more than",
            best: "largest",
            without_pairs: "nothing is carried",
        },
        Problem::Upgrade => Vocabulary {
            title: "Upgrade",
            value: ("Cost", Some(cost_of(answer))),
            maximises: false,
            optimal: "no upgrade is cheaper",
            limit: "no upgrade costs less than",
            best: "cheapest",
            without_pairs: "nothing is bought",
        },
        _ => Vocabulary {
            title: answer.program.map_or("The program", program_title),
            value: ("Objective", Some("of the program")),
            maximises: answer.program == Some(Program::Flow),
            optimal: "no solution is better",
            limit: "no solution is better than",
            best: "optimum",
            without_pairs: match answer.value {
                Some(_) => "the optimum is 0",
                None => "there is no value to report",
            },
        },
    }
}

fn program_title(program: Program) -> &'static str {
    match program {
        Program::Cut => "Program (1), the fractional cut",
        Program::Flow => "Program (7), the maximum flow",
        Program::FlowDual => "Program (8), the dual of the maximum flow",
        Program::Concurrent => "Program (11), the fractional sparsest cut",
        _ => "The program",
    }
}
