//! The rules that every format shares.
//!
//! A parser only reports what its file lists, into a [`Draft`]. Capacities, opposite arcs, loops,
//! repeated demands and the limits are settled here. The draft is much smaller than an instance,
//! so a file past a limit is refused before much memory is spent.

mod arcs;
pub(crate) mod capacity;
mod demands;
mod draft;
pub(crate) mod names;
mod nodes;
pub(crate) mod number;
mod store;

pub(crate) use demands::Demands;
pub(crate) use draft::{Direction, Draft, Link};
pub(crate) use nodes::{NodeDetails, Nodes};
