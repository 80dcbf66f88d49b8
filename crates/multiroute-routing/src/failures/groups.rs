//! The damage of an outage over two-way links, where the nodes fall into groups and no pair needs a flow.
//!
//! **Method.** One depth-first search gives the groups. If all pairs of a group have the same demand, the
//! sizes of the groups give the damage, and otherwise each pair is looked up. For one route, the
//! [blocks](super::blocks) give the damage of every further link or node at once.
//!
//! **Complexity.** O(n + m) for up to three routes, plus the pairs unless their demands are the same.

use multiroute_graph::{Element, NodeId, route_groups};

use super::outage::Outage;
use super::scenario::{Demand, Scenario, Weight};
use crate::network::blocks::Blocks;

/// A depth-first search costs about so many units of work for each node and edge, beside those of a flow.
const SEARCH: usize = 3;

pub(super) struct Groups {
    routes: usize,
    /// If any two terminals in one group of the whole network are a pair, all with the same weight: that weight,
    /// and for each node 1 if it is a terminal.
    uniform: Option<(Weight, Vec<u64>)>,
    /// The work of finding the damage once.
    pub(super) pass: usize,
}

impl Groups {
    /// `None` if having the routes is no equivalence between nodes.
    pub(super) fn new(scenario: &Scenario) -> Option<Self> {
        let (graph, routes) = (scenario.view.graph(), scenario.most_routes);
        let demands = scenario.demands.iter();
        if !scenario.view.is_symmetric() || demands.clone().any(|own| own.routes != routes) {
            return None;
        }
        let labels = route_groups(graph, routes, |_| true);
        let joined = demands.filter(|own| !is_split(&labels, own.ends));
        let mut terminals = vec![0; graph.node_count()];
        for end in joined.clone().flat_map(|own| own.ends) {
            terminals[end.index()] = 1;
        }
        let weight = joined.clone().next().map_or(0, |own| own.weight);
        let is_uniform = joined.clone().all(|own| own.weight == weight)
            && joined.count() as u64 == pairs_within(&sizes(&labels, &terminals));
        let lookups = if is_uniform {
            0
        } else {
            scenario.demands.len()
        };
        // Beyond three routes, each node takes a flow, which mostly stays near it.
        let searches = if routes > 3 { 10 * routes } else { 1 };
        Some(Self {
            routes,
            uniform: is_uniform.then_some((weight, terminals)),
            pass: searches * SEARCH * scenario.size() + lookups,
        })
    }

    pub(super) fn exposed(&self, outage: &mut Outage) -> Option<Weight> {
        let labels = self.labels(outage)?;
        Some(self.exposed_under(outage.scenario, &labels))
    }

    fn labels(&self, outage: &mut Outage) -> Option<Vec<usize>> {
        outage.go_on()?;
        outage.work.add(self.pass);
        let graph = outage.scenario.view.graph();
        Some(route_groups(graph, self.routes, |edge| {
            outage.is_open(edge)
        }))
    }

    fn exposed_under(&self, scenario: &Scenario, labels: &[usize]) -> Weight {
        if let Some((weight, terminals)) = &self.uniform {
            return scenario.total - weight * Weight::from(pairs_within(&sizes(labels, terminals)));
        }
        let demands = scenario.demands.iter();
        let split = demands.filter(|own| is_split(labels, own.ends));
        split.map(|own| own.weight).sum()
    }

    /// For each candidate, at least what its failure alone would add. For one route, that is exact for links and
    /// nodes.
    pub(super) fn gains(&self, outage: &mut Outage) -> Vec<Weight> {
        let scenario = outage.scenario;
        if self.routes > 1 {
            return vec![scenario.total; scenario.candidates.len()];
        }
        let blocks = Blocks::new(scenario.view.graph(), |edge| outage.is_open(edge));
        outage.work.add(SEARCH * scenario.size());
        let gains = match &self.uniform {
            Some((weight, terminals)) => blocks.split_terminals(terminals, *weight),
            None => blocks.split_demands(&scenario.demands, &mut outage.work),
        };
        let gain = |element| match element {
            Element::Edge(link) => gains.of_links[link.index()],
            Element::Node(node) => gains.of_nodes[node.index()],
            _ => scenario.total,
        };
        let candidates = scenario.candidates.iter();
        candidates.map(|own| gain(own.element)).collect()
    }

    /// The damage, and for each failed candidate what its return would take off that, if the groups tell. They
    /// do for one route and a link or a node, whose return joins all the groups that it touches.
    pub(super) fn losses(&self, outage: &mut Outage) -> Option<(Weight, Vec<Option<Weight>>)> {
        let (scenario, labels) = (outage.scenario, self.labels(outage)?);
        let sizes = (self.uniform.as_ref()).map(|(weight, own)| (weight, sizes(&labels, own)));
        let mut split: Vec<&Demand> = Vec::new();
        if sizes.is_none() && self.routes == 1 {
            split.extend((scenario.demands.iter()).filter(|own| is_split(&labels, own.ends)));
        }
        let (mut joined_by, mut work) = (vec![usize::MAX; labels.len()], 0);
        let loss = |&at: &usize| {
            let candidate = &scenario.candidates[at];
            if self.routes > 1 || matches!(candidate.element, Element::Risk(_)) {
                return None;
            }
            let edges = candidate.edges.iter();
            let opened = edges.filter(|edge| outage.closures[edge.index()] == 1);
            let (mut terminals, mut pairs) = (0, 0);
            for end in opened.flat_map(|&edge| scenario.view.graph().ends(edge)) {
                let label = labels[end.index()];
                if std::mem::replace(&mut joined_by[label], at) != at {
                    let size = sizes.as_ref().map_or(0, |(_, sizes)| sizes[label]);
                    (terminals, pairs) = (terminals + size, pairs + terminals * size);
                }
            }
            work += SEARCH * candidate.edges.len() + split.len();
            let is_joined = |end: &NodeId| joined_by[labels[end.index()]] == at;
            let joined = split.iter().filter(|own| own.ends.iter().all(is_joined));
            Some(match &sizes {
                Some((weight, _)) => *weight * Weight::from(pairs),
                None => joined.map(|own| own.weight).sum(),
            })
        };
        let losses = outage.failed.iter().map(loss).collect();
        outage.work.add(work);
        Some((self.exposed_under(scenario, &labels), losses))
    }
}

#[inline]
fn is_split(labels: &[usize], [source, target]: [NodeId; 2]) -> bool {
    labels[source.index()] != labels[target.index()]
}

/// The terminals under each label.
fn sizes(labels: &[usize], terminals: &[u64]) -> Vec<u64> {
    let mut sizes = vec![0; labels.len()];
    for (&label, count) in labels.iter().zip(terminals) {
        sizes[label] += count;
    }
    sizes
}

fn pairs_within(sizes: &[u64]) -> u64 {
    let each = sizes.iter().map(|size| size * size.saturating_sub(1) / 2);
    each.sum()
}
