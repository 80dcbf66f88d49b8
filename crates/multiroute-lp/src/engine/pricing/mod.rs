//! One pass of the oracle over all commodities, in parallel.
//!
//! **Problem.** Given lengths, find each commodity's most rewarding bundle, and stretch the lengths
//! until they are feasible.
//!
//! **Guarantee.** The lengths are first rounded to a binary grid and the pass runs in integers. So
//! the stretched lengths are feasible exactly, and every pass proves an upper bound, however the
//! lengths came about. The outcome does not depend on the number of threads.
//!
//! **Complexity.** One shortest-path tree for each batch, and one search for each further path.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use multiroute_graph::{Control, Length, Oracle, PathSearch};
use rayon::prelude::*;

use crate::engine::task::{Column, Goal, Task};
use crate::reduction::Reduction;

/// Covers the error of the few float operations between an exact cost and a stretched length.
const SAFETY: f64 = 1.0 + 16.0 * f64::EPSILON;

/// Above this ratio of total to least capacity, a 64-bit grid is too coarse for program (11).
const WIDE_SPREAD: f64 = (1_u64 << 30) as f64;

/// Lengths that are feasible for the covering side.
#[derive(Clone, Debug)]
pub(crate) struct Cover {
    /// The length of each channel.
    pub(crate) lengths: Vec<f64>,
    /// A length that keeps any bundle off an edge of capacity zero.
    pub(crate) barrier: f64,
}

/// The outcome of a pass.
#[derive(Debug)]
pub(crate) struct Priced {
    /// The best bundle of each commodity; for (1) and (7), only those that are too short.
    pub(crate) columns: Vec<Column>,
    /// Absent if the pass was stopped, or a bundle that must have some length has none.
    pub(crate) cover: Option<Cover>,
    /// Whether it got to all commodities.
    pub(crate) complete: bool,
}

/// Prices all commodities, or those that it gets to before `control` stops it.
pub(crate) fn price(task: &Task, lengths: &[f64], control: &Control) -> Priced {
    if task.goal != Goal::Share {
        return price_against_one(task, lengths, control);
    }
    if task.capacities.iter().sum::<f64>() / task.least_capacity() <= WIDE_SPREAD {
        price_shares::<i64>(task, lengths, control)
    } else {
        price_shares::<i128>(task, lengths, control)
    }
}

/// Programs (1) and (7), where a bundle must be as long as its worth.
fn price_against_one(task: &Task, lengths: &[f64], control: &Control) -> Priced {
    let edges = task
        .instance
        .edges()
        .len()
        .max(task.reduction.view.graph().edge_count())
        .max(task.capacities.len());
    let edge_bits = edges.next_power_of_two().ilog2() as i32;
    let unit = 2_f64.powi((i64::BITS_OF_TOTAL - edge_bits).min(48));
    let grid: Vec<i64> = lengths
        .iter()
        .map(|length| i64::nearest(length.min(1.0) * unit))
        .collect();
    let (found, complete) = search_all(task, &grid, control, |commodity, search| {
        shortest_for_its_worth(task, commodity, search, unit as i64)
    });
    let reached = found
        .iter()
        .map(|&(_, per_worth)| per_worth)
        .fold(unit, f64::min);
    let cover = (complete && reached > 0.0).then(|| {
        let stretch = if found.is_empty() {
            1.0
        } else {
            unit / reached * SAFETY
        };
        let stretched = grid
            .iter()
            .map(|&length| (length as f64 * stretch).ceil().min(unit) / unit);
        Cover {
            lengths: stretched.collect(),
            barrier: 1.0,
        }
    });
    Priced {
        columns: found.into_iter().map(|(column, _)| column).collect(),
        cover,
        complete,
    }
}

/// The bundle that falls shortest of its worth, if any does, and the least length per worth among
/// this commodity's bundles.
fn shortest_for_its_worth(
    task: &Task,
    commodity: usize,
    search: &mut PathSearch<i64>,
    unit: i64,
) -> Option<(Column, f64)> {
    let routes = task.commodities[commodity].routes;
    let (mut worth, mut needed) = (1.0, unit);
    if task.goal == Goal::Total {
        worth = routes as f64 / task.most_routes as f64;
        needed = (routes as u64 * unit as u64).div_ceil(task.most_routes as u64) as i64;
    }
    while search.count() < routes {
        // No later path is shorter than the next, so the next may use only its share of the rest.
        let share = ((needed - search.cost()) as u64).div_ceil((routes - search.count()) as u64);
        search.add_path_below(if task.goal == Goal::Total {
            share as i64
        } else {
            unit
        })?;
    }
    let mut per_worth = search.cost() as f64 / worth;
    while task.goal == Goal::Surplus && search.add_path_below(unit).is_some() {
        (worth, needed) = (worth + 1.0, needed + unit);
        per_worth = per_worth.min(search.cost() as f64 / worth);
    }
    (search.cost() < needed).then(|| (column(task, commodity, worth, search), per_worth))
}

/// The bundle that a search has found.
fn column<L: Length>(
    task: &Task,
    commodity: usize,
    worth: f64,
    search: &mut PathSearch<L>,
) -> Column {
    let reduction = &task.reduction;
    let [start, _] = reduction.view.ends(task.commodities[commodity].ends);
    let paths = search.paths();
    let steps = paths
        .iter()
        .flat_map(|path| reduction.view.steps(start, path));
    let channels = steps.map(|(span, against)| reduction.channel(span, against));
    Column::new(commodity, worth, channels.collect())
}

/// Program (11), where the shortest bundles, weighted by demand, must total 1.
fn price_shares<L: Grid>(task: &Task, lengths: &[f64], control: &Control) -> Priced {
    let total: f64 = lengths.iter().sum();
    let scale = if total > 0.0 {
        2_f64.powi(L::BITS_OF_TOTAL - 1)
    } else {
        0.0
    };
    let grid: Vec<L> = lengths
        .iter()
        .map(|length| L::nearest(length / total.max(f64::MIN_POSITIVE) * scale))
        .collect();
    let (found, complete) = search_all(task, &grid, control, |commodity, search| {
        (0..task.commodities[commodity].routes).try_for_each(|_| search.add_path().map(drop))?;
        Some((column(task, commodity, 1.0, search), search.cost().to_f64()))
    });
    let weighted = found
        .iter()
        .map(|(column, cost)| task.commodities[column.commodity].demand * cost);
    let reached = weighted.sum::<f64>() * (1.0 - found.len() as f64 * f64::EPSILON);
    let cover = (complete && reached > 0.0).then(|| {
        let step = power_of_two_below(1.0 / reached);
        let stretch = |length: f64| (length * (SAFETY / reached / step)).ceil() * step;
        Cover {
            lengths: grid.iter().map(|length| stretch(length.to_f64())).collect(),
            barrier: stretch(found.iter().map(|&(_, cost)| cost).fold(0.0, f64::max)),
        }
    });
    Priced {
        columns: found.into_iter().map(|(column, _)| column).collect(),
        cover,
        complete,
    }
}

/// Runs `find` for each commodity and keeps what it finds, in the order of the commodities. Also
/// tells whether it got to all of them.
fn search_all<L: Length, T: Send>(
    task: &Task,
    lengths: &[L],
    control: &Control,
    find: impl Fn(usize, &mut PathSearch<L>) -> Option<T> + Sync,
) -> (Vec<T>, bool) {
    // Batches differ a lot in cost, so each is a task of its own, and the tasks pass work space on.
    let spare = Mutex::new(Vec::new());
    let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
    let Reduction { view, .. } = &task.reduction;
    let length = |span, against| lengths[task.reduction.channel(span, against).index()];
    let lengths = view.each_way(L::ZERO, length);
    let ends = |commodity: usize| view.ends(task.commodities[commodity].ends);
    let complete = AtomicBool::new(true);
    let batches = task.batches.par_iter().with_max_len(1).map(|batch| {
        let reused = spare().pop();
        let mut oracle = reused.unwrap_or_else(|| Oracle::new(view.graph()));
        let mut tree = oracle.towards_each_way(ends(batch.start)[1], &lengths);
        let mut found = Vec::new();
        for commodity in batch.clone() {
            if control.stop().is_some() {
                complete.store(false, Ordering::Relaxed);
                break;
            }
            found.extend(find(commodity, &mut tree.search(ends(commodity)[0])));
        }
        spare().push(oracle);
        found
    });
    let found: Vec<Vec<T>> = batches.collect();
    (found.into_iter().flatten().collect(), complete.into_inner())
}

/// The largest power of two that is at most a positive, normal `value`.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}

/// An integer type that lengths are rounded to.
trait Grid: Length {
    /// The lengths may total 2 to this power.
    const BITS_OF_TOTAL: i32;

    fn nearest(value: f64) -> Self;

    fn to_f64(self) -> f64;
}

macro_rules! grid_type {
    ($type:ty) => {
        impl Grid for $type {
            const BITS_OF_TOTAL: i32 = <$type>::BITS as i32 - 5;

            fn nearest(value: f64) -> Self {
                (value + 0.5) as Self
            }

            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    };
}

grid_type!(i64);
grid_type!(i128);
