//! The rows under a rule beyond the paper.
//!
//! Having enough routes is then no equivalence, so nodes form no groups, and x only says whether a
//! span loses an edge. What still holds is that a cut leaves fewer than h paths of a pair's bundle
//! whole. The paths are followed edge by edge, since the rules also bind the inside of a span.

use std::collections::HashSet;

use multiroute_graph::{Direction, Disjoint, Instance, Link, LinkId, NodeId, ProofRow, Rule};

use super::inequality::Inequality;
use super::rows::{UnionFind, check_paths, lengths};
use super::spans::{Separation, Spans};
use crate::flaw::{Flaw, ensure};

pub(super) struct BundleRows<'a> {
    instance: &'a Instance,
    spans: &'a Spans,
    listed: &'a [Link],
    rule: Rule,
}

impl<'a> BundleRows<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        spans: &'a Spans,
        listed: &'a [Link],
        rule: Rule,
    ) -> Self {
        Self {
            instance,
            spans,
            listed,
            rule,
        }
    }

    pub(super) fn inequality(
        &self,
        apart: &Separation,
        row: &ProofRow,
    ) -> Result<Inequality, Flaw> {
        let ProofRow::Bundle { ends, paths } = row else {
            return Err(Flaw::KindUnderRule(self.rule));
        };
        let routes = apart.routes(*ends)?;
        ensure(paths.len() >= routes, Flaw::TooFewPaths)?;
        check_paths(self.spans, &mut UnionFind::default(), *ends, paths)?;
        let mut passed = HashSet::new();
        for path in paths {
            self.follow(ends[0], path, &mut passed)?;
        }
        Ok(Inequality {
            terms: lengths(paths, 1).collect(),
            least: (paths.len() - routes + 1) as i64,
        })
    }

    /// Holds an unbroken path to the rules, given the nodes that others of its bundle have passed.
    fn follow(
        &self,
        mut node: NodeId,
        path: &[LinkId],
        passed: &mut HashSet<NodeId>,
    ) -> Result<(), Flaw> {
        let mut has_left = false;
        for span in path.iter().map(|span| &self.listed[span.index()]) {
            let mut edges = span.edges.clone();
            if node != span.ends[0] {
                edges.reverse();
            }
            for id in edges {
                if std::mem::replace(&mut has_left, true) {
                    let transit = self.instance.nodes()[node.index()].transit;
                    ensure(transit, Flaw::NoTransit(node))?;
                    let may_share = self.instance.disjoint() == Disjoint::Links;
                    ensure(may_share || passed.insert(node), Flaw::SharedNode(node))?;
                }
                let edge = &self.instance.edges()[id.index()];
                let along = node == edge.source;
                let is_open = along || edge.direction != Direction::OneWay;
                ensure(is_open, Flaw::WrongWay(id))?;
                node = if along { edge.target } else { edge.source };
            }
        }
        Ok(())
    }
}
