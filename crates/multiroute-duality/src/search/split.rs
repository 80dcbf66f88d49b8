//! A network whose edge-disjoint paths are the routes that an instance's rules allow.
//!
//! With n nodes and m links, and a node that bars transit or must not be shared, routes enter node v at
//! v and leave it at n + v. Link e is then two one-way edges, e and m + e, and the one-way edges through
//! the nodes follow. A node that routes may share needs no such edge: they leave it where they enter.

use std::collections::BTreeMap;

use multiroute_graph::{Direction, Disjoint, Instance, Pair};

use super::adjacency::Adjacency;
use super::{classes, hubs};

pub(crate) struct SplitNetwork {
    pub(crate) adjacency: Adjacency,
    /// For each node, where routes leave it.
    exits: Vec<usize>,
    links: usize,
    /// Whether links are two edges each.
    is_split: bool,
    edge_count: usize,
}

impl SplitNetwork {
    /// The instance with only the edges that are `present`.
    pub(crate) fn of_instance(instance: &Instance, present: impl Fn(usize) -> bool) -> Self {
        Self::new(instance, Self::links(instance, present))
    }

    /// The whole instance for pairs that need one route, which has no other to share a node with.
    pub(crate) fn for_one_route(instance: &Instance) -> Self {
        Self::splitting(instance, Self::links(instance, |_| true), false)
    }

    fn links(instance: &Instance, present: impl Fn(usize) -> bool) -> Vec<([usize; 2], bool)> {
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
        links.collect()
    }

    /// The nodes of the instance, joined by links that are given by their ends and whether they are
    /// one-way. Loops are of no use.
    pub(crate) fn new(instance: &Instance, links: Vec<([usize; 2], bool)>) -> Self {
        Self::splitting(instance, links, instance.disjoint() == Disjoint::Nodes)
    }

    /// `alone` says whether routes must not share a node.
    fn splitting(instance: &Instance, links: Vec<([usize; 2], bool)>, alone: bool) -> Self {
        let nodes = instance.nodes();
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

    /// The one or two edges of the adjacency that stand for a link. The first has the link's position.
    pub(crate) fn edges(&self, link: usize) -> impl Iterator<Item = usize> + use<> {
        std::iter::once(link).chain(self.is_split.then_some(self.links + link))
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
    pub(crate) fn have_routes<'p>(
        &self,
        asked: impl Iterator<Item = (&'p Pair, usize)>,
    ) -> Vec<bool> {
        let mut by_routes: BTreeMap<usize, (Vec<usize>, Vec<[usize; 2]>)> = BTreeMap::new();
        let mut verdicts = Vec::new();
        for (pair, routes) in asked {
            let (positions, ends) = by_routes.entry(routes).or_default();
            positions.push(verdicts.len());
            ends.push(self.ends(pair));
            verdicts.push(false);
        }
        for (routes, (positions, ends)) in by_routes {
            let found = match self.adjacency.is_symmetric() {
                true => classes::connected(&self.adjacency, &ends, routes),
                false => hubs::connected(&self.adjacency, &ends, routes, |node| self.exit(node)),
            };
            for (position, has) in positions.into_iter().zip(found) {
                verdicts[position] = has;
            }
        }
        verdicts
    }

    /// Where routes leave a node of the adjacency, if it is an entry that they may pass.
    fn exit(&self, entry: usize) -> Option<usize> {
        let exit = *self.exits.get(entry)?;
        (exit == entry || self.adjacency.degree(entry, 0) > 0).then_some(exit)
    }
}

#[cfg(test)]
mod tests {
    use multiroute_graph::NodeId;
    use multiroute_testkit::{brute, random};

    use super::*;

    /// Compares with one plain maximum flow for each pair, and counts the pairs without and with their routes.
    fn compare(instance: &Instance, seed: u64, seen: &mut [usize; 2]) {
        let (network, pairs) = (
            SplitNetwork::of_instance(instance, |_| true),
            instance.pairs(),
        );
        let count = |pair: &Pair| brute::routes(instance, pair.ends(), &[]);
        let counts: Vec<usize> = pairs.iter().map(count).collect();
        for routes in 1..=5 {
            let asked = pairs.iter().map(|pair| (pair, pair.routes_or(routes)));
            let enough = |((_, needs), &count): ((_, usize), _)| count >= needs;
            let expected: Vec<bool> = asked.clone().zip(&counts).map(enough).collect();
            assert_eq!(
                network.have_routes(asked),
                expected,
                "seed {seed}, h = {routes}"
            );
            expected.iter().for_each(|&has| seen[usize::from(has)] += 1);
        }
    }

    #[test]
    fn hops_do_not_change_what_far_pairs_have() {
        let mut seen = [0; 2];
        for seed in 0..40 {
            compare(
                &random::streets(&mut random::rng(seed), 60, 3),
                seed,
                &mut seen,
            );
        }
        assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
    }

    #[test]
    fn agrees_with_plain_augmenting_paths() {
        for seed in 0..1200 {
            let mut rng = random::rng(seed);
            let mut instance = random::multigraph(&mut rng, 14, 36, 40);
            if seed >= 600 {
                instance = random::with_rules(&mut rng, &instance);
            }
            compare(&instance, seed, &mut [0; 2]);
        }
    }

    /// Hubs are sought only where ends have many pairs.
    #[test]
    fn hubs_do_not_change_what_all_pairs_have() {
        let mut seen = [0; 2];
        for seed in 0..150 {
            let mut rng = random::rng(seed);
            let plain = match seed % 2 {
                0 => random::multigraph(&mut rng, 36, 150, 1),
                _ => random::streets(&mut rng, 6, 1),
            };
            let mut instance = random::with_rules(&mut rng, &plain);
            let nodes = (0..instance.nodes().len()).map(NodeId::new);
            for source in nodes.clone() {
                for target in nodes.clone().filter(|&target| target != source) {
                    instance.add_pair(source, target, 1.0).unwrap();
                }
            }
            compare(&instance, seed, &mut seen);
        }
        assert!(seen.iter().all(|&count| count > 50_000), "{seen:?}");
    }
}
