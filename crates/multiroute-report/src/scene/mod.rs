//! The drawing that every format shares: where things are, how wide, and how full.

pub(crate) mod bars;
pub(crate) mod labels;
pub(crate) mod layout;

use multiroute_graph::{Instance, NodeId, Problem};
use serde::Serialize;

use self::layout::{Bounds, Point};
use crate::Terms;
use crate::findings::{Findings, flags};
use crate::words::names::{places_among_equals, unordered};
use crate::words::number::rounded;
use crate::words::question::vocabulary;

/// The most room that the network takes, in pixels of the still picture.
const ROOM: Point = Point::new(660.0, 640.0);
/// The distance between parallel links, where they are long enough.
const LANE: f64 = 13.0;
const MOST_DETAILED: usize = 2000;
/// The share of its capacity from which a link counts as full.
pub(crate) const FULL: f64 = 0.99;

/// The colours of the still formats, from Okabe and Ito's set for colour-blind readers. The style
/// sheet of the page has the same ones.
#[derive(Serialize)]
pub(crate) struct Palette {
    pub(crate) ink: &'static str,
    pub(crate) link: &'static str,
    pub(crate) empty: &'static str,
    pub(crate) part: &'static str,
    pub(crate) full: &'static str,
    pub(crate) cut: &'static str,
}

pub(crate) const PALETTE: Palette = Palette {
    ink: "#1b2733",
    link: "#93a3b3",
    empty: "#c9d2db",
    part: "#3d9bd6",
    full: "#0b4a7a",
    cut: "#d55e00",
};

/// A quantity drawn inside each link, as a core that takes up a share of the link's width.
#[derive(Serialize)]
pub(crate) struct Layer {
    pub(crate) name: &'static str,
    /// What the legend calls a link with no core, a partial core and a full one.
    pub(crate) captions: [&'static str; 3],
    pub(crate) shares: Vec<f64>,
}

/// The line of one link.
pub(crate) struct Stroke {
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
}

pub(crate) struct Scene {
    /// The network's title and the question.
    pub(crate) heading: String,
    pub(crate) size: Point,
    pub(crate) points: Vec<Point>,
    pub(crate) is_terminal: Vec<bool>,
    /// Node positions, those that most deserve a label first.
    pub(crate) by_rank: Vec<usize>,
    pub(crate) strokes: Vec<Stroke>,
    /// How much thinner than usual everything is drawn so that a dense network stays legible.
    pub(crate) weight: f64,
    pub(crate) layers: Vec<Layer>,
    /// The layer to show first, if any.
    pub(crate) opening: Option<usize>,
}

impl Scene {
    pub(crate) fn new(findings: &Findings, title: Option<&str>, seed: u64) -> Self {
        let instance = findings.instance;
        let mut points = layout::positions(instance, &findings.graph, seed);
        let unit = Bounds::around(points.iter().copied()).size();
        // A handful of nodes would look lost in the full room.
        let room = ROOM * (points.len() as f64 / 12.0).sqrt().clamp(0.5, 1.0);
        let scale = (room.x / unit.x.max(1e-9)).min(room.y / unit.y.max(1e-9));
        points.iter_mut().for_each(|point| *point = *point * scale);

        let ends = instance.pairs().iter().flat_map(|pair| pair.ends());
        let is_terminal = flags(points.len(), ends.map(NodeId::index));
        let mut by_rank: Vec<usize> = (0..points.len()).collect();
        by_rank.sort_by_key(|&node| {
            let degree = findings.graph.neighbours(NodeId::new(node)).len();
            std::cmp::Reverse((is_terminal[node], degree))
        });
        let strokes = strokes(instance, &points);
        let question = question(findings);
        let (layers, opening) = layers(findings);
        Self {
            heading: title.map_or(question.clone(), |title| format!("{title} · {question}")),
            size: unit * scale,
            weight: weight(&strokes),
            strokes,
            points,
            is_terminal,
            by_rank,
            layers,
            opening,
        }
    }

    /// Whether the network is small enough for the still picture to have every node and tooltips.
    pub(crate) fn is_detailed(&self) -> bool {
        self.strokes.len().max(self.points.len()) <= MOST_DETAILED
    }

    /// Whether the still picture has a dot for this node.
    pub(crate) fn shows(&self, node: usize) -> bool {
        self.is_terminal[node] || self.is_detailed()
    }

    /// The share of a link in the layer shown first, if one is.
    pub(crate) fn share(&self, link: usize) -> Option<f64> {
        Some(self.layers[self.opening?].shares[link])
    }
}

/// The question that was asked, such as "Cut · 2 disjoint routes".
fn question(findings: &Findings) -> String {
    let title = match findings.duality {
        Some(_) => "Flow and cut",
        None => vocabulary(findings.answer).title,
    };
    let routes = Terms::new(findings.instance, findings.answer.routes).enough();
    format!("{title} · {routes}")
}

fn strokes(instance: &Instance, points: &[Point]) -> Vec<Stroke> {
    let edges = instance.edges();
    let keys = edges.iter().map(|edge| unordered(edge.source, edge.target));
    let lanes = places_among_equals(keys.clone());
    let stroke = |((nodes, (lane, lanes)), width): (([NodeId; 2], (usize, usize)), f64)| {
        let ends = nodes.map(|node| points[node.index()]);
        let is_loop = nodes[0] == nodes[1];
        let offset = if is_loop {
            Point::new(0.0, -LANE * (1.5 + lane as f64 / lanes as f64))
        } else {
            let across = (ends[1] - ends[0]).turned(Point::new(0.0, 1.0));
            let spacing = (LANE / across.length().max(1e-9)).min(0.6 / lanes as f64);
            across * (spacing * (lane as f64 - (lanes - 1) as f64 / 2.0))
        };
        Stroke {
            ends,
            middle: (ends[0] + ends[1]) / 2.0 + offset,
            bent: is_loop || lanes > 1,
            width,
        }
    };
    keys.zip(lanes).zip(widths(instance)).map(stroke).collect()
}

/// Less than 1 where links are many, or mostly short.
fn weight(strokes: &[Stroke]) -> f64 {
    let length = |stroke: &Stroke| 2.0 * (stroke.middle - stroke.ends[0]).length();
    let Some(typical) = layout::median(strokes.iter().map(length)) else {
        return 1.0;
    };
    let by_number = (70.0 / strokes.len() as f64).cbrt();
    by_number.min(typical / 35.0).clamp(0.2, 1.0)
}

/// Widths grow with the square root of capacity, up to four times its upper quartile, so that
/// placeholders such as 999,999 do not make every other link a hair.
fn widths(instance: &Instance) -> Vec<f64> {
    let mut sorted = instance.capacities();
    sorted.sort_unstable_by(f64::total_cmp);
    let uniform = sorted.first() == sorted.last();
    sorted.retain(|&capacity| capacity > 0.0);
    let quartile = sorted.get(sorted.len() * 3 / 4).copied().unwrap_or(0.0);
    let top = sorted.last().map_or(0.0, |most| most.min(4.0 * quartile));
    let width = |capacity: f64| match capacity / top.max(f64::MIN_POSITIVE) {
        _ if uniform => 4.0,
        share => rounded(1.2 + 6.8 * share.min(1.0).sqrt(), 1),
    };
    let edges = instance.edges().iter();
    edges.map(|edge| width(edge.capacity)).collect()
}

fn layers(findings: &Findings) -> (Vec<Layer>, Option<usize>) {
    // Rounding also hides the dust that a solver leaves in place of zeros.
    let share = |part: f64, whole: f64| match whole {
        0.0 => 0.0,
        _ => rounded((part / whole).min(1.0), 3),
    };
    let links = findings.instance.edges().iter().zip(&findings.loads);
    let mut layers = vec![Layer {
        name: if findings.is_flow() {
            "Load"
        } else {
            "Load of the witness"
        },
        captions: ["idle", "partly loaded", "99% full or more"],
        shares: links
            .map(|(link, &load)| share(load, link.capacity))
            .collect(),
    }];
    let lengths = &findings.packing.lengths;
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    if !lengths.is_empty() {
        layers.push(Layer {
            name: "Length",
            captions: ["length 0", "some length", "longest"],
            shares: lengths
                .iter()
                .map(|&length| share(length, longest))
                .collect(),
        });
    }
    let opening = match findings.packing.problem {
        _ if findings.packing.value.is_none() => None,
        _ if findings.is_flow() => Some(0),
        Problem::Lp => Some(layers.len() - 1),
        _ => None,
    };
    (layers, opening)
}
