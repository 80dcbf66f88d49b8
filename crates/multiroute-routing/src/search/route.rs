//! A path of one commodity, with what it must keep to itself.

use std::rc::Rc;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Disjoint, Element, NodeId, RiskId};

use crate::grid::Whole;
use crate::network::Network;
use crate::network::elements::binds;
use crate::network::reduction::SpanId;

/// What at most one route of a bundle may touch: an [`Element`] of the reduced network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Resource {
    Span(SpanId),
    Node(NodeId),
    Risk(RiskId),
}

impl Resource {
    /// The instance's name for it. Any edge of a span stands for all.
    pub(super) fn element(self, network: &Network) -> Element {
        match self {
            Self::Span(span) => Element::Edge(network.reduction.spans[span.index()][0]),
            Self::Node(node) => Element::Node(network.reduction.origins[node.index()]),
            Self::Risk(risk) => Element::Risk(risk),
        }
    }

    /// The edges of the view whose use touches it.
    pub(super) fn edges(self, network: &Network) -> Vec<ViewEdgeId> {
        let edges = |span| network.reduction.view.edges(span);
        match self {
            Self::Span(span) => edges(span).collect(),
            Self::Node(node) => {
                let spans = network.reduction.graph.neighbours(node);
                spans.flat_map(|(span, _)| edges(span)).collect()
            }
            Self::Risk(risk) => {
                let spans = network
                    .risks
                    .iter()
                    .flat_map(|all| &all.spans[risk.index()]);
                spans.copied().flat_map(edges).collect()
            }
        }
    }
}

/// A path of the view, with its length and what it touches.
pub(super) struct Route<L> {
    pub(super) edges: Vec<ViewEdgeId>,
    pub(super) length: L,
    /// In the order met, and ascending.
    touched: Vec<Resource>,
    pub(super) sorted: Vec<Resource>,
}

/// A path for each route of a bundle.
pub(super) type Routes<L> = Vec<Rc<Route<L>>>;

impl<L: Whole> Route<L> {
    /// A commodity's route along these edges of the view, which have these lengths each way.
    pub(super) fn new(
        network: &Network,
        commodity: usize,
        lengths: &[[L; 2]],
        edges: Vec<ViewEdgeId>,
    ) -> Rc<Self> {
        let (reduction, ends) = (&network.reduction, network.commodities[commodity].ends);
        let own_ends = ends.map(|end| reduction.origins[end.index()]);
        let nodes_count = network.instance.disjoint() == Disjoint::Nodes;
        let (mut length, mut touched) = (L::ZERO, Vec::new());
        for (span, against) in reduction
            .view
            .steps(network.view_ends(commodity)[0], &edges)
        {
            length = length + lengths[span.index()][usize::from(against)];
            let risks = network
                .risks
                .iter()
                .flat_map(|all| &all.of_span[span.index()]);
            let binding = risks.filter(|&&risk| binds(network.instance, risk, own_ends));
            touched.extend(binding.copied().map(Resource::Risk));
            touched.push(Resource::Span(span));
            let head = reduction.graph.ends(span)[usize::from(!against)];
            if nodes_count && head != ends[1] {
                touched.push(Resource::Node(head));
            }
        }
        let mut sorted = touched.clone();
        sorted.sort_unstable();
        sorted.dedup();
        Rc::new(Self {
            edges,
            length,
            touched,
            sorted,
        })
    }

    pub(super) fn touches(&self, resource: Resource) -> bool {
        self.sorted.binary_search(&resource).is_ok()
    }
}

pub(super) fn total<L: Whole>(routes: &Routes<L>) -> L {
    routes.iter().fold(L::ZERO, |sum, route| sum + route.length)
}

/// What two routes touch, in the order met. A span is left out if a group that is shared comes with it,
/// since that bars more.
pub(super) fn shared<L: Whole>(routes: &Routes<L>) -> Vec<Resource> {
    let mut shared = Vec::new();
    for (at, route) in routes.iter().enumerate() {
        let mut in_risk = false;
        for &resource in &route.touched {
            let is_shared = routes[at + 1..].iter().any(|other| other.touches(resource));
            let covered = matches!(resource, Resource::Span(_)) && std::mem::take(&mut in_risk);
            in_risk |= is_shared && matches!(resource, Resource::Risk(_));
            if is_shared && !covered && !shared.contains(&resource) {
                shared.push(resource);
            }
        }
    }
    shared
}
