//! What becomes of a ball and its two kept pieces when there are three routes (Lemmas 2, 5, 6, 7 and 10).
//!
//! A path of another pair can enter by one kept piece and leave by the other. If their outer ends are
//! one node, no simple path does, and the ball is dropped. If the way through is long, a minimum cut
//! of it is cheap beside its volume, and is taken. Otherwise the ball becomes a super edge.

use multiroute_graph::{Extension, Graph, NodeId, Place, StandIn, max_flow};

use super::growth::Growth;
use super::sweep::{Region, Sweep};
use super::working::{Base, Body, Kind, Piece, PieceId, Working};
use crate::lengths::grid::{UNIT, from_grid};
use crate::lengths::paths::{Numbering, distance};

/// Deletes the latest ball, and cuts through it or contracts it. It is contracted if the way through
/// is at most 1 / `divisor` long, and then the new super edge is returned.
pub(crate) fn extend(
    growth: &mut Growth<'_>,
    working: &mut Working,
    sweep: &Sweep,
    region: &Region,
    rival: Option<&Region>,
    divisor: i64,
) -> Option<PieceId> {
    let pieces = [region.inner.as_slice(), &region.kept].concat();
    let entries = [0, 1].map(|kept| region.inner_and_outer_end(working, region.kept[kept])[1]);
    let mut extension = Extension::default();
    extension.entry_nodes = entries.map(|entry| working.nodes.global(entry)).to_vec();
    extension.entry_nodes.dedup();
    extension.volume = pieces.iter().map(|&piece| working[piece].volume).sum();
    extension.blocked_width = from_grid(region.blocked_width);
    extension.stand_ins = stand_ins(working, sweep, region, rival);
    working.delete(&region.inside);

    let mut made = None;
    if entries[0] != entries[1] {
        let passage = Passage::new(working, pieces, entries);
        extension.distance = passage.length.map(from_grid);
        match passage.length.filter(|&length| length <= UNIT / divisor) {
            Some(length) => {
                made = Some(PieceId::new(working.pieces.len()));
                let piece = passage.contract(growth, working, region, length);
                extension.capacity = piece.capacity.is_finite().then_some(piece.capacity);
                working.add_super_edge(piece);
            }
            None => {
                extension.price = Some(passage.capacity);
                growth.cut_pieces(working, &passage.cut);
            }
        }
    }
    growth.latest_ball().extension = Some(extension);
    made
}

/// An extended ball as a way from one entry node to the other.
struct Passage {
    pieces: Vec<PieceId>,
    graph: Graph,
    /// The entry nodes in the working graph, and in `graph`.
    entries: [NodeId; 2],
    own_entries: [NodeId; 2],
    length: Option<i64>,
    /// A minimum cut and its capacity. Forbidden edges have infinite capacity, so it avoids them if it can.
    cut: Vec<PieceId>,
    capacity: f64,
}

impl Passage {
    fn new(working: &Working, pieces: Vec<PieceId>, entries: [NodeId; 2]) -> Self {
        let members = || pieces.iter().map(|&piece| &working[piece]);
        let nodes = Numbering::new(members().flat_map(|piece| piece.ends));
        let graph = Graph::new(
            nodes.len(),
            members().map(|piece| piece.ends.map(|end| nodes.local(end))),
        );
        let own_entries = entries.map(|entry| nodes.local(entry));
        let capacities: Vec<f64> = members().map(|piece| piece.capacity).collect();
        let flow = max_flow(&graph, &capacities, own_entries);
        let length = distance(&graph, own_entries, |edge| {
            Some(working[pieces[edge.index()]].length)
        });
        // With no way through, edges of capacity zero may still lie on the boundary of the flow.
        let cut = flow
            .cut
            .iter()
            .filter(|_| length.is_some())
            .map(|edge| pieces[edge.index()])
            .collect();
        Self {
            pieces,
            graph,
            entries,
            own_entries,
            length,
            cut,
            capacity: flow.value,
        }
    }

    /// The super edge for the latest ball.
    fn contract(
        self,
        growth: &mut Growth<'_>,
        working: &Working,
        region: &Region,
        length: i64,
    ) -> Piece {
        let members = || self.pieces.iter().map(|&piece| &working[piece]);
        let level = level(working, region, &self.pieces);
        growth.latest_ball().level = level;
        let in_kept: usize = region
            .kept
            .iter()
            .map(|&piece| inner_pairs(&working[piece]))
            .sum();
        Piece {
            ends: self.entries,
            capacity: self.capacity,
            length,
            volume: members().map(|piece| piece.volume).sum(),
            tainted: members().any(|piece| piece.tainted),
            kind: Kind::Super(Box::new(Body {
                ball: growth.balls.len() - 1,
                level,
                gates: [0, 1].map(|end| working.gate(region.kept[end], self.entries[end])),
                inner_pairs: growth.latest_ball().inner_pairs + in_kept,
                pieces: self.pieces,
                graph: self.graph,
                entries: self.own_entries,
                cut: self.cut,
            })),
        }
    }
}

/// A super edge that may have been charged goes up a level, and a protected one keeps its level.
fn level(working: &Working, region: &Region, pieces: &[PieceId]) -> usize {
    let after = |piece: &PieceId| {
        let body = working[*piece].body()?;
        Some(body.level + usize::from(!region.protected.contains(piece)))
    };
    pieces.iter().filter_map(after).max().unwrap_or(1)
}

/// How many pairs inside a piece wait for a recursive call.
pub(crate) fn inner_pairs(piece: &Piece) -> usize {
    piece.body().map_or(0, |body| body.inner_pairs)
}

/// The super edges and forbidden edges that touch a ball, for the trace.
fn stand_ins(
    working: &Working,
    sweep: &Sweep,
    region: &Region,
    rival: Option<&Region>,
) -> Vec<StandIn> {
    let describe = |index: PieceId, place: Place| {
        let piece = &working[index];
        let mut stand_in = StandIn::default();
        (stand_in.ball, stand_in.level) = match &piece.kind {
            Kind::Base(Base::Input(_)) => return None,
            Kind::Base(Base::Forbidden(ball)) => (*ball, 0),
            Kind::Super(body) => (body.ball, body.level),
        };
        stand_in.place = place;

        stand_in.protected = region.protected.contains(&index);
        stand_in.tainted = piece.tainted;
        stand_in.charged = sweep.charged(working, region, index);
        stand_in.shared = rival.is_some_and(|rival| rival.kept.contains(&index));
        stand_in.inner_pairs = inner_pairs(piece);
        Some(stand_in)
    };
    let places = [
        (&region.inner, Place::Inner),
        (&region.kept, Place::Kept),
        (&region.cut, Place::Cut),
    ];
    let touching = places
        .into_iter()
        .flat_map(|(pieces, place)| pieces.iter().map(move |&piece| (piece, place)));
    touching
        .filter_map(|(piece, place)| describe(piece, place))
        .collect()
}
