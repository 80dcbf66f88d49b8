//! The search for a sparser cut: many starts, then annealing, then a cheaper cut of the same pairs.

use std::collections::HashSet;

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{EdgeId, Instance, Pair, Stop};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::balls::Balls;
use super::connectivity::Connectivity;
use super::context::Context;
use super::minimum::{self, Limits};
use super::ratio::RatioSearch;
use crate::lengths::grid::FEASIBILITY_TOLERANCE;
use crate::paper::cut_pairs;
use crate::paper::sparsest::{Ranking, prefix_problem, sparsest_node};
use crate::{Options, RoundingError};

/// With a patience of m²/50 rounds, this allows work of 500·m³. A judgement, which keeps the search short
/// on networks of a few dozen edges.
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
    let context = Context::new(start.instance, start.routes, &hints);
    let limits = Limits::new(&context.graph, options);
    let mut work = WorkBudget::new(limits.control);
    let node_cut = sparsest_node(start.instance, &context.graph, start.routes).edges;
    let mut pairs = start.instance.pairs().to_vec();
    let (connectivity, first) = if let Some((ranking, edges)) = &start.paper {
        pairs = ranking.iter().map(|(id, _)| pairs[id.index()]).collect();
        (None, edges)
    } else {
        if start.budget.is_some() {
            let mut has_routes = context
                .view
                .decide_routes(&pairs, start.routes, |_| true, limits.control)
                .into_iter();
            pairs.retain(|_| has_routes.next() == Some(Some(true)));
        }
        pairs.retain(|pair| pair.demand > 0.0);
        pairs.sort_by(|first, second| second.demand.total_cmp(&first.demand));
        let rule = start.instance.rule_beyond_paper(start.routes);
        let connectivity =
            rule.map(|_| Connectivity::new(&context, context.needs(&pairs), &mut work));
        if matches!(connectivity, Some(None)) || pairs.is_empty() {
            return Ok((Vec::new(), limits.control.stop()));
        }
        (connectivity.flatten(), &node_cut)
    };
    let mut search = RatioSearch::new(
        &context,
        &pairs,
        connectivity,
        start.budget,
        limits.goal,
        work,
    );
    if start.budget.is_none() {
        search.start_from(first.clone());
    }
    // Annealing has no patience to run out of, so small networks get less work instead.
    let work = limits
        .work
        .min(WORK_PER_PATIENCE * limits.patience * context.graph.edge_count() as f64)
        / 2.0;
    // A fifth each for balls and prefixes, then twice a fifth for annealing and a tenth for a cheaper cut.
    let share = |percent: f64| (work * percent / 100.0) as u64;

    search.offer(first.clone());
    search.offer(node_cut);
    search.work.allow(share(20.0));
    offer_balls(&mut search, &context, &pairs);
    search.work.allow(share(20.0));
    match &start.paper {
        Some((ranking, _)) => offer_prefixes(&mut search, start, ranking, limits)?,
        None => offer_longest(&mut search, &context),
    }
    let mut rng = ChaCha8Rng::seed_from_u64(limits.seed);
    for _ in 0..2 {
        limits.control.report(
            "improving the cut",
            start.budget.is_none().then_some(search.best.cost),
            None,
        );
        search.work.allow(share(20.0));
        search.anneal(&mut rng);
        search.work.allow(u64::MAX);
        if !search.is_done() && !search.best.edges.is_empty() {
            let limits = Limits {
                work: share(10.0) as f64,
                goal: 0.0,
                ..limits
            };
            let (edges, stopped) = minimum::improve(
                &context,
                &search.separated_by_best(),
                &search.best.edges,
                limits,
            );
            search.offer(edges);
            search.work.stopped = search.work.stopped.or(stopped);
        }
    }
    Ok((search.best.edges, search.work.stopped))
}

/// A ball around each terminal, in the order of the pairs.
fn offer_balls(search: &mut RatioSearch<'_>, context: &Context, pairs: &[Pair]) {
    let mut balls = Balls::new(context, pairs);
    let (mut centres, mut offered) = (HashSet::new(), HashSet::new());
    for (centre, routes) in pairs
        .iter()
        .flat_map(|pair| pair.ends().map(|end| (end, pair.routes_or(context.routes))))
        .filter(|&centre| centres.insert(centre))
    {
        if search.is_done() {
            return;
        }
        let (edges, split) = balls.around(centre, routes, &mut search.work);
        if offered.insert(edges.clone()) {
            search.likely = split;
            search.offer(edges);
        }
    }
}

/// The links that are longer than a threshold, for thresholds that add at least an eighth each time.
fn offer_longest(search: &mut RatioSearch<'_>, context: &Context) {
    let hint = |link: &EdgeId| context.hints[link.index()];
    let mut links: Vec<EdgeId> = context.edges().filter(|link| hint(link) > 0.0).collect();
    links.sort_by(|first, second| hint(second).total_cmp(&hint(first)));
    let (mut size, mut offered) = (0, 0);
    for equals in links.chunk_by(|first, second| hint(first) - hint(second) < FEASIBILITY_TOLERANCE)
    {
        size += equals.len();
        if (size > offered + offered / 8 || size == links.len()) && !search.is_done() {
            search.offer(links[..size].to_vec());
            offered = size;
        }
    }
}

/// An estimate of the work of rounding for k pairs, which the paper's algorithms do not count: 2k + 20√k
/// passes over the network, and a fixed part. It is a rough fit whose data were not kept. It only decides
/// how many prefixes are tried.
fn rounding_work(nodes: usize, edges: usize, pairs: usize) -> usize {
    (nodes + edges) * (2 * pairs + 20 * pairs.min(nodes).isqrt()) + 1000
}

/// The paper's rounding of each prefix of the ranking. Sizes that are multiples of high powers of two
/// come first, so that a search that cannot afford them all has tried the whole range.
fn offer_prefixes(
    search: &mut RatioSearch<'_>,
    start: &Start<'_>,
    ranking: &Ranking,
    limits: Limits<'_>,
) -> Result<(), RoundingError> {
    let usable = ranking
        .iter()
        .take_while(|&&(_, length)| length > 0.0)
        .count();
    let mut sizes: Vec<usize> = (1..=usable).collect();
    sizes.sort_by_key(|&size| size >> size.trailing_zeros());
    let options = Options::new().with_control(limits.control.clone());
    let (nodes, edges) = (start.instance.nodes().len(), start.instance.edges().len());
    for size in sizes {
        let work = rounding_work(nodes, edges, size);
        if search.is_done() {
            break;
        }
        if search.work.spent + work as u64 <= search.work.limit {
            search.work.add(work);
            let (pairs, lengths) = prefix_problem(start.routes, start.lengths, &ranking[..size]);
            search.offer(
                cut_pairs(start.instance, start.routes, &lengths, &pairs, &options)?
                    .cut
                    .edges,
            );
        }
    }
    Ok(())
}
