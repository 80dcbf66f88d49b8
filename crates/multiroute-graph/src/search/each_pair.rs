//! One search for disjoint paths for each of many pairs, in parallel.
//!
//! **Method.** Pairs that follow each other and have the same target form a batch, which shares one
//! shortest-path tree. Where it pays, they also share their [second paths](super::second_paths).
//!
//! **Guarantee.** The outcome does not depend on the number of threads.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::length::Lengths;
use crate::instance::ids::Position;
use crate::{Control, Graph, Length, NodeId, Oracle, PathSearch, Stop};

/// A target's pairs are split into batches, so that one hub fills several threads: of this many pairs, or
/// of more if that would make over [`BATCHES`]. Judgements: a tree then costs little beside its searches.
const BATCH: usize = 64;
const BATCHES: usize = 128;
/// Finding all second paths takes about as long as searches that settle each node so many times. An estimate.
const SHARING_COST: usize = 3;

/// The most pairs that share a tree, of so many in all.
pub fn batch_size(pairs: usize) -> usize {
    BATCH.max(pairs / BATCHES)
}

/// What the searches of a batch have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shared {
    /// The tree.
    FirstPaths,
    /// Second paths too. The searches then have no [potentials](PathSearch::potential), and a third path is slower.
    SecondPaths,
}

/// What the searches have found.
#[derive(Debug)]
pub struct Findings<T> {
    /// In the order of the pairs.
    pub found: Vec<T>,
    /// Why some pairs were not searched, if so.
    pub stopped: Option<Stop>,
    /// The [work](Oracle::take_work) of all searches.
    pub work: usize,
}

/// Gives `find` the position of each pair and a search from its source to its target, and keeps what
/// it returns. Pairs are best sorted by target.
pub fn each_pair<P: Sync, L: Length, E: Position, T: Send>(
    graph: &Graph<E>,
    lengths: Lengths<'_, L>,
    pairs: &[P],
    ends: impl Fn(&P) -> [NodeId; 2] + Sync,
    shared: Shared,
    control: &Control,
    find: impl Fn(usize, &mut PathSearch<'_, '_, L, E>) -> Option<T> + Sync,
) -> Findings<T> {
    // Each pair has a slot from the start, so that many findings are not held twice.
    let mut slots: Vec<Option<T>> = pairs.iter().map(|_| None).collect();
    let (mut batches, mut rest) = (Vec::new(), &mut slots[..]);
    let by_target = pairs.chunk_by(|a, b| ends(a)[1] == ends(b)[1]);
    for batch in by_target.flat_map(|run| run.chunks(batch_size(pairs.len()))) {
        let first = pairs.len() - rest.len();
        let own;
        (own, rest) = rest.split_at_mut(batch.len());
        batches.push((first, own));
    }
    // Batches differ a lot in cost, so each is a job of its own, and the jobs pass work space on.
    let spare = Mutex::new(Vec::new());
    let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
    let search = |(first, slots): (usize, &mut [Option<T>])| {
        let reused = spare().pop();
        let mut oracle = reused.unwrap_or_else(|| Oracle::new(graph));
        let mut tree = oracle.start(ends(&pairs[first])[1], lengths);
        let (mut may_share, mut stopped) = (shared == Shared::SecondPaths, None);
        for done in 0..slots.len() {
            stopped = control.stop();
            if stopped.is_some() {
                break;
            }
            // The pairs so far show what the searches of the others would cost.
            let others = tree.further_work() * (slots.len() - done) / done.max(1);
            if may_share && others > SHARING_COST * graph.node_count() {
                tree.share_second_paths();
                may_share = false;
            }
            let pair = first + done;
            slots[done] = find(pair, &mut tree.search(ends(&pairs[pair])[0]));
        }
        let work = oracle.take_work();
        spare().push(oracle);
        (stopped, work)
    };
    let outcomes: Vec<_> = batches
        .into_par_iter()
        .with_max_len(1)
        .map(search)
        .collect();
    slots.retain(Option::is_some);
    Findings {
        stopped: outcomes.iter().find_map(|&(stopped, _)| stopped),
        work: outcomes.iter().map(|&(_, work)| work).sum(),
        // Unlike `flatten`, this keeps the allocation.
        found: slots.into_iter().map_while(|slot| slot).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::EdgeId;
    use rand::Rng;

    /// A sparse multigraph with some one-way edges, and lengths of which many are 0.
    fn network(rng: &mut impl Rng, nodes: usize) -> (Graph, Vec<[i64; 2]>) {
        let edges = rng.random_range(nodes..3 * nodes);
        let ends = (0..edges).map(|_| [0; 2].map(|_| NodeId::new(rng.random_range(0..nodes))));
        let (graph, part) = (Graph::new(nodes, ends), rng.random_range(0..3));
        let one_way: Vec<bool> = (0..edges).map(|_| rng.random_ratio(part, 5)).collect();
        let lengths = (0..edges).map(|_| [0; 2].map(|_| rng.random_range(-5_i64..9).max(0)));
        (graph.with_one_way(&one_way), lengths.collect())
    }

    /// The length of paths, which must be disjoint and lead from one end to the other without a node twice.
    fn walk(graph: &Graph, lengths: &[[i64; 2]], ends: [NodeId; 2], paths: &[Vec<EdgeId>]) -> i64 {
        let (mut used, mut length) = (vec![false; lengths.len()], 0);
        for path in paths {
            let mut nodes = vec![ends[0]];
            for &edge in path {
                let both = graph.ends(edge);
                let side = both
                    .iter()
                    .position(|end| Some(end) == nodes.last())
                    .unwrap();
                assert!(side == 0 || !graph.is_one_way(edge));
                assert!(!std::mem::replace(&mut used[edge.index()], true));
                assert!(!nodes.contains(&both[1 - side]));
                nodes.push(both[1 - side]);
                length += lengths[edge.index()][side];
            }
            assert_eq!(nodes.last(), Some(&ends[1]));
        }
        length
    }

    #[test]
    fn shared_second_paths_are_as_short_as_those_of_one_search_each() {
        let (mut works, mut counts) = ([0; 2], [0; 4]);
        for seed in 0..400 {
            let mut rng = multiroute_testkit::random::rng(seed);
            let (graph, lengths) = network(&mut rng, 60);
            let pair = |at: usize| [at % 60, at / 60].map(NodeId::new);
            let pairs: Vec<[NodeId; 2]> = (0..180).map(pair).collect();
            let limit = [i64::MAX, 7][seed as usize % 2];
            let find = |at: usize, search: &mut PathSearch<i64>| {
                let (most, mut rises) = (2 + usize::from(at.is_multiple_of(7)), Vec::new());
                while search.count() < most
                    && let Some(rise) = search.add_path_below(limit)
                {
                    rises.push(rise);
                    let paths = search.paths();
                    assert_eq!(paths.len(), rises.len());
                    assert_eq!(walk(&graph, &lengths, pairs[at], &paths), search.cost());
                }
                Some(rises)
            };
            let [each, shared] = [Shared::FirstPaths, Shared::SecondPaths].map(|shared| {
                let (lengths, control) = (Lengths::each_way(&lengths), Control::new());
                each_pair(
                    &graph,
                    lengths,
                    &pairs,
                    |&ends| ends,
                    shared,
                    &control,
                    find,
                )
            });
            assert_eq!(each.found, shared.found, "seed {seed}");
            each.found.iter().for_each(|rises| counts[rises.len()] += 1);
            works = [works[0] + each.work, works[1] + shared.work];
        }
        assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
        assert!(works[1] < works[0], "{works:?}");
    }
}
