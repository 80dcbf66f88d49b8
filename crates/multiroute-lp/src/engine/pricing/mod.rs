//! What the goals share in going from any lengths to bundles worth adding and a proven bound.
//!
//! **Problem.** Given lengths, find each commodity's most rewarding bundle, and make a feasible
//! solution of the covering side from the lengths.
//!
//! **Guarantee.** The lengths are first rounded to a binary grid and the pass runs in integers. So
//! the solution is feasible exactly, and every pass proves an upper bound, however the lengths came
//! about.
//!
//! **Complexity.** One [`Pass`].

pub(crate) mod stretch;

use multiroute_graph::internal::Findings;
use multiroute_graph::{Control, RiskProof};
use multiroute_routing::internal::{Column, Finding, Pass, Whole};

use super::task::Task;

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

impl Cover {
    /// The same length everywhere.
    pub(crate) fn uniform(task: &Task, length: f64, rest: f64) -> Self {
        Self {
            lengths: vec![length; task.capacities.len()],
            barrier: length,
            rest,
        }
    }
}

/// What a pass is asked.
pub(crate) struct Request<'a> {
    /// By channel.
    pub(crate) lengths: &'a [f64],
    /// By commodity, or empty. A search may end once it shows that no bundle is below its limit, and the
    /// bound then counts on no more than that.
    pub(crate) limits: &'a [f64],
    /// The part by which a search of cases may miss the shortest bundle. The bound is weaker by as much.
    pub(crate) tolerance: f64,
    /// By how much such misses may weaken the bound in any case.
    pub(crate) loss: f64,
    /// The most cases of each such search. One that runs out of them weakens the bound, and no more.
    pub(crate) cases: usize,
    pub(crate) control: &'a Control,
}

impl<'a> Request<'a> {
    /// A request without limits.
    pub(crate) fn new(lengths: &'a [f64], tolerance: f64, control: &'a Control) -> Self {
        Self {
            lengths,
            limits: &[],
            tolerance,
            loss: 0.0,
            cases: usize::MAX,
            control,
        }
    }

    /// The pass, once the lengths are on a grid.
    pub(crate) fn pass<L: Whole>(&self, task: &Task<'a>, lengths: &[L]) -> Pass<'a, L> {
        let mut pass = Pass::new(task.network, lengths, self.tolerance, self.control);
        pass.thoroughness.cases = self.cases;
        pass
    }
}

/// The outcome of a pass.
#[derive(Debug)]
pub(crate) struct Priced {
    /// The best bundle of each commodity. Where amounts are free, only those that are too short.
    pub(crate) columns: Vec<Column>,
    /// Absent if the pass was stopped, or a bundle that must have some length has none.
    pub(crate) cover: Option<Cover>,
    /// What the cover needs to be believed where it rests on searches of cases.
    pub(crate) proofs: Vec<RiskProof>,
    /// How many commodities may have a bundle, or one that is too short where amounts are free.
    pub(crate) open: usize,
    /// How many nodes the searches settled.
    pub(crate) work: usize,
}

impl Priced {
    /// `open` and `cover` count only if the pass got to all commodities.
    pub(crate) fn new<L: Whole>(
        task: &Task,
        findings: Findings<Finding<L>>,
        open: usize,
        cover: impl FnOnce(&[Finding<L>]) -> Option<Cover>,
    ) -> Self {
        let (open, cover) = match findings.stopped {
            None => (open, cover(&findings.found)),
            Some(_) => (task.demands.len(), None),
        };
        let (mut columns, mut proofs) = (Vec::new(), Vec::new());
        for finding in findings.found {
            let commodity = &task.network.commodities[finding.commodity];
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
            work: findings.work,
        }
    }

    /// The same where there is a cover only if every commodity has a bundle.
    pub(crate) fn of_all<L: Whole>(
        task: &Task,
        findings: Findings<Finding<L>>,
        cover: impl FnOnce(&[Finding<L>]) -> Option<Cover>,
    ) -> Self {
        let open = findings
            .found
            .iter()
            .filter(|own| own.least < L::INFINITE)
            .count();
        Self::new(task, findings, open, |found| {
            (open == task.demands.len()).then(|| cover(found))?
        })
    }
}

/// Lengths of at most 1 in whole steps, for the goals in which no bundle needs more for a unit of its worth.
pub(crate) struct UnitGrid {
    pub(crate) lengths: Vec<i64>,
    /// The steps that make 1.
    pub(crate) unit: i64,
}

impl UnitGrid {
    pub(crate) fn new(task: &Task, lengths: &[f64]) -> Self {
        /// Leaves a float five bits for a stretch, so that a stretched length is still whole.
        const MOST_BITS: i32 = 48;
        let edges = (task.network.instance.edges().len())
            .max(task.network.reduction.view.graph().edge_count())
            .max(task.capacities.len());
        let bits = i64::BITS_OF_TOTAL - edges.next_power_of_two().ilog2() as i32;
        let unit = 1_i64 << bits.min(MOST_BITS);
        let nearest = |length: &f64| i64::below(length.min(1.0) * unit as f64 + 0.5);
        Self {
            lengths: lengths.iter().map(nearest).collect(),
            unit,
        }
    }

    /// The cover with these lengths in steps.
    pub(crate) fn cover(&self, steps: impl IntoIterator<Item = f64>, rest: f64) -> Cover {
        let one = self.unit as f64;
        Cover {
            lengths: steps
                .into_iter()
                .map(|steps| steps.min(one) / one)
                .collect(),
            barrier: 1.0,
            rest,
        }
    }
}
