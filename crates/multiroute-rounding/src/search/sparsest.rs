//! The search for a sparser cut: many starts, then annealing, then a cheaper cut of the same pairs.

use std::collections::HashSet;

use multiroute_graph::{EdgeId, Instance, Pair, Stop};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::balls::Balls;
use super::meter::Meter;
use super::minimum::{self, Plan};
use super::population::Found;
use super::ratio::Judge;
use super::terrain::Terrain;
use crate::paper::cut_pairs;
use crate::paper::sparsest::{Ranking, prefix_problem, sparsest_node};
use crate::{Options, RoundingError};

/// With a patience of m²/50 rounds, this allows work of 500·m³.
const WORK_PER_PATIENCE: f64 = 25_000.0;

/// What the paper's rounding had and found.
#[derive(Debug)]
pub(super) struct Start<'a> {
    pub(super) instance: &'a Instance,
    pub(super) routes: usize,
    pub(super) lengths: &'a [f64],
    pub(super) ranking: Ranking,
    /// Its cut, with the ratio as the cost.
    pub(super) found: Found,
}

/// An edge set whose ratio is no higher, and the reason if the search was stopped.
pub(super) fn improve(
    start: &Start<'_>,
    plan: Plan<'_>,
) -> Result<(Vec<EdgeId>, Option<Stop>), RoundingError> {
    let longest = start
        .lengths
        .iter()
        .copied()
        .fold(f64::MIN_POSITIVE, f64::max);
    let hints: Vec<f64> = start
        .lengths
        .iter()
        .map(|length| length / longest)
        .collect();
    let terrain = Terrain::new(start.instance, start.routes, &hints);
    let pairs: Vec<Pair> = start
        .ranking
        .iter()
        .map(|(pair, _)| start.instance.pairs()[pair.index()])
        .collect();
    let mut judge = Judge::new(
        &terrain,
        &pairs,
        start.found.clone(),
        plan.goal,
        Meter::new(plan.control),
    );
    // Annealing has no patience to run out of, so small networks get less work instead.
    let work = plan
        .work
        .min(WORK_PER_PATIENCE * plan.patience * terrain.graph.edge_count() as f64)
        / 2.0;
    let share = |percent: f64| (work * percent / 100.0) as u64;

    judge.offer(start.found.edges.clone());
    judge.offer(sparsest_node(start.instance, &terrain.graph, start.routes).edges);
    judge.meter.allow(share(20.0));
    offer_balls(&mut judge, &terrain, &pairs);
    judge.meter.allow(share(20.0));
    offer_prefixes(&mut judge, start, plan)?;
    let mut rng = ChaCha8Rng::seed_from_u64(plan.seed);
    for _ in 0..2 {
        plan.control
            .report("improving the cut", Some(judge.best.cost), None);
        judge.meter.allow(share(20.0));
        judge.anneal(&mut rng);
        judge.meter.allow(u64::MAX);
        if !judge.is_done() {
            let plan = Plan {
                work: share(10.0) as f64,
                goal: 0.0,
                ..plan
            };
            let (edges, stopped) = minimum::improve(
                &terrain,
                &judge.separated_by_best(),
                &judge.best.edges,
                plan,
            );
            judge.offer(edges);
            judge.meter.stopped = judge.meter.stopped.or(stopped);
        }
    }
    Ok((judge.best.edges, judge.meter.stopped))
}

/// A ball around each terminal, those of the pairs with the longest bundles first.
fn offer_balls(judge: &mut Judge<'_>, terrain: &Terrain, pairs: &[Pair]) {
    let mut balls = Balls::new(terrain, pairs);
    let (mut centres, mut offered) = (HashSet::new(), HashSet::new());
    for centre in pairs
        .iter()
        .flat_map(Pair::ends)
        .filter(|&centre| centres.insert(centre))
    {
        if judge.is_done() {
            return;
        }
        let edges = balls.around(centre, &mut judge.meter);
        if offered.insert(edges.clone()) {
            judge.offer(edges);
        }
    }
}

/// The paper's rounding of each prefix of the ranking. Sizes that are multiples of high powers of two
/// come first, so that a search that cannot afford them all has tried the whole range.
fn offer_prefixes(
    judge: &mut Judge<'_>,
    start: &Start<'_>,
    plan: Plan<'_>,
) -> Result<(), RoundingError> {
    let usable = start
        .ranking
        .iter()
        .take_while(|&&(_, length)| length > 0.0)
        .count();
    let mut sizes: Vec<usize> = (1..=usable).collect();
    sizes.sort_by_key(|&size| size >> size.trailing_zeros());
    let options = Options::new().with_control(plan.control.clone());
    let (nodes, edges) = (start.instance.nodes().len(), start.instance.edges().len());
    for size in sizes {
        let work = (nodes + edges) * (2 * size + 20 * size.min(nodes).isqrt()) + 1000;
        if judge.is_done() {
            break;
        }
        if judge.meter.work + work as u64 <= judge.meter.limit {
            judge.meter.add(work);
            let (pairs, lengths) =
                prefix_problem(start.routes, start.lengths, &start.ranking[..size]);
            judge.offer(
                cut_pairs(start.instance, start.routes, &lengths, &pairs, &options)?
                    .cut
                    .edges,
            );
        }
    }
    Ok(())
}
