//! The rounding algorithms by name, and the constants of their guarantees.

use std::fmt;

/// One of the rounding algorithms. Each of the paper's has a module of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// One route: [`region_growing`](crate::region_growing).
    RegionGrowing,
    /// Algorithm A: [`two_routes_one_source`](crate::two_routes_one_source).
    TwoRoutesOneSource,
    /// Algorithm B: [`three_routes_one_source`](crate::three_routes_one_source).
    ThreeRoutesOneSource,
    /// Algorithm C: [`two_routes_any_pairs`](crate::two_routes_any_pairs).
    TwoRoutesAnyPairs,
    /// Algorithm D: [`three_routes_any_pairs`](crate::three_routes_any_pairs).
    ThreeRoutesAnyPairs,
    /// Any number of routes, with no proven factor: [`general_sweep`](crate::general_sweep).
    GeneralSweep,
    /// No rounding and no proven factor: [`best_cut`](crate::best_cut) under a rule beyond the paper.
    LocalSearch,
}

impl Algorithm {
    /// The algorithm with the best guarantee.
    pub(crate) fn best_for(routes: usize, common_source: bool) -> Self {
        match (routes, common_source) {
            (1, _) => Self::RegionGrowing,
            (2, true) => Self::TwoRoutesOneSource,
            (2, false) => Self::TwoRoutesAnyPairs,
            (3, true) => Self::ThreeRoutesOneSource,
            (3, false) => Self::ThreeRoutesAnyPairs,
            _ => Self::GeneralSweep,
        }
    }

    /// The proven multiple of the lengths' cost that a cut for this many pairs stays within.
    pub fn factor(self, pairs: usize) -> Option<f64> {
        let (log, levels) = (log_pairs(pairs), level_limit(pairs) as f64);
        let sweeps = log * self.volume_factor(pairs)? / self.least_width()?;
        Some(match self {
            Self::ThreeRoutesOneSource => sweeps + 6.0 * levels,
            Self::ThreeRoutesAnyPairs => {
                let closing = Self::TwoRoutesAnyPairs.factor(pairs)?;
                sweeps + 36.0 * levels * levels * (1.0 + closing)
            }
            _ => sweeps,
        })
    }

    /// The width that the good radii of each sweep have at least.
    pub(crate) fn least_width(self) -> Option<f64> {
        match self {
            Self::RegionGrowing | Self::TwoRoutesOneSource => Some(1.0 / 2.0),
            Self::ThreeRoutesOneSource => Some(1.0 / 6.0),
            Self::TwoRoutesAnyPairs => Some(1.0 / 4.0),
            Self::ThreeRoutesAnyPairs => Some(1.0 / 18.0),
            Self::GeneralSweep | Self::LocalSearch => None,
        }
    }

    /// The multiple of the lengths' cost that the balls' volumes total at most.
    pub(crate) fn volume_factor(self, pairs: usize) -> Option<f64> {
        let levels = level_limit(pairs) as f64;
        match self {
            Self::RegionGrowing | Self::TwoRoutesOneSource => Some(2.0),
            Self::ThreeRoutesOneSource | Self::TwoRoutesAnyPairs => Some(levels + 1.0),
            Self::ThreeRoutesAnyPairs => Some(1.0 + levels * (levels + 1.0) / 2.0),
            Self::GeneralSweep | Self::LocalSearch => None,
        }
    }

    pub(crate) fn handles(self, routes: usize) -> bool {
        self == Self::GeneralSweep || self == Self::best_for(routes, self.needs_common_source())
    }

    pub(crate) fn needs_common_source(self) -> bool {
        matches!(self, Self::TwoRoutesOneSource | Self::ThreeRoutesOneSource)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RegionGrowing => "region growing",
            Self::TwoRoutesOneSource => "2-route ball growing for one source",
            Self::ThreeRoutesOneSource => "multilevel ball growing for one source",
            Self::TwoRoutesAnyPairs => "2-route ball growing",
            Self::ThreeRoutesAnyPairs => "multilevel ball growing",
            Self::GeneralSweep => "the general sweep",
            Self::LocalSearch => "local search",
        })
    }
}

/// L = ⌊log₂(k + 1)⌋. No pairs count as one.
pub(crate) fn level_limit(pairs: usize) -> usize {
    pairs.max(1).saturating_add(1).ilog2() as usize
}

/// Λ = ln(k + 1). No pairs count as one.
pub(crate) fn log_pairs(pairs: usize) -> f64 {
    (pairs.max(1) as f64 + 1.0).ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_are_those_of_the_closed_forms() {
        let (log, l) = (101_f64.ln(), 6.0);
        let closing = 144.0 * log * l * l * (l + 1.0);
        for (algorithm, expected) in [
            (Algorithm::RegionGrowing, 4.0 * log),
            (Algorithm::TwoRoutesOneSource, 4.0 * log),
            (
                Algorithm::ThreeRoutesOneSource,
                6.0 * log * (l + 1.0) + 6.0 * l,
            ),
            (Algorithm::TwoRoutesAnyPairs, 4.0 * log * (l + 1.0)),
            (
                Algorithm::ThreeRoutesAnyPairs,
                18.0 * log * (1.0 + l * (l + 1.0) / 2.0) + 36.0 * l * l + closing,
            ),
        ] {
            let factor = algorithm.factor(100).unwrap();
            assert!((factor / expected - 1.0).abs() < 1e-12, "{algorithm}");
        }
        assert_eq!(Algorithm::GeneralSweep.factor(100), None);
    }
}
