//! What may fail and what is at stake, as the searches read it.

use std::cmp::Reverse;

use multiroute_graph::internal::Elements;
use multiroute_graph::{Budget, EdgeId, Element, Failures, Instance, NodeId, RiskId, View};

use crate::grid::Grid;

/// Demand, in steps of a grid.
pub(super) type Weight = i128;

/// The most elements of a set in the exact search, which recurses once for each.
pub(super) const DEEPEST: usize = 64;

/// All pairs that have the same routes.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// Nodes of the view.
    pub(super) ends: [NodeId; 2],
    pub(super) routes: usize,
    pub(super) weight: Weight,
}

/// An element that may fail. The searches name it by its position among those.
pub(super) struct Candidate {
    pub(super) element: Element,
    /// The edges of the view that stand for its links.
    pub(super) edges: Vec<EdgeId>,
    /// What it takes of the budget.
    pub(super) cost: f64,
}

pub(super) struct Scenario<'a> {
    pub(super) elements: Elements<'a>,
    pub(super) view: View,
    /// Ascending by element.
    pub(super) candidates: Vec<Candidate>,
    /// For each edge of the view, the candidates that take it along.
    pub(super) takers: Vec<Vec<u32>>,
    /// The candidates by rising cost.
    pub(super) by_cost: Vec<usize>,
    pub(super) budget: f64,
    pub(super) only_links: bool,
    /// The heaviest first.
    pub(super) demands: Vec<Demand>,
    pub(super) total: Weight,
    pub(super) most_routes: usize,
    /// False if the demands lie so far apart that some had to be rounded up to the grid.
    pub(super) is_exact: bool,
    pub(super) grid: Grid<Weight>,
}

impl<'a> Scenario<'a> {
    pub(super) fn new(instance: &'a Instance, routes: usize, budget: Budget) -> Self {
        let pairs = instance.pairs();
        let most_routes = pairs.iter().map(|pair| pair.routes_or(routes)).max();
        let most_routes = most_routes.unwrap_or(routes);
        let view = match most_routes {
            // One route shares no node with another, so none needs splitting for that.
            1 => instance.view_splitting(usize::MAX),
            _ => instance.view(),
        };
        let elements = Elements::new(instance);
        let (candidates, budget) = candidates(&elements, &view, budget);
        let mut takers = vec![Vec::new(); view.graph().edge_count()];
        for (at, candidate) in (0..).zip(&candidates) {
            for edge in &candidate.edges {
                takers[edge.index()].push(at);
            }
        }
        let mut by_cost = Vec::from_iter(0..candidates.len());
        by_cost.sort_by(|&a, &b| candidates[a].cost.total_cmp(&candidates[b].cost));

        let amounts = Vec::from_iter(pairs.iter().map(|pair| pair.demand));
        let grid = Grid::<Weight>::new(&amounts, 2 * DEEPEST);
        let (mut demands, mut is_exact) = (Vec::with_capacity(pairs.len()), true);
        for (pair, &steps) in pairs.iter().zip(&grid.lengths) {
            let (mut ends, is_short) = (view.ends(pair.ends()), grid.value(steps) < pair.demand);
            if view.is_symmetric() {
                ends.sort_unstable();
            }
            is_exact &= !is_short;
            demands.extend((pair.demand > 0.0).then_some(Demand {
                ends,
                routes: pair.routes_or(routes),
                weight: steps + Weight::from(is_short),
            }));
        }
        demands.sort_by_key(|demand| (demand.ends, demand.routes));
        demands.dedup_by(|next, kept| {
            let is_same = (next.ends, next.routes) == (kept.ends, kept.routes);
            kept.weight += if is_same { next.weight } else { 0 };
            is_same
        });
        demands.sort_by_key(|demand| Reverse(demand.weight));
        Self {
            only_links: (candidates.iter()).all(|own| matches!(own.element, Element::Edge(_))),
            total: demands.iter().map(|demand| demand.weight).sum(),
            elements,
            view,
            candidates,
            takers,
            by_cost,
            budget,
            demands,
            most_routes,
            is_exact,
            grid,
        }
    }

    /// The nodes and edges of the view, which is about the work of one pass over it.
    pub(super) fn size(&self) -> usize {
        self.view.graph().node_count() + self.view.graph().edge_count()
    }

    /// No more of the candidates that `is_open` fit into what is `left` of the budget.
    pub(super) fn room(&self, left: f64, is_open: impl Fn(usize) -> bool) -> usize {
        // The margin is far above the rounding error of the sum.
        let mut left = left * (1.0 + 1e-9);
        let open = self.by_cost.iter().filter(|&&at| is_open(at));
        open.take_while(|&&at| {
            left -= self.candidates[at].cost;
            left >= 0.0
        })
        .count()
    }

    /// The smallest float that is at least this much demand.
    pub(super) fn round_up(&self, weight: Weight) -> f64 {
        let below = self.grid.value(weight);
        match ((below / self.grid.step) as Weight) < weight {
            true => below.next_up(),
            false => below,
        }
    }

    pub(super) fn elements_of(&self, set: &[usize]) -> Vec<Element> {
        let mut elements = Vec::from_iter(set.iter().map(|&at| self.candidates[at].element));
        elements.sort_unstable();
        elements
    }
}

/// The elements that have links and fit into the budget, and the most that a set of them may cost.
fn candidates(elements: &Elements, view: &View, budget: Budget) -> (Vec<Candidate>, f64) {
    let instance = elements.instance;
    let (kinds, limit) = match budget {
        Budget::Links(count) => (Failures::new(count), count.into()),
        Budget::Capacity(capacity) => (Failures::new(0), capacity),
        Budget::Failures(kinds) => (kinds, kinds.count.into()),
        _ => unreachable!("this crate knows every kind of budget"),
    };
    let all = |count: usize, may_fail: bool| 0..if may_fail { count } else { 0 };
    let links = all(instance.edges().len(), kinds.links).map(|at| Element::Edge(EdgeId::new(at)));
    let nodes = all(instance.nodes().len(), kinds.nodes).map(|at| Element::Node(NodeId::new(at)));
    let risks = all(instance.risks().len(), kinds.risks).map(|at| Element::Risk(RiskId::new(at)));
    let candidate = |element| {
        let links = elements.links_of_all(&[element]).into_iter();
        let proper = links.filter(|&link| instance[link].source != instance[link].target);
        Candidate {
            element,
            edges: proper.flat_map(|link| view.edges(link)).collect(),
            cost: match (budget, element) {
                (Budget::Capacity(_), Element::Edge(link)) => instance[link].capacity,
                _ => 1.0,
            },
        }
    };
    let all = links.chain(nodes).chain(risks).map(candidate);
    let useful = all.filter(|own| !own.edges.is_empty() && own.cost <= limit);
    (useful.collect(), limit)
}
