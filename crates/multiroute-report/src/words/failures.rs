//! The words for failures and their ranking.

use multiroute_graph::{Answer, Failures, Instance};

use crate::number::number;

/// What may fail, such as "at most 2 links or nodes".
pub(crate) fn allowed(instance: &Instance, kinds: Failures) -> String {
    let has_risks = !instance.risks().is_empty() || !(kinds.links || kinds.nodes);
    let nouns = [
        (kinds.links, "link"),
        (kinds.nodes, "node"),
        (kinds.risks && has_risks, "risk group"),
    ];
    let ending = if kinds.count == 1 { "" } else { "s" };
    let nouns = nouns.into_iter().filter(|noun| noun.0);
    let nouns = Vec::from_iter(nouns.map(|(_, noun)| format!("{noun}{ending}")));
    let nouns = match nouns.split_last() {
        None => format!("element{ending}"),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    };
    format!("at most {} {nouns}", number(kinds.count.into()))
}

/// A sentence without its full stop, if a ranking was asked for and is not known to be whole.
pub(crate) fn incomplete(answer: &Answer) -> Option<String> {
    (answer.rank.is_some() && !answer.exhaustive)
        .then(|| "The ranking may be incomplete, since not every set was tried and checked".into())
}

/// What stands above the ranking.
pub(crate) fn title(answer: &Answer) -> String {
    let sets = match (answer.rank, answer.exhaustive) {
        (None, _) => "The failures",
        (_, true) => "The worst failures",
        (_, false) => "The worst failures that were found",
    };
    let whose = match (&answer.set_aside[..], &answer.undecided[..]) {
        ([], []) => "",
        (_, []) => ", of the pairs not set aside",
        _ => ", of the pairs that take part",
    };
    format!("{sets}, with the demand that they expose{whose}:")
}
