//! One pass of the oracle over all commodities, in parallel.
//!
//! **Guarantee.** The outcome does not depend on the number of threads.
//!
//! **Complexity.** One shortest-path tree for each batch, and at most one search for each further path. A
//! bundle that breaks a risk group or a limit costs a [search of cases](super::cases) more.

use multiroute_graph::internal::{Findings, Lengths, Shared, ViewEdgeId, each_pair};
use multiroute_graph::{Control, Element, Oracle};

pub(crate) use super::cases::MOST_CASES;
use super::cases::{CaseSearch, Thoroughness};
use super::route::{Route, Routes, shared};
use super::router::Router;
use crate::grid::Whole;
use crate::network::column::Column;
use crate::network::reduction::Search;
use crate::network::{Commodity, Network};

/// What is known about a commodity's shortest bundle.
#[derive(Clone, Debug)]
pub struct Finding<L> {
    /// The position of the commodity.
    pub commodity: usize,
    /// The shortest found, if any.
    pub column: Option<Column>,
    /// No bundle is shorter. It is infinite if there is none.
    pub least: L,
    /// The proof of that, where it rests on a search of cases.
    pub cases: Vec<Option<Element>>,
}

impl<L> Finding<L> {
    /// A finding that needs no proof.
    pub fn new(commodity: usize, column: Option<Column>, least: L) -> Self {
        Self {
            commodity,
            column,
            least,
            cases: Vec::new(),
        }
    }
}

/// The lengths that all searches of a pass share, and how well they must do.
#[derive(Debug)]
pub struct Pass<'a, L> {
    /// What is searched.
    pub network: &'a Network<'a>,
    /// How well a search of cases must do.
    pub thoroughness: Thoroughness,
    /// For each edge of the view and each direction.
    lengths: Vec<[L; 2]>,
    control: &'a Control,
}

impl<'a, L: Whole> Pass<'a, L> {
    /// A pass under these lengths of the channels. A search of cases may miss the shortest bundle by the
    /// part `tolerance` of its length.
    pub fn new(network: &'a Network, lengths: &[L], tolerance: f64, control: &'a Control) -> Self {
        Self {
            network,
            thoroughness: Thoroughness {
                tolerance,
                slack: 0.0,
                cases: MOST_CASES,
            },
            lengths: network.reduction.each_way(lengths),
            control,
        }
    }

    /// Runs `find` for each commodity and keeps what it finds, in the order of the commodities.
    pub fn run<T: Send>(
        &self,
        find: impl Fn(usize, &mut Search<L>) -> Option<T> + Sync,
    ) -> Findings<T> {
        let (view, lengths) = (
            &self.network.reduction.view,
            Lengths::each_way(&self.lengths),
        );
        let ends = |commodity: &Commodity| view.ends(commodity.ends);
        let commodities = &self.network.commodities;
        let shared = match self.network.most_routes {
            2 => Shared::SecondPaths,
            _ => Shared::FirstPaths,
        };
        each_pair(
            view.graph(),
            lengths,
            commodities,
            ends,
            shared,
            self.control,
            find,
        )
    }

    /// [`shortest`](Self::shortest) for one commodity alone, in the work space of an oracle on the view.
    pub fn shortest_alone(
        &self,
        commodity: usize,
        oracle: &mut Oracle<L, ViewEdgeId>,
        limit: L,
    ) -> Option<Finding<L>> {
        let [start, end] = self.network.view_ends(commodity);
        let mut tree = oracle.towards_each_way(end, &self.lengths);
        self.shortest(commodity, &mut tree.search(start), limit)
    }

    /// The commodity's one shortest route within its limits.
    pub(crate) fn shortest_route(&self, commodity: usize) -> Option<Column> {
        let mut router = Router::new(self.network, commodity, &self.lengths, self.control);
        let route = router
            .shortest(&[], L::INFINITE)
            .filter(|route| router.allows(route))?;
        Some(
            self.network
                .column(commodity, std::slice::from_ref(&route.edges)),
        )
    }

    /// The commodity's shortest h-bundle. Nothing, if even the view has none below `limit`.
    pub fn shortest(
        &self,
        commodity: usize,
        search: &mut Search<L>,
        limit: L,
    ) -> Option<Finding<L>> {
        let routes = self.network.commodities[commodity].routes;
        while search.count() < routes {
            // No later path is shorter than the next, so the next may use only its share of the rest.
            search.add_path_below(match limit < L::INFINITE {
                true => (limit - search.cost()).share(routes - search.count()),
                false => limit,
            })?;
        }
        Some(self.under_all_rules(commodity, search, limit))
    }

    /// The shortest bundle below `limit` that obeys all rules, of as many paths as the search has.
    pub(crate) fn under_all_rules(
        &self,
        commodity: usize,
        search: &mut Search<L>,
        limit: L,
    ) -> Finding<L> {
        let (network, paths) = (self.network, search.paths());
        let Some(routes) = self.in_conflict(commodity, &paths) else {
            return Finding::new(
                commodity,
                Some(network.column(commodity, &paths)),
                search.cost(),
            );
        };
        let router = Router::new(network, commodity, &self.lengths, self.control);
        let outcome =
            CaseSearch::new(network, router, limit, self.thoroughness, self.control).run(routes);
        Finding {
            commodity,
            column: outcome.paths.map(|paths| network.column(commodity, &paths)),
            least: outcome.least,
            cases: outcome.cases,
        }
    }

    /// These disjoint paths of the view as routes, if they break a rule.
    fn in_conflict(&self, commodity: usize, paths: &[Vec<ViewEdgeId>]) -> Option<Routes<L>> {
        let is_too_long = paths
            .iter()
            .any(|path| !self.network.keeps_limits(commodity, path));
        (is_too_long || self.network.risks.is_some()).then_some(())?;
        let route = |path: &Vec<ViewEdgeId>| {
            Route::new(self.network, commodity, &self.lengths, path.clone())
        };
        let routes: Routes<L> = paths.iter().map(route).collect();
        (is_too_long || !shared(&routes).is_empty()).then_some(routes)
    }
}
