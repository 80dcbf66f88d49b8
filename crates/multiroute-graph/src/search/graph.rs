//! Adjacency in flat arrays.

use std::marker::PhantomData;

use crate::instance::ids::Position;
use crate::{EdgeId, NodeId};

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) head: NodeId,
    /// Twice the edge's index, plus 1 if the arc runs from its second end to its first.
    code: u32,
}

impl Default for Arc {
    fn default() -> Self {
        Self::NONE
    }
}

impl Arc {
    /// A filler for places that hold no arc yet.
    pub(super) const NONE: Self = Self {
        head: NodeId::new(0),
        code: 0,
    };

    pub(super) fn leading_to(self, head: NodeId) -> Self {
        Self { head, ..self }
    }

    /// The same edge, leading back to this arc's `tail`.
    #[inline]
    pub(super) fn back_to(self, tail: NodeId) -> Self {
        Self {
            head: tail,
            code: self.code ^ 1,
        }
    }

    #[inline]
    pub(super) fn edge<E: Position>(self) -> E {
        E::new(self.edge_index())
    }

    #[inline]
    pub(super) fn edge_index(self) -> usize {
        self.index() / 2
    }

    /// A position among all arcs; the opposite arc is at `index ^ 1`.
    #[inline]
    pub(super) fn index(self) -> usize {
        self.code as usize
    }

    /// +1 along the edge as listed, −1 against it.
    #[inline]
    pub(super) fn direction(self) -> i8 {
        if self.code & 1 == 0 { 1 } else { -1 }
    }
}

/// The shape of a multigraph, fixed once built. Its edges are two-way, unless it is the graph of a
/// [`View`](crate::View).
///
/// Capacities and lengths stay outside, in slices by [`EdgeId::index`], so that one graph serves
/// many searches. Loops keep their id and are left out of the adjacency.
///
/// The searches over a graph panic if they get a node that is not in it, or a slice that is too
/// short for its edges, as indexing does.
///
/// `E` is the type of the edges' ids. Only the other multiroute crates have graphs with another than [`EdgeId`].
#[derive(Clone, Debug)]
pub struct Graph<E = EdgeId> {
    ends: Vec<[NodeId; 2]>,
    first_arc: Vec<usize>,
    arcs: Vec<Arc>,
    /// By arc, whether it runs against a one-way edge. Empty if all edges are two-way.
    closed: Vec<bool>,
    /// A node's arcs are those of its one-way edges that arrive, its two-way edges, and those that leave.
    /// This is where the second kind starts and ends. Empty if all edges are two-way.
    two_way: Vec<[usize; 2]>,
    ids: PhantomData<E>,
}

impl Graph {
    /// A graph on the nodes `0..node_count` whose edges get ids in the order given.
    ///
    /// # Panics
    ///
    /// If an end is not below `node_count`, or there are 2³¹ edges or more.
    pub fn new(node_count: usize, edges: impl IntoIterator<Item = [NodeId; 2]>) -> Self {
        let ends: Vec<[NodeId; 2]> = edges.into_iter().collect();
        assert!(ends.len() < 1 << 31, "too many edges");
        let proper = || ends.iter().enumerate().filter(|(_, [u, v])| u != v);

        let mut first_arc = vec![0; node_count + 1];
        for end in proper().flat_map(|(_, ends)| ends) {
            first_arc[end.index() + 1] += 1;
        }
        for node in 0..node_count {
            first_arc[node + 1] += first_arc[node];
        }
        let mut next = first_arc.clone();
        let mut arcs = vec![Arc::NONE; first_arc[node_count]];
        for (edge, &[u, v]) in proper() {
            for (tail, head, code) in [(u, v, 2 * edge), (v, u, 2 * edge + 1)] {
                arcs[next[tail.index()]] = Arc {
                    head,
                    code: code as u32,
                };
                next[tail.index()] += 1;
            }
        }
        Self {
            ends,
            first_arc,
            arcs,
            closed: Vec::new(),
            two_way: Vec::new(),
            ids: PhantomData,
        }
    }

    /// Lets each edge that is marked be used from its first end to its second only.
    pub(super) fn with_one_way(mut self, one_way: &[bool]) -> Self {
        if !one_way.contains(&true) {
            return self;
        }
        self.closed = one_way.iter().flat_map(|&closed| [false, closed]).collect();
        let kind = |arc: &Arc| i8::from(one_way[arc.edge_index()]) * arc.direction();
        for range in self.first_arc.windows(2) {
            let arcs = &mut self.arcs[range[0]..range[1]];
            arcs.sort_by_key(kind);
            self.two_way
                .push([0, 1].map(|least| range[0] + arcs.partition_point(|arc| kind(arc) < least)));
        }
        self
    }
}

impl<E: Position> Graph<E> {
    /// The same graph, for edges that stand for something with an index type of its own.
    #[doc(hidden)]
    pub fn retyped<F>(self) -> Graph<F> {
        Graph {
            ends: self.ends,
            first_arc: self.first_arc,
            arcs: self.arcs,
            closed: self.closed,
            two_way: self.two_way,
            ids: PhantomData,
        }
    }

    /// The same nodes with so many of each edge. All edges come before their first copies, and so on.
    #[doc(hidden)]
    pub fn repeated(&self, times: usize) -> Self {
        let one_way = (0..self.edge_count()).map(|edge| self.is_one_way(E::new(edge)));
        Graph::new(self.node_count(), self.ends.repeat(times))
            .with_one_way(&Vec::from_iter(one_way).repeat(times))
            .retyped()
    }

    /// Whether the edge may be used from its first end to its second only.
    #[inline]
    pub fn is_one_way(&self, edge: E) -> bool {
        self.is_closed(2 * edge.index() + 1)
    }

    pub(super) fn has_one_way(&self) -> bool {
        !self.closed.is_empty()
    }

    /// Whether the arc at this position runs against a one-way edge.
    #[inline]
    pub(super) fn is_closed(&self, arc: usize) -> bool {
        self.closed.get(arc) == Some(&true)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.first_arc.len() - 1
    }

    /// The number of edges, loops included.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// The ends of an edge, in the order given.
    #[inline]
    pub fn ends(&self, edge: E) -> [NodeId; 2] {
        self.ends[edge.index()]
    }

    /// The edges at a node, each with its other end, whichever way they lead.
    #[inline]
    pub fn neighbours(&self, node: NodeId) -> impl ExactSizeIterator<Item = (E, NodeId)> + '_ {
        self.arcs(node).iter().map(|arc| (arc.edge(), arc.head))
    }

    #[inline]
    pub(super) fn arcs(&self, node: NodeId) -> &[Arc] {
        &self.arcs[self.first_arc[node.index()]..self.first_arc[node.index() + 1]]
    }

    /// The arcs at a node over which a path may leave it (`side` 0) or, backwards, arrive (`side` 1).
    #[inline]
    pub(super) fn open_arcs(&self, node: NodeId, side: usize) -> &[Arc] {
        let mut range = [
            self.first_arc[node.index()],
            self.first_arc[node.index() + 1],
        ];
        if let Some(two_way) = self.two_way.get(node.index()) {
            range[side] = two_way[side];
        }
        &self.arcs[range[0]..range[1]]
    }

    #[inline]
    pub(super) fn tail(&self, arc: Arc) -> NodeId {
        self.ends[arc.index() / 2][arc.index() % 2]
    }
}
