//! Nested blobs: well-knit clusters with few, thin edges between them, at every scale.

use std::ops::Range;

use super::dice::Dice;
use super::shapes::{Shape, circle};

/// A blob with more nodes than this is split in three, since a clique has quadratically many edges.
const LARGEST_CLIQUE: usize = 8;

/// The radius of a blob as a share of the one around it, small enough that the three stay apart in a
/// drawing.
const SHRINK: f64 = 0.35;

pub(super) fn blobs(nodes: usize, links: usize, dice: &mut Dice) -> Shape {
    let mut shape = Shape::new(Vec::new(), []);
    let whole = Blob {
        nodes: 0..nodes,
        centre: [0.0, 0.0],
        radius: 1.0,
        scale: 1.0,
    };
    whole.draw(links, dice, &mut shape);
    shape
}

/// The number of edges, found level by level: the blobs of a level differ in size by 1 at most.
pub(super) fn edge_count(nodes: u128, links: u128) -> u128 {
    if nodes <= LARGEST_CLIQUE as u128 {
        return nodes * (nodes - 1) / 2;
    }
    let (mut level, mut edges) = (std::collections::BTreeMap::from([(nodes, 1_u128)]), 0_u128);
    while let Some((size, blobs)) = level.pop_last() {
        let mut own = 3 * links;
        if size <= LARGEST_CLIQUE as u128 {
            own = edge_count(size, links);
        } else {
            (0..3).for_each(|part| *level.entry((size + part) / 3).or_default() += blobs);
        }
        edges = edges.saturating_add(own.saturating_mul(blobs));
    }
    edges
}

struct Blob {
    nodes: Range<usize>,
    centre: [f64; 2],
    radius: f64,
    /// The factor on the capacities of its own edges.
    scale: f64,
}

impl Blob {
    fn draw(&self, links: usize, dice: &mut Dice, shape: &mut Shape) {
        let (start, size) = (self.nodes.start, self.nodes.len());
        let place =
            |point: [f64; 2]| [0, 1].map(|axis| self.centre[axis] + self.radius * point[axis]);
        if size <= LARGEST_CLIQUE {
            shape.positions.extend(circle(size).into_iter().map(place));
            for node in self.nodes.clone() {
                shape
                    .edges
                    .extend((start..node).map(|other| ([other, node], self.scale)));
            }
            return;
        }
        let part = |index: usize| start + size * index / 3..start + size * (index + 1) / 3;
        for (index, point) in circle(3).into_iter().enumerate() {
            let inner = Self {
                nodes: part(index),
                centre: place(point),
                radius: self.radius * SHRINK,
                scale: 2.0 * self.scale,
            };
            inner.draw(links, dice, shape);
            for _ in 0..links {
                let ends = [part(index), part((index + 1) % 3)]
                    .map(|part| part.start + dice.index(part.len()));
                shape.edges.push((ends, self.scale));
            }
        }
    }
}
