//! A result with the figures and the words that all its views share.

use multiroute_graph::{Answer, Duality, EdgeId, Graph, Instance, PairId, Problem, Program, View};

use crate::analysis::plan::{self, WeakPoint};
use crate::analysis::{Channels, check_answer, check_duality, flags, require};
use crate::words::headline::Statement;
use crate::{Names, ReportError, Terms, count, remarks};

/// Routes are counted up to this many, or up to the largest h if that is more. Each costs a search.
const MOST_ROUTES: usize = 100;

/// Either kind of result.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// One answer.
    Single(&'a Answer),
    /// A flow and a cut.
    Both(&'a Duality),
}

impl<'a> Subject<'a> {
    /// The one answer, or the flow and the cut.
    pub fn answers(self) -> Vec<&'a Answer> {
        match self {
            Self::Single(answer) => vec![answer],
            Self::Both(both) => vec![&both.flow, &both.cut],
        }
    }

    pub(crate) fn statement(self, instance: &Instance) -> Statement {
        match self {
            Self::Single(answer) => Statement::of(instance, answer),
            Self::Both(both) => Statement::of_duality(instance, both),
        }
    }
}

/// A result that fits its instance, with the figures that all views share.
pub(crate) struct Findings<'a> {
    pub(crate) instance: &'a Instance,
    /// The links as they are drawn, whichever way they lead.
    pub(crate) graph: Graph,
    pub(crate) view: View,
    pub(crate) terms: Terms<'a>,
    pub(crate) names: Names<'a>,
    /// The answer alone.
    pub(crate) headline: String,
    /// What follows it: further figures, the bound and the rules. It may be empty.
    pub(crate) details: String,
    pub(crate) remarks: Vec<String>,
    pub(crate) duality: Option<&'a Duality>,
    /// The answer itself, or the cut of a duality result.
    pub(crate) answer: &'a Answer,
    /// The answer whose bundles and lengths are shown: the flow of a duality result.
    pub(crate) packing: &'a Answer,
    pub(crate) is_cut: Vec<bool>,
    pub(crate) channels: Channels,
    pub(crate) is_set_aside: Vec<bool>,
    pub(crate) is_undecided: Vec<bool>,
    pub(crate) weak_points: Vec<WeakPoint<'a>>,
    /// The count at which `before` and `after` stop.
    pub(crate) route_limit: usize,
    /// Each pair's routes. With risk groups or limits, those that the result shows it to have.
    pub(crate) before: Vec<usize>,
    /// With risk groups or limits, the most routes that each pair can have.
    pub(crate) at_most: Option<Vec<usize>>,
    /// Absent if the result has no cut.
    pub(crate) after: Option<Vec<usize>>,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(instance: &'a Instance, subject: Subject<'a>) -> Result<Self, ReportError> {
        let (answer, packing, duality) = match subject {
            Subject::Single(answer) => {
                check_answer(instance, answer)?;
                (answer, answer, None)
            }
            Subject::Both(both) => {
                check_duality(instance, both)?;
                (&both.cut, &both.flow, Some(both))
            }
        };
        let (view, terms) = (instance.view(), Terms::new(instance, answer.routes));
        let cut = answer.cut.iter().flatten().map(|edge| edge.index());
        let is_cut = flags(instance.edges().len(), cut);
        let set_aside = answer.set_aside.iter().map(|pair| pair.index());
        let route_limit = terms.needs[1].max(MOST_ROUTES);
        let kept = |edge: EdgeId| !is_cut[edge.index()];
        let count_after = |_| view.route_counts(instance.pairs(), route_limit, kept);
        let undecided = answer.undecided.iter().map(|pair| pair.index());
        let counts = view.route_counts(instance.pairs(), route_limit, |_| true);
        let (before, at_most) = beyond_view(instance, answer, counts);
        let [headline, details] = subject.statement(instance).parted();
        let findings = Self {
            instance,
            names: Names::new(instance),
            headline,
            details,
            remarks: remarks(instance, &[packing, answer]),
            duality,
            answer,
            packing,
            channels: Channels::new(instance, packing),
            is_set_aside: flags(instance.pairs().len(), set_aside),
            route_limit,
            is_undecided: flags(instance.pairs().len(), undecided),
            weak_points: plan::weak_points(instance, answer),
            before,
            at_most,
            after: answer.cut.as_ref().map(count_after),
            is_cut,
            graph: instance.graph(),
            view,
            terms,
        };
        findings.check_separation()?;
        Ok(findings)
    }

    /// What a caption says under the headline.
    pub(crate) fn paragraphs(&self) -> impl Iterator<Item = &String> {
        let all = [&self.details].into_iter().chain(&self.remarks);
        all.filter(|text| !text.is_empty())
    }

    /// Whether the bundles are the answer itself, and not only the witness of a bound.
    pub(crate) fn is_flow(&self) -> bool {
        !matches!(
            self.packing.problem,
            Problem::Cut | Problem::Sparsest | Problem::Worst | Problem::Lp
        ) || self.packing.program == Some(Program::Flow)
    }

    /// Refuses a headline that the table of pairs would contradict.
    fn check_separation(&self) -> Result<(), ReportError> {
        let Some(after) = &self.after else {
            return Ok(());
        };
        let claimed = match self.answer.problem {
            Problem::Cut => (0..after.len())
                .filter(|&pair| !self.is_undecided[pair])
                .map(PairId::new)
                .collect(),
            _ => self.answer.separated.clone().unwrap_or_default(),
        };
        claimed.into_iter().try_for_each(|pair| {
            let left = after[pair.index()];
            let needed = self.instance.pairs()[pair.index()].routes_or(self.answer.routes);
            require(left < needed, || {
                let (pair, left) = (self.names.pair(pair), count(left, "route"));
                format!("its cut leaves the pair {pair} with {left}")
            })
        })
    }
}

/// Given the counts that ignore risk groups and limits, the routes that each pair has for sure, and the most that
/// it can have if that may differ. Counting under those takes a solver, so the witnesses must do.
fn beyond_view(
    instance: &Instance,
    answer: &Answer,
    mut most: Vec<usize>,
) -> (Vec<usize>, Option<Vec<usize>>) {
    if instance.rule_beyond_view().is_none() {
        return (most, None);
    }
    let for_sure = |(pair, &routes): (_, &usize)| match instance.limits_of(pair).is_some() {
        true => 0,
        false if instance.risks().is_empty() => routes,
        false => routes.min(1),
    };
    let mut least: Vec<usize> = instance.pairs().iter().zip(&most).map(for_sure).collect();
    for bundle in answer.bundles.iter().chain(&answer.idle_bundles) {
        let known = &mut least[bundle.pair.index()];
        *known = bundle.paths.len().max(*known);
    }
    for pair in answer.set_aside.iter().map(|pair| pair.index()) {
        most[pair] = match answer.problem {
            Problem::Routes => least[pair],
            _ => most[pair].min(instance.pairs()[pair].routes_or(answer.routes) - 1),
        };
    }
    for over in &answer.over_limit {
        let most = &mut most[over.pair.index()];
        *most = over.paths.len().saturating_sub(1).min(*most);
    }
    (least, Some(most))
}
