//! Random regular graphs: a circulant graph, shuffled by swapping the ends of two edges at a time.
//!
//! Every swap keeps the graph simple and regular, so unlike random pairing it needs no retries and
//! takes linear time at any degree. The result is close to uniform, and need not be connected.

use std::collections::HashSet;

use super::dice::Dice;
use super::shapes::{Shape, circle};
use crate::error::{Fault, Parsed};

/// How many swaps are tried for each edge: enough that an edge is rarely left where it started.
/// Seeded instances depend on it.
const SWAPS: usize = 10;

pub(super) fn check(nodes: usize, degree: usize) -> Parsed<()> {
    if degree < nodes && (nodes.is_multiple_of(2) || degree.is_multiple_of(2)) {
        return Ok(());
    }
    Err(Fault::new(
        format!("no simple graph has {nodes} nodes of degree {degree}"),
        "make the degree less than the size, and one of the two even",
    ))
}

pub(super) fn regular(nodes: usize, degree: usize, dice: &mut Dice) -> Shape {
    let ordered = |a: usize, b: usize| [a.min(b), a.max(b)];
    let mut edges = Vec::new();
    for step in 1..=degree / 2 {
        edges.extend((0..nodes).map(|node| ordered(node, (node + step) % nodes)));
    }
    if degree % 2 == 1 {
        edges.extend((0..nodes / 2).map(|node| [node, node + nodes / 2]));
    }
    let mut present: HashSet<_> = edges.iter().copied().collect();
    for _ in 0..SWAPS * edges.len() {
        let chosen = [dice.index(edges.len()), dice.index(edges.len())];
        let ([a, b], other, side) = (edges[chosen[0]], edges[chosen[1]], dice.index(2));
        let swapped = [ordered(a, other[side]), ordered(b, other[1 - side])];
        let is_new = |edge: &[usize; 2]| edge[0] != edge[1] && !present.contains(edge);
        if chosen[0] != chosen[1] && swapped.iter().all(is_new) {
            for (index, edge) in chosen.into_iter().zip(swapped) {
                present.remove(&edges[index]);
                present.insert(edge);
                edges[index] = edge;
            }
        }
    }
    edges.sort_unstable();
    Shape::new(circle(nodes), edges)
}
