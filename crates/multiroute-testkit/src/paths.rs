//! Bundles under every rule, risk groups included, by listing all paths of a tiny network.

use multiroute_graph::{Direction, Disjoint, EdgeId, Element, Instance, NodeId, Pair, RiskId};

/// A path that repeats no node.
#[derive(Clone, Debug)]
pub struct Path {
    /// Each edge, with whether it is used from its target to its source.
    pub steps: Vec<(EdgeId, bool)>,
    /// The links, nodes and risk groups that no other route of its pair may touch.
    pub elements: Vec<Element>,
}

/// Every path between `ends` that obeys the directions and passes no node that bars transit.
pub fn paths(instance: &Instance, ends: [NodeId; 2]) -> Vec<Path> {
    let mut found = Vec::new();
    let mut open = vec![(vec![ends[0]], Vec::new())];
    while let Some((nodes, steps)) = open.pop() {
        let last: NodeId = nodes[nodes.len() - 1];
        if last == ends[1] {
            let elements = elements(instance, &nodes, &steps);
            found.push(Path { steps, elements });
        } else if last == ends[0] || instance.nodes()[last.index()].transit {
            for (index, edge) in instance.edges().iter().enumerate() {
                let against = edge.source != last;
                let [tail, head] = match against {
                    true => [edge.target, edge.source],
                    false => [edge.source, edge.target],
                };
                let allowed = !against || edge.direction != Direction::OneWay;
                if tail == last && allowed && !nodes.contains(&head) {
                    let step = (EdgeId::new(index), against);
                    open.push((
                        [&nodes[..], &[head]].concat(),
                        [&steps[..], &[step]].concat(),
                    ));
                }
            }
        }
    }
    found
}

/// The [`paths`] of a pair that keep its limits. The metrics must add up without rounding.
pub fn paths_within_limits(instance: &Instance, pair: &Pair) -> Vec<Path> {
    let mut found = paths(instance, pair.ends());
    for limits in [instance.limits(), pair.limits] {
        found.retain(|path| {
            limits
                .hops
                .is_none_or(|most| path.steps.len() <= most as usize)
        });
        found.retain(|path| {
            limits
                .metric
                .is_none_or(|most| path.metric(instance) <= most)
        });
    }
    found
}

impl Path {
    /// The total of its links' metrics, each in the direction used.
    pub fn metric(&self, instance: &Instance) -> f64 {
        let metric =
            |&(edge, against): &(EdgeId, bool)| instance[edge].metrics()[usize::from(against)];
        self.steps.iter().map(metric).sum()
    }
}

/// Every set of so many of these paths that share nothing.
pub fn bundles(paths: &[Path], routes: usize) -> Vec<Vec<Path>> {
    if routes == 0 {
        return vec![Vec::new()];
    }
    let mut found = Vec::new();
    for (at, first) in paths.iter().enumerate() {
        let clear = |other: &&Path| {
            !other
                .elements
                .iter()
                .any(|part| first.elements.contains(part))
        };
        let rest: Vec<Path> = paths[at + 1..].iter().filter(clear).cloned().collect();
        for mut bundle in bundles(&rest, routes - 1) {
            bundle.push(first.clone());
            found.push(bundle);
        }
    }
    found
}

fn elements(instance: &Instance, nodes: &[NodeId], steps: &[(EdgeId, bool)]) -> Vec<Element> {
    let mut elements: Vec<Element> = steps.iter().map(|step| Element::Edge(step.0)).collect();
    let (ends, inner) = (
        [nodes[0], nodes[nodes.len() - 1]],
        &nodes[1..nodes.len() - 1],
    );
    if instance.disjoint() == Disjoint::Nodes {
        elements.extend(inner.iter().copied().map(Element::Node));
    }
    for (index, risk) in instance.risks().iter().enumerate() {
        let touched = steps.iter().any(|step| risk.edges.contains(&step.0))
            || inner.iter().any(|node| risk.nodes.contains(node));
        if touched && !ends.iter().any(|end| risk.nodes.contains(end)) {
            elements.push(Element::Risk(RiskId::new(index)));
        }
    }
    elements
}

/// The least length of `routes` paths between `ends` that obey every rule but limits, if there are so many.
/// `length` is given an edge, and whether it is used from its target to its source.
pub fn cheapest_bundle(
    instance: &Instance,
    ends: [NodeId; 2],
    routes: usize,
    length: impl Fn(EdgeId, bool) -> f64,
) -> Option<f64> {
    let measured = |path: Path| {
        let total = path
            .steps
            .iter()
            .map(|&(edge, against)| length(edge, against));
        (total.sum(), path.elements)
    };
    let paths: Vec<_> = paths(instance, ends).into_iter().map(measured).collect();
    cheapest(&paths, routes)
}

fn cheapest(paths: &[(f64, Vec<Element>)], routes: usize) -> Option<f64> {
    if routes == 0 {
        return Some(0.0);
    }
    let with_first = |(at, (length, taken)): (usize, &(f64, Vec<Element>))| {
        let clear = |other: &&(f64, Vec<Element>)| !other.1.iter().any(|part| taken.contains(part));
        let rest: Vec<_> = paths[at + 1..].iter().filter(clear).cloned().collect();
        Some(length + cheapest(&rest, routes - 1)?)
    };
    paths
        .iter()
        .enumerate()
        .filter_map(with_first)
        .reduce(f64::min)
}
