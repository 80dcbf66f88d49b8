//! Rejections in plain words.

use std::fmt;

use multiroute_graph::{EdgeId, Element, Instance, NodeId, PairId, Problem, Status};

use crate::{Claim, Place, Rejection};

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Problem => "the problem",
            Self::Program => "the program",
            Self::Routes => "the number of routes",
            Self::Strict => "the strict setting",
            Self::SetAside => "the list of set-aside pairs",
            Self::Value => "the value",
            Self::Bound => "the bound",
            Self::UncertifiedBound => "a bound without a witness",
            Self::Gap => "the gap",
            Self::ProvenFactor => "the proven factor",
            Self::Cut => "the cut",
            Self::Separated => "the list of separated pairs",
            Self::Relaxation => "the relaxation",
            Self::RelaxationLower => "the relaxation's lower end",
            Self::RelaxationUpper => "the relaxation's upper end",
            Self::ReverseLengths => "the list of reverse lengths",
            Self::Undecided => "the list of undecided pairs",
            Self::WeakPoints => "the list of weak points",
            Self::Budget => "the budget",
            Self::Price => "the price of the bound's proof",
            Self::Upgrade => "the upgrade, or a number in it",
            Self::RiskProofs => "the list of risk proofs",
            Self::Rule => "a rule of the instance",
            Self::OverLimit => "the list of routes over their limits",
            Self::Fallbacks => "the list of fallbacks",
            Self::Unsplit => "the unsplit setting",
            Self::Order => "the order, or a line of it",
            Self::NodeRows => "a row at a node",
            Self::Failures => "the list of failures",
            Self::Ranking => "the ranking",
            Self::Exhaustive => "the claim that every set was tried",
            Self::Trace => "the trace",
            Self::BoundProof => "the proof of the bound",
            Self::PairProof => "the proof of one pair's bound",
            Self::Ceiling => "the ceiling of the bound's proof",
            Self::Link(link) => return write!(f, "link {link} of the bound's proof"),
            Self::Row(row) => return write!(f, "row {row} of the bound's proof"),
            Self::Case(case) => return write!(f, "case {case} of the bound's proof"),
            Self::Multiplier(case) => return write!(f, "a multiplier in case {case}"),
            Self::Bundle(bundle) => return write!(f, "bundle {bundle}"),
            Self::Amount(bundle) => return write!(f, "the amount of bundle {bundle}"),
            Self::Length(edge) => return write!(f, "the length of edge {edge}"),
        })
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&Instance::new()))
    }
}

impl Rejection {
    /// The rejection as a sentence that gives each edge and pair with the names of its ends.
    pub fn describe(&self, instance: &Instance) -> String {
        let edge = |&edge: &EdgeId| name(instance, Place::Edge(edge));
        let pair = |&pair: &PairId| name(instance, Place::Pair(pair));
        let node = |&node: &NodeId| name(instance, Place::Node(node));
        match self {
            Self::Routes(routes) => {
                format!("the number of routes must be from 1 to 1,000, not {routes}")
            }
            Self::Missing(claim) => format!("{claim} is missing"),
            Self::Unexpected(claim) => format!("{claim} has no place in this answer"),
            Self::Unsupported(claim) => format!("{claim} is not one that this checker knows"),
            Self::BadNumber { claim, number } => {
                format!("{claim} must be finite and not negative, but is {number:?}")
            }
            Self::OutOfRange { claim, place } => format!(
                "{claim} names {}, which does not exist",
                name(instance, *place)
            ),
            Self::NotAscending { claim, place } => format!(
                "{claim} has {} twice or out of order",
                name(instance, *place)
            ),
            Self::LengthCount { lengths, edges } => {
                format!("the number of lengths is {lengths}, but the number of edges is {edges}")
            }
            Self::WronglySetAside(id) => {
                format!("{} is set aside, but belongs in the problem", pair(id))
            }
            Self::NotSetAside(id) => {
                format!("{} has too few routes, but is not set aside", pair(id))
            }
            Self::BundleSize {
                bundle,
                paths,
                routes,
            } => format!(
                "the number of paths in bundle {bundle} is {paths}, but the number of routes is {routes}"
            ),
            Self::BrokenPath {
                bundle,
                path,
                pair: id,
                edge: at,
            } => {
                let fault = at.as_ref().map_or("it ends elsewhere".into(), |at| {
                    format!("it breaks at {}", edge(at))
                });
                format!(
                    "path {path} of bundle {bundle} does not join {}: {fault}",
                    pair(id)
                )
            }
            Self::SharedEdge { bundle, edge: id } => {
                format!("bundle {bundle} uses {} twice", edge(id))
            }
            Self::Overload {
                edge: id,
                load,
                capacity,
            } => format!(
                "{} carries {load:?}, more than its capacity of {capacity:?}",
                edge(id)
            ),
            Self::ShortBundle {
                pair: id,
                paths,
                length,
                required,
            } => format!(
                "the lengths are too short: {} has a {paths}-path bundle of length {length:?}, \
                 where {required} is needed",
                pair(id)
            ),
            Self::ShortDemands { total } => format!(
                "the lengths are too short: demand times shortest bundle sums to {total:?}, \
                 where 1 is needed"
            ),
            Self::PairNotCut(id) => {
                format!("the cut misses {}, which keeps enough routes", pair(id))
            }
            Self::WronglySeparated(id) => format!(
                "{} is listed as separated, but the cut does not separate it",
                pair(id)
            ),
            Self::NotListedAsSeparated(id) => format!(
                "the cut separates {}, which is not listed as separated",
                pair(id)
            ),
            Self::NothingSeparated => "the cut separates no demand, so it has no ratio".into(),
            Self::WrongValue { claimed, actual } => {
                format!("the value is given as {claimed:?}, but is {actual:?}")
            }
            Self::Unproven {
                claim,
                claimed,
                proven,
            } => {
                format!("{claim} is given as {claimed:?}, but the witnesses prove only {proven:?}")
            }
            Self::BoundAboveValue { bound, value } => {
                format!("the bound {bound:?} is above the value {value:?}")
            }
            Self::OverBudget => "the cut is over its budget".into(),
            Self::WrongFailures => {
                "the failures are not elements that may fail, or the cut is not their links".into()
            }
            Self::WrongRanking(place) => format!(
                "entry {place} of the ranking is out of place, does not expose what it says, or has a \
                 member that adds nothing"
            ),
            Self::MissedFailures { failures, value } => {
                let names = failures.iter().map(|element| match element {
                    Element::Edge(id) => edge(id),
                    Element::Node(id) => node(id),
                    Element::Risk(id) => format!("risk group {id}"),
                    _ => "an unknown element".into(),
                });
                format!(
                    "the failure of [{}] exposes {value:?}, which the bound or the ranking rules out",
                    Vec::from_iter(names).join(", ")
                )
            }
            Self::SearchTooLong(_) => {
                "there are too many sets of failures for the checker to try them all".into()
            }
            Self::FlawedProof { claim, flaw } => format!("{claim} {flaw}"),
            Self::WrongStatus(Status::Optimal) => {
                "the status is optimal, but value and bound do not agree to 1e-6".into()
            }
            Self::WrongStatus(_) => {
                "the status should be optimal, as there is no gap between value and bound".into()
            }
            Self::FactorExceeded {
                value,
                factor,
                upper,
            } => format!(
                "the value {value:?} is more than the proven factor {factor:?} times {upper:?}"
            ),
            Self::Part { problem, reason } => {
                format!("in the {}, {}", part(*problem), reason.describe(instance))
            }
            Self::WrongProblem(problem) => {
                format!("the {} answers another problem", part(*problem))
            }
            Self::PartsDiffer(claim) => format!("the flow and the cut differ in {claim}"),
            Self::WrongLink {
                position,
                expected: Some(check),
            } => format!(
                "check {position} should be \"{}\" with the sides {:?} and {:?}, and should hold",
                check.name, check.left, check.right
            ),
            Self::WrongLink { position, .. } => {
                format!("check {position} is not part of the duality chain")
            }
            Self::BrokenLink(check) => format!(
                "\"{}\" fails: {:?} is more than {:?}",
                check.name, check.left, check.right
            ),
            Self::WrongVerdict => "the chain is said to fail, but every check holds".into(),
            Self::WrongBundle(id) => format!(
                "{} needs one bundle in its place, with its demand and as many routes as it has",
                pair(id)
            ),
            Self::WrongWeakPoints(id) => format!(
                "the weak points of {} are not what disconnects it",
                pair(id)
            ),
            Self::DemandMissed {
                pair: id,
                sent,
                demand,
            } => {
                format!(
                    "{} is sent {sent:?}, but its demand is {demand:?}",
                    pair(id)
                )
            }
            Self::PartOfModule(id) => {
                format!("{} gains capacity that is not whole modules", edge(id))
            }
            Self::Split(id) => format!("{} does not ride whole on one bundle", pair(id)),
            Self::WrongOrder(id) => {
                format!(
                    "the order does not match what {} gains and its prices",
                    edge(id)
                )
            }
            Self::AbovePrice(id) => {
                format!(
                    "the bound counts on more than capacity costs on {}",
                    edge(id)
                )
            }
            Self::LengthAboveMetric(id) => {
                format!("the length of {} is above its metric", edge(id))
            }
            Self::SharedRisk { bundle, risk } => {
                let name = instance
                    .risks()
                    .get(risk.index())
                    .map(|risk| format!(" ({:?})", risk.name));
                format!(
                    "two paths of bundle {bundle} touch risk group {risk}{}",
                    name.unwrap_or_default()
                )
            }
            Self::TooManyHops {
                bundle,
                path,
                pair: id,
                hops,
            } => format!(
                "path {path} of bundle {bundle} has {hops} hops, which is over the limit of {}",
                pair(id)
            ),
            Self::TooMuchMetric {
                bundle,
                path,
                pair: id,
                metric,
            } => format!(
                "path {path} of bundle {bundle} has a metric of {metric:?}, which is over the limit of {}",
                pair(id)
            ),
            Self::WrongOverLimit(id) => format!(
                "the routes listed as over the limit for {} are not those that it would have without one",
                pair(id)
            ),
            Self::WrongFallback(id) => format!(
                "the fallback of {} breaks a rule or a limit, or is wrong about what it shares or must share",
                pair(id)
            ),
            Self::RoutesNotShown(id) => format!(
                "{} is not set aside, but no bundle shows that the rules leave it its routes",
                pair(id)
            ),
            Self::FlawedRiskProof(id) => format!(
                "the risk proof of {} is not one tree of what its routes must not share",
                pair(id)
            ),
            Self::LengthNotShown { pair: id, length } => format!(
                "the lengths are too short: the bundles of {} are shown to be only {length:?} long",
                pair(id)
            ),
            Self::NotUnderRule { claim, rule } => format!("{claim} does not apply with {rule}"),
            Self::WrongWay { bundle, edge: id } => {
                format!(
                    "bundle {bundle} runs against {}, which is one-way",
                    edge(id)
                )
            }
            Self::NoTransit { bundle, node: id } => {
                format!(
                    "bundle {bundle} passes through {}, which bars transit",
                    node(id)
                )
            }
            Self::SharedNode { bundle, node: id } => format!(
                "bundle {bundle} passes through {} twice, but its routes must be node-disjoint",
                node(id)
            ),
            Self::DirectionOverload {
                edge: id,
                reverse,
                load,
                capacity,
            } => format!(
                "{} carries {load:?} {}, more than that direction's capacity of {capacity:?}",
                edge(id),
                if *reverse { "backwards" } else { "forwards" }
            ),
            Self::ShortOwnBundle {
                pair: id,
                paths,
                length,
                most,
            } => format!(
                "the lengths are too short: {} has a {paths}-path bundle of length {length:?}, \
                 where {paths}/{most} is needed",
                pair(id)
            ),
        }
    }
}

fn part(problem: Problem) -> &'static str {
    if problem == Problem::Flow {
        "flow"
    } else {
        "cut"
    }
}

/// The position, and the ends if the instance has it. Names are quoted with their control
/// characters escaped, as they come from a file that is not trusted.
fn name(instance: &Instance, place: Place) -> String {
    let (position, ends) = match place {
        Place::Node(id) => match instance.nodes().get(id.index()) {
            Some(node) => (format!("node {id} ({:?})", node.name.as_str()), None),
            None => (format!("node {id}"), None),
        },
        Place::Ball(position) => (format!("ball {position}"), None),
        Place::Edge(id) => {
            let edge = instance.edges().get(id.index());
            (
                format!("edge {id}"),
                edge.map(|edge| [edge.source, edge.target]),
            )
        }
        Place::Pair(id) => {
            let pair = instance.pairs().get(id.index());
            (format!("pair {id}"), pair.map(|pair| pair.ends()))
        }
    };
    let text = |node: NodeId| instance.nodes()[node.index()].name.as_str();
    match ends.map(|ends| ends.map(text)) {
        Some([source, target]) => format!("{position} ({source:?} to {target:?})"),
        None => position,
    }
}
