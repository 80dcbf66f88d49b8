//! What all calls of one rounding share: the cut so far, the trace, and the top-level k, φ and L.

use multiroute_graph::{Ball, EdgeId, NodeId, Oracle, Stop};

use super::sweep::{Region, Side, Sweep};
use super::working::{Base, Listed, PieceId, Working};
use crate::Options;
use crate::lengths::grid::{GridProblem, from_grid};
use crate::paper::algorithm::level_limit;

#[derive(Debug)]
pub(crate) struct Growth<'a> {
    pub(crate) problem: &'a GridProblem,
    pub(crate) options: &'a Options,
    /// For each input edge, whether it is in the cut.
    pub(crate) removed: Vec<bool>,
    /// The balls so far. Their nodes are left out unless a trace was asked for.
    pub(crate) balls: Vec<Ball>,
    /// L, the limit of levels and of depth.
    pub(crate) levels: i64,
    starting_volume: f64,
    oracle: Oracle<'a, i64>,
}

impl<'a> Growth<'a> {
    pub(crate) fn new(problem: &'a GridProblem, options: &'a Options) -> Self {
        Self {
            problem,
            options,
            removed: vec![false; problem.graph.edge_count()],
            balls: Vec::new(),
            levels: level_limit(problem.pairs.len()) as i64,
            starting_volume: problem.cost() / problem.pairs.len().max(1) as f64,
            oracle: Oracle::new(&problem.graph),
        }
    }

    /// The next listed pair that still has its routes in the working graph.
    pub(crate) fn next_pair(&self, working: &mut Working) -> Result<Option<Listed>, Stop> {
        working.next_connected(self.problem.routes, &self.options.control)
    }

    /// A pair's excused lengths on the input edges.
    pub(crate) fn excused(&mut self, listed: Listed) -> Vec<(Base, i64)> {
        let excused = self.problem.excused(&mut self.oracle, listed.pair);
        excused
            .into_iter()
            .map(|(edge, length)| (Base::Input(edge), length))
            .collect()
    }

    /// The sweep for a pair, in a working graph without forbidden edges.
    pub(crate) fn sweep(&mut self, working: &Working, listed: Listed) -> Sweep {
        let excused = self.excused(listed);
        self.sweep_with(working, listed, &excused)
    }

    pub(crate) fn sweep_with(
        &self,
        working: &Working,
        listed: Listed,
        excused: &[(Base, i64)],
    ) -> Sweep {
        let excused = working.excused(excused);
        Sweep::new(
            working,
            listed.ends[1],
            &excused,
            self.problem.routes,
            self.starting_volume,
        )
    }

    /// Records a ball and cuts its boundary, apart from the kept pieces.
    pub(crate) fn cut_boundary(&mut self, working: &Working, listed: Listed, region: &Region) {
        let ends = listed.ends.map(|end| working.nodes.global(end));
        let mut ball = Ball::new(ends[region.side as usize]);
        ball.opposite = Some(ends[1 - region.side as usize]);
        ball.from_source = region.side == Side::Source;
        ball.radius = from_grid(region.radius);
        ball.width = from_grid(region.good_width);
        ball.price = region.price;
        ball.volume = region.volume;
        ball.depth = working.depth;
        let gate =
            |&piece: &PieceId| working.gate(piece, region.inner_and_outer_end(working, piece)[0]);
        ball.kept = region
            .kept
            .iter()
            .filter_map(|piece| working[gate(piece)].edge())
            .collect();
        ball.kept.sort_unstable();
        if self.options.trace {
            let inside = (0..region.inside.len()).filter(|&node| region.inside[node]);
            ball.nodes = inside
                .map(|node| working.nodes.global(NodeId::new(node)))
                .collect();
        }
        self.balls.push(ball);
        self.cut_pieces(working, &region.cut);
    }

    /// Cuts pieces on behalf of the latest ball. To cut a super edge is to cut the minimum cut of its body.
    pub(crate) fn cut_pieces(&mut self, working: &Working, pieces: &[PieceId]) {
        for piece in working.expand(pieces, |body| &body.cut) {
            let edge = working[piece]
                .edge()
                .expect("a forbidden edge is never cut");
            self.removed[edge.index()] = true;
            self.latest_ball().cut.push(edge);
        }
        self.latest_ball().cut.sort_unstable();
    }

    pub(crate) fn latest_ball(&mut self) -> &mut Ball {
        self.balls.last_mut().expect("a ball was recorded")
    }

    pub(crate) fn is_removed(&self, edge: EdgeId) -> bool {
        self.removed[edge.index()]
    }
}
