//! One search for disjoint paths for each of many pairs, in parallel.
//!
//! **Method.** Pairs that follow each other and have the same target form a batch, which shares one
//! shortest-path tree.
//!
//! **Guarantee.** The outcome does not depend on the number of threads.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::oracle::Lengths;
use crate::instance::ids::Position;
use crate::{Control, Graph, Length, NodeId, Oracle, PathSearch, Stop};

/// The most pairs that share a tree, so that one hub fills several threads. A judgement: a tree then
/// costs little beside its searches.
pub const BATCH: usize = 64;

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
    control: &Control,
    find: impl Fn(usize, &mut PathSearch<'_, '_, L, E>) -> Option<T> + Sync,
) -> Findings<T> {
    let (mut batches, mut next) = (Vec::new(), 0);
    let by_target = pairs.chunk_by(|a, b| ends(a)[1] == ends(b)[1]);
    for batch in by_target.flat_map(|run| run.chunks(BATCH)) {
        batches.push(next..next + batch.len());
        next += batch.len();
    }
    // Batches differ a lot in cost, so each is a job of its own, and the jobs pass work space on.
    let spare = Mutex::new(Vec::new());
    let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
    let batches = batches.into_par_iter().with_max_len(1).map(|batch| {
        let reused = spare().pop();
        let mut oracle = reused.unwrap_or_else(|| Oracle::new(graph));
        let mut tree = oracle.start(ends(&pairs[batch.start])[1], lengths);
        let (mut found, mut stopped) = (Vec::new(), None);
        for pair in batch {
            stopped = control.stop();
            if stopped.is_some() {
                break;
            }
            found.extend(find(pair, &mut tree.search(ends(&pairs[pair])[0])));
        }
        let work = oracle.take_work();
        spare().push(oracle);
        Findings {
            found,
            stopped,
            work,
        }
    });
    let batches: Vec<Findings<T>> = batches.collect();
    Findings {
        stopped: batches.iter().find_map(|batch| batch.stopped),
        work: batches.iter().map(|batch| batch.work).sum(),
        found: batches.into_iter().flat_map(|batch| batch.found).collect(),
    }
}
