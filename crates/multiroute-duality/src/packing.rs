//! The packing side: real, disjoint paths whose loads fit, and the lower end that they prove.

use std::cmp::Ordering;

use dashu_int::UBig;
use multiroute_graph::{Bundle, Direction, Disjoint, EdgeId, NodeId, Problem, Program, RiskId};

use crate::exact::{Dyadic, Fraction, Grid};
use crate::rejection::require;
use crate::submission::Submission;
use crate::{Claim, Rejection};

/// Checks every bundle and, unless capacities play no part, every channel's load.
pub(crate) fn check(given: &Submission) -> Result<(), Rejection> {
    let answer = given.answer;
    // All amounts go on one grid first, so that a step along a path is one integer addition.
    let grid = Grid::holding(answer.bundles.iter().map(|bundle| bundle.amount));
    let mut loads = vec![[UBig::ZERO, UBig::ZERO]; given.instance.edges().len()];
    let (mut walker, loads_count) = (Walker::new(given), answer.problem != Problem::Routes);
    let has_way_back: Vec<bool> = (0..loads.len())
        .map(|edge| given.channel(edge, true).reverse)
        .collect();
    for (position, bundle) in answer
        .bundles
        .iter()
        .chain(&answer.idle_bundles)
        .enumerate()
    {
        let (paths, routes) = (bundle.paths.len(), given.routes(bundle.pair));
        let fits = match paths.cmp(&routes) {
            Ordering::Less => !loads_count && !given.is_active(bundle.pair),
            Ordering::Equal => true,
            Ordering::Greater => given.program == Some(Program::Cut),
        };
        require(fits, || Rejection::BundleSize {
            bundle: position,
            paths,
            routes,
        })?;
        require(given.is_decided(bundle.pair), || {
            Rejection::Unexpected(Claim::Bundle(position))
        })?;
        let amount = grid.units(bundle.amount);
        for &(edge, against) in walker
            .walk(position, bundle)?
            .iter()
            .filter(|_| loads_count)
        {
            loads[edge.index()][usize::from(against && has_way_back[edge.index()])] += &amount;
        }
    }
    given.channels().try_for_each(|channel| {
        let load = &loads[channel.edge][usize::from(channel.reverse)];
        if load.is_zero() {
            return Ok(());
        }
        let load = grid.value(load.clone());
        let limit = Dyadic::of(channel.capacity) + Dyadic::of(channel.added);
        require(load <= limit, || {
            let (edge, load, capacity) = (
                EdgeId::new(channel.edge),
                load.round_up(),
                limit.round_down(),
            );
            match given.channel(channel.edge, true).reverse {
                true => Rejection::DirectionOverload {
                    edge,
                    reverse: channel.reverse,
                    load,
                    capacity,
                },
                false => Rejection::Overload {
                    edge,
                    load,
                    capacity,
                },
            }
        })
    })
}

/// Σ (paths − h + 1)·amount: the lower end for (1).
pub(crate) fn total(given: &Submission) -> Dyadic {
    weighted(given, |bundle| {
        bundle.paths.len() - given.routes(bundle.pair) + 1
    })
}

/// Σ paths·amount: the lower end for (7).
pub(crate) fn traffic(given: &Submission) -> Dyadic {
    weighted(given, |bundle| bundle.paths.len())
}

fn weighted(given: &Submission, weight: impl Fn(&Bundle) -> usize) -> Dyadic {
    let worth = |bundle: &Bundle| &Dyadic::whole(weight(bundle)) * &Dyadic::of(bundle.amount);
    given.answer.bundles.iter().map(worth).sum()
}

/// What each pair's bundles carry together.
pub(crate) fn sent(given: &Submission) -> Vec<Dyadic> {
    let mut sent = vec![Dyadic::default(); given.instance.pairs().len()];
    for bundle in &given.answer.bundles {
        let sum = &mut sent[bundle.pair.index()];
        *sum = std::mem::take(sum) + Dyadic::of(bundle.amount);
    }
    sent
}

/// The least share of its demand that an active pair is sent, if one has demand.
pub(crate) fn least_share(given: &Submission) -> Option<Fraction> {
    let sent = sent(given);
    given
        .demands()
        .map(|(pair, demand)| sent[pair.index()].clone().over(Dyadic::of(demand)))
        .reduce(Fraction::min)
}

/// Follows the paths of one bundle after another, and holds them to the rules.
struct Walker<'a> {
    given: &'a Submission<'a>,
    /// Each edge's ends and whether it is one-way, close together since bundles can hold millions.
    edges: Vec<([NodeId; 2], bool)>,
    /// Whether any rule binds the nodes that a path passes.
    minds_nodes: bool,
    /// The last bundle that used each edge, and that passed through each node.
    edge_users: Vec<usize>,
    node_users: Vec<usize>,
    steps: Vec<(EdgeId, bool)>,
    passed: Vec<NodeId>,
}

impl<'a> Walker<'a> {
    fn new(given: &'a Submission) -> Self {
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
            steps: Vec::new(),
            passed: Vec::new(),
        }
    }

    /// The bundle's edges, each with whether it is used from its target to its source.
    fn walk(&mut self, position: usize, bundle: &Bundle) -> Result<&[(EdgeId, bool)], Rejection> {
        self.steps.clear();
        self.passed.clear();
        (0..bundle.paths.len()).try_for_each(|path| self.follow(position, bundle, path))?;
        let shared_risk = self.shared_risk(bundle);
        let (instance, bundle) = (self.given.instance, position);
        for &(edge, against) in &self.steps {
            let last = std::mem::replace(&mut self.edge_users[edge.index()], bundle);
            require(last != bundle, || Rejection::SharedEdge { bundle, edge })?;
            let one_way = self.edges[edge.index()].1;
            require(!(one_way && against), || Rejection::WrongWay {
                bundle,
                edge,
            })?;
        }
        for &node in &self.passed {
            let transit = instance.nodes()[node.index()].transit;
            require(transit, || Rejection::NoTransit { bundle, node })?;
            let last = std::mem::replace(&mut self.node_users[node.index()], bundle);
            let shared = last == bundle && instance.disjoint() == Disjoint::Nodes;
            require(!shared, || Rejection::SharedNode { bundle, node })?;
        }
        shared_risk.map_or(Ok(&self.steps), |risk| {
            Err(Rejection::SharedRisk { bundle, risk })
        })
    }

    /// A group that two of the bundle's paths touch.
    fn shared_risk(&self, bundle: &Bundle) -> Option<RiskId> {
        let (elements, pair) = (self.given.elements.as_ref()?, self.given.pair(bundle.pair));
        let touched =
            |path: &Vec<EdgeId>| elements.risks(pair, path.iter().map(|edge| edge.index()));
        let mut all: Vec<RiskId> = bundle.paths.iter().flat_map(touched).collect();
        all.sort_unstable();
        all.windows(2)
            .find(|two| two[0] == two[1])
            .map(|two| two[0])
    }

    fn follow(&mut self, position: usize, bundle: &Bundle, path: usize) -> Result<(), Rejection> {
        let pair = self.given.pair(bundle.pair);
        let broken = |edge| Rejection::BrokenPath {
            bundle: position,
            path,
            pair: bundle.pair,
            edge,
        };
        let mut node = pair.source;
        for (step, &id) in bundle.paths[path].iter().enumerate() {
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
