//! Lengths: their checks, their exact form on a grid, and the paths under them.

pub(crate) mod each_pair;
pub(crate) mod fractional;
pub(crate) mod grid;
pub(crate) mod lift;
pub(crate) mod paths;
