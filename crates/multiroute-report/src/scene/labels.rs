//! Choosing the side of each node on which its name is written.

use multiroute_graph::NodeId;

use super::Scene;
use super::layout::{Bounds, Point};
use crate::findings::Findings;
use crate::words::text::{shortened, width};

pub(crate) const FONT_SIZE: f64 = 12.0;
/// Beyond this many nodes only the ends of pairs are named, and only if there are few of them.
const MOST_NODES: usize = 120;
const MOST_TERMINALS: usize = 40;
const MOST_CHARACTERS: usize = 24;
/// How far from its node a label may stand, best first.
const GAPS: [f64; 2] = [8.0, 14.0];
// The costs of a place. A label that would cost as much as covering a cross is left out.
const ON_LINK: usize = 1;
const FAR: usize = 2;
const NEAR_RIVAL: usize = 20;
const ON_CROSS: usize = 60;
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
    pub(crate) gap: f64,
    pub(crate) bounds: Bounds,
}

/// Labels that stay within `margin` of the network and cover no other label. Each takes the place
/// where it hides least, and a node with no fit place goes without.
pub(crate) fn place(findings: &Findings, scene: &Scene, margin: Point) -> Vec<Label> {
    let frame = Bounds::centred(scene.size / 2.0, scene.size + margin * 2.0);
    let obstacles = obstacles(findings, scene);
    let mut labels: Vec<Label> = Vec::new();
    for &node in worth_naming(scene) {
        let is_free = |label: &Label| {
            let bounds = label.bounds;
            frame.holds(bounds.low)
                && frame.holds(bounds.high)
                && !labels.iter().any(|other| other.bounds.overlaps(bounds))
        };
        let name = findings.names.node(NodeId::new(node));
        let best = candidates(node, name, scene.points[node])
            .filter(is_free)
            .map(|label| (cost(&label, scene, &obstacles), label))
            .filter(|(cost, _)| *cost < ON_CROSS)
            .min_by_key(|(cost, _)| *cost);
        labels.extend(best.map(|(_, label)| label));
    }
    labels
}

fn candidates(node: usize, name: &str, point: Point) -> impl Iterator<Item = Label> {
    let text = shortened(name, MOST_CHARACTERS);
    let size = Point::new(width(&text, FONT_SIZE) + 2.0, FONT_SIZE + 1.0);
    let places = GAPS
        .into_iter()
        .flat_map(|gap| SIDES.map(|side| (side, gap)));
    places.map(move |(side, gap)| Label {
        node,
        text: text.clone(),
        side,
        gap,
        bounds: beside(point, side, gap, size),
    })
}

fn cost(label: &Label, scene: &Scene, obstacles: &[(Point, usize)]) -> usize {
    let padded = label.bounds.grown(2.0);
    let covered = obstacles.iter().filter(|(at, _)| padded.holds(*at));
    // A reader would take the label for any node that is as close as its own.
    let reach = label.bounds.grown(label.gap);
    let rivals = (0..scene.points.len())
        .filter(|&node| node != label.node && scene.shows(node) && reach.holds(scene.points[node]));
    let distance = if label.gap > GAPS[0] { FAR } else { 0 };
    covered.map(|(_, cost)| cost).sum::<usize>() + rivals.count() * NEAR_RIVAL + distance
}

fn worth_naming(scene: &Scene) -> &[usize] {
    let terminals = scene.is_terminal.iter().filter(|&&is| is).count();
    match scene.points.len() {
        ..=MOST_NODES => &scene.by_rank,
        _ if terminals <= MOST_TERMINALS => &scene.by_rank[..terminals],
        _ => &[],
    }
}

fn beside(point: Point, [x, y]: [i8; 2], gap: f64, size: Point) -> Bounds {
    let gap = if x == 0 || y == 0 { gap } else { gap * 0.7 };
    let offset = Point::new(
        f64::from(x) * (gap + size.x / 2.0),
        f64::from(y) * (gap + size.y / 2.0),
    );
    Bounds::centred(point + offset, size)
}

/// Points that a label should not cover, each with the cost of covering it.
fn obstacles(findings: &Findings, scene: &Scene) -> Vec<(Point, usize)> {
    let corners = [[-3.0, -3.0], [3.0, -3.0], [-3.0, 3.0], [3.0, 3.0]];
    let mut obstacles = Vec::new();
    let samples = (20_000 / scene.strokes.len().max(1)).min(40);
    for (stroke, &is_cut) in scene.strokes.iter().zip(&findings.is_cut) {
        let places = (0..samples).map(|sample| (sample as f64 + 0.5) / samples as f64);
        obstacles.extend(places.map(|place| (stroke.at(place), ON_LINK)));
        if is_cut {
            obstacles.extend(corners.map(|[x, y]| (stroke.middle + Point::new(x, y), ON_CROSS)));
        }
    }
    obstacles
}
