//! An answer of the right form, with what all the checks need to know about its instance.

use multiroute_graph::{Answer, Direction, Instance, PairId, Program};

use crate::rejection::require;
use crate::search::ruled::Ruled;
use crate::{Rejection, shape};

pub(crate) struct Submission<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) answer: &'a Answer,
    pub(crate) program: Program,
    pub(crate) network: Ruled,
    has_routes: Vec<bool>,
}

impl<'a> Submission<'a> {
    /// Checks the answer's form and its list of set-aside pairs.
    pub(crate) fn new(instance: &'a Instance, answer: &'a Answer) -> Result<Self, Rejection> {
        let program = shape::check(instance, answer)?;
        let network = Ruled::of_instance(instance, |_| true);
        let given = Self {
            instance,
            answer,
            program,
            has_routes: network.have_routes(instance.pairs(), answer.routes),
            network,
        };
        given.check_set_aside()?;
        Ok(given)
    }

    /// The pair's h.
    pub(crate) fn routes(&self, pair: PairId) -> usize {
        self.instance.pairs()[pair.index()].routes_or(self.answer.routes)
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
        Channel {
            edge,
            reverse,
            capacity,
            length: lengths[edge],
        }
    }

    /// Each capacity once.
    pub(crate) fn channels(&self) -> impl Iterator<Item = Channel> {
        (0..self.instance.edges().len()).flat_map(|edge| {
            let back = Some(self.channel(edge, true)).filter(|back| back.reverse);
            [self.channel(edge, false)].into_iter().chain(back)
        })
    }

    /// Whether the pair has h routes in the whole network.
    pub(crate) fn has_routes(&self, pair: PairId) -> bool {
        self.has_routes[pair.index()]
    }

    pub(crate) fn is_active(&self, pair: PairId) -> bool {
        self.answer.strict || self.has_routes(pair)
    }

    /// The pairs that are part of the problem.
    pub(crate) fn active(&self) -> impl Iterator<Item = PairId> {
        self.pairs().filter(|&pair| self.is_active(pair))
    }

    /// The active pairs that have demand, with it.
    pub(crate) fn demands(&self) -> impl Iterator<Item = (PairId, f64)> {
        self.active()
            .map(|pair| (pair, self.instance.pairs()[pair.index()].demand))
            .filter(|&(_, demand)| demand > 0.0)
    }

    fn pairs(&self) -> impl Iterator<Item = PairId> {
        (0..self.has_routes.len()).map(PairId::new)
    }

    fn check_set_aside(&self) -> Result<(), Rejection> {
        self.pairs().try_for_each(|pair| {
            let listed = self.answer.set_aside.binary_search(&pair).is_ok();
            if self.is_active(pair) {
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
    pub(crate) length: f64,
}
