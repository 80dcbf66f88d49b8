//! An answer and its guarantee in a sentence or two.

use multiroute_graph::{Answer, Budget, Duality, ExactSum, Instance, Problem, Status};

use super::failures;
use super::figures::{limit, margin};
use super::plan::Plan;
use super::question::vocabulary;
use super::terms::Terms;
use crate::number::{about, count, interval, number, percent, rounded_down};

/// The answer and what its bound guarantees, in plain words. Short sentences follow with the rules
/// in use, and if the run was stopped early.
///
/// This words what the answer claims and checks nothing.
pub fn headline(instance: &Instance, answer: &Answer) -> String {
    Statement::of(instance, answer).whole()
}

/// The flow, the cut and whether the inequalities between them hold, as [`headline`] does for one
/// answer.
pub fn duality_headline(instance: &Instance, duality: &Duality) -> String {
    Statement::of_duality(instance, duality).whole()
}

/// A headline in its parts, each without its full stop.
pub(crate) struct Statement {
    /// The first is the answer, and any others add figures to it.
    sentences: Vec<String>,
    /// A clause on the bound, which follows the last of them.
    guarantee: Option<String>,
    /// Sentences on the undecided pairs, the rules, and an early stop.
    notes: Vec<String>,
}

impl Statement {
    pub(crate) fn of(instance: &Instance, answer: &Answer) -> Self {
        Self::with_plan(instance, answer, Plan::new(instance, answer).as_ref())
    }

    /// The same, given the answer's plan if it has one.
    pub(crate) fn with_plan(instance: &Instance, answer: &Answer, plan: Option<&Plan>) -> Self {
        let claim = Claim::new(instance, answer);
        let (sentences, guarantee) = match answer.value {
            Some(value) if !claim.is_void() => claim.sentences(value, plan),
            _ => (vec![claim.void(vocabulary(answer).without_pairs)], None),
        };
        Self {
            sentences,
            guarantee,
            notes: claim.notes(&[answer.status]),
        }
    }

    pub(crate) fn of_duality(instance: &Instance, duality: &Duality) -> Self {
        let Duality { flow, cut, .. } = duality;
        let failed = duality.checks.iter().filter(|check| !check.holds).count();
        let verdict = match (failed, duality.checks.len()) {
            (0, _) => "every inequality between them holds".to_owned(),
            (1, all) => format!("1 of the {all} inequalities between them FAILS"),
            (_, all) => format!("{failed} of the {all} inequalities between them FAIL"),
        };
        let claim = Claim::new(instance, cut);
        let mut notes = claim.notes(&[flow.status, cut.status]);
        let both = match (flow.value, cut.value) {
            (Some(carried), Some(cost)) if !claim.is_void() => {
                notes.splice(..0, claim.guarantee(cost).map(capitalised));
                format!(
                    "A flow of {} fits on {}, and a cut of capacity {} leaves {} with {}",
                    about(carried),
                    Terms::new(instance, flow.routes).enough(),
                    about(cost),
                    claim.every_pair(),
                    claim.terms.too_few(),
                )
            }
            _ => claim.void("the flow is 0 and the cut is empty"),
        };
        Self {
            sentences: vec![format!("{both}; {verdict}")],
            guarantee: None,
            notes,
        }
    }

    /// All of it as one paragraph.
    pub(crate) fn whole(self) -> String {
        paragraph(self.sentences, self.guarantee, self.notes)
    }

    /// The answer alone, and a paragraph with the rest.
    pub(crate) fn parted(mut self) -> [String; 2] {
        let answer = self.sentences.remove(0) + ".";
        [
            answer,
            paragraph(self.sentences, self.guarantee, self.notes),
        ]
    }
}

fn paragraph(mut sentences: Vec<String>, guarantee: Option<String>, notes: Vec<String>) -> String {
    match (sentences.last_mut(), guarantee) {
        (Some(last), Some(guarantee)) => *last += &format!("; {guarantee}"),
        (_, guarantee) => sentences.extend(guarantee.map(capitalised)),
    }
    let all = sentences.into_iter().chain(notes).map(|text| text + ".");
    all.collect::<Vec<_>>().join(" ")
}

/// For a clause of our own, which starts with an ASCII letter.
fn capitalised(mut clause: String) -> String {
    clause[..1].make_ascii_uppercase();
    clause
}

/// What one answer says about its instance.
struct Claim<'a> {
    instance: &'a Instance,
    answer: &'a Answer,
    terms: Terms<'a>,
    /// How many pairs take part.
    active: usize,
    /// How many links are cut.
    links: usize,
}

impl<'a> Claim<'a> {
    fn new(instance: &'a Instance, answer: &'a Answer) -> Self {
        Self {
            instance,
            answer,
            terms: Terms::new(instance, answer.routes),
            active: (instance.pairs().len())
                .saturating_sub(answer.set_aside.len() + answer.undecided.len()),
            links: answer.cut.as_ref().map_or(0, Vec::len),
        }
    }

    /// Whether no pair leaves anything to find, and the answer does not act as if one did.
    fn is_void(&self) -> bool {
        match self.answer.problem {
            Problem::Cut => self.links == 0,
            Problem::Routes => self.instance.pairs().is_empty(),
            Problem::Lp => self.active == 0 && self.answer.value == Some(0.0),
            _ => self.active == 0,
        }
    }

    /// Why there is nothing to find, and what follows from that if all pairs are decided.
    fn void(&self, consequence: &str) -> String {
        if !self.answer.undecided.is_empty() {
            let is_about_demand = self.active > 0 && self.answer.value.is_none();
            let which = if is_about_demand { " with demand" } else { "" };
            return format!(
                "No pair{which} is known to have its routes, so there is no answer yet"
            );
        }
        let reason = if self.instance.pairs().is_empty() {
            "There are no pairs".to_owned()
        } else if self.active == 0 || self.answer.value.is_some() {
            format!("Every pair has {} already", self.terms.too_few())
        } else if self.terms.needs[0] != self.terms.needs[1] {
            "No pair with enough routes has any demand".to_owned()
        } else {
            format!("No pair with {} has any demand", self.terms.enough())
        };
        format!("{reason}, so {consequence}")
    }

    /// What the answer achieves, and the guarantee if that needs one.
    fn sentences(&self, value: f64, plan: Option<&Plan>) -> (Vec<String>, Option<String>) {
        let achieved = match self.answer.problem {
            Problem::Cut => vec![self.cutting(value, self.every_pair())],
            Problem::Sparsest => vec![self.sparsest(value)],
            Problem::Worst => vec![self.worst(value)],
            Problem::Flow => vec![format!(
                "A total flow of {} fits when all of it rides on {}",
                about(value),
                self.terms.enough()
            )],
            Problem::Concurrent => self.concurrent(value),
            _ => match plan {
                Some(plan) => match plan.sentences(value, &self.whose()) {
                    (achieved, true) => achieved,
                    (complete, false) => return (complete, None),
                },
                None => return (vec![self.program(value)], None),
            },
        };
        (achieved, self.guarantee(value))
    }

    fn every_pair(&self) -> &'static str {
        match self.answer.undecided.is_empty() {
            true => "every pair",
            false => "every decided pair",
        }
    }

    /// How many pairs are separated. Those that take no part may lack their routes too.
    fn separated(&self) -> String {
        match (&self.answer.separated, self.whose()) {
            (None, _) => "some pairs".to_owned(),
            (Some(pairs), whose) if whose.is_empty() => count(pairs.len(), "pair"),
            (Some(pairs), whose) if pairs.len() == self.active => whose.replacen(" of ", "", 1),
            (Some(pairs), whose) => number(pairs.len() as f64) + &whose,
        }
    }

    fn cutting(&self, capacity: f64, whom: &str) -> String {
        let action = match self.links {
            0 => "nothing already".to_owned(),
            1 => format!("1 link of capacity {}", about(capacity)),
            links => format!(
                "{} of total capacity {}",
                count(links, "link"),
                about(capacity)
            ),
        };
        let too_few = self.terms.too_few();
        format!("Cutting {action} leaves {whom} with {too_few}")
    }

    fn sparsest(&self, ratio: f64) -> String {
        let cut = self.answer.cut.iter().flatten();
        let links = cut.filter_map(|id| self.instance.edges().get(id.index()));
        let capacity: ExactSum = links.map(|link| link.capacity).collect();
        format!(
            "{}, a ratio of {} per unit of demand",
            self.cutting(capacity.round_up(), &self.separated()),
            about(ratio)
        )
    }

    fn worst(&self, demand: f64) -> String {
        let allowed = match self.answer.budget {
            Some(Budget::Links(links)) => format!("at most {}", count(links as usize, "link")),
            Some(Budget::Capacity(capacity)) => {
                format!("a capacity of at most {}", about(capacity))
            }
            Some(Budget::Failures(kinds)) => failures::allowed(self.instance, kinds),
            _ => "some links".to_owned(),
        };
        if self.answer.separated.as_ref().is_some_and(Vec::is_empty) {
            let whose = self.whose();
            return format!("No loss of {allowed} was found that exposes any demand{whose}");
        }
        let found = self.separated();
        let (demand, too_few) = (about(demand), self.terms.too_few());
        format!("A loss of {allowed} can leave {found} with {too_few}, a demand of {demand}")
    }

    /// The pairs that take part, to follow "the demands", unless all do.
    fn whose(&self) -> String {
        let pairs = count(self.active, "pair");
        match (&self.answer.set_aside[..], &self.answer.undecided[..]) {
            ([], []) => String::new(),
            (_, []) => format!(" of the {pairs} not set aside"),
            _ if self.answer.strict => format!(" of the {}", count(self.active, "decided pair")),
            _ => format!(" of the {pairs} known to be protected"),
        }
    }

    /// Only the value shows that the demands fit, and only the bound that they do not.
    fn concurrent(&self, factor: f64) -> Vec<String> {
        let whose = self.whose();
        let carried = format!("carried in full on {}", self.terms.enough());
        if factor >= 1.0 {
            let (all, factor) = (if whose.is_empty() { "All" } else { "The" }, about(factor));
            return vec![format!(
                "{all} demands{whose} fit at {factor} times their size, each {carried}"
            )];
        }
        let verdict = match self.answer.bound {
            Some(..1.0) => format!("The demands{whose} do not fit"),
            _ => format!("It is not known whether the demands{whose} fit"),
        };
        let scaled = match factor {
            0.0 => "The factor is 0".to_owned(),
            _ if number(factor) == "1" => {
                format!("They would at {} times their size", rounded_down(factor))
            }
            _ => format!("They would at {} times their size", about(factor)),
        };
        vec![format!("{verdict} when each is {carried}"), scaled]
    }

    fn program(&self, value: f64) -> String {
        let found = match self.answer.bound {
            Some(bound) => match interval(value.min(bound), value.max(bound)) {
                ends if ends.contains(" to ") => format!("an optimum from {ends}"),
                figure => format!("an optimum of {figure}"),
            },
            None => format!("a solution of {}", about(value)),
        };
        let title = vocabulary(self.answer).title;
        let pause = if title.contains(',') { "," } else { "" };
        format!("{title}{pause} has {found} for {}", self.terms.enough())
    }

    /// What the bound says about the value, if there is one.
    fn guarantee(&self, value: f64) -> Option<String> {
        let scope = match self.answer.undecided.is_empty() {
            true => "",
            false => "for the decided pairs, ",
        };
        let caveat = match self.answer.bound_certified {
            true => "",
            false => ", according to a search that leaves no witness to check",
        };
        Some(format!(
            "{scope}{}{caveat}",
            self.distance(value, self.answer.bound?)
        ))
    }

    fn distance(&self, value: f64, bound: f64) -> String {
        let words = vocabulary(self.answer);
        if let Some(margin) = margin(value, bound) {
            return format!("{}{margin}", words.optimal);
        }
        if bound <= 0.0 {
            return format!("how far it is from the {} is not known", words.best);
        }
        let limit = format!("{} {}", words.limit, limit(self.answer, bound));
        let distance = (value - bound).abs() / bound;
        if value <= 0.0 || !(100.0 * distance).is_finite() {
            return limit;
        }
        let (distance, best) = (percent(distance), words.best);
        let side = if value > bound { "above" } else { "below" };
        format!("{limit}, so this one is at most {distance} {side} the {best}")
    }

    fn notes(&self, statuses: &[Status]) -> Vec<String> {
        let undecided = (!self.answer.undecided.is_empty()).then(|| {
            format!(
                "Value and bound leave out {}, whose routes were neither found nor ruled out",
                count(self.answer.undecided.len(), "undecided pair")
            )
        });
        let rules = self.terms.rules_of(self.answer);
        let rules = (!rules.is_empty()).then(|| format!("Rules: {}", rules.join(", ")));
        let stops = [
            (Status::Interrupted, "The run was interrupted"),
            (Status::TimeLimit, "Time ran out"),
        ];
        let stop = stops.iter().find(|(status, _)| statuses.contains(status));
        let stop = stop.map(|(_, cause)| format!("{cause}, so this is the best found so far"));
        [undecided, rules, stop, failures::incomplete(self.answer)]
            .into_iter()
            .flatten()
            .collect()
    }
}
