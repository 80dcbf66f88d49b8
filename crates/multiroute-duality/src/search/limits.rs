//! The limits on a route, and the shortest path that keeps them.
//!
//! **Method.** Label setting. A label is a path from the start. They are taken in the order of their length
//! plus the least length left, as in A*, so the first to reach the end is the shortest. One is dropped if it
//! cannot reach the end within the limits, or an earlier one at its node used no more of either.
//!
//! **Complexity.** Three shortest-path trees for a pair. A path then takes a label for each way to trade
//! length against the limits, of which there are few in practice and exponentially many at worst.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_int::UBig;
use multiroute_graph::{Instance, Pair};

use super::adjacency::{Adjacency, Arc};
use super::dijkstra::{Dijkstra, Whole};
use super::split::SplitNetwork;
use crate::exact::{Dyadic, Grid};

/// Hops, and metric in whole units.
pub(crate) type Usage<T> = [T; 2];

/// What each link uses of a route's limits, and what they allow.
pub(crate) struct Ruler<'a> {
    instance: &'a Instance,
    grid: Grid,
    /// For each link: along it, and against it.
    metrics: Vec<[UBig; 2]>,
}

impl<'a> Ruler<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let both = instance.edges().iter();
        let both = both.map(|edge| [edge.metric, edge.reverse_metric.unwrap_or(edge.metric)]);
        let grid = Grid::holding(both.clone().flatten());
        Self {
            instance,
            grid,
            metrics: both
                .map(|both| both.map(|metric| grid.units(metric)))
                .collect(),
        }
    }

    /// The number that so many units of metric make.
    pub(crate) fn value(&self, units: UBig) -> Dyadic {
        self.grid.value(units)
    }

    pub(crate) fn metric(&self, link: usize, against: bool) -> &UBig {
        &self.metrics[link][usize::from(against)]
    }

    /// The most that a route of the pair may use. A limit on the metric is taken two floats up.
    pub(crate) fn allowed(&self, pair: &Pair) -> Usage<Option<UBig>> {
        let both = [self.instance.limits(), pair.limits].into_iter();
        let whole = |limit: f64| {
            let most = limit.next_up().next_up();
            let units = self.grid.units(most);
            let is_above = self.value(units.clone()) > Dyadic::of(most);
            units - UBig::from(is_above)
        };
        [
            both.clone()
                .filter_map(|own| own.hops)
                .min()
                .map(UBig::from),
            both.filter_map(|own| own.metric).map(whole).min(),
        ]
    }

    /// What each way of the network uses.
    pub(super) fn by_way(&self, network: &SplitNetwork) -> Vec<Usage<UBig>> {
        network.by_way(|link, against| [UBig::ONE, self.metric(link, against).clone()])
    }
}

/// The searches of one pair that has a limit.
pub(super) struct Labels<'a, T> {
    adjacency: &'a Adjacency,
    ends: [usize; 2],
    lengths: &'a [T],
    usage: &'a [Usage<T>],
    allowed: Usage<Option<T>>,
    /// For each node that has a way to the end within each limit, the least length and usage of such ways.
    left: Vec<Option<(T, Usage<T>)>>,
    /// For each node, the usage of the labels that were taken there.
    taken: Vec<Vec<Usage<T>>>,
}

impl<'a, T: Whole> Labels<'a, T> {
    pub(super) fn new(
        adjacency: &'a Adjacency,
        ends: [usize; 2],
        lengths: &'a [T],
        usage: &'a [Usage<T>],
        allowed: Usage<Option<T>>,
        search: &mut Dijkstra<T>,
    ) -> Self {
        let nodes = adjacency.node_count();
        let mut left = vec![Some((T::default(), Usage::<T>::default())); nodes];
        // Searches from the end, against the ways: for each limit, and then for the length.
        for kind in [Some(0), Some(1), None] {
            let most = match kind.map(|kind| &allowed[kind]) {
                Some(None) => continue,
                most => most.and_then(Option::as_ref),
            };
            let within = |distance: &T| most.is_none_or(|most| distance <= most);
            let step = |_, arc: Arc| {
                let way = arc.way() ^ 1;
                let is_open = adjacency.is_open(way) && left[arc.head()].is_some();
                is_open.then(|| kind.map_or(&lengths[way], |kind| &usage[way][kind]).clone())
            };
            search.restart(ends[1]);
            while search.advance(adjacency, within, step).is_some() {}
            for (left, distance) in left.iter_mut().zip(&search.distances) {
                match (left.as_mut(), distance.clone().filter(within), kind) {
                    (Some((_, usage)), Some(distance), Some(kind)) => usage[kind] = distance,
                    (Some((length, _)), Some(distance), None) => *length = distance,
                    _ => *left = None,
                }
            }
        }
        Self {
            adjacency,
            ends,
            lengths,
            usage,
            allowed,
            left,
            taken: vec![Vec::new(); nodes],
        }
    }

    /// The length of the shortest path within the limits over the ways that are `open`, if it is below `limit`.
    pub(super) fn shortest(
        &mut self,
        open: impl Fn(usize) -> bool,
        limit: Option<&T>,
    ) -> Option<T> {
        self.taken.iter_mut().for_each(Vec::clear);
        let mut waiting =
            BinaryHeap::from_iter(self.label(self.ends[0], T::default(), Usage::default()));
        while let Some(Reverse((estimate, reach, node))) = waiting.pop() {
            if limit.is_some_and(|limit| estimate >= *limit) {
                return None;
            }
            if node == self.ends[1] {
                return Some(estimate);
            }
            let (to_go, left) = self.left[node].as_ref()?;
            let used = [0, 1].map(|kind| reach[kind].clone() - &left[kind]);
            if self.is_dominated(node, &used) {
                continue;
            }
            let length = estimate - to_go;
            for arc in self
                .adjacency
                .arcs(node)
                .iter()
                .filter(|arc| open(arc.way()))
            {
                let more = [0, 1].map(|kind| match self.allowed[kind] {
                    Some(_) => used[kind].clone() + &self.usage[arc.way()][kind],
                    None => T::default(),
                });
                waiting.extend(self.label(
                    arc.head(),
                    length.clone() + &self.lengths[arc.way()],
                    more,
                ));
            }
            self.taken[node].push(used);
        }
        None
    }

    /// The least length and usage with which a path can reach the end, and its node, unless it is dropped.
    fn label(
        &self,
        node: usize,
        length: T,
        used: Usage<T>,
    ) -> Option<Reverse<(T, Usage<T>, usize)>> {
        let (to_go, left) = self.left[node].as_ref()?;
        let reach = [0, 1].map(|kind| used[kind].clone() + &left[kind]);
        let fits = |kind: usize| {
            self.allowed[kind]
                .as_ref()
                .is_none_or(|most| reach[kind] <= *most)
        };
        (fits(0) && fits(1) && !self.is_dominated(node, &used))
            .then(|| Reverse((length + to_go, reach, node)))
    }

    fn is_dominated(&self, node: usize, used: &Usage<T>) -> bool {
        let mut earlier = self.taken[node].iter().rev();
        earlier.any(|other| other[0] <= used[0] && other[1] <= used[1])
    }
}
