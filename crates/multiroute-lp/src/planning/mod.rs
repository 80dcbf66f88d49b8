//! What a planner wants beyond an optimum: exact purchases, whole modules and no needless detours.

pub(crate) mod detours;
pub(crate) mod upgrade;

mod crumbs;
mod modules;
mod purchase;
mod rerouter;
