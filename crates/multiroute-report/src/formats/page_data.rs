//! The JSON that the page's script draws from, in columns to keep it small.

use multiroute_graph::{EdgeId, NodeId, Problem, Program};
use serde_json::{Value, json};

use super::svg::placed_labels;
use crate::findings::Findings;
use crate::scene::layout::Point;
use crate::scene::{FULL, Scene};
use crate::words::number::rounded;

/// JSON that is safe inside a `script` element: it has no `<` to start a tag or a comment.
pub(crate) fn embedded(findings: &Findings, scene: &Scene) -> String {
    let data = json!({
        "routes": findings.answer.routes,
        "routeLimit": findings.route_limit,
        "size": coordinates(scene.size),
        "weight": rounded(scene.weight, 3),
        "full": FULL,
        "layers": scene.layers,
        "opening": scene.opening,
        "nodes": nodes(findings, scene),
        "links": links(findings, scene),
        "pairs": pairs(findings),
        "bundles": findings.is_flow().then_some(&findings.packing.bundles),
        "balls": findings.answer.trace.as_deref().unwrap_or_default(),
    });
    data.to_string().replace('<', "\\u003c")
}

fn coordinates(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| rounded(value, 3))
}

fn column<T: Into<Value>>(size: usize, value: impl Fn(usize) -> T) -> Value {
    (0..size).map(value).collect()
}

fn nodes(findings: &Findings, scene: &Scene) -> Value {
    let size = scene.points.len();
    let labels = placed_labels(findings, scene);
    let sides: Vec<_> = labels
        .iter()
        .map(|label| (label.node, (label.side, label.gap)))
        .collect();
    json!({
        "name": column(size, |node| findings.names.node(NodeId::new(node))),
        "at": column(size, |node| coordinates(scene.points[node])),
        "terminal": column(size, |node| u8::from(scene.is_terminal[node])),
        "byRank": scene.by_rank,
        "sides": sides,
    })
}

fn links(findings: &Findings, scene: &Scene) -> Value {
    let (edges, size) = (findings.instance.edges(), scene.strokes.len());
    let strokes = scene.strokes.iter().enumerate();
    let bends: Vec<_> = strokes
        .filter(|(_, stroke)| stroke.bent)
        .map(|(link, stroke)| (link, coordinates(stroke.middle)))
        .collect();
    json!({
        "name": column(size, |link| findings.names.link(EdgeId::new(link))),
        "ends": column(size, |link| [edges[link].source, edges[link].target].map(NodeId::index)),
        "capacity": findings.instance.capacities(),
        "width": column(size, |link| scene.strokes[link].width),
        "bends": bends,
        "cut": findings.answer.cut,
        "load": findings.is_flow().then_some(&findings.loads),
        "length": (findings.answer.problem == Problem::Lp).then_some(&findings.answer.lengths),
    })
}

fn pairs(findings: &Findings) -> Value {
    let pairs = findings.instance.pairs();
    json!({
        "ends": column(pairs.len(), |pair| pairs[pair].ends().map(NodeId::index)),
        "demand": column(pairs.len(), |pair| pairs[pair].demand),
        "setAside": column(pairs.len(), |pair| u8::from(findings.is_set_aside[pair])),
        "before": findings.before,
        "after": findings.after,
        "carried": findings.is_flow().then(|| carried(findings)),
    })
}

/// What each pair gets, counted as the problem counts it: over all routes for a flow, and once for
/// a concurrent flow, where every route carries the whole demand.
fn carried(findings: &Findings) -> Value {
    let packing = findings.packing;
    let summed = packing.problem == Problem::Flow || packing.program == Some(Program::Flow);
    let mut amounts = vec![0.0; findings.instance.pairs().len()];
    for bundle in &packing.bundles {
        let copies = if summed { bundle.paths.len() } else { 1 };
        amounts[bundle.pair.index()] += bundle.amount * copies as f64;
    }
    json!({ "name": if summed { "Flow" } else { "Carried" }, "amounts": amounts })
}
