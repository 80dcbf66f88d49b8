//! Why no routes were sought.

/// Why no routes were sought. Neither a lack of routes nor running out of time is an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of routes is 0.
    #[error("the number of routes must be at least 1")]
    NoRoutes,
    /// The gap is negative, 1 or more, or not a number.
    #[error("the gap must be at least 0 and less than 1, not {0}")]
    Gap(f64),
}
