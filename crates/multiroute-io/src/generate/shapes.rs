//! The families that leave nothing to chance.

use std::f64::consts::TAU;

/// A drawn graph.
pub(super) struct Shape {
    pub(super) positions: Vec<[f64; 2]>,
    /// The ends of each edge, and a factor on its capacity.
    pub(super) edges: Vec<([usize; 2], f64)>,
}

impl Shape {
    pub(super) fn new(
        positions: Vec<[f64; 2]>,
        edges: impl IntoIterator<Item = [usize; 2]>,
    ) -> Self {
        let edges = edges.into_iter().map(|ends| (ends, 1.0)).collect();
        Self { positions, edges }
    }
}

pub(super) fn parallel(edges: usize) -> Shape {
    Shape::new(vec![[0.0, 0.0], [1.0, 0.0]], vec![[0, 1]; edges])
}

pub(super) fn ring(nodes: usize) -> Shape {
    Shape::new(
        circle(nodes),
        (0..nodes).map(|node| [node, (node + 1) % nodes]),
    )
}

pub(super) fn grid(rows: usize, columns: usize) -> Shape {
    let nodes = 0..rows * columns;
    let positions = nodes
        .clone()
        .map(|node| [(node % columns) as f64, (node / columns) as f64]);
    let edges = nodes.flat_map(|node| {
        let across = (node % columns + 1 < columns).then_some([node, node + 1]);
        let up = (node / columns + 1 < rows).then_some([node, node + columns]);
        across.into_iter().chain(up)
    });
    Shape::new(positions.collect(), edges)
}

/// The hub is the last node.
pub(super) fn star(leaves: usize) -> Shape {
    let mut positions = circle(leaves);
    positions.push([0.0, 0.0]);
    Shape::new(positions, (0..leaves).map(|leaf| [leaves, leaf]))
}

/// Points spaced evenly on the unit circle. The library's sine differs between platforms, so this
/// sums the power series of e^(iθ).
pub(super) fn circle(points: usize) -> Vec<[f64; 2]> {
    let point = |index| {
        let angle = TAU * index as f64 / points as f64;
        let (mut sum, mut term) = ([0.0, 0.0], [1.0, 0.0]);
        for power in 1..40 {
            sum = [sum[0] + term[0], sum[1] + term[1]];
            let factor = angle / f64::from(power);
            term = [-term[1] * factor, term[0] * factor];
        }
        sum
    };
    (0..points).map(point).collect()
}
