//! The shape of the instance document. The JSON Schema is generated from these types.

use multiroute_graph::{Instance, Name, NodeId};
use schemars::JsonSchema;
use serde::Serialize;

use crate::formats::node_link::INSTANCE_FORMAT;

/// An undirected multigraph with capacities, and pairs with demands. Edges and pairs are taken
/// exactly as listed, and a result names them by position, from 0.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Instance")]
pub(crate) struct InstanceDocument<'a> {
    /// Names this kind of document and its version.
    #[schemars(extend("const" = INSTANCE_FORMAT))]
    format: &'static str,
    /// Always false. It is written for networkx.
    #[serde(default)]
    directed: bool,
    /// Always true, so that networkx keeps parallel edges.
    #[serde(default = "yes")]
    multigraph: bool,
    nodes: Vec<Node<'a>>,
    edges: Vec<Edge<'a>>,
    #[serde(default)]
    pairs: Vec<Pair<'a>>,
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

impl<'a> InstanceDocument<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let nodes = instance.nodes().iter().map(|node| Node {
            id: (&node.name).into(),
            label: node.label.as_deref(),
            x: node.position.map(|[x, _]| x),
            y: node.position.map(|[_, y]| y),
        });
        let edges = instance.edges().iter().map(|edge| Edge {
            source: id(instance, edge.source),
            target: id(instance, edge.target),
            capacity: edge.capacity,
            id: edge.name.as_ref().map(Id::from),
        });
        Self {
            format: INSTANCE_FORMAT,
            directed: false,
            multigraph: true,
            nodes: nodes.collect(),
            edges: edges.collect(),
            pairs: pairs(instance),
        }
    }
}

pub(super) fn pairs(instance: &Instance) -> Vec<Pair<'_>> {
    let pairs = instance.pairs().iter().map(|pair| Pair {
        source: id(instance, pair.source),
        target: id(instance, pair.target),
        demand: pair.demand,
    });
    pairs.collect()
}

fn id(instance: &Instance, node: NodeId) -> Id<'_> {
    (&instance.nodes()[node.index()].name).into()
}
