//! The failures of a worst loss, their ranking, and the claim that no set was missed.
//!
//! That claim has no witness. The checker confirms it by a [search] of its own, whose steps are counted and
//! limited, so that no answer keeps it running for ever.

mod demands;
mod harms;
mod outage;
mod search;

use std::collections::HashSet;

use dashu_int::UBig;
use multiroute_graph::{
    Answer, Budget, EdgeId, Element, Failures, Instance, NodeId, RankedFailure, RiskId,
};

use self::demands::Demands;
pub(crate) use self::outage::Allowance;
use self::outage::{Outage, Spent};
use self::search::{End, Search};
use crate::exact::{Dyadic, Grid};
use crate::rejection::require;
use crate::search::elements::Elements;
use crate::submission::Submission;
use crate::{Claim, Rejection};

/// The most steps of a check. A step is about one edge looked at, so this is a minute or two on one core.
pub const MOST_STEPS: u64 = 20_000_000_000;

/// Checks that the elements may fail, and that the cut is what fails with them.
pub(crate) fn check_set(given: &Submission, kinds: Failures) -> Result<(), Rejection> {
    let (instance, set) = (given.instance, given.answer.failed_elements());
    require(is_set_of(instance, kinds, set), || Rejection::WrongFailures)?;
    let elements = Elements::new(instance);
    let mut links = Vec::from_iter(set.iter().flat_map(|&own| elements.links(own)));
    links.sort_unstable();
    links.dedup();
    // No route uses a loop, so it is all one whether the cut lists it.
    let is_proper = |&link: &usize| instance.edges()[link].source != instance.edges()[link].target;
    let cut = given.answer.cut_edges().iter().map(|link| link.index());
    let is_same = cut
        .filter(is_proper)
        .eq(links.into_iter().filter(is_proper));
    require(is_same, || Rejection::WrongFailures)
}

/// Whether the elements ascend, exist and may fail.
fn is_set_of(instance: &Instance, kinds: Failures, set: &[Element]) -> bool {
    let may_fail = |element: &Element| match element {
        Element::Edge(link) => kinds.links && link.index() < instance.edges().len(),
        Element::Node(node) => kinds.nodes && node.index() < instance.nodes().len(),
        Element::Risk(risk) => kinds.risks && risk.index() < instance.risks().len(),
        _ => false,
    };
    set.iter().all(may_fail) && set.is_sorted_by(|first, second| first < second)
}

/// Checks the ranking, and if the answer is exhaustive, that no set is above its bound or missing from that.
/// The answer's own set exposes `demand`.
pub(crate) fn check_others(
    given: &Submission,
    demand: &Dyadic,
    allowance: &Allowance,
) -> Result<(), Rejection> {
    let answer = given.answer;
    if !answer.exhaustive && answer.ranking.is_empty() {
        return Ok(());
    }
    let demanded = Demands::new(given);
    let last = check_ranking(&mut Outage::new(&demanded, allowance), given, demand)?;
    if !answer.exhaustive {
        return Ok(());
    }
    let bound = Dyadic::of(answer.bound.ok_or(Rejection::Missing(Claim::Bound))?);
    let worse = |set: &[Element], demand: &Dyadic| Rejection::MissedFailures {
        failures: set.to_vec(),
        value: demand.round_down(),
    };
    require(*demand <= bound, || worse(answer.failed_elements(), demand))?;
    // A set above this must be in the ranking, unless a member adds nothing.
    let floor = match answer.rank {
        Some(rank) if answer.ranking.len() < rank || lists_all(answer) => Dyadic::default(),
        Some(_) => last,
        None => bound.clone(),
    };
    let listed =
        HashSet::<&[Element]>::from_iter(answer.ranking.iter().map(|own| &own.failures[..]));
    let judge = |set: &[Element], outage: &mut Outage| {
        if listed.contains(set) {
            return Ok(());
        }
        let demand = outage.exposed_by(set)?;
        match demand > bound || demand > floor && outage.needs_all(set, &demand)? {
            true => Err(End::Refuted(worse(set, &demand))),
            false => Ok(()),
        }
    };
    let (elements, budget) = within_budget(given)?;
    let floor = u128::try_from(demanded.grid.units_below(&floor)).unwrap_or(u128::MAX);
    match Search::new(&demanded, allowance, elements, floor, &judge).run(budget) {
        Ok(()) if !allowance.is_overdrawn() => Ok(()),
        Err(End::Refuted(rejection)) => Err(rejection),
        _ => Err(Rejection::SearchTooLong(answer.ranking.len())),
    }
}

fn lists_all(answer: &Answer) -> bool {
    matches!(answer.budget, Some(Budget::Failures(kinds)) if kinds.count == 1)
}

/// Checks each entry, and returns the least that one exposes. None may expose more than `worst`.
fn check_ranking(
    outage: &mut Outage,
    given: &Submission,
    worst: &Dyadic,
) -> Result<Dyadic, Rejection> {
    let (answer, mut least) = (given.answer, worst.clone());
    let (Some(Budget::Failures(kinds)), false) = (answer.budget, answer.ranking.is_empty()) else {
        return Ok(least);
    };
    let (mut seen, mut above) = (HashSet::new(), f64::INFINITY);
    let base = outage.exposed_by(&[]);
    let base = base.map_err(|Spent| Rejection::SearchTooLong(0))?;
    for (place, entry) in answer.ranking.iter().enumerate() {
        let RankedFailure {
            failures, value, ..
        } = entry;
        let is_in_form = (lists_all(answer) || Some(place) < answer.rank)
            && (1..=kinds.count as usize).contains(&failures.len())
            && is_set_of(given.instance, kinds, failures)
            && seen.insert(failures)
            && *value <= above;
        require(is_in_form, || Rejection::WrongRanking(place))?;
        let too_long = |Spent| Rejection::SearchTooLong(place);
        let demand = outage.exposed_by(failures).map_err(too_long)?;
        let needs_all = match failures.len() {
            1 => demand > base,
            _ => outage.needs_all(failures, &demand).map_err(too_long)?,
        };
        let is_true = needs_all && demand <= *worst && demand.round_down() == *value;
        require(is_true, || Rejection::WrongRanking(place))?;
        above = *value;
        if demand < least {
            least = demand;
        }
    }
    Ok(least)
}

/// The elements that may fail with their costs, and the budget, in one unit.
fn within_budget(given: &Submission) -> Result<(Vec<(Element, UBig)>, UBig), Rejection> {
    let instance = given.instance;
    let links = (0..instance.edges().len()).map(|link| Element::Edge(EdgeId::new(link)));
    let kinds = match given.answer.budget {
        Some(Budget::Capacity(budget)) => {
            let capacities = instance.capacities();
            let grid = Grid::holding(capacities.iter().copied().chain([budget]));
            let costs = capacities.into_iter().map(|capacity| grid.units(capacity));
            return Ok((links.zip(costs).collect(), grid.units(budget)));
        }
        Some(Budget::Links(count)) => Failures::new(count),
        Some(Budget::Failures(kinds)) => kinds,
        _ => return Err(Rejection::Unsupported(Claim::Budget)),
    };
    let nodes = (0..instance.nodes().len()).map(|node| Element::Node(NodeId::new(node)));
    let risks = (0..instance.risks().len()).map(|risk| Element::Risk(RiskId::new(risk)));
    let all = links.chain(nodes).chain(risks);
    let may_fail = all.filter(|&element| is_set_of(instance, kinds, &[element]));
    let each = may_fail.map(|element| (element, UBig::ONE));
    Ok((each.collect(), kinds.count.into()))
}
