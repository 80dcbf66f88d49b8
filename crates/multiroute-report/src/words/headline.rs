//! An answer and its guarantee in a sentence or two.

use multiroute_graph::{Answer, Budget, Duality, ExactSum, Instance, Problem, Status};

use super::figures::{limit, margin};
use super::number::{about, count, interval, number, percent, rounded_down};
use super::plan::Plan;
use super::question::vocabulary;
use super::terms::Terms;

/// The answer and what its bound guarantees, in plain words. Short sentences follow with the rules
/// in use, and if the run was stopped early.
///
/// This words what the answer claims and checks nothing.
pub fn headline(instance: &Instance, answer: &Answer) -> String {
    let claim = Claim::new(instance, answer);
    let sentence = match answer.value {
        Some(value) if !claim.is_void() => claim.sentence(value),
        _ => format!(
            "{}, so {}",
            claim.why_void(),
            vocabulary(answer).without_pairs
        ),
    };
    format!("{sentence}.{}", claim.ending(&[answer.status]))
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
    let claim = Claim::new(instance, cut);
    let both = match (flow.value, cut.value) {
        (Some(carried), Some(cost)) if !claim.is_void() => format!(
            "A flow of {} fits on {}, and a cut of capacity {} leaves every pair with {}{}",
            about(carried),
            Terms::new(instance, flow.routes).enough(),
            about(cost),
            claim.terms.too_few(),
            claim.aside(cost),
        ),
        _ => format!(
            "{}, so the flow is 0 and the cut is empty",
            claim.why_void()
        ),
    };
    format!(
        "{both}; {verdict}.{}",
        claim.ending(&[flow.status, cut.status])
    )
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

    fn why_void(&self) -> String {
        if self.instance.pairs().is_empty() {
            "There are no pairs".to_owned()
        } else if !self.answer.undecided.is_empty() {
            let which = if self.active == 0 { "" } else { " with demand" };
            format!("No pair{which} is known to have its routes")
        } else if self.active == 0 || self.answer.value.is_some() {
            format!("Every pair has {} already", self.terms.too_few())
        } else if self.terms.needs[0] != self.terms.needs[1] {
            "No pair with enough routes has any demand".to_owned()
        } else {
            format!("No pair with {} has any demand", self.terms.enough())
        }
    }

    fn sentence(&self, value: f64) -> String {
        let achieved = match self.answer.problem {
            Problem::Cut => self.cutting(value, "every pair"),
            Problem::Sparsest => self.sparsest(value),
            Problem::Worst => self.worst(value),
            Problem::Flow => format!(
                "A total flow of {} fits when all of it rides on {}",
                about(value),
                self.terms.enough()
            ),
            Problem::Concurrent => self.concurrent(value),
            _ => match Plan::new(self.instance, self.answer) {
                Some(plan) => match plan.sentence(value, &self.whose()) {
                    (achieved, true) => achieved,
                    (complete, false) => return complete,
                },
                None => return self.program(value),
            },
        };
        match self.answer.bound {
            Some(bound) => format!(
                "{achieved}; {}{}",
                self.guarantee(value, bound),
                self.caveat()
            ),
            None => achieved,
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
        let pairs = match &self.answer.separated {
            Some(pairs) => count(pairs.len(), "pair"),
            None => "some pairs".to_owned(),
        };
        format!(
            "{}, a ratio of {} per unit of demand",
            self.cutting(capacity.round_up(), &pairs),
            about(ratio)
        )
    }

    fn worst(&self, demand: f64) -> String {
        let allowed = match self.answer.budget {
            Some(Budget::Links(links)) => format!("at most {}", count(links as usize, "link")),
            Some(Budget::Capacity(capacity)) => {
                format!("a capacity of at most {}", about(capacity))
            }
            _ => "some links".to_owned(),
        };
        let found = match self.answer.separated.as_deref() {
            Some([]) => return format!("No loss of {allowed} was found that exposes any demand"),
            Some(pairs) => count(pairs.len(), "pair"),
            None => "some pairs".to_owned(),
        };
        let (demand, too_few) = (about(demand), self.terms.too_few());
        format!("A loss of {allowed} can leave {found} with {too_few}, a demand of {demand}")
    }

    /// The pairs that take part, to follow "the demands", unless all do.
    fn whose(&self) -> String {
        let pairs = count(self.active, "pair");
        match (&self.answer.set_aside[..], &self.answer.undecided[..]) {
            ([], []) => String::new(),
            (_, []) => format!(" of the {pairs} not set aside"),
            _ => format!(" of the {pairs} known to be protected"),
        }
    }

    /// Only the value shows that the demands fit, and only the bound that they do not.
    fn concurrent(&self, factor: f64) -> String {
        let whose = self.whose();
        let carried = format!("carried in full on {}", self.terms.enough());
        if factor >= 1.0 {
            let (all, factor) = (if whose.is_empty() { "All" } else { "The" }, about(factor));
            return format!(
                "{all} demands{whose} fit at {factor} times their size, each {carried}"
            );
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
        format!("{verdict} when each is {carried}. {scaled}")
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

    fn guarantee(&self, value: f64, bound: f64) -> String {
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

    /// A cut's guarantee, short enough to stand inside the sentence about both sides.
    fn aside(&self, cost: f64) -> String {
        let is_telling = |&bound: &f64| bound > 0.0 || cost == 0.0;
        let Some(bound) = self.answer.bound.filter(is_telling) else {
            return String::new();
        };
        let limit = match margin(cost, bound) {
            Some(margin) => format!("none is cheaper{margin}"),
            None => format!("none costs less than {}", rounded_down(bound)),
        };
        format!(" ({limit}{})", self.caveat())
    }

    fn caveat(&self) -> &'static str {
        match self.answer.bound_certified {
            true => "",
            false => ", according to a search that leaves no witness to check",
        }
    }

    fn ending(&self, statuses: &[Status]) -> String {
        let stop = if statuses.contains(&Status::Interrupted) {
            " The run was interrupted, so this is the best found so far."
        } else if statuses.contains(&Status::TimeLimit) {
            " Time ran out, so this is the best found so far."
        } else {
            ""
        };
        let undecided = match self.answer.undecided.len() {
            0 => String::new(),
            pairs => format!(
                " Value and bound leave out {}, whose routes were neither found nor ruled out.",
                count(pairs, "undecided pair")
            ),
        };
        match self.terms.rules().join(", ").as_str() {
            "" => format!("{undecided}{stop}"),
            rules => format!("{undecided} Rules: {rules}.{stop}"),
        }
    }
}
