//! The graph that one call of a rounding algorithm works on.
//!
//! Its edges are *pieces*: input edges, forbidden edges, and super edges. A super edge's body is a
//! list of earlier pieces, which stay in the arena, so bodies nest to any depth and are walked with a
//! stack. Nodes are numbered afresh, so a call on a small part of the network is cheap.

use std::collections::VecDeque;
use std::ops::Index;

use multiroute_graph::internal::position_type;
use multiroute_graph::{Control, EdgeId, Graph, NodeId, RouteCounter, Stop};

use crate::lengths::grid::{GridProblem, UNIT, from_grid};
use crate::lengths::paths::{Numbering, distances};

position_type!(
    /// The position of a piece in its working graph.
    pub(crate) PieceId
);

/// A piece that is not a super edge, named in the same way in every call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Base {
    Input(EdgeId),
    /// The forbidden edge that stands for the outside of the ball with this number.
    Forbidden(usize),
}

/// What a super edge stands for.
#[derive(Debug)]
pub(crate) struct Body {
    /// The number of the ball that it was made from.
    pub(crate) ball: usize,
    pub(crate) level: usize,
    /// Its pieces, in the order of the edges of `graph`.
    pub(crate) pieces: Vec<PieceId>,
    pub(crate) graph: Graph,
    /// The super edge's ends in `graph`.
    pub(crate) entries: [NodeId; 2],
    /// The one base piece at each end.
    pub(crate) gates: [PieceId; 2],
    /// The pieces of a minimum cut between the ends.
    pub(crate) cut: Vec<PieceId>,
    /// How many pairs inside it wait for a recursive call.
    pub(crate) inner_pairs: usize,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Base(Base),
    Super(Box<Body>),
}

#[derive(Debug)]
pub(crate) struct Piece {
    pub(crate) ends: [NodeId; 2],
    pub(crate) capacity: f64,
    pub(crate) length: i64,
    /// Capacity times length, over the input edges in it.
    pub(crate) volume: f64,
    /// Whether it is or holds a forbidden edge.
    pub(crate) tainted: bool,
    pub(crate) kind: Kind,
}

impl Piece {
    /// An input edge, between nodes of the input.
    pub(crate) fn input(problem: &GridProblem, edge: EdgeId) -> Self {
        let (capacity, length) = (
            problem.capacities[edge.index()],
            problem.lengths[edge.index()],
        );
        Self {
            ends: problem.graph.ends(edge),
            capacity,
            length,
            volume: capacity * from_grid(length),
            tainted: false,
            kind: Kind::Base(Base::Input(edge)),
        }
    }

    /// The forbidden edge for the outside of a ball, between nodes of the input.
    pub(crate) fn forbidden(ball: usize, ends: [NodeId; 2], length: i64) -> Self {
        Self {
            ends,
            capacity: f64::INFINITY,
            length,
            volume: 0.0,
            tainted: true,
            kind: Kind::Base(Base::Forbidden(ball)),
        }
    }

    pub(crate) fn base(&self) -> Option<Base> {
        match self.kind {
            Kind::Base(base) => Some(base),
            Kind::Super(_) => None,
        }
    }

    pub(crate) fn edge(&self) -> Option<EdgeId> {
        match self.kind {
            Kind::Base(Base::Input(edge)) => Some(edge),
            _ => None,
        }
    }

    pub(crate) fn body(&self) -> Option<&Body> {
        match &self.kind {
            Kind::Base(_) => None,
            Kind::Super(body) => Some(body),
        }
    }
}

/// A pair that a call has yet to deal with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listed {
    /// Its position in the problem.
    pub(crate) pair: usize,
    /// Its source and target in the working graph.
    pub(crate) ends: [NodeId; 2],
}

#[derive(Debug)]
pub(crate) struct Working {
    pub(crate) nodes: Numbering,
    /// The base pieces in ascending order, then the super edges in the order made.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) base_count: usize,
    /// Every piece that there ever was, present or not.
    pub(crate) graph: Graph<PieceId>,
    pub(crate) present: Vec<bool>,
    pub(crate) deleted_nodes: Vec<bool>,
    pub(crate) list: VecDeque<Listed>,
    /// How many calls enclose this one.
    pub(crate) depth: usize,
}

impl Index<PieceId> for Working {
    type Output = Piece;

    fn index(&self, piece: PieceId) -> &Piece {
        &self.pieces[piece.index()]
    }
}

impl Working {
    /// The whole problem.
    pub(crate) fn whole(problem: &GridProblem) -> Self {
        let edges = (0..problem.graph.edge_count()).map(EdgeId::new);
        let pieces = edges.map(|edge| Piece::input(problem, edge));
        let pieces = pieces
            .filter(|piece| piece.ends[0] != piece.ends[1])
            .collect();
        Self::new(problem, pieces, &Vec::from_iter(0..problem.pairs.len()), 0)
    }

    /// The whole problem, with each pair turned so that the common terminal is its source.
    pub(crate) fn from_common_source(problem: &GridProblem) -> Self {
        let mut working = Self::whole(problem);
        let source = problem
            .common_source()
            .map(|source| working.nodes.local(source));
        for listed in &mut working.list {
            if Some(listed.ends[1]) == source {
                listed.ends.reverse();
            }
        }
        working
    }

    /// Base pieces between nodes of the input, and some pairs of the problem.
    pub(crate) fn new(
        problem: &GridProblem,
        mut pieces: Vec<Piece>,
        pairs: &[usize],
        depth: usize,
    ) -> Self {
        let terminals = pairs.iter().flat_map(|&pair| problem.pairs[pair]);
        let nodes = Numbering::new(pieces.iter().flat_map(|piece| piece.ends).chain(terminals));
        pieces.sort_unstable_by_key(Piece::base);
        for piece in &mut pieces {
            piece.ends = piece.ends.map(|end| nodes.local(end));
        }
        let listed = |&pair: &usize| Listed {
            pair,
            ends: problem.pairs[pair].map(|end| nodes.local(end)),
        };
        Self {
            graph: Graph::new(nodes.len(), pieces.iter().map(|piece| piece.ends)).retyped(),
            present: vec![true; pieces.len()],
            deleted_nodes: vec![false; nodes.len()],
            list: pairs.iter().map(listed).collect(),
            base_count: pieces.len(),
            pieces,
            nodes,
            depth,
        }
    }

    /// The pieces that are present, ascending.
    pub(crate) fn present_pieces(&self) -> impl Iterator<Item = PieceId> {
        let all = (0..self.pieces.len()).map(PieceId::new);
        all.filter(|piece| self.present[piece.index()])
    }

    /// Takes pairs off the list until one has `routes` edge-disjoint paths.
    pub(crate) fn next_connected(
        &mut self,
        routes: usize,
        control: &Control,
    ) -> Result<Option<Listed>, Stop> {
        let mut counter = RouteCounter::new(&self.graph);
        while let Some(listed) = self.list.pop_front() {
            if let Some(stop) = control.stop() {
                return Err(stop);
            }
            if counter.count(listed.ends, routes, |piece| self.present[piece.index()]) == routes {
                return Ok(Some(listed));
            }
        }
        Ok(None)
    }

    /// The listed pairs with both terminals inside.
    pub(crate) fn pairs_within(&self, inside: &[bool]) -> Vec<usize> {
        let within = |listed: &&Listed| listed.ends.iter().all(|end| inside[end.index()]);
        self.list
            .iter()
            .filter(within)
            .map(|listed| listed.pair)
            .collect()
    }

    /// Deletes these nodes with their pieces and their pairs.
    pub(crate) fn delete(&mut self, inside: &[bool]) {
        for node in (0..inside.len()).filter(|&node| inside[node]) {
            self.deleted_nodes[node] = true;
            for (piece, _) in self.graph.neighbours(NodeId::new(node)) {
                self.present[piece.index()] = false;
            }
        }
        self.list
            .retain(|listed| !listed.ends.iter().any(|end| inside[end.index()]));
    }

    pub(crate) fn add_super_edge(&mut self, piece: Piece) {
        self.pieces.push(piece);
        self.present.push(true);
        self.graph =
            Graph::new(self.nodes.len(), self.pieces.iter().map(|piece| piece.ends)).retyped();
    }

    /// One pair's excused length of every piece, from those of the base pieces. That of a super edge
    /// is what they add to the distance through its body, and children come before parents.
    pub(crate) fn excused(&self, sparse: &[(Base, i64)]) -> Vec<i64> {
        let mut excused = vec![0; self.pieces.len()];
        for &(base, length) in sparse {
            if let Ok(piece) =
                self.pieces[..self.base_count].binary_search_by_key(&Some(base), Piece::base)
            {
                excused[piece] = UNIT.min(excused[piece] + length);
            }
        }
        for (index, piece) in self.pieces.iter().enumerate().skip(self.base_count) {
            let Some(body) = piece.body() else { continue };
            if body.pieces.iter().any(|&child| excused[child.index()] > 0) {
                let through = distances(&body.graph, body.entries[0], UNIT, |edge| {
                    let child = body.pieces[edge.index()];
                    Some(self[child].length + excused[child.index()])
                });
                excused[index] = through[body.entries[1].index()] - piece.length;
            }
        }
        excused
    }

    /// The base pieces that remain when each super edge is replaced by `parts` of its body, again and again.
    pub(crate) fn expand(
        &self,
        pieces: &[PieceId],
        parts: impl Fn(&Body) -> &[PieceId],
    ) -> Vec<PieceId> {
        let (mut stack, mut bases) = (pieces.to_vec(), Vec::new());
        while let Some(piece) = stack.pop() {
            match self[piece].body() {
                Some(body) => stack.extend(parts(body)),
                None => bases.push(piece),
            }
        }
        bases
    }

    /// The base piece by which a piece meets its end `node`.
    pub(crate) fn gate(&self, piece: PieceId, node: NodeId) -> PieceId {
        let end = usize::from(self[piece].ends[1] == node);
        self[piece].body().map_or(piece, |body| body.gates[end])
    }
}
