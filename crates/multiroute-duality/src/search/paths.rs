//! The least total length of j edge-disjoint paths, for many pairs and whole-number lengths.
//!
//! **Method.** Successive shortest paths. Pairs that share an end share one shortest-path tree
//! from it, which gives each its first path. The tree's distances are the potentials that keep
//! reduced lengths non-negative. A further path is sought from both ends, since a search from one
//! would see the whole network before it crossed the long edges around the other. Where many pairs
//! of one tree ask for a second path and none for a third, [`two_paths`] finds them all at once.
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
use super::two_paths;

/// So many pairs share a tree, or more if that would make over [`TREES`]. One common source then still keeps all
/// threads busy. Judgements, which like the next change only the time.
const PAIRS_PER_TREE: usize = 128;
const TREES: usize = 32;
/// All second paths of a tree take about as long as searches that reach each node so many times.
const COST_OF_ALL: usize = 4;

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

/// What the pair at a position is to do next, given its paths so far.
type Rule<'a> = &'a (dyn Fn(usize, &Cheapest) -> Next + Sync);

/// For each pair of ends, adds paths for as long as `rule` wants one for the pair at that position,
/// and there is one. The lengths are by [`Arc::way`].
pub(crate) fn cheapest(
    network: &Adjacency,
    lengths: &[UBig],
    pairs: &[[usize; 2]],
    rule: Rule,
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
    rule: Rule,
) -> Vec<Cheapest> {
    let narrow = |length: &UBig| T::narrowed(length.clone()).expect("the type holds the total");
    let lengths: Vec<T> = lengths.iter().map(narrow).collect();
    let alike = lengths.chunks(2).all(|both| both[0] == both[1]);
    let jobs = by_root(network, pairs, alike && network.is_symmetric());
    let batches: Vec<&[Job]> = jobs
        .chunk_by(|first, second| first.root == second.root)
        .flat_map(|batch| batch.chunks(PAIRS_PER_TREE.max(pairs.len() / TREES)))
        .collect();
    let each: Vec<Vec<Cheapest>> = batches
        .par_iter()
        .map_init(
            || Searches::new(network, &lengths),
            |searches, batch| searches.run(batch, rule),
        )
        .collect();
    let mut found = vec![Cheapest::default(); pairs.len()];
    for (job, own) in jobs.iter().zip(each.into_iter().flatten()) {
        found[job.position] = own;
    }
    found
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
    /// The nodes that the searches for second paths have reached, since the tree was started.
    reached: usize,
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
            reached: 0,
        }
    }

    fn run(&mut self, batch: &[Job], rule: Rule) -> Vec<Cheapest> {
        self.tree.restart(batch[0].root);
        self.reached = 0;
        let (mut found, mut excesses) = (Vec::with_capacity(batch.len()), None);
        let mut most_paths = 0;
        for (done, job) in batch.iter().enumerate() {
            let expected = self.reached * (batch.len() - done) / done.max(1);
            let pays = most_paths <= 2 && expected > COST_OF_ALL * self.network.node_count();
            if pays && excesses.is_none() {
                let (network, lengths) = (self.network, self.lengths);
                self.tree.finish(network, inward(network, lengths));
                excesses = Some(two_paths::excesses(network, lengths, &self.tree, job.root));
            }
            let known = excesses.as_ref();
            let known = known.and_then(|excesses| self.look_up(job, excesses, rule));
            let own = known.unwrap_or_else(|| self.solve(job, rule));
            most_paths = most_paths.max(own.paths);
            found.push(own);
        }
        found
    }

    /// [`solve`](Self::solve) without a search, unless the rule asks for a third path.
    fn look_up(&self, job: &Job, excesses: &[Option<T>], rule: Rule) -> Option<Cheapest> {
        let first = self.tree.distances[job.start].clone();
        let second = first.clone().zip(excesses[job.start].as_ref());
        let mut found = Cheapest::default();
        for rise in [first, second.map(|(first, excess)| first + excess)] {
            let rise = rise.map(|rise| rise.into().unsigned_abs());
            match (rule(job.position, &found), rise) {
                (Next::Any, Some(rise)) => found.length += rise,
                (Next::Below(limit), Some(rise)) if rise < limit => found.length += rise,
                _ => return Some(found),
            }
            found.paths += 1;
        }
        matches!(rule(job.position, &found), Next::Stop).then_some(found)
    }

    fn solve(&mut self, job: &Job, rule: Rule) -> Cheapest {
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
        let step = inward(self.network, self.lengths);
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
        self.reached += searches[0].reached.len() + searches[1].reached.len();
        meeting.zip(best)
    }
}

/// The steps of a tree, which grows against the ways.
fn inward<T: Whole>(network: &Adjacency, lengths: &[T]) -> impl Fn(usize, Arc) -> Option<T> {
    move |_, arc| {
        let way = arc.way() ^ 1;
        network.is_open(way).then(|| lengths[way].clone())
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
    fn all_second_paths_at_once_equal_one_search_each() {
        let mut seen = [0; 3];
        for seed in 0..1500 {
            let mut rng = random::rng(seed);
            let mut instance = match seed % 3 {
                0 => random::streets(&mut rng, 6, 1),
                _ => random::multigraph(&mut rng, 20, 45, 1),
            };
            if seed % 2 == 1 {
                instance = random::with_rules(&mut rng, &instance);
            }
            let network = SplitNetwork::of_instance(&instance, |_| true).adjacency;
            let draw = |_| rng.random_range(-4_i64..12).max(0);
            let lengths: Vec<i64> = (0..2 * network.edge_count()).map(draw).collect();
            let (mut searches, root) = (Searches::new(&network, &lengths), 0);
            searches.tree.restart(root);
            searches.tree.finish(&network, inward(&network, &lengths));
            let excesses = two_paths::excesses(&network, &lengths, &searches.tree, root);
            for start in 1..network.node_count() {
                let (position, limit) = (0, UBig::from(rng.random_range(0..60_u8)));
                let job = Job {
                    root,
                    start,
                    position,
                };
                let rule = |_, found: &Cheapest| match found.paths {
                    2 => Next::Stop,
                    _ if seed % 5 == 0 => Next::Below(limit.clone()),
                    _ => Next::Any,
                };
                let searched = searches.solve(&job, &rule);
                seen[searched.paths] += 1;
                let known = searches.look_up(&job, &excesses, &rule);
                assert_eq!(known, Some(searched), "seed {seed}, node {start}");
            }
        }
        assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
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
