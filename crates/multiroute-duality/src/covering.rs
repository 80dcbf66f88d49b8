//! The covering side: lengths under which no bundle is too short, and what they cost.
//!
//! A pair with fewer than h routes has no bundle, so it constrains nothing.

use dashu_int::UBig;
use multiroute_graph::{PairId, Program};

use crate::Rejection;
use crate::exact::{Dyadic, Grid, divide_up};
use crate::rejection::require;
use crate::search::paths::{Cheapest, Next, cheapest};
use crate::submission::Submission;

/// The shortcut at an end sorts its ways once for each pair, so it is skipped at a node with more than
/// this. A judgement: few nodes of a road or backbone network have as many.
const MOST_WAYS: usize = 16;

/// Checks that the lengths are feasible for one of the paper's programs.
pub(crate) fn check(given: &Submission, program: Program) -> Result<(), Rejection> {
    match program {
        Program::Concurrent => check_demands(given),
        Program::Cut => check_surpluses(given),
        _ => check_flow_bundles(given),
    }
}

/// The grid on which all lengths are whole.
pub(crate) fn grid(given: &Submission) -> Grid {
    let both = |edge| [false, true].map(|against| given.channel(edge, against).length);
    Grid::holding((0..given.instance.edges().len()).flat_map(both))
}

/// Σ capacity·length.
pub(crate) fn cost(given: &Submission) -> Dyadic {
    let long = given.channels().filter(|channel| channel.length > 0.0);
    long.map(|channel| &Dyadic::of(channel.capacity) * &Dyadic::of(channel.length))
        .sum()
}

/// The active pairs that have a bundle.
fn routed(given: &Submission) -> Vec<PairId> {
    given
        .active()
        .filter(|&pair| given.has_routes(pair))
        .collect()
}

/// Whether at one of a pair's ends any j ways are as long as j paths are `required` to be, which spares
/// the searches.
fn is_long_at_an_end(
    given: &Submission,
    lengths: &[UBig],
    pair: PairId,
    required: impl Fn(usize) -> UBig,
) -> bool {
    let (adjacency, ends) = (
        &given.network.adjacency,
        given.network.ends(given.pair(pair)),
    );
    (0..2).any(|side| {
        let arcs = adjacency.arcs(ends[side]);
        if arcs.len() > MOST_WAYS {
            return false;
        }
        let ways = arcs.iter().map(|arc| arc.way() ^ side);
        let mut own: Vec<&UBig> = ways
            .filter(|&way| adjacency.is_open(way))
            .map(|way| &lengths[way])
            .collect();
        own.sort_unstable();
        let mut total = UBig::ZERO;
        (1..).zip(own).all(|(paths, length)| {
            total += length;
            total >= required(paths)
        })
    })
}

/// Any j paths must be j − h + 1 long. The shortfall is largest just before the first path that adds
/// 1 or more.
fn check_surpluses(given: &Submission) -> Result<(), Rejection> {
    let grid = grid(given);
    let (mut pairs, one, lengths) = (routed(given), grid.units(1.0), by_way(given, grid));
    pairs.retain(|&pair| {
        let surplus = |paths: usize| (paths + 1).saturating_sub(given.routes(pair));
        !is_long_at_an_end(given, &lengths, pair, |paths| &one * surplus(paths))
    });
    let required = |pair: PairId, found: &Cheapest| {
        let surplus = (found.paths + 1).saturating_sub(given.routes(pair));
        (grid.value(found.length.clone()) < Dyadic::whole(surplus)).then_some(surplus)
    };
    let rule = |pair, found: &Cheapest| match required(pair, found) {
        Some(_) => Next::Stop,
        None => Next::Below(one.clone()),
    };
    for (&pair, found) in pairs.iter().zip(measure(given, &lengths, &pairs, rule)) {
        if let Some(required) = required(pair, &found) {
            return Err(Rejection::ShortBundle {
                pair,
                paths: found.paths,
                length: grid.value(found.length).round_down(),
                required,
            });
        }
    }
    Ok(())
}

/// Any h paths must be h / H long, where H is the largest h.
fn check_flow_bundles(given: &Submission) -> Result<(), Rejection> {
    let (grid, pairs, most) = (grid(given), routed(given), given.most_routes());
    let needed: Vec<UBig> = (0..=most)
        .map(|routes| divide_up(grid.units(routes as f64), &most.into()))
        .collect();
    let found = shortest(given, grid, &pairs, |pair| {
        Some(&needed[given.routes(pair)])
    });
    let Some((pair, length)) = pairs
        .into_iter()
        .zip(found)
        .find_map(|(pair, length)| Some((pair, length?)))
    else {
        return Ok(());
    };
    let (paths, length) = (given.routes(pair), length.round_down());
    Err(match paths == most {
        _ if given.elements.is_some() => Rejection::LengthNotShown { pair, length },
        true => Rejection::ShortBundle {
            pair,
            paths,
            length,
            required: 1,
        },
        false => Rejection::ShortOwnBundle {
            pair,
            paths,
            length,
            most,
        },
    })
}

fn check_demands(given: &Submission) -> Result<(), Rejection> {
    let demands: Vec<(PairId, f64)> = given.demands().collect();
    // Without demand there is no program, and the cheapest of no bundles is infinitely long.
    if demands.is_empty() || !demands.iter().all(|&(pair, _)| given.has_routes(pair)) {
        return Ok(());
    }
    let too_short = |demands: &[(PairId, f64)]| {
        weighted(given, demands).filter(|total| *total < Dyadic::whole(1))
    };
    // A run that had no time to search returns lengths for which the largest demand is enough.
    let largest = demands.iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let total = too_short(largest.copied().as_slice()).and_then(|_| too_short(&demands));
    require(total.is_none(), || Rejection::ShortDemands {
        total: total.unwrap_or_default().round_down(),
    })
}

/// Σ demand·(shortest h-bundle), or `None` if a pair has no bundle.
pub(crate) fn weighted(given: &Submission, demands: &[(PairId, f64)]) -> Option<Dyadic> {
    let pairs: Vec<PairId> = demands.iter().map(|&(pair, _)| pair).collect();
    let lengths = shortest(given, grid(given), &pairs, |_| None)
        .into_iter()
        .zip(demands);
    lengths
        .map(|(length, &(_, demand))| Some(&length? * &Dyadic::of(demand)))
        .sum()
}

/// For each pair, the length of its shortest h-bundle, or `None` if it has none below its `limit`. With
/// risk groups or limits it is only a length that no bundle is below: the more that its proof shows.
pub(crate) fn shortest<'l>(
    given: &Submission,
    grid: Grid,
    pairs: &[PairId],
    limit: impl Fn(PairId) -> Option<&'l UBig> + Sync,
) -> Vec<Option<Dyadic>> {
    let lengths = by_way(given, grid);
    let is_long = |pair, limit: &UBig| {
        let required = |paths| limit * usize::from(paths == given.routes(pair));
        is_long_at_an_end(given, &lengths, pair, required)
    };
    // Later paths add no less, so a path that adds its share of what is missing settles it.
    let rule = |pair, found: &Cheapest| match (given.routes(pair) - found.paths, limit(pair)) {
        (0, _) => Next::Stop,
        (_, None) => Next::Any,
        (_, Some(limit)) if found.length >= *limit => Next::Stop,
        (_, Some(limit)) if found.paths == 0 && is_long(pair, limit) => Next::Stop,
        (missing, Some(limit)) => Next::Below(divide_up(limit - &found.length, &missing.into())),
    };
    let whole = |(found, &pair): (Cheapest, &PairId)| {
        (found.paths == given.routes(pair)).then_some(found.length)
    };
    let mut least: Vec<Option<UBig>> = measure(given, &lengths, pairs, rule)
        .into_iter()
        .zip(pairs)
        .map(whole)
        .collect();
    let open = (0..pairs.len()).filter(|&at| least[at].is_some());
    let (proven, proofs): (Vec<usize>, Vec<_>) = open
        .filter_map(|at| Some((at, (given.risk_proof(pairs[at])?, true))))
        .unzip();
    for (at, shown) in proven
        .into_iter()
        .zip(given.least_by(proofs.into_iter(), &lengths))
    {
        least[at] = least[at]
            .take()
            .zip(shown)
            .map(|(own, shown)| own.max(shown));
    }
    let below = |(least, &pair): (Option<UBig>, &PairId)| {
        least.filter(|least| limit(pair).is_none_or(|limit| least < limit))
    };
    least
        .into_iter()
        .zip(pairs)
        .map(|each| below(each).map(|least| grid.value(least)))
        .collect()
}

fn by_way(given: &Submission, grid: Grid) -> Vec<UBig> {
    given
        .network
        .by_way(|edge, against| grid.units(given.channel(edge, against).length))
}

fn measure(
    given: &Submission,
    lengths: &[UBig],
    pairs: &[PairId],
    rule: impl Fn(PairId, &Cheapest) -> Next + Sync,
) -> Vec<Cheapest> {
    let ends: Vec<[usize; 2]> = pairs
        .iter()
        .map(|&pair| given.network.ends(given.pair(pair)))
        .collect();
    cheapest(&given.network.adjacency, lengths, &ends, &|at, found| {
        rule(pairs[at], found)
    })
}
