//! One search for disjoint paths per pair, in parallel.

use multiroute_graph::internal::{self, Lengths, Shared};
use multiroute_graph::{Control, Graph, Length, NodeId, PathSearch, Stop};

/// The result of `measure` for each pair. Edges are two-way, so a search runs towards the end that is
/// in more pairs, and more searches share a tree.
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
    let turned = |(index, &ends): (usize, &[NodeId; 2])| {
        let mut ends = ends;
        ends.sort_unstable_by_key(|&end| (uses[end.index()], end));
        (ends, index)
    };
    let mut tasks: Vec<_> = pairs.iter().enumerate().map(turned).collect();
    tasks.sort_unstable_by_key(|&([source, target], index)| (target, source, index));
    let mut all = internal::each_pair(
        graph,
        Lengths::by_edge(lengths),
        &tasks,
        |&(ends, _)| ends,
        Shared::FirstPaths,
        control,
        |task, search| Some((tasks[task].1, measure(search))),
    );
    all.stopped.map_or(Ok(()), Err)?;
    all.found.sort_unstable_by_key(|&(index, _)| index);
    Ok(all.found.into_iter().map(|(_, result)| result).collect())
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
