//! The demands that failures can expose, in whole numbers, and the network that they fail in.

use std::cmp::Reverse;

use multiroute_graph::Element;

use crate::exact::{Dyadic, Grid};
use crate::search::adjacency::Adjacency;
use crate::search::classes;
use crate::search::elements::Elements;
use crate::search::forest::Forest;
use crate::search::split::SplitNetwork;
use crate::submission::Submission;

/// The bits of the total demand. The rest of 128 lets the search add up a few hundred such numbers.
const BITS: usize = 118;

/// All active pairs with the same ends and the same h.
pub(super) struct Demand {
    pub(super) ends: [usize; 2],
    pub(super) routes: usize,
    /// In units of the grid, rounded up.
    pub(super) weight: u128,
}

pub(super) struct Demands<'a> {
    pub(super) given: &'a Submission<'a>,
    pub(super) elements: Elements<'a>,
    pub(super) network: SplitNetwork,
    /// The heaviest first.
    pub(super) demands: Vec<Demand>,
    pub(super) total: u128,
    pub(super) grid: Grid,
    /// Whether no demand had to be rounded.
    pub(super) is_exact: bool,
    pub(super) most_routes: usize,
    /// Whether all links are two-way and all pairs have one h, so that the nodes fall into classes.
    pub(super) has_classes: bool,
    /// With classes: the ends of the pairs that have their routes, ascending.
    pub(super) terminals: Vec<usize>,
    /// The weight of every such pair, if any two terminals of a class are one and all weigh the same.
    pub(super) uniform: Option<u128>,
}

impl<'a> Demands<'a> {
    pub(super) fn new(given: &'a Submission<'a>) -> Self {
        let most_routes = given.most_routes();
        let network = match most_routes {
            1 => SplitNetwork::for_one_route(given.instance),
            _ => SplitNetwork::of_instance(given.instance, |_| true),
        };
        let is_symmetric = network.adjacency.is_symmetric();
        let finest = Grid::holding(given.demands().map(|(_, demand)| demand));
        let sum: Dyadic = given.demands().map(|(_, own)| Dyadic::of(own)).sum();
        let grid = finest.fitting(&sum, BITS);
        let mut demands = Vec::from_iter(given.demands().map(|(pair, demand)| {
            let [source, target] = network.ends(given.pair(pair));
            Demand {
                ends: match is_symmetric && target < source {
                    true => [target, source],
                    false => [source, target],
                },
                routes: given.routes(pair),
                weight: u128::try_from(grid.units(demand)).expect("the grid fits the total"),
            }
        }));
        demands.sort_by_key(|own| (own.ends, own.routes));
        demands.dedup_by(|next, kept| {
            let is_alike = next.ends == kept.ends && next.routes == kept.routes;
            if is_alike {
                kept.weight += next.weight;
            }
            is_alike
        });
        demands.sort_by_key(|own| Reverse(own.weight));
        let mut demanded = Self {
            given,
            elements: Elements::new(given.instance),
            total: demands.iter().map(|own| own.weight).sum(),
            has_classes: is_symmetric && demands.iter().all(|own| own.routes == most_routes),
            is_exact: grid == finest,
            network,
            demands,
            grid,
            most_routes,
            terminals: Vec::new(),
            uniform: None,
        };
        if demanded.has_classes {
            demanded.find_terminals();
        }
        demanded
    }

    fn find_terminals(&mut self) {
        let ends = |demands: &mut dyn Iterator<Item = &Demand>| {
            let mut is_end = vec![false; self.network.adjacency.node_count()];
            (demands.flat_map(|own| own.ends)).for_each(|end| is_end[end] = true);
            Vec::from_iter((0..is_end.len()).filter(|&node| is_end[node]))
        };
        self.terminals = ends(&mut self.demands.iter());
        let (labels, _) = self.classes(&self.network.adjacency);
        let joined = (self.demands.iter()).filter(|own| labels[own.ends[0]] == labels[own.ends[1]]);
        self.terminals = ends(&mut joined.clone());
        let weight = joined.clone().next().map_or(0, |own| own.weight);
        // No two demands have the same ends, so their number tells whether any is missing.
        let is_uniform = joined.clone().all(|own| own.weight == weight)
            && joined.count() as u128 == self.pairs_within(&labels);
        self.uniform = is_uniform.then_some(weight);
    }

    /// The nodes and arcs, which is about the steps of one pass over them.
    pub(super) fn size(&self) -> usize {
        self.network.adjacency.node_count() + 2 * self.given.instance.edges().len()
    }

    /// The edges of the network that fail with an element, ascending.
    pub(super) fn edges(&self, element: Element) -> Vec<usize> {
        let links = self.elements.links(element).into_iter();
        let mut edges = Vec::from_iter(links.flat_map(|link| self.network.edges(link)));
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// The weight that what is left of a network with classes exposes, and the steps that this took.
    pub(super) fn exposed(&self, rest: &Adjacency) -> (u128, usize) {
        let (labels, steps) = self.classes(rest);
        if let Some(weight) = self.uniform {
            return (self.total - weight * self.pairs_within(&labels), steps);
        }
        let is_split = |own: &&Demand| labels[own.ends[0]] != labels[own.ends[1]];
        let split = self.demands.iter().filter(is_split);
        (
            split.map(|own| own.weight).sum(),
            steps + self.demands.len(),
        )
    }

    /// A node for each node. Two terminals have the same just when they have their routes, and no other two that
    /// lack them do.
    fn classes(&self, rest: &Adjacency) -> (Vec<usize>, usize) {
        match self.most_routes {
            routes @ (1 | 2) => (Forest::new(rest).classes(routes), 2 * self.size()),
            routes => classes::leaders(rest, &self.terminals, routes),
        }
    }

    fn pairs_within(&self, labels: &[usize]) -> u128 {
        let (mut sizes, mut pairs) = (vec![0_u64; labels.len()], 0);
        for &terminal in &self.terminals {
            pairs += sizes[labels[terminal]];
            sizes[labels[terminal]] += 1;
        }
        pairs.into()
    }
}
