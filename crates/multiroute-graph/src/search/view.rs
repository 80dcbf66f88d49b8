//! A network as a graph in which its rules are already met.
//!
//! **Problem.** One-way links, node-disjoint routes and nodes that bar transit must not need
//! searches of their own.
//!
//! **Method.** A node that routes may not share or pass is split into an *entry*, where its links
//! arrive, and an *exit*, where they leave. One edge joins the two, or none if it bars transit. A link
//! at a split node becomes one edge for each direction. A node with fewer than four links stays whole
//! for node-disjoint routes, since two routes through it would share a link.
//!
//! **Guarantee.** Edge-disjoint paths from a source's exit to a target's entry that repeat no node are
//! exactly the bundles that obey those rules. Risk groups and limits on a route play no part.
//!
//! **Complexity.** At most twice the nodes, and twice the links plus the nodes.

use std::marker::PhantomData;

use super::groups::{typed_route_counts, typed_route_groups};
use super::hubs::Counting;
use crate::instance::ids::Position;
use crate::{Control, Direction, Disjoint, EdgeId, Element, Graph, Instance, NodeId, Pair, PairId};

/// The fewest links of a node that two link-disjoint routes can both pass.
const CROSSING: usize = 4;

crate::position_type!(
    /// The position of an edge in the graph of a [`View`]. It may stand for a link or for a node.
    pub ViewEdgeId
);

/// A graph whose disjoint paths obey the rules of a network, and the way back to that network.
///
/// Each node and link keeps its id, for its entry and its direction as listed, and the further
/// nodes and edges follow. Without rules there are none, and the graph is [`Instance::graph`].
/// `L` and `E` are the id types of the links and of the edges, [as for a graph](Graph).
///
/// ```
/// use multiroute_graph::{Disjoint, Instance, RouteCounter};
///
/// // a ══ b ══ c
/// let mut instance = Instance::new();
/// let [a, b, c] = ["a", "b", "c"].map(|name| instance.add_node(name));
/// for [u, v] in [[a, b], [a, b], [b, c], [b, c]] {
///     instance.add_edge(u, v, 1.0)?;
/// }
/// instance.set_disjoint(Disjoint::Nodes);
///
/// let view = instance.view();
/// let mut counter = RouteCounter::new(view.graph());
/// assert_eq!(counter.count(view.ends([a, b]), 9, |_| true), 2);
/// assert_eq!(counter.count(view.ends([a, c]), 9, |_| true), 1);
/// # Ok::<(), multiroute_graph::InstanceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct View<L = EdgeId, E = EdgeId> {
    graph: Graph<E>,
    /// For each node of the network, where routes leave it.
    exits: Vec<NodeId>,
    /// For each link, the further edge for its way back, if it has one.
    returns: Vec<Option<EdgeId>>,
    /// What each further edge stands for.
    further: Vec<Element>,
    links: PhantomData<L>,
}

impl Instance {
    /// Builds the graph in which disjoint paths obey all rules but risk groups and limits on a route.
    pub fn view(&self) -> View {
        self.view_splitting(CROSSING)
    }

    /// The same, where node-disjoint routes split every node that has so many links.
    #[doc(hidden)]
    pub fn view_splitting(&self, links_to_split: usize) -> View {
        let nodes: Vec<NodeId> = (0..self.nodes().len()).map(NodeId::new).collect();
        let edges = self.edges().iter();
        let links = edges.map(|edge| {
            (
                [edge.source, edge.target],
                edge.direction == Direction::OneWay,
            )
        });
        View::splitting(self, &nodes, &links.collect::<Vec<_>>(), links_to_split)
    }
}

/// The pairs, ascending, that lack their own number of routes, or else `routes`, once the links of
/// `cut` are gone. Risk groups play no part, and neither does an id that the instance lacks.
pub fn separated_pairs(instance: &Instance, routes: usize, cut: &[EdgeId]) -> Vec<PairId> {
    let mut stays = vec![true; instance.edges().len()];
    for edge in cut
        .iter()
        .filter(|edge| edge.index() < instance.edges().len())
    {
        stays[edge.index()] = false;
    }
    let view = instance.view();
    let has_routes = view.has_routes(instance.pairs(), routes, |edge| stays[edge.index()]);
    let short = (0..has_routes.len()).filter(|&pair| !has_routes[pair]);
    short.map(PairId::new).collect()
}

impl View {
    /// The view of a network derived from an instance. Its node i has the rules of the instance's
    /// node `origins[i]`, and each of its links is given by its ends and whether it is one-way.
    ///
    /// # Panics
    ///
    /// If an origin is not in the instance, or an end is not a position in `origins`.
    pub fn new(instance: &Instance, origins: &[NodeId], links: &[([NodeId; 2], bool)]) -> Self {
        Self::splitting(instance, origins, links, CROSSING)
    }

    fn splitting(
        instance: &Instance,
        origins: &[NodeId],
        links: &[([NodeId; 2], bool)],
        links_to_split: usize,
    ) -> Self {
        let mut degrees = vec![0_usize; origins.len()];
        for (ends, _) in links.iter().filter(|([u, v], _)| u != v) {
            ends.iter().for_each(|end| degrees[end.index()] += 1);
        }
        let allows_transit = |node: NodeId| instance.nodes()[origins[node.index()].index()].transit;
        let shared = |node: NodeId| {
            instance.disjoint() == Disjoint::Nodes && degrees[node.index()] >= links_to_split
        };
        let mut exits: Vec<NodeId> = (0..origins.len()).map(NodeId::new).collect();
        let nodes = exits.iter().copied();
        let split: Vec<NodeId> = nodes
            .filter(|&node| !allows_transit(node) || shared(node))
            .collect();
        for (place, node) in split.iter().enumerate() {
            exits[node.index()] = NodeId::new(origins.len() + place);
        }

        let (mut edges, mut later) = (Vec::new(), Vec::new());
        let mut returns = vec![None; links.len()];
        for (link, &([u, v], one_way)) in links.iter().enumerate() {
            let [from_u, from_v] = [u, v].map(|end| exits[end.index()]);
            if u == v || [from_u, from_v] == [u, v] {
                edges.push(([u, v], one_way));
                continue;
            }
            edges.push(([from_u, v], true));
            if !one_way {
                returns[link] = Some(EdgeId::new(links.len() + later.len()));
                later.push(([from_v, u], Element::Edge(EdgeId::new(link))));
            }
        }
        let passable = split.iter().filter(|&&node| allows_transit(node));
        later.extend(passable.map(|&node| ([node, exits[node.index()]], Element::Node(node))));
        edges.extend(later.iter().map(|&(ends, _)| (ends, true)));
        let one_way: Vec<bool> = edges.iter().map(|edge| edge.1).collect();
        Self {
            graph: Graph::new(origins.len() + split.len(), edges.iter().map(|edge| edge.0))
                .with_one_way(&one_way),
            exits,
            returns,
            links: PhantomData,
            further: later.into_iter().map(|(_, element)| element).collect(),
        }
    }

    /// The same view with an index type for the network's links and one for the graph's edges.
    #[doc(hidden)]
    pub fn retyped<L, E>(self) -> View<L, E> {
        View {
            graph: self.graph.retyped(),
            exits: self.exits,
            returns: self.returns,
            further: self.further,
            links: PhantomData,
        }
    }
}

impl<E: Position> View<EdgeId, E> {
    /// The network's link or node that an edge of the graph stands for.
    #[inline]
    pub fn element(&self, edge: E) -> Element {
        self.origin(edge)
    }
}

impl<L: Position, E: Position> View<L, E> {
    #[inline]
    fn origin(&self, edge: E) -> Element {
        let further = edge.index().checked_sub(self.returns.len());
        further.map_or(Element::Edge(EdgeId::new(edge.index())), |place| {
            self.further[place]
        })
    }

    /// The graph to search.
    #[inline]
    pub fn graph(&self) -> &Graph<E> {
        &self.graph
    }

    /// Where the routes between two nodes of the network start and end in the graph.
    #[inline]
    pub fn ends(&self, [source, target]: [NodeId; 2]) -> [NodeId; 2] {
        [self.exits[source.index()], target]
    }

    /// Whether each bundle, turned round, is one of the opposite pair: no edge is one-way.
    pub fn is_symmetric(&self) -> bool {
        !self.graph.has_one_way()
    }

    /// The network's link that an edge of the graph stands for, unless it stands for a node.
    #[inline]
    pub fn link(&self, edge: E) -> Option<L> {
        match self.origin(edge) {
            Element::Edge(link) => Some(L::new(link.index())),
            _ => None,
        }
    }

    /// The one or two edges of the graph that stand for a link of the network.
    #[inline]
    pub fn edges(&self, link: L) -> impl Iterator<Item = E> + use<L, E> {
        let back = self.returns[link.index()].map(EdgeId::index);
        [Some(link.index()), back].into_iter().flatten().map(E::new)
    }

    /// Two values for each edge of the graph, as [`Oracle::towards_each_way`](crate::Oracle) takes
    /// them. `of` is given a link, and whether it is used against its direction as listed. An edge
    /// that stands for a node gets `otherwise`.
    pub fn each_way<T: Copy>(&self, otherwise: T, of: impl Fn(L, bool) -> T) -> Vec<[T; 2]> {
        let links = (0..self.returns.len()).map(L::new);
        let further = self.further.iter().map(|&element| match element {
            Element::Edge(link) => [of(L::new(link.index()), true); 2],
            _ => [otherwise; 2],
        });
        links
            .map(|link| [of(link, false), of(link, true)])
            .chain(further)
            .collect()
    }

    /// The links of a path that starts at the graph's node `start`, each with whether the path uses it
    /// against its direction as listed.
    pub fn steps<'a>(
        &'a self,
        mut start: NodeId,
        path: &'a [E],
    ) -> impl Iterator<Item = (L, bool)> + 'a {
        path.iter().filter_map(move |&edge| {
            let ends = self.graph.ends(edge);
            let against = start != ends[0];
            start = ends[usize::from(!against)];
            self.link(edge)
                .map(|link| (link, against || link.index() != edge.index()))
        })
    }

    /// For each pair, its number of routes over the links that are `present`, or `limit` if that is
    /// less.
    pub fn route_counts(
        &self,
        pairs: &[Pair],
        limit: usize,
        present: impl Fn(L) -> bool,
    ) -> Vec<usize> {
        if self.is_symmetric() {
            return typed_route_counts(&self.graph, pairs, limit, as_link(present));
        }
        let counts = self.count_each(pairs, |_| limit, present, &Control::new());
        counts.into_iter().flatten().collect()
    }

    /// For each pair, whether it has its own number of routes, or else `routes`, over the links that
    /// are `present`.
    pub fn has_routes(
        &self,
        pairs: &[Pair],
        routes: usize,
        present: impl Fn(L) -> bool,
    ) -> Vec<bool> {
        let decided = self.decide_routes(pairs, routes, present, &Control::new());
        decided.into_iter().flatten().collect()
    }

    /// [`has_routes`](Self::has_routes), with nothing for the pairs that `control` stops it short of. Only
    /// one-way edges can make it long.
    #[doc(hidden)]
    pub fn decide_routes(
        &self,
        pairs: &[Pair],
        routes: usize,
        present: impl Fn(L) -> bool,
        control: &Control,
    ) -> Vec<Option<bool>> {
        let needed = |pair: &Pair| pair.routes_or(routes);
        let counts = if !self.is_symmetric() {
            self.count_each(pairs, needed, present, control)
        } else if routes <= 3 && pairs.iter().all(|pair| needed(pair) == routes) {
            let groups = typed_route_groups(&self.graph, routes, as_link(present));
            let together = |pair: &Pair| groups[pair.source.index()] == groups[pair.target.index()];
            return pairs.iter().map(together).map(Some).collect();
        } else {
            let most = pairs.iter().map(needed).max().unwrap_or(0);
            let counts = typed_route_counts(&self.graph, pairs, most, as_link(present));
            counts.into_iter().map(Some).collect()
        };
        let counted = pairs.iter().zip(counts);
        counted
            .map(|(pair, count)| Some(count? >= needed(pair)))
            .collect()
    }

    fn count_each(
        &self,
        pairs: &[Pair],
        limit: impl Fn(&Pair) -> usize,
        present: impl Fn(L) -> bool,
        control: &Control,
    ) -> Vec<Option<usize>> {
        let edges = (0..self.graph.edge_count()).map(E::new);
        let present: Vec<bool> = edges
            .map(|edge| self.link(edge).is_none_or(&present))
            .collect();
        let counting = Counting {
            graph: &self.graph,
            present: &present,
            control,
        };
        let hub = |edge| {
            let [tail, head] = self.graph.ends(edge);
            match self.link(edge) {
                None => Some([tail, head]),
                Some(_) => (self.exits[head.index()] == head).then_some([head; 2]),
            }
        };
        counting.count(
            pairs
                .iter()
                .map(|pair| (self.ends(pair.ends()), limit(pair))),
            hub,
        )
    }
}

/// In a symmetric view, each edge is the link of the same position.
fn as_link<L: Position, E: Position>(present: impl Fn(L) -> bool) -> impl Fn(E) -> bool {
    move |edge| present(L::new(edge.index()))
}
