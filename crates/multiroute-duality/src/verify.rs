//! The check of one answer, from its form through its witnesses to its claims.

use multiroute_graph::{Answer, Instance, PairId, Problem, Program, Relaxation};

use crate::claims::{self, Proven};
use crate::connectivity::connected;
use crate::exact::Dyadic;
use crate::network::Network;
use crate::rejection::require;
use crate::{Claim, Rejection, covering, cuts, packing, shape};

/// What the checker vouches for. The figures are `None` for a ratio or factor without demand.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verified {
    /// What the answer achieves.
    pub value: Option<f64>,
    /// The strongest bound that the witnesses prove.
    pub proven_bound: Option<f64>,
    /// False if the answer's own bound rests on branching. That bound, and a status of `optimal`
    /// that follows from it, are then not vouched for: only `proven_bound` is.
    pub bound_certified: bool,
    /// The narrowest interval that the witnesses prove around the optimum of the linear program.
    pub relaxation: Option<Relaxation>,
}

/// Recomputes every claim of `answer` from `instance` and the answer's witnesses.
///
/// `method`, `gap` and `trace` describe the run and prove nothing, so only their form is checked.
/// The searches run on rayon's current thread pool, and the result does not depend on its size.
///
/// # Errors
///
/// The first claim that is false. No answer makes the checker panic.
pub fn verify(instance: &Instance, answer: &Answer) -> Result<Verified, Rejection> {
    let _span = tracing::info_span!("verify").entered();
    let case = Case::new(instance, answer)?;
    case.check_set_aside()?;
    packing::check(&case)?;
    covering::check(&case)?;
    let proven = case.proven()?;
    match &proven {
        Some(proven) => claims::check(answer, proven)?,
        None => claims::check_undefined(answer)?,
    }
    Ok(Verified {
        value: proven.as_ref().map(|proven| proven.value),
        proven_bound: proven.as_ref().map(|proven| proven.bound),
        bound_certified: answer.bound_certified,
        relaxation: proven.map(|proven| proven.relaxation),
    })
}

/// An answer of the right form, with what all the checks need to know about its instance.
pub(crate) struct Case<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) answer: &'a Answer,
    pub(crate) program: Program,
    pub(crate) network: Network,
    has_routes: Vec<bool>,
}

impl<'a> Case<'a> {
    fn new(instance: &'a Instance, answer: &'a Answer) -> Result<Self, Rejection> {
        let program = shape::check(instance, answer)?;
        let network = Network::new(instance, |_| true);
        Ok(Self {
            instance,
            answer,
            program,
            has_routes: connected(&network, instance.pairs(), answer.routes),
            network,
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

    /// The interval that checked bundles and lengths prove; `None` for (11) without demand.
    fn relaxation(&self) -> Result<Option<Relaxation>, Rejection> {
        let cost = covering::cost(self);
        let (lower, upper) = match self.program {
            Program::Cut => (Some(packing::total(self).into()), cost),
            Program::Flow | Program::FlowDual => {
                let routes = Dyadic::whole(self.answer.routes);
                (
                    Some((&routes * &packing::total(self)).into()),
                    &routes * &cost,
                )
            }
            Program::Concurrent => (packing::least_share(self), cost),
            _ => return Err(Rejection::Unsupported(Claim::Program)),
        };
        Ok(lower.map(|lower| Relaxation::new(lower.round_down(), upper.round_up())))
    }

    /// Checks the cut, if there is one, and works out the figures that the answer may claim.
    fn proven(&self) -> Result<Option<Proven>, Rejection> {
        let problem = self.answer.problem;
        let ratio = match problem {
            Problem::Sparsest => cuts::check_sparsest(self)?,
            _ => None,
        };
        let Some(relaxation) = self.relaxation()? else {
            return Ok(None);
        };
        let maximises = problem == Problem::Concurrent || self.program == Program::Flow;
        let (value, bound) = match problem {
            Problem::Cut => (
                cuts::check_cut(self)?.round_up(),
                cuts::proven_bound(self)?.round_down(),
            ),
            Problem::Sparsest => (
                ratio.ok_or(Rejection::NothingSeparated)?.round_up(),
                relaxation.lower,
            ),
            _ if maximises => (relaxation.lower, relaxation.upper),
            _ => (relaxation.upper, relaxation.lower),
        };
        Ok(Some(Proven {
            value,
            bound,
            maximises,
            relaxation,
        }))
    }
}
