//! One route at a time for one commodity, round what other routes must keep to themselves.
//!
//! **Negotiation.** Where routes are hard to fit side by side, each is laid again in turn, at a price
//! for what the others touch. Whatever is still shared after a round gets dearer for good, as in the
//! negotiated congestion of PathFinder. This often ends in a bundle, and otherwise shows the bottleneck.
//!
//! **Complexity.** One shortest path for each route, and for a negotiation [`ROUNDS`] times that.

use std::collections::BTreeMap;
use std::rc::Rc;

use multiroute_graph::{Control, EdgeId, Oracle};

use super::route::{Resource, Route, Routes, shared};
use crate::grid::Whole;
use crate::network::Network;

/// The rounds of a negotiation. A judgement: by then a contended element costs a detour of a hundred links.
const ROUNDS: usize = 40;

/// For each resource, after how many rounds of a negotiation it was shared.
pub(super) type Contention = BTreeMap<Resource, usize>;

pub(super) struct Router<'a, L> {
    network: &'a Network<'a>,
    commodity: usize,
    /// For each edge of the view and each direction.
    lengths: &'a [[L; 2]],
    /// The same, except during a search.
    altered: Vec<[L; 2]>,
    oracle: Oracle<'a, L>,
    /// More than any path is long.
    barrier: L,
}

impl<'a, L: Whole> Router<'a, L> {
    pub(super) fn new(network: &'a Network, commodity: usize, lengths: &'a [[L; 2]]) -> Self {
        let longer = lengths.iter().map(|both| both[0].max(both[1]));
        Self {
            network,
            commodity,
            lengths,
            altered: lengths.to_vec(),
            oracle: Oracle::new(network.reduction.view.graph()),
            barrier: longer.fold(L::ONE, |sum, length| sum + length),
        }
    }

    /// The shortest path below `limit` that touches none of these.
    pub(super) fn shortest(&mut self, avoided: &[Resource], limit: L) -> Option<Rc<Route<L>>> {
        let blocked = avoided.iter().flat_map(|own| own.edges(self.network));
        let blocked: Vec<EdgeId> = blocked.collect();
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
                if let Some(route) = self.search(L::INFINITE) {
                    routes[at] = route;
                }
            }
            conflicts = shared(&routes);
        }
        self.altered.copy_from_slice(self.lengths);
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

    fn search(&mut self, limit: L) -> Option<Rc<Route<L>>> {
        let [start, end] = self.network.view_ends(self.commodity);
        let mut tree = self.oracle.towards_each_way(end, &self.altered);
        let mut search = tree.search(start);
        search.add_path_below(limit)?;
        let edges = search.paths().concat();
        Some(Route::new(
            self.network,
            self.commodity,
            self.lengths,
            edges,
        ))
    }
}
