//! What fails with a link, a node or a risk group, and which groups a link belongs to.

use crate::{EdgeId, Element, Graph, Instance, NodeId, RiskId};

/// The links of each element of an instance, and the way back.
#[derive(Debug)]
pub struct Elements<'a> {
    /// The instance.
    pub instance: &'a Instance,
    /// Its shape, without rules.
    pub graph: Graph,
    /// For each link, the groups that list it or one of its ends, ascending.
    risks: Vec<Vec<RiskId>>,
}

impl<'a> Elements<'a> {
    /// Indexes the instance.
    pub fn new(instance: &'a Instance) -> Self {
        let mut elements = Self {
            instance,
            graph: instance.graph(),
            risks: vec![Vec::new(); instance.edges().len()],
        };
        for risk in (0..instance.risks().len()).map(RiskId::new) {
            for link in elements.links(Element::Risk(risk)) {
                elements.risks[link.index()].push(risk);
            }
        }
        elements.risks.iter_mut().for_each(Vec::dedup);
        elements
    }

    /// The links that fail with an element. Some may come twice. A loop does not count as a link of its node.
    pub fn links(&self, element: Element) -> Vec<EdgeId> {
        let at = |&node: &NodeId| self.graph.neighbours(node).map(|(link, _)| link);
        match element {
            Element::Edge(link) => vec![link],
            Element::Node(node) => at(&node).collect(),
            Element::Risk(risk) => {
                let risk = &self.instance[risk];
                let own = risk.edges.iter().copied();
                risk.nodes.iter().flat_map(at).chain(own).collect()
            }
        }
    }

    /// The links that fail with any of these elements, ascending.
    pub fn links_of_all(&self, elements: &[Element]) -> Vec<EdgeId> {
        let mut links = Vec::from_iter(elements.iter().flat_map(|&own| self.links(own)));
        links.sort_unstable();
        links.dedup();
        links
    }

    /// The groups that these links touch, ascending.
    pub fn risks(&self, links: &[EdgeId]) -> Vec<RiskId> {
        let touched = links.iter().flat_map(|link| &self.risks[link.index()]);
        let mut risks: Vec<RiskId> = touched.copied().collect();
        risks.sort_unstable();
        risks.dedup();
        risks
    }
}
