//! The shape of the instance document. The JSON Schema is generated from these types.

use multiroute_graph::{Direction, Disjoint, EdgeId, Instance, Limits, Module, Name, NodeId};
use schemars::JsonSchema;
use serde::Serialize;

use crate::version::{INSTANCE_FORMATS, Version};

/// A multigraph with capacities, pairs with demands and, from format 2 on, rules. Edges and pairs are taken
/// exactly as listed, and a result names them by position, from 0.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Instance")]
pub(crate) struct InstanceDocument<'a> {
    /// Names this kind of document and its version. A format ignores the rules of later ones.
    #[schemars(extend("enum" = INSTANCE_FORMATS))]
    format: &'static str,
    /// Always false. It is written for networkx.
    #[serde(default)]
    directed: bool,
    /// Always true, so that networkx keeps parallel edges.
    #[serde(default = "yes")]
    multigraph: bool,
    #[serde(flatten)]
    rules: NetworkRules<'a>,
    nodes: Vec<Node<'a>>,
    edges: Vec<Edge<'a>>,
    #[serde(default)]
    pairs: Vec<Pair<'a>>,
    /// Format 2: links and nodes that fail together.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    risks: Vec<Risk<'a>>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct NetworkRules<'a> {
    /// Format 2: what the routes of one pair must not share. By default, links.
    #[serde(skip_serializing_if = "Option::is_none")]
    disjoint: Option<Disjoint>,
    /// Format 2: what the metric of the edges measures.
    #[serde(skip_serializing_if = "Option::is_none")]
    metric_name: Option<&'a str>,
    #[serde(flatten)]
    limits: RouteLimits,
}

#[derive(Serialize, JsonSchema)]
struct RouteLimits {
    /// Format 3: the most links on a single route. The document's holds for every pair, beside the pair's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1))]
    max_hops: Option<u32>,
    /// Format 3: the most metric of a single route, in the same way.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1e-100, max = 1e100))]
    max_metric: Option<f64>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct NodeRules {
    /// Format 2: whether routes may pass through the node. By default they may.
    #[serde(skip_serializing_if = "Option::is_none")]
    transit: Option<bool>,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct EdgeRules {
    /// Format 2: whether it carries traffic from the source to the target only.
    #[serde(skip_serializing_if = "Option::is_none")]
    one_way: Option<bool>,
    /// Format 2: what it carries from the source, and from the target. `capacity` is their sum.
    #[serde(skip_serializing_if = "Option::is_none")]
    capacities: Option<[f64; 2]>,
    /// Format 2: what a unit of traffic, or of added capacity, costs on it. By default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1e100))]
    metric: Option<f64>,
    /// Format 3: the metric from the target to the source, on an edge with `capacities`. By default `metric`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1e100))]
    reverse_metric: Option<f64>,
    /// Format 3: the terms on which an upgrade may add capacity. By default any amount, at the metric for each unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    offer: Option<Offer>,
}

#[derive(Serialize, JsonSchema)]
struct Offer {
    /// What a unit costs, if that is not the metric.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1e100))]
    price: Option<f64>,
    /// If present, the edge may take any whole combination of these and nothing else.
    #[serde(skip_serializing_if = "Option::is_none")]
    modules: Option<Vec<Module>>,
    /// What is paid once if the edge has capacity 0 and gets any. By default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1e100))]
    setup: Option<f64>,
}

/// No two routes of a pair may touch one group, unless it lists one of the pair's own ends.
#[derive(Serialize, JsonSchema)]
struct Risk<'a> {
    name: &'a str,
    /// By position.
    #[serde(default)]
    edges: &'a [EdgeId],
    /// By id.
    #[serde(default)]
    nodes: Vec<Id<'a>>,
}

/// An identifier. The integer 7 and the string "7" are the same one.
#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
enum Id<'a> {
    Integer(i64),
    Text(&'a str),
}

#[derive(Serialize, JsonSchema)]
struct Node<'a> {
    /// Unique among the nodes.
    id: Id<'a>,
    /// A name for people, which need not be unique.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    /// Where to draw the node.
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    /// Where to draw the node.
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(flatten)]
    rules: NodeRules,
}

#[derive(Serialize, JsonSchema)]
struct Edge<'a> {
    source: Id<'a>,
    target: Id<'a>,
    /// What the edge carries in both directions together, and what cutting it costs.
    #[serde(default = "one")]
    #[schemars(range(min = 0, max = 1e100))]
    capacity: f64,
    /// A name, which need not be unique.
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Id<'a>>,
    #[serde(flatten)]
    rules: EdgeRules,
}

/// Two different nodes that want routes between them.
#[derive(Serialize, JsonSchema)]
pub(super) struct Pair<'a> {
    source: Id<'a>,
    target: Id<'a>,
    /// The weight of the pair in the concurrent flow and the sparsest cut.
    #[serde(default = "one")]
    #[schemars(range(min = 0, max = 1e100))]
    demand: f64,
    /// Format 2: how many routes it needs, if not the number that the question asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1, max = 1000))]
    routes: Option<usize>,
    #[serde(flatten)]
    limits: RouteLimits,
}

fn one() -> f64 {
    1.0
}

fn yes() -> bool {
    true
}

impl<'a> From<&'a Name> for Id<'a> {
    fn from(name: &'a Name) -> Self {
        name.as_integer()
            .map_or(Self::Text(name.as_str()), Self::Integer)
    }
}

impl<'a> From<&'a Instance> for NetworkRules<'a> {
    fn from(instance: &'a Instance) -> Self {
        Self {
            disjoint: Some(instance.disjoint()).filter(|&kind| kind != Disjoint::Links),
            metric_name: instance.metric_name(),
            limits: instance.limits().into(),
        }
    }
}

impl From<Limits> for RouteLimits {
    fn from(limits: Limits) -> Self {
        Self {
            max_hops: limits.hops,
            max_metric: limits.metric,
        }
    }
}

impl From<&multiroute_graph::Node> for NodeRules {
    fn from(node: &multiroute_graph::Node) -> Self {
        Self {
            transit: (!node.transit).then_some(false),
        }
    }
}

impl From<&multiroute_graph::Edge> for EdgeRules {
    fn from(edge: &multiroute_graph::Edge) -> Self {
        Self {
            one_way: (edge.direction == Direction::OneWay).then_some(true),
            capacities: match edge.direction {
                Direction::Duplex(capacities) => Some(capacities),
                _ => None,
            },
            metric: Some(edge.metric).filter(|&metric| metric != 1.0),
            reverse_metric: edge.reverse_metric,
            offer: (*edge.offer() != Default::default()).then(|| Offer {
                price: edge.offer().price,
                modules: edge.offer().modules.clone(),
                setup: Some(edge.offer().setup).filter(|&setup| setup > 0.0),
            }),
        }
    }
}

impl<'a> InstanceDocument<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let nodes = instance.nodes().iter().map(|node| Node {
            id: (&node.name).into(),
            label: node.label.as_deref(),
            x: node.position.map(|[x, _]| x),
            y: node.position.map(|[_, y]| y),
            rules: node.into(),
        });
        let edges = instance.edges().iter().map(|edge| Edge {
            source: id(instance, edge.source),
            target: id(instance, edge.target),
            capacity: edge.capacity,
            id: edge.name.as_ref().map(Id::from),
            rules: edge.into(),
        });
        let risks = instance.risks().iter().map(|risk| Risk {
            name: &risk.name,
            edges: &risk.edges,
            nodes: risk.nodes.iter().map(|&node| id(instance, node)).collect(),
        });
        Self {
            format: Version::of_instance(instance).instance_format(),
            rules: instance.into(),
            directed: false,
            multigraph: true,
            nodes: nodes.collect(),
            edges: edges.collect(),
            pairs: pairs(instance),
            risks: risks.collect(),
        }
    }
}

pub(super) fn pairs(instance: &Instance) -> Vec<Pair<'_>> {
    let pairs = instance.pairs().iter().map(|pair| Pair {
        source: id(instance, pair.source),
        target: id(instance, pair.target),
        demand: pair.demand,
        routes: pair.routes,
        limits: pair.limits.into(),
    });
    pairs.collect()
}

fn id(instance: &Instance, node: NodeId) -> Id<'_> {
    (&instance.nodes()[node.index()].name).into()
}
