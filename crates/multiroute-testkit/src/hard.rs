//! Networks of one pair that are hard for flows or for the bound on a cut, with known optima.

use multiroute_graph::{Instance, NodeId};
use rand::Rng;

use crate::random::build;

/// A wide path from the source, each of whose nodes has an edge of capacity 1 to the target. The
/// maximum flow is `teeth`, on paths of as many lengths.
pub fn comb(teeth: usize) -> Instance {
    let (target, wide) = (teeth + 1, 2.0 * teeth as f64);
    let edges = (1..=teeth).flat_map(|node| [(node - 1, node, wide), (node, target, 1.0)]);
    build(teeth + 2, &Vec::from_iter(edges), &[(0, target, 1.0)])
}

/// Two modules side by side, after the AK family of Cherkassky and Goldberg: one is hard for
/// push–relabel methods and one for blocking flows. It has 6k + 7 one-way edges. The modules carry
/// k + 2 and k + 1, on paths of about k edges.
///
/// # Panics
///
/// If there are 2³² nodes.
pub fn two_modules(k: usize) -> Instance {
    let (upper, lower, long) = (2, k + 3, 2 * k + 4);
    let last = long + 2 * k + 1;
    let mut arcs = vec![(upper + k, lower, 1), (upper + k, lower + k, 1)];
    for at in 0..k {
        arcs.push((upper + at, upper + at + 1, k + 1 - at));
        arcs.push((upper + at, lower, 1));
        arcs.push((lower + at, lower + at + 1, k + 1));
        arcs.push((long + at, last - at, 1));
    }
    arcs.extend((long..last).map(|node| (node, node + 1, k)));
    let ends = [(0, upper), (0, long), (lower + k, 1), (last, 1)];
    arcs.extend(ends.map(|(tail, head)| (tail, head, 250 * k)));
    let mut instance = build(last + 1, &[], &[(0, 1, 1.0)]);
    for (tail, head, capacity) in arcs {
        let added = instance.add_one_way(NodeId::new(tail), NodeId::new(head), capacity as f64);
        added.expect("a valid edge");
    }
    instance
}

/// Two parallel edges and then four narrow ones lead into a wide grid. For two routes the cheapest
/// cut is 7,250 among the two, and program (1) gives 7,225 with half a cut among the four.
pub fn two_gates(side: usize) -> Instance {
    let (source, middle) = (side * side, side * side + 1);
    let mut edges = vec![(source, middle, 7250.0), (source, middle, 20_000.0)];
    edges.extend([0, 1, side, side + 1].map(|node| (middle, node, 3612.5)));
    edges.extend(grid([side; 2]).map(|[u, v]| (u, v, 20_000.0)));
    build(middle + 1, &edges, &[(source, source - 1, 1.0)])
}

/// A grid with capacities from 1 to 1,000, most of them small. The source has a wide edge to each
/// node of the first row and the target to each of the last, so every cut crosses the grid.
pub fn uneven_grid(rng: &mut impl Rng, [rows, columns]: [usize; 2]) -> Instance {
    let (source, target) = (rows * columns, rows * columns + 1);
    let mut capacity = || 1000_f64.powf(rng.random_range(0.0..1.0)).round();
    let mut edges = Vec::from_iter(grid([rows, columns]).map(|[u, v]| (u, v, capacity())));
    for column in 0..columns {
        edges.extend([(source, column, 1e6), (source - 1 - column, target, 1e6)]);
    }
    build(target + 1, &edges, &[(source, target, 1.0)])
}

/// Wide rings in a row, with a gate between each and the next. Some gates have a few wide edges and
/// some many narrow ones, but all cost about 1,000 to cut for so many routes. No one cap suits both
/// kinds, so program (1) falls short.
pub fn gates(rng: &mut impl Rng, count: usize, routes: usize) -> Instance {
    let (width, mut edges) = (routes + 1, Vec::new());
    let (source, target) = (width * (count + 1), width * (count + 1) + 1);
    for node in 0..source {
        edges.push((node, node - node % width + (node + 1) % width, 1e5));
    }
    for place in 0..width {
        edges.extend([(source, place, 1e5), (source - 1 - place, target, 1e5)]);
    }
    for gate in 0..count {
        let paid = rng.random_range(1..=6);
        for place in 0..paid + routes - 1 {
            let mut ends = [gate, gate + 1].map(|ring| ring * width + place % width);
            ends.rotate_left(usize::from(rng.random_ratio(1, 4)));
            edges.push((
                ends[0],
                ends[1],
                (rng.random_range(1000..1400) / paid) as f64,
            ));
        }
    }
    build(target + 1, &edges, &[(source, target, 1.0)])
}

pub(crate) fn grid([rows, columns]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    let nodes = rows * columns;
    let across = (1..nodes).filter(move |node| node % columns > 0);
    let down = (columns..nodes).map(move |node| [node - columns, node]);
    across.map(|node| [node - 1, node]).chain(down)
}
