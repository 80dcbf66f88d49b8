//! The least length of two edge-disjoint paths from every node to one root (Suurballe and Tarjan).
//!
//! **Method.** Take the shortest-path tree towards the root, and reduce the lengths by its distances. The
//! reduced length of a node's second path is the least, over the ways that leave the node outside the tree,
//! of the way's reduced length plus the least such value among the other nodes on the tree path between its
//! ends. So nodes are settled in rising order, and each cuts its edges out of the tree. A way is followed
//! when its ends come apart, which is found from the side with fewer arcs.
//!
//! **Complexity.** O(m log m) for all nodes together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::adjacency::Adjacency;
use super::dijkstra::{Dijkstra, Whole};

/// For each node with two paths, what the second adds beyond the length of the first. `tree` has been run
/// to its end from `root`, against the ways.
pub(super) fn excesses<T: Whole>(
    network: &Adjacency,
    lengths: &[T],
    tree: &Dijkstra<T>,
    root: usize,
) -> Vec<Option<T>> {
    let mut forest = CutTree::new(network, tree, root);
    let mut excesses: Vec<Option<T>> = vec![None; network.node_count()];
    let mut waiting = BinaryHeap::from([Reverse((T::default(), root))]);
    while let Some(Reverse((excess, node))) = waiting.pop() {
        if excesses[node].is_some() {
            continue;
        }
        excesses[node] = Some(excess.clone());
        let mut follow = |from: usize, way: usize, to: usize| {
            let is_in_tree = tree.towards[from].way() == way;
            if excesses[from].is_none() && network.is_open(way) && !is_in_tree {
                let ends = tree.distances[from]
                    .as_ref()
                    .zip(tree.distances[to].as_ref());
                let reduced = ends.map(|(from, to)| lengths[way].clone() + to - from);
                waiting.extend(reduced.map(|reduced| Reverse((reduced + &excess, from))));
            }
        };
        for arc in network.arcs(node) {
            forest.cut(arc.edge(), [node, arc.head()], &mut follow);
        }
    }
    excesses
}

/// What is left of the tree.
struct CutTree<'a> {
    network: &'a Adjacency,
    /// By edge.
    is_left: Vec<bool>,
    /// Nodes hang together if they have the same colour. Those outside the tree have 0.
    colours: Vec<usize>,
    last_colour: usize,
    /// The nodes found on either side of a cut edge, each with the edge that led there.
    sides: [Vec<(usize, usize)>; 2],
}

impl<'a> CutTree<'a> {
    fn new<T>(network: &'a Adjacency, tree: &Dijkstra<T>, root: usize) -> Self {
        let mut is_left = vec![false; network.edge_count()];
        let mut colours = vec![0; network.node_count()];
        for &node in &tree.reached {
            colours[node] = 1;
            if node != root {
                is_left[tree.towards[node].edge()] = true;
            }
        }
        Self {
            network,
            is_left,
            colours,
            last_colour: 1,
            sides: Default::default(),
        }
    }

    /// Cuts an edge if it is left, and gives `follow` the tail, way and head of all that this parts.
    fn cut(&mut self, edge: usize, ends: [usize; 2], mut follow: impl FnMut(usize, usize, usize)) {
        if !std::mem::take(&mut self.is_left[edge]) {
            return;
        }
        let (smaller, former) = (self.smaller_side(edge, ends), self.colours[ends[0]]);
        self.last_colour += 1;
        for &(node, _) in &self.sides[smaller] {
            self.colours[node] = self.last_colour;
        }
        for &(node, _) in &self.sides[smaller] {
            for arc in self.network.arcs(node) {
                if self.colours[arc.head()] == former {
                    follow(node, arc.way(), arc.head());
                    follow(arc.head(), arc.way() ^ 1, node);
                }
            }
        }
    }

    /// Explores both sides at the same pace, and returns the one that is complete first.
    fn smaller_side(&mut self, edge: usize, ends: [usize; 2]) -> usize {
        let (network, mut explored) = (self.network, [0, 0]);
        // The arcs of the nodes explored, and of the next.
        let mut effort = ends.map(|end| network.arcs(end).len());
        for (side, end) in self.sides.iter_mut().zip(ends) {
            side.clear();
            side.push((end, edge));
        }
        loop {
            let side = usize::from(effort[1] < effort[0]);
            let (node, came_by) = self.sides[side][explored[side]];
            let arcs = network.arcs(node).iter();
            let onward = arcs.filter(|arc| self.is_left[arc.edge()] && arc.edge() != came_by);
            self.sides[side].extend(onward.map(|arc| (arc.head(), arc.edge())));
            explored[side] += 1;
            match self.sides[side].get(explored[side]) {
                Some(&(next, _)) => effort[side] += network.arcs(next).len(),
                None => return side,
            }
        }
    }
}
