//! A network whose edge-disjoint paths are the routes that an instance's rules allow.
//!
//! With n nodes and m links, and a node that bars transit or must not be shared, routes enter node v at
//! v and leave it at n + v. Link e is then two one-way edges, e and m + e, and the one-way edges through
//! the nodes follow. A node that routes may share needs no such edge: they leave it where they enter.

use multiroute_graph::{Direction, Disjoint, Instance, Pair};

use super::adjacency::Adjacency;
use super::connectivity::{connected, each_connected};

pub(crate) struct Ruled {
    pub(crate) adjacency: Adjacency,
    /// For each node, where routes leave it.
    exits: Vec<usize>,
    links: usize,
    /// Whether links are two edges each.
    is_split: bool,
    edge_count: usize,
}

impl Ruled {
    /// The instance with only the edges that are `present`.
    pub(crate) fn of_instance(instance: &Instance, present: impl Fn(usize) -> bool) -> Self {
        let links = instance.edges().iter().enumerate().map(|(index, edge)| {
            let far = if present(index) {
                edge.target
            } else {
                edge.source
            };
            (
                [edge.source.index(), far.index()],
                edge.direction == Direction::OneWay,
            )
        });
        Self::new(instance, links.collect())
    }

    /// The nodes of the instance, joined by links that are given by their ends and whether they are
    /// one-way. Loops are of no use.
    pub(crate) fn new(instance: &Instance, links: Vec<([usize; 2], bool)>) -> Self {
        let (nodes, alone) = (instance.nodes(), instance.disjoint() == Disjoint::Nodes);
        let splits = |node: usize| alone || !nodes[node].transit;
        let exit = |node: usize| {
            if splits(node) {
                nodes.len() + node
            } else {
                node
            }
        };
        let (count, is_split) = (links.len(), (0..nodes.len()).any(splits));
        let edges = if is_split {
            let edge = |u: usize, v: usize, open: bool| match open && u != v {
                true => ([exit(u), v], true),
                false => ([v, v], true),
            };
            let along = links.iter().map(|&([u, v], _)| edge(u, v, true));
            let back = links.iter().map(|&([u, v], one_way)| edge(v, u, !one_way));
            let passable = (0..nodes.len()).filter(|&node| alone && nodes[node].transit);
            along
                .chain(back)
                .chain(passable.map(|node| ([node, exit(node)], true)))
                .collect()
        } else {
            links
        };
        Self {
            adjacency: Adjacency::of(nodes.len() << usize::from(is_split), edges.iter().copied()),
            exits: (0..nodes.len()).map(exit).collect(),
            links: count,
            is_split,
            edge_count: edges.len(),
        }
    }

    /// Where a pair's routes start and end.
    pub(crate) fn ends(&self, pair: &Pair) -> [usize; 2] {
        [self.exits[pair.source.index()], pair.target.index()]
    }

    /// The link that a way of the adjacency uses, and whether from its second end. None through a node.
    pub(crate) fn link(&self, way: usize) -> Option<(usize, bool)> {
        match way / 2 {
            edge if !self.is_split => Some((edge, way & 1 == 1)),
            edge => (edge < 2 * self.links).then(|| (edge % self.links, edge >= self.links)),
        }
    }

    /// A value for each way of the adjacency, from those of the links' directions.
    pub(crate) fn by_way<T: Default>(&self, of: impl Fn(usize, bool) -> T) -> Vec<T> {
        let value = |way| match self.link(way).filter(|_| self.adjacency.is_open(way)) {
            Some((link, against)) => of(link, against),
            None => T::default(),
        };
        (0..2 * self.edge_count).map(value).collect()
    }

    /// For each pair, whether it has the number of routes that stands beside it.
    pub(crate) fn have_each<'p>(
        &self,
        asked: impl Iterator<Item = (&'p Pair, usize)>,
    ) -> Vec<bool> {
        let asked: Vec<_> = asked
            .map(|(pair, routes)| (self.ends(pair), routes))
            .collect();
        each_connected(&self.adjacency, &asked)
    }

    /// For each pair, whether it has its own number of routes, or else `routes`.
    pub(crate) fn have_routes(&self, pairs: &[Pair], routes: usize) -> Vec<bool> {
        let alike = pairs.iter().all(|pair| pair.routes_or(routes) == routes);
        if alike && self.adjacency.is_symmetric() {
            return connected(&self.adjacency, pairs, routes);
        }
        self.have_each(pairs.iter().map(|pair| (pair, pair.routes_or(routes))))
    }
}
