//! Every cut costs a multiple of the capacities' common divisor, so a bound may rise to one.

use multiroute_graph::{ExactSum, Instance};

/// The least multiple of the capacities' greatest common divisor that is at least `bound`, rounded
/// down to a float. The remainder of two floats is exact, so Euclid's algorithm is too.
pub(crate) fn round_up_to_divisor(instance: &Instance, bound: f64) -> f64 {
    let divisor = instance.edges().iter().fold(0.0, |mut divisor, edge| {
        let mut other = edge.capacity;
        while other > 0.0 {
            (divisor, other) = (other, divisor % other);
        }
        divisor
    });
    if divisor == 0.0 || bound % divisor == 0.0 {
        return bound;
    }
    [bound, -(bound % divisor), divisor]
        .into_iter()
        .collect::<ExactSum>()
        .round_down()
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::random::build;

    use super::round_up_to_divisor;

    #[test]
    fn a_bound_rises_to_the_next_multiple() {
        let raised = |capacities: &[f64], bound| {
            let edges: Vec<_> = capacities
                .iter()
                .map(|&capacity| (0, 1, capacity))
                .collect();
            round_up_to_divisor(&build(2, &edges, &[]), bound)
        };
        assert_eq!(raised(&[155.0, 0.0, 620.0], 752.9), 775.0);
        assert_eq!(raised(&[1.5, 2.25], 3.0), 3.0);
        assert_eq!(raised(&[1.5, 2.25], 3.01), 3.75);
        assert_eq!(raised(&[0.1, 0.3], 0.15), 0.15);
        assert_eq!(raised(&[0.0], 0.0), 0.0);
    }
}
