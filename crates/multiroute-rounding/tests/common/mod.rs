//! The check of one run, for the tests of this crate.

use multiroute_graph::Instance;
use multiroute_rounding::{Fractional, Rounding, audit};
use multiroute_testkit::trace::Traced;

/// Checks a traced run by an independent connectivity test and by its audit.
pub fn check(
    instance: &Instance,
    routes: usize,
    lengths: &[f64],
    fractional: &Fractional<'_>,
    rounding: &Rounding,
) -> Result<(), String> {
    let traced = Traced {
        instance,
        routes,
        lengths,
        cut: &rounding.cut,
        factor: rounding.factor,
        trace: &rounding.trace,
        audit: &audit(fractional, rounding),
    };
    traced.check()
}
