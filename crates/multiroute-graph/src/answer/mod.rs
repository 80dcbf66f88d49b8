//! An answer with its bound and witnesses, as plain data.

pub(crate) mod ball;
pub(crate) mod order;
pub(crate) mod pair_proof;
pub(crate) mod plan;
pub(crate) mod proof;
pub(crate) mod ranked;
pub(crate) mod reading;
pub(crate) mod solution;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    Ball, BoundProof, Budget, Bundle, EdgeId, Element, Fallback, OverLimit, PairId, PairProof,
    Program, RankedFailure, Relaxation, RiskProof, Stop, Upgrade, WeakPoints,
};

/// The question that an [`Answer`] answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Problem {
    /// The cheapest edges whose loss leaves every pair with fewer than h routes.
    Cut,
    /// The edges with the least capacity per unit of demand that they leave with fewer than h routes.
    Sparsest,
    /// The most traffic that fits on h disjoint routes, summed over the routes.
    Flow,
    /// The factor by which all demands can grow at once, each in full on h disjoint routes.
    Concurrent,
    /// One linear program alone.
    Lp,
    /// Each pair's h disjoint routes of least metric, whatever the capacities.
    Routes,
    /// How much of the demand fits on h disjoint routes, when no pair gets more than it asks.
    Capped,
    /// The cheapest added capacity with which every demand fits, in full on h disjoint routes.
    Upgrade,
    /// The edges, nodes or risk groups within a budget whose loss leaves most demand with fewer than h routes.
    Worst,
}

/// How a cut is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The paper's rounding, then a search for cheaper cuts. Never worse than the rounding alone.
    #[default]
    Best,
    /// The paper's rounding, with no clean-up.
    Paper,
    /// The best cut, then a search for a proof that it is optimal.
    Exact,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Value and bound agree to one part in a million.
    Optimal,
    /// The run finished, and value and bound are further apart.
    Bounded,
    /// Time ran out. The answer and its bound are valid.
    TimeLimit,
    /// The run was cancelled. The answer and its bound are valid.
    Interrupted,
}

impl Status {
    /// The relative difference up to which a value and a bound count as equal.
    pub const OPTIMAL_GAP: f64 = 1e-6;

    /// The status of a run that reached this value and bound, and perhaps was stopped early.
    pub fn of(value: f64, bound: f64, stop: Option<Stop>) -> Self {
        let agree = (value - bound).abs() <= Self::OPTIMAL_GAP * value.abs().max(bound.abs());
        match stop {
            Some(Stop::Interrupted) => Self::Interrupted,
            _ if agree => Self::Optimal,
            Some(Stop::TimeLimit) => Self::TimeLimit,
            None => Self::Bounded,
        }
    }
}

/// An answer, its bound, and the witnesses of both. Edges and pairs are positions in the instance.
///
/// The pairs that are neither set aside nor undecided are *active*. With c the capacities, x the lengths, y the
/// amounts, d the demands and h the routes, the witnesses prove an interval around the optimum of
/// one program:
///
/// | Program | Problems | Lower end, from the bundles | Upper end | The lengths satisfy |
/// |---|---|---|---|---|
/// | (1) | cut | Σ (paths − h + 1)·y | c·x | each j-bundle is at least j − h + 1 long |
/// | (7), (8) | flow | h·Σ y | h·c·x | each h-bundle is at least 1 long |
/// | (11) | concurrent, sparsest | the least Σ y / d of a pair with demand | c·x | Σ d·(shortest h-bundle) ≥ 1 |
///
/// Under [rules](crate::Rule), a bundle obeys them and h is its pair's own. In (7) and (8) the lower
/// end is then Σ h·y, and with H the largest h of an active pair, the upper end is H·c·x and each
/// h-bundle is at least h / H long. Each direction of a duplex edge has its own capacity and length, except
/// in (1) and for a sparsest cut, since a cut takes links whole.
///
/// The planner's questions have no such interval. With m the metric, and s the length of a pair's
/// shortest h-bundle:
///
/// | Problem | Value | Bound |
/// |---|---|---|
/// | routes | Σ d·(the metric of its bundle) | Σ d·s, with the metric as lengths |
/// | capped | Σ y, where no pair's amounts exceed d | c·x + Σ d·max(0, 1 − s) |
/// | upgrade | m·added, where each pair's amounts reach d | Σ d·s − c·x, where x ≤ m |
/// | worst | Σ d over `separated` | What `bound_proof` proves or an `exhaustive` search confirms, or else Σ d over all active pairs |
///
/// With prices, an upgrade's value is that of its order, and its bound may rest on rows at nodes too.
///
/// A value is the exact figure rounded to the next float on its safe side. A bound may be weaker
/// than what the witnesses prove, and is never stronger unless `bound_certified` is false.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Answer {
    /// The question.
    pub problem: Problem,
    /// Which program, where the problem is `lp`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<Program>,
    /// The number of disjoint routes, h, of each pair that has no number of its own.
    pub routes: usize,
    /// Whether pairs with fewer than h routes were kept in the problem.
    #[serde(default)]
    pub strict: bool,
    /// For `capped` and `upgrade`: whether each demand that is carried rides whole on one bundle.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unsplit: bool,
    /// The pairs that have fewer than h routes to begin with, ascending. Empty if `strict`.
    pub set_aside: Vec<PairId>,
    /// The pairs that were left out because the run did not find out whether they have h routes,
    /// ascending. The answer claims nothing about them, and is never `optimal` if there are any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub undecided: Vec<PairId>,
    /// How the run ended.
    pub status: Status,
    /// Why HiGHS gave up at some stage, if it did. The answer is the best valid one found without it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solver_failure: Option<String>,
    /// What the answer achieves: the cut's capacity, its ratio, the flow, the factor, or the
    /// program's objective, which is the lower end for (7) and the upper end for the others. A ratio
    /// or factor is absent if no active pair has demand.
    pub value: Option<f64>,
    /// The other side: no cut is cheaper and no flow is larger. Absent when the value is.
    pub bound: Option<f64>,
    /// False if the bound rests on more branching than a witness can hold.
    #[serde(default = "certified_by_default")]
    pub bound_certified: bool,
    /// The relative gap at which the linear program was to stop.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// How the cut was found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// The value is at most this multiple of the relaxation's upper end, by the rounding's
    /// guarantee. Absent where there is no guarantee: beyond three routes, or in a rounding cut short.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proven_factor: Option<f64>,
    /// The edges to remove, ascending, where the problem is `cut`, `sparsest` or `worst`. With
    /// `failures`, they are all the links that those take along.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cut: Option<Vec<EdgeId>>,
    /// The active pairs that a sparsest cut or a worst loss leaves with fewer than h routes, ascending.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub separated: Option<Vec<PairId>>,
    /// The interval that the witnesses prove, where the problem is `cut`, `sparsest` or `lp`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relaxation: Option<Relaxation>,
    /// The packing side: paths that load no edge beyond its capacity. For `routes`, there is one
    /// bundle for each pair that is not undecided, in order, with its demand as the amount and with as
    /// many of its h paths as it has.
    pub bundles: Vec<Bundle>,
    /// The covering side: one length for each edge. Empty for `routes` and `worst`.
    pub lengths: Vec<f64>,
    /// One more for each edge, where directions have lengths of their own: that of a duplex edge from
    /// its target to its source, and 0 for any other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reverse_lengths: Option<Vec<f64>>,
    /// The witness of a cut's bound, where that is above what the bundles prove.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound_proof: Option<BoundProof>,
    /// Another witness of such a bound, for the cheapest cut where one pair takes part.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pair_proof: Option<PairProof>,
    /// For `routes`: what disconnects each pair that is set aside, in the same order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weak_points: Option<Vec<WeakPoints>>,
    /// The pairs that are set aside and would have more routes without their limits, ascending. The proof
    /// of any other pair that is set aside makes no use of the limits.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub over_limit: Vec<OverLimit>,
    /// For `routes`, if they were asked for: h routes all the same for each pair that is set aside and has
    /// one, ascending. They add nothing to the value.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fallbacks: Vec<Fallback>,
    /// For `worst`: how much may be lost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub budget: Option<Budget>,
    /// For `worst` with a budget of failures: the elements that fail, ascending.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failures: Option<Vec<Element>>,
    /// With `failures`: how many sets were to be ranked, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rank: Option<usize>,
    /// With `rank`: at most so many different sets within the budget, by falling value. Where only one element
    /// may fail, any number are listed. It may lack a worse set unless the answer is `exhaustive`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ranking: Vec<RankedFailure>,
    /// For `worst`: whether every set that can matter was tried, which the checker repeats with a search of its
    /// own. Then no set exposes more than `bound`. A ranking then lacks no set that is worse than its last, and
    /// none at all if it is shorter than `rank` or only one element may fail.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub exhaustive: bool,
    /// For `upgrade`: what to buy.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub upgrade: Option<Upgrade>,
    /// With risk groups or limits: the proofs for the pairs whose bound or lack of routes rests on those,
    /// by ascending pair.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub risk_proofs: Vec<RiskProof>,
    /// With risk groups or limits: for each active pair that has none of `bundles`, one that carries nothing and
    /// shows that it has its routes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub idle_bundles: Vec<Bundle>,
    /// The balls of the paper's rounding in the order grown, if they were asked for. They explain
    /// the cut and are not part of its proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<Ball>>,
}

fn certified_by_default() -> bool {
    true
}

impl Answer {
    /// An answer that claims nothing yet, to be filled in.
    pub fn new(problem: Problem, routes: usize) -> Self {
        Self {
            problem,
            program: None,
            routes,
            strict: false,
            unsplit: false,
            set_aside: Vec::new(),
            undecided: Vec::new(),
            status: Status::Bounded,
            solver_failure: None,
            value: None,
            bound: None,
            bound_certified: true,
            gap: None,
            method: None,
            proven_factor: None,
            cut: None,
            separated: None,
            relaxation: None,
            bundles: Vec::new(),
            lengths: Vec::new(),
            reverse_lengths: None,
            bound_proof: None,
            pair_proof: None,
            weak_points: None,
            over_limit: Vec::new(),
            fallbacks: Vec::new(),
            budget: None,
            failures: None,
            rank: None,
            ranking: Vec::new(),
            exhaustive: false,
            upgrade: None,
            risk_proofs: Vec::new(),
            idle_bundles: Vec::new(),
            trace: None,
        }
    }

    /// Sets the value, the bound, and the status that follows from them, from the undecided pairs
    /// and from why the run ended early, if it did.
    pub fn claim(&mut self, value: f64, bound: f64, stop: Option<Stop>) {
        (self.value, self.bound) = (Some(value), Some(bound));
        self.status = match (Status::of(value, bound, stop), stop) {
            (Status::Optimal, Some(_)) if !self.undecided.is_empty() => Status::TimeLimit,
            (Status::Optimal, None) if !self.undecided.is_empty() => Status::Bounded,
            (status, _) => status,
        };
    }
}

/// A claim that `left ≤ right`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Inequality {
    /// The inequality in symbols, such as `O2 <= O1`.
    pub name: String,
    /// The side that must not be larger.
    pub left: f64,
    /// The side that must not be smaller.
    pub right: f64,
    /// Whether `left ≤ right`.
    pub holds: bool,
}

impl Inequality {
    /// Compares the two sides.
    pub fn new(name: impl Into<String>, left: f64, right: f64) -> Self {
        Self {
            name: name.into(),
            left,
            right,
            holds: left <= right,
        }
    }
}

/// The flow and the cut of one instance, with the inequalities between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Duality {
    /// The maximum flow.
    pub flow: Answer,
    /// The cut.
    pub cut: Answer,
    /// Each inequality of the chain from the flow to the cut.
    pub checks: Vec<Inequality>,
    /// Whether all of them hold.
    pub holds: bool,
}

impl Duality {
    /// Puts the three parts together.
    pub fn new(flow: Answer, cut: Answer, checks: Vec<Inequality>) -> Self {
        let holds = checks.iter().all(|check| check.holds);
        Self {
            flow,
            cut,
            checks,
            holds,
        }
    }
}
