//! The number types that edge lengths can have.

use std::fmt::Debug;
use std::ops::{Add, Sub};

mod sealed {
    pub trait Sealed {}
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
    ($type:ty, $zero:expr, $infinite:expr) => {
        impl sealed::Sealed for $type {}
        impl Length for $type {
            const ZERO: Self = $zero;
            const INFINITE: Self = $infinite;
        }
    };
}

length_type!(f64, 0.0, f64::INFINITY);
length_type!(i64, 0, i64::MAX);
length_type!(i128, 0, i128::MAX);
