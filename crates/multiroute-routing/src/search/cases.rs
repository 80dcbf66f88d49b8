//! The shortest bundle whose routes share no risk group and keep their limits.
//!
//! **Problem.** NP-hard already for two routes. It arises only where the shortest bundle that ignores
//! both rules breaks one, and that bundle's length is a lower bound.
//!
//! **Method.** Branch and bound on which one route may touch a link, a node or a group. In each case
//! every route takes the shortest path that it has left within its limits, and their total bounds the case.
//! Paths that share nothing are a bundle. Otherwise some of the shared elements are tried, and the case is divided
//! on the one that raises its weakest part most. Routes that were given nothing yet are alike, so one
//! of them stands for all. Bundles to prune with come from keeping one route and adding the others in
//! turn, or else from a [negotiation](super::router). While there is none, the cases follow its bottleneck.
//!
//! **Guarantee.** The cases are a [proof](multiroute_graph::RiskProof) of the bound, whenever the
//! search ends. Unless it is stopped or runs out of cases, the bundle meets that bound to the
//! tolerance.
//!
//! **Complexity.** Exponential, at a few dozen shortest paths for each case.

use std::cmp::Reverse;
use std::rc::Rc;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Control, Element};

use super::route::{Resource, Route, Routes, shared, total};
use super::router::{Contention, Router};
use crate::grid::Whole;
use crate::network::Network;

/// The most cases of one search, which keeps its proof to about a megabyte.
pub(crate) const MOST_CASES: usize = 50_000;
/// The most elements that are given to routes in one case, so that the recursion fits a thread's stack.
const MOST_DEPTH: usize = 400;
/// How many shared elements are tried in each case, as in strong branching. A judgement: each costs a
/// shortest path for every route.
const TRIALS: usize = 6;

/// How well a search must do.
#[derive(Clone, Copy, Debug)]
pub struct Thoroughness {
    /// By which part of its length a bundle may miss the shortest. At 1, any will do.
    pub tolerance: f64,
    /// Or by which length, in steps of the grid, if that is more.
    pub slack: f64,
    /// The most cases, unless nothing else would tell whether there is any bundle.
    pub cases: usize,
}

pub(super) struct Outcome<L> {
    pub(super) paths: Option<Vec<Vec<ViewEdgeId>>>,
    pub(super) least: L,
    pub(super) cases: Vec<Option<Element>>,
}

pub(super) struct CaseSearch<'a, L> {
    network: &'a Network<'a>,
    thoroughness: Thoroughness,
    control: &'a Control,
    router: Router<'a, L>,
    /// The length of the shortest bundle that ignores the groups and the limits.
    floor: L,
    /// A case whose bound reaches this is done with.
    cutoff: L,
    /// The least bound of a case that was left undone.
    undone: L,
    best: Option<Routes<L>>,
    /// What a negotiation found hard to share out, if one was needed and failed.
    contention: Contention,
    /// What the cases above have given to one route each.
    given: Vec<(Resource, usize)>,
    count: usize,
}

impl<'a, L: Whole> CaseSearch<'a, L> {
    /// A search for a bundle below `limit`.
    pub(super) fn new(
        network: &'a Network,
        router: Router<'a, L>,
        limit: L,
        thoroughness: Thoroughness,
        control: &'a Control,
    ) -> Self {
        Self {
            network,
            thoroughness,
            control,
            router,
            floor: L::ZERO,
            cutoff: limit,
            undone: L::INFINITE,
            best: None,
            contention: Contention::new(),
            given: Vec::new(),
            count: 0,
        }
    }

    /// Starts from the shortest routes that ignore the groups and the limits.
    pub(super) fn run(mut self, first: Routes<L>) -> Outcome<L> {
        let size = first.len();
        self.floor = total(&first);
        let mut cases = vec![None];
        if let Some(shortest) = self.router.shortest(&[], L::INFINITE) {
            let allowed = |route: Rc<Route<L>>| match self.router.allows(&route) {
                true => route,
                false => Rc::clone(&shortest),
            };
            self.start(first.into_iter().map(allowed).collect());
            cases = self.divide(&vec![shortest; size]);
        }
        let least = match self.router.gave_up() {
            true => self.floor,
            false => self.cutoff.min(self.undone).max(self.floor),
        };
        if least == self.floor {
            cases.clear();
        }
        let edges = |routes: Routes<L>| routes.iter().map(|route| route.edges.clone()).collect();
        Outcome {
            paths: self.best.map(edges),
            least,
            cases,
        }
    }

    /// Seeks a first bundle from these routes, which may share anything.
    fn start(&mut self, first: Routes<L>) {
        for route in &first {
            self.complete(route, first.len());
        }
        if self.cutoff == L::INFINITE {
            match self.router.negotiate(first, self.control) {
                Ok(routes) => self.offer(routes),
                Err(contention) => self.contention = contention,
            }
        }
    }

    /// Searches one case, and returns its tree.
    fn divide(&mut self, routes: &Routes<L>) -> Vec<Option<Element>> {
        let (bound, shared) = (total(routes), self.trials(shared(routes)));
        if shared.is_empty() {
            self.offer(routes.clone());
        } else if let Some(&(_, route)) = self.given.last() {
            self.complete(&routes[route], routes.len());
            self.complete(&routes[(route + 1) % routes.len()], routes.len());
        }
        self.count += 1;
        if bound.max(self.floor) >= self.cutoff {
            return vec![None];
        }
        // Routes that share nothing and were not taken break a limit by less than the search can see.
        if shared.is_empty()
            || self.count >= self.most_cases()
            || self.router.gave_up()
            || self.given.len() >= MOST_DEPTH
            || self.control.stop().is_some()
        {
            self.undone = self.undone.min(bound);
            return vec![None];
        }
        let (resource, parts) = self.choose(routes, &shared);
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_key(|&route| parts[route].as_ref().map(total));
        let mut trees = vec![vec![None]; parts.len()];
        for route in order {
            if let Some(part) = &parts[route] {
                self.given.push((resource, route));
                trees[route] = self.divide(part);
                self.given.pop();
            }
        }
        let root = Some(resource.element(self.network));
        [root]
            .into_iter()
            .chain(trees.into_iter().flatten())
            .collect()
    }

    fn most_cases(&self) -> usize {
        match self.cutoff < L::INFINITE {
            true => self.thoroughness.cases.min(MOST_CASES),
            false => MOST_CASES,
        }
    }

    /// The shared element to divide on, with the paths of each part whose bound is below the cutoff.
    fn choose(
        &mut self,
        routes: &Routes<L>,
        shared: &[Resource],
    ) -> (Resource, Vec<Option<Routes<L>>>) {
        let mut best = None;
        for &resource in shared {
            let parts = self.parts(routes, resource);
            let bounds = parts.iter().flatten().map(total);
            let open = bounds.clone().count();
            // One part fewer is worth more than any rise, as it costs the tree nothing.
            let rise = (self.cutoff < L::INFINITE).then(|| (bounds.clone().min(), bounds.max()));
            let score = (open == 0, open == 1, rise);
            if best.as_ref().is_none_or(|(known, _)| score > *known) {
                best = Some((score, (resource, parts)));
            }
            if open == 0 {
                break;
            }
        }
        best.expect("something is shared").1
    }

    /// For each route that may be given the element, the paths that all routes then have.
    fn parts(&mut self, routes: &Routes<L>, resource: Resource) -> Vec<Option<Routes<L>>> {
        let owners = self
            .given
            .iter()
            .map(|&(_, route)| route + 1)
            .max()
            .unwrap_or(0);
        let (sum, mut without): (L, Vec<Option<Rc<Route<L>>>>) = (total(routes), Vec::new());
        for (at, route) in routes.iter().enumerate() {
            without.push(if at > owners {
                without[owners].clone()
            } else if route.touches(resource) {
                let others = self
                    .given
                    .iter()
                    .filter(|given| given.1 != at)
                    .map(|given| given.0);
                self.router.shortest(
                    &others.chain([resource]).collect::<Vec<_>>(),
                    self.room(sum - route.length),
                )
            } else {
                Some(Rc::clone(route))
            });
        }
        let part = |owner: usize| {
            let path = |at: usize| {
                if at == owner {
                    Some(Rc::clone(&routes[at]))
                } else {
                    without[at].clone()
                }
            };
            let part: Routes<L> = (0..routes.len()).map(path).collect::<Option<_>>()?;
            (total(&part) < self.cutoff).then_some(part)
        };
        (0..routes.len().min(owners + 1)).map(part).collect()
    }

    /// Tries to make a bundle of this route and the shortest that fit beside it in turn.
    fn complete(&mut self, route: &Rc<Route<L>>, size: usize) {
        let (mut routes, mut taken) = (vec![Rc::clone(route)], route.sorted.clone());
        while routes.len() < size {
            let Some(next) = self.router.shortest(&taken, self.room(total(&routes))) else {
                return;
            };
            taken.extend(&next.sorted);
            routes.push(next);
        }
        self.offer(routes);
    }

    fn offer(&mut self, routes: Routes<L>) {
        let length = total(&routes);
        if length < self.cutoff && routes.iter().all(|route| self.router.allows(route)) {
            let Thoroughness {
                tolerance, slack, ..
            } = self.thoroughness;
            self.cutoff = length - L::below(slack.max(length.to_f64() * tolerance)).min(length);
            self.best = Some(routes);
        }
    }

    /// How long a path may be to keep a bundle below the cutoff, if its others have this length.
    fn room(&self, others: L) -> L {
        if self.cutoff < L::INFINITE {
            self.cutoff - others
        } else {
            L::INFINITE
        }
    }

    /// Some of the shared elements. Until there is a bundle they are the most contended, and then the first,
    /// the last, and others spread between them.
    fn trials(&self, mut shared: Vec<Resource>) -> Vec<Resource> {
        if self.cutoff == L::INFINITE {
            shared.sort_by_key(|resource| Reverse(self.contention.get(resource)));
            shared.truncate(TRIALS);
        }
        match shared.len() {
            ..=TRIALS => shared,
            all => (0..TRIALS)
                .map(|at| shared[at * (all - 1) / (TRIALS - 1)])
                .collect(),
        }
    }
}
