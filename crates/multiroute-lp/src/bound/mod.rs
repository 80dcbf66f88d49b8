//! Bounds on cuts that are stronger than the paper's programs, up to a proof of optimality.
//!
//! **Problem.** After a cut, the nodes that still have h routes between them form groups. Each span
//! gets x = 1 if it is cut and z = 1 if it joins two groups. The cheapest cut is the least c·x over
//! whole x and z that satisfy the rows of [`ProofRow`](multiroute_graph::ProofRow). Under a rule
//! beyond the paper there are no groups, so z is 1 and only the bundles of the pairs give rows.
//! `objective` puts the sparsest cut and the worst loss into the same form.
//!
//! **Method.** Branch and cut on one warm linear program. `cutting` adds the rows that `separation`
//! finds, `branching` chooses a span whose state divides a case in two, and `tree` takes up the case
//! with the weakest bound. Each uses only those before it. `proof_tree` keeps the multipliers as a witness
//! until that is full.
//!
//! **Guarantee.** No number of HiGHS is trusted: `dual` computes every bound from the multipliers
//! in integers. Work is counted, not timed, so the result is the same on every run.
//!
//! **Complexity.** Exponential, and so cut off by the effort or the deadline.

mod branching;
mod case_lp;
mod cutting;
mod dual;
mod objective;
mod proof_tree;
mod reduced;
mod row;
mod scaling;
mod separation;
mod states;
mod subproblem;
mod surplus;
#[cfg(test)]
mod tests;
mod tree;

use std::rc::Rc;

use multiroute_graph::{BoundProof, Bundle, Control, Cut, EdgeId, Instance, Program, Stop};

use crate::Error;
use cutting::CuttingPlanes;
use objective::Objective;
use reduced::ReducedInstance;
use row::Row;
use subproblem::Limits;
pub use surplus::SurplusBound;
use tree::CaseTree;

/// The most edges at an effort of 1. On more, the work would not pay for the first rounds.
const EDGES: f64 = 3000.0;

/// The best cut that a [`BranchAndCut`] knows, and bounds on its capacity, its ratio or the demand that
/// it exposes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutBound {
    /// The best cut. It holds every edge of capacity 0, needed or not.
    pub cut: Cut,
    /// No cut is better. It is stronger than `certified` only if the search went beyond the witness.
    pub bound: f64,
    /// What `proof` proves.
    pub certified: f64,
    /// The witness.
    pub proof: BoundProof,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
    /// Why it ended early, if HiGHS failed. All else holds nevertheless.
    pub failure: Option<String>,
}

/// A search for stronger bounds on the cheapest h-route cut under the rules of an instance, which
/// each call takes further.
///
/// ```
/// use multiroute_graph::{Control, Cut, EdgeId, Instance};
/// use multiroute_lp::BranchAndCut;
///
/// // Four nodes with a link and a pair between any two. Program (1) gives 2 for two routes.
/// let mut instance = Instance::new();
/// let nodes = ["a", "b", "c", "d"].map(|name| instance.add_node(name));
/// for (position, &u) in nodes.iter().enumerate() {
///     for &v in &nodes[..position] {
///         instance.add_edge(u, v, 1.0)?;
///         instance.add_pair(u, v, 1.0)?;
///     }
/// }
///
/// let everything = Cut::new(&instance, (0..6).map(EdgeId::new));
/// let mut search = BranchAndCut::new(&instance, 2, &everything, &[])?;
/// let found = search.certify(1.0, &Control::new())?;
/// assert_eq!((found.cut.capacity, found.certified), (3.0, 3.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BranchAndCut<'a> {
    instance: &'a Instance,
    tree: CaseTree,
}

impl<'a> BranchAndCut<'a> {
    /// Starts from a cut, and from bundles such as those of program (1), which become the first
    /// rows. Both only save work: edges that are not a cut and false bundles are ignored.
    ///
    /// # Errors
    ///
    /// If `routes` is 0, the instance has risk groups, or HiGHS fails.
    pub fn new(
        instance: &'a Instance,
        routes: usize,
        cut: &Cut,
        bundles: &[Bundle],
    ) -> Result<Self, Error> {
        Self::with_objective(instance, routes, Objective::Cheapest, cut, bundles)
    }

    /// The same for the sparsest cut. Its bounds are on the ratio.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if no pair has demand.
    pub fn sparsest(
        instance: &'a Instance,
        routes: usize,
        cut: &Cut,
        bundles: &[Bundle],
    ) -> Result<Self, Error> {
        crate::check_question(instance, Program::Concurrent, routes)?;
        Self::with_objective(instance, routes, Objective::Sparsest, cut, bundles)
    }

    /// The same for the edges of total capacity at most `budget` whose loss exposes most demand. Its
    /// bounds are upper ones on that demand.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if the budget is negative or not finite.
    pub fn worst(
        instance: &'a Instance,
        routes: usize,
        budget: f64,
        cut: &Cut,
        bundles: &[Bundle],
    ) -> Result<Self, Error> {
        if !(0.0..f64::INFINITY).contains(&budget) {
            return Err(Error::Budget(budget));
        }
        Self::with_objective(instance, routes, Objective::Worst(budget), cut, bundles)
    }

    fn with_objective(
        instance: &'a Instance,
        routes: usize,
        objective: Objective,
        cut: &Cut,
        bundles: &[Bundle],
    ) -> Result<Self, Error> {
        crate::check_question(instance, Program::Cut, routes)?;
        let reduced = ReducedInstance::new(instance, routes, objective);
        let removed = reduced.spans_of(cut);
        let mut tree = CaseTree::new(Rc::new(reduced), removed)?;
        let mut bundles: Vec<&Bundle> = bundles.iter().collect();
        bundles.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let reduced = &tree.planes.reduced;
        let known = bundles
            .iter()
            .filter_map(|bundle| reduced.bundle(instance, bundle));
        let rows = known.map(|(need, paths)| Rc::new(Row::bundle(reduced, need, &paths)));
        tree.planes
            .lp
            .add(rows.take(2 * (reduced.span_count() + reduced.free_needs())))?;
        Ok(Self { instance, tree })
    }

    /// Whether [`certify`](Self::certify) can achieve anything at this effort: it is above 0, and
    /// there are at most 3,000 edges, times the square root of an effort above 1.
    pub fn is_worthwhile(instance: &Instance, effort: f64) -> bool {
        instance.edges().len() as f64 <= EDGES * effort.sqrt().max(1.0) && effort > 0.0
    }

    /// Offers a cut that was found elsewhere.
    pub fn offer(&mut self, cut: &Cut) {
        self.tree
            .planes
            .offer(self.tree.planes.reduced.spans_of(cut));
    }

    /// Searches until the cut is proven the best, or the work or the witness that `effort`
    /// allows is used up. An effort of 1 is a few seconds and 100,000 numbers, or ten times as
    /// many for the sparsest cut and the worst loss.
    ///
    /// # Errors
    ///
    /// None at present: a failure of HiGHS is told in the result.
    pub fn certify(&mut self, effort: f64, control: &Control) -> Result<CutBound, Error> {
        let tuning = self.tree.planes.reduced.objective.tuning();
        self.run(&Limits {
            work: (tuning.work * effort) as u64,
            witness: (tuning.witness * effort) as usize,
            beyond_witness: false,
            control,
        })
    }

    /// Searches until the cut is proven the best or `control` stops it. The witness stops
    /// growing at the size that `effort` allows.
    ///
    /// # Errors
    ///
    /// None at present: a failure of HiGHS is told in the result.
    pub fn solve(&mut self, effort: f64, control: &Control) -> Result<CutBound, Error> {
        let tuning = self.tree.planes.reduced.objective.tuning();
        self.run(&Limits {
            work: u64::MAX,
            witness: (tuning.witness * effort) as usize,
            beyond_witness: true,
            control,
        })
    }

    fn run(&mut self, limits: &Limits) -> Result<CutBound, Error> {
        let _span = tracing::info_span!("branch and cut").entered();
        let ending = self.tree.run(limits);
        let (tree, planes) = (&self.tree, &self.tree.planes);
        let (recorded, proof) = tree
            .record
            .proof(&planes.reduced, &planes.grid, planes.ceiling);
        let certified = planes.reduced.proven(&planes.grid, recorded);
        let bound = planes
            .reduced
            .proven(&planes.grid, recorded.max(tree.bound()));
        tracing::debug!(
            bound,
            certified,
            work = planes.work(),
            cases = proof.cases.len()
        );
        Ok(CutBound {
            cut: self.cut(),
            bound,
            certified,
            proof,
            failure: ending.as_ref().err().map(Error::to_string),
            stopped: limits
                .control
                .stop()
                .filter(|_| tree.bound() < planes.ceiling)
                .or(ending.ok().flatten()),
        })
    }

    fn cut(&self) -> Cut {
        let CuttingPlanes { reduced, best, .. } = &self.tree.planes;
        let removed = reduced.span_ids().filter(|span| best.removed[span.index()]);
        let paid = removed.map(|span| reduced.narrowest[span.index()]);
        let edges = self.instance.edges();
        let free = (0..edges.len()).filter(|&edge| edges[edge].capacity == 0.0);
        Cut::new(self.instance, paid.chain(free.map(EdgeId::new)))
    }
}
