//! From any lengths to bundles worth adding and a proven bound.
//!
//! **Problem.** Given lengths, find each commodity's most rewarding bundle, and make a feasible
//! solution of the covering side from the lengths.
//!
//! **Guarantee.** The lengths are first rounded to a binary grid and the pass runs in integers. So
//! the solution is feasible exactly, and every pass proves an upper bound, however the lengths came
//! about.
//!
//! **Complexity.** One [`Pass`].

pub(crate) mod grid;
pub(crate) mod hazards;
pub(crate) mod pass;

mod cases;
mod single;
mod stretch;

use multiroute_graph::{Control, ExactSum, PathSearch, RiskProof};

use self::grid::{Grid, Whole, are_far_apart, power_of_two_below};
use self::pass::{Finding, Pass};
use self::stretch::{Short, lengthened};
use crate::engine::task::{Column, Goal, Task};

/// Covers the error of the few float operations between an exact cost and a stretched length.
const SAFETY: f64 = 1.0 + 16.0 * f64::EPSILON;

/// A length of fewer steps of its grid than this has lost too many digits.
const BLURRED: f64 = (1 << 20) as f64;

/// A feasible solution of the covering side.
#[derive(Clone, Debug)]
pub(crate) struct Cover {
    /// The length of each channel.
    pub(crate) lengths: Vec<f64>,
    /// A length that keeps any bundle off an edge of capacity zero.
    pub(crate) barrier: f64,
    /// What the demands add to the lengths' volume to make the bound, rounded up.
    pub(crate) rest: f64,
}

/// The outcome of a pass.
#[derive(Debug)]
pub(crate) struct Priced {
    /// The best bundle of each commodity. Where amounts are free, only those that are too short.
    pub(crate) columns: Vec<Column>,
    /// Absent if the pass was stopped, or a bundle that must have some length has none.
    pub(crate) cover: Option<Cover>,
    /// What the cover needs to be believed where there are risk groups.
    pub(crate) proofs: Vec<RiskProof>,
    /// How many commodities may have a bundle, or one that is too short where amounts are free.
    pub(crate) open: usize,
    /// How many nodes the searches settled.
    pub(crate) work: usize,
}

impl Priced {
    fn new<L: Whole>(
        pass: Pass<L>,
        found: Vec<Finding<L>>,
        cover: Option<Cover>,
        open: usize,
    ) -> Self {
        let (mut columns, mut proofs) = (Vec::new(), Vec::new());
        for finding in found {
            let commodity = &pass.task.commodities[finding.commodity];
            columns.extend(finding.column);
            if !finding.cases.is_empty() {
                proofs.push(RiskProof::new(
                    commodity.pair,
                    commodity.routes,
                    finding.cases,
                ));
            }
        }
        Self {
            columns,
            cover,
            proofs,
            open,
            work: pass.work.into_inner(),
        }
    }
}

/// Prices all commodities, or those that it gets to before `control` stops it. With risk groups, a
/// bundle may miss the shortest by the part `tolerance`, and the bound is weaker by as much.
pub(crate) fn price(task: &Task, lengths: &[f64], tolerance: f64, control: &Control) -> Priced {
    price_below(task, lengths, &[], tolerance, control)
}

/// The same, where amounts are fixed and there may be a limit for each commodity. A search then ends
/// once it shows that no bundle is below its limit, and the bound counts on no more than that.
pub(crate) fn price_below(
    task: &Task,
    lengths: &[f64],
    limits: &[f64],
    tolerance: f64,
    control: &Control,
) -> Priced {
    let scale = if task.goal == Goal::Serve {
        &task.reduction.metrics
    } else {
        &task.capacities
    };
    if !task.goal.fixes_amounts() {
        price_against_one(task, lengths, tolerance, control)
    } else if are_far_apart(scale) {
        price_demands::<i128>(task, lengths, limits, tolerance, control)
    } else {
        price_demands::<i64>(task, lengths, limits, tolerance, control)
    }
}

/// The goals in which a bundle pays while it is shorter than its worth.
fn price_against_one(task: &Task, lengths: &[f64], tolerance: f64, control: &Control) -> Priced {
    let edges = (task.instance.edges().len())
        .max(task.reduction.view.graph().edge_count())
        .max(task.capacities.len());
    let unit = 1_i64 << (i64::BITS_OF_TOTAL - edges.next_power_of_two().ilog2() as i32).min(48);
    let one = unit as f64;
    let grid: Vec<i64> = lengths
        .iter()
        .map(|length| i64::below(length.min(1.0) * one + 0.5))
        .collect();
    let needed = |commodity: usize| match task.goal {
        Goal::Total => (task.commodities[commodity].routes as i64 * unit).share(task.most_routes),
        _ => unit,
    };
    let pass = Pass::new(task, &grid, tolerance, control);
    let (found, complete) = pass.run(|commodity, search| match task.goal {
        Goal::Surplus => shortest_for_its_surplus(&pass, commodity, search, unit),
        _ => pass.shortest(commodity, search, needed(commodity)),
    });
    let short = found
        .iter()
        .filter(|finding| finding.least < needed(finding.commodity));
    let (mut lacking, mut rest) = (Vec::new(), ExactSum::new());
    for &Finding {
        commodity, least, ..
    } in short.clone()
    {
        if task.goal == Goal::Capped {
            rest.add_product(
                task.commodities[commodity].demand,
                (unit - least) as f64 / one,
            );
        } else {
            let (least, needed) = (least as f64, needed(commodity) as f64);
            lacking.push(Short {
                commodity,
                least,
                needed,
            });
        }
    }
    let lengths = complete.then(|| lengthened(task, &grid, lacking)).flatten();
    let cover = lengths.map(|lengths| Cover {
        lengths: lengths.iter().map(|length| length.min(one) / one).collect(),
        barrier: 1.0,
        rest: rest.round_up(),
    });
    let open = if complete {
        short.count()
    } else {
        task.commodities.len()
    };
    Priced::new(pass, found, cover, open)
}

/// For (1): the bundle that falls shortest of its surplus, if any does, with the least length per
/// surplus among the commodity's bundles.
fn shortest_for_its_surplus(
    pass: &Pass<i64>,
    commodity: usize,
    search: &mut PathSearch<i64>,
    unit: i64,
) -> Option<Finding<i64>> {
    let own = &pass.task.commodities[commodity];
    let degrees = own
        .ends
        .map(|end| pass.task.reduction.graph.neighbours(end).len());
    let mut least = unit;
    for left in (1..=degrees[0].min(degrees[1])).rev() {
        // No later path gains more than the next, so the next must gain its share of what is lacking.
        let lack = search.cost() + (own.routes as i64 - 1 - search.count() as i64) * unit;
        if search
            .add_path_below(unit - lack.max(0) / left as i64)
            .is_none()
        {
            break;
        }
        if let Some(more) = search.count().checked_sub(own.routes) {
            least = least.min(search.cost() / (more as i64 + 1));
        }
    }
    (least < unit).then(|| Finding {
        commodity,
        column: Some(pass.column(commodity, &search.paths())),
        least,
        cases: Vec::new(),
    })
}

/// The bundle of least length per surplus, from the shortest h-bundle. No path adds less than the one
/// before, so paths are added while they lower the mean.
fn widened<L: Whole>(
    pass: &Pass<L>,
    search: &mut PathSearch<L>,
    mut found: Finding<L>,
) -> Finding<L> {
    let mut surplus = 1;
    while found.least > L::ZERO && search.add_path_below(found.least).is_some() {
        surplus += 1;
        found.least = search.cost().share(surplus);
    }
    if surplus > 1 {
        found.column = Some(pass.column(found.commodity, &search.paths()));
    }
    found
}

/// The goals in which every commodity needs its shortest bundle, weighted by its demand.
fn price_demands<L: Whole>(
    task: &Task,
    lengths: &[f64],
    limits: &[f64],
    tolerance: f64,
    control: &Control,
) -> Priced {
    let is_capped = task.goal == Goal::Serve && !task.pays_for_traffic;
    let capped = |(length, price): (&f64, &f64)| {
        if is_capped {
            length.min(*price)
        } else {
            *length
        }
    };
    let lengths: Vec<f64> = lengths.iter().zip(&task.prices).map(capped).collect();
    let grid = Grid::<L>::new(&lengths, task.overlap());
    let pass = Pass::new(task, &grid.lengths, tolerance, control);
    let demand = |commodity: usize| task.commodities[commodity].demand;
    let (found, complete) = pass.run(|commodity, search| {
        if let Some(limit) = limits.get(commodity) {
            let least = L::below(limit / grid.step);
            let none = || Finding {
                commodity,
                column: None,
                least,
                cases: Vec::new(),
            };
            return Some(pass.shortest(commodity, search, least).unwrap_or_else(none));
        }
        let shortest =
            (demand(commodity) > 0.0).then(|| pass.shortest(commodity, search, L::INFINITE))??;
        Some(match task.counts_surplus {
            true => widened(&pass, search, shortest),
            false => shortest,
        })
    });
    // Where a few lengths dwarf those that decide, the grid hides the latter, so cut them down to size.
    let (blurred, enough) = (grid.step * BLURRED, grid.step * BLURRED * BLURRED);
    let is_blurred = found.iter().all(|finding| finding.least.to_f64() < BLURRED)
        && lengths
            .iter()
            .any(|&length| 0.0 < length && length < blurred)
        && lengths.iter().any(|&length| length > enough);
    if is_blurred && complete && task.goal == Goal::Share {
        let lengths: Vec<f64> = lengths.iter().map(|length| length.min(enough)).collect();
        return price_demands::<L>(task, &lengths, &[], tolerance, control);
    }
    let open = found
        .iter()
        .filter(|finding| finding.least < L::INFINITE)
        .count();
    let cover = (complete && open == task.commodities.len()).then(|| {
        // (11) is scaled anew, so it may count in steps, which keeps its products in range.
        let step = if task.goal == Goal::Share {
            1.0
        } else {
            grid.step
        };
        let mut weighted = ExactSum::new();
        for finding in &found {
            weighted.add_product(demand(finding.commodity), finding.least.to_f64() * step);
        }
        let reached = weighted.round_down();
        if task.goal == Goal::Serve {
            let lengths = grid
                .lengths
                .iter()
                .map(|&length| grid.value(length))
                .collect();
            return Some(Cover {
                lengths,
                barrier: 0.0,
                rest: -reached,
            });
        }
        let step = power_of_two_below(1.0 / reached);
        let stretch = |length: L| (length.to_f64() * (SAFETY / reached / step)).ceil() * step;
        (reached > 0.0).then(|| Cover {
            lengths: grid.lengths.iter().copied().map(stretch).collect(),
            barrier: stretch(
                found
                    .iter()
                    .map(|finding| finding.least)
                    .max()
                    .unwrap_or(L::ZERO),
            ),
            rest: 0.0,
        })
    });
    let open = if complete {
        open
    } else {
        task.commodities.len()
    };
    Priced::new(pass, found, cover.flatten(), open)
}
