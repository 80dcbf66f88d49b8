//! Points and boxes in the plane.

use std::ops::{Add, Div, Mul, Sub};

/// A point, or the step from one point to another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn at_angle(angle: f64) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    pub(crate) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The product as complex numbers: turned by the other's angle and scaled by its length.
    pub(crate) fn turned(self, by: Self) -> Self {
        Self::new(self.x * by.x - self.y * by.y, self.x * by.y + self.y * by.x)
    }

    pub(crate) fn mirrored(self) -> Self {
        Self::new(self.x, -self.y)
    }

    /// The mean of the points, or the origin if there are none.
    pub(crate) fn mean(points: impl Iterator<Item = Self>) -> Self {
        let start = (Self::default(), 0.0);
        let (sum, count) = points.fold(start, |(sum, count), point| (sum + point, count + 1.0));
        sum / f64::max(count, 1.0)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}

/// A box with upright sides.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

impl Bounds {
    /// The least box that holds the points, or the origin alone if there are none.
    pub(crate) fn around(points: impl Iterator<Item = Point>) -> Self {
        let boxes = points.map(|at| Self { low: at, high: at });
        let join = |a: Self, b: Self| Self {
            low: Point::new(a.low.x.min(b.low.x), a.low.y.min(b.low.y)),
            high: Point::new(a.high.x.max(b.high.x), a.high.y.max(b.high.y)),
        };
        boxes.reduce(join).unwrap_or_default()
    }

    pub(crate) fn centred(centre: Point, size: Point) -> Self {
        Self {
            low: centre - size / 2.0,
            high: centre + size / 2.0,
        }
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self {
            low: self.low - margin,
            high: self.high + margin,
        }
    }

    pub(crate) fn size(self) -> Point {
        self.high - self.low
    }

    pub(crate) fn longer_side(self) -> f64 {
        self.size().x.max(self.size().y)
    }

    pub(crate) fn holds(self, point: Point) -> bool {
        (self.low.x..=self.high.x).contains(&point.x)
            && (self.low.y..=self.high.y).contains(&point.y)
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.low.x < other.high.x
            && other.low.x < self.high.x
            && self.low.y < other.high.y
            && other.low.y < self.high.y
    }
}
