//! The input of every problem: an undirected multigraph with capacities, and pairs with demands.

pub(crate) mod convert;
pub(crate) mod ids;
pub(crate) mod name;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use crate::{EdgeId, Graph, Name, NodeId, PairId};

/// Where a capacity or demand other than zero must lie, so that no sum, product or quotient of
/// them overflows or vanishes.
const AMOUNTS: RangeInclusive<f64> = 1e-100..=1e100;

/// A node of an [`Instance`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Its identifier, unique in the instance.
    pub name: Name,
    /// A name for people, which need not be unique.
    pub label: Option<String>,
    /// Where to draw it, as `[x, y]`.
    pub position: Option<[f64; 2]>,
}

/// An undirected edge of an [`Instance`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// One end.
    pub source: NodeId,
    /// The other end. A loop is allowed, and no route uses it.
    pub target: NodeId,
    /// What it carries in both directions together, and what cutting it costs.
    pub capacity: f64,
    /// Its identifier in the file, if it had one.
    pub name: Option<Name>,
}

/// Two different nodes that want routes between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// Where its paths start.
    pub source: NodeId,
    /// Where its paths end.
    pub target: NodeId,
    /// Its weight in the concurrent flow and the sparsest cut. Other problems ignore it.
    pub demand: f64,
}

impl Pair {
    /// The source and the target.
    pub fn ends(&self) -> [NodeId; 2] {
        [self.source, self.target]
    }
}

/// Why an [`Instance`] refused a change. The instance stays as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The id belongs to no node of this instance.
    #[error("there is no node at position {0}")]
    UnknownNode(NodeId),
    /// The id belongs to no edge of this instance.
    #[error("there is no edge at position {0}")]
    UnknownEdge(EdgeId),
    /// The id belongs to no pair of this instance.
    #[error("there is no pair at position {0}")]
    UnknownPair(PairId),
    /// The capacity is negative, not a number, or out of range.
    #[error("a capacity must be 0 or a number from 1e-100 to 1e100, not {0:?}")]
    Capacity(f64),
    /// The demand is negative, not a number, or out of range.
    #[error("a demand must be 0 or a number from 1e-100 to 1e100, not {0:?}")]
    Demand(f64),
    /// A coordinate is infinite or not a number.
    #[error("coordinates must be finite, not {0:?}")]
    Position([f64; 2]),
    /// Both ends of the pair are this node.
    #[error("a pair needs two different nodes, but both ends are \"{0}\"")]
    SameEnds(Name),
}

/// An undirected multigraph with capacities, and a list of pairs with demands.
///
/// Nodes, edges and pairs keep the order in which they were added, and their ids are their
/// positions. Every addition is checked, so an instance is always valid.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Instance {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pairs: Vec<Pair>,
    by_name: HashMap<String, NodeId>,
}

impl Instance {
    /// An instance with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// The node with this name, which is added if there is none yet.
    pub fn add_node(&mut self, name: impl Into<Name>) -> NodeId {
        let name = name.into();
        if let Some(known) = self.find_node(name.as_str()) {
            return known;
        }
        let id = NodeId::new(self.nodes.len());
        self.by_name.insert(name.as_str().to_owned(), id);
        self.nodes.push(Node {
            name,
            label: None,
            position: None,
        });
        id
    }

    /// Adds an edge, even if these nodes have one already.
    ///
    /// # Errors
    ///
    /// If an end is unknown, or the capacity is neither 0 nor between 1e-100 and 1e100.
    pub fn add_edge(
        &mut self,
        source: NodeId,
        target: NodeId,
        capacity: f64,
    ) -> Result<EdgeId, InstanceError> {
        self.node_mut(source)?;
        self.node_mut(target)?;
        let capacity = checked_amount(capacity).ok_or(InstanceError::Capacity(capacity))?;
        self.edges.push(Edge {
            source,
            target,
            capacity,
            name: None,
        });
        Ok(EdgeId::new(self.edges.len() - 1))
    }

    /// Adds a pair, even if it is there already.
    ///
    /// # Errors
    ///
    /// If an end is unknown, the ends are the same, or the demand is neither 0 nor between 1e-100
    /// and 1e100.
    pub fn add_pair(
        &mut self,
        source: NodeId,
        target: NodeId,
        demand: f64,
    ) -> Result<PairId, InstanceError> {
        self.node_mut(source)?;
        let end = self.node_mut(target)?;
        if source == target {
            return Err(InstanceError::SameEnds(end.name.clone()));
        }
        let demand = checked_amount(demand).ok_or(InstanceError::Demand(demand))?;
        self.pairs.push(Pair {
            source,
            target,
            demand,
        });
        Ok(PairId::new(self.pairs.len() - 1))
    }

    /// Gives a node a label.
    ///
    /// # Errors
    ///
    /// If the node is unknown.
    pub fn set_label(
        &mut self,
        node: NodeId,
        label: impl Into<String>,
    ) -> Result<(), InstanceError> {
        self.node_mut(node)?.label = Some(label.into());
        Ok(())
    }

    /// Gives a node coordinates.
    ///
    /// # Errors
    ///
    /// If the node is unknown or a coordinate is not finite.
    pub fn set_position(&mut self, node: NodeId, position: [f64; 2]) -> Result<(), InstanceError> {
        if !position.iter().all(|value| value.is_finite()) {
            return Err(InstanceError::Position(position));
        }
        self.node_mut(node)?.position = Some(position);
        Ok(())
    }

    /// Gives an edge a name, which need not be unique.
    ///
    /// # Errors
    ///
    /// If the edge is unknown.
    pub fn set_edge_name(
        &mut self,
        edge: EdgeId,
        name: impl Into<Name>,
    ) -> Result<(), InstanceError> {
        let found = self
            .edges
            .get_mut(edge.index())
            .ok_or(InstanceError::UnknownEdge(edge))?;
        found.name = Some(name.into());
        Ok(())
    }

    /// Removes every pair and keeps the network.
    pub fn clear_pairs(&mut self) {
        self.pairs.clear();
    }

    /// The same network with only these pairs, in this order. Node and edge ids carry over.
    ///
    /// # Errors
    ///
    /// If a pair is unknown.
    pub fn with_pairs(&self, pairs: &[PairId]) -> Result<Self, InstanceError> {
        let find = |&id: &PairId| {
            self.pairs
                .get(id.index())
                .copied()
                .ok_or(InstanceError::UnknownPair(id))
        };
        Ok(Self {
            pairs: pairs.iter().map(find).collect::<Result<_, _>>()?,
            nodes: self.nodes.clone(),
            edges: self.edges.clone(),
            by_name: self.by_name.clone(),
        })
    }

    /// The node with this name. Labels are not searched.
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.by_name.get(name).copied()
    }

    /// All nodes, by [`NodeId::index`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// All edges, by [`EdgeId::index`].
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// All pairs, by [`PairId::index`].
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// The capacity of every edge, by [`EdgeId::index`].
    pub fn capacities(&self) -> Vec<f64> {
        self.edges.iter().map(|edge| edge.capacity).collect()
    }

    /// Builds the adjacency arrays that the algorithms search. Node and edge ids carry over.
    pub fn graph(&self) -> Graph {
        Graph::new(
            self.nodes.len(),
            self.edges.iter().map(|edge| [edge.source, edge.target]),
        )
    }

    fn node_mut(&mut self, node: NodeId) -> Result<&mut Node, InstanceError> {
        self.nodes
            .get_mut(node.index())
            .ok_or(InstanceError::UnknownNode(node))
    }
}

/// The value if it is allowed, with −0 turned into 0.
fn checked_amount(value: f64) -> Option<f64> {
    (value == 0.0 || AMOUNTS.contains(&value)).then_some(value.abs())
}
