//! The JSON that the page's script draws from, in columns to keep it small.

use multiroute_graph::{Direction, EdgeId, NodeId, PairId, Problem};
use serde_json::{Value, json};

use super::svg::placed_labels;
use crate::analysis::{Channel, failures, plan};
use crate::findings::Findings;
use crate::number::{number, rounded};
use crate::scene::layout::Point;
use crate::scene::{FULL, SPILL, Scene, legend};
use crate::words::order::Order;
use crate::words::other_routes::{OtherRoutes, by_metric};
use crate::words::text::printable;

/// JSON that is safe inside a `script` element: it has no `<` to start a tag or a comment.
pub(crate) fn embedded(findings: &Findings, scene: &Scene) -> String {
    let layers = [None].into_iter().chain(scene.layers.iter().map(Some));
    let legends: Vec<_> = layers.map(|layer| legend(findings, scene, layer)).collect();
    let data = json!({
        "routes": findings.answer.routes,
        "routeLimit": findings.route_limit,
        "size": coordinates(scene.size),
        "weight": rounded(scene.weight, 3),
        "full": FULL,
        "spill": SPILL,
        "layers": scene.layers,
        "legends": legends,
        "opening": scene.opening,
        "nodes": nodes(findings, scene),
        "links": links(findings, scene),
        "pairs": pairs(findings),
        "ruled": ruled(findings),
        "bundles": findings.is_flow().then_some(&findings.packing.bundles),
        "idleBundles": findings.answer.idle_bundles,
        "otherRoutes": other_routes(findings),
    "marks": scene.marks,
        "weak": weak_points(findings),
        "ranking": ranking(findings),
        "risks": risks(findings),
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

/// The positions below `size` that pass the test.
fn those(size: usize, test: impl Fn(usize) -> bool) -> Value {
    (0..size).filter(|&place| test(place)).collect()
}

/// The graph in which the script finds routes, unless it is the network itself.
fn ruled(findings: &Findings) -> Option<Value> {
    let (view, graph) = (&findings.view, findings.view.graph());
    let (nodes, edges) = (findings.instance.nodes().len(), graph.edge_count());
    let is_plain = view.is_symmetric() && graph.node_count() == nodes;
    (!is_plain).then(|| {
        json!({
            "ends": column(edges, |edge| graph.ends(EdgeId::new(edge)).map(NodeId::index)),
            "oneWay": column(edges, |edge| u8::from(graph.is_one_way(EdgeId::new(edge)))),
            "link": column(edges, |edge| view.link(EdgeId::new(edge)).map(EdgeId::index)),
            "exit": column(nodes, |node| view.ends([NodeId::new(node); 2])[0].index()),
        })
    })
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
        "barred": those(size, |node| scene.bars_transit[node]),
        "byRank": scene.by_rank,
        "sides": sides,
    })
}

/// Capacities, loads and lengths are listed for each channel.
fn links(findings: &Findings, scene: &Scene) -> Value {
    let (edges, size) = (findings.instance.edges(), scene.strokes.len());
    let strokes = scene.strokes.iter().enumerate();
    let bends: Vec<_> = strokes
        .filter(|(_, stroke)| stroke.bent)
        .map(|(link, stroke)| (link, coordinates(stroke.middle)))
        .collect();
    let channels = &findings.channels.all;
    let each = |of: fn(&Channel) -> f64| column(channels.len(), |place| of(&channels[place]));
    let order = |order: Order| {
        let modules = |link| order.modules(link, &findings.channels, crate::number);
        json!({
            "modules": column(size, |link| modules(link).unwrap_or_default()),
            "cost": column(size, |link| order.line(link).map_or(0.0, |line| line.price)),
        })
    };
    let has_lengths = findings.answer.problem == Problem::Lp && !findings.answer.lengths.is_empty();
    json!({
        "name": column(size, |link| findings.names.link(EdgeId::new(link))),
        "ends": column(size, |link| [edges[link].source, edges[link].target].map(NodeId::index)),
        "capacity": each(|channel| channel.capacity),
        "oneWay": those(size, |link| edges[link].direction == Direction::OneWay),
        "duplex": those(size, |link| channels[link].side != 0),
        "width": column(size, |link| scene.strokes[link].width),
        "bends": bends,
        "cut": findings.answer.cut,
        "added": findings.answer.upgrade.as_ref().map(|_| each(|channel| channel.added)),
        "order": Order::of(findings.instance, findings.answer).map(order),
        "load": findings.is_flow().then(|| each(|channel| channel.load)),
        "length": has_lengths.then(|| each(|channel| channel.length)),
    })
}

fn pairs(findings: &Findings) -> Value {
    let (pairs, routes) = (findings.instance.pairs(), findings.answer.routes);
    let (instance, answer) = (findings.instance, findings.answer);
    let is_routes = answer.problem == Problem::Routes;
    let metric =
        || json!({ "name": findings.terms.metric(), "totals": plan::metrics(instance, answer) });
    let needs = || column(pairs.len(), |pair| pairs[pair].routes_or(routes));
    json!({
        "ordered": findings.instance.is_directed(),
        "needs": (findings.terms.needs != [routes; 2]).then(needs),
        "ends": column(pairs.len(), |pair| pairs[pair].ends().map(NodeId::index)),
        "demand": column(pairs.len(), |pair| pairs[pair].demand),
        "setAside": column(pairs.len(), |pair| u8::from(findings.is_set_aside[pair])),
        "before": findings.before,
        "atMost": findings.at_most,
        "undecided": answer.undecided,
    "limits": findings.terms.has_limits.then(|| column(pairs.len(), |pair| findings.terms.limits_of(PairId::new(pair)))),
    "overLimit": plan::lost_to_limits(instance, answer),
        "after": findings.after,
        "carried": (findings.is_flow() && !is_routes).then(|| carried(findings)),
        "short": (answer.problem == Problem::Capped).then(|| plan::shortfalls(instance, answer)),
        "metric": is_routes.then(metric),
    })
}

fn other_routes(findings: &Findings) -> Value {
    let unit = findings.terms.metric();
    let entry = |other: OtherRoutes| {
        let paths = by_metric(findings.instance, other.pair, other.paths);
        let note = |&(metric, path): &(f64, &[EdgeId])| {
            let metric = (unit != "hops" || other.fallback.is_some())
                .then(|| format!("{} {unit}", number(metric)));
            metric
                .into_iter()
                .chain(other.excess(&findings.terms, path))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let shared = other
            .shared()
            .iter()
            .map(|&element| findings.names.failure(&[element]));
        json!({
        "pair": other.pair,
        "kind": other.kind(),
        "paths": paths.iter().map(|&(_, path)| path).collect::<Vec<_>>(),
        "notes": paths.iter().map(note).collect::<Vec<_>>(),
        "sharing": other.sharing(),
        "shared": shared.collect::<Vec<_>>(),
        })
    };
    OtherRoutes::all(findings.answer).map(entry).collect()
}

fn carried(findings: &Findings) -> Value {
    json!({
        "name": if plan::sums_routes(findings.packing) { "Flow" } else { "Carried" },
        "amounts": plan::carried(findings.instance, findings.packing),
    })
}

fn weak_points(findings: &Findings) -> Value {
    let uncounted = plan::uncounted(findings.instance, findings.answer, &findings.weak_points);
    let point = |point: &plan::WeakPoint| {
        let (links, nodes) = plan::members(findings.instance, point.elements);
        json!({
            "name": findings.names.failure(point.elements),
            "size": point.elements.len(),
            "whole": point.elements.len() == 1 && uncounted.is_empty(),
            "links": links,
            "nodes": nodes,
            "pairs": point.pairs,
            "demand": point.demand,
        })
    };
    findings.weak_points.iter().map(point).collect()
}

fn ranking(findings: &Findings) -> Value {
    /// As many as the page lists.
    const NAMED_PAIRS: usize = 50;
    let (instance, answer) = (findings.instance, findings.answer);
    let losses = failures::ranked(instance, answer);
    let effects = failures::effects(instance, &findings.view, answer, &losses, NAMED_PAIRS);
    let set = |(loss, effect): (&failures::Loss, failures::Effect)| {
        let (count, pairs) = effect.pairs.unzip();
        json!({
            "name": findings.names.failure(&loss.elements),
            "links": effect.links,
            "nodes": plan::members(instance, &loss.elements).1,
            "demand": loss.demand,
            "atEnds": loss.at_ends,
            "count": count,
            "pairs": pairs,
        })
    };
    json!({
        "endsFail": failures::ends_can_fail(instance, answer),
        "sets": Vec::from_iter(losses.iter().zip(effects).map(set)),
    })
}

fn risks(findings: &Findings) -> Value {
    let risks = findings.instance.risks().iter();
    risks
        .map(|risk| json!({ "name": printable(&risk.name), "links": risk.edges, "nodes": risk.nodes }))
        .collect()
}
