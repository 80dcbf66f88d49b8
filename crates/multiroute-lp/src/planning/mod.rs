//! What a planner wants beyond an optimum: routes, weak points, whole modules and no needless detours.

pub(crate) mod detours;
pub(crate) mod routes;
pub(crate) mod upgrade;

mod modules;
mod purchase;
mod rerouter;
mod weak_points;
