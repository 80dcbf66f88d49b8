//! Each commodity's shortest bundle under any lengths.
//!
//! A `pass` runs the oracle, which obeys the rules of the view. Where its bundle breaks another rule,
//! `cases` branches, and has the `router` lay one route at a time: by `labels`, if it has limits.

pub(crate) mod pass;

mod cases;
mod labels;
mod route;
mod router;
