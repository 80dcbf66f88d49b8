//! Each commodity's shortest bundle under any lengths.
//!
//! A `pass` runs the oracle, which obeys the rules of the view. Where its bundle breaks another rule,
//! `cases` branches, and has the `router` lay one route at a time.

pub(crate) mod pass;

mod cases;
mod route;
mod router;
