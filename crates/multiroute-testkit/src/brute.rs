//! Slow and plain answers to compare with.

use multiroute_graph::{Direction, Disjoint, EdgeId, Instance, NodeId, Pair};

/// The number of disjoint paths between `ends` once the edges `removed` are gone, under all rules
/// of the instance but its risk groups.
pub fn routes(instance: &Instance, ends: [NodeId; 2], removed: &[EdgeId]) -> usize {
    // Paths enter node v at 2v and leave it at 2v + 1. Arc a ^ 1 undoes arc a.
    let (mut room, mut leaving) = (Vec::new(), vec![Vec::new(); 2 * instance.nodes().len()]);
    let mut add = |tail: usize, head: usize, paths: usize| {
        leaving[tail].push((room.len(), head));
        leaving[head].push((room.len() + 1, tail));
        room.extend([paths, 0]);
    };
    for (index, node) in instance.nodes().iter().enumerate() {
        let alone = instance.disjoint() == Disjoint::Nodes;
        let paths = if alone { 1 } else { instance.edges().len() };
        add(
            2 * index,
            2 * index + 1,
            if node.transit { paths } else { 0 },
        );
    }
    for (index, edge) in instance.edges().iter().enumerate() {
        if !removed.contains(&EdgeId::new(index)) {
            let [u, v] = [edge.source.index(), edge.target.index()];
            add(2 * u + 1, 2 * v, 1);
            add(
                2 * v + 1,
                2 * u,
                usize::from(edge.direction != Direction::OneWay),
            );
        }
    }
    let [source, target] = [2 * ends[0].index() + 1, 2 * ends[1].index()];
    let mut count = 0;
    loop {
        let mut came_by = vec![None; leaving.len()];
        let mut stack = vec![source];
        while let Some(node) = stack.pop() {
            for &(arc, head) in &leaving[node] {
                if room[arc] > 0 && head != source && came_by[head].is_none() {
                    came_by[head] = Some((arc, node));
                    stack.push(head);
                }
            }
        }
        if came_by[target].is_none() {
            return count;
        }
        let mut node = target;
        while let Some((arc, tail)) = came_by[node] {
            room[arc] -= 1;
            room[arc ^ 1] += 1;
            node = tail;
        }
        count += 1;
    }
}

/// Whether removing `cut` leaves the pair with fewer than its own number of routes, or else `h`.
pub fn separates(instance: &Instance, h: usize, cut: &[EdgeId], pair: &Pair) -> bool {
    routes(instance, pair.ends(), cut) < pair.routes_or(h)
}

/// Whether removing `cut` leaves every pair with too few routes.
pub fn is_cut(instance: &Instance, h: usize, cut: &[EdgeId]) -> bool {
    instance
        .pairs()
        .iter()
        .all(|pair| separates(instance, h, cut, pair))
}

/// The total capacity of some edges.
pub fn capacity(instance: &Instance, edges: &[EdgeId]) -> f64 {
    edges.iter().fold(0.0, |sum, edge| {
        sum + instance.edges()[edge.index()].capacity
    })
}

/// Every set of edges of an instance that has fewer than 32.
pub fn edge_sets(instance: &Instance) -> impl Iterator<Item = Vec<EdgeId>> + use<> {
    let edges = instance.edges().len();
    (0..1_u32 << edges).map(move |set| {
        (0..edges)
            .filter(|edge| set >> edge & 1 == 1)
            .map(EdgeId::new)
            .collect()
    })
}

/// The capacity of the cheapest h-route cut.
pub fn minimum_cut(instance: &Instance, h: usize) -> f64 {
    edge_sets(instance).fold(f64::INFINITY, |best, cut| {
        let cost = capacity(instance, &cut);
        if cost < best && is_cut(instance, h, &cut) {
            cost
        } else {
            best
        }
    })
}

/// The least capacity per unit of demand left with fewer than `h` routes; `None` without demand.
pub fn sparsest_cut(instance: &Instance, h: usize) -> Option<f64> {
    let total: f64 = instance.pairs().iter().map(|pair| pair.demand).sum();
    let best = edge_sets(instance).fold(f64::INFINITY, |best, cut| {
        let cost = capacity(instance, &cut);
        if cost / total >= best {
            return best;
        }
        let lost = instance
            .pairs()
            .iter()
            .filter(|pair| separates(instance, h, &cut, pair));
        let demand: f64 = lost.map(|pair| pair.demand).sum();
        if demand > 0.0 {
            best.min(cost / demand)
        } else {
            best
        }
    });
    best.is_finite().then_some(best)
}

/// Whether the paths lead from `ends[0]` to `ends[1]` and use no edge twice.
pub fn is_bundle(instance: &Instance, ends: [NodeId; 2], paths: &[Vec<EdgeId>]) -> bool {
    let mut used = std::collections::HashSet::new();
    paths.iter().all(|path| {
        let end = path.iter().try_fold(ends[0], |node, &id| {
            let edge = &instance.edges()[id.index()];
            let next = if edge.source == node {
                edge.target
            } else {
                edge.source
            };
            (used.insert(id) && [edge.source, edge.target].contains(&node)).then_some(next)
        });
        end == Some(ends[1])
    })
}
