//! Both sides of a solved program.

use multiroute_graph::{Bundle, Relaxation, RiskProof, Stop, Upgrade};
use multiroute_routing::internal::{Network, PairSolution};

/// Both sides of a program. They hold in exact arithmetic, in the sense of
/// [`Answer`](multiroute_graph::Answer), even if the run was stopped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The interval around the optimum that the bundles and the lengths prove.
    pub relaxation: Relaxation,
    /// The packing side, by pair.
    pub bundles: Vec<Bundle>,
    /// The covering side: one length for each edge.
    pub lengths: Vec<f64>,
    /// The lengths of the ways back, where directions have their own, as in an answer.
    pub reverse_lengths: Option<Vec<f64>>,
    /// With risk groups or limits, what the lengths need to be believed, as in an answer.
    pub risk_proofs: Vec<RiskProof>,
    /// What to buy, for an [`upgrade`](crate::upgrade).
    pub upgrade: Option<Upgrade>,
    /// The gap that was asked for.
    pub gap: f64,
    /// Why the run ended short of that gap, if it was stopped.
    pub stopped: Option<Stop>,
    /// Why it ended short of that gap, if HiGHS failed.
    pub failure: Option<String>,
}

impl Solution {
    pub(crate) fn of_one_pair(network: &Network, found: PairSolution, gap: f64) -> Self {
        let (lengths, reverse_lengths) =
            (network.reduction).by_edge(network.instance, &found.lengths, found.barrier);
        Self {
            relaxation: found.relaxation,
            bundles: found.bundles,
            lengths,
            reverse_lengths,
            risk_proofs: Vec::new(),
            upgrade: None,
            gap,
            stopped: found.stopped,
            failure: None,
        }
    }
}
