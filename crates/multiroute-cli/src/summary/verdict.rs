//! The summary of a result that passed its check.

use multiroute::Status;
use multiroute_io::Outcome;
use multiroute_report::{duality_headline, headline};

use super::page::Page;
use crate::saved::Checked;

/// States what the witnesses prove, and after that any bound that they do not.
pub fn verdict(mut checked: Checked) -> String {
    let (unproven, is_whole) = (checked.uncertified(), checked.undecided() == 0);
    let result = &mut checked.result;
    let answers = match &mut result.outcome {
        Outcome::Answer(answer) => vec![&mut *answer],
        Outcome::Duality(both) => vec![&mut both.flow, &mut both.cut],
        _ => unreachable!("this program knows every kind of result that it reads"),
    };
    for (answer, part) in answers.into_iter().zip(&checked.parts) {
        // No witness shows why a run ended.
        answer.status = Status::Bounded;
        if !answer.bound_certified {
            (answer.bound, answer.bound_certified) = (part.proven_bound, true);
        }
    }

    let mut page = Page::default();
    page.paragraph(match unproven {
        None => "Verified: every claim follows from the witnesses, in exact arithmetic.",
        Some(_) if !is_whole => {
            "Verified for the pairs that it decides. --certified refuses such a result."
        }
        Some(_) => "Verified, except for the bound. This much follows from the witnesses:",
    });
    page.paragraph(&match &result.outcome {
        Outcome::Answer(answer) => headline(&result.instance, answer),
        Outcome::Duality(duality) => duality_headline(&result.instance, duality),
        _ => unreachable!("this program knows every kind of result that it reads"),
    });
    page.paragraphs(unproven.filter(|_| is_whole).map(|reason| {
        format!(
            "Not verified: {reason}. Nor is a status of optimal vouched for. --certified refuses \
             such a result."
        )
    }));
    page.finish()
}
