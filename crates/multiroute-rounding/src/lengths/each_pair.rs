//! One search for disjoint paths per pair, in parallel.

use multiroute_graph::{Control, Graph, Length, NodeId, Oracle, PathSearch, Stop};
use rayon::prelude::*;

/// At most this many pairs share a tree, so that one busy terminal does not occupy one thread alone.
const BATCH: usize = 64;

/// The result of `measure` for each pair. Pairs with a terminal in common share its shortest-path
/// tree, in batches that do not depend on the number of threads.
pub(crate) fn each_pair<L: Length, T: Send>(
    graph: &Graph,
    lengths: &[L],
    pairs: &[[NodeId; 2]],
    control: &Control,
    measure: impl Fn(&mut PathSearch<'_, '_, L>) -> T + Sync,
) -> Result<Vec<T>, Stop> {
    let mut uses = vec![0_usize; graph.node_count()];
    pairs
        .iter()
        .flatten()
        .for_each(|end| uses[end.index()] += 1);
    let root_first = |(index, &[a, b]): (usize, &[NodeId; 2])| {
        if (uses[a.index()], a) > (uses[b.index()], b) {
            (a, b, index)
        } else {
            (b, a, index)
        }
    };
    let mut tasks: Vec<_> = pairs.iter().enumerate().map(root_first).collect();
    tasks.sort_unstable();
    let by_root = tasks.chunk_by(|first, second| first.0 == second.0);
    let batches: Vec<_> = by_root.flat_map(|tasks| tasks.chunks(BATCH)).collect();

    let run = |oracle: &mut Oracle<'_, L>, batch: &[(NodeId, NodeId, usize)]| {
        let mut tree = oracle.towards(batch[0].0, lengths);
        let results = batch
            .iter()
            .map(|&(_, source, index)| match control.stop() {
                Some(stop) => Err(stop),
                None => Ok((index, measure(&mut tree.search(source)))),
            });
        results.collect::<Result<Vec<_>, Stop>>()
    };
    let results = batches.into_par_iter().map_init(|| Oracle::new(graph), run);
    let results: Vec<Vec<(usize, T)>> = results.collect::<Result<_, _>>()?;
    let mut results: Vec<_> = results.into_iter().flatten().collect();
    results.sort_unstable_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// The length of each pair's shortest bundle of `routes` paths, or `None` if it has fewer routes.
pub(crate) fn shortest_bundles(
    graph: &Graph,
    lengths: &[f64],
    pairs: &[[NodeId; 2]],
    routes: usize,
    control: &Control,
) -> Result<Vec<Option<f64>>, Stop> {
    each_pair(graph, lengths, pairs, control, |search| {
        (0..routes).try_for_each(|_| search.add_path().map(drop))?;
        // The search's own total is a sum of differences, which is inexact beside far longer edges.
        Some(
            search
                .paths()
                .iter()
                .flatten()
                .fold(0.0, |sum, edge| sum + lengths[edge.index()]),
        )
    })
}
