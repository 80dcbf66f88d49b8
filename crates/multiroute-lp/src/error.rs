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
    /// A budget is negative or not finite.
    #[error("the budget must be a finite number of at least 0, not {0}")]
    Budget(f64),
    /// HiGHS failed.
    #[error("{0}")]
    Solver(String),
    /// Program (1), a bound on cuts or an arc model was asked for under a rule that it cannot express.
    #[error("with {0} there is no arc model to export and no program (1)")]
    Rule(multiroute_graph::Rule),
    /// The growth, or its product with a demand, is out of range.
    #[error(
        "the growth must be above 0 and keep all demands between 1e-100 and 1e100, which {0} does not"
    )]
    Growth(f64),
    /// The size of a module is out of range.
    #[error("a module must have a size from 1e-100 to 1e100, not {0}")]
    Module(f64),
    /// No routes were found for the pair with these ends, so no capacity makes its demand fit.
    #[error("no capacity makes the demand from {:?} to {:?} fit, as it lacks its routes", .0[0].as_str(), .0[1].as_str())]
    Unroutable([multiroute_graph::Name; 2]),
    /// The search for an order found no room for the pair with these ends. An order may exist all the same.
    #[error("the search found no room for the demand from {:?} to {:?} among the links that cannot grow, and no proof that there is none", .0[0].as_str(), .0[1].as_str())]
    NoRoom([multiroute_graph::Name; 2]),
    /// So many modules of this size might be needed that they cannot be counted.
    #[error(
        "a module of size {0:e} is too small: the demands together are over 1e15 times as much"
    )]
    TinyModule(f64),
    /// A size of module was given, and every edge has modules of its own on offer.
    #[error("one size of module does not apply where every link has modules of its own")]
    SpareModule,
}

impl From<multiroute_routing::Error> for Error {
    fn from(error: multiroute_routing::Error) -> Self {
        match error {
            multiroute_routing::Error::Gap(gap) => Self::Gap(gap),
            _ => Self::NoRoutes,
        }
    }
}
