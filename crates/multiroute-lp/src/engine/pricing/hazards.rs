//! What a route must not share with another, in terms of the spans of a reduced network.
//!
//! A route that passes a node uses a span at it. So a node or a risk group is touched just when one of
//! a set of spans is used, as long as it does not hold one of the route's own ends.

use multiroute_graph::{Disjoint, EdgeId, Element, Instance, NodeId, RiskId};

use crate::reduction::Reduction;

#[derive(Debug)]
pub(crate) struct Hazards {
    /// For each span, the groups that a route over it touches, ascending.
    risks: Vec<Vec<RiskId>>,
    /// For each group, those spans.
    spans: Vec<Vec<EdgeId>>,
    /// For each node of the reduced network, the groups that list it.
    at_node: Vec<Vec<RiskId>>,
    nodes_count: bool,
}

impl Hazards {
    /// None if the instance has no risk groups.
    pub(crate) fn new(instance: &Instance, reduction: &Reduction) -> Option<Self> {
        instance.risks().first()?;
        let mut of_edge = vec![Vec::new(); instance.edges().len()];
        let mut of_node = vec![Vec::new(); instance.nodes().len()];
        for (index, risk) in instance.risks().iter().enumerate() {
            let id = RiskId::new(index);
            risk.edges
                .iter()
                .for_each(|edge| of_edge[edge.index()].push(id));
            risk.nodes
                .iter()
                .for_each(|node| of_node[node.index()].push(id));
        }
        let (mut risks, mut spans) = (Vec::new(), vec![Vec::new(); instance.risks().len()]);
        for (span, edges) in reduction.spans.iter().enumerate() {
            let mut touched: Vec<RiskId> = Vec::new();
            for id in edges {
                let edge = &instance.edges()[id.index()];
                touched.extend(&of_edge[id.index()]);
                touched.extend(
                    [edge.source, edge.target]
                        .iter()
                        .flat_map(|end| &of_node[end.index()]),
                );
            }
            touched.sort_unstable();
            touched.dedup();
            touched
                .iter()
                .for_each(|risk| spans[risk.index()].push(EdgeId::new(span)));
            risks.push(touched);
        }
        Some(Self {
            risks,
            spans,
            at_node: reduction
                .origins
                .iter()
                .map(|node| of_node[node.index()].clone())
                .collect(),
            nodes_count: instance.disjoint() == Disjoint::Nodes,
        })
    }

    /// What no other route between `ends` may touch beside this path of the view, in the order met,
    /// and with repeats. Edges are spans, and nodes those of the reduced network.
    pub(crate) fn touched(
        &self,
        reduction: &Reduction,
        ends: [NodeId; 2],
        path: &[EdgeId],
    ) -> Vec<Element> {
        let counts = |risk: &&RiskId| {
            !ends
                .iter()
                .any(|end| self.at_node[end.index()].contains(risk))
        };
        let mut elements = Vec::new();
        for (span, against) in reduction.view.steps(reduction.view.ends(ends)[0], path) {
            elements.extend(
                self.risks[span.index()]
                    .iter()
                    .filter(counts)
                    .map(|&risk| Element::Risk(risk)),
            );
            elements.push(Element::Edge(span));
            let head = reduction.graph.ends(span)[usize::from(!against)];
            if self.nodes_count && head != ends[1] {
                elements.push(Element::Node(head));
            }
        }
        elements
    }

    /// Calls `visit` with each span whose use touches the element.
    pub(crate) fn each_span(
        &self,
        reduction: &Reduction,
        element: Element,
        mut visit: impl FnMut(EdgeId),
    ) {
        match element {
            Element::Edge(span) => visit(span),
            Element::Node(node) => reduction
                .graph
                .neighbours(node)
                .for_each(|(span, _)| visit(span)),
            Element::Risk(risk) => self.spans[risk.index()].iter().copied().for_each(visit),
            _ => {}
        }
    }
}

/// The instance's name for an element of the reduced network. Any edge of a span stands for all.
pub(crate) fn original(reduction: &Reduction, element: Element) -> Element {
    match element {
        Element::Edge(span) => Element::Edge(reduction.spans[span.index()][0]),
        Element::Node(node) => Element::Node(reduction.origins[node.index()]),
        other => other,
    }
}
