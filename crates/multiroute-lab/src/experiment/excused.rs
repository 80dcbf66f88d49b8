//! Excused lengths that depend on the lengths alone.
//!
//! A pair has many least excused lengths x_i. The rounding takes whichever its search yields, and
//! its cut changes with them. Here they come from the largest optimal potentials of the pair's
//! minimum-cost flow, which are unique.

use multiroute::Instance;
use multiroute::graph::{EdgeId, Pair};
use multiroute::rounding::{Fractional, RoundingError};

/// Lengths count in multiples of 1/`UNIT`, which the rounding's own grid holds exactly.
pub(super) const UNIT: f64 = 1e7;
const ONE: i64 = UNIT as i64;

/// Lengths of at most seven decimals, with every pair's excused lengths fixed.
pub(super) fn determined<'a>(
    instance: &'a Instance,
    routes: usize,
    lengths: &[f64],
) -> Result<Fractional<'a>, RoundingError> {
    Fractional::new(instance, routes, lengths)?;
    let units: Vec<i64> = lengths
        .iter()
        .map(|length| (length.min(1.0) * UNIT).round() as i64)
        .collect();
    let excused: Vec<_> = instance
        .pairs()
        .iter()
        .map(|pair| excused(instance, pair, &units))
        .collect();
    Fractional::with_excused_lengths(instance, routes, lengths, &excused)
}

/// Sends paths from the target while they add less than 1, then excuses each fall in potential
/// that an edge's length does not cover.
fn excused(instance: &Instance, pair: &Pair, lengths: &[i64]) -> Vec<(EdgeId, f64)> {
    let mut flows = vec![0; lengths.len()];
    let labels = loop {
        let labels = bellman_ford(instance, pair, lengths, &flows);
        let mut node = pair.source.index();
        if labels[node].potential == ONE {
            break labels;
        }
        while let Some((edge, direction, tail)) = labels[node].reached_by {
            flows[edge] += direction;
            node = tail;
        }
    };
    let uncovered = instance.edges().iter().enumerate().map(|(index, edge)| {
        let [u, v] = [edge.source, edge.target].map(|end| labels[end.index()].potential);
        (
            EdgeId::new(index),
            ((u - v).abs() - lengths[index]) as f64 / UNIT,
        )
    });
    uncovered.filter(|&(_, length)| length > 0.0).collect()
}

#[derive(Clone)]
struct Label {
    potential: i64,
    /// The edge, +1 or −1 for its direction, and the node before.
    reached_by: Option<(usize, i64, usize)>,
}

/// Distances in the residual graph, where the target starts at 0 and every other node at 1.
fn bellman_ford(instance: &Instance, pair: &Pair, lengths: &[i64], flows: &[i64]) -> Vec<Label> {
    let mut labels = vec![
        Label {
            potential: ONE,
            reached_by: None
        };
        instance.nodes().len()
    ];
    labels[pair.target.index()].potential = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, edge) in instance.edges().iter().enumerate() {
            let (u, v) = (edge.source.index(), edge.target.index());
            for (tail, head, direction) in [(u, v, 1), (v, u, -1)] {
                let step = if flows[index] == 0 {
                    lengths[index]
                } else {
                    -lengths[index]
                };
                let potential = labels[tail].potential + step;
                if flows[index] != direction && potential < labels[head].potential {
                    labels[head] = Label {
                        potential,
                        reached_by: Some((index, direction, tail)),
                    };
                    changed = true;
                }
            }
        }
    }
    labels
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::random::build;

    use super::*;

    #[test]
    fn the_excuse_lies_next_to_the_target() {
        let path = build(4, &[(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0)], &[(0, 3, 1.0)]);
        let found = excused(&path, &path.pairs()[0], &[ONE / 4, 0, 0]);
        assert_eq!(found, [(EdgeId::new(2), 0.75)]);
    }
}
