//! Cheaper cuts than the paper's.

use multiroute_graph::{Cut, Instance, PairId, route_counts};

use crate::error::names;
use crate::rounding::cut_of;
use crate::{Options, Rounding, RoundingError, SparsestCut, paper_cut, sparsest_cut};

/// Puts back every edge that a cut does not need, the dearest first.
///
/// # Errors
///
/// If `routes` is 0, an edge is not in the instance, or the edges are not a cut.
pub fn put_back(
    instance: &Instance,
    routes: usize,
    cut: &Cut,
    options: &Options,
) -> Result<Cut, RoundingError> {
    if routes == 0 {
        return Err(RoundingError::NoRoutes);
    }
    let (graph, capacities) = (instance.graph(), instance.capacities());
    let mut removed = vec![false; capacities.len()];
    for &edge in &cut.edges {
        *removed
            .get_mut(edge.index())
            .ok_or(RoundingError::UnknownEdge(edge))? = true;
    }
    let connected = |removed: &[bool]| {
        let counts = route_counts(&graph, instance.pairs(), routes, |edge| {
            !removed[edge.index()]
        });
        counts
            .iter()
            .position(|&count| count == routes)
            .map(PairId::new)
    };
    if let Some(pair) = connected(&removed) {
        return Err(RoundingError::NotACut {
            pair,
            ends: names(instance, pair),
        });
    }
    let mut edges = cut.edges.clone();
    edges.sort_by(|first, second| capacities[second.index()].total_cmp(&capacities[first.index()]));
    for edge in edges
        .into_iter()
        .take_while(|_| options.control.stop().is_none())
    {
        removed[edge.index()] = false;
        removed[edge.index()] = connected(&removed).is_some();
    }
    Ok(cut_of(instance, &removed))
}

/// The paper's cut, improved. It is never dearer, and carries the same factor and trace.
///
/// # Errors
///
/// As [`paper_cut`].
pub fn best_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<Rounding, RoundingError> {
    let mut rounding = paper_cut(instance, routes, lengths, options)?;
    if rounding.stopped.is_none() && rounding.cut.capacity > options.lower_bound {
        rounding.cut = put_back(instance, routes, &rounding.cut, options)?;
        rounding.stopped = options.control.stop();
    }
    Ok(rounding)
}

/// The paper's sparsest cut, improved. Its ratio is never higher, and it carries the same factor and trace.
///
/// # Errors
///
/// As [`sparsest_cut`].
pub fn best_sparsest_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<SparsestCut, RoundingError> {
    let mut found = sparsest_cut(instance, routes, lengths, options)?;
    if found.stopped.is_none() {
        let separated = instance
            .with_pairs(&found.separated)
            .expect("the pairs are the instance's own");
        let cut = put_back(&separated, routes, &found.cut, options)?;
        let better = SparsestCut::of(instance, &instance.graph(), routes, cut);
        (found.cut, found.separated, found.ratio) = (better.cut, better.separated, better.ratio);
    }
    Ok(found)
}
