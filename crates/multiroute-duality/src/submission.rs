//! An answer of the right form, with what all the checks need to know about its instance.

use dashu_int::UBig;
use multiroute_graph::{
    Answer, Direction, Instance, OverLimit, Pair, PairId, Problem, Program, RiskProof,
};

use crate::rejection::require;
use crate::rules::Rules;
use crate::search::cases::{self, Asked};
use crate::search::elements::Elements;
use crate::search::limits::Ruler;
use crate::search::split::SplitNetwork;
use crate::{Rejection, shape};

pub(crate) struct Submission<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) answer: &'a Answer,
    pub(crate) rules: Rules,
    /// The paper's program that the witnesses belong to. A planner's question has none.
    pub(crate) program: Option<Program>,
    pub(crate) network: SplitNetwork,
    /// Present if there are risk groups or limits.
    pub(crate) elements: Option<Elements<'a>>,
    /// Present if there are limits or fallbacks.
    pub(crate) ruler: Option<Ruler<'a>>,
    is_decided: Vec<bool>,
    /// In a strict answer, risk groups and limits play no part in this.
    has_routes: Vec<bool>,
}

impl<'a> Submission<'a> {
    /// Checks the answer's form and its list of set-aside pairs.
    pub(crate) fn new(instance: &'a Instance, answer: &'a Answer) -> Result<Self, Rejection> {
        let rules = Rules::of(instance, answer.routes)?.binding(instance, answer);
        let mut given = Self {
            instance,
            answer,
            rules,
            program: shape::check(instance, rules, answer)?,
            network: SplitNetwork::of_instance(instance, |_| true),
            elements: rules.needing_witnesses().map(|_| Elements::new(instance)),
            ruler: (rules.limit.is_some() || !answer.fallbacks.is_empty())
                .then(|| Ruler::new(instance)),
            is_decided: vec![true; instance.pairs().len()],
            has_routes: vec![false; instance.pairs().len()],
        };
        for pair in &answer.undecided {
            given.is_decided[pair.index()] = false;
        }
        // A bundle shows its pair's routes without a search. The bundles themselves are checked next.
        let mut shown = vec![false; instance.pairs().len()];
        for bundle in answer.bundles.iter().chain(&answer.idle_bundles) {
            shown[bundle.pair.index()] |= bundle.paths.len() >= given.routes(bundle.pair);
        }
        let is_open = |pair: &PairId| given.is_decided(*pair) && !shown[pair.index()];
        given.has_routes = given.have_routes(&given.network, given.pairs().filter(is_open));
        for (has, shown) in given.has_routes.iter_mut().zip(&shown) {
            *has |= shown;
        }
        answer
            .risk_proofs
            .iter()
            .try_for_each(|proof| given.check_form(proof))?;
        if given.elements.is_some() && !answer.strict {
            given.settle_by_witnesses(&shown)?;
        }
        given.check_set_aside()?;
        Ok(given)
    }

    pub(crate) fn pair(&self, pair: PairId) -> &'a Pair {
        &self.instance.pairs()[pair.index()]
    }

    /// The pair's h.
    pub(crate) fn routes(&self, pair: PairId) -> usize {
        self.pair(pair).routes_or(self.answer.routes)
    }

    /// The largest h of any pair that is active.
    pub(crate) fn most_routes(&self) -> usize {
        let each = self.active().map(|pair| self.routes(pair));
        each.max().unwrap_or(self.answer.routes)
    }

    /// The channel that carries traffic along an edge, or against it.
    pub(crate) fn channel(&self, edge: usize, against: bool) -> Channel {
        let (listed, answer) = (&self.instance.edges()[edge], self.answer);
        let (capacity, lengths, reverse) = match (listed.direction, &answer.reverse_lengths) {
            (Direction::Duplex([_, back]), Some(lengths)) if against => (back, lengths, true),
            (Direction::Duplex([along, _]), Some(_)) => (along, &answer.lengths, false),
            _ => (listed.capacity, &answer.lengths, false),
        };
        let added = answer
            .upgrade
            .as_ref()
            .map(|upgrade| match &upgrade.reverse_added {
                Some(added) if reverse => added[edge],
                _ => upgrade.added[edge],
            });
        let metric = listed
            .reverse_metric
            .filter(|_| against)
            .unwrap_or(listed.metric);
        Channel {
            edge,
            metric,
            price: listed.offer().price.unwrap_or(metric),
            reverse,
            capacity,
            added: added.unwrap_or(0.0),
            length: if answer.problem == Problem::Routes {
                metric
            } else {
                lengths.get(edge).copied().unwrap_or(0.0)
            },
        }
    }

    /// Each capacity once.
    pub(crate) fn channels(&self) -> impl Iterator<Item = Channel> {
        (0..self.instance.edges().len()).flat_map(|edge| self.channels_of(edge))
    }

    /// The one or two of an edge.
    pub(crate) fn channels_of(&self, edge: usize) -> impl Iterator<Item = Channel> + use<> {
        let back = Some(self.channel(edge, true)).filter(|back| back.reverse);
        [self.channel(edge, false)].into_iter().chain(back)
    }

    /// Whether the pair has h routes in the whole network.
    pub(crate) fn has_routes(&self, pair: PairId) -> bool {
        self.has_routes[pair.index()]
    }

    /// For each pair, whether it is among those `asked` and has h routes in this network.
    pub(crate) fn have_routes(
        &self,
        network: &SplitNetwork,
        asked: impl Iterator<Item = PairId>,
    ) -> Vec<bool> {
        let asked: Vec<PairId> = asked.collect();
        let needs = asked
            .iter()
            .map(|&pair| (self.pair(pair), self.routes(pair)));
        let mut verdicts = vec![false; self.has_routes.len()];
        for (pair, has) in asked.iter().zip(network.have_routes(needs)) {
            verdicts[pair.index()] = has;
        }
        verdicts
    }

    pub(crate) fn is_decided(&self, pair: PairId) -> bool {
        self.is_decided[pair.index()]
    }

    pub(crate) fn is_active(&self, pair: PairId) -> bool {
        self.is_decided(pair) && (self.answer.strict || self.has_routes(pair))
    }

    /// The pairs that are part of the problem.
    pub(crate) fn active(&self) -> impl Iterator<Item = PairId> {
        self.pairs().filter(|&pair| self.is_active(pair))
    }

    /// The active pairs that have demand, with it. An upgrade's growth is included.
    pub(crate) fn demands(&self) -> impl Iterator<Item = (PairId, f64)> {
        let growth = self
            .answer
            .upgrade
            .as_ref()
            .map_or(1.0, |upgrade| upgrade.growth);
        self.active()
            .map(move |pair| (pair, self.pair(pair).demand * growth))
            .filter(|&(_, demand)| demand > 0.0)
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = PairId> + use<> {
        (0..self.has_routes.len()).map(PairId::new)
    }

    pub(crate) fn risk_proof(&self, pair: PairId) -> Option<&'a RiskProof> {
        let proofs = &self.answer.risk_proofs;
        let found = proofs.binary_search_by_key(&pair, |proof| proof.pair);
        found.ok().map(|at| &proofs[at])
    }

    /// What each proof shows under lengths by way: a least length, or that there is no bundle. It counts on
    /// its pair's limits only if the flag beside it says so.
    pub(crate) fn least_by<'p>(
        &self,
        proofs: impl Iterator<Item = (&'p RiskProof, bool)>,
        lengths: &[UBig],
    ) -> Vec<Option<UBig>> {
        let ruler = self.ruler.as_ref();
        let ask = |(proof, limited): (&'p RiskProof, bool)| {
            let pair = self.pair(proof.pair);
            let allowed = ruler.filter(|_| limited).map(|ruler| ruler.allowed(pair));
            Asked {
                pair,
                proof,
                allowed: allowed.unwrap_or_default(),
            }
        };
        let proofs: Vec<Asked> = proofs.map(ask).collect();
        let least = |elements| cases::least(&self.network, elements, ruler, lengths, &proofs);
        self.elements.as_ref().map_or(Vec::new(), least)
    }

    /// Requires a proof to be a tree of elements that its pair's routes must not share.
    pub(crate) fn check_form(&self, proof: &RiskProof) -> Result<(), Rejection> {
        let sound = self.elements.as_ref().is_some_and(|all| {
            let counts = |&element| all.counts(self.pair(proof.pair), element);
            (1..=self.routes(proof.pair)).contains(&proof.routes)
                && proof.cases.iter().flatten().all(counts)
                && cases::walk(proof, |_| ())
        });
        require(sound, || Rejection::FlawedRiskProof(proof.pair))
    }

    /// The routes that a pair would have without its limits, if the answer lists them.
    pub(crate) fn over_limit(&self, pair: PairId) -> Option<&'a OverLimit> {
        let all = &self.answer.over_limit;
        all.binary_search_by_key(&pair, |own| own.pair)
            .ok()
            .map(|at| &all[at])
    }

    /// With risk groups or limits, a pair has its routes if a bundle shows them, and lacks them if its proof leaves
    /// none.
    fn settle_by_witnesses(&mut self, shown: &[bool]) -> Result<(), Rejection> {
        let answer = self.answer;
        let proofs: Vec<&RiskProof> = answer
            .set_aside
            .iter()
            .filter_map(|&pair| self.risk_proof(pair))
            .collect();
        let zeros = self.network.by_way(|_, _| UBig::ZERO);
        let asked = proofs
            .iter()
            .map(|&proof| (proof, self.over_limit(proof.pair).is_some()));
        for (proof, least) in proofs.iter().zip(self.least_by(asked, &zeros)) {
            require(least.is_none(), || Rejection::WronglySetAside(proof.pair))?;
            self.has_routes[proof.pair.index()] = false;
        }
        let is_claimed = |pair: &PairId| answer.set_aside.binary_search(pair).is_err();
        let unshown = self
            .active()
            .filter(is_claimed)
            .find(|pair| !shown[pair.index()]);
        unshown.map_or(Ok(()), |pair| Err(Rejection::RoutesNotShown(pair)))
    }

    fn check_set_aside(&self) -> Result<(), Rejection> {
        self.pairs().try_for_each(|pair| {
            let listed = self.answer.set_aside.binary_search(&pair).is_ok();
            if self.is_active(pair) || !self.is_decided(pair) {
                require(!listed, || Rejection::WronglySetAside(pair))
            } else {
                require(listed, || Rejection::NotSetAside(pair))
            }
        })
    }
}

/// One capacity that traffic fills: that of an edge, or of one direction of a duplex edge.
#[derive(Clone, Copy)]
pub(crate) struct Channel {
    pub(crate) edge: usize,
    /// Whether it is the way back of a duplex edge.
    pub(crate) reverse: bool,
    pub(crate) capacity: f64,
    /// What an upgrade adds to that.
    pub(crate) added: f64,
    pub(crate) metric: f64,
    /// What a unit costs, unless the edge has modules.
    pub(crate) price: f64,
    /// For `routes`, the metric.
    pub(crate) length: f64,
}
