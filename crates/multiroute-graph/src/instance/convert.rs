//! Conversions from and to petgraph.

use std::collections::{HashMap, VecDeque};

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::{Edge, Instance, InstanceError, Name, Node, NodeId};

/// An instance made from a petgraph graph, and the way back to that graph's ids.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported<N, E> {
    /// The network, without pairs. Unless names were given, a node's is its index in the petgraph graph.
    pub instance: Instance,
    /// The petgraph id of each node, by [`NodeId::index`].
    pub nodes: Vec<N>,
    /// The petgraph id of each edge, by [`EdgeId::index`](crate::EdgeId::index).
    pub edges: Vec<E>,
    /// For each edge, the petgraph id of the opposite arc that became part of it, if one did.
    pub reverse_edges: Vec<Option<E>>,
    by_index: Vec<Option<NodeId>>,
}

impl<N, E> Imported<N, E> {
    /// The node that has this index in the petgraph graph, unless it was removed there.
    pub fn node(&self, petgraph_index: usize) -> Option<NodeId> {
        *self.by_index.get(petgraph_index)?
    }
}

impl Instance {
    /// Copies a petgraph graph. The gaps that removals leave in a `StableGraph` are closed, so ids
    /// may differ; [`Imported`] maps them both ways.
    ///
    /// In a directed graph each arc is matched with the earliest free arc in the other direction.
    /// The two become one [duplex](crate::Direction::Duplex) edge, and an arc left over is one-way.
    ///
    /// ```
    /// use multiroute_graph::Instance;
    /// use petgraph::stable_graph::StableUnGraph;
    ///
    /// let mut graph = StableUnGraph::<(), f64>::default();
    /// let [gone, a, b] = [(); 3].map(|()| graph.add_node(()));
    /// let link = graph.add_edge(a, b, 2.5);
    /// graph.remove_node(gone);
    ///
    /// let mut imported = Instance::from_petgraph(&graph, |edge| *edge.weight())?;
    /// let [a, b] = [a, b].map(|node| imported.node(node.index()).unwrap());
    /// imported.instance.add_pair(a, b, 1.0)?;
    /// assert_eq!(imported.edges, [link]);
    /// # Ok::<(), multiroute_graph::InstanceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `capacity` returns a value that [`Instance::add_edge`] refuses.
    pub fn from_petgraph<G>(
        graph: G,
        capacity: impl FnMut(G::EdgeRef) -> f64,
    ) -> Result<Imported<G::NodeId, G::EdgeId>, InstanceError>
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let name = |node| Name::integer(graph.to_index(node) as i64);
        Self::from_petgraph_named(graph, name, capacity)
    }

    /// [`from_petgraph`](Self::from_petgraph), with a name for each node.
    ///
    /// ```
    /// use multiroute_graph::Instance;
    /// use petgraph::graph::UnGraph;
    ///
    /// let mut graph = UnGraph::<&str, f64>::default();
    /// let [port, city] = ["Port", "City"].map(|name| graph.add_node(name));
    /// graph.add_edge(port, city, 40.0);
    ///
    /// let imported = Instance::from_petgraph_named(&graph, |node| graph[node], |edge| *edge.weight())?;
    /// assert_eq!(imported.instance.find_node("City"), imported.node(city.index()));
    /// # Ok::<(), multiroute_graph::InstanceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If two nodes get the same name, or `capacity` returns a value that [`Instance::add_edge`] refuses.
    pub fn from_petgraph_named<G, N: Into<Name>>(
        graph: G,
        mut name: impl FnMut(G::NodeId) -> N,
        mut capacity: impl FnMut(G::EdgeRef) -> f64,
    ) -> Result<Imported<G::NodeId, G::EdgeId>, InstanceError>
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let (mut instance, mut by_index) = (Self::new(), vec![None; graph.node_bound()]);
        let nodes: Vec<_> = graph.node_identifiers().collect();
        for (position, &node) in nodes.iter().enumerate() {
            let id = instance.add_node(name(node));
            if id.index() != position {
                return Err(InstanceError::SameName(instance[id].name.clone()));
            }
            by_index[graph.to_index(node)] = Some(id);
        }
        let id = |node| by_index[graph.to_index(node)].expect("an edge joins nodes of its graph");
        let mut links: Vec<(_, G::EdgeRef, _)> = Vec::new();
        let mut unmatched: HashMap<[NodeId; 2], VecDeque<usize>> = HashMap::new();
        for edge in graph.edge_references() {
            let [u, v] = [edge.source(), edge.target()].map(id);
            if let Some(earlier) = unmatched.get_mut(&[v, u]).and_then(VecDeque::pop_front) {
                links[earlier].2 = Some(edge);
                continue;
            }
            if graph.is_directed() && u != v {
                unmatched.entry([u, v]).or_default().push_back(links.len());
            }
            links.push(([u, v], edge, None));
        }
        for &([u, v], edge, opposite) in &links {
            match opposite {
                Some(opposite) => instance.add_duplex(u, v, [capacity(edge), capacity(opposite)]),
                None if graph.is_directed() => instance.add_one_way(u, v, capacity(edge)),
                None => instance.add_edge(u, v, capacity(edge)),
            }?;
        }
        Ok(Imported {
            instance,
            nodes,
            edges: links.iter().map(|link| link.1.id()).collect(),
            reverse_edges: links.iter().map(|link| Some(link.2?.id())).collect(),
            by_index,
        })
    }

    /// The network as a petgraph graph whose node and edge indices equal our ids. Directions stand
    /// in its edges' weights, and the rules that belong to no node or edge are left behind.
    pub fn to_petgraph(&self) -> UnGraph<Node, Edge> {
        let mut graph = UnGraph::with_capacity(self.nodes().len(), self.edges().len());
        for node in self.nodes() {
            graph.add_node(node.clone());
        }
        for edge in self.edges() {
            let [source, target] =
                [edge.source, edge.target].map(|end| NodeIndex::new(end.index()));
            graph.add_edge(source, target, edge.clone());
        }
        graph
    }
}
