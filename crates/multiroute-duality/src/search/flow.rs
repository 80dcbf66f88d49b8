//! Whether an amount can flow from some nodes to others, for whole-number capacities.
//!
//! **Method.** Augmenting paths along which a node's height falls by one at each step. A node that
//! leads nowhere rises, and after many such rises the heights are set to the distances to the sinks.
//!
//! **Guarantee.** It says yes only when it has sent the amount. No number exceeds the amount, or
//! the two capacities of an edge together.
//!
//! **Complexity.** O(n²m).

use std::collections::VecDeque;

use super::adjacency::{Adjacency, Arc};
use super::dijkstra::Whole;

/// Whether `missing` fits into the capacities, which are by [`Arc::way`] and 0 where that is closed.
pub(crate) fn fits<T: Whole>(
    network: &Adjacency,
    mut rooms: Vec<T>,
    [sources, sinks]: &[Vec<usize>; 2],
    mut missing: T,
) -> bool {
    let (zero, top) = (T::default(), network.node_count());
    let (mut heights, mut cursors) = (distances(network, &rooms, sinks), vec![0; top]);
    let (mut path, mut rises) = (Vec::<Arc>::new(), 0);
    for &source in sources {
        while missing > zero && heights[source] < top {
            let node = path.last().map_or(source, |arc| arc.head());
            if heights[node] == 0 {
                let narrowest = path.iter().map(|arc| &rooms[arc.way()]);
                let amount = narrowest.fold(&missing, Ord::min).clone();
                for way in path.iter().map(|arc| arc.way()) {
                    rooms[way] = std::mem::take(&mut rooms[way]) - &amount;
                    rooms[way ^ 1] = std::mem::take(&mut rooms[way ^ 1]) + &amount;
                }
                missing = missing - &amount;
                let full = path.iter().position(|arc| rooms[arc.way()] == zero);
                path.truncate(full.unwrap_or(0));
            } else if let Some(&arc) = network.arcs(node).get(cursors[node]) {
                match heights[arc.head()] + 1 == heights[node] && rooms[arc.way()] > zero {
                    true => path.push(arc),
                    false => cursors[node] += 1,
                }
            } else if rises < top / 2 {
                let arcs = network.arcs(node).iter();
                let open = arcs.filter(|arc| rooms[arc.way()] > zero);
                heights[node] = open.fold(top, |least, arc| least.min(heights[arc.head()] + 1));
                (cursors[node], rises) = (0, rises + 1);
                path.pop();
            } else {
                (heights, rises) = (distances(network, &rooms, sinks), 0);
                cursors.fill(0);
                path.clear();
            }
        }
    }
    missing == zero
}

/// For each node, the fewest arcs with room that lead to a sink, or else the number of nodes.
fn distances<T: Whole>(network: &Adjacency, rooms: &[T], sinks: &[usize]) -> Vec<usize> {
    let (zero, top) = (T::default(), network.node_count());
    let (mut distances, mut queue) = (vec![top; top], VecDeque::from(sinks.to_vec()));
    sinks.iter().for_each(|&sink| distances[sink] = 0);
    while let Some(node) = queue.pop_front() {
        for arc in network.arcs(node) {
            if distances[arc.head()] == top && rooms[arc.way() ^ 1] > zero {
                distances[arc.head()] = distances[node] + 1;
                queue.push_back(arc.head());
            }
        }
    }
    distances
}
