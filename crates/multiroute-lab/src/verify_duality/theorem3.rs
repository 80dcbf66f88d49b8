//! Theorem 3's construction, checked against program (1) as the paper prints it.
//!
//! From a solution x of (8'), the rounding crate builds lengths x' ≤ h·x and excused lengths x_i for
//! each pair. They solve (1) if each x_i totals at most h − 1 and the pair's ends are at least 1
//! apart under x' + x_i. The distances come from petgraph's Dijkstra, which the solver does not use.

use multiroute::graph::{EdgeId, Pair};
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use super::answers::Answers;
use super::finding::{FLOAT_ERROR, Finding, Topic, tightest};

const TOPIC: Topic = Topic::Theorem3;

pub(super) fn check(
    Answers {
        active,
        routes,
        flow,
        lifted,
        ..
    }: &Answers,
) -> Vec<Finding> {
    let routes = *routes as f64;
    let excused = &lifted.excused_lengths;
    let numbers = excused.iter().flatten().map(|(_, length)| length);
    let whole = excused.len() == active.pairs().len()
        && lifted.lengths.len() == active.edges().len()
        && numbers.chain(&lifted.lengths).all(|&length| length >= 0.0);
    let fault = (!whole).then(|| "a number is missing or negative".into());
    let mut findings = vec![TOPIC.unless("x' and each x_i are lengths", fault)];
    if !whole {
        return findings;
    }

    // The construction rounds to a grid, so this error is absolute.
    let scaled = lifted.lengths.iter().zip(&flow.lengths);
    let scaled =
        scaled.map(|(&new, old)| TOPIC.at_most("x' <= h*x", new, routes * old + FLOAT_ERROR));
    let budgets = excused.iter().map(|list| {
        let total = list.iter().fold(0.0, |sum, (_, length)| sum + length);
        TOPIC.within("sum of x_i <= h - 1", total, routes - 1.0, FLOAT_ERROR)
    });
    let ends = active
        .edges()
        .iter()
        .map(|edge| (edge.source.index() as u32, edge.target.index() as u32));
    let graph = UnGraph::<(), ()>::from_edges(ends);
    let distances = active.pairs().iter().zip(excused).map(|(pair, list)| {
        let distance = distance(&graph, pair, &lifted.lengths, list);
        TOPIC.within("1 <= distance under x' + x_i", 1.0, distance, FLOAT_ERROR)
    });
    findings.extend(tightest(scaled, |finding| finding));
    findings.extend(tightest(budgets, |finding| finding));
    findings.extend(tightest(distances, |finding| finding));
    findings
}

fn distance(
    graph: &UnGraph<(), ()>,
    pair: &Pair,
    lengths: &[f64],
    excused: &[(EdgeId, f64)],
) -> f64 {
    let mut lengths = lengths.to_vec();
    for (edge, length) in excused {
        lengths[edge.index()] += length;
    }
    let [source, target] = pair.ends().map(|end| NodeIndex::new(end.index()));
    let found = petgraph::algo::dijkstra(graph, source, Some(target), |edge| {
        lengths[edge.id().index()]
    });
    found.get(&target).copied().unwrap_or(f64::INFINITY)
}
