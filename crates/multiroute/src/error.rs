//! Why a question got no answer.

use multiroute_duality::Rejection;
use multiroute_graph::Rule;
use multiroute_rounding::RoundingError;

use crate::Options;

/// Why a question got no answer. Running out of time is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of routes is 0 or over [`Options::MAX_ROUTES`].
    #[error("the number of routes must be from 1 to {most}, not {0}", most = Options::MAX_ROUTES)]
    Routes(usize),
    /// The effort is negative, infinite or not a number.
    #[error("the effort must be a finite number of at least 0, not {0}")]
    Effort(f64),
    /// No longer returned: the exact method finds sparsest cuts too.
    #[error("the exact method finds minimum cuts only; choose best or paper for a sparsest cut")]
    ExactSparsest,
    /// The linear program was refused, or its solver failed.
    #[error(transparent)]
    Lp(#[from] multiroute_lp::Error),
    /// The rounding refused the program's lengths. This is a bug.
    #[error("internal error: the rounding refused its lengths: {0}")]
    Rounding(#[from] RoundingError),
    /// The checker rejected the answer, so it is withheld. This is a bug.
    #[error("internal error: the answer failed its own check: {0}")]
    Rejected(#[from] Rejection),
    /// The paper's method was asked for under a rule that its proofs do not cover.
    #[error("the paper's rounding does not hold with {0}; choose the method best or exact")]
    PaperUnderRule(Rule),
    /// The duality was asked for under a rule that the paper's theorems do not cover.
    #[error("the paper's duality does not hold with {0}; ask for the flow and the cut apart")]
    DualityUnderRule(Rule),
    /// A cut or its program was asked for with risk groups.
    #[error(
        "cuts are not defined with risk groups; worst can let them fail, with a budget of failures"
    )]
    CutWithRisks,
    /// The paper's method was asked for the worst loss.
    #[error("the paper has no method for the worst loss; choose the method best or exact")]
    PaperWorst,
    /// A cut or its program was asked for with this limit on a route.
    #[error(
        "cuts and losses are not defined with {0}: it is NP-hard even to tell whether one leaves a pair its routes"
    )]
    CutWithLimits(Rule),
    /// Unsplit demands were asked for in a question that has no use for them.
    #[error("only the capped flow and the upgrade can keep each demand on one bundle")]
    Unsplit,
    /// It is proven that the demands do not fit whatever is bought, because the links with these names cannot grow.
    #[error("no upgrade makes all demands fit, since too much must cross links that cannot grow: {}", listed(.0))]
    NoUpgrade(Vec<String>),
    /// Failures were asked for with risk groups, and a pair needs more than one route.
    #[error(
        "failures with risk groups need one route for each pair: it is NP-hard to count routes that share no group"
    )]
    FailuresWithRisks,
    /// A budget of failures allows no kind of element that the instance has.
    #[error("nothing may fail: choose links or nodes, or give risk groups")]
    NothingFails,
    /// A ranking of no sets was asked for.
    #[error("a ranking needs at least 1 place")]
    NoRank,
}

/// The first few names, and how many more there are.
fn listed(names: &[String]) -> String {
    let shown: Vec<String> = names
        .iter()
        .take(10)
        .map(|name| format!("{name:?}"))
        .collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

impl Error {
    /// Whether the question was at fault, and not the solver.
    pub fn is_bad_input(&self) -> bool {
        !matches!(
            self,
            Self::Lp(multiroute_lp::Error::Solver(_)) | Self::Rounding(_) | Self::Rejected(_)
        )
    }
}
