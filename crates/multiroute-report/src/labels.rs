//! Choosing the side of each node on which its name is written.

use multiroute_graph::NodeId;

use crate::findings::Findings;
use crate::layout::{Bounds, Point};
use crate::scene::{Scene, Stroke};
use crate::text::{shortened, width};

pub(crate) const FONT_SIZE: f64 = 12.0;
/// Beyond this many nodes only the ends of pairs are named, and only if there are few of them.
const MOST_NODES: usize = 120;
const MOST_TERMINALS: usize = 40;
const MOST_CHARACTERS: usize = 24;
/// The directions tried, best first.
const SIDES: [[i8; 2]; 8] = [
    [1, 0],
    [0, -1],
    [0, 1],
    [-1, 0],
    [1, -1],
    [1, 1],
    [-1, -1],
    [-1, 1],
];

pub(crate) struct Label {
    pub(crate) node: usize,
    pub(crate) text: String,
    pub(crate) side: [i8; 2],
    pub(crate) bounds: Bounds,
}

/// Labels that stay within `margin` of the network and cover no other label. Each takes the side
/// where it hides least, and a node with no free side goes without.
pub(crate) fn place(findings: &Findings, scene: &Scene, margin: Point) -> Vec<Label> {
    let frame = Bounds::centred(scene.size / 2.0, scene.size + margin * 2.0);
    let nodes = worth_naming(scene);
    let obstacles = if nodes.is_empty() {
        Vec::new()
    } else {
        obstacles(findings, scene)
    };
    let mut labels: Vec<Label> = Vec::new();
    for &node in nodes {
        let text = shortened(findings.names.node(NodeId::new(node)), MOST_CHARACTERS);
        let size = Point::new(width(&text, FONT_SIZE) + 2.0, FONT_SIZE + 1.0);
        let hidden = |bounds: Bounds| -> u32 {
            let covered = obstacles.iter().filter(|(at, _)| bounds.holds(*at));
            covered.map(|(_, cost)| cost).sum()
        };
        let best = (SIDES.into_iter())
            .map(|side| (side, beside(scene.points[node], side, size)))
            .filter(|(_, bounds)| frame.holds(bounds.low) && frame.holds(bounds.high))
            .filter(|(_, bounds)| !labels.iter().any(|label| label.bounds.overlaps(*bounds)))
            .min_by_key(|&(_, bounds)| hidden(bounds));
        if let Some((side, bounds)) = best {
            labels.push(Label {
                node,
                text,
                side,
                bounds,
            });
        }
    }
    labels
}

fn worth_naming(scene: &Scene) -> &[usize] {
    let terminals = scene.is_terminal.iter().filter(|&&is| is).count();
    match scene.points.len() {
        ..=MOST_NODES => &scene.by_rank,
        _ if terminals <= MOST_TERMINALS => &scene.by_rank[..terminals],
        _ => &[],
    }
}

fn beside(point: Point, [x, y]: [i8; 2], size: Point) -> Bounds {
    let gap = if x == 0 || y == 0 { 8.0 } else { 5.0 };
    let offset = Point::new(
        f64::from(x) * (gap + size.x / 2.0),
        f64::from(y) * (gap + size.y / 2.0),
    );
    Bounds::centred(point + offset, size)
}

/// Points that a label should not cover, each with the cost of covering it.
fn obstacles(findings: &Findings, scene: &Scene) -> Vec<(Point, u32)> {
    let around = |at: Point| {
        [[-3.0, -3.0], [3.0, -3.0], [-3.0, 3.0], [3.0, 3.0]]
            .map(|[x, y]| (at + Point::new(x, y), 10))
    };
    let mut obstacles: Vec<_> = scene.points.iter().copied().flat_map(around).collect();
    let samples = (20_000 / scene.strokes.len().max(1)).min(40);
    for (stroke, &is_cut) in scene.strokes.iter().zip(&findings.is_cut) {
        let places = (0..samples).map(|sample| (sample as f64 + 0.5) / samples as f64);
        obstacles.extend(places.map(|place| (along(stroke, place), 1)));
        if is_cut {
            obstacles.extend(around(stroke.middle));
        }
    }
    obstacles
}

fn along(stroke: &Stroke, place: f64) -> Point {
    let rest = 1.0 - place;
    stroke.ends[0] * (rest * rest)
        + stroke.control() * (2.0 * rest * place)
        + stroke.ends[1] * (place * place)
}
