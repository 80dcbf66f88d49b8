//! The cactus row.
//!
//! If all nodes of degree 3 or more in a subgraph are apart and h ≤ 3, the cycles that a cut leaves
//! in it share no span, as two that did would hold three routes. So what is left is a forest and
//! one more span for each cycle. Each cycle pays the girth in weights and tolls, and at most
//! ⌊degree / 2⌋ of them pass through a node.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};

use multiroute_graph::{LinkId, NodeId};

use super::inequality::Inequality;
use super::spans::{Separation, Spans};
use crate::flaw::{Flaw, ensure};

#[derive(Default)]
struct Junction {
    toll: i64,
    /// Each span here, with its other end and its weight.
    steps: Vec<(LinkId, usize, i64)>,
}

type Subgraph = BTreeMap<usize, Junction>;

/// The row before its division.
pub(super) fn inequality(
    spans: &Spans,
    apart: &mut Separation,
    weights: &[(LinkId, u16)],
    tolls: &[(NodeId, u16)],
    girth: u16,
) -> Result<Inequality, Flaw> {
    ensure(spans.routes <= 3, Flaw::TooManyRoutes)?;
    let subgraph = subgraph(spans, weights, tolls)?;
    let branching = subgraph.iter().filter(|(_, at)| at.steps.len() > 2);
    apart.check(
        &branching
            .map(|(&node, _)| NodeId::new(node))
            .collect::<Vec<_>>(),
    )?;

    let mut terms = Vec::with_capacity(weights.len());
    for &(span, weight) in weights {
        let rest = i64::from(girth.checked_sub(weight).ok_or(Flaw::Overweight(span))?);
        let cheap = has_detour_below(&subgraph, span, spans.ends[span.index()], rest);
        ensure(!cheap, Flaw::CheapCycle(span))?;
        terms.push((span.index(), [rest, 0]));
    }
    let total: i64 = terms.iter().map(|(_, [rest, _])| rest).sum();
    let forest = i64::from(girth) * subgraph.len().saturating_sub(1) as i64;
    let tolls = subgraph
        .values()
        .map(|at| at.toll * (at.steps.len() / 2) as i64);
    Ok(Inequality {
        terms,
        least: total - forest - tolls.sum::<i64>(),
    })
}

fn subgraph(
    spans: &Spans,
    weights: &[(LinkId, u16)],
    tolls: &[(NodeId, u16)],
) -> Result<Subgraph, Flaw> {
    spans.check_spans(&weights.iter().map(|&(span, _)| span).collect::<Vec<_>>())?;
    spans.check_nodes(&tolls.iter().map(|&(node, _)| node).collect::<Vec<_>>())?;
    let mut subgraph = Subgraph::new();
    for &(span, weight) in weights {
        let [u, v] = spans.ends[span.index()];
        for (tail, head) in [(u, v), (v, u)] {
            subgraph
                .entry(tail)
                .or_default()
                .steps
                .push((span, head, weight.into()));
        }
    }
    for &(node, toll) in tolls {
        subgraph.entry(node.index()).or_default().toll = toll.into();
    }
    Ok(subgraph)
}

/// Whether a path between the span's ends avoids it and pays less than `limit`, its ends' tolls
/// included.
fn has_detour_below(subgraph: &Subgraph, span: LinkId, [from, to]: [usize; 2], limit: i64) -> bool {
    let mut queue = BinaryHeap::from([Reverse((subgraph[&from].toll, from))]);
    let mut settled = HashSet::new();
    while let Some(Reverse((paid, node))) = queue.pop().filter(|nearest| nearest.0.0 < limit) {
        if node == to {
            return true;
        }
        if settled.insert(node) {
            let onward = subgraph[&node].steps.iter().filter(|step| step.0 != span);
            queue.extend(
                onward.map(|&(_, head, weight)| {
                    Reverse((paid + weight + subgraph[&head].toll, head))
                }),
            );
        }
    }
    false
}
