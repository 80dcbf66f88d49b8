//! A cheap way to take one pair's routes, and the noise that makes each try differ.

use std::cell::Cell;
use std::ops::Range;

use multiroute_graph::internal::{ViewEdgeId, WorkBudget};
use multiroute_graph::{EdgeId, Element, RouteCounter};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::context::{Context, Need};

/// The weight of an edge at the ceiling. Few levels make for few augmenting paths.
const LEVELS: f64 = 16.0;
/// A weight that has not been worked out yet.
const UNKNOWN: u8 = u8::MAX;
/// The range of the weight of a node, against that of an edge at the ceiling. It reaches to both sides of
/// 1, so that some cuts prefer nodes and others links.
const NODE_WEIGHTS: Range<f64> = 0.6..4.0;

/// Links whose removal leaves a pair fewer than its h routes: a minimum cut of the view under some
/// weights, less h − 1 of its edges. There are none if the work budget ends.
///
/// What stays costs nothing, however dear it is. To allow for that, weights stop at a ceiling somewhat
/// above the capacity of a random link of the pair's routes, which the counter must just have found.
/// `bias` scales the capacity of each link. An edge that stands for a node cannot be cut, so those stay
/// first, and any further node loses all its links.
pub(super) fn cheap_cut(
    context: &Context,
    counter: &mut RouteCounter<'_, ViewEdgeId>,
    need: Need,
    removed: &[bool],
    bias: impl Fn(EdgeId) -> f64,
    rng: &mut impl Rng,
    work: &mut WorkBudget<'_>,
) -> Vec<EdgeId> {
    let view = &context.view;
    let used: Vec<EdgeId> = counter.used().filter_map(|edge| view.link(edge)).collect();
    let ceiling =
        used.choose(rng).map_or(0.0, |&link| context.capacity(link)) * rng.random_range(1.0..2.5);
    let scale = (LEVELS - 1.0) / ceiling.max(f64::MIN_POSITIVE * 1e3);
    let (least, most) = (NODE_WEIGHTS.start, NODE_WEIGHTS.end);
    let node_weight = (LEVELS * least * (most / least).powf(rng.random())) as u8;
    let weigh = |edge: ViewEdgeId| match removed[edge.index()] {
        true => 0,
        false => view.link(edge).map_or(node_weight, |link| {
            1 + (context.capacity(link).min(ceiling) * bias(link) * scale) as u8
        }),
    };
    // The flow looks at the same few edges again and again.
    let known = vec![Cell::new(UNKNOWN); removed.len()];
    work.add(known.len() / 128);
    let weight = |edge: ViewEdgeId| {
        let known = &known[edge.index()];
        if known.get() == UNKNOWN {
            known.set(weigh(edge));
        }
        known.get()
    };
    let goes_on = |more| {
        work.add(more);
        !work.halted()
    };
    let edges = counter.minimum_cut(need.ends, weight, goes_on);
    work.add(counter.take_work());

    let (mut links, mut nodes) = (Vec::new(), Vec::new());
    for edge in edges.into_iter().flatten() {
        match view.element(edge) {
            Element::Node(node) => {
                let around = context.graph.neighbours(node).map(|(link, _)| link);
                let stays = |&link: &EdgeId| view.edges(link).all(|edge| !removed[edge.index()]);
                nodes.push(Vec::from_iter(around.filter(stays)));
            }
            _ => links.extend(view.link(edge)),
        }
    }
    nodes.sort_by(|first, second| context.total(second).total_cmp(&context.total(first)));
    context.sort_dearest_first(&mut links);
    let kept = need.routes - 1;
    links.drain(..links.len().min(kept.saturating_sub(nodes.len())));
    links.extend(nodes.into_iter().skip(kept).flatten());
    links
}

/// A random factor for each edge's capacity, which lowers it by its hint and by noise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bias {
    guidance: f64,
    noise: f64,
    salt: u64,
}

impl Bias {
    pub(super) fn random(rng: &mut impl Rng) -> Self {
        Self {
            guidance: rng.random::<f64>(),
            noise: 0.02 + rng.random::<f64>().powi(2) * 0.97,
            salt: rng.random(),
        }
    }

    pub(super) fn of(self, context: &Context, edge: EdgeId) -> f64 {
        let mixed = (edge.index() as u64 ^ self.salt).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let uniform = f64::from((mixed >> 48) as u16) / 65536.0;
        (1.0 - self.guidance * context.hints[edge.index()]) * (1.0 - self.noise * uniform)
    }
}
