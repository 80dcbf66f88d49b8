//! The risk groups of a reduced network.
//!
//! A route that passes a node uses a span at it. So a group is touched just when one of a set of spans
//! is used, as long as it does not hold one of the route's own ends.

use multiroute_graph::{Instance, RiskId};

use super::elements::Elements;
use super::reduction::{Reduction, SpanId};

#[derive(Debug)]
pub(crate) struct RiskGroups {
    /// For each span, the groups that a route over it touches, ascending.
    pub(crate) of_span: Vec<Vec<RiskId>>,
    /// For each group, those spans.
    pub(crate) spans: Vec<Vec<SpanId>>,
}

impl RiskGroups {
    /// None if the instance has no risk groups.
    pub(super) fn new(instance: &Instance, reduction: &Reduction) -> Option<Self> {
        instance.risks().first()?;
        let elements = Elements::new(instance);
        let links = reduction.spans.iter();
        let of_span: Vec<Vec<RiskId>> = links.map(|links| elements.risks(links)).collect();
        let mut spans = vec![Vec::new(); instance.risks().len()];
        for (span, risks) in of_span.iter().enumerate() {
            for risk in risks {
                spans[risk.index()].push(SpanId::new(span));
            }
        }
        Some(Self { of_span, spans })
    }
}
