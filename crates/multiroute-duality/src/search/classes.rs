//! Which pairs have h edge-disjoint routes over two-way edges: the h-edge-connected classes.
//!
//! **Method.** Having h routes is an equivalence between nodes. A pair that is still undecided gets
//! up to h augmenting searches, from both ends at once. If they all succeed, the two ends' classes
//! are united. If one fails, the side that ran out has fewer than h edges leaving it, which parts
//! every node inside from every node outside. A route to the larger class may end at any of its
//! members, as no cut of fewer than h edges runs between them.
//!
//! **Complexity.** Each test unites two classes of terminals or splits one, so k pairs on t
//! terminals need at most min(k, 2t) tests of O(h·m) each.

use std::collections::HashMap;

use super::adjacency::Adjacency;
use super::augment::Augmenter;

/// With more nodes than this for each pair, terminals lie so far apart that a search between two sees much
/// of the network. They are then joined in hops. A judgement, like the next: both change only the time.
const SPARSE_NODES_PER_PAIR: usize = 1000;
/// The nodes of one hop: few enough for its search to stay local.
const HOP_NODES: usize = 8;

/// For each two ends, whether they have `routes` edge-disjoint paths.
pub(super) fn connected(network: &Adjacency, pairs: &[[usize; 2]], routes: usize) -> Vec<bool> {
    let (ends, mut test) = (pairs.iter().copied(), tester(network, routes));
    if network.node_count() > SPARSE_NODES_PER_PAIR * pairs.len() {
        join_in_hops(network, ends.clone().flatten(), routes, &mut test);
    }
    ends.map(test).collect()
}

/// Tests from each terminal to the first in short hops along a tree, so that no search must be wide.
fn join_in_hops(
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
            .step_by(HOP_NODES)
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
    let mut known = Classes::new(network.node_count());
    let mut search = Augmenter::new(network);
    move |ends| known.test(&mut search, ends, routes)
}

/// For each of these nodes, the first of them that it has `routes` edge-disjoint paths to, and for any other
/// node itself. Beside that, the steps that it took.
pub(crate) fn leaders(network: &Adjacency, nodes: &[usize], routes: usize) -> (Vec<usize>, usize) {
    let mut known = Classes::new(network.node_count());
    let mut search = Augmenter::new(network);
    let (mut leaders, mut firsts) = (Vec::from_iter(0..network.node_count()), Vec::new());
    let mut steps = 4 * leaders.len();
    for &node in nodes
        .iter()
        .filter(|&&own| network.degree(own, 0) >= routes)
    {
        let is_joined = |&&first: &&usize| {
            steps += 1;
            known.test(&mut search, [node, first], routes)
        };
        match firsts.iter().find(is_joined) {
            Some(&first) => leaders[node] = first,
            None => firsts.push(node),
        }
    }
    (leaders, steps + 2 * search.take_steps())
}

/// What the tests so far have shown.
struct Classes {
    /// A union-find forest of nodes that have enough routes between them.
    parents: Vec<usize>,
    sizes: Vec<usize>,
    /// Nodes with different labels have too few.
    labels: Vec<usize>,
    last_label: usize,
}

impl Classes {
    fn new(nodes: usize) -> Self {
        Self {
            parents: (0..nodes).collect(),
            sizes: vec![1; nodes],
            labels: vec![0; nodes],
            last_label: 0,
        }
    }

    fn test(&mut self, search: &mut Augmenter, ends: [usize; 2], routes: usize) -> bool {
        self.decide(ends).unwrap_or_else(|| {
            let ends = self.smaller_first(ends);
            let class = self.root(ends[1]);
            let side = search.small_cut(ends, routes, |side, node| {
                side == 0 && self.root(node) == class
            });
            match side {
                Some(side) => self.part(search.reached(side)),
                None => self.unite(ends),
            }
            side.is_none()
        })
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
