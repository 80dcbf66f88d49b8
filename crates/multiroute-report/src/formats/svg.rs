//! The still picture: caption, network, legend, and the scale of a duality result.

use minijinja::context;
use multiroute_graph::{EdgeId, NodeId};
use serde::Serialize;

use super::templates;
use crate::findings::Findings;
use crate::scene::labels::{self, FONT_SIZE, Label};
use crate::scene::layout::Point;
use crate::scene::{FULL, PALETTE, Scene, Stroke, bars};
use crate::words::number::rounded;
use crate::words::text::{shortened, width, wrapped};
use crate::{ReportError, number};

const WIDTH: f64 = 800.0;
const PADDING: f64 = 28.0;
/// The room above and below the network, for labels.
const MARGIN: f64 = 34.0;
const HEADLINE_SIZE: f64 = 17.0;
const LINE_HEIGHT: f64 = 24.0;
const REMARK_SIZE: f64 = 13.0;
const BAR_HEIGHT: f64 = 24.0;

#[derive(Serialize)]
struct Line {
    path: String,
    width: f64,
    /// The width of the load or length inside it, if it has any.
    core: Option<f64>,
    full: bool,
    cut: bool,
    middle: [f64; 2],
    tooltip: Option<String>,
}

#[derive(Serialize)]
struct Marker<'a> {
    at: [f64; 2],
    terminal: bool,
    name: &'a str,
}

#[derive(Serialize)]
struct Text {
    at: [f64; 2],
    anchor: &'static str,
    text: String,
}

#[derive(Serialize)]
struct Key {
    kind: &'static str,
    caption: &'static str,
    x: f64,
}

pub(crate) fn render(findings: &Findings, scene: &Scene) -> Result<String, ReportError> {
    let sized = |text: &str, size: f64| {
        let lines = wrapped(text, size, WIDTH - 2.0 * PADDING);
        lines.into_iter().map(move |line| (line, size))
    };
    let remarks = findings.remarks.iter();
    let remarks = remarks.flat_map(|remark| sized(remark, REMARK_SIZE));
    let lines: Vec<_> = sized(&findings.headline, HEADLINE_SIZE)
        .chain(remarks)
        .collect();
    let bars = findings.duality.map(bars::of).unwrap_or_default();
    let top = 52.0 + LINE_HEIGHT * lines.len() as f64 + MARGIN;
    let legend_y = (top + scene.size.y + MARGIN + 16.0).round();
    let bars_y = legend_y + 32.0;
    let bottom = match bars.len() {
        0 => legend_y,
        rows => bars_y + BAR_HEIGHT * (rows - 1) as f64 + 6.0,
    };
    let values = context! {
        width => WIDTH,
        height => bottom + PADDING,
        padding => PADDING,
        colours => PALETTE,
        heading => shortened(&scene.heading, 100),
        headline => findings.headline,
        line_height => LINE_HEIGHT,
        lines,
        origin => coordinates(Point::new((WIDTH - scene.size.x) / 2.0, top)),
        layered => scene.opening.is_some(),
        weight => scene.weight,
        mark => rounded(scene.weight.sqrt(), 2),
        links => links(findings, scene),
        nodes => nodes(findings, scene),
        label_size => FONT_SIZE,
        labels => placed_labels(findings, scene).into_iter().map(text).collect::<Vec<_>>(),
        legend => legend(findings, scene),
        legend_y,
        bars,
        bars_y,
        bar_height => BAR_HEIGHT,
    };
    templates::fill(include_str!("../../assets/picture.svg.jinja"), values)
}

/// The labels as they fit in the picture.
pub(crate) fn placed_labels(findings: &Findings, scene: &Scene) -> Vec<Label> {
    let margin = Point::new((WIDTH - scene.size.x) / 2.0 - 6.0, MARGIN);
    labels::place(findings, scene, margin)
}

fn coordinates(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| rounded(value, 1))
}

fn path(stroke: &Stroke) -> String {
    let [start, end] = stroke.ends;
    let wing = Point::new((stroke.middle - start).length(), 0.0);
    let peak = start + (stroke.middle - start) * (4.0 / 3.0);
    let steps = match stroke.bent {
        false => vec![("M", start), ("L", end)],
        true if start == end => vec![
            ("M", start),
            ("C", peak - wing),
            (" ", peak + wing),
            (" ", end),
        ],
        true => vec![("M", start), ("Q", stroke.control()), (" ", end)],
    };
    let step = |(command, point)| {
        let [x, y] = coordinates(point);
        format!("{command}{x} {y}")
    };
    steps.into_iter().map(step).collect()
}

fn links(findings: &Findings, scene: &Scene) -> Vec<Line> {
    let link = |(index, stroke): (usize, &Stroke)| {
        let share = scene.share(index).unwrap_or(0.0);
        let width = stroke.width * scene.weight;
        let core = if share >= FULL {
            width.max(1.5)
        } else {
            width * share.max(0.1)
        };
        Line {
            path: path(stroke),
            width: rounded(width, 2),
            core: (share > 0.0).then(|| rounded(core, 2)),
            full: share >= FULL,
            cut: findings.is_cut[index],
            middle: coordinates(stroke.middle),
            tooltip: scene.is_detailed().then(|| tooltip(findings, index)),
        }
    };
    scene.strokes.iter().enumerate().map(link).collect()
}

fn tooltip(findings: &Findings, link: usize) -> String {
    let name = findings.names.link(EdgeId::new(link));
    let capacity = number(findings.instance.edges()[link].capacity);
    let mut text = format!("{name}, capacity {capacity}");
    if findings.is_flow() {
        text = format!("{text}, load {}", number(findings.loads[link]));
    }
    if findings.is_cut[link] {
        text.push_str(", cut");
    }
    text
}

fn nodes<'a>(findings: &'a Findings, scene: &Scene) -> Vec<Marker<'a>> {
    let shown = |&&node: &&usize| scene.shows(node);
    let dot = |&node: &usize| Marker {
        at: coordinates(scene.points[node]),
        terminal: scene.is_terminal[node],
        name: findings.names.node(NodeId::new(node)),
    };
    scene.by_rank.iter().rev().filter(shown).map(dot).collect()
}

/// A label anchored at the end nearest its node, so that it stays put in a wider or narrower font.
fn text(label: Label) -> Text {
    let (low, high) = (label.bounds.low, label.bounds.high);
    let (anchor, x) = match label.side[0] {
        1 => ("start", low.x),
        0 => ("middle", f64::midpoint(low.x, high.x)),
        _ => ("end", high.x),
    };
    Text {
        at: coordinates(Point::new(x, high.y - 2.5)),
        anchor,
        text: label.text,
    }
}

fn legend(findings: &Findings, scene: &Scene) -> Vec<Key> {
    let mut entries = Vec::new();
    if findings.is_cut.contains(&true) {
        entries.push(("cut", "cut link"));
    }
    if let Some(layer) = scene.opening {
        entries.extend(
            ["empty", "part", "full"]
                .into_iter()
                .zip(scene.layers[layer].captions),
        );
    }
    entries.push(("width", "width shows capacity"));
    if scene.is_terminal.contains(&true) {
        entries.push(("terminal", "end of a pair"));
    }
    let mut x = PADDING;
    let key = |(kind, caption)| {
        let key = Key { kind, caption, x };
        x += (width(caption, FONT_SIZE) + 56.0).round();
        key
    };
    entries.into_iter().map(key).collect()
}
