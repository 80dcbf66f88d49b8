//! What a reader must know beside the answer: why most pairs take no part, or that HiGHS failed.

use multiroute_graph::{Answer, EdgeId, Graph, Instance, NodeId, Pair, PairId};

use super::plan::Plan;
use super::terms::Terms;
use super::text::printable;
use crate::analysis::plan::{groups_at_ends, lost_to_limits};
use crate::number::{count, number};

/// The notes that belong under the headline of one answer, or of the two of a duality.
pub fn remarks(instance: &Instance, answers: &[&Answer]) -> Vec<String> {
    let plan = answers.first().and_then(|first| Plan::new(instance, first));
    remarks_with_plan(instance, answers, plan.as_ref())
}

/// [`remarks`], given the first answer's plan if it has one.
pub(crate) fn remarks_with_plan(
    instance: &Instance,
    answers: &[&Answer],
    plan: Option<&Plan>,
) -> Vec<String> {
    let why = |answer: &&Answer| {
        let lost = lost_to_limits(instance, answer);
        Terms::new(instance, answer.routes).reasons(&answer.set_aside, Some(&lost))
    };
    let failure = |answer: &&Answer| {
        let cause = printable(answer.solver_failure.as_deref()?);
        Some(format!(
            "HiGHS gave up at one stage, so this is the best answer found without it: {cause}"
        ))
    };
    let failures = answers.iter().filter_map(failure);
    let mut remarks: Vec<_> = failures.chain(answers.first().and_then(why)).collect();
    remarks.dedup();
    remarks.extend(answers.first().and_then(|first| own_ends(instance, first)));
    remarks.extend(plan.into_iter().flat_map(Plan::remarks));
    remarks
}

/// That some risk groups are not counted for some pairs, where the groups have an effect at all.
fn own_ends(instance: &Instance, answer: &Answer) -> Option<String> {
    let [groups, pairs] = groups_at_ends(instance);
    (groups > 0 && Terms::new(instance, answer.routes).needs[1] > 1).then(|| {
        format!(
            "{} {} an end of {}. No routes protect a pair from such a group, so it is not counted for \
             that pair.",
            count(groups, "risk group"),
            if groups == 1 { "lists" } else { "list" },
            count(pairs, "pair"),
        )
    })
}

/// Why a pair can lack its routes. It gets the first reason that holds.
const REASONS: [&str; 7] = [
    "no route leads from one end to the other",
    "an end hangs on one link, on a spur; --fold-spurs moves such ends to where the spur joins \
     the rest",
    "an end has fewer links to use than the pair needs routes",
    "both ends have links enough, and the bottleneck lies between them",
    "the routes are there, but share a risk group",
    "the routes are there, but not within the limits",
    "the routes are there, but share a risk group or break a limit",
];
/// From here on, the reasons are rules that the view does not meet.
const SHARED_RISK: usize = 4;
const OVER_LIMIT: usize = 5;
const EITHER: usize = 6;

impl Terms<'_> {
    /// If these pairs with too few routes are more than half of all, their most common reason.
    /// In any case, how many of them only the risk groups or the limits on a route set aside, if any.
    pub fn why_set_aside(&self, set_aside: &[PairId]) -> Option<String> {
        self.reasons(set_aside, None)
    }

    /// The same. `lost` lists those that would have their routes without their limits, if that is known.
    pub(crate) fn reasons(&self, set_aside: &[PairId], lost: Option<&[PairId]>) -> Option<String> {
        let all = self.instance.pairs();
        let known = set_aside
            .iter()
            .filter_map(|&id| Some((id, *all.get(id.index())?)));
        let (ids, pairs): (Vec<PairId>, Vec<Pair>) = known.unzip();
        let (are_most, has_risks) = (
            2 * pairs.len() > all.len(),
            !self.instance.risks().is_empty(),
        );
        let is_beyond_view = has_risks || self.has_limits;
        if !are_most && !is_beyond_view {
            return None;
        }
        let view = self.instance.view();
        let on_spur = spurs(&self.instance.graph());
        let graph = view.graph();
        let usable = |node: NodeId, side: usize| {
            let leads =
                move |edge: EdgeId| !graph.is_one_way(edge) || graph.ends(edge)[side] == node;
            let edges = graph.neighbours(node);
            edges.filter(move |&(edge, other)| other != node && leads(edge))
        };
        let mut tally = [0; REASONS.len()];
        let limit = if is_beyond_view { self.needs[1] } else { 1 };
        let counts = view.route_counts(&pairs, limit, |_| true);
        for ((id, pair), routes) in ids.iter().zip(&pairs).zip(counts) {
            let (ends, needed) = (view.ends(pair.ends()), pair.routes_or(self.routes));
            let is_thin = |side: usize| usable(ends[side], side).take(needed).count() < needed;
            let reason = match routes {
                0 => 0,
                _ if is_beyond_view && routes >= needed => match lost {
                    _ if !has_risks => OVER_LIMIT,
                    Some(lost) if lost.binary_search(id).is_ok() => OVER_LIMIT,
                    None if self.instance.limits_of(pair).is_some() => EITHER,
                    _ => SHARED_RISK,
                },
                _ if pair.ends().iter().any(|end| on_spur[end.index()]) => 1,
                _ if is_thin(0) || is_thin(1) => 2,
                _ => 3,
            };
            tally[reason] += 1;
        }
        let most_common = tally.into_iter().zip(REASONS).max().filter(|_| are_most);
        let by_rules = tally.into_iter().zip(REASONS).skip(SHARED_RISK);
        let by_rules = by_rules
            .filter(|&own| own.0 > 0 && Some(own) != most_common)
            .map(|(some, reason)| {
                let [some, all] = [some, pairs.len()].map(|pairs| number(pairs as f64));
                format!("For {some} of the {all} set aside, {reason}.")
            });
        let share = |part: usize, whole: usize, otherwise: String| match part == whole {
            true => "all".to_owned(),
            false => otherwise,
        };
        let why = most_common.map(|(most, reason)| {
            format!(
                "Why {} pairs are set aside: for {} of them, {reason}.",
                share(pairs.len(), all.len(), "most".to_owned()),
                share(most, pairs.len(), number(most as f64)),
            )
        });
        let sentences: Vec<String> = why.into_iter().chain(by_rules).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }
}

/// For each node, whether it goes when nodes with one link are stripped again and again.
fn spurs(graph: &Graph) -> Vec<bool> {
    let nodes = (0..graph.node_count()).map(NodeId::new);
    let others = |node| graph.neighbours(node).filter(move |near| near.1 != node);
    let mut links: Vec<usize> = nodes.clone().map(|node| others(node).count()).collect();
    let mut leaves: Vec<NodeId> = nodes.filter(|node| links[node.index()] == 1).collect();
    let mut stripped = vec![false; links.len()];
    while let Some(leaf) = leaves.pop() {
        stripped[leaf.index()] = true;
        for (_, other) in others(leaf) {
            links[other.index()] -= 1;
            if links[other.index()] == 1 && !stripped[other.index()] {
                leaves.push(other);
            }
        }
    }
    stripped
}
