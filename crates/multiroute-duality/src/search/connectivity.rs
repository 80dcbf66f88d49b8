//! Which pairs have h edge-disjoint routes.
//!
//! **Method.** Over two-way edges, having h routes is an equivalence between nodes. A pair that is still undecided gets
//! up to h augmenting searches, from both ends at once. If they all succeed, the two ends' groups
//! are united. If one fails, the side that ran out has fewer than h edges leaving it, which parts
//! every node inside from every node outside. A route to the larger group may end at any of its
//! members, as no cut of fewer than h edges runs between them. With one-way edges or different
//! numbers of routes nothing carries over, and each pair gets its own searches.
//!
//! **Complexity.** Each test unites two groups of terminals or splits one, so k pairs on t
//! terminals need at most min(k, 2t) tests of O(h·m) each.

use std::collections::HashMap;

use multiroute_graph::Pair;
use rayon::prelude::*;

use super::adjacency::{Adjacency, Arc, Flow};

/// With more nodes than this for each pair, terminals lie far apart, and are joined by hops of so many nodes.
const SPARSE: usize = 1000;
const HOP: usize = 8;

/// For each two ends, whether so many edge-disjoint paths lead from the first to the second.
pub(crate) fn each_connected(network: &Adjacency, asked: &[([usize; 2], usize)]) -> Vec<bool> {
    let test = |search: &mut Augmenter, &(ends, routes): &([usize; 2], usize)| {
        search.small_cut(ends, routes, |_| false).is_none()
    };
    asked
        .par_iter()
        .map_init(|| Augmenter::new(network), test)
        .collect()
}

/// For each pair, whether it has `routes` edge-disjoint paths over two-way edges.
pub(super) fn connected(network: &Adjacency, pairs: &[Pair], routes: usize) -> Vec<bool> {
    let ends = pairs.iter().map(|pair| pair.ends().map(|end| end.index()));
    let mut test = tester(network, routes);
    if network.node_count() > SPARSE * pairs.len() {
        gather(network, ends.clone().flatten(), routes, &mut test);
    }
    ends.map(test).collect()
}

/// Tests from each terminal to the first in short hops along a tree, so that no search must be wide.
fn gather(
    network: &Adjacency,
    terminals: impl Iterator<Item = usize>,
    routes: usize,
    test: &mut impl FnMut([usize; 2]) -> bool,
) {
    let mut terminals = terminals.peekable();
    let Some(&root) = terminals.peek() else {
        return;
    };
    let (mut parents, mut order, mut next) =
        (vec![usize::MAX; network.node_count()], vec![root], 0);
    parents[root] = root;
    while let Some(&node) = order.get(next) {
        next += 1;
        for head in network.arcs(node).iter().map(|arc| arc.head()) {
            if parents[head] == usize::MAX {
                parents[head] = node;
                order.push(head);
            }
        }
    }
    for mut last in terminals.filter(|&terminal| parents[terminal] != usize::MAX) {
        let way = std::iter::successors(Some(last), |&node| (node != root).then(|| parents[node]));
        for stop in way
            .filter(|&node| network.arcs(node).len() >= routes)
            .step_by(HOP)
            .skip(1)
        {
            if !test([last, stop]) {
                break;
            }
            last = stop;
        }
    }
}

/// A test of whether two different nodes have `routes` edge-disjoint paths over two-way edges, which
/// learns as it goes.
pub(crate) fn tester(network: &Adjacency, routes: usize) -> impl FnMut([usize; 2]) -> bool {
    let mut known = Groups::new(network.node_count());
    let mut search = Augmenter::new(network);
    move |ends| {
        known.decide(ends).unwrap_or_else(|| {
            let ends = known.smaller_first(ends);
            let group = known.root(ends[1]);
            let side = search.small_cut(ends, routes, |node| known.root(node) == group);
            match side {
                Some(side) => known.part(side),
                None => known.unite(ends),
            }
            side.is_none()
        })
    }
}

/// What the tests so far have shown.
struct Groups {
    /// A union-find forest of nodes that have enough routes between them.
    parents: Vec<usize>,
    sizes: Vec<usize>,
    /// Nodes with different labels have too few.
    labels: Vec<usize>,
    last_label: usize,
}

impl Groups {
    fn new(nodes: usize) -> Self {
        Self {
            parents: (0..nodes).collect(),
            sizes: vec![1; nodes],
            labels: vec![0; nodes],
            last_label: 0,
        }
    }

    fn decide(&mut self, [source, target]: [usize; 2]) -> Option<bool> {
        if self.labels[source] != self.labels[target] {
            return Some(false);
        }
        (self.root(source) == self.root(target)).then_some(true)
    }

    fn root(&mut self, mut node: usize) -> usize {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    fn smaller_first(&mut self, ends: [usize; 2]) -> [usize; 2] {
        let [first, second] = ends.map(|end| self.root(end));
        if self.sizes[first] <= self.sizes[second] {
            ends
        } else {
            [ends[1], ends[0]]
        }
    }

    fn unite(&mut self, ends: [usize; 2]) {
        let [smaller, larger] = ends.map(|end| self.root(end));
        self.parents[smaller] = larger;
        self.sizes[larger] += self.sizes[smaller];
    }

    fn part(&mut self, side: &[usize]) {
        let mut renamed = HashMap::new();
        for &node in side {
            self.labels[node] = *renamed.entry(self.labels[node]).or_insert_with(|| {
                self.last_label += 1;
                self.last_label
            });
        }
    }
}

/// Breadth-first search of the residual graph, from the source (side 0) and the target (side 1).
struct Augmenter<'a> {
    network: &'a Adjacency,
    flow: Flow,
    side_of: Vec<Option<u8>>,
    towards: Vec<Arc>,
    reached: [Vec<usize>; 2],
}

impl<'a> Augmenter<'a> {
    fn new(network: &'a Adjacency) -> Self {
        Self {
            network,
            flow: Flow::new(network),
            side_of: vec![None; network.node_count()],
            towards: vec![Arc::default(); network.node_count()],
            reached: Default::default(),
        }
    }

    /// A set of nodes that holds one of the ends and has fewer than `routes` edges leaving it.
    /// `with_target` tells the nodes that are known to have enough routes to the target.
    fn small_cut(
        &mut self,
        ends: [usize; 2],
        routes: usize,
        mut with_target: impl FnMut(usize) -> bool,
    ) -> Option<&[usize]> {
        self.flow.clear();
        let stuck = (0..routes).find_map(|_| self.augment(ends, &mut with_target).err())?;
        Some(&self.reached[stuck])
    }

    /// Sends one more unit, or returns the side that could grow no further.
    fn augment(
        &mut self,
        ends: [usize; 2],
        mut with_target: impl FnMut(usize) -> bool,
    ) -> Result<(), usize> {
        for node in self.reached.iter_mut().flat_map(|nodes| nodes.drain(..)) {
            self.side_of[node] = None;
        }
        for (side, end) in ends.into_iter().enumerate() {
            self.reach(end, side);
        }
        let mut scanned = [0, 0];
        loop {
            let side = usize::from(scanned[1] < scanned[0]);
            let &node = self.reached[side].get(scanned[side]).ok_or(side)?;
            scanned[side] += 1;
            let outward = if side == 0 { 1 } else { -1 };
            for &arc in self.network.arcs(node) {
                let way = arc.way() ^ side;
                if self.flow.along(way) == i8::from(self.network.is_open(way)) {
                    continue;
                }
                let head = arc.head();
                match self.side_of[head] {
                    None => {
                        self.reach(head, side);
                        self.towards[head] = arc.back_to(node);
                        if side == 0 && with_target(head) {
                            self.flow.send(head, ends[0], &self.towards, -outward);
                            return Ok(());
                        }
                    }
                    Some(other) if usize::from(other) != side => {
                        self.flow.send(node, ends[side], &self.towards, -outward);
                        self.towards[node] = arc;
                        self.flow.send(node, ends[1 - side], &self.towards, outward);
                        return Ok(());
                    }
                    Some(_) => {}
                }
            }
        }
    }

    fn reach(&mut self, node: usize, side: usize) {
        self.side_of[node] = Some(side as u8);
        self.reached[side].push(node);
    }
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::{brute, random};

    use super::*;
    use crate::search::ruled::Ruled;

    #[test]
    fn hops_do_not_change_what_far_pairs_have() {
        let mut seen = [0; 2];
        for seed in 0..40 {
            let instance = random::streets(&mut random::rng(seed), 60, 3);
            let (network, pairs) = (Ruled::of_instance(&instance, |_| true), instance.pairs());
            for routes in 1..=4 {
                let each = network.have_each(pairs.iter().map(|pair| (pair, routes)));
                assert_eq!(network.have_routes(pairs, routes), each, "seed {seed}");
                each.iter().for_each(|&has| seen[usize::from(has)] += 1);
            }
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
            let (network, pairs) = (Ruled::of_instance(&instance, |_| true), instance.pairs());
            let count = |pair: &Pair| brute::routes(&instance, pair.ends(), &[]);
            let counts: Vec<usize> = pairs.iter().map(count).collect();
            for routes in 1..=5 {
                let enough = |(pair, &count): (&Pair, _)| count >= pair.routes_or(routes);
                let expected: Vec<bool> = pairs.iter().zip(&counts).map(enough).collect();
                assert_eq!(
                    network.have_routes(pairs, routes),
                    expected,
                    "seed {seed}, h = {routes}"
                );
            }
        }
    }
}
