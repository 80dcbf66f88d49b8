//! What a result means for each link and each pair.

mod channels;
mod fit;
pub(crate) mod plan;

use multiroute_graph::{Answer, Duality, EdgeId, Graph, Instance, PairId, Problem, Program, View};

pub(crate) use self::channels::{Channel, Channels};
pub(crate) use self::fit::check_answer;
use self::fit::{check_duality, require};
use self::plan::WeakPoint;
use crate::{Names, ReportError, Terms, count, duality_headline, headline, remarks};

/// Routes are counted up to this many, or up to the largest h if that is more. Each costs a search.
const MOST_ROUTES: usize = 100;

/// Either kind of result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject<'a> {
    Single(&'a Answer),
    Both(&'a Duality),
}

/// A result that fits its instance, with the figures that all views share.
pub(crate) struct Findings<'a> {
    pub(crate) instance: &'a Instance,
    /// The links as they are drawn, whichever way they lead.
    pub(crate) graph: Graph,
    pub(crate) view: View,
    pub(crate) terms: Terms<'a>,
    pub(crate) names: Names<'a>,
    pub(crate) headline: String,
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
    /// Each pair's routes. With risk groups, those that the result shows it to have.
    pub(crate) before: Vec<usize>,
    /// With risk groups, the most routes that each pair can have.
    pub(crate) at_most: Option<Vec<usize>>,
    /// Absent if the result has no cut.
    pub(crate) after: Option<Vec<usize>>,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(instance: &'a Instance, subject: Subject<'a>) -> Result<Self, ReportError> {
        let (answer, packing, duality, headline) = match subject {
            Subject::Single(answer) => {
                check_answer(instance, answer)?;
                (answer, answer, None, headline(instance, answer))
            }
            Subject::Both(both) => {
                check_duality(instance, both)?;
                let headline = duality_headline(instance, both);
                (&both.cut, &both.flow, Some(both), headline)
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
        let (before, at_most) = under_risks(instance, answer, counts);
        let findings = Self {
            instance,
            names: Names::new(instance),
            headline,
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
            Problem::Cut => (0..after.len()).map(PairId::new).collect(),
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

/// Given the counts that ignore risk groups, the routes that each pair has for sure, and the most that
/// it can have if that may differ. Counting under groups takes a solver, so the witnesses must do.
fn under_risks(
    instance: &Instance,
    answer: &Answer,
    mut most: Vec<usize>,
) -> (Vec<usize>, Option<Vec<usize>>) {
    if instance.risks().is_empty() {
        return (most, None);
    }
    let mut least: Vec<usize> = most.iter().map(|&routes| routes.min(1)).collect();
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
    (least, Some(most))
}

/// `size` flags, of which those at `raised` are set.
pub(crate) fn flags(size: usize, raised: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut flags = vec![false; size];
    raised.into_iter().for_each(|place| flags[place] = true);
    flags
}
