//! A few good cuts that differ from each other.

use multiroute_graph::EdgeId;
use rand::Rng;

/// The results of three rounds. A judgement, like the next.
const SIZE: usize = 12;
/// Two cuts are alike if they differ in no more edges than this share of one of them.
const ALIKE: f64 = 0.2;

/// An edge set and what the search minimises for it: its capacity, or its ratio.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) cost: f64,
    pub(super) edges: Vec<EdgeId>,
}

impl Found {
    /// With the edges in ascending order.
    pub(super) fn new(cost: f64, mut edges: Vec<EdgeId>) -> Self {
        edges.sort_unstable();
        Self { cost, edges }
    }

    /// How many edges are in just one of the two.
    fn distance(&self, other: &Self) -> usize {
        let shared = self
            .edges
            .iter()
            .filter(|edge| other.edges.binary_search(edge).is_ok());
        self.edges.len() + other.edges.len() - 2 * shared.count()
    }
}

/// The cheapest first. Never empty.
#[derive(Debug)]
pub(super) struct Population {
    members: Vec<Found>,
}

impl Population {
    pub(super) fn new(first: Found) -> Self {
        Self {
            members: vec![first],
        }
    }

    pub(super) fn best(&self) -> &Found {
        &self.members[0]
    }

    /// The edges of two random members together, which are a cut as well. One of them tends to be cheap.
    pub(super) fn union_of_two(&self, rng: &mut impl Rng) -> Vec<EdgeId> {
        let [a, b, c] = [(); 3].map(|()| rng.random_range(0..self.members.len()));
        [&self.members[a.min(b)].edges[..], &self.members[c].edges].concat()
    }

    /// Adds a cut. If it and the nearest member are alike, only the cheaper stays, and on a tie the new one.
    pub(super) fn insert(&mut self, found: Found) {
        let place = self
            .members
            .partition_point(|member| member.cost < found.cost);
        let distances = self.members.iter().map(|member| member.distance(&found));
        let (distance, nearest) = distances.zip(0..).min().expect("there is a member");
        let alike = distance as f64 <= ALIKE * found.edges.len() as f64;
        self.members.insert(place, found);
        if alike {
            self.members
                .remove(if nearest < place { place } else { nearest + 1 });
        }
        self.members.truncate(SIZE);
    }
}
