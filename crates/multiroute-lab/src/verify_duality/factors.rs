//! The proven factors in closed form.
//!
//! They are stated here apart from the rounding's own code, so that an answer cannot pass by
//! claiming a larger factor.

use multiroute::Instance;

/// A rounding may stretch its lengths by a solver's noise, and its factor with them.
pub(super) const ERROR: f64 = 1e-5;

/// The guarantee on cut over O1 that applies to these pairs, with its scope in words.
pub(super) fn cut(active: &Instance, routes: usize) -> Option<(&'static str, f64)> {
    let pairs = active.pairs();
    let is_common = |end| pairs.iter().all(|pair| pair.ends().contains(&end));
    let one_source = pairs.first()?.ends().into_iter().any(is_common);
    factor(routes, pairs.len(), one_source)
}

/// The most that the guarantee on ratio over λ can be, whichever pairs the rounding picks.
pub(super) fn sparsest(active: &Instance, routes: usize) -> Option<f64> {
    let demands = active
        .pairs()
        .iter()
        .map(|pair| pair.demand)
        .filter(|&demand| demand > 0.0);
    let (_, rounding) = factor(routes, demands.clone().count(), false)?;
    let spread = demands.clone().sum::<f64>() / demands.reduce(f64::min)?;
    Some(routes as f64 * rounding * (1.0 + spread.ln()))
}

fn factor(routes: usize, pairs: usize, one_source: bool) -> Option<(&'static str, f64)> {
    let log = (pairs as f64 + 1.0).ln();
    let levels = f64::from((pairs + 1).ilog2());
    let two_routes = 4.0 * log * (levels + 1.0);
    Some(match (routes, one_source) {
        (1, _) => ("h = 1", 4.0 * log),
        (2, true) => ("h = 2, one source", 4.0 * log),
        (2, false) => ("h = 2, any pairs", two_routes),
        (3, true) => (
            "h = 3, one source",
            6.0 * log * (levels + 1.0) + 6.0 * levels,
        ),
        (3, false) => {
            let sweeps = 18.0 * log * (1.0 + levels * (levels + 1.0) / 2.0);
            (
                "h = 3, any pairs",
                sweeps + 36.0 * levels * levels * (1.0 + two_routes),
            )
        }
        _ => return None,
    })
}
