//! The summary of a result that passed its check.

use multiroute::duality::Verified;
use multiroute_io::{Outcome, ResultFile};
use multiroute_report::{duality_headline, headline, number};

use super::page::Page;

pub fn verdict(result: &ResultFile, parts: &[Verified]) -> String {
    let mut page = Page::default();
    let unproven = parts.iter().find(|part| !part.bound_certified);
    page.paragraph(match unproven {
        None => "Verified: every claim follows from the witnesses, in exact arithmetic.",
        Some(_) => "Verified, except for the bound: the answer is valid and has its stated value.",
    });
    page.paragraph(&match &result.outcome {
        Outcome::Answer(answer) => headline(&result.instance, answer),
        Outcome::Duality(duality) => duality_headline(&result.instance, duality),
        _ => unreachable!("this program knows every kind of result that it reads"),
    });
    if let Some(part) = unproven {
        let proven = part.proven_bound.map(number);
        let proven = proven.map(|bound| format!(" The witnesses prove a bound of {bound}."));
        page.paragraph(&format!(
            "The bound rests on branching, which leaves no witness. It is not vouched for, and \
             nor is a status of optimal.{}",
            proven.unwrap_or_default()
        ));
    }
    page.finish()
}
