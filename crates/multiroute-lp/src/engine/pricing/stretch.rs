//! Makes lengths long enough for every bundle, at little cost.
//!
//! **Problem.** Under the lengths of a pass, some commodities have a bundle that is too short.
//! Stretching all lengths mends that, but lets the one worst commodity spoil the bound.
//!
//! **Method.** A commodity is mended alone by a *collar*: more length on the channels at one of its ends.
//! The worst get collars for as long as that is cheaper, and a stretch mends the others.
//!
//! **Guarantee.** Every bundle ends as long as it must be, in exact arithmetic.
//!
//! **Complexity.** A sort of the short commodities, and of the channels at their ends.

use multiroute_routing::internal::Finding;

use crate::engine::task::Task;

/// Covers the error of the few float operations between an exact cost and a stretched length.
pub(crate) const SAFETY: f64 = 1.0 + 16.0 * f64::EPSILON;

/// A terminal with more spans gets no collar. It would be dear, and sorting them for each pair slow.
const MOST_SPANS: usize = 64;

/// A commodity whose bundles may be as short as `least`, and must be `needed` long.
#[derive(Clone, Copy)]
pub(crate) struct Short {
    commodity: usize,
    least: f64,
    needed: f64,
    /// The most channels of a collar that a bundle can be counted on to use for each unit of its worth.
    most_crossed: usize,
}

impl Short {
    pub(crate) fn new(finding: &Finding<i64>, needed: i64, most_crossed: usize) -> Self {
        Self {
            commodity: finding.commodity,
            least: finding.least as f64,
            needed: needed as f64,
            most_crossed,
        }
    }
}

/// Channels at a terminal of which every bundle uses at least `crossed` for each unit of its worth.
struct Collar {
    channels: Vec<usize>,
    crossed: usize,
    /// The volume of a unit of length for each bundle.
    cost: f64,
}

impl Collar {
    /// The channels at the first or the second end, less some of the widest.
    fn new(task: &Task, short: &Short, end: usize) -> Option<Self> {
        let (own, capacities) = (&task.network.commodities[short.commodity], &task.capacities);
        (task.network.reduction.graph.neighbours(own.ends[end]).len() <= MOST_SPANS)
            .then_some(())?;
        let at_end = task.network.reduction.channels_at(own.ends[end], end == 1);
        let mut channels: Vec<usize> = at_end.map(|channel| channel.index()).collect();
        channels.sort_by(|&a, &b| capacities[a].total_cmp(&capacities[b]));
        let (mut best, mut total) = ((f64::INFINITY, 0, 1), 0.0);
        for (count, &channel) in (1..).zip(&channels) {
            total += capacities[channel];
            let crossed = (own.routes + count).saturating_sub(channels.len());
            if (1..=short.most_crossed).contains(&crossed) && total / (crossed as f64) < best.0 {
                best = (total / crossed as f64, count, crossed);
            }
        }
        let (cost, count, crossed) = best;
        channels.truncate(count);
        cost.is_finite().then_some(Self {
            channels,
            crossed,
            cost,
        })
    }
}

/// Whole lengths, no less than those given, under which no commodity is short. There are none if a
/// bundle has no length and gets no collar. None does beside proofs by cases, which allow only a stretch.
pub(crate) fn lengthened(task: &Task, grid: &[i64], mut short: Vec<Short>) -> Option<Vec<f64>> {
    let mut lengths: Vec<f64> = grid.iter().map(|&length| length as f64).collect();
    // What a unit more of stretch costs, less what it saves on the collars so far.
    let (mut slope, mut stretch, mut collars) = (task.volume(&lengths), 1.0, Vec::new());
    short.sort_by(|a, b| (a.least / a.needed).total_cmp(&(b.least / b.needed)));
    for one in short {
        let ends = (0..2).filter(|_| !task.network.needs_cases());
        let own = ends.filter_map(|end| Collar::new(task, &one, end));
        let cheaper = own.min_by(|first, second| first.cost.total_cmp(&second.cost));
        let Some(collar) = cheaper.filter(|collar| collar.cost * one.least <= slope) else {
            stretch = one.needed / one.least * SAFETY;
            break;
        };
        slope -= collar.cost * one.least;
        collars.push((collar, one));
    }
    stretch.is_finite().then_some(())?;
    let mut added = vec![0.0; grid.len()];
    for (collar, one) in collars {
        let lack = (one.needed - one.least * stretch) / collar.crossed as f64;
        for channel in collar.channels {
            added[channel] = f64::max(added[channel], lack.ceil() + 1.0);
        }
    }
    for (length, added) in lengths.iter_mut().zip(added) {
        *length = (*length * stretch).ceil() + added;
    }
    Some(lengths)
}
