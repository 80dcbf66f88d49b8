//! Why a program was not solved.

/// Why a program was not solved. Running out of time is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of routes is 0.
    #[error("the number of routes must be at least 1")]
    NoRoutes,
    /// The gap is negative, 1 or more, or not a number.
    #[error("the gap must be at least 0 and less than 1, not {0}")]
    Gap(f64),
    /// Program (11) has no optimum, because no pair has any demand.
    #[error("no pair that takes part has a demand, so program (11) has no optimum")]
    NoDemand,
    /// The arc model would have more than [`ArcModel::LIMIT`](crate::ArcModel::LIMIT) cells.
    #[error(
        "the arc model needs variables for {pairs} pairs times {size} edges and nodes, which is over its limit of {limit}; choose fewer pairs",
        limit = crate::ArcModel::LIMIT
    )]
    TooLarge {
        /// The number of pairs.
        pairs: usize,
        /// The number of edges and nodes.
        size: usize,
    },
    /// The program or the method does not hold under this rule.
    #[error("this program cannot be solved with {0}")]
    Rule(multiroute_graph::Rule),
    /// HiGHS failed.
    #[error("{0}")]
    Solver(String),
}
