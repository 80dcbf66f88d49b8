//! The line of each link: its curve, its width, and its arrow.

use multiroute_graph::Edge;

use super::layout::{self, Point};
use crate::findings::Findings;
use crate::number::rounded;
use crate::words::names::{places_among_equals, unordered};

/// The distance between parallel links, where they are long enough.
const LANE: f64 = 13.0;
/// A quarter turn, with y growing downwards.
const RIGHT: Point = Point::new(0.0, 1.0);

/// The line of one link.
pub(crate) struct Stroke {
    /// Its source and its target.
    pub(crate) ends: [Point; 2],
    /// The point halfway along. It is off the straight line for parallel links and loops.
    pub(crate) middle: Point,
    pub(crate) bent: bool,
    pub(crate) width: f64,
}

impl Stroke {
    /// The control point of the quadratic curve through `middle`.
    pub(crate) fn control(&self) -> Point {
        self.middle * 2.0 - (self.ends[0] + self.ends[1]) / 2.0
    }

    /// The point at this share of the way.
    pub(crate) fn at(&self, place: f64) -> Point {
        let rest = 1.0 - place;
        self.ends[0] * (rest * rest)
            + self.control() * (2.0 * rest * place)
            + self.ends[1] * (place * place)
    }

    /// The same line, moved this far to the right of one who travels along it.
    pub(crate) fn shifted(&self, distance: f64) -> Self {
        let step = self.ends[1] - self.ends[0];
        let shift = step.turned(RIGHT) * (distance / step.length().max(1e-9));
        Self {
            ends: self.ends.map(|end| end + shift),
            middle: self.middle + shift,
            ..*self
        }
    }

    /// The corners of an arrowhead at this share of the way, smaller if the line is short.
    pub(crate) fn arrow(&self, place: f64, size: f64) -> [Point; 3] {
        let size = size.min((self.ends[1] - self.ends[0]).length() / 4.0);
        let step = self.at(place + 0.01) - self.at(place - 0.01);
        let forward = step * (size / step.length().max(1e-9));
        let corners = [[1.0, 0.0], [-0.7, 0.75], [-0.7, -0.75]];
        corners.map(|[x, y]| self.at(place) + forward.turned(Point::new(x, y)))
    }
}

pub(super) fn strokes(findings: &Findings, points: &[Point]) -> Vec<Stroke> {
    let edges = findings.instance.edges();
    let room = |link| {
        findings
            .channels
            .of(link)
            .map(|(_, side)| side.room())
            .sum()
    };
    let capacities: Vec<f64> = (0..edges.len()).map(room).collect();
    let keys = edges.iter().map(|edge| unordered(edge.source, edge.target));
    let lanes = places_among_equals(keys);
    let stroke = |((edge, (lane, lanes)), width): ((&Edge, (usize, usize)), f64)| {
        let nodes = unordered(edge.source, edge.target);
        let ends = nodes.map(|node| points[node.index()]);
        let is_loop = nodes[0] == nodes[1];
        let offset = if is_loop {
            Point::new(0.0, -LANE * (1.5 + lane as f64 / lanes as f64))
        } else {
            let across = (ends[1] - ends[0]).turned(RIGHT);
            let spacing = (LANE / across.length().max(1e-9)).min(0.6 / lanes as f64);
            across * (spacing * (lane as f64 - (lanes - 1) as f64 / 2.0))
        };
        Stroke {
            ends: [edge.source, edge.target].map(|node| points[node.index()]),
            middle: (ends[0] + ends[1]) / 2.0 + offset,
            bent: is_loop || lanes > 1,
            width,
        }
    };
    edges
        .iter()
        .zip(lanes)
        .zip(widths(&capacities))
        .map(stroke)
        .collect()
}

/// Less than 1 where links are many, or mostly short.
pub(super) fn weight(strokes: &[Stroke]) -> f64 {
    let length = |stroke: &Stroke| 2.0 * (stroke.middle - stroke.ends[0]).length();
    let Some(typical) = layout::median(strokes.iter().map(length)) else {
        return 1.0;
    };
    let by_number = (70.0 / strokes.len() as f64).cbrt();
    by_number.min(typical / 35.0).clamp(0.2, 1.0)
}

/// Widths grow with the square root of capacity, up to four times its upper quartile, so that
/// placeholders such as 999,999 do not make every other link a hair.
fn widths(capacities: &[f64]) -> Vec<f64> {
    let mut sorted = capacities.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let uniform = sorted.first() == sorted.last();
    sorted.retain(|&capacity| capacity > 0.0);
    let quartile = sorted.get(sorted.len() * 3 / 4).copied().unwrap_or(0.0);
    let top = sorted.last().map_or(0.0, |most| most.min(4.0 * quartile));
    let width = |capacity: f64| match capacity / top.max(f64::MIN_POSITIVE) {
        _ if uniform => 4.0,
        share => rounded(1.2 + 6.8 * share.min(1.0).sqrt(), 1),
    };
    capacities.iter().copied().map(width).collect()
}
