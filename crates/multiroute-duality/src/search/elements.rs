//! What fails with a link, a node or a risk group.
//!
//! A route between two other nodes passes a node just when it uses a link there. So each element that
//! counts for a pair comes down to a set of links.

use multiroute_graph::{Disjoint, Element, Instance, Pair, RiskId};

pub(crate) struct Elements<'a> {
    instance: &'a Instance,
    /// For each node, its links.
    at_node: Vec<Vec<usize>>,
    /// For each link, the groups that list it or one of its ends.
    risks: Vec<Vec<RiskId>>,
}

impl<'a> Elements<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let mut elements = Self {
            instance,
            at_node: vec![Vec::new(); instance.nodes().len()],
            risks: vec![Vec::new(); instance.edges().len()],
        };
        for (link, edge) in instance.edges().iter().enumerate() {
            elements.at_node[edge.source.index()].push(link);
            elements.at_node[edge.target.index()].push(link);
        }
        for risk in (0..instance.risks().len()).map(RiskId::new) {
            for link in elements.links(Element::Risk(risk)) {
                elements.risks[link].push(risk);
            }
        }
        elements
    }

    /// Whether the element exists, and no two routes of the pair may touch it.
    pub(crate) fn counts(&self, pair: &Pair, element: Element) -> bool {
        let instance = self.instance;
        match element {
            Element::Edge(edge) => edge.index() < instance.edges().len(),
            Element::Node(node) => {
                instance.disjoint() == Disjoint::Nodes
                    && node.index() < instance.nodes().len()
                    && !pair.ends().contains(&node)
            }
            Element::Risk(risk) => instance.risks().get(risk.index()).is_some_and(|risk| {
                pair.ends()
                    .iter()
                    .all(|end| risk.nodes.binary_search(end).is_err())
            }),
            _ => false,
        }
    }

    /// The links whose use touches an element that exists.
    pub(crate) fn links(&self, element: Element) -> Vec<usize> {
        match element {
            Element::Edge(edge) => vec![edge.index()],
            Element::Node(node) => self.at_node[node.index()].clone(),
            Element::Risk(risk) => {
                let risk = &self.instance.risks()[risk.index()];
                let at_nodes = risk
                    .nodes
                    .iter()
                    .flat_map(|node| &self.at_node[node.index()]);
                risk.edges
                    .iter()
                    .map(|edge| edge.index())
                    .chain(at_nodes.copied())
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The groups that count for the pair and that these links touch, ascending.
    pub(crate) fn risks(&self, pair: &Pair, links: impl Iterator<Item = usize>) -> Vec<RiskId> {
        let mut risks: Vec<RiskId> = links.flat_map(|link| &self.risks[link]).copied().collect();
        risks.sort_unstable();
        risks.dedup();
        risks.retain(|&risk| self.counts(pair, Element::Risk(risk)));
        risks
    }
}
