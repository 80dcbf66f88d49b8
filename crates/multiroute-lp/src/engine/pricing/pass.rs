//! One pass of the oracle over all commodities, in parallel.
//!
//! **Guarantee.** The outcome does not depend on the number of threads.
//!
//! **Complexity.** One shortest-path tree for each batch, and one search for each further path. With
//! risk groups, a bundle whose routes share one costs a [search of cases](super::cases) more.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use multiroute_graph::{Control, EdgeId, Element, Oracle, PathSearch};
use rayon::prelude::*;

use super::cases::CaseSearch;
use super::grid::Whole;
use crate::engine::task::{Column, Task};

/// The most cases of one search among risk groups, which also limits the size of its proof.
pub(crate) const MOST_CASES: usize = 50_000;

/// What is known about a commodity's shortest bundle.
#[derive(Clone, Debug)]
pub(crate) struct Finding<L> {
    pub(crate) commodity: usize,
    /// The shortest found. It can be absent only with risk groups.
    pub(crate) column: Option<Column>,
    /// No bundle is shorter. It is infinite if there is none.
    pub(crate) least: L,
    /// The proof of that, where it rests on risk groups.
    pub(crate) cases: Vec<Option<Element>>,
}

/// The lengths that all searches of a pass share, and how well they must do.
pub(crate) struct Pass<'a, L> {
    pub(crate) task: &'a Task<'a>,
    /// For each edge of the view and each direction.
    pub(crate) lengths: Vec<[L; 2]>,
    /// With risk groups: by which part of its length a bundle may miss the shortest. At 1, any will do.
    pub(crate) tolerance: f64,
    pub(crate) most_cases: usize,
    pub(crate) control: &'a Control,
    /// The [work](Oracle::take_work) of its runs so far.
    pub(crate) work: AtomicUsize,
}

impl<'a, L: Whole> Pass<'a, L> {
    pub(crate) fn new(task: &'a Task, lengths: &[L], tolerance: f64, control: &'a Control) -> Self {
        Self {
            task,
            lengths: task.reduction.each_way(lengths),
            tolerance,
            most_cases: MOST_CASES,
            control,
            work: AtomicUsize::new(0),
        }
    }

    /// Runs `find` for each commodity and keeps what it finds, in the order of the commodities. Also
    /// tells whether it got to all of them.
    pub(crate) fn run<T: Send>(
        &self,
        find: impl Fn(usize, &mut PathSearch<L>) -> Option<T> + Sync,
    ) -> (Vec<T>, bool) {
        let view = &self.task.reduction.view;
        let ends = |commodity: usize| view.ends(self.task.commodities[commodity].ends);
        // Batches differ a lot in cost, so each is a job of its own, and the jobs pass work space on.
        let spare = Mutex::new(Vec::new());
        let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        let complete = AtomicBool::new(true);
        let batches = self.task.batches.par_iter().with_max_len(1).map(|batch| {
            let reused = spare().pop();
            let mut oracle = reused.unwrap_or_else(|| Oracle::new(view.graph()));
            let mut tree = oracle.towards_each_way(ends(batch.start)[1], &self.lengths);
            let mut found = Vec::new();
            for commodity in batch.clone() {
                if self.control.stop().is_some() {
                    complete.store(false, Ordering::Relaxed);
                    break;
                }
                found.extend(find(commodity, &mut tree.search(ends(commodity)[0])));
            }
            self.work.fetch_add(oracle.take_work(), Ordering::Relaxed);
            spare().push(oracle);
            found
        });
        let found: Vec<Vec<T>> = batches.collect();
        (found.into_iter().flatten().collect(), complete.into_inner())
    }

    /// The commodity's shortest h-bundle. Nothing, if even without risk groups none is below `limit`.
    pub(crate) fn shortest(
        &self,
        commodity: usize,
        search: &mut PathSearch<L>,
        limit: L,
    ) -> Option<Finding<L>> {
        let routes = self.task.commodities[commodity].routes;
        while search.count() < routes {
            // No later path is shorter than the next, so the next may use only its share of the rest.
            search.add_path_below(match limit < L::INFINITE {
                true => (limit - search.cost()).share(routes - search.count()),
                false => limit,
            })?;
        }
        Some(self.obeying_risks(commodity, search.paths(), search.cost(), limit))
    }

    /// The shortest bundle below `limit` that obeys the risk groups, given the shortest of its size
    /// that ignores them, and its `cost`.
    pub(crate) fn obeying_risks(
        &self,
        commodity: usize,
        paths: Vec<Vec<EdgeId>>,
        cost: L,
        limit: L,
    ) -> Finding<L> {
        let mut found = Finding {
            commodity,
            column: None,
            least: cost,
            cases: Vec::new(),
        };
        let paths = match CaseSearch::if_needed(self, commodity, &paths, cost, limit) {
            Some(search) => {
                let outcome = search.run(&paths);
                (found.least, found.cases) = (outcome.least, outcome.cases);
                outcome.paths
            }
            None => Some(paths),
        };
        found.column = paths.map(|paths| self.column(commodity, &paths));
        found
    }

    /// The bundle of these paths of the view.
    pub(crate) fn column(&self, commodity: usize, paths: &[Vec<EdgeId>]) -> Column {
        let Task {
            reduction,
            commodities,
            ..
        } = self.task;
        let [start, _] = reduction.view.ends(commodities[commodity].ends);
        let worth = self.task.worth(commodity, paths.len());
        Column::new(commodity, worth, reduction.channels(start, paths))
    }
}
