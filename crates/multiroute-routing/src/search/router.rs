//! One route at a time for one commodity, round what other routes must keep to themselves.
//!
//! **Negotiation.** Where routes are hard to fit side by side, each is laid again in turn, at a price
//! for what the others touch. Whatever is still shared after a round gets dearer for good, as in the
//! negotiated congestion of PathFinder. This often ends in a bundle, and otherwise shows the bottleneck.
//!
//! **Complexity.** One shortest path for each route, and for a negotiation [`ROUNDS`] times that.

use std::collections::BTreeMap;
use std::rc::Rc;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Control, Oracle};

use super::labels::LabelSearch;
use super::route::{Resource, Route, Routes, shared};
use crate::grid::Whole;
use crate::network::Network;

/// The rounds of a negotiation. A judgement: by then a contended element costs a detour of a hundred links.
const ROUNDS: usize = 40;

/// For each resource, after how many rounds of a negotiation it was shared.
pub(super) type Contention = BTreeMap<Resource, usize>;

/// What finds a shortest path.
enum PathFinder<'a, L> {
    Unlimited(Box<Oracle<'a, L, ViewEdgeId>>),
    Limited(Box<LabelSearch<'a, L>>),
}

pub(super) struct Router<'a, L> {
    network: &'a Network<'a>,
    commodity: usize,
    /// For each edge of the view and each direction.
    lengths: &'a [[L; 2]],
    /// The same, except during a search.
    altered: Vec<[L; 2]>,
    finder: PathFinder<'a, L>,
    /// More than any path is long.
    barrier: L,
}

impl<'a, L: Whole> Router<'a, L> {
    pub(super) fn new(
        network: &'a Network,
        commodity: usize,
        lengths: &'a [[L; 2]],
        control: &'a Control,
    ) -> Self {
        let (graph, ends) = (network.reduction.view.graph(), network.view_ends(commodity));
        let longer = lengths.iter().map(|both| both[0].max(both[1]));
        let mut router = Self {
            network,
            commodity,
            lengths,
            altered: lengths.to_vec(),
            finder: match network.allowance(commodity) {
                Some(allowance) => {
                    PathFinder::Limited(Box::new(LabelSearch::new(graph, ends, allowance, control)))
                }
                None => PathFinder::Unlimited(Box::new(Oracle::new(graph))),
            },
            barrier: longer.fold(L::ONE, |sum, length| sum + length),
        };
        router.aim();
        router
    }

    /// Whether a search ended without its answer, so that a missing path proves nothing.
    pub(super) fn gave_up(&self) -> bool {
        matches!(&self.finder, PathFinder::Limited(labels) if labels.gave_up)
    }

    /// Whether a route keeps the limits exactly.
    pub(super) fn allows(&self, route: &Route<L>) -> bool {
        self.network.keeps_limits(self.commodity, &route.edges)
    }

    /// The shortest path below `limit` that keeps the limits and touches none of these.
    pub(super) fn shortest(&mut self, avoided: &[Resource], limit: L) -> Option<Rc<Route<L>>> {
        let blocked = avoided.iter().flat_map(|own| own.edges(self.network));
        let blocked: Vec<ViewEdgeId> = blocked.collect();
        for edge in &blocked {
            self.altered[edge.index()] = [self.barrier; 2];
        }
        let route = self.search(limit.min(self.barrier));
        for edge in blocked {
            self.altered[edge.index()] = self.lengths[edge.index()];
        }
        route
    }

    /// Routes that share nothing, however long, or else what they kept sharing.
    pub(super) fn negotiate(
        &mut self,
        mut routes: Routes<L>,
        control: &Control,
    ) -> Result<Routes<L>, Contention> {
        let (mut contention, mut conflicts) = (Contention::new(), shared(&routes));
        for _ in 0..ROUNDS {
            if conflicts.is_empty() || control.stop().is_some() {
                break;
            }
            for resource in conflicts {
                *contention.entry(resource).or_default() += 1;
            }
            for at in 0..routes.len() {
                self.price_for(at, &routes, &contention);
                self.aim();
                if let Some(route) = self.search(L::INFINITE) {
                    routes[at] = route;
                }
            }
            conflicts = shared(&routes);
        }
        self.altered.copy_from_slice(self.lengths);
        self.aim();
        conflicts.is_empty().then_some(routes).ok_or(contention)
    }

    /// Gives each edge the length 1, and more for what has been contended or the other routes touch.
    fn price_for(&mut self, own: usize, routes: &Routes<L>, contention: &Contention) {
        let others = routes.iter().enumerate().filter(|&(at, _)| at != own);
        let taken = others.flat_map(|(_, route)| &route.sorted);
        let present = taken.map(|taken| (taken, 4 + 2 * contention.get(taken).unwrap_or(&0)));
        let history = contention.iter().map(|(taken, &rounds)| (taken, rounds));
        self.altered.fill([L::ONE; 2]);
        for (resource, price) in present.chain(history) {
            for edge in resource.edges(self.network) {
                let both = &mut self.altered[edge.index()];
                *both = [both[0] + L::below(price as f64); 2];
            }
        }
    }

    /// Must follow any change that makes a length less.
    fn aim(&mut self) {
        if let PathFinder::Limited(labels) = &mut self.finder {
            labels.aim(&self.altered);
        }
    }

    fn search(&mut self, limit: L) -> Option<Rc<Route<L>>> {
        let edges = match &mut self.finder {
            PathFinder::Limited(labels) => labels.shortest(&self.altered, limit)?,
            PathFinder::Unlimited(oracle) => {
                let [start, end] = self.network.view_ends(self.commodity);
                let mut tree = oracle.towards_each_way(end, &self.altered);
                let mut search = tree.search(start);
                search.add_path_below(limit)?;
                search.paths().concat()
            }
        };
        Some(Route::new(
            self.network,
            self.commodity,
            self.lengths,
            edges,
        ))
    }
}
