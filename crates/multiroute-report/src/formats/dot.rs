//! The network and the result as Graphviz source.

use multiroute_graph::{Direction, EdgeId, NodeId};

use crate::analysis::Channel;
use crate::findings::Findings;
use crate::number;
use crate::number::rounded;
use crate::scene::{FULL, OVERLOADED, PALETTE, Scene};
use crate::words::text::{shortened, wrapped};

/// Graphviz refuses a string of more than 16,384 bytes, and escaping takes up to five a character.
const MOST_CHARACTERS: usize = 3000;

pub(crate) fn render(findings: &Findings, scene: &Scene) -> String {
    let mut caption = vec![scene.heading.clone()];
    let sentences = findings.paragraphs();
    caption.extend(
        [&findings.headline]
            .into_iter()
            .chain(sentences)
            .flat_map(|text| wrapped(text, 14.0, 700.0)),
    );
    let caption: Vec<String> = caption.iter().map(|line| escaped(line)).collect();
    let ink = PALETTE.ink;
    let mut lines = vec![
        "graph multiroute {".to_owned(),
        "  // The nop engine keeps the positions below. Remove it to let Graphviz choose."
            .to_owned(),
        "  layout=nop;".to_owned(),
        format!("  label=\"{}\\n \";", caption.join("\\n")),
        "  labelloc=t; fontname=Helvetica; outputorder=edgesfirst; pad=0.3;".to_owned(),
        format!(
            "  node [shape=box, style=\"rounded,filled\", fillcolor=white, color=\"{ink}\", \
             fontname=Helvetica, fontsize=10, width=0, height=0, margin=\"0.06,0.04\"];"
        ),
        "  edge [fontname=Helvetica, fontsize=9];".to_owned(),
    ];
    lines.extend((0..scene.points.len()).map(|index| node(findings, scene, index)));
    lines.extend((0..scene.strokes.len()).map(|index| edge(findings, scene, index)));
    lines.push("}\n".to_owned());
    lines.join("\n")
}

/// Text for the inside of a quoted label, where Graphviz reads both backslash escapes and entities.
fn escaped(text: &str) -> String {
    shortened(text, MOST_CHARACTERS)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

fn node(findings: &Findings, scene: &Scene, index: usize) -> String {
    // Names are written in full, so a network with more nodes gets more room.
    let spread = (scene.points.len() as f64 / 16.0).sqrt().max(1.0);
    let at = scene.points[index];
    let [x, y] = [at.x, scene.size.y - at.y].map(|value| rounded(value * spread, 1));
    let label = escaped(findings.names.node(NodeId::new(index)));
    let outline = if scene.is_terminal[index] {
        ", penwidth=2"
    } else {
        ""
    };
    let transit = match scene.bars_transit[index] {
        true => ", transit=false, peripheries=2",
        false => "",
    };
    let mark = match scene.marks.nodes.binary_search(&index) {
        Ok(_) => format!(", marked=true, fillcolor=\"{}\"", PALETTE.marked),
        Err(_) => String::new(),
    };
    format!("  n{index} [label=\"{label}\", pos=\"{x},{y}\"{outline}{transit}{mark}];")
}

fn edge(findings: &Findings, scene: &Scene, index: usize) -> String {
    let link = &findings.instance.edges()[index];
    let is_cut = findings.is_cut[index];
    let is_marked = scene.marks.links.binary_search(&index).is_ok();
    let name = escaped(&findings.names.link(EdgeId::new(index)));
    let mut attributes = vec![format!("link=\"{name}\"")];
    let (mut labels, mut colours) = (Vec::new(), Vec::new());
    for (place, channel) in findings.channels.of(index) {
        labels.push(describe(findings, scene, channel, &mut attributes));
        colours.push(match scene.share(place) {
            _ if is_cut => PALETTE.cut,
            Some(OVERLOADED) => PALETTE.over,
            _ if is_marked => PALETTE.marked,
            None => PALETTE.link,
            Some(FULL..) => PALETTE.full,
            Some(0.0) => PALETTE.empty,
            Some(_) => PALETTE.part,
        });
    }
    match link.direction {
        Direction::OneWay => attributes.push("dir=forward".to_owned()),
        Direction::Duplex(_) => {
            attributes.push("dir=both, arrowtail=odot, arrowhead=none, arrowsize=0.5".to_owned())
        }
        _ => {}
    }
    let mut label = labels.join("\\nback ");
    let is_overloaded = |(place, _)| scene.share(place) == Some(OVERLOADED);
    if findings.channels.of(index).any(is_overloaded) {
        attributes.push("overloaded=true".to_owned());
        label = format!("over {label}");
    }
    if is_cut {
        attributes.push("cut=true, style=dashed".to_owned());
        label = format!("cut {label}");
    }
    if is_marked {
        attributes.push("marked=true".to_owned());
    }
    if is_marked && findings.answer.upgrade.is_none() {
        label = format!("weak {label}");
    }
    let width = rounded(scene.strokes[index].width * 0.6 / colours.len() as f64, 1);
    attributes.push(format!("color=\"{}\", penwidth={width}", colours.join(":")));
    // Graphviz is slow to place many thousands of labels.
    if is_cut || is_marked || scene.is_detailed() {
        attributes.push(format!("label=\"{label}\""));
    }
    format!(
        "  n{} -- n{} [{}];",
        link.source,
        link.target,
        attributes.join(", ")
    )
}

/// The label of a channel, whose figures are also added to the attributes.
fn describe(
    findings: &Findings,
    scene: &Scene,
    channel: &Channel,
    attributes: &mut Vec<String>,
) -> String {
    let way = if channel.side < 0 { "reverse_" } else { "" };
    let mut figure = |name: &str, value: f64| {
        attributes.push(format!("{way}{name}=\"{value:?}\""));
        number(value)
    };
    let mut capacity = figure("capacity", channel.capacity);
    if channel.added > 0.0 {
        capacity += &format!(" + {}", figure("added", channel.added));
    }
    if findings.is_flow() {
        format!("{} / {capacity}", figure("load", channel.load))
    } else if scene.opening.is_some() && !findings.packing.lengths.is_empty() {
        format!("{} × {capacity}", figure("length", channel.length))
    } else {
        capacity
    }
}
