//! What the failures of a worst loss mean. Each function takes an answer that fits its instance.

use std::collections::HashSet;

use multiroute_graph::internal::Elements;
use multiroute_graph::{
    Answer, Budget, EdgeId, Element, Failures, Instance, NodeId, PairId, RiskId, View,
};

use super::plan::{active, flags, members, total_demand};

/// Elements that fail together, and the demand that they expose.
pub(crate) struct Loss {
    pub(crate) elements: Vec<Element>,
    pub(crate) demand: f64,
    /// The part of that whose pairs have an end among the failed nodes.
    pub(crate) at_ends: f64,
}

/// What may fail, if the answer is about failures.
pub(crate) fn kinds(answer: &Answer) -> Option<Failures> {
    match answer.budget {
        Some(Budget::Failures(kinds)) => Some(kinds),
        _ => None,
    }
}

/// Whether a pair's own end can fail, alone or with a risk group.
pub(crate) fn ends_can_fail(instance: &Instance, answer: &Answer) -> bool {
    let in_groups = instance.risks().iter().any(|risk| !risk.nodes.is_empty());
    kinds(answer).is_some_and(|kinds| kinds.nodes || kinds.risks && in_groups)
}

/// The ranking, after the answer's own set where that is worse than any of it.
pub(crate) fn ranked(instance: &Instance, answer: &Answer) -> Vec<Loss> {
    let own = (answer.failed_elements(), answer.value.unwrap_or(0.0));
    let is_apart = !own.0.is_empty() && answer.ranking.first().is_none_or(|top| top.value < own.1);
    let ranking = answer
        .ranking
        .iter()
        .map(|set| (&set.failures[..], set.value));
    losses(
        instance,
        answer,
        is_apart.then_some(own).into_iter().chain(ranking),
    )
}

/// Where every single failure was ranked, the elements that add nothing to the damage. Otherwise none.
pub(crate) fn harmless(instance: &Instance, answer: &Answer) -> Vec<Loss> {
    let is_whole =
        |kinds: &Failures| kinds.count == 1 && answer.rank.is_some() && answer.exhaustive;
    let Some(kinds) = kinds(answer).filter(is_whole) else {
        return Vec::new();
    };
    let all = |count: usize, may_fail: bool| 0..if may_fail { count } else { 0 };
    let links = all(instance.edges().len(), kinds.links).map(|at| Element::Edge(EdgeId::new(at)));
    let nodes = all(instance.nodes().len(), kinds.nodes).map(|at| Element::Node(NodeId::new(at)));
    let risks = all(instance.risks().len(), kinds.risks).map(|at| Element::Risk(RiskId::new(at)));
    let listed = answer.ranking.iter().flat_map(|set| &set.failures);
    let listed = HashSet::<&Element>::from_iter(listed);
    let others = links.chain(nodes).chain(risks);
    let others = Vec::from_iter(others.filter(|element| !listed.contains(element)));
    // Only a strict answer has pairs that are exposed with no failure at all.
    let before = match answer.strict {
        true => exposed(instance, &instance.view(), answer, &[]),
        false => Vec::new(),
    };
    let demand = total_demand(instance, before.into_iter());
    losses(instance, answer, others.chunks(1).map(|set| (set, demand)))
}

fn losses<'a>(
    instance: &Instance,
    answer: &Answer,
    sets: impl Iterator<Item = (&'a [Element], f64)>,
) -> Vec<Loss> {
    let mut pairs_at = vec![Vec::new(); instance.nodes().len()];
    if ends_can_fail(instance, answer) {
        for pair in active(instance, answer) {
            (instance[pair].ends().iter()).for_each(|end| pairs_at[end.index()].push(pair));
        }
    }
    let loss = |(elements, demand): (&[Element], f64)| {
        let nodes = members(instance, elements).1.into_iter();
        let mut pairs = Vec::from_iter(nodes.flat_map(|node| &pairs_at[node.index()]));
        pairs.sort_unstable();
        pairs.dedup();
        Loss {
            elements: elements.to_vec(),
            demand,
            at_ends: total_demand(instance, pairs.into_iter().copied()),
        }
    };
    sets.map(loss).collect()
}

/// The active pairs that lack their routes once these links are gone.
fn exposed(instance: &Instance, view: &View, answer: &Answer, links: &[EdgeId]) -> Vec<PairId> {
    let is_gone = flags(
        instance.edges().len(),
        links.iter().map(|link| link.index()),
    );
    let kept = view.has_routes(instance.pairs(), answer.routes, |link| {
        !is_gone[link.index()]
    });
    let pairs = active(instance, answer);
    pairs.filter(|pair| !kept[pair.index()]).collect()
}

/// The links that fail with a loss, and how many pairs it exposes, with the heaviest of them first.
pub(crate) struct Effect {
    pub(crate) links: Vec<EdgeId>,
    /// Absent far down a long ranking of a large network, since each entry costs a count of all routes.
    pub(crate) pairs: Option<(usize, Vec<PairId>)>,
}

/// The effect of each loss, with no more than `most` pairs named.
pub(crate) fn effects(
    instance: &Instance,
    view: &View,
    answer: &Answer,
    losses: &[Loss],
    most: usize,
) -> Vec<Effect> {
    /// The pairs of so many losses are always counted, and more within about a second's work. Judgements.
    const ALWAYS: usize = 10;
    const WORK: usize = 50_000_000;
    let passes = if view.is_symmetric() { 4 } else { 100 };
    let count = passes * (1 + view.graph().edge_count()) + instance.pairs().len();
    let elements = Elements::new(instance);
    let effect = |(place, loss): (usize, &Loss)| {
        let links = elements.links_of_all(&loss.elements);
        let pairs = (place < ALWAYS.max(WORK / count)).then(|| {
            let mut pairs = exposed(instance, view, answer, &links);
            pairs.sort_by(|&a, &b| instance[b].demand.total_cmp(&instance[a].demand));
            (pairs.len(), pairs[..most.min(pairs.len())].to_vec())
        });
        Effect { links, pairs }
    };
    losses.iter().enumerate().map(effect).collect()
}
