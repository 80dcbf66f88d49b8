//! One route at a time for one commodity, round what other routes must keep to themselves.
//!
//! **Negotiation.** Where routes are hard to fit side by side, each is laid again in turn, at a price
//! for what the others touch. Whatever is still shared after a round gets dearer for good. This often
//! ends in a bundle, and otherwise shows which elements are the bottleneck.
//!
//! **Complexity.** One search of the oracle for each route, and for a negotiation [`ROUNDS`] times that.

use std::collections::BTreeMap;
use std::rc::Rc;

use multiroute_graph::{EdgeId, Element, NodeId, Oracle};

use super::grid::Whole;
use super::hazards::Hazards;
use super::pass::Pass;

const ROUNDS: usize = 40;

/// A path of the view, with its length and what it touches.
pub(super) struct Route<L> {
    pub(super) edges: Vec<EdgeId>,
    pub(super) length: L,
    /// In the order met, and ascending.
    touched: Vec<Element>,
    pub(super) sorted: Vec<Element>,
}

impl<L> Route<L> {
    pub(super) fn touches(&self, element: Element) -> bool {
        self.sorted.binary_search(&element).is_ok()
    }
}

/// A path for each route.
pub(super) type Routes<L> = Vec<Rc<Route<L>>>;

/// For each element, after how many rounds of a negotiation it was shared.
pub(super) type Contention = BTreeMap<Element, usize>;

pub(super) struct Layer<'a, L> {
    pass: &'a Pass<'a, L>,
    hazards: &'a Hazards,
    ends: [NodeId; 2],
    oracle: Oracle<'a, L>,
    /// The pass's lengths, except during a search.
    lengths: Vec<[L; 2]>,
    /// More than any path is long.
    barrier: L,
}

impl<'a, L: Whole> Layer<'a, L> {
    pub(super) fn new(pass: &'a Pass<'a, L>, hazards: &'a Hazards, ends: [NodeId; 2]) -> Self {
        Self {
            pass,
            hazards,
            ends,
            oracle: Oracle::new(pass.task.reduction.view.graph()),
            lengths: pass.lengths.clone(),
            barrier: pass
                .lengths
                .iter()
                .fold(L::ONE, |sum, both| sum + both[0].max(both[1])),
        }
    }

    /// The shortest path below `limit` that touches none of these.
    pub(super) fn shortest(&mut self, avoided: &[Element], limit: L) -> Option<Rc<Route<L>>> {
        let blocked: Vec<EdgeId> = avoided
            .iter()
            .flat_map(|&element| self.edges(element))
            .collect();
        blocked
            .iter()
            .for_each(|edge| self.lengths[edge.index()] = [self.barrier; 2]);
        let route = self.search(limit.min(self.barrier));
        for edge in blocked {
            self.lengths[edge.index()] = self.pass.lengths[edge.index()];
        }
        route
    }

    /// Routes that share nothing, however long, or else what they kept sharing.
    pub(super) fn negotiate(&mut self, mut routes: Routes<L>) -> Result<Routes<L>, Contention> {
        let (mut contention, mut conflicts) = (Contention::new(), shared(&routes));
        for _ in 0..ROUNDS {
            if conflicts.is_empty() || self.pass.control.stop().is_some() {
                break;
            }
            conflicts
                .iter()
                .for_each(|&element| *contention.entry(element).or_default() += 1);
            for at in 0..routes.len() {
                let others = routes.iter().enumerate().filter(|&(other, _)| other != at);
                let taken = others.flat_map(|(_, route)| &route.sorted);
                let prices =
                    taken.map(|element| (element, 4 + 2 * contention.get(element).unwrap_or(&0)));
                self.lengths.fill([L::ONE; 2]);
                for (&element, price) in prices.chain(
                    contention
                        .iter()
                        .map(|(element, &rounds)| (element, rounds)),
                ) {
                    for edge in self.edges(element) {
                        self.lengths[edge.index()] =
                            [self.lengths[edge.index()][0] + L::below(price as f64); 2];
                    }
                }
                routes[at] = self
                    .search(L::INFINITE)
                    .unwrap_or_else(|| Rc::clone(&routes[at]));
            }
            conflicts = shared(&routes);
        }
        self.lengths.clone_from(&self.pass.lengths);
        if conflicts.is_empty() {
            Ok(routes)
        } else {
            Err(contention)
        }
    }

    /// The route along these edges of the view.
    pub(super) fn route(&self, edges: Vec<EdgeId>) -> Rc<Route<L>> {
        let reduction = &self.pass.task.reduction;
        let steps = reduction
            .view
            .steps(reduction.view.ends(self.ends)[0], &edges);
        let length = |sum, (span, against): (EdgeId, bool)| {
            sum + self.pass.lengths[span.index()][usize::from(against)]
        };
        let touched = self.hazards.touched(reduction, self.ends, &edges);
        Rc::new(Route {
            length: steps.fold(L::ZERO, length),
            sorted: ascending(touched.clone()),
            touched,
            edges,
        })
    }

    fn search(&mut self, limit: L) -> Option<Rc<Route<L>>> {
        let [start, end] = self.pass.task.reduction.view.ends(self.ends);
        let mut tree = self.oracle.towards_each_way(end, &self.lengths);
        let mut search = tree.search(start);
        let path = search
            .add_path_below(limit)
            .map(|_| search.paths().concat());
        path.map(|edges| self.route(edges))
    }

    /// The edges of the view whose use touches an element.
    fn edges(&self, element: Element) -> Vec<EdgeId> {
        let (reduction, mut edges) = (&self.pass.task.reduction, Vec::new());
        self.hazards.each_span(reduction, element, |span| {
            edges.extend(reduction.view.edges(span))
        });
        edges
    }
}

pub(super) fn total<L: Whole>(routes: &Routes<L>) -> L {
    routes.iter().fold(L::ZERO, |sum, route| sum + route.length)
}

pub(super) fn ascending(mut elements: Vec<Element>) -> Vec<Element> {
    elements.sort_unstable();
    elements.dedup();
    elements
}

/// The elements that two routes touch, in the order met. A link is left out if a group that is shared
/// comes with it, since that bars more.
pub(super) fn shared<L>(routes: &Routes<L>) -> Vec<Element> {
    let mut shared = Vec::new();
    for (at, route) in routes.iter().enumerate() {
        let mut in_risk = false;
        for &element in &route.touched {
            let is_shared = routes[at + 1..].iter().any(|other| other.touches(element));
            let covered = matches!(element, Element::Edge(_)) && std::mem::take(&mut in_risk);
            in_risk |= is_shared && matches!(element, Element::Risk(_));
            if is_shared && !covered && !shared.contains(&element) {
                shared.push(element);
            }
        }
    }
    shared
}
