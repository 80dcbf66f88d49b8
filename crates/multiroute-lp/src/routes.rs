//! The routes of `multiroute-routing`, under this crate's options and errors.

use multiroute_graph::{Answer, Control, Instance};
use multiroute_routing as routing;

use crate::{Error, Options};

/// [`multiroute_routing::routes()`], at the options' gap or else at 0.
///
/// # Errors
///
/// If `routes` is 0, or the gap is out of range.
pub fn routes(instance: &Instance, routes: usize, options: &Options) -> Result<Answer, Error> {
    let settings = routing::Options::new(routes)
        .with_gap(options.gap.unwrap_or(0.0))
        .with_control(options.control.clone());
    Ok(routing::routes(instance, &settings)?)
}

/// Like [`routes()`], but with any routes that obey the rules and without weak points: the quick way to
/// learn how many routes each pair has under risk groups or limits. It claims no value.
///
/// # Errors
///
/// If `routes` is 0.
pub fn any_routes(instance: &Instance, routes: usize, control: &Control) -> Result<Answer, Error> {
    Options::new().checked_gap(instance, routes)?;
    Ok(routing::internal::any_routes(instance, routes, control))
}
