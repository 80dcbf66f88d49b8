//! Algorithm D: three routes, any pairs (Section 4 and Theorem 2 of the paper).
//!
//! **Problem.** Leave each pair with at most two routes.
//!
//! **Method.** A call has three phases, of which the last is made once, after the top call.
//!
//! 1. *Balls.* As in [algorithm B](crate::three_routes_one_source), with threshold 1/(18L), but from
//!    both ends of the pair, taking the ball that holds fewer pairs. Those pairs become a *job*. A
//!    later ball that encloses the job's super edge takes the job over.
//! 2. *Jobs.* Each job is a call on the inside of its ball. Its pairs may still have a route that
//!    leaves by one kept piece and returns by the other. If that detour is at most θ = 1/(36L²) long,
//!    the call gets a *forbidden edge* in its place, which is never cut and never pays. Otherwise the
//!    ends of a kept piece are noted as a *witness*.
//! 3. *Closing cut.* [Algorithm C](crate::two_routes_any_pairs), with lengths x/θ, leaves each witness
//!    one route, which rules out the long detours.
//!
//! **Guarantee.** Depths stay below L, levels within L less the depth, and good radii have width
//! 1/18. The cut costs at most (18Λ(1 + L(L + 1)/2) + 36L² + 144ΛL²(L + 1))φ, which is O(φ log⁴ k).
//!
//! **Complexity.** At most k balls and k jobs, then algorithm C. A ball takes one minimum-cost flow,
//! one maximum flow and O(L·m log m + k).
//!
//! The printed text needs repairs, which `docs/rounding.md` lists.

use std::collections::HashMap;

use multiroute_graph::{EdgeId, Graph, NodeId, RouteCounter, Stop};

use super::balls::extended_ball::{extend, inner_pairs};
use super::balls::growth::Growth;
use super::balls::sweep::Region;
use super::balls::working::{Base, Listed, Piece, PieceId, Working};
use super::driver::round_with;
use crate::lengths::grid::{GridProblem, UNIT, from_grid};
use crate::lengths::paths::{distance, distances};
use crate::{Algorithm, Fractional, Options, Rounding, RoundingError, two_routes_any_pairs};

/// Rounds lengths for three routes.
///
/// # Errors
///
/// If the lengths are for another number of routes.
pub fn round(fractional: &Fractional<'_>, options: &Options) -> Result<Rounding, RoundingError> {
    round_with(Algorithm::ThreeRoutesAnyPairs, grow, fractional, options)
}

/// A postponed call on the inside of a ball.
#[derive(Debug)]
struct Job {
    /// The number of the ball.
    ball: usize,
    /// The pieces with both ends in the ball.
    pieces: Vec<PieceId>,
    /// Empty once a larger ball has taken the job over.
    pairs: Vec<usize>,
    /// The inner ends of the kept pieces.
    ports: [NodeId; 2],
    /// The ends of the first kept piece.
    witness: [NodeId; 2],
}

/// A call whose balls are grown.
#[derive(Debug)]
struct Call {
    working: Working,
    /// The jobs yet to run, the next one last.
    jobs: Vec<Job>,
    /// The forbidden edge of the job that is running, if it has one.
    detour: Option<Detour>,
}

/// The part of a call's graph that a forbidden edge stands for.
#[derive(Debug)]
struct Detour {
    ball: usize,
    ports: [NodeId; 2],
    /// For each piece, whether it is outside the job and not cut.
    outside: Vec<bool>,
    length: i64,
}

/// Two nodes of the input that must not keep two routes if one of the pairs is to lose its third.
#[derive(Debug)]
struct Witness {
    ends: [NodeId; 2],
    pairs: Vec<usize>,
}

pub(super) fn grow(growth: &mut Growth<'_>) -> Result<(), Stop> {
    let mut witnesses = Vec::new();
    let mut calls = vec![grow_balls(growth, Working::whole(growth.problem), &[])?];
    while let Some(call) = calls.last_mut() {
        match call.jobs.pop() {
            Some(job) => {
                let working = open_job(growth, call, job, &mut witnesses);
                let inner = grow_balls(growth, working, &calls)?;
                calls.push(inner);
            }
            None => drop(calls.pop()),
        }
    }
    close(growth, witnesses)
}

/// Phase 1, inside the calls that enclose this one.
fn grow_balls(
    growth: &mut Growth<'_>,
    mut working: Working,
    enclosing: &[Call],
) -> Result<Call, Stop> {
    let mut jobs: Vec<Job> = Vec::new();
    // The jobs inside each super edge.
    let mut carried: HashMap<PieceId, Vec<usize>> = HashMap::new();
    while let Some(pair) = growth.next_pair(&mut working)? {
        let excused = excused_with_detours(growth, pair, enclosing);
        let sweep = growth.sweep_with(&working, pair, &excused);
        let [region, rival] = lighter_first(&working, sweep.around_both(&working));
        growth.cut_boundary(&working, pair, &region);

        let mut take_jobs = |pieces: &[PieceId]| -> Vec<usize> {
            pieces
                .iter()
                .filter_map(|piece| carried.remove(piece))
                .flatten()
                .collect()
        };
        let mut pairs = working.pairs_within(&region.inside);
        for absorbed in take_jobs(&region.inner) {
            pairs.append(&mut jobs[absorbed].pairs);
        }
        pairs.sort_unstable();
        growth.latest_ball().inner_pairs = pairs.len();
        let mut inside = take_jobs(&region.kept);
        if !pairs.is_empty() {
            inside.push(jobs.len());
            let kept = [0, 1].map(|kept| region.inner_and_outer_end(&working, region.kept[kept]));
            jobs.push(Job {
                ball: growth.balls.len() - 1,
                pieces: region.inner.clone(),
                pairs,
                ports: kept.map(|[inner, _]| inner),
                witness: kept[0],
            });
        }
        if let Some(piece) = extend(
            growth,
            &mut working,
            &sweep,
            &region,
            Some(&rival),
            18 * growth.levels,
        ) {
            carried.insert(piece, inside);
        }
    }
    jobs.retain(|job| !job.pairs.is_empty());
    jobs.reverse();
    Ok(Call {
        working,
        jobs,
        detour: None,
    })
}

/// The ball with fewer pairs, then the other. Pairs in inner super edges count, and those in kept
/// super edges do not: both balls may keep the same ones.
fn lighter_first(working: &Working, [source, target]: [Region; 2]) -> [Region; 2] {
    let weight = |region: &Region| {
        let carried = region
            .inner
            .iter()
            .map(|&piece| inner_pairs(&working[piece]));
        working.pairs_within(&region.inside).len() + carried.sum::<usize>()
    };
    if weight(&source) < weight(&target) {
        [source, target]
    } else {
        [target, source]
    }
}

/// A pair's excused lengths on the input edges and on each forbidden edge, where it is what they add
/// to the detour. An outer forbidden edge may lie on an inner one's detour, so it comes first.
fn excused_with_detours(
    growth: &mut Growth<'_>,
    pair: Listed,
    enclosing: &[Call],
) -> Vec<(Base, i64)> {
    let mut sparse = growth.excused(pair);
    for Call {
        working, detour, ..
    } in enclosing
    {
        let Some(detour) = detour else { continue };
        let excused = working.excused(&sparse);
        let around = distances(&working.graph, detour.ports[0], UNIT, |piece| {
            detour.outside[piece.index()].then(|| working[piece].length + excused[piece.index()])
        });
        sparse.push((
            Base::Forbidden(detour.ball),
            around[detour.ports[1].index()] - detour.length,
        ));
    }
    sparse
}

/// Phase 2 for one job: its graph, with a forbidden edge or a witness for the way round the outside.
fn open_job(
    growth: &mut Growth<'_>,
    call: &mut Call,
    job: Job,
    witnesses: &mut Vec<Witness>,
) -> Working {
    let working = &call.working;
    let global = |ends: [NodeId; 2]| ends.map(|end| working.nodes.global(end));
    let uncut = |piece: &Piece| {
        piece.base().is_some() && !piece.edge().is_some_and(|edge| growth.is_removed(edge))
    };
    let mut outside: Vec<bool> = working.pieces.iter().map(uncut).collect();
    let mut pieces = Vec::new();
    for id in working.expand(&job.pieces, |body| &body.pieces) {
        let piece = &working[id];
        if std::mem::take(&mut outside[id.index()]) {
            pieces.extend(piece.base().map(|base| match base {
                Base::Input(edge) => Piece::input(growth.problem, edge),
                Base::Forbidden(ball) => Piece::forbidden(ball, global(piece.ends), piece.length),
            }));
        }
    }

    let length = |piece: PieceId| outside[piece.index()].then(|| working[piece].length);
    let around = (job.ports[0] != job.ports[1])
        .then(|| distance(&working.graph, job.ports, length))
        .flatten();
    call.detour = None;
    match around {
        Some(length) if length <= UNIT / stretch(growth) => {
            pieces.push(Piece::forbidden(job.ball, global(job.ports), length));
            call.detour = Some(Detour {
                ball: job.ball,
                ports: job.ports,
                outside,
                length,
            });
        }
        Some(_) => witnesses.push(Witness {
            ends: global(job.witness),
            pairs: job.pairs.clone(),
        }),
        None => {}
    }
    if let Some(extension) = &mut growth.balls[job.ball].extension {
        extension.detour = around.map(from_grid);
        extension.forbidden_edges = pieces.iter().filter(|piece| piece.tainted).count();
    }
    Working::new(growth.problem, pieces, &job.pairs, working.depth + 1)
}

/// 1/θ.
fn stretch(growth: &Growth<'_>) -> i64 {
    36 * growth.levels * growth.levels
}

/// Phase 3: a 2-route cut for the witnesses, in the input graph less the cut so far.
fn close(growth: &mut Growth<'_>, witnesses: Vec<Witness>) -> Result<(), Stop> {
    let pairs = needed_witnesses(growth, witnesses)?;
    if pairs.is_empty() {
        return Ok(());
    }
    let input = growth.problem;
    let edges = || (0..input.graph.edge_count()).map(EdgeId::new);
    // A cut edge becomes a loop, which keeps the ids of the others.
    let ends = |edge| {
        if growth.is_removed(edge) {
            [NodeId::new(0); 2]
        } else {
            input.graph.ends(edge)
        }
    };
    let length = |edge| {
        if growth.is_removed(edge) {
            0
        } else {
            UNIT.min(input.lengths[edge.index()] * stretch(growth))
        }
    };
    let problem = GridProblem {
        graph: Graph::new(input.graph.node_count(), edges().map(ends)),
        capacities: input.capacities.clone(),
        lengths: edges().map(length).collect(),
        routes: 2,
        pairs,
        supplied: Vec::new(),
    };
    let mut closing = Growth::new(&problem, growth.options);
    let outcome = two_routes_any_pairs::grow(&mut closing);
    for mut ball in closing.balls {
        ball.closing = true;
        ball.cut
            .iter()
            .for_each(|edge| growth.removed[edge.index()] = true);
        growth.balls.push(ball);
    }
    outcome
}

/// The witnesses of the jobs that have a pair with three routes left. The others have nothing to rule out.
fn needed_witnesses(
    growth: &Growth<'_>,
    witnesses: Vec<Witness>,
) -> Result<Vec<[NodeId; 2]>, Stop> {
    let mut counter = RouteCounter::new(&growth.problem.graph);
    let mut needed = Vec::new();
    for witness in witnesses {
        for pair in witness.pairs {
            if let Some(stop) = growth.options.control.stop() {
                return Err(stop);
            }
            if counter.count(growth.problem.pairs[pair], 3, |edge| {
                !growth.is_removed(edge)
            }) == 3
            {
                needed.push(witness.ends);
                break;
            }
        }
    }
    Ok(needed)
}
