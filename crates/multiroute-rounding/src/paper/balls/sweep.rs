//! The choice of a ball for one pair (Lemmas 1, 3, 4 and 9).
//!
//! **Problem.** Find a radius whose boundary, less its h − 1 dearest pieces, is cheap beside the volume
//! that the ball encloses.
//!
//! **Method.** Put each node at its distance from the target, under lengths plus excused lengths and
//! capped at 1. A piece then covers an interval, first with its *length part* and then with its
//! *excused part*. The ends of all parts split [0, 1] into open *cells*. A cell is *usable* if at most
//! h − 1 pieces cross it in their excused part, and *good* if also no protected piece crosses it in its
//! length part. The volume starts at φ/k and grows over good cells only. The good cell with the least
//! price per volume wins, the nearest on ties.
//!
//! **Guarantee.** If the good cells have total width W, that ratio is at most ln(k + 1) / W.
//!
//! **Complexity.** O(m log m).

use std::ops::Range;

use multiroute_graph::NodeId;

use super::working::{PieceId, Working};
use crate::lengths::grid::{UNIT, from_grid};
use crate::lengths::paths::distances;
use crate::rank_tree::RankTree;

/// The terminal that a ball grows from. As an index, the source is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Source,
    Target,
}

/// A piece between two different distances. Its length part ends at `mid`.
#[derive(Clone, Copy, Debug)]
struct Extent {
    piece: PieceId,
    capacity: f64,
    lo: i64,
    mid: i64,
    hi: i64,
}

/// A usable cell.
#[derive(Clone, Debug)]
struct Cell {
    radii: Range<i64>,
    /// The capacity that crosses it, less the h − 1 dearest pieces.
    price: f64,
    /// The capacity that crosses it in length parts.
    slope: f64,
    /// For each side, whether a protected piece rules it out.
    blocked: [bool; 2],
}

/// The chosen ball of one side.
#[derive(Debug)]
pub(crate) struct Region {
    pub(crate) side: Side,
    /// Its nodes are nearer to its centre than this.
    pub(crate) radius: i64,
    pub(crate) price: f64,
    pub(crate) volume: f64,
    pub(crate) good_width: i64,
    pub(crate) blocked_width: i64,
    pub(crate) inside: Vec<bool>,
    /// The pieces with both ends inside.
    pub(crate) inner: Vec<PieceId>,
    pub(crate) kept: Vec<PieceId>,
    pub(crate) cut: Vec<PieceId>,
    pub(crate) protected: Vec<PieceId>,
    /// The good cells that the volume grew over, ascending.
    grown: Vec<Range<i64>>,
}

#[derive(Debug)]
pub(crate) struct Sweep {
    routes: usize,
    starting_volume: f64,
    distances: Vec<i64>,
    /// By falling capacity.
    extents: Vec<Extent>,
    /// By rising distance.
    cells: Vec<Cell>,
    protected: [Vec<PieceId>; 2],
}

impl Sweep {
    pub(crate) fn new(
        working: &Working,
        target: NodeId,
        excused: &[i64],
        routes: usize,
        starting_volume: f64,
    ) -> Self {
        let distances = distances(&working.graph, target, UNIT, |piece| {
            working.present[piece.index()].then(|| working[piece].length + excused[piece.index()])
        });
        let mut sweep = Self {
            routes,
            starting_volume,
            distances,
            extents: Vec::new(),
            cells: Vec::new(),
            protected: [Vec::new(), Vec::new()],
        };
        sweep.extents = working
            .present_pieces()
            .map(|piece| sweep.extent(working, piece))
            .filter(|extent| extent.lo < extent.hi)
            .collect();
        sweep
            .extents
            .sort_by(|first, second| second.capacity.total_cmp(&first.capacity));
        sweep.protected = [Side::Source, Side::Target].map(|side| sweep.protect(working, side));
        sweep.cells = sweep.usable_cells();
        sweep
    }

    /// The best ball around the target with a radius up to `limit`.
    pub(crate) fn around_target(&self, working: &Working, limit: i64) -> Region {
        self.choose(working, Side::Target, 0..limit)
    }

    /// The best ball around the source and the best around the target. Each has half of the usable
    /// width to choose from, so they are disjoint.
    pub(crate) fn around_both(&self, working: &Working) -> [Region; 2] {
        let mut left = self
            .cells
            .iter()
            .map(|cell| width(&cell.radii))
            .sum::<i64>()
            / 2;
        let mut middle = 0;
        for cell in &self.cells {
            if left > 0 {
                middle = cell.radii.end.min(cell.radii.start + left);
                left -= width(&cell.radii);
            }
        }
        [
            self.choose(working, Side::Source, middle..UNIT),
            self.choose(working, Side::Target, 0..middle),
        ]
    }

    /// Whether a piece's length part added to the ball's volume.
    pub(crate) fn charged(&self, working: &Working, region: &Region, piece: PieceId) -> bool {
        let extent = self.extent(working, piece);
        let first = region
            .grown
            .partition_point(|radii| radii.start < extent.lo);
        region
            .grown
            .get(first)
            .is_some_and(|radii| radii.end <= extent.mid)
    }

    fn extent(&self, working: &Working, piece: PieceId) -> Extent {
        let found = &working[piece];
        let [u, v] = found.ends.map(|end| self.distances[end.index()]);
        let (lo, hi) = (u.min(v), u.max(v));
        Extent {
            piece,
            capacity: found.capacity,
            lo,
            mid: hi.min(lo + found.length),
            hi,
        }
    }

    /// Every tainted piece, and of each level the super edge that is nearest to this side's terminal.
    fn protect(&self, working: &Working, side: Side) -> Vec<PieceId> {
        let mut protected = Vec::new();
        let mut ranked = Vec::new();
        for index in working.present_pieces() {
            let piece = &working[index];
            if piece.tainted {
                protected.push(index);
            }
            if let Some(body) = piece.body() {
                let extent = self.extent(working, index);
                let distance = match side {
                    Side::Source => UNIT - extent.hi,
                    Side::Target => extent.lo,
                };
                ranked.push((body.level, distance, index));
            }
        }
        ranked.sort_unstable();
        ranked.dedup_by_key(|&mut (level, ..)| level);
        protected.extend(ranked.into_iter().map(|(.., piece)| piece));
        protected
    }

    fn usable_cells(&self) -> Vec<Cell> {
        let ranked = self.extents.iter().enumerate();
        let mut events: Vec<(i64, usize)> = ranked
            .flat_map(|(rank, extent)| [extent.lo, extent.mid, extent.hi].map(|at| (at, rank)))
            .collect();
        events.sort_unstable();
        events.dedup();
        let mut crossing = RankTree::new(self.extents.len());
        let mut in_length_part = RankTree::new(self.extents.len());
        let mut blockers = [0_usize; 2];
        let mut cells = Vec::new();
        for (index, &(at, rank)) in events.iter().enumerate() {
            let extent = self.extents[rank];
            crossing.set(rank, (at < extent.hi).then_some(extent.capacity));
            in_length_part.set(rank, (at < extent.mid).then_some(extent.capacity));
            for (count, protected) in blockers.iter_mut().zip(&self.protected) {
                if protected.contains(&extent.piece) {
                    *count = *count + usize::from(at == extent.lo) - usize::from(at == extent.mid);
                }
            }
            let next = events.get(index + 1).map_or(at, |&(next, _)| next);
            if at < next && crossing.len() - in_length_part.len() < self.routes {
                cells.push(Cell {
                    radii: at..next,
                    price: crossing.sum_after(self.routes - 1),
                    slope: in_length_part.sum_after(0),
                    blocked: blockers.map(|count| count > 0),
                });
            }
        }
        cells
    }

    /// The best good cell within `window`, moving away from the side's terminal.
    fn choose(&self, working: &Working, side: Side, window: Range<i64>) -> Region {
        let clip = |cell: &Cell| Cell {
            radii: cell.radii.start.max(window.start)..cell.radii.end.min(window.end),
            ..*cell
        };
        let cells = self
            .cells
            .iter()
            .map(clip)
            .filter(|cell| !cell.radii.is_empty());
        let (blocked, mut good): (Vec<Cell>, Vec<Cell>) =
            cells.partition(|cell| cell.blocked[side as usize]);
        if side == Side::Source {
            good.reverse();
        }
        let mut volume = self.starting_volume;
        let scored = good.iter().enumerate().map(|(index, cell)| {
            volume += from_grid(width(&cell.radii)) * cell.slope;
            let ratio = if cell.price > 0.0 {
                cell.price / volume
            } else {
                0.0
            };
            (ratio, index, volume)
        });
        let best = scored.min_by(|first, second| first.0.total_cmp(&second.0));
        let (_, index, volume) = best.expect("feasible lengths leave good radii on each side");

        let mut region = self.region(working, side, &good[index]);
        region.volume = volume;
        [region.good_width, region.blocked_width] =
            [&good, &blocked].map(|cells| cells.iter().map(|cell| width(&cell.radii)).sum());
        region.grown = good[..=index]
            .iter()
            .map(|cell| cell.radii.clone())
            .collect();
        region.grown.sort_unstable_by_key(|radii| radii.start);
        region
    }

    /// The ball of one cell, with its volume and widths yet to be filled in.
    fn region(&self, working: &Working, side: Side, cell: &Cell) -> Region {
        let Range { start, end } = cell.radii;
        let (radius, held) = match side {
            Side::Source => (UNIT - start, end..=UNIT),
            Side::Target => (end, 0..=start),
        };
        let nodes = self.distances.iter().zip(&working.deleted_nodes);
        let inside: Vec<bool> = nodes
            .map(|(distance, &deleted)| !deleted && held.contains(distance))
            .collect();
        let is_inner = |&piece: &PieceId| working[piece].ends.iter().all(|end| inside[end.index()]);
        let crossing = self
            .extents
            .iter()
            .filter(|extent| extent.lo <= start && end <= extent.hi);
        let mut kept: Vec<PieceId> = crossing.map(|extent| extent.piece).collect();
        let cut = kept.split_off(self.routes - 1);
        Region {
            side,
            radius,
            price: cell.price,
            volume: 0.0,
            good_width: 0,
            blocked_width: 0,
            inner: working.present_pieces().filter(is_inner).collect(),
            inside,
            kept,
            cut,
            protected: self.protected[side as usize].clone(),
            grown: Vec::new(),
        }
    }
}

impl Region {
    /// The ends of a boundary piece, the one inside first.
    pub(crate) fn inner_and_outer_end(&self, working: &Working, piece: PieceId) -> [NodeId; 2] {
        let [u, v] = working[piece].ends;
        if self.inside[u.index()] {
            [u, v]
        } else {
            [v, u]
        }
    }
}

fn width(radii: &Range<i64>) -> i64 {
    radii.end - radii.start
}
