//! What a planner wants beyond an optimum: exact purchases, orders in whole modules, and no needless detours.

pub(crate) mod detours;
pub(crate) mod order;
pub(crate) mod upgrade;

mod crumbs;
mod modules;
mod node_bound;
mod node_rows;
mod purchase;
mod rerouter;
