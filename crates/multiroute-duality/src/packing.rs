//! The packing side: real, disjoint paths whose loads fit, and the lower end that they prove.

use std::cmp::Ordering;
use std::ops::Range;

use dashu_int::UBig;
use multiroute_graph::{Bundle, EdgeId, Problem, Program};
use rayon::prelude::*;

use crate::exact::{Dyadic, Fraction, Grid};
use crate::plans::order;
use crate::rejection::require;
use crate::shape::LEAST_SHARE;
use crate::submission::Submission;
use crate::walker::Walker;
use crate::{Claim, Rejection};

/// Checks every bundle and, unless capacities play no part, every channel's load.
pub(crate) fn check(given: &Submission) -> Result<(), Rejection> {
    let answer = given.answer;
    // All amounts go on one grid first, so that a step along a path is one integer addition.
    let grid = Grid::holding(answer.bundles.iter().map(|bundle| bundle.amount));
    let all = answer.bundles.len() + answer.idle_bundles.len();
    let share = LEAST_SHARE.max(all.div_ceil(rayon::current_num_threads()));
    let shares = (0..all).into_par_iter().step_by(share);
    let shares = shares.map(|first| walk(given, grid, first..all.min(first + share)));
    let shares: Vec<Result<Loads, Rejection>> = shares.collect();
    let shares: Vec<Loads> = shares.into_iter().collect::<Result<_, _>>()?;
    given.channels().try_for_each(|channel| {
        let side = usize::from(channel.reverse);
        let load: UBig = shares.iter().map(|loads| &loads[channel.edge][side]).sum();
        if load.is_zero() {
            return Ok(());
        }
        let load = grid.value(load);
        let limit = Dyadic::of(channel.capacity) + order::gain(given, &channel);
        require(load <= limit, || {
            let (edge, load, capacity) = (
                EdgeId::new(channel.edge),
                load.round_up(),
                limit.round_down(),
            );
            match given.channel(channel.edge, true).reverse {
                true => Rejection::DirectionOverload {
                    edge,
                    reverse: channel.reverse,
                    load,
                    capacity,
                },
                false => Rejection::Overload {
                    edge,
                    load,
                    capacity,
                },
            }
        })
    })
}

/// For each edge, the units on its channel and on that of its way back.
type Loads = Vec<[UBig; 2]>;

/// Holds the bundles at these positions to the rules, and adds up what they carry. The idle ones come last.
fn walk(given: &Submission, grid: Grid, positions: Range<usize>) -> Result<Loads, Rejection> {
    let answer = given.answer;
    let mut loads = vec![[UBig::ZERO, UBig::ZERO]; given.instance.edges().len()];
    let (mut walker, loads_count) = (Walker::new(given), answer.problem != Problem::Routes);
    let has_way_back: Vec<bool> = (0..loads.len())
        .map(|edge| given.channel(edge, true).reverse)
        .collect();
    let bundles = answer.bundles.iter().chain(&answer.idle_bundles);
    for (bundle, position) in bundles.skip(positions.start).zip(positions) {
        let (paths, routes) = (bundle.paths.len(), given.routes(bundle.pair));
        let fits = match paths.cmp(&routes) {
            Ordering::Less => !loads_count && !given.is_active(bundle.pair),
            Ordering::Equal => true,
            Ordering::Greater => given.program == Some(Program::Cut),
        };
        require(fits, || Rejection::BundleSize {
            bundle: position,
            paths,
            routes,
        })?;
        require(given.is_decided(bundle.pair), || {
            Rejection::Unexpected(Claim::Bundle(position))
        })?;
        walker.walk(position, bundle.pair, &bundle.paths)?;
        walker.check_limits(position, bundle.pair, &bundle.paths)?;
        if loads_count {
            let amount = grid.units(bundle.amount);
            for &(edge, against) in &walker.steps {
                loads[edge.index()][usize::from(against && has_way_back[edge.index()])] += &amount;
            }
        }
    }
    Ok(loads)
}

/// Σ (paths − h + 1)·amount: the lower end for (1).
pub(crate) fn total(given: &Submission) -> Dyadic {
    weighted(given, |bundle| {
        bundle.paths.len() - given.routes(bundle.pair) + 1
    })
}

/// Σ paths·amount: the lower end for (7).
pub(crate) fn traffic(given: &Submission) -> Dyadic {
    weighted(given, |bundle| bundle.paths.len())
}

fn weighted(given: &Submission, weight: impl Fn(&Bundle) -> usize) -> Dyadic {
    let worth = |bundle: &Bundle| &Dyadic::whole(weight(bundle)) * &Dyadic::of(bundle.amount);
    given.answer.bundles.iter().map(worth).sum()
}

/// What each pair's bundles carry together.
pub(crate) fn sent(given: &Submission) -> Vec<Dyadic> {
    let mut sent = vec![Dyadic::default(); given.instance.pairs().len()];
    for bundle in &given.answer.bundles {
        let sum = &mut sent[bundle.pair.index()];
        *sum = std::mem::take(sum) + Dyadic::of(bundle.amount);
    }
    sent
}

/// The least share of its demand that an active pair is sent, if one has demand.
pub(crate) fn least_share(given: &Submission) -> Option<Fraction> {
    let sent = sent(given);
    given
        .demands()
        .map(|(pair, demand)| sent[pair.index()].clone().over(Dyadic::of(demand)))
        .reduce(Fraction::min)
}
