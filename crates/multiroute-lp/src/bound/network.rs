//! The network of links on which the bound is computed, and the way back to the instance.

use std::collections::HashMap;

use multiroute_graph::{
    Bundle, Cut, EdgeId, Graph, Instance, Link, NodeId, Pair, RouteCounter, route_counts,
};

use crate::reduction::{Capacities, Reduction};

/// The instance without what no route can use, and with its chains as single links.
pub(super) struct Network {
    pub(super) routes: usize,
    pub(super) graph: Graph,
    pub(super) capacities: Vec<f64>,
    /// The pairs that have enough routes, once each, with equal targets side by side.
    pub(super) pairs: Vec<[NodeId; 2]>,
    /// For each node, the other ends of its pairs, ascending.
    pub(super) partners: Vec<Vec<NodeId>>,
    /// Equal for nodes that have enough routes between them.
    classes: Vec<usize>,
    /// For each link, whether its ends are apart.
    pub(super) always_between: Vec<bool>,
    /// For each node, its id in the instance.
    pub(super) origins: Vec<NodeId>,
    pub(super) links: Vec<Link>,
    pub(super) narrowest: Vec<EdgeId>,
    /// For each edge of the instance, the link that it is part of.
    owners: Vec<Option<EdgeId>>,
}

impl Network {
    pub(super) fn new(instance: &Instance, routes: usize) -> Self {
        let (whole, capacities) = (instance.graph(), instance.capacities());
        let counts = route_counts(&whole, instance.pairs(), routes, |edge| {
            capacities[edge.index()] > 0.0
        });
        let counted = instance.pairs().iter().zip(counts);
        let pairs: Vec<&Pair> = counted
            .filter(|(_, count)| *count == routes)
            .map(|(pair, _)| pair)
            .collect();
        let mut terminals: Vec<NodeId> = pairs.iter().flat_map(|pair| pair.ends()).collect();
        terminals.sort_unstable();
        terminals.dedup();
        let reduction = Reduction::new(instance, Capacities::Pooled, &terminals);
        let links = links(&reduction);
        let mut owners = vec![None; capacities.len()];
        for (position, link) in links.iter().enumerate() {
            link.edges
                .iter()
                .for_each(|edge| owners[edge.index()] = Some(EdgeId::new(position)));
        }
        let partners = partners(&reduction, &pairs);
        let mut network = Self {
            routes,
            capacities: reduction.capacities,
            pairs: each_once(&partners),
            partners,
            classes: classes(&reduction.graph, routes, |_| true),
            always_between: Vec::new(),
            origins: reduction.origins,
            links,
            narrowest: reduction.narrowest.iter().map(|step| step.edge).collect(),
            owners,
            graph: reduction.graph,
        };
        let between = |link| network.are_apart(network.graph.ends(link));
        network.always_between = network.link_ids().map(between).collect();
        network
    }

    pub(super) fn link_count(&self) -> usize {
        self.graph.edge_count()
    }

    pub(super) fn link_ids(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.link_count()).map(EdgeId::new)
    }

    pub(super) fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.graph.node_count()).map(NodeId::new)
    }

    /// Whether no cut leaves the two nodes in one group.
    pub(super) fn are_apart(&self, [u, v]: [NodeId; 2]) -> bool {
        self.classes[u.index()] != self.classes[v.index()]
            || self.partners[u.index()].binary_search(&v).is_ok()
    }

    /// Whether the loss of these links separates every pair.
    pub(super) fn is_cut(&self, removed: &[bool]) -> bool {
        let groups = classes(&self.graph, self.routes, |link| !removed[link.index()]);
        self.pairs
            .iter()
            .all(|[s, t]| groups[s.index()] != groups[t.index()])
    }

    /// For each link, whether the cut has one of its edges.
    pub(super) fn links_of(&self, cut: &Cut) -> Vec<bool> {
        let mut removed = vec![false; self.link_count()];
        let links = cut.edges.iter().filter_map(|&edge| self.owner(edge));
        links.for_each(|link| removed[link.index()] = true);
        removed
    }

    /// The ends and paths of a bundle of the instance, if it is a bundle of this network too.
    pub(super) fn bundle(
        &self,
        instance: &Instance,
        bundle: &Bundle,
    ) -> Option<([NodeId; 2], Vec<Vec<EdgeId>>)> {
        let pair = instance.pairs().get(bundle.pair.index())?;
        let links = |path: &Vec<EdgeId>| {
            let mut links: Vec<_> = path
                .iter()
                .map(|&edge| self.owner(edge))
                .collect::<Option<_>>()?;
            links.dedup();
            Some(links)
        };
        let paths: Vec<Vec<EdgeId>> = bundle.paths.iter().map(links).collect::<Option<_>>()?;
        let end = |link: Option<&EdgeId>, origin| {
            let ends = self.graph.ends(*link?);
            ends.into_iter()
                .find(|end| self.origins[end.index()] == origin)
        };
        let first = paths.first()?;
        let ends = [
            end(first.first(), pair.source)?,
            end(first.last(), pair.target)?,
        ];
        let mut used = paths.concat();
        used.sort_unstable();
        let joins = |path: &Vec<EdgeId>| walk(&self.graph, ends[0], path) == Some(ends[1]);
        let real = paths.len() >= self.routes
            && used.is_sorted_by(|a, b| a < b)
            && paths.iter().all(joins);
        (real && self.are_apart(ends)).then_some((ends, paths))
    }

    fn owner(&self, edge: EdgeId) -> Option<EdgeId> {
        *self.owners.get(edge.index())?
    }
}

/// Where the edges lead from `start`, if they form a walk.
pub(super) fn walk(graph: &Graph, start: NodeId, edges: &[EdgeId]) -> Option<NodeId> {
    edges.iter().try_fold(start, |node, &edge| {
        let [u, v] = graph.ends(edge);
        (node == u || node == v).then_some(if node == u { v } else { u })
    })
}

/// Each link as a path of the instance.
fn links(reduction: &Reduction) -> Vec<Link> {
    let link = |(position, chain): (usize, &Vec<EdgeId>)| {
        let ends = reduction.graph.ends(EdgeId::new(position));
        Link::new(
            ends.map(|end| reduction.origins[end.index()]),
            chain.clone(),
        )
    };
    reduction.spans.iter().enumerate().map(link).collect()
}

fn partners(reduction: &Reduction, pairs: &[&Pair]) -> Vec<Vec<NodeId>> {
    let mut partners = vec![Vec::new(); reduction.graph.node_count()];
    for pair in pairs {
        let [s, t] = pair.ends().map(|end| reduction.terminal(end));
        partners[s.index()].push(t);
        partners[t.index()].push(s);
    }
    for others in &mut partners {
        others.sort_unstable();
        others.dedup();
    }
    partners
}

fn each_once(partners: &[Vec<NodeId>]) -> Vec<[NodeId; 2]> {
    let by_target = partners.iter().enumerate().flat_map(|(target, sources)| {
        sources
            .iter()
            .map(move |&source| [source, NodeId::new(target)])
    });
    by_target
        .filter(|[source, target]| source < target)
        .collect()
}

/// A label for each node, equal for those with `routes` routes between them over the links that are
/// `present`. A node is tested against one with its label, and a small cut relabels its whole side.
fn classes(graph: &Graph, routes: usize, present: impl Fn(EdgeId) -> bool) -> Vec<usize> {
    let mut counter = RouteCounter::new(graph);
    let mut labels = vec![0; graph.node_count()];
    let mut examples: Vec<Option<NodeId>> = vec![None];
    for node in (0..graph.node_count()).map(NodeId::new) {
        while let Some(example) = examples[labels[node.index()]]
            && let Some(separation) = counter.separate([example, node], routes, &present)
        {
            let mut renamed = HashMap::new();
            for &member in separation.side {
                let old = labels[member.index()];
                let new = *renamed.entry(old).or_insert_with(|| {
                    examples.push(None);
                    examples.len() - 1
                });
                labels[member.index()] = new;
                if examples[old] == Some(member) {
                    examples[new] = examples[old].take();
                }
            }
        }
        examples[labels[node.index()]] = Some(node);
    }
    labels
}
