//! The still picture: caption, network, legend, and the scale of a duality result.

use minijinja::context;
use multiroute_graph::{Direction, EdgeId, NodeId};
use serde::Serialize;

use super::templates;
use crate::analysis::Channel;
use crate::findings::Findings;
use crate::number::rounded;
use crate::scene::labels::{self, FONT_SIZE, Label};
use crate::scene::layout::Point;
use crate::scene::{self, FULL, OVERLOADED, PALETTE, SPILL, Scene, Stroke, bars};
use crate::words::text::{shortened, width, wrapped};
use crate::{ReportError, number};

const WIDTH: f64 = 800.0;
const PADDING: f64 = 28.0;
/// The room above and below the network, for labels.
const MARGIN: f64 = 34.0;
const HEADLINE_SIZE: f64 = 17.0;
const LINE_HEIGHT: f64 = 24.0;
const REMARK_SIZE: f64 = 13.0;
/// Without Helvetica or Arial, a viewer takes a font up to this much wider, such as DejaVu Sans.
const WIDEST_FONT: f64 = 1.12;
const BAR_HEIGHT: f64 = 24.0;

#[derive(Serialize)]
struct Line {
    path: String,
    width: f64,
    /// The corners of its arrowhead, if it is one-way.
    arrow: Option<[[f64; 2]; 3]>,
    cut: bool,
    marked: bool,
    middle: [f64; 2],
    tooltip: Option<String>,
}

/// The load or length inside a channel.
#[derive(Serialize)]
struct Core {
    path: String,
    width: f64,
    colour: &'static str,
}

#[derive(Serialize)]
struct Marker<'a> {
    at: [f64; 2],
    terminal: bool,
    barred: bool,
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
    at: [f64; 2],
}

pub(crate) fn render(findings: &Findings, scene: &Scene) -> Result<String, ReportError> {
    let sized = |text: &str, size: f64| {
        let lines = wrapped(text, size * WIDEST_FONT, WIDTH - 2.0 * PADDING);
        lines.into_iter().map(move |line| (line, size))
    };
    let remarks = findings.paragraphs();
    let remarks = remarks.flat_map(|remark| sized(remark, REMARK_SIZE));
    let lines: Vec<_> = sized(&findings.headline, HEADLINE_SIZE)
        .chain(remarks)
        .collect();
    let bars = findings.duality.map(bars::of).unwrap_or_default();
    let top = 52.0 + LINE_HEIGHT * lines.len() as f64 + MARGIN;
    let legend = legend(
        findings,
        scene,
        (top + scene.size.y + MARGIN + 16.0).round(),
    );
    let legend_y = legend.last().map_or(top, |key| key.at[1]);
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
        cores => cores(findings, scene),
        rings => scene.marks.nodes.iter().map(|&node| coordinates(scene.points[node])).collect::<Vec<_>>(),
        tags => scene.marks.tags,
        nodes => nodes(findings, scene),
        label_size => FONT_SIZE,
        labels => placed_labels(findings, scene).into_iter().map(text).collect::<Vec<_>>(),
        legend,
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
        let (width, cut) = (stroke.width * scene.weight, findings.is_cut[index]);
        let is_one_way = findings.instance.edges()[index].direction == Direction::OneWay;
        // A cross takes the middle of a cut link.
        let (place, size) = (
            if cut { 0.78 } else { 0.5 },
            4.5 * scene.weight.sqrt() + 0.6 * width,
        );
        Line {
            path: path(stroke),
            width: rounded(width, 2),
            arrow: is_one_way.then(|| stroke.arrow(place, size).map(coordinates)),
            cut,
            marked: scene.marks.links.binary_search(&index).is_ok(),
            middle: coordinates(stroke.middle),
            tooltip: scene.is_detailed().then(|| tooltip(findings, index)),
        }
    };
    scene.strokes.iter().enumerate().map(link).collect()
}

fn cores(findings: &Findings, scene: &Scene) -> Vec<Core> {
    let core = |(place, channel): (usize, &Channel)| {
        let share = scene.share(place).filter(|&share| share > 0.0)?;
        let (stroke, side) = (&scene.strokes[channel.link], f64::from(channel.side));
        let (whole, parts) = (stroke.width * scene.weight, 1.0 + side.abs());
        let (width, colour) = match share {
            OVERLOADED => (whole + SPILL * scene.weight.sqrt(), PALETTE.over),
            FULL.. => (whole.max(1.5), PALETTE.full),
            _ => (whole * share.max(0.1), PALETTE.part),
        };
        Some(Core {
            path: path(&stroke.shifted(side * whole.max(1.5).max(width) / 4.0)),
            width: rounded(width / parts, 2),
            colour,
        })
    };
    let channels = findings.channels.all.iter().enumerate();
    channels.filter_map(core).collect()
}

fn tooltip(findings: &Findings, link: usize) -> String {
    let mut facts = vec![findings.names.link(EdgeId::new(link))];
    for (_, channel) in findings.channels.of(link) {
        let back = if channel.side < 0 { " back" } else { "" };
        facts.push(format!("capacity{back} {}", number(channel.capacity)));
        if channel.added > 0.0 {
            facts.push(format!("added{back} {}", number(channel.added)));
        }
        if findings.is_flow() {
            facts.push(format!("load{back} {}", number(channel.load)));
        }
    }
    facts.extend(findings.is_cut[link].then(|| "cut".to_owned()));
    facts.join(", ")
}

fn nodes<'a>(findings: &'a Findings, scene: &Scene) -> Vec<Marker<'a>> {
    let shown = |&&node: &&usize| scene.shows(node);
    let dot = |&node: &usize| Marker {
        at: coordinates(scene.points[node]),
        terminal: scene.is_terminal[node],
        barred: scene.bars_transit[node],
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

/// The legend in as many rows as it needs, the first at this height.
fn legend(findings: &Findings, scene: &Scene, top: f64) -> Vec<Key> {
    let [mut x, mut y] = [PADDING, top];
    let key = |[kind, caption]: [&'static str; 2]| {
        let room = (width(caption, FONT_SIZE * WIDEST_FONT) + 52.0).round();
        if x + room > WIDTH {
            [x, y] = [PADDING, y + LINE_HEIGHT];
        }
        let at = [x, y];
        x += room;
        Key { kind, caption, at }
    };
    let layer = scene.opening.map(|layer| &scene.layers[layer]);
    let keys = scene::legend(findings, scene, layer);
    keys.into_iter().map(key).collect()
}
