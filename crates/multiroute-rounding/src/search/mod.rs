//! Cheaper cuts than the paper's, by local search. `docs/search.md` describes the method.
//!
//! **Guarantee.** The result is never worse than the paper's cut, so it keeps that cut's factor.
//!
//! **Complexity.** The work is limited by the size of the network and by the effort.

mod annealer;
mod balls;
mod cheap_cut;
mod core;
mod meter;
mod minimum;
mod population;
mod ratio;
mod sparsest;
mod state;
mod terrain;
mod witnesses;

use multiroute_graph::{Cut, Instance, NodeId, Pair, PairId};

use self::meter::Meter;
use self::minimum::Plan;
use self::population::Found;
use self::sparsest::Start;
use self::state::State;
use self::terrain::Terrain;
use crate::error::names;
use crate::lengths::grid::checked_lengths;
use crate::paper::sparsest::round_sparsest;
use crate::{Options, Rounding, RoundingError, SparsestCut, paper_cut};

/// Puts back every edge that a cut does not need, the dearest first. If the control stops it,
/// the result is a valid cut that may still hold such edges.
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
    let terrain = Terrain::new(instance, routes, &[]);
    let mut removed = vec![false; instance.edges().len()];
    for &edge in &cut.edges {
        *removed
            .get_mut(edge.index())
            .ok_or(RoundingError::UnknownEdge(edge))? = true;
    }
    let connected = terrain
        .view
        .has_routes(instance.pairs(), routes, |edge| !removed[edge.index()]);
    if let Some(pair) = connected
        .iter()
        .position(|&connected| connected)
        .map(PairId::new)
    {
        return Err(RoundingError::NotACut {
            pair,
            ends: names(instance, pair),
        });
    }
    let pairs = ends_of(instance.pairs());
    let Some(mut state) = State::new(&terrain, &pairs, &cut.edges, Meter::new(&options.control))
    else {
        return Ok(Cut::new(instance, cut.edges.iter().copied()));
    };
    state.put_back();
    Ok(Cut::new(instance, state.cut().iter().copied()))
}

fn ends_of(pairs: &[Pair]) -> Vec<[NodeId; 2]> {
    pairs.iter().map(Pair::ends).collect()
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
    if rounding.stopped.is_none() {
        let terrain = Terrain::new(instance, routes, lengths);
        let plan = Plan::new(&terrain.graph, options);
        let (edges, stopped) = minimum::improve(
            &terrain,
            &ends_of(instance.pairs()),
            &rounding.cut.edges,
            plan,
        );
        let cut = Cut::new(instance, edges);
        if cut.capacity <= rounding.cut.capacity {
            rounding.cut = cut;
        }
        rounding.stopped = stopped;
    }
    Ok(rounding)
}

/// The paper's sparsest cut, improved. Its ratio is never higher, and it carries the same factor and trace.
///
/// # Errors
///
/// As [`sparsest_cut`](crate::sparsest_cut).
pub fn best_sparsest_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<SparsestCut, RoundingError> {
    let (paper, ranking) = round_sparsest(instance, routes, lengths, options)?;
    let Some(ratio) = paper
        .ratio
        .filter(|_| paper.stopped.is_none() && !ranking.is_empty())
    else {
        return Ok(paper);
    };
    let lengths = &checked_lengths(instance, routes, lengths)?;
    let found = Found {
        cost: ratio,
        edges: paper.cut.edges.clone(),
    };
    let graph = instance.graph();
    let start = Start {
        instance,
        routes,
        lengths,
        ranking,
        found,
    };
    let (edges, stopped) = sparsest::improve(&start, Plan::new(&graph, options))?;
    let better = SparsestCut::of(instance, routes, Cut::new(instance, edges));
    Ok(match better.ratio.is_some_and(|better| better <= ratio) {
        true => SparsestCut {
            cut: better.cut,
            separated: better.separated,
            ratio: better.ratio,
            stopped,
            ..paper
        },
        false => SparsestCut { stopped, ..paper },
    })
}
