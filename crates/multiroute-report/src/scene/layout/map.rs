//! The instance's own coordinates, turned into a map with north at the top.

use multiroute_graph::{Edge, Instance};

use super::{Bounds, Point, median};

/// Each node's place on a map whose longer side is 1, if it has coordinates. Coordinates that put
/// every node in one place are placeholders, and count as none.
pub(super) fn projected(instance: &Instance) -> Vec<Option<Point>> {
    let given = instance.nodes().iter().map(|node| node.position);
    let mut points: Vec<_> = given.map(|at| at.map(|[x, y]| Point::new(x, y))).collect();
    if are_degrees(&points) {
        flatten(&mut points);
    }
    // Halving keeps the difference of any two floats finite.
    let bounds = Bounds::around(points.iter().flatten().map(|&point| point / 2.0));
    let side = bounds.longer_side();
    let place = |point: Point| (side > 0.0).then(|| ((point / 2.0 - bounds.low) / side).mirrored());
    points.into_iter().map(|point| place(point?)).collect()
}

/// The median length of a link on the map, or a length that suits the number of nodes.
pub(super) fn typical_step(instance: &Instance, known: &[Option<Point>]) -> f64 {
    let length = |edge: &Edge| {
        let step = known[edge.source.index()]? - known[edge.target.index()]?;
        Some(step.length()).filter(|&length| length > 1e-9)
    };
    let even = 1.0 / (known.len().max(1) as f64).sqrt();
    median(instance.edges().iter().filter_map(length)).map_or(even, |typical| typical.min(even))
}

/// Whether x and y look like longitude and latitude: in range, and not all whole as on a grid.
fn are_degrees(points: &[Option<Point>]) -> bool {
    let given = || points.iter().flatten();
    given().all(|point| point.x.abs() <= 180.0 && point.y.abs() <= 90.0)
        && given().any(|point| point.x.fract() != 0.0 || point.y.fract() != 0.0)
}

/// The equirectangular projection that is true at the middle latitude. A network that is less than
/// half the world wide across the date line is kept in one piece.
fn flatten(points: &mut [Option<Point>]) {
    let eastward = |point: Point| Point::new(point.x.rem_euclid(360.0), point.y);
    let given = || points.iter().flatten().copied();
    let bounds = Bounds::around(given());
    let wraps = bounds.size().x > 180.0 && Bounds::around(given().map(eastward)).size().x < 180.0;
    let narrowing = f64::midpoint(bounds.low.y, bounds.high.y)
        .to_radians()
        .cos();
    for point in points.iter_mut().flatten() {
        if wraps {
            *point = eastward(*point);
        }
        point.x *= narrowing;
    }
}
