//! The ways in which an answer can be false.

use multiroute_graph::{
    EdgeId, Element, Inequality, NodeId, PairId, Problem, RiskId, Rule, Status,
};

use crate::flaw::Flaw;

/// A field of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// `problem`.
    Problem,
    /// `program`.
    Program,
    /// `routes`.
    Routes,
    /// `strict`.
    Strict,
    /// `set_aside`.
    SetAside,
    /// `value`.
    Value,
    /// `bound`.
    Bound,
    /// `bound_certified`, where it is false.
    UncertifiedBound,
    /// `gap`.
    Gap,
    /// `proven_factor`.
    ProvenFactor,
    /// `cut`.
    Cut,
    /// `separated`.
    Separated,
    /// `relaxation` as a whole.
    Relaxation,
    /// `relaxation.lower`.
    RelaxationLower,
    /// `relaxation.upper`.
    RelaxationUpper,
    /// The bundle at this position. The idle bundles count on after the others.
    Bundle(usize),
    /// The amount of the bundle at this position.
    Amount(usize),
    /// The length of this edge.
    Length(EdgeId),
    /// `trace`.
    Trace,
    /// `bound_proof` as a whole.
    BoundProof,
    /// `bound_proof.ceiling`.
    Ceiling,
    /// The link of `bound_proof` at this position.
    Link(usize),
    /// The row of `bound_proof` at this position.
    Row(usize),
    /// The case of `bound_proof` at this position.
    Case(usize),
    /// A multiplier of the case at this position.
    Multiplier(usize),
    /// `reverse_lengths`.
    ReverseLengths,
    /// `undecided`.
    Undecided,
    /// `weak_points`.
    WeakPoints,
    /// `upgrade`.
    Upgrade,
    /// `risk_proofs`.
    RiskProofs,
    /// `budget`.
    Budget,
    /// `bound_proof.price`.
    Price,
    /// `pair_proof` as a whole. Its ceiling, links and cases are named as those of `bound_proof` are.
    PairProof,
    /// A rule of the instance.
    Rule,
    /// `over_limit`.
    OverLimit,
    /// `fallbacks`.
    Fallbacks,
    /// `unsplit`.
    Unsplit,
    /// `upgrade.order`.
    Order,
    /// `upgrade.node_rows`.
    NodeRows,
    /// `failures`.
    Failures,
    /// `rank` or `ranking`.
    Ranking,
    /// `exhaustive`.
    Exhaustive,
}

/// A position in the instance or the trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A node.
    Node(NodeId),
    /// An edge.
    Edge(EdgeId),
    /// A pair.
    Pair(PairId),
    /// A ball of the trace.
    Ball(usize),
}

/// The first false claim that the checker found.
///
/// It displays as a sentence with positions; [`Rejection::describe`] adds the names of the nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rejection {
    /// The number of routes, given here, is not from 1 to 1,000.
    Routes(usize),
    /// The problem needs this field.
    Missing(Claim),
    /// The field has no meaning for this problem and instance.
    Unexpected(Claim),
    /// This version of the checker does not know the problem, the program or a rule.
    Unsupported(Claim),
    /// A number is negative, infinite or NaN.
    BadNumber {
        /// Where it stands.
        claim: Claim,
        /// The number.
        number: f64,
    },
    /// There is no such node, edge, pair or ball.
    OutOfRange {
        /// Where it is named.
        claim: Claim,
        /// What is named.
        place: Place,
    },
    /// A list that must ascend repeats an entry or is out of order.
    NotAscending {
        /// The list.
        claim: Claim,
        /// The first entry that is not above the one before it.
        place: Place,
    },
    /// There is not one length for each edge.
    LengthCount {
        /// The number of lengths.
        lengths: usize,
        /// The number of edges.
        edges: usize,
    },
    /// This pair is set aside, although it has h routes or the answer is strict.
    WronglySetAside(PairId),
    /// This pair has fewer than h routes and is not set aside.
    NotSetAside(PairId),
    /// A bundle has fewer than h paths, or more where the program is not (1).
    BundleSize {
        /// The bundle's position.
        bundle: usize,
        /// Its number of paths.
        paths: usize,
        /// h.
        routes: usize,
    },
    /// A path does not lead from its pair's source to its target.
    BrokenPath {
        /// The bundle's position.
        bundle: usize,
        /// The path's position in the bundle.
        path: usize,
        /// The bundle's pair.
        pair: PairId,
        /// The edge that does not continue the path, or `None` if the path ends at the wrong node.
        edge: Option<EdgeId>,
    },
    /// A bundle uses an edge twice.
    SharedEdge {
        /// The bundle's position.
        bundle: usize,
        /// The edge.
        edge: EdgeId,
    },
    /// The bundles load an edge beyond its capacity.
    Overload {
        /// The edge.
        edge: EdgeId,
        /// Its load, rounded up.
        load: f64,
        /// Its capacity.
        capacity: f64,
    },
    /// Under the lengths, some disjoint paths of a pair are shorter than the program allows.
    ShortBundle {
        /// The pair.
        pair: PairId,
        /// The number of paths.
        paths: usize,
        /// Their total length, rounded down.
        length: f64,
        /// The least that the program allows.
        required: usize,
    },
    /// Demand times shortest h-bundle, summed over the pairs, is less than 1.
    ShortDemands {
        /// The sum, rounded down.
        total: f64,
    },
    /// The cut leaves this pair with h routes.
    PairNotCut(PairId),
    /// This pair is listed as separated, but keeps h routes or is set aside.
    WronglySeparated(PairId),
    /// The cut separates this pair, which is not listed.
    NotListedAsSeparated(PairId),
    /// A sparsest cut separates no demand, so it has no ratio.
    NothingSeparated,
    /// The value is not the true figure rounded to its safe side.
    WrongValue {
        /// What the answer says.
        claimed: f64,
        /// What its witness achieves.
        actual: f64,
    },
    /// A bound or an end of the relaxation is stronger than the witnesses prove.
    Unproven {
        /// Which of them.
        claim: Claim,
        /// What the answer says.
        claimed: f64,
        /// The strongest figure that it could say.
        proven: f64,
    },
    /// A bound without a witness is above the cut that the answer itself holds.
    BoundAboveValue {
        /// The bound.
        bound: f64,
        /// The value.
        value: f64,
    },
    /// A part of the bound's proof is not what it claims to be.
    FlawedProof {
        /// The part.
        claim: Claim,
        /// What is wrong with it.
        flaw: Flaw,
    },
    /// This status does not fit the value and the bound.
    WrongStatus(Status),
    /// The value is more than the proven factor times the relaxation's upper end.
    FactorExceeded {
        /// The value.
        value: f64,
        /// The factor.
        factor: f64,
        /// The relaxation's upper end.
        upper: f64,
    },
    /// One of the two answers of a duality is false.
    Part {
        /// [`Problem::Flow`] or [`Problem::Cut`].
        problem: Problem,
        /// Why.
        reason: Box<Rejection>,
    },
    /// This part of a duality answers another question than its name says.
    WrongProblem(Problem),
    /// The two answers of a duality differ in this field.
    PartsDiffer(Claim),
    /// A duality's list of inequalities is not the one that its answers give.
    WrongLink {
        /// The first position at which the lists differ.
        position: usize,
        /// What belongs there, or `None` if the list should have ended.
        expected: Option<Inequality>,
    },
    /// An inequality of the chain fails.
    BrokenLink(Inequality),
    /// A duality says that its chain fails, but every inequality holds.
    WrongVerdict,
    /// This part of the answer has no meaning, or does not hold, under a rule of the instance.
    NotUnderRule {
        /// The part.
        claim: Claim,
        /// The rule.
        rule: Rule,
    },
    /// A path runs against a one-way edge.
    WrongWay {
        /// The bundle's position.
        bundle: usize,
        /// The edge.
        edge: EdgeId,
    },
    /// A path passes through a node that bars transit.
    NoTransit {
        /// The bundle's position.
        bundle: usize,
        /// The node.
        node: NodeId,
    },
    /// A bundle passes through a node twice, where routes must be node-disjoint.
    SharedNode {
        /// The bundle's position.
        bundle: usize,
        /// The node.
        node: NodeId,
    },
    /// The bundles load one direction of a duplex edge beyond its capacity.
    DirectionOverload {
        /// The edge.
        edge: EdgeId,
        /// Whether it is the direction from the edge's target to its source.
        reverse: bool,
        /// Its load, rounded up.
        load: f64,
        /// Its capacity.
        capacity: f64,
    },
    /// Under a flow's lengths, a bundle of a pair that needs fewer routes than others is shorter than
    /// `paths` / `most`.
    ShortOwnBundle {
        /// The pair.
        pair: PairId,
        /// Its number of routes.
        paths: usize,
        /// Their total length, rounded down.
        length: f64,
        /// The most routes that an active pair needs.
        most: usize,
    },
    /// In an answer to `routes`, this pair does not have one bundle in its place, with its demand and as
    /// many of its routes as it has.
    WrongBundle(PairId),
    /// The weak points listed for this pair are not what disconnects it.
    WrongWeakPoints(PairId),
    /// A pair gets more than its demand in a capped flow, or less in an upgrade.
    DemandMissed {
        /// The pair.
        pair: PairId,
        /// What its bundles carry, rounded away from the demand.
        sent: f64,
        /// Its demand, grown if the upgrade says so.
        demand: f64,
    },
    /// What an upgrade adds to this edge is not a whole number of modules.
    PartOfModule(EdgeId),
    /// In an upgrade, this edge's length is above its metric.
    LengthAboveMetric(EdgeId),
    /// Two paths of a bundle touch one risk group.
    SharedRisk {
        /// The bundle's position.
        bundle: usize,
        /// The group.
        risk: RiskId,
    },
    /// With risk groups or limits, this pair is taken to have its routes, and no bundle shows them.
    RoutesNotShown(PairId),
    /// This pair's risk proof is not one tree of elements that its routes must not share.
    FlawedRiskProof(PairId),
    /// With risk groups or limits, a pair's bundles are not shown to be as long as a flow's lengths must make them.
    LengthNotShown {
        /// The pair.
        pair: PairId,
        /// The length that they are shown to have, rounded down.
        length: f64,
    },
    /// The edges or failures of a worst loss are more than its budget allows.
    OverBudget,
    /// A path has more links than its pair's limit.
    TooManyHops {
        /// The bundle's position.
        bundle: usize,
        /// The path's position in it.
        path: usize,
        /// The pair.
        pair: PairId,
        /// The path's number of links.
        hops: usize,
    },
    /// A path has more metric than its pair's limit.
    TooMuchMetric {
        /// The bundle's position.
        bundle: usize,
        /// The path's position in it.
        path: usize,
        /// The pair.
        pair: PairId,
        /// The path's metric, rounded up.
        metric: f64,
    },
    /// The routes listed in `over_limit` for this pair are not those that its limits cost it.
    WrongOverLimit(PairId),
    /// This pair's fallback is not h routes within the rules, shares something else than it says, or
    /// does not meet its bound.
    WrongFallback(PairId),
    /// In an unsplit answer, this pair has several bundles, or one that does not carry just its demand.
    Split(PairId),
    /// The order's line for this edge is missing or spare, lists what is not on offer, or has the wrong price.
    WrongOrder(EdgeId),
    /// An upgrade's lengths and rows count on more for something on this edge than it costs.
    AbovePrice(EdgeId),
    /// The failures are not ascending elements of the kinds that may fail, or the cut is not their links.
    WrongFailures,
    /// The entry of the ranking at this position is out of place or over the budget, does not expose what it
    /// says, or has a member that adds nothing.
    WrongRanking(usize),
    /// In an exhaustive answer, a set within the budget is above the bound or missing from the ranking.
    MissedFailures {
        /// The set.
        failures: Vec<Element>,
        /// The demand that it exposes, rounded down.
        value: f64,
    },
    /// The checker ran out of steps before it had confirmed a ranking or an exhaustive answer, which may be true
    /// all the same. So many entries of the ranking were confirmed.
    SearchTooLong(usize),
}

impl std::error::Error for Rejection {}

impl Flaw {
    pub(crate) fn at(self, claim: Claim) -> Rejection {
        Rejection::FlawedProof { claim, flaw: self }
    }
}

/// `Ok` if the claim `holds`, and otherwise the rejection.
pub(crate) fn require(holds: bool, otherwise: impl FnOnce() -> Rejection) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(otherwise()) }
}

/// Requires a field to be there exactly when it is `needed`.
pub(crate) fn expect(claim: Claim, present: bool, needed: bool) -> Result<(), Rejection> {
    require(present || !needed, || Rejection::Missing(claim))?;
    require(needed || !present, || Rejection::Unexpected(claim))
}
