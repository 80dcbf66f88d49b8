//! Bounds on the cheapest cut that are stronger than program (1), up to a proof of optimality.
//!
//! **Problem.** After a cut, the nodes that still have h routes between them form groups. Each link
//! gets x = 1 if it is cut and z = 1 if it joins two groups. The cheapest cut is the least c·x over
//! whole x and z that satisfy the rows of [`ProofRow`](multiroute_graph::ProofRow).
//!
//! **Method.** Branch and cut on one warm linear program. `cutting` adds the rows that `separation`
//! finds, `branching` chooses a link whose state divides a case in two, and `search` takes up the
//! case with the weakest bound. `record` keeps the multipliers as a witness until that is full.
//!
//! **Guarantee.** No number of HiGHS is trusted: `dual` computes every bound from the multipliers
//! in integers. Work is counted, not timed, so the result is the same on every run.
//!
//! **Complexity.** Exponential, and so cut off by the effort or the deadline.

mod branching;
mod cutting;
mod dual;
mod network;
mod program;
mod record;
mod row;
mod search;
mod separation;
mod states;

use std::rc::Rc;

use multiroute_graph::{BoundProof, Bundle, Control, Cut, EdgeId, Instance, Stop};

use crate::Error;
use network::Network;
use row::Row;
use search::{Limits, Search};

/// The work that an effort of 1 allows. A unit is about a nanosecond.
const WORK: f64 = 3e9;
/// The numbers that a witness may hold at an effort of 1.
const WITNESS: f64 = 1e5;
/// The most links at an effort of 1. The work would not pay for the first solve on more.
const LINKS: f64 = 3000.0;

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
    /// A fractional cut under the stronger rows, for each edge. It may break a row of (1) slightly.
    pub lengths: Vec<f64>,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
}

/// A search for stronger bounds on the cheapest h-route cut, which each call takes further.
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
    search: Search,
}

impl<'a> BranchAndCut<'a> {
    /// Starts from a cut, and from bundles such as those of program (1), which become the first
    /// rows. Both only save work: edges that are not a cut and false bundles are ignored.
    ///
    /// # Errors
    ///
    /// If `routes` is 0, or HiGHS fails.
    pub fn new(
        instance: &'a Instance,
        routes: usize,
        cut: &Cut,
        bundles: &[Bundle],
    ) -> Result<Self, Error> {
        if routes == 0 {
            return Err(Error::NoRoutes);
        }
        let network = Network::new(instance, routes);
        let mut removed = network.links_of(cut);
        if !network.is_cut(&removed) {
            removed.fill(true);
        }
        let mut search = Search::new(network, removed)?;
        let mut bundles: Vec<&Bundle> = bundles.iter().collect();
        bundles.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let network = &search.network;
        let known = bundles
            .iter()
            .filter_map(|bundle| network.bundle(instance, bundle));
        let rows = known.map(|(ends, paths)| Rc::new(Row::bundle(network, ends, &paths)));
        search
            .program
            .add(rows.take((tune("SEEDS", 2.0) * network.link_count() as f64) as usize))?;
        Ok(Self { instance, search })
    }

    /// Whether this effort can achieve anything on a network of this size.
    pub fn is_worthwhile(instance: &Instance, effort: f64) -> bool {
        instance.edges().len() as f64 <= LINKS * effort.sqrt().max(1.0) && effort > 0.0
    }

    /// Offers a cut that was found elsewhere.
    pub fn offer(&mut self, cut: &Cut) {
        self.search.offer(self.search.network.links_of(cut));
    }

    /// Searches until the cut is proven the cheapest, or the work or the witness that `effort`
    /// allows is used up. An effort of 1 is a few seconds and about a megabyte of JSON.
    ///
    /// # Errors
    ///
    /// If HiGHS fails.
    pub fn certify(&mut self, effort: f64, control: &Control) -> Result<CutBound, Error> {
        self.run(&Limits {
            work: (WORK * effort * tune("WORK", 1.0)) as u64,
            witness: (WITNESS * effort * tune("WITNESS", 1.0)) as usize,
            beyond_witness: false,
            control,
        })
    }

    /// Searches until the cut is proven the cheapest or `control` stops it. The witness stops
    /// growing at the size that `effort` allows.
    ///
    /// # Errors
    ///
    /// If HiGHS fails.
    pub fn solve(&mut self, effort: f64, control: &Control) -> Result<CutBound, Error> {
        self.run(&Limits {
            work: u64::MAX,
            witness: (WITNESS * effort * tune("WITNESS", 1.0)) as usize,
            beyond_witness: true,
            control,
        })
    }

    fn run(&mut self, limits: &Limits) -> Result<CutBound, Error> {
        let _span = tracing::info_span!("branch and cut").entered();
        self.search.run(limits)?;
        let search = &self.search;
        let (certified, proof) = search
            .record
            .proof(&search.network, &search.grid, search.ceiling);
        let bound = search.grid.proven(search.bound()).max(certified);
        tracing::debug!(
            bound,
            certified,
            work = search.work(),
            cases = proof.cases.len()
        );
        if tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "  end links {} {:.2} cases {} made {} size {} sep {:.2}s/{:.2} {}",
                search.network.link_count(),
                search.grid.value(search.bound()),
                proof.cases.len(),
                search.made,
                search.record.size,
                search.separator.time,
                search.separator.work as f64 / 1e9,
                search.program.shape() + " " + &search.separator.shape()
            );
        }
        Ok(CutBound {
            cut: self.cut(),
            bound,
            certified,
            proof,
            lengths: self.lengths(),
            stopped: limits
                .control
                .stop()
                .filter(|_| search.bound() < search.ceiling),
        })
    }

    fn cut(&self) -> Cut {
        let Search { network, best, .. } = &self.search;
        let paid = network
            .narrowest
            .iter()
            .zip(&best.0)
            .filter(|(_, removed)| **removed);
        Cut::new(
            self.instance,
            paid.map(|(&edge, _)| edge).chain(self.free_edges()),
        )
    }

    fn lengths(&self) -> Vec<f64> {
        let Search { network, root, .. } = &self.search;
        let mut lengths = vec![0.0; self.instance.edges().len()];
        self.free_edges()
            .for_each(|edge| lengths[edge.index()] = 1.0);
        for link in network.link_ids() {
            lengths[network.narrowest[link.index()].index()] =
                root.as_ref().map_or(1.0, |root| root.x(link));
        }
        lengths
    }

    fn free_edges(&self) -> impl Iterator<Item = EdgeId> {
        let edges = self.instance.edges().iter().enumerate();
        edges
            .filter(|(_, edge)| edge.capacity == 0.0)
            .map(|(position, _)| EdgeId::new(position))
    }
}

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    static VARS: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("B_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    VARS.iter()
        .find(|(k, _)| k == name)
        .map_or(default, |x| x.1)
}
