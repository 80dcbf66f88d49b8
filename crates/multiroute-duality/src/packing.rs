//! The packing side: real, disjoint paths whose loads fit, and the lower end that they prove.

use std::cmp::Ordering;

use dashu_int::UBig;
use multiroute_graph::{Bundle, EdgeId, Problem, Program};

use crate::exact::{Dyadic, Fraction, Grid};
use crate::plans::order;
use crate::rejection::require;
use crate::submission::Submission;
use crate::walker::Walker;
use crate::{Claim, Rejection};

/// Checks every bundle and, unless capacities play no part, every channel's load.
pub(crate) fn check(given: &Submission) -> Result<(), Rejection> {
    let answer = given.answer;
    // All amounts go on one grid first, so that a step along a path is one integer addition.
    let grid = Grid::holding(answer.bundles.iter().map(|bundle| bundle.amount));
    let mut loads = vec![[UBig::ZERO, UBig::ZERO]; given.instance.edges().len()];
    let (mut walker, loads_count) = (Walker::new(given), answer.problem != Problem::Routes);
    let has_way_back: Vec<bool> = (0..loads.len())
        .map(|edge| given.channel(edge, true).reverse)
        .collect();
    for (position, bundle) in answer
        .bundles
        .iter()
        .chain(&answer.idle_bundles)
        .enumerate()
    {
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
        let amount = grid.units(bundle.amount);
        walker.walk(position, bundle.pair, &bundle.paths)?;
        walker.check_limits(position, bundle.pair, &bundle.paths)?;
        for &(edge, against) in walker.steps.iter().filter(|_| loads_count) {
            loads[edge.index()][usize::from(against && has_way_back[edge.index()])] += &amount;
        }
    }
    given.channels().try_for_each(|channel| {
        let load = &loads[channel.edge][usize::from(channel.reverse)];
        if load.is_zero() {
            return Ok(());
        }
        let load = grid.value(load.clone());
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
