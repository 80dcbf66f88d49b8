//! Holds the paths of a bundle to the rules.

use dashu_int::UBig;
use multiroute_graph::{Direction, Disjoint, EdgeId, NodeId, PairId, RiskId};

use crate::Rejection;
use crate::rejection::require;
use crate::submission::Submission;

/// Follows the paths of one bundle after another, and holds them to the rules.
pub(crate) struct Walker<'a> {
    given: &'a Submission<'a>,
    /// Each edge's ends and whether it is one-way, close together since bundles can hold millions.
    edges: Vec<([NodeId; 2], bool)>,
    /// Whether any rule binds the nodes that a path passes.
    minds_nodes: bool,
    /// The last walk that used each edge, and that passed through each node.
    edge_users: Vec<usize>,
    node_users: Vec<usize>,
    walks: usize,
    /// The edges of the last bundle, each with whether it is used from its target to its source.
    pub(crate) steps: Vec<(EdgeId, bool)>,
    /// The nodes that it passes, if any rule binds them.
    pub(crate) passed: Vec<NodeId>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(given: &'a Submission) -> Self {
        let edges = given.instance.edges().iter();
        Self {
            given,
            edges: edges
                .map(|edge| {
                    (
                        [edge.source, edge.target],
                        edge.direction == Direction::OneWay,
                    )
                })
                .collect(),
            minds_nodes: given.rules.bind_nodes(),
            edge_users: vec![usize::MAX; given.instance.edges().len()],
            node_users: vec![usize::MAX; given.instance.nodes().len()],
            walks: 0,
            steps: Vec::new(),
            passed: Vec::new(),
        }
    }

    /// Requires the paths of the bundle at this position to obey every rule but the limits.
    pub(crate) fn walk(
        &mut self,
        bundle: usize,
        pair: PairId,
        paths: &[Vec<EdgeId>],
    ) -> Result<(), Rejection> {
        self.steps.clear();
        self.passed.clear();
        self.walks += 1;
        (0..paths.len()).try_for_each(|path| self.follow(bundle, pair, path, &paths[path]))?;
        let (instance, walk) = (self.given.instance, self.walks);
        for &(edge, against) in &self.steps {
            let last = std::mem::replace(&mut self.edge_users[edge.index()], walk);
            require(last != walk, || Rejection::SharedEdge { bundle, edge })?;
            let one_way = self.edges[edge.index()].1;
            require(!(one_way && against), || Rejection::WrongWay {
                bundle,
                edge,
            })?;
        }
        for &node in &self.passed {
            let transit = instance.nodes()[node.index()].transit;
            require(transit, || Rejection::NoTransit { bundle, node })?;
            let last = std::mem::replace(&mut self.node_users[node.index()], walk);
            let shared = last == walk && instance.disjoint() == Disjoint::Nodes;
            require(!shared, || Rejection::SharedNode { bundle, node })?;
        }
        let shared = self.shared_risk(pair, paths);
        shared.map_or(Ok(()), |risk| Err(Rejection::SharedRisk { bundle, risk }))
    }

    /// Requires each of the paths that were just walked to keep the limits.
    pub(crate) fn check_limits(
        &self,
        bundle: usize,
        pair: PairId,
        paths: &[Vec<EdgeId>],
    ) -> Result<(), Rejection> {
        let Some(ruler) = &self.given.ruler else {
            return Ok(());
        };
        let ([hops, metric], mut steps) = (ruler.allowed(self.given.pair(pair)), self.steps.iter());
        for (path, links) in paths.iter().map(Vec::len).enumerate() {
            let is_kept = hops.as_ref().is_none_or(|most| UBig::from(links) <= *most);
            require(is_kept, || Rejection::TooManyHops {
                bundle,
                path,
                pair,
                hops: links,
            })?;
            let Some(most) = &metric else { continue };
            let own = steps.by_ref().take(links);
            let used: UBig = own
                .map(|&(edge, against)| ruler.metric(edge.index(), against))
                .sum();
            require(used <= *most, || {
                let metric = ruler.value(used.clone()).round_up();
                Rejection::TooMuchMetric {
                    bundle,
                    path,
                    pair,
                    metric,
                }
            })?;
        }
        Ok(())
    }

    /// A group that two of the bundle's paths touch.
    fn shared_risk(&self, pair: PairId, paths: &[Vec<EdgeId>]) -> Option<RiskId> {
        let (elements, pair) = (self.given.elements.as_ref()?, self.given.pair(pair));
        let touched =
            |path: &Vec<EdgeId>| elements.risks(pair, path.iter().map(|edge| edge.index()));
        let mut all: Vec<RiskId> = paths.iter().flat_map(touched).collect();
        all.sort_unstable();
        all.windows(2)
            .find(|two| two[0] == two[1])
            .map(|two| two[0])
    }

    fn follow(
        &mut self,
        bundle: usize,
        id: PairId,
        path: usize,
        edges: &[EdgeId],
    ) -> Result<(), Rejection> {
        let pair = self.given.pair(id);
        let broken = |edge| Rejection::BrokenPath {
            bundle,
            path,
            pair: id,
            edge,
        };
        let mut node = pair.source;
        for (step, &id) in edges.iter().enumerate() {
            let ([source, target], _) = self.edges[id.index()];
            let against = node != source;
            require(!against || node == target, || broken(Some(id)))?;
            if self.minds_nodes && step > 0 {
                self.passed.push(node);
            }
            self.steps.push((id, against));
            node = if against { source } else { target };
        }
        require(node == pair.target, || broken(None))
    }
}
