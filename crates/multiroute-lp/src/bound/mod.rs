//! Bounds on the cheapest cut that are stronger than program (1), up to a proof of optimality.
//!
//! **Problem.** After a cut, the nodes that still have h routes between them form groups. Each span
//! gets x = 1 if it is cut and z = 1 if it joins two groups. The cheapest cut is the least c·x over
//! whole x and z that satisfy the rows of [`ProofRow`](multiroute_graph::ProofRow). Under a rule
//! beyond the paper there are no groups, so z is 1 and only the bundles of the pairs give rows.
//!
//! **Method.** Branch and cut on one warm linear program. `cutting` adds the rows that `separation`
//! finds, `branching` chooses a span whose state divides a case in two, and `case_tree` takes up the
//! case with the weakest bound. `record` keeps the multipliers as a witness until that is full.
//!
//! **Guarantee.** No number of HiGHS is trusted: `dual` computes every bound from the multipliers
//! in integers. Work is counted, not timed, so the result is the same on every run.
//!
//! **Complexity.** Exponential, and so cut off by the effort or the deadline.

mod branching;
mod case_lp;
mod case_tree;
mod cutting;
mod dual;
mod record;
mod row;
mod separation;
mod skeleton;
mod states;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use multiroute_graph::{BoundProof, Bundle, Control, Cut, EdgeId, Instance, Program, Stop};

use crate::Error;
use case_tree::{CaseTree, Limits};
use row::Row;
use skeleton::Skeleton;

/// The work that an effort of 1 allows. A unit is about a nanosecond.
const WORK: f64 = 3e9;
/// The numbers that a witness may hold at an effort of 1.
const WITNESS: f64 = 1e5;
/// The most edges at an effort of 1. On more, the work would not pay for the first rounds.
const EDGES: f64 = 3000.0;

/// The cheapest cut that a [`BranchAndCut`] knows, and its bounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutBound {
    /// The cheapest cut. It holds every edge of capacity 0, needed or not.
    pub cut: Cut,
    /// No cut is cheaper. It is above `certified` only if the search went beyond the witness.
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
        crate::check_question(instance, Program::Cut, routes)?;
        let skeleton = Skeleton::new(instance, routes);
        let mut removed = skeleton.spans_of(cut);
        if !skeleton.is_cut(&removed) {
            removed.fill(true);
        }
        let mut tree = CaseTree::new(Rc::new(skeleton), removed)?;
        let mut bundles: Vec<&Bundle> = bundles.iter().collect();
        bundles.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let skeleton = &tree.skeleton;
        let known = bundles
            .iter()
            .filter_map(|bundle| skeleton.bundle(instance, bundle));
        let rows = known.map(|(need, paths)| Rc::new(Row::bundle(skeleton, need, &paths)));
        tree.lp.add(rows.take(2 * skeleton.span_count()))?;
        Ok(Self { instance, tree })
    }

    /// Whether [`certify`](Self::certify) can achieve anything at this effort: it is above 0, and
    /// there are at most 3,000 edges, times the square root of an effort above 1.
    pub fn is_worthwhile(instance: &Instance, effort: f64) -> bool {
        instance.edges().len() as f64 <= EDGES * effort.sqrt().max(1.0) && effort > 0.0
    }

    /// Offers a cut that was found elsewhere.
    pub fn offer(&mut self, cut: &Cut) {
        self.tree.offer(self.tree.skeleton.spans_of(cut));
    }

    /// Searches until the cut is proven the cheapest, or the work or the witness that `effort`
    /// allows is used up. An effort of 1 is a few seconds and 100,000 numbers.
    ///
    /// # Errors
    ///
    /// None at present: a failure of HiGHS is told in the result.
    pub fn certify(&mut self, effort: f64, control: &Control) -> Result<CutBound, Error> {
        self.run(&Limits {
            work: (WORK * effort) as u64,
            witness: (WITNESS * effort) as usize,
            beyond_witness: false,
            control,
        })
    }

    /// Searches until the cut is proven the cheapest or `control` stops it. The witness stops
    /// growing at the size that `effort` allows.
    ///
    /// # Errors
    ///
    /// None at present: a failure of HiGHS is told in the result.
    pub fn solve(&mut self, effort: f64, control: &Control) -> Result<CutBound, Error> {
        self.run(&Limits {
            work: u64::MAX,
            witness: (WITNESS * effort) as usize,
            beyond_witness: true,
            control,
        })
    }

    fn run(&mut self, limits: &Limits) -> Result<CutBound, Error> {
        let _span = tracing::info_span!("branch and cut").entered();
        let failure = self.tree.run(limits).err();
        let tree = &self.tree;
        let (certified, proof) = tree.record.proof(&tree.skeleton, &tree.grid, tree.ceiling);
        let bound = tree.grid.proven(tree.bound()).max(certified);
        tracing::debug!(
            bound,
            certified,
            work = tree.work(),
            cases = proof.cases.len()
        );
        Ok(CutBound {
            cut: self.cut(),
            bound,
            certified,
            proof,
            failure: failure.map(|error| error.to_string()),
            stopped: limits
                .control
                .stop()
                .filter(|_| tree.bound() < tree.ceiling),
        })
    }

    fn cut(&self) -> Cut {
        let CaseTree { skeleton, best, .. } = &self.tree;
        let removed = skeleton
            .span_ids()
            .filter(|span| best.removed[span.index()]);
        let paid = removed.map(|span| skeleton.narrowest[span.index()]);
        let edges = self.instance.edges();
        let free = (0..edges.len()).filter(|&edge| edges[edge].capacity == 0.0);
        Cut::new(self.instance, paid.chain(free.map(EdgeId::new)))
    }
}
