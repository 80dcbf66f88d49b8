//! Which of many pairs have h edge-disjoint paths in a directed network.
//!
//! **Method.** Pairs are tested by augmenting paths, in parallel, and each test may settle others.
//!
//! - A test that fails finds a cut of fewer than h edges, which settles every pair across it.
//! - A test that succeeds leads to *hubs*, as in Even's test of connectivity: h nodes that one path each
//!   may pass, or one that all may. Fewer than h edges leave one hub passable. So a pair has its paths if
//!   h lead from its source to each hub, and h from each hub to its target. That is tested once for each
//!   end, and spreads from the pair to those that share an end with it. Paths to a hub may stop at any
//!   source that is joined already, and likewise for targets, so the searches soon become local.
//!
//! **Complexity.** A test is O(h·m). Where most of k pairs on t terminals lie in one well-connected part,
//! there are O(h·t) tests. Hubs are given up once they have cost k tests, so there are never more than O(k).

use std::collections::{HashMap, HashSet, VecDeque};

use rayon::prelude::*;

use super::adjacency::Adjacency;
use super::augment::Augmenter;

/// The tests that a thread runs before their findings are shared. A judgement: with fewer the threads
/// mostly wait for each other, and with more they find the same cut again and again.
const BATCH: usize = 32;
/// Hubs cost h tests for each of a pair's two ends, so they break even where an end has 2h open pairs. They
/// are sought from twice that.
const PAIRS_PER_ROUTE: usize = 4;
/// The nodes that are tried for each hub. A judgement: half of all nodes are fit where hubs help much.
const TRIES_PER_HUB: usize = 8;

/// For each two ends, whether `routes` edge-disjoint paths lead from the first to the second.
///
/// `exit` tells where paths leave a node that they may enter and pass: at the node itself if any number
/// may, and else at the head of its one edge.
pub(super) fn connected(
    network: &Adjacency,
    pairs: &[[usize; 2]],
    routes: usize,
    exit: impl Fn(usize) -> Option<usize>,
) -> Vec<bool> {
    let mut state = Pairs::new(network, pairs, routes);
    // Neighbours in the list tend to share an end, and so a cut. Those of one batch lie far apart.
    let stride = pairs.len().div_ceil(state.batch_size());
    let mut order = (0..stride).flat_map(|first| (first..pairs.len()).step_by(stride));
    loop {
        let open = order.by_ref().filter(|&pair| state.is_open(pair));
        let batch: Vec<usize> = open.take(state.batch_size()).collect();
        if batch.is_empty() {
            return Vec::from_iter(state.verdicts.iter().map(|&has| has == Some(true)));
        }
        let tests: Vec<_> = batch.iter().map(|&pair| vec![pairs[pair]]).collect();
        for (&pair, has) in batch.iter().zip(state.test(&tests, |_, _, _| false)) {
            state.verdicts[pair] = Some(has);
        }
        for pair in batch {
            if state.is_worth_hubs(pair)
                && let Some(hubs) = state.hubs(pair, &exit)
            {
                state.spread(pair, &hubs);
            }
        }
    }
}

/// A node's entry and exit.
type Hub = [usize; 2];
/// A node as a source (side 0) or as a target (side 1).
type End = (usize, usize);

struct Pairs<'a> {
    network: &'a Adjacency,
    ends: &'a [[usize; 2]],
    routes: usize,
    verdicts: Vec<Option<bool>>,
    /// The pairs at each end. Settled ones are dropped when the list is next read.
    at: HashMap<End, Vec<usize>>,
    /// One for each thread.
    searches: Vec<Augmenter<'a>>,
    /// All false, but while a cut is shared.
    is_inside: Vec<bool>,
    /// The tests that hubs may still take.
    budget: usize,
}

impl<'a> Pairs<'a> {
    fn new(network: &'a Adjacency, ends: &'a [[usize; 2]], routes: usize) -> Self {
        let mut at: HashMap<End, Vec<usize>> = HashMap::new();
        for (pair, &[source, target]) in ends.iter().enumerate() {
            at.entry((0, source)).or_default().push(pair);
            at.entry((1, target)).or_default().push(pair);
        }
        let threads = rayon::current_num_threads().min(ends.len()).max(1);
        Self {
            network,
            ends,
            routes,
            verdicts: vec![None; ends.len()],
            at,
            searches: (0..threads).map(|_| Augmenter::new(network)).collect(),
            is_inside: vec![false; network.node_count()],
            budget: ends.len(),
        }
    }

    fn batch_size(&self) -> usize {
        BATCH * self.searches.len()
    }

    fn is_open(&self, pair: usize) -> bool {
        self.verdicts[pair].is_none()
    }

    /// Keeps those of an end's open pairs to which `verdict` gives none, and says how many that is.
    fn settle(&mut self, end: End, mut verdict: impl FnMut(&Self, usize) -> Option<bool>) -> usize {
        let Some(mut pairs) = self.at.remove(&end) else {
            return 0;
        };
        pairs.retain(|&pair| {
            self.verdicts[pair] = self.verdicts[pair].or_else(|| verdict(self, pair));
            self.is_open(pair)
        });
        let open = pairs.len();
        self.at.extend((open > 0).then_some((end, pairs)));
        open
    }

    /// For each list of ends, whether all have their paths. Settles the pairs across each cut that is found.
    /// `is_goal` takes a list's position, and then what [`Augmenter::small_cut`] gives it.
    fn test(
        &mut self,
        tests: &[Vec<[usize; 2]>],
        is_goal: impl Fn(usize, usize, usize) -> bool + Sync,
    ) -> Vec<bool> {
        let (routes, share) = (self.routes, tests.len().div_ceil(self.searches.len()));
        let run = |(part, search): (usize, &mut Augmenter)| {
            let cut = |at: usize| {
                let is_goal = |side, node| is_goal(at, side, node);
                let mut all = tests[at].iter();
                let side = all.find_map(|&ends| search.small_cut(ends, routes, is_goal))?;
                Some((side, search.reached(side).to_vec()))
            };
            Vec::from_iter((part * share..tests.len()).take(share).map(cut))
        };
        let shares = self.searches.par_iter_mut().enumerate();
        let cuts: Vec<Option<(usize, Vec<usize>)>> = shares.flat_map_iter(run).collect();
        for (side, nodes) in cuts.iter().flatten() {
            nodes.iter().for_each(|&node| self.is_inside[node] = true);
            for &node in nodes {
                self.settle((*side, node), |state, pair| {
                    (!state.is_inside[state.ends[pair][1 - side]]).then_some(false)
                });
            }
            nodes.iter().for_each(|&node| self.is_inside[node] = false);
        }
        cuts.iter().map(Option::is_none).collect()
    }

    /// Whether a pair has its paths, and both its ends have many open pairs.
    fn is_worth_hubs(&mut self, pair: usize) -> bool {
        let least = PAIRS_PER_ROUTE * self.routes;
        let ends = self.ends[pair].into_iter().enumerate();
        self.budget > 0
            && self.verdicts[pair] == Some(true)
            && ends
                .clone()
                .all(|end| self.at.get(&end).is_some_and(|all| all.len() >= least))
            && ends
                .clone()
                .all(|end| self.settle(end, |_, _| None) >= least)
    }

    /// Enough hubs that serve this pair. They are sought where the searches from its two ends meet, since a
    /// node near one end may be well connected to that end alone.
    fn hubs(&mut self, pair: usize, exit: impl Fn(usize) -> Option<usize>) -> Option<Vec<Hub>> {
        let (network, routes, ends) = (self.network, self.routes, self.ends[pair]);
        let search = &mut self.searches[0];
        search.small_cut(ends, routes, |_, _| false);
        let has_ways = |hub: &Hub| (0..2).all(|side| network.degree(hub[1 - side], side) >= routes);
        let seen = (0..2).flat_map(|side| search.reached(side).iter().rev());
        let candidates = seen.filter_map(|&node| Some([node, exit(node)?]));
        let candidates = Vec::from_iter(candidates.filter(has_ways).take(TRIES_PER_HUB * routes));
        let mut hubs = Vec::new();
        self.budget = self.budget.saturating_sub(1);
        for hub in candidates {
            self.budget = self.budget.saturating_sub(2);
            let mut legs = ends.into_iter().enumerate().filter_map(|end| leg(end, hub));
            if legs.all(|leg| search.small_cut(leg, routes, |_, _| false).is_none()) {
                hubs.push(hub);
                if hub[0] == hub[1] || hubs.len() == routes {
                    return Some(hubs);
                }
            }
        }
        None
    }

    /// Settles the pairs whose ends are both joined to the hubs, starting from one that is.
    fn spread(&mut self, first: usize, hubs: &[Hub]) {
        let mut fresh: Vec<End> = self.ends[first].into_iter().enumerate().collect();
        let mut tested: HashSet<End> = fresh.iter().copied().collect();
        let mut joined = [(); 2].map(|()| vec![false; self.network.node_count()]);
        // The other ends of the pairs that have one end joined, each with its pair.
        let mut queue = VecDeque::new();
        loop {
            for (side, node) in fresh {
                joined[side][node] = true;
                self.settle((side, node), |state, pair| {
                    let other = (1 - side, state.ends[pair][1 - side]);
                    let is_joined = joined[other.0][other.1];
                    queue.extend((!is_joined).then_some((other, pair)));
                    is_joined.then_some(true)
                });
            }
            let waiting = std::iter::from_fn(|| queue.pop_front());
            let untested = waiting.filter(|&(end, pair)| self.is_open(pair) && tested.insert(end));
            let most = self.batch_size().min(self.budget / hubs.len());
            let batch: Vec<End> = untested.map(|(end, _)| end).take(most).collect();
            if batch.is_empty() {
                return;
            }
            self.budget -= batch.len() * hubs.len();
            let legs = |&end| hubs.iter().filter_map(|&hub| leg(end, hub)).collect();
            let is_goal =
                |at: usize, side, node: usize| side == batch[at].0 && joined[batch[at].0][node];
            let passed = self.test(&Vec::from_iter(batch.iter().map(legs)), is_goal);
            let ends = batch.into_iter().zip(passed);
            fresh = ends.filter_map(|(end, has)| has.then_some(end)).collect();
        }
    }
}

/// The ends of the paths that join a pair's end to a hub. None are needed if it is the hub.
fn leg((side, node): End, [entry, exit]: Hub) -> Option<[usize; 2]> {
    match side {
        0 => (node != exit).then_some([node, entry]),
        _ => (node != entry).then_some([exit, node]),
    }
}
