//! Cheaper cuts than the paper's, by local search. `docs/search.md` describes the method.
//!
//! **Guarantee.** The result is never worse than the paper's cut, so it keeps that cut's factor. Under
//! a rule beyond the paper there is no such cut, and the same search only promises a valid one.
//!
//! **Complexity.** The work is limited by the size of the network and by the effort.

mod annealer;
mod balls;
mod cheap_cut;
mod connectivity;
mod context;
mod core;
mod minimum;
mod node_sets;
mod population;
mod ratio;
mod sparsest;
mod state;
mod witness_cache;

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{Cut, Instance, PairId};

use self::context::Context;
use self::minimum::Limits;
use self::sparsest::Start;
use self::state::State;
use crate::error::{check_question, names};
use crate::lengths::grid::checked_lengths;
use crate::paper::sparsest::round_sparsest;
use crate::{Algorithm, Options, Rounding, RoundingError, SparsestCut, paper_cut};

/// Puts back every edge that a cut does not need, the dearest first. If the control stops it,
/// the result is a valid cut that may still hold such edges.
///
/// # Errors
///
/// If `routes` is 0, an edge is not in the instance, the edges are not a cut under the instance's
/// rules, or it has risk groups.
pub fn put_back(
    instance: &Instance,
    routes: usize,
    cut: &Cut,
    options: &Options,
) -> Result<Cut, RoundingError> {
    check_question(instance, routes)?;
    let context = Context::new(instance, routes, &[]);
    let mut removed = vec![false; instance.edges().len()];
    for &edge in &cut.edges {
        *removed
            .get_mut(edge.index())
            .ok_or(RoundingError::UnknownEdge(edge))? = true;
    }
    let connected = context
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
    let pairs = context.needs(instance.pairs());
    let Some(mut state) = State::new(
        &context,
        &pairs,
        &cut.edges,
        WorkBudget::new(&options.control),
    ) else {
        return Ok(Cut::new(instance, cut.edges.iter().copied()));
    };
    state.put_back();
    Ok(Cut::new(instance, state.cut().iter().copied()))
}

/// The paper's cut, improved. It is never dearer, and carries the same factor and trace.
///
/// Under a [rule beyond the paper](Instance::rule_beyond_paper) the cut obeys the rules, and has no
/// factor and no trace. The lengths then only guide the search, and need not be feasible.
///
/// # Errors
///
/// As [`paper_cut`], but the only rule that it refuses is risk groups.
pub fn best_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<Rounding, RoundingError> {
    let context = Context::new(
        instance,
        routes,
        &checked_lengths(instance, routes, lengths)?,
    );
    let mut rounding = match instance.rule_beyond_paper(routes) {
        None => paper_cut(instance, routes, lengths, options)?,
        Some(_) => Rounding {
            cut: Cut::new(
                instance,
                minimum::first_cut(instance, &context, &options.control),
            ),
            algorithm: Algorithm::LocalSearch,
            factor: None,
            trace: Vec::new(),
            stopped: None,
        },
    };
    if rounding.stopped.is_none() {
        let limits = Limits::new(&context.graph, options);
        let (edges, stopped) =
            minimum::improve(&context, instance.pairs(), &rounding.cut.edges, limits);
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
/// Under a [rule beyond the paper](Instance::rule_beyond_paper) its pairs and ratio are those under the
/// rules, and it has no algorithm, factor or trace. The lengths then only guide the search.
///
/// # Errors
///
/// As [`sparsest_cut`](crate::sparsest_cut), but the only rule that it refuses is risk groups.
pub fn best_sparsest_cut(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    options: &Options,
) -> Result<SparsestCut, RoundingError> {
    let search = |paper| -> Result<SparsestCut, RoundingError> {
        let lengths = &checked_lengths(instance, routes, lengths)?;
        let start = Start {
            instance,
            routes,
            lengths,
            paper,
            budget: None,
        };
        let (edges, stopped) = sparsest::improve(&start, options)?;
        let found = SparsestCut::of(instance, routes, Cut::new(instance, edges));
        Ok(SparsestCut { stopped, ..found })
    };
    if instance.rule_beyond_paper(routes).is_some() {
        return search(None);
    }
    let (mut best, ranking) = round_sparsest(instance, routes, lengths, options)?;
    if best.stopped.is_none() && !ranking.is_empty() {
        let found = search(Some((ranking, best.cut.edges.clone())))?;
        best.stopped = found.stopped;
        if found.ratio.is_some() && found.ratio <= best.ratio {
            (best.cut, best.separated, best.ratio) = (found.cut, found.separated, found.ratio);
        }
    }
    Ok(best)
}

/// The edges of total capacity at most `budget` that it can find to leave most demand with fewer than h
/// routes, under the instance's rules. The lengths only guide the search. The options' lower bound is
/// one on the reciprocal of that demand. The result has no algorithm, factor or trace.
///
/// # Errors
///
/// As [`best_sparsest_cut`].
pub fn worst_loss(
    instance: &Instance,
    routes: usize,
    budget: f64,
    lengths: &[f64],
    options: &Options,
) -> Result<SparsestCut, RoundingError> {
    let start = Start {
        instance,
        routes,
        lengths: &checked_lengths(instance, routes, lengths)?,
        paper: None,
        budget: Some(budget),
    };
    let (edges, stopped) = sparsest::improve(&start, options)?;
    let found = SparsestCut::of(instance, routes, Cut::new(instance, edges));
    Ok(SparsestCut { stopped, ..found })
}
