//! The input of every problem: a multigraph with capacities, pairs with demands, and rules.

pub(crate) mod budget;
pub(crate) mod convert;
pub(crate) mod error;
pub(crate) mod ids;
pub(crate) mod limits;
pub(crate) mod name;
pub(crate) mod offer;
pub(crate) mod parts;
pub(crate) mod rules;

mod directory;
mod upgraded;
mod what_if;

use std::ops::{Index, RangeInclusive};

use self::directory::Directory;
use crate::{
    Direction, Disjoint, Edge, EdgeId, Graph, InstanceError, Limits, Name, Node, NodeId, Pair,
    PairId, Risk, RiskId,
};

/// Where a capacity or demand other than zero must lie, so that no sum, product or quotient of
/// them overflows or vanishes.
const AMOUNTS: RangeInclusive<f64> = 1e-100..=1e100;

/// A multigraph with capacities, a list of pairs with demands, and the [rules](crate::Rule) that
/// routes obey. Without rules, edges have no direction and routes only share no edge.
///
/// Nodes, edges and pairs keep the order in which they were added, and their ids are their
/// positions. Every addition is checked, so an instance is always valid. An id is also an index:
/// `instance[edge].capacity` panics, as a slice does, only if the id is another instance's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Instance {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pairs: Vec<Pair>,
    by_name: Directory,
    disjoint: Disjoint,
    risks: Vec<Risk>,
    metric_name: Option<String>,
    limits: Limits,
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
        self.by_name.add(name.as_str(), id);
        self.nodes.push(Node {
            name,
            label: None,
            position: None,
            transit: true,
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
            direction: Direction::Shared,
            metric: 1.0,
            reverse_metric: None,
            offer: None,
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
            routes: None,
            limits: Limits::new(),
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
        self.edge_mut(edge)?.name = Some(name.into());
        Ok(())
    }

    /// Removes every pair and keeps the network.
    pub fn clear_pairs(&mut self) {
        self.pairs.clear();
    }

    /// The same network and rules with only these pairs, in this order. Node and edge ids carry over.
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
            disjoint: self.disjoint,
            risks: self.risks.clone(),
            metric_name: self.metric_name.clone(),
            limits: self.limits,
        })
    }

    /// Whether the two are equal once both have lost their pairs.
    #[doc(hidden)]
    pub fn equals_but_for_pairs(&self, other: &Self) -> bool {
        let Self {
            nodes,
            edges,
            pairs: _,
            by_name,
            disjoint,
            risks,
            metric_name,
            limits,
        } = self;
        (nodes, edges, by_name, disjoint)
            == (&other.nodes, &other.edges, &other.by_name, &other.disjoint)
            && (risks, metric_name, limits) == (&other.risks, &other.metric_name, &other.limits)
    }

    /// The node with this name. Labels are not searched.
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.by_name.find(name, &self.nodes)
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

    /// The edges of a path that leaves `start`, each with whether the path uses it from its target to its
    /// source.
    pub fn steps<'a>(
        &'a self,
        mut start: NodeId,
        path: &'a [EdgeId],
    ) -> impl Iterator<Item = (EdgeId, bool)> + 'a {
        path.iter().map(move |&edge| {
            let against = self[edge].source != start;
            start = self[edge].ends()[usize::from(!against)];
            (edge, against)
        })
    }

    /// The capacity of every edge, by [`EdgeId::index`].
    pub fn capacities(&self) -> Vec<f64> {
        self.edges.iter().map(|edge| edge.capacity).collect()
    }

    /// Builds the adjacency arrays that the algorithms search. Node and edge ids carry over.
    ///
    /// It ignores all rules: every edge is two-way, and every node may be passed.
    /// [`view`](Self::view) gives a graph that obeys them.
    pub fn graph(&self) -> Graph {
        Graph::new(self.nodes.len(), self.edges.iter().map(Edge::ends))
    }

    fn edge_mut(&mut self, edge: EdgeId) -> Result<&mut Edge, InstanceError> {
        self.edges
            .get_mut(edge.index())
            .ok_or(InstanceError::UnknownEdge(edge))
    }

    fn pair_mut(&mut self, pair: PairId) -> Result<&mut Pair, InstanceError> {
        self.pairs
            .get_mut(pair.index())
            .ok_or(InstanceError::UnknownPair(pair))
    }

    fn node_mut(&mut self, node: NodeId) -> Result<&mut Node, InstanceError> {
        self.nodes
            .get_mut(node.index())
            .ok_or(InstanceError::UnknownNode(node))
    }
}

macro_rules! index_by {
    ($id:ty, $part:ty, $parts:ident) => {
        impl Index<$id> for Instance {
            type Output = $part;

            #[inline]
            fn index(&self, id: $id) -> &$part {
                &self.$parts[id.index()]
            }
        }
    };
}

index_by!(NodeId, Node, nodes);
index_by!(EdgeId, Edge, edges);
index_by!(PairId, Pair, pairs);
index_by!(RiskId, Risk, risks);

/// The value if it is allowed, with −0 turned into 0.
fn checked_amount(value: f64) -> Option<f64> {
    (value == 0.0 || AMOUNTS.contains(&value)).then_some(value.abs())
}
