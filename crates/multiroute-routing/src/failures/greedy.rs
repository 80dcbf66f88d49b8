//! The plain choices that the search for many failures starts from, and so is never behind.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiroute_graph::{EdgeId, ExactSum, NodeId};

use super::gauge::Gauge;
use super::outage::Outage;
use super::scenario::Weight;

/// Fails the candidate with most links left, again and again while the budget lasts. It looks at no pair, and
/// takes O(m log m).
pub(super) fn busiest_first(outage: &mut Outage) {
    let scenario = outage.scenario;
    let all = 0..scenario.candidates.len();
    let mut heap = BinaryHeap::from_iter(all.map(|at| (outage.open_edges(at), Reverse(at))));
    let room = scenario.room(scenario.budget, |_| true);
    while let Some((listed, Reverse(at))) = heap.pop().filter(|_| outage.failed.len() < room) {
        match outage.open_edges(at) {
            0 => {}
            edges if edges < listed => heap.push((edges, Reverse(at))),
            _ => outage.fail(at),
        }
    }
}

/// Where only links fail: strips the terminals with most demand for their cost of all but h − 1 links, while the
/// budget lasts. It counts no routes, and takes a look at each pair and O(m log m).
pub(super) fn heaviest_ends_first(outage: &mut Outage) {
    let (scenario, graph) = (outage.scenario, outage.scenario.view.graph());
    // By node, as a source and as a target: the weight of its pairs, and the most routes that one needs.
    let mut ends = vec![[(0, 0); 2]; graph.node_count()];
    for demand in &scenario.demands {
        for (side, end) in demand.ends.into_iter().enumerate() {
            let side = if scenario.view.is_symmetric() {
                0
            } else {
                side
            };
            let (weight, routes) = &mut ends[end.index()][side];
            (*weight, *routes) = (*weight + demand.weight, demand.routes.max(*routes));
        }
    }
    let cost =
        |taker: Option<usize>| taker.map_or(f64::INFINITY, |at| scenario.candidates[at].cost);
    let mut stars = Vec::new();
    for (node, sides) in (0..).map(NodeId::new).zip(ends) {
        for (side, (weight, routes)) in sides.into_iter().enumerate().filter(|own| own.1.0 > 0) {
            let leads = |&edge: &EdgeId| !graph.is_one_way(edge) || graph.ends(edge)[side] == node;
            let edges = graph.neighbours(node).map(|(edge, _)| edge).filter(leads);
            let taker = |edge: EdgeId| scenario.takers[edge.index()].first().map(|&at| at as usize);
            let mut links = Vec::from_iter(edges.map(taker));
            links.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
            links.truncate((links.len() + 1).saturating_sub(routes));
            let total: f64 = links.iter().map(|&link| cost(link)).sum();
            stars.extend((total <= scenario.budget).then_some((total / weight as f64, links)));
        }
    }
    stars.sort_by(|first, second| first.0.total_cmp(&second.0));
    let mut left = ExactSum::from(scenario.budget);
    for (_, links) in stars {
        let links = links.into_iter().flatten();
        let links = Vec::from_iter(links.filter(|&at| !outage.has_failed[at]));
        let mut after = left.clone();
        links.iter().for_each(|&at| after.add(-cost(Some(at))));
        if after.round_down() >= 0.0 {
            links.into_iter().for_each(|at| outage.fail(at));
            left = after;
        }
    }
}

/// Fails the candidate that adds most damage, or most for its cost, while one fits and adds any. `None` if the
/// work did not last so long.
pub(super) fn most_damage_first(
    gauge: &mut Gauge,
    outage: &mut Outage,
    by_cost: bool,
) -> Option<()> {
    let candidates = &outage.scenario.candidates;
    let worth = |at: usize, gain: Weight| match by_cost {
        true => gain as f64 / candidates[at].cost.max(f64::MIN_POSITIVE),
        false => gain as f64,
    };
    loop {
        let (left, value) = (outage.left(), gauge.survey(outage)?);
        let loads = gauge.loads(outage, 1)?;
        let fits =
            |&at: &usize| loads[at] > 0 && !outage.has_failed[at] && candidates[at].cost <= left;
        let mut open = Vec::from_iter((0..loads.len()).filter(fits));
        open.sort_by(|&a, &b| worth(b, loads[b]).total_cmp(&worth(a, loads[a])));
        outage.work.add(8 * open.len());
        let (mut best, mut most) = (None, 0.0);
        for at in open {
            if worth(at, loads[at]) <= most {
                break;
            }
            if !outage.is_harmless(at, 1) {
                let floor = if by_cost { 0 } else { most as Weight };
                outage.fail(at);
                let reached = gauge.probe(outage, value + floor);
                outage.restore(at);
                let found = worth(at, reached? - value);
                if found > most {
                    (best, most) = (Some(at), found);
                }
            }
        }
        match best {
            Some(at) => outage.fail(at),
            None => return Some(()),
        }
    }
}
