//! Why an input was refused.

use multiroute_graph::{EdgeId, Instance, PairId, Rule};

use crate::Algorithm;

/// Why lengths could not be rounded or a cut could not be improved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RoundingError {
    /// The number of routes is 0.
    #[error("the number of routes must be at least 1")]
    NoRoutes,
    /// There is not one length for each edge.
    #[error("there are {edges} edges but {lengths} lengths")]
    LengthCount {
        /// How many edges the instance has.
        edges: usize,
        /// How many lengths were given.
        lengths: usize,
    },
    /// There is not one list of excused lengths for each pair.
    #[error("there are {pairs} pairs but {lists} lists of excused lengths")]
    ListCount {
        /// How many pairs the instance has.
        pairs: usize,
        /// How many lists were given.
        lists: usize,
    },
    /// A length is negative, infinite or not a number.
    #[error("a length must be a finite number of at least 0, but edge {edge} has {length:?}")]
    Length {
        /// The edge.
        edge: EdgeId,
        /// Its length.
        length: f64,
    },
    /// The id belongs to no edge of the instance.
    #[error("there is no edge at position {0}")]
    UnknownEdge(EdgeId),
    /// Some edge-disjoint paths of a pair are too short.
    #[error(
        "the lengths are infeasible for pair {pair} (\"{}\" to \"{}\"): it has a bundle of {paths} \
         whose length is {length}, and needs {needed}",
        ends[0], ends[1]
    )]
    Infeasible {
        /// The first such pair.
        pair: PairId,
        /// The names of its ends.
        ends: [String; 2],
        /// How many paths.
        paths: usize,
        /// Their total length.
        length: f64,
        /// The least total that is feasible.
        needed: f64,
    },
    /// A pair's excused lengths are too many, or leave its ends too near.
    #[error(
        "the excused lengths are infeasible for pair {pair} (\"{}\" to \"{}\"): they total {total}, \
         which must not exceed the routes less 1, and put its ends {distance} apart, which must be 1",
        ends[0], ends[1]
    )]
    Excused {
        /// The first such pair.
        pair: PairId,
        /// The names of its ends.
        ends: [String; 2],
        /// The sum of its excused lengths.
        total: f64,
        /// The distance between its ends with both kinds of length, up to 1.
        distance: f64,
    },
    /// The lengths are too short for program (11).
    #[error(
        "the lengths are infeasible: demand times shortest bundle must total 1 over the pairs, not {0}"
    )]
    Unnormalised(f64),
    /// The algorithm is for another number of routes.
    #[error("{algorithm} cannot round lengths for {routes} routes")]
    Routes {
        /// The algorithm that was asked for.
        algorithm: Algorithm,
        /// The number of routes of the lengths.
        routes: usize,
    },
    /// The algorithm is for pairs that share a terminal.
    #[error("{0} needs a node that is an end of every pair, and there is none")]
    NoCommonSource(Algorithm),
    /// The edges leave a pair with too many routes.
    #[error("the edges are not a cut: pair {pair} (\"{}\" to \"{}\") keeps its routes", ends[0], ends[1])]
    NotACut {
        /// The first such pair.
        pair: PairId,
        /// The names of its ends.
        ends: [String; 2],
    },
    /// The instance has a rule that the paper's model lacks, and that only the search obeys.
    #[error("the paper's rounding does not hold with {0}")]
    BeyondPaper(Rule),
    /// The instance has risk groups.
    #[error("cuts do not take risk groups")]
    Risks,
    /// The instance has limits on a route.
    #[error("cuts do not take limits on a route")]
    Limits,
}

/// Refuses what no function of this crate takes.
pub(crate) fn check_question(instance: &Instance, routes: usize) -> Result<(), RoundingError> {
    match routes {
        0 => Err(RoundingError::NoRoutes),
        _ if !instance.risks().is_empty() => Err(RoundingError::Risks),
        _ if instance.rule_beyond_view().is_some() => Err(RoundingError::Limits),
        _ => Ok(()),
    }
}

/// The names of a pair's ends, for an error.
pub(crate) fn names(instance: &Instance, pair: PairId) -> [String; 2] {
    let ends = instance.pairs()[pair.index()].ends();
    ends.map(|end| instance.nodes()[end.index()].name.to_string())
}
