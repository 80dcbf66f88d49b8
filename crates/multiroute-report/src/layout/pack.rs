//! Putting separate pieces next to each other.

use super::{Bounds, Point};

/// The width over the height that the rows aim for.
const ASPECT: f64 = 1.5;

/// Shifts each group of nodes so that the groups stand in rows, tallest first and `gap` apart.
pub(super) fn side_by_side(points: &mut [Point], groups: Vec<Vec<usize>>, gap: f64) {
    let mut boxes: Vec<(Bounds, Vec<usize>)> = groups
        .into_iter()
        .map(|group| (Bounds::around(group.iter().map(|&at| points[at])), group))
        .collect();
    boxes.sort_by(|a, b| b.0.size().y.total_cmp(&a.0.size().y));
    let padded = |bounds: &Bounds| bounds.size() + Point::new(gap, gap);
    let sizes = || boxes.iter().map(|(bounds, _)| padded(bounds));
    let area: f64 = sizes().map(|size| size.x * size.y).sum();
    let width = sizes().fold((area * ASPECT).sqrt(), |most, size| most.max(size.x));

    let (mut corner, mut bottom) = (Point::default(), 0.0_f64);
    for (bounds, group) in &boxes {
        let size = padded(bounds);
        if corner.x + size.x > width {
            corner = Point::new(0.0, bottom);
        }
        for &node in group {
            points[node] = points[node] - bounds.low + corner;
        }
        bottom = bottom.max(corner.y + size.y);
        corner.x += size.x;
    }
}
