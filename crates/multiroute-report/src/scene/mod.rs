//! The drawing that every format shares: where things are, how wide, and how full.

pub(crate) mod bars;
pub(crate) mod labels;
pub(crate) mod layout;
mod marks;
mod strokes;

use multiroute_graph::{Direction, NodeId, Problem};
use serde::Serialize;

use self::layout::{Bounds, Point};
use self::marks::Marks;
pub(crate) use self::strokes::Stroke;
use self::strokes::{strokes, weight};
use crate::analysis::flags;
use crate::findings::Findings;
use crate::number::rounded;
use crate::words::question::vocabulary;

/// The most room that the network takes, in pixels of the still picture.
const ROOM: Point = Point::new(660.0, 640.0);
const MOST_DETAILED: usize = 2000;
/// The share of its capacity from which a link counts as full.
pub(crate) const FULL: f64 = 0.99;
/// The share that stands for any load beyond the capacity. Only `routes` has such loads.
pub(crate) const OVERLOADED: f64 = 1.5;
/// How many pixels an overloaded core is wider than its link, so that it shows without colour too.
pub(crate) const SPILL: f64 = 2.0;
/// A load is a sum in floating point, so one that equals its capacity may exceed it by this share.
const SUM_ERROR: f64 = 1e-9;

/// The colours of the still formats, from Okabe and Ito's set for colour-blind readers. The style
/// sheet of the page has the same ones.
#[derive(Serialize)]
pub(crate) struct Palette {
    pub(crate) ink: &'static str,
    pub(crate) link: &'static str,
    pub(crate) empty: &'static str,
    pub(crate) part: &'static str,
    pub(crate) full: &'static str,
    pub(crate) over: &'static str,
    pub(crate) cut: &'static str,
    pub(crate) marked: &'static str,
}

pub(crate) const PALETTE: Palette = Palette {
    ink: "#1b2733",
    link: "#93a3b3",
    empty: "#c9d2db",
    part: "#3d9bd6",
    full: "#0b4a7a",
    // No result has both overloads and a cut.
    over: "#d55e00",
    cut: "#d55e00",
    marked: "#e69f00",
};

/// A quantity drawn inside each channel, as a core that takes up a share of the channel's width.
/// The two channels of a duplex link lie side by side, each on its traffic's right.
#[derive(Serialize)]
pub(crate) struct Layer {
    pub(crate) name: &'static str,
    /// What the legend calls a link with no core, a partial core and a full one.
    #[serde(skip)]
    pub(crate) captions: [&'static str; 3],
    pub(crate) shares: Vec<f64>,
}

pub(crate) struct Scene {
    /// The network's title and the question.
    pub(crate) heading: String,
    pub(crate) size: Point,
    pub(crate) points: Vec<Point>,
    pub(crate) is_terminal: Vec<bool>,
    pub(crate) bars_transit: Vec<bool>,
    /// Node positions, those that most deserve a label first.
    pub(crate) by_rank: Vec<usize>,
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) marks: Marks,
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
        let strokes = strokes(findings, &points);
        let question = question(findings);
        let (layers, opening) = layers(findings);
        Self {
            heading: title.map_or(question.clone(), |title| format!("{title} · {question}")),
            size: unit * scale,
            weight: weight(&strokes),
            marks: Marks::new(findings, &strokes),
            strokes,
            points,
            is_terminal,
            bars_transit: instance.nodes().iter().map(|node| !node.transit).collect(),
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
        self.is_terminal[node] || self.bars_transit[node] || self.is_detailed()
    }

    /// The share of a channel in the layer shown first, if one is.
    pub(crate) fn share(&self, channel: usize) -> Option<f64> {
        Some(self.layers[self.opening?].shares[channel])
    }
}

/// The kind and the caption of each mark that the legend explains, with this layer on show.
pub(crate) fn legend(
    findings: &Findings,
    scene: &Scene,
    layer: Option<&Layer>,
) -> Vec<[&'static str; 2]> {
    let mut edges = findings.instance.edges().iter();
    let has_one_way = edges.any(|edge| edge.direction == Direction::OneWay);
    let has_sides = findings
        .channels
        .all
        .iter()
        .any(|channel| channel.side != 0);
    let [empty, part, full] = layer.map_or([""; 3], |layer| layer.captions);
    let keys = [
        (findings.is_cut.contains(&true), "cut", "cut link"),
        (
            scene.marks.links.len() + scene.marks.nodes.len() > 0,
            "marked",
            scene.marks.caption,
        ),
        (layer.is_some(), "empty", empty),
        (layer.is_some(), "part", part),
        (layer.is_some(), "full", full),
        (
            layer.is_some_and(|layer| layer.shares.contains(&OVERLOADED)),
            "over",
            "overloaded",
        ),
        (
            layer.is_some() && has_sides,
            "sides",
            "each direction on its right",
        ),
        (true, "width", "width shows capacity"),
        (has_one_way, "arrow", "one-way"),
        (
            scene.is_terminal.contains(&true),
            "terminal",
            "end of a pair",
        ),
        (
            scene.bars_transit.contains(&true),
            "barred",
            "squares bar transit",
        ),
    ];
    let shown = keys.into_iter().filter(|key| key.0);
    shown.map(|(_, kind, caption)| [kind, caption]).collect()
}

/// The question that was asked, such as "Cut · 2 disjoint routes".
fn question(findings: &Findings) -> String {
    let title = match findings.duality {
        Some(_) => "Flow and cut",
        None => vocabulary(findings.answer).title,
    };
    format!("{title} · {}", findings.terms.enough())
}

fn layers(findings: &Findings) -> (Vec<Layer>, Option<usize>) {
    // Rounding also hides the dust that a solver leaves in place of zeros.
    let share = |part: f64, whole: f64| match whole {
        0.0 => f64::from(part > 0.0),
        _ => rounded((part / whole).min(1.0), 3),
    };
    let channels = || findings.channels.all.iter();
    let is_routes = findings.packing.problem == Problem::Routes;
    let mut layers = vec![Layer {
        name: if findings.is_flow() {
            "Load"
        } else {
            "Load of the witness"
        },
        captions: ["idle", "partly loaded", "99 to 100% full"],
        shares: channels()
            .map(
                |channel| match is_routes && channel.load > channel.room() * (1.0 + SUM_ERROR) {
                    true => OVERLOADED,
                    false => share(channel.load, channel.room()),
                },
            )
            .collect(),
    }];
    let lengths = || channels().map(|channel| channel.length);
    let longest = lengths().fold(0.0, f64::max);
    if !findings.packing.lengths.is_empty() {
        layers.push(Layer {
            name: "Length",
            captions: ["length 0", "some length", "longest"],
            shares: lengths().map(|length| share(length, longest)).collect(),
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
