//! The number types that edge lengths can have, and how a search looks them up.

use std::fmt::Debug;
use std::ops::{Add, Sub};

mod sealed {
    /// Sums for the innermost loops, where checks for overflow cost a tenth of the time. The limit on the
    /// lengths' total rules it out, and a debug build still checks.
    pub trait Sealed {
        fn plus(self, other: Self) -> Self;
        fn minus(self, other: Self) -> Self;
    }
}

/// A type for edge lengths: `f64`, or `i64` and `i128` for exact results.
///
/// Lengths must not be negative, and four times their total must be below [`Length::INFINITE`].
pub trait Length:
    sealed::Sealed + Copy + Debug + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Send + Sync
{
    /// No length.
    const ZERO: Self;
    /// More than any path is long.
    const INFINITE: Self;
}

macro_rules! length_type {
    ($type:ty, $zero:expr, $infinite:expr, $plus:ident, $minus:ident) => {
        impl sealed::Sealed for $type {
            #[inline]
            fn plus(self, other: Self) -> Self {
                if cfg!(debug_assertions) {
                    self + other
                } else {
                    self.$plus(other)
                }
            }

            #[inline]
            fn minus(self, other: Self) -> Self {
                if cfg!(debug_assertions) {
                    self - other
                } else {
                    self.$minus(other)
                }
            }
        }

        impl Length for $type {
            const ZERO: Self = $zero;
            const INFINITE: Self = $infinite;
        }
    };
}

length_type!(f64, 0.0, f64::INFINITY, add, sub);
length_type!(i64, 0, i64::MAX, wrapping_add, wrapping_sub);
length_type!(i128, 0, i128::MAX, wrapping_add, wrapping_sub);

/// Lengths by edge or by arc.
#[derive(Clone, Copy, Debug)]
pub struct Lengths<'a, L> {
    values: &'a [L],
    /// Turns an arc's position into that of its length.
    shift: u32,
}

impl<'a, L: Length> Lengths<'a, L> {
    /// One for each edge.
    pub fn by_edge(values: &'a [L]) -> Self {
        Self { values, shift: 1 }
    }

    /// Two for each edge: from its first end, and from its second.
    pub fn each_way(values: &'a [[L; 2]]) -> Self {
        let values = values.as_flattened();
        Self { values, shift: 0 }
    }

    #[inline]
    pub(super) fn of(self, arc: usize) -> L {
        self.values[arc >> self.shift]
    }
}
