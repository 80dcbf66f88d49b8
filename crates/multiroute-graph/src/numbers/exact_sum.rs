//! Sums of floats without rounding error.
//!
//! A claim must lie on the safe side of its witness, so it is summed exactly and rounded once, in
//! a chosen direction. The sum is kept as floats whose bits do not overlap (Shewchuk's expansions).
//! An addition takes time linear in their number, which is two or three in practice.

/// The exact sum of some finite floats and of products of two floats.
///
/// It is exact as long as nothing overflows and no product falls below 1e-290.
///
/// ```
/// use multiroute_graph::ExactSum;
///
/// let sum: ExactSum = [0.1, 0.2].into_iter().collect();
/// assert_eq!((sum.round_down(), sum.round_up()), (0.3, 0.30000000000000004));
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExactSum {
    /// Non-zero, and rising in magnitude.
    parts: Vec<f64>,
}

impl ExactSum {
    /// Zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a number.
    pub fn add(&mut self, mut value: f64) {
        self.parts.retain_mut(|part| {
            let sum = value + *part;
            let from_part = sum - value;
            *part = (value - (sum - from_part)) + (*part - from_part);
            value = sum;
            *part != 0.0
        });
        if value != 0.0 {
            self.parts.push(value);
        }
    }

    /// Adds another sum.
    pub fn add_sum(&mut self, other: &Self) {
        other.parts.iter().for_each(|&part| self.add(part));
    }

    /// Adds the exact product of two numbers.
    pub fn add_product(&mut self, left: f64, right: f64) {
        let product = left * right;
        self.add(left.mul_add(right, -product));
        self.add(product);
    }

    /// The exact product of the sum and a number.
    #[must_use]
    pub fn times(&self, factor: f64) -> Self {
        let mut product = Self::new();
        for &part in &self.parts {
            product.add_product(part, factor);
        }
        product
    }

    /// The largest float that is at most the sum.
    pub fn round_down(&self) -> f64 {
        self.divide_down(&Self::from(1.0))
    }

    /// The smallest float that is at least the sum.
    pub fn round_up(&self) -> f64 {
        self.divide_up(&Self::from(1.0))
    }

    /// The largest float that is at most the sum divided by a positive `divisor`.
    pub fn divide_down(&self, divisor: &Self) -> f64 {
        // Adding 0 turns −0 into 0.
        -self.times(-1.0).divide_up(divisor) + 0.0
    }

    /// The smallest float that is at least the sum divided by a positive `divisor`.
    pub fn divide_up(&self, divisor: &Self) -> f64 {
        /// An estimate is off by a few units in the last place. The cap only matters outside the
        /// range where the sum is exact.
        const MOST_STEPS: usize = 64;
        let suffices = |quotient: f64| {
            let mut excess = divisor.times(quotient);
            self.parts.iter().for_each(|part| excess.add(-part));
            excess.parts.last().is_none_or(|&largest| largest > 0.0)
        };
        let mut quotient = self.estimate() / divisor.estimate();
        if quotient == 0.0 || !quotient.is_finite() {
            return quotient;
        }
        for _ in 0..MOST_STEPS {
            if !suffices(quotient) {
                quotient = quotient.next_up();
            } else if suffices(quotient.next_down()) {
                quotient = quotient.next_down();
            } else {
                break;
            }
        }
        quotient
    }

    /// Largest part first, so that parts which nearly cancel do so before anything is rounded.
    fn estimate(&self) -> f64 {
        self.parts.iter().rev().fold(0.0, |sum, part| sum + part)
    }
}

impl From<f64> for ExactSum {
    fn from(value: f64) -> Self {
        [value].into_iter().collect()
    }
}

impl FromIterator<f64> for ExactSum {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut sum = Self::new();
        values.into_iter().for_each(|value| sum.add(value));
        sum
    }
}
