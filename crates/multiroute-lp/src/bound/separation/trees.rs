//! Tree rows: three or more terminals that are all apart, in a tree that is too short under z.
//!
//! Finding the most broken one is a Steiner tree problem, so trees are grown greedily. Each
//! terminal that joins at a distance below 1 breaks the row further.

use multiroute_graph::NodeId;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::round::{BROKEN, Round};
use super::steiner_tree::SteinerTree;
use crate::bound::row::Row;

/// How far from the first terminal the second may be. It is above 1, since nearer terminals can make up for
/// the excess.
const FIRST_REACH: f64 = 1.6;

impl Round<'_> {
    pub(super) fn find_trees(&mut self) {
        let (reduced, point) = (self.reduced, self.point);
        let lengths = self.lengths(|span| point.z(span));
        let mut steiner = SteinerTree::new(&reduced.graph, &lengths);
        let in_many_pairs = |node: &NodeId| reduced.partners[node.index()].len() > 1;
        let mut roots: Vec<NodeId> = reduced.node_ids().filter(in_many_pairs).collect();
        roots.shuffle(self.random);
        roots.truncate(self.attempts(20, 100));
        for root in roots {
            self.grow_tree(&mut steiner, root);
        }
        self.steps += steiner.steps;
    }

    fn grow_tree(&mut self, steiner: &mut SteinerTree, root: NodeId) {
        let reduced = self.reduced;
        let mut terminals = vec![root];
        // Those that are apart from all terminals so far, ascending.
        let mut candidates = reduced.partners[root.index()].clone();
        if self.random.random() {
            // The nearest partner may share none with the root, so half the trees aim at another.
            let aim = *candidates.choose(self.random).expect("a root has partners");
            candidates.retain(|&other| other == aim || reduced.are_apart([aim, other]));
        }
        let (mut shortfall, mut limit, mut reported) = (0.0, FIRST_REACH, 0);
        steiner.restart(root);
        while !candidates.is_empty()
            && let Some((node, distance)) =
                steiner.join_nearest(limit, |node| candidates.binary_search(&node).is_ok())
            && distance < limit
        {
            terminals.push(node);
            self.steps += candidates.len();
            candidates.retain(|&other| reduced.are_apart([node, other]));
            (shortfall, limit) = (shortfall + 1.0 - distance, 1.0 - BROKEN);
            if shortfall > BROKEN && terminals.len() > 2 && 2 * terminals.len() >= 3 * reported {
                self.rows
                    .push(Row::tree(reduced, &terminals, &steiner.spans));
                reported = terminals.len();
            }
        }
    }
}
