//! The network of spans on which the bound is computed, and the way back to the instance.

use multiroute_graph::internal::{ViewEdgeId, typed_route_groups};
use multiroute_graph::{
    Bundle, Cut, Direction, Disjoint, EdgeId, ExactSum, Graph, Instance, Link, NodeId, Pair,
    PairId, RouteCounter, View,
};
pub(super) use multiroute_routing::internal::SpanId;
use multiroute_routing::internal::{Capacities, Reduction};

use super::objective::{DemandTotals, Objective};

/// A pair's connectivity requirement: the routes that it has to lose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Need {
    pub(super) ends: [NodeId; 2],
    pub(super) routes: usize,
    /// One of the pairs that have this need, and the demand of them all, rounded down.
    pub(super) pair: PairId,
    pub(super) demand: f64,
    /// Its u, unless every pair must be cut.
    pub(super) variable: Option<usize>,
}

impl Need {
    fn key(&self) -> (NodeId, NodeId, usize) {
        (self.ends[1], self.ends[0], self.routes)
    }
}

/// The instance without what no route can use, and with each span as one edge.
pub(super) struct ReducedInstance {
    pub(super) objective: Objective,
    pub(super) totals: DemandTotals,
    pub(super) routes: usize,
    /// Whether having enough routes is an equivalence, as it is in the paper's problem. If not, every
    /// node is a group of its own, and no rows hold but those of the pairs' bundles.
    pub(super) has_groups: bool,
    pub(super) graph: Graph<SpanId>,
    /// The same under the rules.
    pub(super) view: View<SpanId, ViewEdgeId>,
    pub(super) capacities: Vec<f64>,
    /// One for all pairs that are alike, with equal targets side by side.
    pub(super) needs: Vec<Need>,
    /// For each node, the other ends of its needs that every cut must meet, ascending.
    pub(super) partners: Vec<Vec<NodeId>>,
    /// For each node, its group before any cut.
    groups: Vec<usize>,
    /// For each span, whether its ends are apart.
    pub(super) always_between: Vec<bool>,
    /// For each node, its id in the instance.
    pub(super) origins: Vec<NodeId>,
    pub(super) spans: Vec<Link>,
    pub(super) narrowest: Vec<EdgeId>,
    /// For each edge of the instance, the span that it is part of.
    owners: Vec<Option<SpanId>>,
    /// For each pair of the instance, its need.
    wanted: Vec<Need>,
}

impl ReducedInstance {
    pub(super) fn new(instance: &Instance, routes: usize, objective: Objective) -> Self {
        let mut terminals: Vec<NodeId> = instance.pairs().iter().flat_map(Pair::ends).collect();
        terminals.sort_unstable();
        terminals.dedup();
        let reduction = Reduction::new(instance, Capacities::Pooled, &terminals);
        let mut owners = vec![None; instance.edges().len()];
        for (span, edges) in reduction.spans.iter().enumerate() {
            for edge in edges {
                owners[edge.index()] = Some(SpanId::new(span));
            }
        }
        let has_groups = instance.rule_beyond_paper(routes).is_none();
        let groups = match has_groups {
            true => typed_route_groups(&reduction.graph, routes, |_| true),
            false => (0..reduction.graph.node_count()).collect(),
        };
        let wanted = wanted(instance, &reduction, routes);
        let mut needs = merged(wanted.clone());
        if objective == Objective::Cheapest {
            needs.dedup_by_key(|need| need.ends);
            needs.retain(|Need { ends: [s, t], .. }| {
                !has_groups || groups[s.index()] == groups[t.index()]
            });
        } else {
            needs.retain(|need| need.demand > 0.0);
            for (need, variable) in needs.iter_mut().zip(2 * reduction.spans.len()..) {
                need.variable = Some(variable);
            }
        }
        let mut reduced = Self {
            objective,
            totals: DemandTotals::new(instance),
            routes,
            has_groups,
            spans: reduction.proof_links(),
            partners: partners(&reduction.graph, &needs),
            needs,
            groups,
            always_between: Vec::new(),
            narrowest: reduction.narrowest.iter().map(|step| step.edge).collect(),
            owners,
            wanted,
            capacities: reduction.capacities,
            origins: reduction.origins,
            view: reduction.view,
            graph: reduction.graph,
        };
        let between = |span| reduced.are_apart(reduced.graph.ends(span));
        reduced.always_between = reduced.span_ids().map(between).collect();
        reduced
    }

    pub(super) fn span_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The number of needs that a cut is free to leave unmet.
    pub(super) fn free_needs(&self) -> usize {
        if self.objective == Objective::Cheapest {
            0
        } else {
            self.needs.len()
        }
    }

    pub(super) fn span_ids(&self) -> impl Iterator<Item = SpanId> + use<> {
        (0..self.span_count()).map(SpanId::new)
    }

    pub(super) fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.graph.node_count()).map(NodeId::new)
    }

    /// Whether no cut leaves the two nodes in one group.
    pub(super) fn are_apart(&self, [u, v]: [NodeId; 2]) -> bool {
        self.groups[u.index()] != self.groups[v.index()]
            || self.partners[u.index()].binary_search(&v).is_ok()
    }

    /// For each need in turn, whether the loss of these spans leaves it too few routes.
    pub(super) fn exposed<'a>(&'a self, removed: &'a [bool]) -> impl Iterator<Item = bool> + 'a {
        let stays = |span: SpanId| !removed[span.index()];
        let present = move |edge| self.view.link(edge).is_none_or(stays);
        let groups = self
            .has_groups
            .then(|| typed_route_groups(&self.graph, self.routes, stays));
        let mut counter = RouteCounter::new(self.view.graph());
        self.needs.iter().map(move |need| match &groups {
            Some(groups) => groups[need.ends[0].index()] != groups[need.ends[1].index()],
            None => counter.count(self.view.ends(need.ends), need.routes, present) < need.routes,
        })
    }

    /// For each span, whether the cut has one of its edges.
    pub(super) fn spans_of(&self, cut: &Cut) -> Vec<bool> {
        let mut removed = vec![false; self.span_count()];
        let spans = cut.edges.iter().filter_map(|&edge| self.owner(edge));
        spans.for_each(|span| removed[span.index()] = true);
        removed
    }

    /// The need and the paths of a bundle of the instance, if it is a bundle of this network too.
    pub(super) fn bundle(
        &self,
        instance: &Instance,
        bundle: &Bundle,
    ) -> Option<(Need, Vec<Vec<SpanId>>)> {
        let wanted = self.wanted.get(bundle.pair.index())?;
        let position = self.needs.binary_search_by_key(&wanted.key(), Need::key);
        let need = self.needs[position.ok()?];
        let source = instance.pairs()[bundle.pair.index()].source;
        let spans = |path: &Vec<EdgeId>| {
            let owners = path.iter().map(|&edge| self.owner(edge));
            let mut spans: Vec<_> = owners.collect::<Option<_>>()?;
            spans.dedup();
            if self.origins[need.ends[0].index()] != source {
                spans.reverse();
            }
            Some(spans)
        };
        let paths: Vec<_> = bundle.paths.iter().map(spans).collect::<Option<_>>()?;
        self.is_bundle(instance, need, &paths)
            .then_some((need, paths))
    }

    /// Whether these are enough disjoint paths for the need, under the rules.
    fn is_bundle(&self, instance: &Instance, need: Need, paths: &[Vec<SpanId>]) -> bool {
        let mut passed = Vec::new();
        let mut walk = |path: &Vec<SpanId>| {
            let mut steps = path.iter().enumerate();
            steps.try_fold(need.ends[0], |node, (step, &span)| {
                passed.extend((step > 0).then_some(self.origins[node.index()]));
                let [u, v] = self.graph.ends(span);
                let edge = &instance.edges()[self.narrowest[span.index()].index()];
                let returns = node == v && edge.direction != Direction::OneWay;
                (node == u).then_some(v).or(returns.then_some(u))
            })
        };
        paths.len() >= need.routes
            && paths.iter().all(|path| walk(path) == Some(need.ends[1]))
            && all_differ(paths.concat())
            && passed.iter().all(|at| instance.nodes()[at.index()].transit)
            && (instance.disjoint() == Disjoint::Links || all_differ(passed))
    }

    fn owner(&self, edge: EdgeId) -> Option<SpanId> {
        *self.owners.get(edge.index())?
    }
}

fn all_differ<T: Ord>(mut items: Vec<T>) -> bool {
    items.sort_unstable();
    items.is_sorted_by(|a, b| a < b)
}

/// The need of each pair. Without one-way links, opposite pairs have the same.
fn wanted(instance: &Instance, reduction: &Reduction, routes: usize) -> Vec<Need> {
    let mut directions = instance.edges().iter().map(|edge| edge.direction);
    let is_ordered = directions.any(|direction| direction == Direction::OneWay);
    let need = |(position, pair): (usize, &Pair)| {
        let [s, t] = pair.ends().map(|end| reduction.terminal(end));
        Need {
            ends: if is_ordered || s < t { [s, t] } else { [t, s] },
            routes: pair.routes_or(routes),
            pair: PairId::new(position),
            demand: pair.demand,
            variable: None,
        }
    };
    instance.pairs().iter().enumerate().map(need).collect()
}

/// Sorts the needs, and makes one of those that are alike.
fn merged(mut needs: Vec<Need>) -> Vec<Need> {
    needs.sort_by_key(|need| (need.key(), need.demand == 0.0));
    let merge = |alike: &[Need]| {
        let total: ExactSum = alike.iter().map(|need| need.demand).collect();
        Need {
            demand: total.round_down(),
            ..alike[0]
        }
    };
    let runs = needs.chunk_by(|a, b| a.key() == b.key());
    runs.map(merge).collect()
}

fn partners(graph: &Graph<SpanId>, needs: &[Need]) -> Vec<Vec<NodeId>> {
    let mut partners = vec![Vec::new(); graph.node_count()];
    let binding = needs.iter().filter(|need| need.variable.is_none());
    for [s, t] in binding.map(|need| need.ends) {
        partners[s.index()].push(t);
        partners[t.index()].push(s);
    }
    partners
        .iter_mut()
        .for_each(|others| others.sort_unstable());
    partners
}
