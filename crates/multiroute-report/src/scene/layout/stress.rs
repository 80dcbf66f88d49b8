//! A layout from the links alone.
//!
//! **Problem.** Place the nodes of a connected graph so that distances on the page are close to
//! distances in hops, the short ones above all.
//!
//! **Method.** Stochastic descent on a sample of the node pairs. Each node keeps its distance to
//! its neighbours, to a few other nodes close by, and to some *pivots* spread over the graph, each of
//! which stands in for the nodes around it. The step size falls from round to round. In a small
//! graph every node is a pivot.
//!
//! **Guarantee.** None on beauty. The same random numbers give the same layout.
//!
//! **Complexity.** O(p(n + m)) time and O(pn + m) space for p pivots, and p is bounded.

use std::collections::VecDeque;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Point;

const ROUNDS: usize = 40;
const LAST_STEP: f64 = 0.03;
/// How many of the nodes two hops away each node keeps its distance from.
const COUSINS: usize = 8;
/// The number of pivots is this many node–pivot pairs over the nodes, within `PIVOTS`.
const PIVOT_PAIRS: usize = 600_000;
const PIVOTS: [usize; 2] = [16, 200];

/// Positions at which a link is about 1 long, with the longest extent from left to right.
pub(super) fn arrange(neighbours: &[Vec<usize>], random: &mut impl Rng) -> Vec<Point> {
    let size = neighbours.len();
    let mut pivots = pivots(neighbours, random);
    let mut close = close_pairs(neighbours, random);
    let mut points: Vec<Point> = (0..size)
        .map(|_| Point::new(random.random(), random.random()))
        .collect();
    let region = size as f64 / pivots.len() as f64;
    let reach = f64::from(pivots[0].hops.iter().copied().fold(1, u32::max));
    let first_step = (reach * reach / region).max(4.0);
    for round in 0..ROUNDS {
        let progress = round as f64 / (ROUNDS - 1) as f64;
        let step = first_step * (LAST_STEP / first_step).powf(progress);
        pivots.shuffle(random);
        for pivot in &pivots {
            pivot.pull(&mut points, region, step);
        }
        close.shuffle(random);
        for &(first, second, hops) in &close {
            let share = (step / (hops * hops)).min(1.0) / 2.0;
            let shift = correction(points[first], points[second], hops) * share;
            points[first] = points[first] + shift;
            points[second] = points[second] - shift;
        }
    }
    level(&mut points);
    points
}

/// A node with its distance to every other.
struct Pivot {
    node: usize,
    hops: Vec<u32>,
}

impl Pivot {
    fn new(node: usize, neighbours: &[Vec<usize>]) -> Self {
        let mut hops = vec![u32::MAX; neighbours.len()];
        hops[node] = 0;
        let mut queue = VecDeque::from([node]);
        while let Some(next) = queue.pop_front() {
            for &other in &neighbours[next] {
                if hops[other] == u32::MAX {
                    hops[other] = hops[next] + 1;
                    queue.push_back(other);
                }
            }
        }
        Self { node, hops }
    }

    /// Moves each node towards its right distance. From afar the pivot counts as `region` nodes.
    fn pull(&self, points: &mut [Point], region: f64, step: f64) {
        let centre = points[self.node];
        for (point, &hops) in points.iter_mut().zip(&self.hops) {
            if hops > 1 {
                let hops = f64::from(hops);
                let weight = (region / (hops * hops)).min(0.25);
                *point = *point + correction(*point, centre, hops) * (step * weight).min(1.0);
            }
        }
    }
}

/// Each pivot is the node farthest from those before it.
fn pivots(neighbours: &[Vec<usize>], random: &mut impl Rng) -> Vec<Pivot> {
    let size = neighbours.len();
    let wanted = (PIVOT_PAIRS / size).clamp(PIVOTS[0], PIVOTS[1]).min(size);
    let mut nearest = vec![u32::MAX; size];
    let mut node = random.random_range(0..size);
    let mut pivots = Vec::new();
    for _ in 0..wanted {
        let pivot = Pivot::new(node, neighbours);
        for (least, &hops) in nearest.iter_mut().zip(&pivot.hops) {
            *least = hops.min(*least);
        }
        node = (0..size).max_by_key(|&at| nearest[at]).unwrap_or(node);
        pivots.push(pivot);
    }
    pivots
}

/// Every link, and a sample of the pairs two hops apart, each with its hops.
fn close_pairs(neighbours: &[Vec<usize>], random: &mut impl Rng) -> Vec<(usize, usize, f64)> {
    let mut pairs = Vec::new();
    for (node, near) in neighbours.iter().enumerate() {
        let later = near.iter().filter(|&&other| other > node);
        pairs.extend(later.map(|&other| (node, other, 1.0)));
        let mut cousins: Vec<usize> = (0..COUSINS)
            .filter_map(|_| neighbours[*near.choose(random)?].choose(random).copied())
            .filter(|&other| other != node && near.binary_search(&other).is_err())
            .collect();
        cousins.sort_unstable();
        cousins.dedup();
        pairs.extend(cousins.into_iter().map(|other| (node, other, 2.0)));
    }
    pairs
}

/// The move that puts `point` at `distance` from `other`.
fn correction(point: Point, other: Point, distance: f64) -> Point {
    let away = point - other;
    away * (distance / away.length().max(1e-9) - 1.0)
}

/// Turns the points so that their principal axis is horizontal.
fn level(points: &mut [Point]) {
    let centre = Point::mean(points.iter().copied());
    let spread = Point::mean(points.iter().map(|&at| (at - centre).turned(at - centre)));
    let turn = Point::at_angle(-spread.y.atan2(spread.x) / 2.0);
    for point in points {
        *point = (*point - centre).turned(turn);
    }
}
