//! Lengths as integers, in which the oracle is exact.

use multiroute_graph::Length;

/// The largest power of two that is at most a positive, normal `value`.
pub fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}

/// An integer type that lengths are rounded to.
pub trait Whole: Length + Ord {
    /// The lengths may total 2 to this power, which leaves the room that [`Length`] asks for.
    const BITS_OF_TOTAL: i32;
    /// The shortest length above zero.
    const ONE: Self;

    /// The largest that is at most a number that is not negative.
    fn below(value: f64) -> Self;

    /// The largest float that is no larger.
    fn to_f64(self) -> f64;

    /// One of so many equal parts, rounded up.
    fn share(self, parts: usize) -> Self;
}

macro_rules! whole_type {
    ($type:ty) => {
        impl Whole for $type {
            const BITS_OF_TOTAL: i32 = <$type>::BITS as i32 - 5;
            const ONE: Self = 1;

            fn below(value: f64) -> Self {
                value as Self
            }

            fn to_f64(self) -> f64 {
                let nearest = self as f64;
                if nearest as Self > self {
                    nearest.next_down()
                } else {
                    nearest
                }
            }

            fn share(self, parts: usize) -> Self {
                self.unsigned_abs().div_ceil(parts as _) as Self
            }
        }
    };
}

whole_type!(i64);
whole_type!(i128);

/// Lengths rounded down to whole multiples of a power of two.
pub struct Grid<L> {
    /// The lengths, in steps.
    pub lengths: Vec<L>,
    /// That power of two.
    pub step: f64,
}

impl<L: Whole> Grid<L> {
    /// The finest on which the lengths may be added up `times` over.
    pub fn new(lengths: &[f64], times: usize) -> Self {
        let step = Self::step(lengths.iter().sum::<f64>() * times as f64);
        Self {
            lengths: lengths
                .iter()
                .map(|length| L::below(length / step))
                .collect(),
            step,
        }
    }

    fn step(total: f64) -> f64 {
        let step = power_of_two_below(total) * 2_f64.powi(1 - L::BITS_OF_TOTAL);
        step.max(f64::MIN_POSITIVE)
    }

    /// The number that so many steps make, rounded down. It is exact for the grid's own lengths.
    pub fn value(&self, steps: L) -> f64 {
        steps.to_f64() * self.step
    }
}

impl Grid<i64> {
    /// The same where an infinite length bars its channel. It becomes a barrier, which is returned too: a length
    /// that no bundle over the other channels reaches.
    pub fn with_barriers(lengths: &[f64], times: usize) -> (Self, i64) {
        let (mut total, mut barred) = (0.0, 0);
        for &length in lengths {
            total += if length < f64::INFINITY { length } else { 0.0 };
            barred += usize::from(length == f64::INFINITY);
        }
        let step = Self::step(2.0 * total * (times * (barred + 1)) as f64);
        let (barrier, scale) = (i64::below(1.5 * total / step) + 1, 1.0 / step);
        let whole = |length: &f64| i64::below(length * scale).min(barrier);
        let lengths = lengths.iter().map(whole).collect();
        (Self { lengths, step }, barrier)
    }
}

/// Whether these numbers lie so far apart that a 64-bit grid is too coarse for lengths that follow them:
/// the least would keep fewer than 29 of the 59 bits, which is what a gap of 1e-9 needs.
pub fn are_far_apart(numbers: &[f64]) -> bool {
    let least = numbers
        .iter()
        .copied()
        .filter(|&number| number > 0.0)
        .fold(f64::INFINITY, f64::min);
    numbers.iter().sum::<f64>() / least > f64::from(1 << 30)
}
