//! The summary of a result that passed its check.

use multiroute_graph::{Answer, Instance, PairId};

use super::context::Spell;
use super::page::Page;
use crate::analysis::plan;
use crate::findings::Subject;
use crate::number::{about, rounded_down};
use crate::{Figures, Names, count};

/// Something that a result leaves open or claims without a witness, although no claim of it is false.
/// Each holds a clause about "it", the result.
pub enum Reservation {
    /// It claims nothing about some pairs.
    Undecided(String),
    /// Its bound has no witness.
    Bound(String),
    /// Some routes or weak points may not be the least.
    Minimality(String),
}

impl Reservation {
    /// Those that the result itself shows.
    pub fn all(instance: &Instance, subject: Subject) -> Vec<Self> {
        let answers = subject.answers();
        let some_pairs = |pairs: usize| (pairs > 0).then(|| count(pairs, "pair"));
        let undecided = some_pairs(answers[0].undecided.len())
            .map(|pairs| Self::Undecided(format!("it leaves {pairs} undecided")));
        let branched = answers.iter().find(|answer| !answer.bound_certified);
        let sets = some_pairs(plan::unproven_sets(instance, answers[0]).count()).map(|pairs| {
            Self::Minimality(format!(
                "for {pairs}, it does not show the fewest failures that disconnect the ends"
            ))
        });
        let all = [undecided, branched.copied().map(Self::branched), sets];
        all.into_iter().flatten().collect()
    }

    /// For a pair whose routes have this metric, where only `least` is shown to be needed.
    pub fn detour(instance: &Instance, pair: PairId, metric: f64, least: f64) -> Self {
        let least = match instance.rule_beyond_view().is_none() {
            true => format!("the least is {}", about(least)),
            false => format!("the least may be {}", rounded_down(least)),
        };
        let (pair, metric) = (Names::new(instance).pair(pair), about(metric));
        Self::Minimality(format!(
            "its routes for {pair} have a metric of {metric}, and {least}"
        ))
    }

    fn branched(answer: &Answer) -> Self {
        let bound = Figures::of(answer).map(|figures| format!(" of {}", figures.bound));
        Self::Bound(format!(
            "its bound{} rests on branching, which leaves no witness",
            bound.unwrap_or_default()
        ))
    }

    /// The reservation in words.
    pub fn clause(&self) -> &str {
        let (Self::Undecided(clause) | Self::Bound(clause) | Self::Minimality(clause)) = self;
        clause
    }
}

/// States a result that claims only what its witnesses prove, and after it what they leave open.
pub fn verdict(
    instance: &Instance,
    proven: Subject,
    reservations: &[Reservation],
    spell: Spell,
) -> String {
    let refused = format!("{} refuses such a result.", spell("certified", &[]));
    let mut page = Page::default();
    page.paragraph(&match reservations.first() {
        None => "Verified: every claim follows from the witnesses, in exact arithmetic.".into(),
        Some(Reservation::Undecided(_)) => {
            format!("Verified for the pairs that it decides. {refused}")
        }
        Some(Reservation::Bound(_)) => {
            "Verified, except for the bound. This much follows from the witnesses:".into()
        }
        Some(Reservation::Minimality(_)) => {
            "Verified, except as noted below. This much follows from the witnesses:".into()
        }
    });
    page.paragraph(&proven.statement(instance).whole());
    page.paragraphs(
        reservations
            .iter()
            .filter_map(|reservation| match reservation {
                Reservation::Undecided(_) => None,
                Reservation::Bound(reason) => Some(format!(
                    "Not verified: {reason}. Nor is a status of optimal vouched for. {refused}"
                )),
                Reservation::Minimality(reason) => {
                    Some(format!("Not verified: {reason}. {refused}"))
                }
            }),
    );
    page.finish()
}
