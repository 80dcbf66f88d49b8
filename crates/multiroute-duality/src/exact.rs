//! Non-negative numbers without rounding error.
//!
//! A float is an integer times a power of two, and so is every sum and product of floats.
//! Quotients are kept as fractions and compared by cross-multiplying.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul};

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd};

/// `units` · 2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    units: UBig,
    exponent: i32,
}

impl Dyadic {
    pub(crate) fn new(units: UBig, exponent: i32) -> Self {
        Self { units, exponent }
    }

    /// The magnitude of a finite float.
    pub(crate) fn of(value: f64) -> Self {
        let (units, exponent) = decompose(value);
        Self::new(units.into(), exponent)
    }

    pub(crate) fn whole(count: usize) -> Self {
        Self::new(count.into(), 0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.units.is_zero()
    }

    /// The largest number of which both are whole multiples.
    fn common_divisor(&self, other: &Self) -> Self {
        if self.is_zero() {
            return other.clone();
        }
        let (left, right, exponent) = self.align(other);
        Self::new(left.gcd(right), exponent)
    }

    /// The least multiple of `step` that is no smaller. A step of zero changes nothing.
    fn next_multiple_of(&self, step: &Self) -> Self {
        if step.is_zero() {
            return self.clone();
        }
        let (units, step, exponent) = self.align(step);
        Self::new(divide_up(units, &step) * step, exponent)
    }

    /// The least multiple of the capacities' common divisor that is no smaller.
    pub(crate) fn round_up_to_divisor(&self, capacities: &[f64]) -> Self {
        let divisor = capacities.iter().fold(Self::default(), |divisor, &next| {
            divisor.common_divisor(&Self::of(next))
        });
        self.next_multiple_of(&divisor)
    }

    /// How many whole times a positive `divisor` goes into it, and what is left.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (units, divisor, exponent) = self.align(divisor);
        let whole = Self::new(&units / &divisor, 0);
        (whole, Self::new(units % divisor, exponent))
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// The difference, or zero if that is negative.
    pub(crate) fn saturating_sub(&self, other: &Self) -> Self {
        let (left, right, exponent) = self.align(other);
        Self::new(
            if left > right {
                left - right
            } else {
                UBig::ZERO
            },
            exponent,
        )
    }

    /// The quotient by a positive `divisor`.
    pub(crate) fn over(self, divisor: Self) -> Fraction {
        Fraction {
            numerator: self,
            denominator: divisor,
        }
    }

    pub(crate) fn round_up(&self) -> f64 {
        Fraction::from(self.clone()).round_up()
    }

    pub(crate) fn round_down(&self) -> f64 {
        Fraction::from(self.clone()).round_down()
    }

    /// Both numbers in the finer of their units, and the exponent of that unit.
    fn align(&self, other: &Self) -> (UBig, UBig, i32) {
        let exponent = self.exponent.min(other.exponent);
        let units = |number: &Self| &number.units << (number.exponent - exponent) as usize;
        (units(self), units(other), exponent)
    }
}

impl Add for Dyadic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (left, right, exponent) = self.align(&other);
        Self::new(left + right, exponent)
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.units * &other.units, self.exponent + other.exponent)
    }
}

impl Sum for Dyadic {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (left, right, _) = self.align(other);
        Some(left.cmp(&right))
    }
}

/// A quotient with a positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    numerator: Dyadic,
    denominator: Dyadic,
}

impl Fraction {
    pub(crate) fn min(self, other: Self) -> Self {
        if &other.numerator * &self.denominator < &self.numerator * &other.denominator {
            other
        } else {
            self
        }
    }

    /// The largest finite float that is no larger. Non-negative floats are ordered as their bits
    /// are, so bisection finds it.
    pub(crate) fn round_down(&self) -> f64 {
        let (mut fits, mut exceeds) = (0, f64::INFINITY.to_bits());
        while exceeds - fits > 1 {
            let middle = u64::midpoint(fits, exceeds);
            if self.scaled(f64::from_bits(middle)) <= self.numerator {
                fits = middle;
            } else {
                exceeds = middle;
            }
        }
        f64::from_bits(fits)
    }

    /// The smallest float that is no smaller, which may be infinity.
    pub(crate) fn round_up(&self) -> f64 {
        let below = self.round_down();
        if self.scaled(below) == self.numerator {
            below
        } else {
            below.next_up()
        }
    }

    fn scaled(&self, value: f64) -> Dyadic {
        &Dyadic::of(value) * &self.denominator
    }
}

impl From<Dyadic> for Fraction {
    fn from(number: Dyadic) -> Self {
        number.over(Dyadic::whole(1))
    }
}

/// The coarsest power of two of which some finite floats are all whole multiples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    exponent: i32,
}

impl Grid {
    pub(crate) fn holding(values: impl Iterator<Item = f64>) -> Self {
        let exponents = values
            .filter(|&value| value != 0.0)
            .map(|value| decompose(value).1);
        Self {
            exponent: exponents.min().unwrap_or(0),
        }
    }

    /// The fewest units that make at least `value`: exact for the floats that the grid holds.
    pub(crate) fn units(self, value: f64) -> UBig {
        let (units, exponent) = decompose(value);
        let shift = exponent.abs_diff(self.exponent) as usize;
        if exponent >= self.exponent {
            UBig::from(units) << shift
        } else {
            divide_up(units.into(), &(UBig::ONE << shift))
        }
    }

    /// The coarsest grid that holds all that this one does, and these numbers too.
    pub(crate) fn refined(self, numbers: &[Dyadic]) -> Self {
        let exponents = numbers.iter().map(|number| number.exponent);
        Self {
            exponent: exponents.fold(self.exponent, i32::min),
        }
    }

    /// This grid, or the finest coarser one on which `total` takes no more than so many bits.
    pub(crate) fn fitting(self, total: &Dyadic, bits: usize) -> Self {
        let excess = self.units_below(total).bit_len().saturating_sub(bits);
        Self {
            exponent: self.exponent + excess as i32,
        }
    }

    /// The most units that make no more than a number.
    pub(crate) fn units_below(self, number: &Dyadic) -> UBig {
        let shift = number.exponent.abs_diff(self.exponent) as usize;
        match number.exponent >= self.exponent {
            true => &number.units << shift,
            false => &number.units >> shift,
        }
    }

    /// The units of a number that the grid was refined for.
    pub(crate) fn units_of(self, number: &Dyadic) -> UBig {
        &number.units << (number.exponent - self.exponent) as usize
    }

    pub(crate) fn value(self, units: UBig) -> Dyadic {
        Dyadic::new(units, self.exponent)
    }
}

pub(crate) fn divide_up(dividend: UBig, divisor: &UBig) -> UBig {
    (dividend + divisor - UBig::ONE) / divisor
}

/// The odd integer and the power of two whose product is the magnitude of a finite float.
fn decompose(value: f64) -> (u64, i32) {
    let bits = value.abs().to_bits();
    let (biased, fraction) = ((bits >> 52) as i32, bits & ((1 << 52) - 1));
    let (units, exponent) = match (biased, fraction) {
        (0, 0) => return (0, 0),
        (0, _) => (fraction, -1074),
        _ => (fraction | 1 << 52, biased - 1075),
    };
    let zeros = units.trailing_zeros();
    (units >> zeros, exponent + zeros as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn enclosure(number: impl Into<Fraction>) -> (f64, f64) {
        let number = number.into();
        (number.round_down(), number.round_up())
    }

    #[test]
    fn floats_come_back_unchanged() {
        for value in [0.0, 5e-324, f64::MIN_POSITIVE, 0.1, 1.0, 3e200, f64::MAX] {
            assert_eq!(enclosure(Dyadic::of(value)), (value, value));
        }
    }

    #[test]
    fn other_numbers_lie_between_neighbouring_floats() {
        let of = Dyadic::of;
        assert_eq!(enclosure(of(0.1) + of(0.2)), (0.3, 0.3_f64.next_up()));
        assert_eq!(enclosure(of(1.0) + of(5e-324)), (1.0, 1.0_f64.next_up()));
        assert_eq!(enclosure(&of(1e-300) * &of(1e-300)), (0.0, 5e-324));
        assert_eq!(enclosure(&of(1e300) * &of(1e9)), (f64::MAX, f64::INFINITY));
        let third = 1.0_f64 / 3.0;
        assert_eq!(enclosure(of(1.0).over(of(3.0))), (third, third.next_up()));
    }

    #[test]
    fn multiples_of_a_common_divisor() {
        let step = [0.0, 4.5, 0.0, 7.5]
            .map(Dyadic::of)
            .iter()
            .fold(Dyadic::default(), |step, next| step.common_divisor(next));
        assert_eq!(step, Dyadic::of(1.5));
        for (value, multiple) in [(0.0, 0.0), (3.0, 3.0), (3.0_f64.next_up(), 4.5)] {
            assert_eq!(
                Dyadic::of(value).next_multiple_of(&step),
                Dyadic::of(multiple)
            );
        }
    }
}
