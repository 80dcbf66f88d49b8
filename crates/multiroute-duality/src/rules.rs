//! Which rules an instance has, and which questions, rows and proofs are valid under them.
//!
//! The checker decides this here, from the instance's data alone. It first builds the instance anew
//! from the parts that it understands. If the copy differs, the instance holds something else, be that a
//! new direction, a new kind of disjointness or a new field, and no answer about it is accepted. So the
//! other modules may take any direction but `OneWay` for two-way, and so on.
//!
//! To teach the checker a rule, enforce it in `packing` and in the searches, say in this file what stays
//! valid under it, and only then copy its data in [`can_rebuild`].

use multiroute_graph::{
    Answer, Direction, Disjoint, Instance, InstanceError, Limits, Module, Offer, Problem, Program,
    Rule,
};

use crate::rejection::{Claim, Rejection, expect, require};

/// The rules that this checker enforces.
const KNOWN: [Rule; 11] = [
    Rule::OneWay,
    Rule::Duplex,
    Rule::DisjointNodes,
    Rule::NoTransit,
    Rule::PairRoutes,
    Rule::Risks,
    Rule::Metric,
    Rule::ReverseMetric,
    Rule::MaxHops,
    Rule::MaxMetric,
    Rule::Prices,
];

/// The rules of an instance that has no others.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    /// Whether some link is one-way, so that a pair differs from its opposite.
    pub(crate) one_way: bool,
    duplex: bool,
    node_disjoint: bool,
    no_transit: bool,
    /// Whether a pair needs another number of routes than the question asks for.
    own_routes: bool,
    pub(crate) risks: bool,
    /// A kind of limit on a route, if there is one.
    pub(crate) limit: Option<Rule>,
    prices: bool,
}

impl Rules {
    /// The rules in a question that asks for this many routes.
    pub(crate) fn of(instance: &Instance, routes: usize) -> Result<Self, Rejection> {
        Self::among(&KNOWN, instance, routes)
    }

    fn among(known: &[Rule], instance: &Instance, routes: usize) -> Result<Self, Rejection> {
        let is_understood = can_rebuild(known, instance).unwrap_or(false);
        require(is_understood, || Rejection::Unsupported(Claim::Rule))?;
        let directions = || instance.edges().iter().map(|edge| edge.direction);
        let own = instance.pairs().iter().map(|pair| pair.limits);
        let kind = |limits: Limits| {
            limits
                .hops
                .map(|_| Rule::MaxHops)
                .or(limits.metric.map(|_| Rule::MaxMetric))
        };
        Ok(Self {
            limit: own.chain([instance.limits()]).find_map(kind),
            one_way: directions().any(|direction| direction == Direction::OneWay),
            duplex: directions().any(|direction| matches!(direction, Direction::Duplex(_))),
            node_disjoint: instance.disjoint() == Disjoint::Nodes,
            no_transit: instance.nodes().iter().any(|node| !node.transit),
            own_routes: (instance.pairs().iter())
                .any(|pair| pair.routes.is_some_and(|own| own != routes)),
            risks: !instance.risks().is_empty(),
            prices: (instance.edges().iter()).any(|edge| *edge.offer() != Offer::new()),
        })
    }

    /// The rules that bind the routes in this answer. Where elements fail and each pair needs one route, risk
    /// groups are only something that can fail. A bound's proof knows nothing of that.
    pub(crate) fn binding(mut self, instance: &Instance, answer: &Answer) -> Self {
        let mut pairs = instance.pairs().iter();
        let only_fail = answer.failures.is_some()
            && answer.bound_proof.is_none()
            && pairs.all(|pair| pair.routes.unwrap_or(answer.routes) == 1);
        self.risks &= !only_fail;
        self
    }

    /// A rule under which a flow no longer tells whether a pair has its routes, so that it takes a bundle or a
    /// proof by cases.
    pub(crate) fn needing_witnesses(self) -> Option<Rule> {
        self.risks.then_some(Rule::Risks).or(self.limit)
    }

    /// Whether any rule binds the nodes that a path passes.
    pub(crate) fn bind_nodes(self) -> bool {
        self.node_disjoint || self.no_transit
    }

    /// A rule under which having enough routes is no equivalence between nodes. The paper's factors, and
    /// all rows and states that speak of groups of nodes, rest on that equivalence.
    fn against_equivalence(self) -> Option<Rule> {
        let Self {
            one_way,
            duplex: _,
            node_disjoint,
            no_transit,
            own_routes,
            risks,
            limit,
            prices: _,
        } = self;
        let rules = [
            (one_way, Rule::OneWay),
            (node_disjoint, Rule::DisjointNodes),
            (no_transit, Rule::NoTransit),
            (own_routes, Rule::PairRoutes),
            (risks, Rule::Risks),
        ];
        (rules.into_iter())
            .find_map(|(holds, rule)| holds.then_some(rule))
            .or(limit)
    }

    /// A rule under which a bound's proof may have only bundle rows, and split only on whether a span is
    /// cut. A proof speaks of the active pairs alone, so `own_routes` says whether one of those has its own h.
    pub(crate) fn against_groups(self, own_routes: bool) -> Option<Rule> {
        Self { own_routes, ..self }.against_equivalence()
    }

    /// The duality chain is the paper's, so no rule may change the routes or the capacities.
    pub(crate) fn check_chain(self) -> Result<(), Rejection> {
        let duplex = self.duplex.then_some(Rule::Duplex);
        refuse(Claim::Problem, self.against_equivalence().or(duplex))
    }

    /// Requires what the rules call for in an answer, and refuses what they leave without meaning.
    pub(crate) fn check(self, answer: &Answer, program: Option<Program>) -> Result<(), Rejection> {
        let takes_links_whole = program == Some(Program::Cut) || answer.cut.is_some();
        if takes_links_whole {
            refuse(Claim::Problem, self.needing_witnesses())?;
        }
        let is_routes = answer.problem == Problem::Routes;
        for (position, bundle) in (answer.bundles.len()..).zip(&answer.idle_bundles) {
            let is_misplaced =
                bundle.amount != 0.0 || self.needing_witnesses().is_none() || is_routes;
            expect(Claim::Bundle(position), is_misplaced, false)?;
        }
        if self.limit.is_none() {
            expect(Claim::OverLimit, !answer.over_limit.is_empty(), false)?;
        }
        if let Some(upgrade) = &answer.upgrade {
            let is_due = self.prices || answer.unsplit;
            expect(Claim::Order, upgrade.order.is_some(), is_due)?;
            expect(
                Claim::NodeRows,
                !is_due && !upgrade.node_rows.is_empty(),
                false,
            )?;
        }
        if answer.proven_factor.is_some() {
            refuse(Claim::ProvenFactor, self.against_equivalence())?;
        }
        expect(
            Claim::ReverseLengths,
            answer.reverse_lengths.is_some(),
            self.duplex && !takes_links_whole && !is_routes,
        )
    }
}

fn refuse(claim: Claim, rule: Option<Rule>) -> Result<(), Rejection> {
    rule.map_or(Ok(()), |rule| Err(Rejection::NotUnderRule { claim, rule }))
}

/// Whether the instance equals a copy with its names, capacities and demands, and the data of the `known`
/// rules only. There may be millions of pairs, so the copy holds one at a time.
fn can_rebuild(known: &[Rule], instance: &Instance) -> Result<bool, InstanceError> {
    let (mut copy, knows) = (Instance::new(), |rule| known.contains(&rule));
    let known_limits = |limits: Limits| {
        let mut copy = Limits::new();
        copy.hops = limits.hops.filter(|_| knows(Rule::MaxHops));
        copy.metric = limits.metric.filter(|_| knows(Rule::MaxMetric));
        copy
    };
    copy.set_limits(known_limits(instance.limits()))?;
    for node in instance.nodes() {
        let id = copy.add_node(node.name.clone());
        if let Some(label) = &node.label {
            copy.set_label(id, label)?;
        }
        if let Some(position) = node.position {
            copy.set_position(id, position)?;
        }
        if knows(Rule::NoTransit) {
            copy.set_transit(id, node.transit)?;
        }
    }
    for edge in instance.edges() {
        let (source, target) = (edge.source, edge.target);
        let id = match edge.direction {
            Direction::OneWay if knows(Rule::OneWay) => {
                copy.add_one_way(source, target, edge.capacity)?
            }
            Direction::Duplex(both) if knows(Rule::Duplex) => {
                copy.add_duplex(source, target, both)?
            }
            _ => copy.add_edge(source, target, edge.capacity)?,
        };
        if let Some(name) = &edge.name {
            copy.set_edge_name(id, name.clone())?;
        }
        if knows(Rule::Prices) {
            let (own, mut offer) = (edge.offer(), Offer::new());
            let known = |module: &Module| Module::new(module.size, module.price);
            offer.modules = (own.modules.as_ref()).map(|all| all.iter().map(known).collect());
            (offer.price, offer.setup) = (own.price, own.setup);
            copy.set_offer(id, offer)?;
        }
        if knows(Rule::Metric) {
            copy.set_metric(id, edge.metric)?;
            if let Some(back) = edge.reverse_metric.filter(|_| knows(Rule::ReverseMetric)) {
                copy.set_duplex_metrics(id, [edge.metric, back])?;
            }
        }
    }
    for pair in instance.pairs() {
        let id = copy.add_pair(pair.source, pair.target, pair.demand)?;
        copy.set_pair_limits(id, known_limits(pair.limits))?;
        if let Some(routes) = pair.routes.filter(|_| knows(Rule::PairRoutes)) {
            copy.set_pair_routes(id, routes)?;
        }
        if copy[id] != *pair {
            return Ok(false);
        }
        copy.clear_pairs();
    }
    for risk in instance.risks().iter().filter(|_| knows(Rule::Risks)) {
        copy.add_risk(&risk.name, &risk.edges, &risk.nodes)?;
    }
    if instance.disjoint() == Disjoint::Nodes && knows(Rule::DisjointNodes) {
        copy.set_disjoint(Disjoint::Nodes);
    }
    if let Some(name) = instance.metric_name() {
        copy.set_metric_name(name);
    }
    Ok(copy.equals_but_for_pairs(instance))
}

#[cfg(test)]
mod tests {
    use multiroute_testkit::random;

    use super::*;

    /// A checker that has forgotten a rule stands to it as this one does to a rule of a later version.
    #[test]
    fn an_instance_is_refused_just_when_it_has_a_rule_that_is_not_known() {
        let mut refusals = [0; KNOWN.len()];
        for seed in 0..400 {
            let mut rng = random::rng(seed);
            let plain = random::multigraph(&mut rng, 6, 10, 4);
            let mut instance = random::with_rules(&mut rng, &plain);
            if seed % 2 == 0 {
                random::add_risks(&mut rng, &mut instance, 2);
            }
            if seed % 3 > 0 {
                random::add_limits(&mut rng, &mut instance);
            }
            if seed % 5 == 0 {
                random::add_offers(&mut rng, &mut instance);
            }
            assert!(Rules::of(&instance, 2).is_ok(), "seed {seed}");
            for (at, forgotten) in KNOWN.into_iter().enumerate() {
                let known: Vec<Rule> = KNOWN.into_iter().filter(|&r| r != forgotten).collect();
                let is_used = instance.rules().contains(&forgotten);
                assert_eq!(
                    Rules::among(&known, &instance, 2).err(),
                    is_used.then_some(Rejection::Unsupported(Claim::Rule)),
                    "seed {seed}, without {forgotten}"
                );
                refusals[at] += usize::from(is_used);
            }
        }
        assert!(refusals.iter().all(|&count| count > 20), "{refusals:?}");
    }
}
