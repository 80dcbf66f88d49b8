//! Putting separate pieces next to each other.

use super::{Bounds, Point};

/// The width over the height that the rows aim for.
const ASPECT: f64 = 1.5;

/// Shifts each block of nodes so that the blocks stand in rows, tallest first and `gap` apart.
pub(super) fn side_by_side(points: &mut [Point], blocks: Vec<Vec<usize>>, gap: f64) {
    let mut boxes: Vec<(Bounds, Vec<usize>)> = blocks
        .into_iter()
        .map(|block| (Bounds::around(block.iter().map(|&at| points[at])), block))
        .collect();
    boxes.sort_by(|a, b| b.0.size().y.total_cmp(&a.0.size().y));
    let padded = |bounds: &Bounds| bounds.size() + Point::new(gap, gap);
    let sizes = || boxes.iter().map(|(bounds, _)| padded(bounds));
    let area: f64 = sizes().map(|size| size.x * size.y).sum();
    let width = sizes().fold((area * ASPECT).sqrt(), |most, size| most.max(size.x));

    let (mut corner, mut bottom) = (Point::default(), 0.0_f64);
    for (bounds, block) in &boxes {
        let size = padded(bounds);
        if corner.x + size.x > width {
            corner = Point::new(0.0, bottom);
        }
        for &node in block {
            points[node] = points[node] - bounds.low + corner;
        }
        bottom = bottom.max(corner.y + size.y);
        corner.x += size.x;
    }
}
