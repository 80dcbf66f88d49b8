//! The least total length of j edge-disjoint paths, for many pairs and whole-number lengths.
//!
//! **Method.** Successive shortest paths. Pairs that share an end share one shortest-path tree
//! from it, which gives each its first path. The tree's distances are the potentials that keep
//! reduced lengths non-negative. A further path is sought from both ends, since a search from one
//! would see the whole network before it crossed the long edges around the other.
//!
//! **Guarantee.** The lengths are exact, and each path adds at least as much as the one before.
//! No number exceeds five times the total of all lengths, which decides the integer type.
//!
//! **Complexity.** O(m log m) for a tree and for each further path.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::adjacency::{Adjacency, Arc, Flow};
use super::dijkstra::{Dijkstra, Whole};

/// The most pairs that share a tree, so that one common source still keeps all threads busy.
const PAIRS_PER_TREE: usize = 128;

/// The cheapest set of some number of disjoint paths.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cheapest {
    pub(crate) paths: usize,
    pub(crate) length: UBig,
}

/// Whether to look for one more path.
pub(crate) enum Next {
    Stop,
    /// Only if it adds less than this.
    Below(UBig),
    Any,
}

/// For each pair of ends, adds paths for as long as `rule` wants one for the pair at that position,
/// and there is one. The lengths are by [`Arc::way`].
pub(crate) fn cheapest(
    network: &Adjacency,
    lengths: &[UBig],
    pairs: &[[usize; 2]],
    rule: &(impl Fn(usize, &Cheapest) -> Next + Sync),
) -> Vec<Cheapest> {
    let longer = lengths.chunks(2).filter_map(|both| both.iter().max());
    let bits = longer.sum::<UBig>().bit_len();
    let narrow = (bits <= 60).then(|| cheapest_in::<i64>(network, lengths, pairs, rule));
    narrow
        .or_else(|| (bits <= 124).then(|| cheapest_in::<i128>(network, lengths, pairs, rule)))
        .unwrap_or_else(|| cheapest_in::<IBig>(network, lengths, pairs, rule))
}

fn cheapest_in<T: Whole>(
    network: &Adjacency,
    lengths: &[UBig],
    pairs: &[[usize; 2]],
    rule: &(impl Fn(usize, &Cheapest) -> Next + Sync),
) -> Vec<Cheapest> {
    let narrow = |length: &UBig| T::narrowed(length.clone()).expect("the type holds the total");
    let lengths: Vec<T> = lengths.iter().map(narrow).collect();
    let alike = lengths.chunks(2).all(|both| both[0] == both[1]);
    let jobs = by_root(network, pairs, alike && network.is_symmetric());
    let batches: Vec<&[Job]> = jobs
        .chunk_by(|first, second| first.root == second.root)
        .flat_map(|batch| batch.chunks(PAIRS_PER_TREE))
        .collect();
    let mut found: Vec<(usize, Cheapest)> = batches
        .par_iter()
        .map_init(
            || Searches::new(network, &lengths),
            |searches, batch| searches.run(batch, rule),
        )
        .flatten_iter()
        .collect();
    found.sort_unstable_by_key(|&(position, _)| position);
    found.into_iter().map(|(_, paths)| paths).collect()
}

struct Job {
    root: usize,
    start: usize,
    position: usize,
}

/// The pairs, in order of their roots: the target or, if they `may_turn`, the end that more have.
fn by_root(network: &Adjacency, pairs: &[[usize; 2]], may_turn: bool) -> Vec<Job> {
    let mut uses = vec![0_usize; network.node_count()];
    for &end in pairs.iter().flatten() {
        uses[end] += 1;
    }
    let job = |(position, &(mut ends)): (usize, &[usize; 2])| {
        if may_turn {
            ends.sort_by_key(|&end| (uses[end], end));
        }
        let [start, root] = ends;
        Job {
            root,
            start,
            position,
        }
    };
    let mut jobs: Vec<Job> = pairs.iter().enumerate().map(job).collect();
    jobs.sort_by_key(|job| job.root);
    jobs
}

/// One thread's work space.
struct Searches<'a, T> {
    network: &'a Adjacency,
    lengths: &'a [T],
    tree: Dijkstra<T>,
    /// The searches from the start and from the root.
    residual: [Dijkstra<T>; 2],
    flow: Flow,
    /// A node's potential is its distance in the tree, at most the tree's radius, plus this.
    raises: Vec<T>,
    raised: Vec<usize>,
}

impl<'a, T: Whole> Searches<'a, T> {
    fn new(network: &'a Adjacency, lengths: &'a [T]) -> Self {
        let nodes = network.node_count();
        Self {
            network,
            lengths,
            tree: Dijkstra::new(nodes),
            residual: [Dijkstra::new(nodes), Dijkstra::new(nodes)],
            flow: Flow::new(network),
            raises: vec![T::default(); nodes],
            raised: Vec::new(),
        }
    }

    fn run(
        &mut self,
        batch: &[Job],
        rule: impl Fn(usize, &Cheapest) -> Next,
    ) -> Vec<(usize, Cheapest)> {
        self.tree.restart(batch[0].root);
        let solve = |job: &Job| (job.position, self.solve(job, &rule));
        batch.iter().map(solve).collect()
    }

    fn solve(&mut self, job: &Job, rule: impl Fn(usize, &Cheapest) -> Next) -> Cheapest {
        self.flow.clear();
        for node in self.raised.drain(..) {
            self.raises[node] = T::default();
        }
        let mut found = Cheapest::default();
        loop {
            // A limit that the type cannot hold is beyond every path.
            let limit = match rule(job.position, &found) {
                Next::Stop => return found,
                Next::Below(limit) => T::narrowed(limit),
                Next::Any => None,
            };
            let added = match found.paths {
                0 => self.first_path(job, limit),
                _ => self.further_path(job, limit),
            };
            if !added {
                return found;
            }
            let rise: IBig = self.rise(job).into();
            found.paths += 1;
            found.length += rise.unsigned_abs();
        }
    }

    fn first_path(&mut self, job: &Job, limit: Option<T>) -> bool {
        let step = |_, arc: Arc| {
            let inward = arc.way() ^ 1;
            self.network
                .is_open(inward)
                .then(|| self.lengths[inward].clone())
        };
        let found = self
            .tree
            .run_to(self.network, job.start, limit.as_ref(), step);
        if found {
            self.flow.send(job.start, job.root, &self.tree.towards, 1);
        }
        found
    }

    /// What the last path added.
    fn rise(&self, job: &Job) -> T {
        let potential = |node| potential(&self.tree, &self.raises, node);
        potential(job.start) - &potential(job.root)
    }

    fn further_path(&mut self, job: &Job, limit: Option<T>) -> bool {
        let Some((meeting, distance)) = self.meet(job, limit) else {
            return false;
        };
        let [forward, backward] = &self.residual;
        self.flow.send(meeting, job.start, &forward.towards, -1);
        self.flow.send(meeting, job.root, &backward.towards, 1);
        // Each search takes a part of the distance within which it has settled every node.
        let ahead = forward
            .horizon()
            .map_or(&distance, |horizon| horizon.min(&distance));
        for (side, part) in [ahead.clone(), distance.clone() - ahead].iter().enumerate() {
            let search = &self.residual[side];
            for &node in &search.reached {
                if let Some(own) = search.distances[node].as_ref().filter(|&own| own < part) {
                    let (raise, by) = (self.raises[node].clone(), part.clone() - own);
                    self.raises[node] = if side == 0 { raise + &by } else { raise - &by };
                    self.raised.push(node);
                }
            }
        }
        true
    }

    /// A node on a shortest further path that adds less than `limit`, and that path's reduced length.
    /// The two ways to it share no other node, as that one would have been found first.
    fn meet(&mut self, job: &Job, limit: Option<T>) -> Option<(usize, T)> {
        let (mut best, mut meeting) = (limit.map(|limit| limit - &self.rise(job)), None);
        let potential = |node| potential(&self.tree, &self.raises, node);
        let reduced = |side: usize, node, arc: Arc| {
            let (way, ends) = (arc.way() ^ side, [node, arc.head()]);
            let slope = potential(ends[1 - side]) - &potential(ends[side]);
            match self.flow.along(way) {
                0 if self.network.is_open(way) => Some(slope + &self.lengths[way]),
                -1 => Some(slope - &self.lengths[way ^ 1]),
                _ => None,
            }
        };
        let searches = &mut self.residual;
        searches[0].restart(job.start);
        searches[1].restart(job.root);
        let beats = |[first, second]: [Option<&T>; 2], best: &Option<T>| {
            Some(first?.clone() + second?).filter(|sum| best.as_ref().is_none_or(|best| sum < best))
        };
        while beats(searches.each_ref().map(Dijkstra::horizon), &best).is_some() {
            let side = usize::from(searches[1].reached.len() < searches[0].reached.len());
            let step = |node, arc| reduced(side, node, arc);
            let settled = searches[side].advance(self.network, |_| true, step);
            for arc in settled.map_or(&[][..], |node| self.network.arcs(node)) {
                let both = searches
                    .each_ref()
                    .map(|search| search.distances[arc.head()].as_ref());
                if let Some(sum) = beats(both, &best) {
                    (best, meeting) = (Some(sum), Some(arc.head()));
                }
            }
        }
        meeting.zip(best)
    }
}

#[inline]
fn potential<T: Whole>(tree: &Dijkstra<T>, raises: &[T], node: usize) -> T {
    let distance = tree.distances[node].as_ref().unwrap_or(&tree.radius);
    distance.min(&tree.radius).clone() + &raises[node]
}

#[cfg(test)]
mod tests {
    use multiroute_graph::{Instance, Oracle};
    use multiroute_testkit::random;
    use rand::Rng;

    use super::*;
    use crate::search::split::SplitNetwork;

    /// The same answers from the solver's routine, with the lengths scaled by 2^`shift`.
    fn expected(
        instance: &Instance,
        lengths: &[[i64; 2]],
        limit: i64,
        shift: usize,
    ) -> Vec<Cheapest> {
        let view = instance.view();
        let lengths = view.each_way(0, |edge, against| {
            lengths[edge.index()][usize::from(against)]
        });
        let mut oracle = Oracle::new(view.graph());
        let pairs = instance.pairs().iter();
        pairs
            .map(|pair| {
                let [source, target] = view.ends(pair.ends());
                let mut tree = oracle.towards_each_way(target, &lengths);
                let mut search = tree.search(source);
                while search.add_path_below(limit).is_some() {}
                Cheapest {
                    paths: search.count(),
                    length: UBig::from(search.cost().unsigned_abs()) << shift,
                }
            })
            .collect()
    }

    #[test]
    fn every_integer_width_agrees_with_the_solvers_oracle() {
        for seed in 0..800 {
            let mut rng = random::rng(seed);
            let mut instance = random::multigraph(&mut rng, 16, 50, 20);
            let mut draw = || rng.random_range(-4_i64..12).max(0);
            let both = |_| {
                if seed < 400 {
                    [draw(); 2]
                } else {
                    [draw(), draw()]
                }
            };
            let lengths: Vec<[i64; 2]> = instance.edges().iter().map(both).collect();
            if seed >= 400 {
                instance = random::with_rules(&mut rng, &instance);
            }
            let network = SplitNetwork::of_instance(&instance, |_| true);
            let pairs: Vec<_> = instance
                .pairs()
                .iter()
                .map(|pair| network.ends(pair))
                .collect();
            // The largest totals that each machine type takes, and one for big integers.
            let total: i64 = lengths.iter().map(|both| both[0].max(both[1])).sum();
            let bits = (64 - total.leading_zeros()) as usize;
            for shift in [0, 60 - bits, 124 - bits, 300] {
                let scaled = |length: i64| UBig::from(length.unsigned_abs()) << shift;
                let units =
                    network.by_way(|edge, against| scaled(lengths[edge][usize::from(against)]));
                for limit in [1, 9, i64::MAX] {
                    assert_eq!(
                        cheapest(&network.adjacency, &units, &pairs, &|_, _| Next::Below(
                            scaled(limit)
                        )),
                        expected(&instance, &lengths, limit, shift),
                        "seed {seed}, shift {shift}, limit {limit}"
                    );
                }
            }
        }
    }
}
