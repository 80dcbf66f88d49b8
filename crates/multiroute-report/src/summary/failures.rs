//! The list of failures in the summary of a worst loss.

use multiroute_graph::Answer;

use super::context::Context;
use super::page::Page;
use crate::analysis::failures;
use crate::number;
use crate::words::failures::title;

/// The members that are named of one set, which keeps it near the length of a screen.
const MEMBERS: usize = 16;

/// As many sets as were to be ranked, each with its members one below the other.
pub fn ranked(page: &mut Page, context: &Context, answer: &Answer) {
    let losses = failures::ranked(context.instance, answer);
    if losses.is_empty() {
        return;
    }
    let figures = 1 + usize::from(failures::ends_can_fail(context.instance, answer));
    let row = |all: [String; 2], name: String| [&all[..figures], &[name]].concat();
    let headings = ["Demand", "At failed ends"].map(String::from);
    let mut rows = vec![row(headings, "Failure of".into())];
    let shown = match context.all {
        true => losses.len(),
        false => losses.len().min(answer.rank.unwrap_or(1)),
    };
    for loss in &losses[..shown] {
        let (elements, named) = (&loss.elements, context.shown(loss.elements.len(), MEMBERS));
        let names = elements[..named]
            .chunks(1)
            .map(|own| context.names.failure(own));
        let rest = (named < elements.len()).then(|| context.more(elements.len() - named));
        for (place, name) in names.chain(rest).enumerate() {
            rows.push(match place {
                0 => row([loss.demand, loss.at_ends].map(number), name),
                _ => row(Default::default(), format!("+ {name}")),
            });
        }
    }
    page.paragraph(&title(answer));
    page.table(&[&[true; 2][..figures], &[false]].concat(), &rows);
    if shown < losses.len() {
        page.line(&context.more(losses.len() - shown));
    }
}
