//! The packing side: real, disjoint paths whose loads fit, and the lower end that they prove.

use dashu_int::UBig;
use multiroute_graph::{Bundle, EdgeId, Instance, Program};

use crate::Rejection;
use crate::exact::{Dyadic, Fraction, Grid};
use crate::rejection::require;
use crate::verify::Case;

/// Checks every bundle and every edge's load.
pub(crate) fn check(case: &Case) -> Result<(), Rejection> {
    let (instance, bundles, routes) = (case.instance, &case.answer.bundles, case.answer.routes);
    let mut last_user = vec![usize::MAX; instance.edges().len()];
    for (position, bundle) in bundles.iter().enumerate() {
        let paths = bundle.paths.len();
        let fits = paths == routes || (paths > routes && case.program == Program::Cut);
        require(fits, || Rejection::BundleSize {
            bundle: position,
            paths,
            routes,
        })?;
        check_paths(instance, position, bundle)?;
        for &edge in bundle.paths.iter().flatten() {
            let last = std::mem::replace(&mut last_user[edge.index()], position);
            require(last != position, || Rejection::SharedEdge {
                bundle: position,
                edge,
            })?;
        }
    }
    check_loads(instance, bundles)
}

/// Σ (paths − h + 1)·amount: the lower end for (1), and one h-th of that for (7).
pub(crate) fn total(case: &Case) -> Dyadic {
    let worth = |bundle: &Bundle| {
        &Dyadic::whole(bundle.paths.len() - case.answer.routes + 1) * &Dyadic::of(bundle.amount)
    };
    case.answer.bundles.iter().map(worth).sum()
}

/// The least share of its demand that an active pair is sent, if one has demand.
pub(crate) fn least_share(case: &Case) -> Option<Fraction> {
    let mut sent = vec![Dyadic::default(); case.instance.pairs().len()];
    for bundle in &case.answer.bundles {
        let sum = &mut sent[bundle.pair.index()];
        *sum = std::mem::take(sum) + Dyadic::of(bundle.amount);
    }
    case.demands()
        .map(|(pair, demand)| sent[pair.index()].clone().over(Dyadic::of(demand)))
        .reduce(Fraction::min)
}

fn check_paths(instance: &Instance, position: usize, bundle: &Bundle) -> Result<(), Rejection> {
    let pair = instance.pairs()[bundle.pair.index()];
    for (path, edges) in bundle.paths.iter().enumerate() {
        let broken = |edge| Rejection::BrokenPath {
            bundle: position,
            path,
            pair: bundle.pair,
            edge,
        };
        let mut node = pair.source;
        for &id in edges {
            let edge = &instance.edges()[id.index()];
            require(node == edge.source || node == edge.target, || {
                broken(Some(id))
            })?;
            node = if node == edge.source {
                edge.target
            } else {
                edge.source
            };
        }
        require(node == pair.target, || broken(None))?;
    }
    Ok(())
}

/// All amounts go on one grid first, so that a step along a path is one integer addition.
fn check_loads(instance: &Instance, bundles: &[Bundle]) -> Result<(), Rejection> {
    let grid = Grid::holding(bundles.iter().map(|bundle| bundle.amount));
    let mut loads = vec![UBig::ZERO; instance.edges().len()];
    for bundle in bundles {
        let amount = grid.units(bundle.amount);
        for edge in bundle.paths.iter().flatten() {
            loads[edge.index()] += &amount;
        }
    }
    for (index, (units, edge)) in loads.into_iter().zip(instance.edges()).enumerate() {
        let load = grid.value(units);
        require(load <= Dyadic::of(edge.capacity), || Rejection::Overload {
            edge: EdgeId::new(index),
            load: load.round_up(),
            capacity: edge.capacity,
        })?;
    }
    Ok(())
}
