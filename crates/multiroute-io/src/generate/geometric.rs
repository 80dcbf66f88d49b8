//! Geometric networks: random points, each joined to its nearest.
//!
//! The points have integer coordinates, so distances compare exactly. They are sorted into square
//! cells of about one point each, and a search looks only at the cells around it.

use super::dice::Dice;
use super::shapes::Shape;

/// The side of the square, in the units of the coordinates: long enough that ties are rare.
const SIDE: u64 = 1_000_000;

pub(super) fn geometric(nodes: usize, degree: usize, dice: &mut Dice) -> Shape {
    let plane = Plane::new(nodes, dice);
    let mut edges = Vec::new();
    for node in 0..nodes {
        let nearest = plane.nearest(node, degree.min(nodes - 1));
        edges.extend(nearest.map(|other| [node.min(other), node.max(other)]));
    }
    connect(nodes, &mut edges);
    edges.sort_unstable();
    edges.dedup();
    let positions = plane
        .points
        .iter()
        .map(|point| point.map(|value| value as f64 / SIDE as f64));
    Shape::new(positions.collect(), edges)
}

struct Plane {
    /// In the order of their cells.
    points: Vec<[u64; 2]>,
    cells_per_side: u64,
    /// The first point of each cell, and then the number of points.
    starts: Vec<usize>,
}

impl Plane {
    fn new(nodes: usize, dice: &mut Dice) -> Self {
        let mut plane = Self {
            points: Vec::new(),
            cells_per_side: (nodes as u64).isqrt(),
            starts: Vec::new(),
        };
        let mut points: Vec<_> = (0..nodes)
            .map(|_| [dice.below(SIDE), dice.below(SIDE)])
            .collect();
        points.sort_unstable_by_key(|&point| (plane.rank(plane.cell(point)), point));
        let start = |rank| points.partition_point(|&point| plane.rank(plane.cell(point)) < rank);
        plane.starts = (0..=plane.cells_per_side.pow(2) as usize)
            .map(start)
            .collect();
        plane.points = points;
        plane
    }

    fn cell(&self, point: [u64; 2]) -> [u64; 2] {
        point.map(|value| value * self.cells_per_side / SIDE)
    }

    /// Rows run to and fro, so that cells with consecutive ranks touch.
    fn rank(&self, [column, row]: [u64; 2]) -> usize {
        let along = if row % 2 == 0 {
            column
        } else {
            self.cells_per_side - 1 - column
        };
        (row * self.cells_per_side + along) as usize
    }

    fn nearest(&self, node: usize, count: usize) -> impl Iterator<Item = usize> {
        let mut reach = 1;
        loop {
            // Every point within this distance is in the cells that are searched.
            let sure = (reach * SIDE / self.cells_per_side).pow(2);
            let mut found = self.around(node, reach);
            found.retain(|&(distance, other)| other != node && distance <= sure);
            if found.len() >= count {
                found.sort_unstable();
                return found.into_iter().take(count).map(|(_, other)| other);
            }
            reach *= 2;
        }
    }

    /// The points at most `reach` cells away, each after its squared distance.
    fn around(&self, node: usize, reach: u64) -> Vec<(u64, usize)> {
        let [x, y] = self.points[node];
        let span =
            |cell: u64| cell.saturating_sub(reach)..self.cells_per_side.min(cell + reach + 1);
        let [columns, rows] = self.cell([x, y]).map(span);
        let ranks =
            rows.flat_map(|row| columns.clone().map(move |column| self.rank([column, row])));
        let others = ranks.flat_map(|rank| self.starts[rank]..self.starts[rank + 1]);
        let distance = |[a, b]: [u64; 2]| a.abs_diff(x).pow(2) + b.abs_diff(y).pow(2);
        others
            .map(|other| (distance(self.points[other]), other))
            .collect()
    }
}

/// Joins consecutive points, which lie close together, wherever no path does.
fn connect(nodes: usize, edges: &mut Vec<[usize; 2]>) {
    let mut parents: Vec<usize> = (0..nodes).collect();
    let mut unite = |ends: &[usize; 2]| {
        let [first, second] = ends.map(|mut node| {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        });
        parents[first] = second;
        first != second
    };
    edges.iter().for_each(|ends| _ = unite(ends));
    edges.extend((1..nodes).map(|node| [node - 1, node]).filter(unite));
}
