//! The search for a sparser cut: many starts, then annealing, then a cheaper cut of the same pairs.

use std::collections::HashSet;

use multiroute_graph::{EdgeId, Instance, Pair, Stop};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::balls::Balls;
use super::census::Census;
use super::meter::Meter;
use super::minimum::{self, Plan};
use super::ratio::Judge;
use super::terrain::Terrain;
use crate::lengths::grid::NOISE;
use crate::paper::cut_pairs;
use crate::paper::sparsest::{Ranking, prefix_problem, sparsest_node};
use crate::{Options, RoundingError};

/// With a patience of m²/50 rounds, this allows work of 500·m³.
const WORK_PER_PATIENCE: f64 = 25_000.0;

/// What the search starts from.
#[derive(Debug)]
pub(super) struct Start<'a> {
    pub(super) instance: &'a Instance,
    pub(super) routes: usize,
    pub(super) lengths: &'a [f64],
    /// The ranking and the cut of the paper's rounding, unless a rule bars that.
    pub(super) paper: Option<(Ranking, Vec<EdgeId>)>,
    /// With one, the search is for the most demand that so much capacity exposes.
    pub(super) budget: Option<f64>,
}

/// An edge set whose ratio is no higher than the paper's, and the reason if the search was stopped.
pub(super) fn improve(
    start: &Start<'_>,
    options: &Options,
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
    let plan = Plan::new(&terrain.graph, options);
    let mut meter = Meter::new(plan.control);
    let node_cut = sparsest_node(start.instance, &terrain.graph, start.routes).edges;
    let mut pairs = start.instance.pairs().to_vec();
    let (census, first) = if let Some((ranking, edges)) = &start.paper {
        pairs = ranking.iter().map(|(id, _)| pairs[id.index()]).collect();
        (None, edges)
    } else {
        if start.budget.is_some() {
            let mut has_routes = terrain
                .view
                .has_routes(&pairs, start.routes, |_| true)
                .into_iter();
            pairs.retain(|_| has_routes.next() == Some(true));
        }
        pairs.retain(|pair| pair.demand > 0.0);
        pairs.sort_by(|first, second| second.demand.total_cmp(&first.demand));
        let rule = start.instance.rule_beyond_paper(start.routes);
        let census = rule.map(|_| Census::new(&terrain, terrain.needs(&pairs), &mut meter));
        if matches!(census, Some(None)) || pairs.is_empty() {
            return Ok((Vec::new(), None));
        }
        (census.flatten(), &node_cut)
    };
    let mut judge = Judge::new(&terrain, &pairs, census, start.budget, plan.goal, meter);
    if start.budget.is_none() {
        judge.start_from(first.clone());
    }
    // Annealing has no patience to run out of, so small networks get less work instead.
    let work = plan
        .work
        .min(WORK_PER_PATIENCE * plan.patience * terrain.graph.edge_count() as f64)
        / 2.0;
    let share = |percent: f64| (work * percent / 100.0) as u64;

    judge.offer(first.clone());
    judge.offer(node_cut);
    judge.meter.allow(share(20.0));
    offer_balls(&mut judge, &terrain, &pairs);
    judge.meter.allow(share(20.0));
    match &start.paper {
        Some((ranking, _)) => offer_prefixes(&mut judge, start, ranking, plan)?,
        None => offer_longest(&mut judge, &terrain),
    }
    let mut rng = ChaCha8Rng::seed_from_u64(plan.seed);
    for _ in 0..2 {
        plan.control.report(
            "improving the cut",
            start.budget.is_none().then_some(judge.best.cost),
            None,
        );
        judge.meter.allow(share(20.0));
        judge.anneal(&mut rng);
        judge.meter.allow(u64::MAX);
        if !judge.is_done() && !judge.best.edges.is_empty() {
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

/// A ball around each terminal, in the order of the pairs.
fn offer_balls(judge: &mut Judge<'_>, terrain: &Terrain, pairs: &[Pair]) {
    let mut balls = Balls::new(terrain, pairs);
    let (mut centres, mut offered) = (HashSet::new(), HashSet::new());
    for (centre, routes) in pairs
        .iter()
        .flat_map(|pair| pair.ends().map(|end| (end, pair.routes_or(terrain.routes))))
        .filter(|&centre| centres.insert(centre))
    {
        if judge.is_done() {
            return;
        }
        let (edges, split) = balls.around(centre, routes, &mut judge.meter);
        if offered.insert(edges.clone()) {
            judge.likely = split;
            judge.offer(edges);
        }
    }
}

/// The links that are longer than a threshold, for thresholds that add at least an eighth each time.
fn offer_longest(judge: &mut Judge<'_>, terrain: &Terrain) {
    let hint = |link: &EdgeId| terrain.hints[link.index()];
    let mut links: Vec<EdgeId> = terrain.edges().filter(|link| hint(link) > 0.0).collect();
    links.sort_by(|first, second| hint(second).total_cmp(&hint(first)));
    let (mut size, mut offered) = (0, 0);
    for equals in links.chunk_by(|first, second| hint(first) - hint(second) < NOISE) {
        size += equals.len();
        if (size > offered + offered / 8 || size == links.len()) && !judge.is_done() {
            judge.offer(links[..size].to_vec());
            offered = size;
        }
    }
}

/// The paper's rounding of each prefix of the ranking. Sizes that are multiples of high powers of two
/// come first, so that a search that cannot afford them all has tried the whole range.
fn offer_prefixes(
    judge: &mut Judge<'_>,
    start: &Start<'_>,
    ranking: &Ranking,
    plan: Plan<'_>,
) -> Result<(), RoundingError> {
    let usable = ranking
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
            let (pairs, lengths) = prefix_problem(start.routes, start.lengths, &ranking[..size]);
            judge.offer(
                cut_pairs(start.instance, start.routes, &lengths, &pairs, &options)?
                    .cut
                    .edges,
            );
        }
    }
    Ok(())
}
