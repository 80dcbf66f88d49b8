//! Where each node is drawn.
//!
//! Nodes with coordinates stay at them ([`map`]). Each connected piece that has other nodes is laid
//! out by [`stress`]; a piece with some coordinates is then bent onto them ([`anchor`]), and the
//! pieces with none are put side by side ([`pack`]).

mod anchor;
mod map;
mod pack;
mod point;
mod stress;

use multiroute_graph::{Graph, Instance, NodeId};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::words::names::places_among_equals;
pub(crate) use point::{Bounds, Point};

/// The position of every node, with y growing downwards, in a box that starts at the origin and
/// whose longer side is at most 1.
pub(crate) fn positions(instance: &Instance, graph: &Graph, seed: u64) -> Vec<Point> {
    let known = map::projected(instance);
    let mut points: Vec<Point> = known.iter().map(|at| at.unwrap_or_default()).collect();
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut blocks = Vec::new();
    let mut on_map = Vec::new();
    let step = map::typical_step(instance, &known);
    for piece in pieces(graph) {
        let pins: Vec<Option<Point>> = piece.nodes.iter().map(|&node| known[node]).collect();
        let pinned = pins.iter().flatten().count();
        if pinned < pins.len() {
            let mut free = stress::arrange(&piece.neighbours, &mut random);
            free.iter_mut().for_each(|point| *point = *point * step);
            anchor::bend_onto(&mut free, &pins, &piece.neighbours);
            for (&node, point) in piece.nodes.iter().zip(free) {
                points[node] = point;
            }
        }
        match pinned {
            0 => blocks.push(piece.nodes),
            _ => on_map.extend(piece.nodes),
        }
    }
    blocks.extend((!on_map.is_empty()).then_some(on_map));
    pack::side_by_side(&mut points, blocks, step);
    spread_coincident(&mut points, step);
    into_unit_box(&mut points);
    points
}

/// Where the positions come from, in words.
pub(crate) fn source(instance: &Instance) -> &'static str {
    let known = map::projected(instance);
    match known.iter().flatten().count() {
        all if all == known.len() => "Nodes are at their coordinates.",
        0 => "The network has no usable coordinates, so the layout is computed.",
        _ => "Nodes without coordinates are placed near their neighbours.",
    }
}

/// The middle one of these lengths, if there are any.
pub(crate) fn median(lengths: impl Iterator<Item = f64>) -> Option<f64> {
    let mut lengths: Vec<f64> = lengths.collect();
    lengths.sort_unstable_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied()
}

/// A connected piece of the network. Neighbours are positions in `nodes`, without repeats.
struct Piece {
    nodes: Vec<usize>,
    neighbours: Vec<Vec<usize>>,
}

fn pieces(graph: &Graph) -> Vec<Piece> {
    let mut places = vec![None; graph.node_count()];
    let mut pieces = Vec::new();
    for start in 0..graph.node_count() {
        if places[start].is_some() {
            continue;
        }
        places[start] = Some(0);
        let (mut nodes, mut neighbours) = (vec![start], Vec::new());
        while let Some(&node) = nodes.get(neighbours.len()) {
            let mut near = Vec::new();
            for (_, other) in graph.neighbours(NodeId::new(node)) {
                near.push(*places[other.index()].get_or_insert_with(|| {
                    nodes.push(other.index());
                    nodes.len() - 1
                }));
            }
            near.sort_unstable();
            near.dedup();
            neighbours.push(near);
        }
        pieces.push(Piece { nodes, neighbours });
    }
    pieces
}

/// Puts nodes that share a place, such as the routers of one city, on a small ring around it.
fn spread_coincident(points: &mut [Point], step: f64) {
    let keys = points.iter().map(|at| [at.x, at.y].map(f64::to_bits));
    let places = places_among_equals(keys);
    for (point, (place, total)) in points.iter_mut().zip(places) {
        if total > 1 {
            let angle = std::f64::consts::TAU * place as f64 / total as f64;
            *point = *point + Point::at_angle(angle) * (step / 6.0);
        }
    }
}

fn into_unit_box(points: &mut [Point]) {
    let bounds = Bounds::around(points.iter().copied());
    let side = bounds.longer_side().max(f64::MIN_POSITIVE);
    for point in points {
        *point = (*point - bounds.low) / side;
    }
}
