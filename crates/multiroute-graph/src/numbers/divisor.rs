//! Every cut costs a multiple of the capacities' common divisor, so a bound may rise to one.

use crate::ExactSum;

/// The greatest number of which some capacities are all whole multiples.
///
/// ```
/// use multiroute_graph::Divisor;
///
/// let divisor = Divisor::of(&[155.0, 0.0, 620.0]);
/// assert_eq!((divisor.get(), divisor.round_up(752.9)), (155.0, 775.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Divisor(f64);

impl Divisor {
    /// The divisor of finite capacities. The remainder of two floats is exact, so Euclid's
    /// algorithm is too.
    pub fn of(capacities: &[f64]) -> Self {
        Self(capacities.iter().fold(0.0, |mut divisor, &capacity| {
            let mut other = capacity;
            while other > 0.0 {
                (divisor, other) = (other, divisor % other);
            }
            divisor
        }))
    }

    /// The number itself, which is 0 if all capacities are.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The least multiple that is at least `bound`, rounded down to a float.
    pub fn round_up(self, bound: f64) -> f64 {
        if self.0 == 0.0 || bound % self.0 == 0.0 {
            return bound;
        }
        let terms = [bound, -(bound % self.0), self.0];
        terms.into_iter().collect::<ExactSum>().round_down()
    }
}

#[cfg(test)]
mod tests {
    use super::Divisor;

    #[test]
    fn a_bound_rises_to_the_next_multiple() {
        let raised = |capacities: &[f64], bound| Divisor::of(capacities).round_up(bound);
        assert_eq!(raised(&[1.5, 2.25], 3.0), 3.0);
        assert_eq!(raised(&[1.5, 2.25], 3.01), 3.75);
        assert_eq!(raised(&[0.1, 0.3], 0.15), 0.15);
        assert_eq!(raised(&[0.0], 0.0), 0.0);
    }
}
