//! Sums over a changing set of capacities that leave out its largest members.
//!
//! Every sum is added up afresh from the leaves and nothing is ever subtracted, so a capacity of 1
//! is not lost beside one of 10²⁰ or an infinite one.

/// A segment tree over the capacities in falling order.
#[derive(Debug)]
pub(crate) struct RankTree {
    leaves: usize,
    /// How many members lie below each node, and their sum.
    nodes: Vec<(usize, f64)>,
}

impl RankTree {
    /// An empty set with room for ranks below `ranks`.
    pub(crate) fn new(ranks: usize) -> Self {
        let leaves = ranks.next_power_of_two();
        Self {
            leaves,
            nodes: vec![(0, 0.0); 2 * leaves],
        }
    }

    /// Adds the capacity of this rank, or with `None` removes it.
    pub(crate) fn set(&mut self, rank: usize, capacity: Option<f64>) {
        let mut node = self.leaves + rank;
        self.nodes[node] = capacity.map_or((0, 0.0), |capacity| (1, capacity));
        while node > 1 {
            node /= 2;
            let (left, right) = (self.nodes[2 * node], self.nodes[2 * node + 1]);
            self.nodes[node] = (left.0 + right.0, left.1 + right.1);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes[1].0
    }

    /// The sum of all members but the `skip` of lowest rank.
    pub(crate) fn sum_after(&self, mut skip: usize) -> f64 {
        if skip >= self.len() {
            return 0.0;
        }
        let (mut node, mut sum) = (1, 0.0);
        while skip > 0 {
            let left = self.nodes[2 * node].0;
            if skip >= left {
                skip -= left;
                node = 2 * node + 1;
            } else {
                sum += self.nodes[2 * node + 1].1;
                node *= 2;
            }
        }
        sum + self.nodes[node].1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_capacities_survive_huge_ones() {
        let mut tree = RankTree::new(5);
        for (rank, capacity) in [f64::INFINITY, 1e20, 4.0, 2.0, 1.0].into_iter().enumerate() {
            tree.set(rank, Some(capacity));
        }
        assert_eq!(
            [2, 3, 4, 5, 9].map(|skip| tree.sum_after(skip)),
            [7.0, 3.0, 1.0, 0.0, 0.0]
        );
        tree.set(0, None);
        tree.set(3, None);
        assert_eq!((tree.len(), tree.sum_after(1)), (3, 5.0));
    }
}
