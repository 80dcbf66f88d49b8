//! The network of spans that a proof speaks of.

use std::collections::HashMap;

use multiroute_graph::{Budget, EdgeId, Instance, Link, LinkId, NodeId, PairId, Rule};

use crate::flaw::{Flaw, ensure};
use crate::search::adjacency::Adjacency;
use crate::shape::check_range;
use crate::submission::Submission;
use crate::{Claim, Place, Rejection};

/// Edge-disjoint paths of the instance, each taken as one edge. A proof lists them as its `links`.
pub(super) struct Spans {
    pub(super) routes: usize,
    /// The rule under which nodes form no groups, if there is one.
    pub(super) rule: Option<Rule>,
    /// Whether one-way links make a pair differ from its opposite.
    pub(super) is_ordered: bool,
    pub(super) ends: Vec<[usize; 2]>,
    /// All 1 if the budget counts links.
    pub(super) capacities: Vec<f64>,
    pub(super) network: Adjacency,
}

impl Spans {
    pub(super) fn new(given: &Submission, spans: &[Link]) -> Result<Self, Rejection> {
        let (instance, routes) = (given.instance, given.answer.routes);
        let mut used = vec![false; instance.edges().len()];
        for (position, span) in spans.iter().enumerate() {
            let claim = Claim::Link(position);
            check_range(instance, claim, &span.edges, Place::Edge)?;
            check_span(instance, span, &mut used).map_err(|flaw| flaw.at(claim))?;
        }
        let capacity = |edge: &EdgeId| match given.answer.budget {
            Some(Budget::Links(_) | Budget::Failures(_)) => 1.0,
            _ => instance.edges()[edge.index()].capacity,
        };
        let narrowest = |span: &Link| span.edges.iter().map(capacity).fold(f64::MAX, f64::min);
        let ends: Vec<_> = spans
            .iter()
            .map(|span| span.ends.map(NodeId::index))
            .collect();
        Ok(Self {
            routes,
            is_ordered: given.rules.one_way,
            rule: (given.rules)
                .against_groups(given.active().any(|pair| given.routes(pair) != routes)),
            capacities: spans.iter().map(narrowest).collect(),
            network: Adjacency::of(
                instance.nodes().len(),
                ends.iter().map(|&ends| (ends, false)),
            ),
            ends,
        })
    }

    pub(super) fn ends_of(&self, span: LinkId) -> Result<[usize; 2], Flaw> {
        self.ends
            .get(span.index())
            .copied()
            .ok_or(Flaw::UnknownLink(span))
    }

    /// Requires the spans to exist and to ascend.
    pub(super) fn check_spans(&self, spans: &[LinkId]) -> Result<(), Flaw> {
        ensure(spans.is_sorted_by(|a, b| a < b), Flaw::NotAscending)?;
        spans
            .last()
            .map_or(Ok(()), |&last| self.ends_of(last).map(drop))
    }

    /// Requires the nodes to exist and to ascend.
    pub(super) fn check_nodes(&self, nodes: &[NodeId]) -> Result<(), Flaw> {
        ensure(nodes.is_sorted_by(|a, b| a < b), Flaw::NotAscending)?;
        nodes.last().map_or(Ok(()), |&last| {
            ensure(
                last.index() < self.network.node_count(),
                Flaw::UnknownNode(last),
            )
        })
    }
}

fn check_span(instance: &Instance, span: &Link, used: &mut [bool]) -> Result<(), Flaw> {
    let ends = |edge: &EdgeId| {
        let edge = &instance.edges()[edge.index()];
        [edge.source.index(), edge.target.index()]
    };
    check_walk(span.ends, span.edges.iter().map(ends))?;
    span.edges.iter().try_for_each(|&edge| {
        ensure(
            !std::mem::replace(&mut used[edge.index()], true),
            Flaw::SharedEdge(edge),
        )
    })
}

/// Requires the steps, given by their ends, to lead from one node to a different one.
pub(super) fn check_walk(
    [first, last]: [NodeId; 2],
    mut steps: impl Iterator<Item = [usize; 2]>,
) -> Result<(), Flaw> {
    let end = steps.try_fold(first.index(), |node, [u, v]| {
        (node == u || node == v).then_some(if node == u { v } else { u })
    });
    ensure(first != last && end == Some(last.index()), Flaw::BrokenPath)
}

/// Which nodes no cut leaves in one group.
pub(super) struct Separation<'a> {
    /// The ends of the pairs that are taken to be cut, each with their least h.
    pairs: HashMap<[usize; 2], usize>,
    is_ordered: bool,
    has_routes: Box<dyn FnMut([usize; 2]) -> bool + 'a>,
}

impl<'a> Separation<'a> {
    pub(super) fn new(is_ordered: bool, has_routes: impl FnMut([usize; 2]) -> bool + 'a) -> Self {
        Self {
            pairs: HashMap::new(),
            is_ordered,
            has_routes: Box::new(has_routes),
        }
    }

    /// From now on takes these pairs, and no others, to be left with too few routes.
    pub(super) fn assume(&mut self, given: &Submission, pairs: impl IntoIterator<Item = PairId>) {
        self.pairs.clear();
        for pair in pairs {
            let ([s, t], own) = (
                given.pair(pair).ends().map(NodeId::index),
                given.routes(pair),
            );
            for &ends in &[[s, t], [t, s]][..2 - usize::from(self.is_ordered)] {
                let least = self.pairs.entry(ends).or_insert(own);
                *least = own.min(*least);
            }
        }
    }

    /// The number of routes that these ends are taken to lack, if they are those of such a pair.
    pub(super) fn routes(&self, ends: [NodeId; 2]) -> Result<usize, Flaw> {
        let routes = self.pairs.get(&ends.map(NodeId::index));
        routes.copied().ok_or(Flaw::NotApart(ends))
    }

    /// Whether two different nodes are apart.
    pub(super) fn holds(&mut self, ends: [usize; 2]) -> bool {
        self.pairs.contains_key(&ends) || !(self.has_routes)(ends)
    }

    /// Requires any two of some different nodes to be apart.
    pub(super) fn check(&mut self, nodes: &[NodeId]) -> Result<(), Flaw> {
        for (position, &u) in nodes.iter().enumerate() {
            for &v in &nodes[position + 1..] {
                ensure(self.holds([u.index(), v.index()]), Flaw::NotApart([u, v]))?;
            }
        }
        Ok(())
    }
}
