//! Fitting a computed layout to the nodes whose places are known.

use super::Point;

const SWEEPS: usize = 300;

/// Moves each pinned node to its pin, and the others along with their neighbours.
///
/// The layout is first turned, and mirrored if that fits better, to face as the pins do. Each free
/// node then moves by the mean of its neighbours' moves, which keeps the layout's local shape.
pub(super) fn bend_onto(points: &mut [Point], pins: &[Option<Point>], neighbours: &[Vec<usize>]) {
    if pins.iter().all(Option::is_none) {
        return;
    }
    align(points, pins);
    let needed = |(pin, &point): (&Option<Point>, &Point)| pin.unwrap_or(point) - point;
    let mut moves: Vec<Point> = pins.iter().zip(&*points).map(needed).collect();
    let free: Vec<usize> = (0..pins.len()).filter(|&at| pins[at].is_none()).collect();
    for _ in 0..SWEEPS {
        for &node in &free {
            moves[node] = Point::mean(neighbours[node].iter().map(|&other| moves[other]));
        }
    }
    for ((point, pin), shift) in points.iter_mut().zip(pins).zip(moves) {
        *point = pin.unwrap_or(*point + shift);
    }
}

/// The rigid motion that brings the pinned nodes closest to their pins.
fn align(points: &mut [Point], pins: &[Option<Point>]) {
    let matched: Vec<(Point, Point)> = (points.iter().zip(pins))
        .filter_map(|(&point, &pin)| Some((point, pin?)))
        .collect();
    let from = Point::mean(matched.iter().map(|both| both.0));
    let to = Point::mean(matched.iter().map(|both| both.1));
    let face = |point: Point, mirror: bool| {
        let offset = point - from;
        if mirror { offset.mirrored() } else { offset }
    };
    let agreement = |mirror: bool| {
        let turns =
            (matched.iter()).map(|&(point, pin)| (pin - to).turned(face(point, mirror).mirrored()));
        Point::mean(turns)
    };
    let mirror = agreement(true).length() > agreement(false).length();
    let best = agreement(mirror);
    let turn = Point::at_angle(best.y.atan2(best.x));
    for point in points {
        *point = to + face(*point, mirror).turned(turn);
    }
}
