//! The shortest bundle whose routes share no risk group.
//!
//! **Problem.** NP-hard already for two routes. It arises only where the shortest bundle that ignores
//! the groups breaks one, and that bundle's length is a lower bound.
//!
//! **Method.** Branch and bound on which one route may touch a link, a node or a group. In each case
//! every route takes the shortest path that it has left, and their total bounds the case. Paths that
//! share nothing are a bundle. Otherwise some of the shared elements are tried, and the case is divided
//! on the one that raises its weakest part most. Routes that were given nothing yet are alike, so one
//! of them stands for all. Bundles to prune with come from keeping one route and adding the others in
//! turn.
//!
//! **Guarantee.** The cases are a [proof](multiroute_graph::RiskProof) of the bound, whenever the
//! search ends. Unless it is stopped or reaches [`MOST_CASES`], the bundle meets that bound to the
//! pass's tolerance.
//!
//! **Complexity.** Exponential, at a few dozen shortest paths for each case.

use std::rc::Rc;

use multiroute_graph::{EdgeId, Element, NodeId, Oracle};

use super::grid::Whole;
use super::hazards::{Hazards, original};
use super::pass::Pass;

/// The most cases of one search, which also limits the size of its proof.
const MOST_CASES: usize = 50_000;
/// The most elements that are given to routes in one case, which limits the recursion.
const MOST_DEPTH: usize = 400;
/// How many shared elements are tried in each case.
const TRIALS: usize = 6;

/// A path of the view, with its length and what it touches.
struct Route<L> {
    edges: Vec<EdgeId>,
    length: L,
    /// In the order met, and ascending.
    touched: Vec<Element>,
    sorted: Vec<Element>,
}

impl<L> Route<L> {
    fn touches(&self, element: Element) -> bool {
        self.sorted.binary_search(&element).is_ok()
    }
}

/// The path of each route in a case.
type Routes<L> = Vec<Rc<Route<L>>>;

pub(super) struct Outcome<L> {
    pub(super) paths: Option<Vec<Vec<EdgeId>>>,
    pub(super) least: L,
    pub(super) cases: Vec<Option<Element>>,
}

pub(super) struct CaseSearch<'a, L> {
    pass: &'a Pass<'a, L>,
    hazards: &'a Hazards,
    ends: [NodeId; 2],
    oracle: Oracle<'a, L>,
    /// The pass's lengths, except while a search has barriers up.
    lengths: Vec<[L; 2]>,
    /// More than any path is long.
    barrier: L,
    /// The length of the shortest bundle that ignores the groups.
    floor: L,
    /// A case whose bound reaches this is done with.
    cutoff: L,
    /// The least bound of a case that was left undone.
    undone: L,
    best: Option<Routes<L>>,
    /// The elements that the cases above have given to one route each.
    given: Vec<(Element, usize)>,
    count: usize,
}

impl<'a, L: Whole> CaseSearch<'a, L> {
    /// A search below `limit`, unless these shortest paths of length `floor` share no group.
    pub(super) fn if_needed(
        pass: &'a Pass<'a, L>,
        commodity: usize,
        paths: &[Vec<EdgeId>],
        floor: L,
        limit: L,
    ) -> Option<Self> {
        let (task, hazards) = (pass.task, pass.task.hazards.as_deref()?);
        let ends = task.commodities[commodity].ends;
        let mut all = Vec::new();
        for path in paths {
            all.extend(ascending(hazards.touched(&task.reduction, ends, path)));
        }
        (all.len() > ascending(all).len()).then(|| Self {
            pass,
            hazards,
            ends,
            oracle: Oracle::new(task.reduction.view.graph()),
            lengths: pass.lengths.clone(),
            barrier: pass
                .lengths
                .iter()
                .fold(L::ONE, |sum, both| sum + both[0].max(both[1])),
            floor,
            cutoff: limit,
            undone: L::INFINITE,
            best: None,
            given: Vec::new(),
            count: 0,
        })
    }

    pub(super) fn run(mut self, paths: &[Vec<EdgeId>]) -> Outcome<L> {
        let first: Routes<L> = paths.iter().map(|path| self.route(path.clone())).collect();
        first
            .iter()
            .for_each(|route| self.complete(route, paths.len()));
        let mut cases = match self.shortest(&[], L::INFINITE) {
            Some(shortest) => self.divide(&vec![shortest; paths.len()]),
            None => Vec::new(),
        };
        let least = self.cutoff.min(self.undone).max(self.floor);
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

    /// Searches one case, and returns its tree.
    fn divide(&mut self, routes: &Routes<L>) -> Vec<Option<Element>> {
        let (bound, shared) = (total(routes), trials(routes));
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
        if self.count >= MOST_CASES
            || self.given.len() >= MOST_DEPTH
            || self.pass.control.stop().is_some()
        {
            self.undone = self.undone.min(bound);
            return vec![None];
        }
        let (element, parts) = self.choose(routes, &shared);
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_key(|&route| parts[route].as_ref().map(total));
        let mut trees = vec![vec![None]; parts.len()];
        for route in order {
            if let Some(part) = &parts[route] {
                self.given.push((element, route));
                trees[route] = self.divide(part);
                self.given.pop();
            }
        }
        let root = Some(original(&self.pass.task.reduction, element));
        [root]
            .into_iter()
            .chain(trees.into_iter().flatten())
            .collect()
    }

    /// The shared element to divide on, with the paths of each part whose bound is below the cutoff.
    fn choose(
        &mut self,
        routes: &Routes<L>,
        shared: &[Element],
    ) -> (Element, Vec<Option<Routes<L>>>) {
        let mut best = None;
        for &element in shared {
            let parts = self.parts(routes, element);
            let bounds = parts.iter().flatten().map(total);
            let open = bounds.clone().count();
            // One part fewer is worth more than any rise, as it costs the tree nothing.
            let score = (open == 0, open == 1, bounds.clone().min(), bounds.max());
            if best.as_ref().is_none_or(|(known, _)| score > *known) {
                best = Some((score, (element, parts)));
            }
            if open == 0 {
                break;
            }
        }
        best.expect("something is shared").1
    }

    /// For each route that may be given the element, the paths that all routes then have.
    fn parts(&mut self, routes: &Routes<L>, element: Element) -> Vec<Option<Routes<L>>> {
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
            } else if route.touches(element) {
                let others = self
                    .given
                    .iter()
                    .filter(|given| given.1 != at)
                    .map(|given| given.0);
                self.shortest(
                    &others.chain([element]).collect::<Vec<_>>(),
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
            let Some(next) = self.shortest(&taken, self.room(total(&routes))) else {
                return;
            };
            taken.extend(&next.sorted);
            routes.push(next);
        }
        self.offer(routes);
    }

    fn offer(&mut self, routes: Routes<L>) {
        let length = total(&routes);
        if length < self.cutoff {
            self.cutoff = length - L::below(length.to_f64() * self.pass.tolerance);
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

    /// The shortest path below `limit` that touches none of these.
    fn shortest(&mut self, avoided: &[Element], limit: L) -> Option<Rc<Route<L>>> {
        let reduction = &self.pass.task.reduction;
        let mut blocked = Vec::new();
        for &element in avoided {
            self.hazards.each_span(reduction, element, |span| {
                blocked.extend(reduction.view.edges(span))
            });
        }
        blocked
            .iter()
            .for_each(|edge| self.lengths[edge.index()] = [self.barrier; 2]);
        let [start, end] = reduction.view.ends(self.ends);
        let mut tree = self.oracle.towards_each_way(end, &self.lengths);
        let mut search = tree.search(start);
        let path = search
            .add_path_below(limit.min(self.barrier))
            .map(|_| search.paths().concat());
        for edge in blocked {
            self.lengths[edge.index()] = self.pass.lengths[edge.index()];
        }
        path.map(|edges| self.route(edges))
    }

    fn route(&self, edges: Vec<EdgeId>) -> Rc<Route<L>> {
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
}

fn total<L: Whole>(routes: &Routes<L>) -> L {
    routes.iter().fold(L::ZERO, |sum, route| sum + route.length)
}

fn ascending(mut elements: Vec<Element>) -> Vec<Element> {
    elements.sort_unstable();
    elements.dedup();
    elements
}

/// Some of the elements that two routes touch: the first, the last, and others spread between them.
/// A link is left out if a group that is shared comes with it, since that bars more.
fn trials<L>(routes: &Routes<L>) -> Vec<Element> {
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
    match shared.len() {
        ..=TRIALS => shared,
        all => (0..TRIALS)
            .map(|at| shared[at * (all - 1) / (TRIALS - 1)])
            .collect(),
    }
}
