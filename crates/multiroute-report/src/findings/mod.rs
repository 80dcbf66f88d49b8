//! What a result means for each link and each pair.

mod fit;

use multiroute_graph::{
    Answer, Duality, EdgeId, Graph, Instance, PairId, Problem, Program, route_counts,
};

use self::fit::{check_answer, check_duality, require};
use crate::{Names, ReportError, count, duality_headline, headline, remarks};

/// Routes are counted up to this many, or up to h if that is more. Each costs a search.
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
    pub(crate) graph: Graph,
    pub(crate) names: Names<'a>,
    pub(crate) headline: String,
    pub(crate) remarks: Vec<String>,
    pub(crate) duality: Option<&'a Duality>,
    /// The answer itself, or the cut of a duality result.
    pub(crate) answer: &'a Answer,
    /// The answer whose bundles and lengths are shown: the flow of a duality result.
    pub(crate) packing: &'a Answer,
    pub(crate) is_cut: Vec<bool>,
    pub(crate) loads: Vec<f64>,
    pub(crate) is_set_aside: Vec<bool>,
    /// The count at which `before` and `after` stop.
    pub(crate) route_limit: usize,
    pub(crate) before: Vec<usize>,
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
        let graph = instance.graph();
        let cut = answer.cut.iter().flatten().map(|edge| edge.index());
        let is_cut = flags(instance.edges().len(), cut);
        let set_aside = answer.set_aside.iter().map(|pair| pair.index());
        let route_limit = answer.routes.max(MOST_ROUTES);
        let kept = |edge: EdgeId| !is_cut[edge.index()];
        let count_after = |_| route_counts(&graph, instance.pairs(), route_limit, kept);
        let findings = Self {
            instance,
            names: Names::new(instance),
            headline,
            remarks: remarks(instance, &[packing, answer]),
            duality,
            answer,
            packing,
            loads: loads(instance, packing),
            is_set_aside: flags(instance.pairs().len(), set_aside),
            route_limit,
            before: route_counts(&graph, instance.pairs(), route_limit, |_| true),
            after: answer.cut.as_ref().map(count_after),
            is_cut,
            graph,
        };
        findings.check_separation()?;
        Ok(findings)
    }

    /// Whether the bundles are the answer itself, and not only the witness of a bound.
    pub(crate) fn is_flow(&self) -> bool {
        matches!(self.packing.problem, Problem::Flow | Problem::Concurrent)
            || self.packing.program == Some(Program::Flow)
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
            require(left < self.answer.routes, || {
                let (pair, left) = (self.names.pair(pair), count(left, "route"));
                format!("its cut leaves the pair {pair} with {left}")
            })
        })
    }
}

/// `size` flags, of which those at `raised` are set.
pub(crate) fn flags(size: usize, raised: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut flags = vec![false; size];
    raised.into_iter().for_each(|place| flags[place] = true);
    flags
}

fn loads(instance: &Instance, answer: &Answer) -> Vec<f64> {
    let mut loads = vec![0.0; instance.edges().len()];
    for bundle in &answer.bundles {
        for edge in bundle.paths.iter().flatten() {
            loads[edge.index()] += bundle.amount;
        }
    }
    loads
}
