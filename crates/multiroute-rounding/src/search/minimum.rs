//! The search for a cheaper cut of all pairs: a memetic algorithm, whose crossover is the union.
//!
//! Short annealing runs start from a first cut, from the lengths, and from unions of two earlier
//! results. They go in rounds, one run for each of a fixed number of annealers, so the result does not depend
//! on how many threads share them.

use multiroute_graph::internal::WorkBudget;
use multiroute_graph::{Control, EdgeId, Graph, Instance, Pair, Stop};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::annealer::{Annealer, Origin};
use super::context::{Context, demand_graph};
use super::population::{Found, Population};
use super::state::State;
use crate::Options;
use crate::isolate::isolate;

/// The runs of a round. The number is fixed, since results must not follow the threads, and small, since
/// each has witnesses of its own.
const ANNEALERS: u64 = 4;
/// No run gets more than this share of the work. So the work pays for five rounds at least.
const RUN_SHARE: f64 = 1.0 / 20.0;
/// How often a run after the first round starts afresh from the lengths. A judgement: with unions alone
/// the population would soon be all alike.
const FRESH: f64 = 0.3;

/// The work at an effort of 1. A judgement of what people will wait for: it grows with the network, up
/// to the times that `docs/bounds.md` lists for large ones.
const BASE_WORK: f64 = 2e8;
const WORK_PER_EDGE: f64 = 2e5;
const MOST_WORK: f64 = 1.2e9;

/// What a search may spend and when it may end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits<'a> {
    pub(super) work: f64,
    /// How many rounds may pass without a cheaper cut. It ends the search early on small networks only.
    pub(super) patience: f64,
    /// A capacity or ratio that is good enough.
    pub(super) goal: f64,
    pub(super) seed: u64,
    pub(super) control: &'a Control,
}

impl<'a> Limits<'a> {
    pub(super) fn new(graph: &Graph, options: &'a Options) -> Self {
        let edges = graph.edge_count() as f64;
        Self {
            work: options.effort * (BASE_WORK + WORK_PER_EDGE * edges).min(MOST_WORK),
            patience: options.effort * edges * edges / 50.0,
            goal: options.lower_bound * (1.0 + 1e-9),
            seed: options.seed,
            control: &options.control,
        }
    }
}

/// A cut to start from where the paper has none. One that isolates an end of each pair is there at
/// once. With it go all links that have a hint, and links return by rising hint while time lasts. The
/// cheaper of the two cuts is taken.
pub(super) fn first_cut(instance: &Instance, context: &Context, control: &Control) -> Vec<EdgeId> {
    let pairs = instance.pairs().iter();
    let pairs = pairs.map(|pair| (pair.ends(), pair.routes_or(context.routes)));
    let isolating = isolate(instance, pairs, vec![false; instance.edges().len()]);
    let isolates = |link: &EdgeId| isolating[link.index()];
    let hint = |link: &EdgeId| context.hints[link.index()];
    let quick: Vec<EdgeId> = context.edges().filter(isolates).collect();

    let all = context
        .edges()
        .filter(|link| isolates(link) || hint(link) > 0.0);
    let mut links: Vec<EdgeId> = all.collect();
    context.sort_dearest_first(&mut links);
    links.sort_by(|first, second| hint(first).total_cmp(&hint(second)));
    let needs = context.needs(instance.pairs());
    let Some(mut state) = State::new(context, &needs, &links, WorkBudget::new(control)) else {
        return quick;
    };
    state.put_back_in_order(links);
    match state.cost() < context.total(&quick) {
        true => state.cut().to_vec(),
        false => quick,
    }
}

/// A cut that is no dearer than `cut`, and the reason if the search was stopped.
pub(super) fn improve(
    context: &Context,
    pairs: &[Pair],
    cut: &[EdgeId],
    limits: Limits<'_>,
) -> (Vec<EdgeId>, Option<Stop>) {
    let needs = context.needs(pairs);
    let Some(mut state) = State::new(context, &needs, cut, WorkBudget::new(limits.control)) else {
        return (cut.to_vec(), limits.control.stop());
    };
    state.put_back();
    let mut population = Population::new(Found::new(state.cost(), state.cut().to_vec()));
    let demand_graph = demand_graph(context.graph.node_count(), pairs);
    let stream = |number| {
        let mut rng = ChaCha8Rng::seed_from_u64(limits.seed);
        rng.set_stream(number);
        rng
    };
    let mut annealers: Vec<_> = (0..ANNEALERS)
        .map(|number| Annealer::new(state.clone(), &demand_graph, stream(number)))
        .collect();
    let (mut rng, mut stopped) = (stream(ANNEALERS), state.work.stopped);
    let (mut idle, mut work) = (0.0, 0.0);
    while work < limits.work
        && idle < limits.patience
        && population.best().cost > limits.goal
        && stopped.is_none()
    {
        limits
            .control
            .report("improving the cut", Some(population.best().cost), None);
        let origin = |annealer| match annealer {
            0 if work == 0.0 => Origin::Edges(population.best().edges.clone()),
            0 if idle == 0.0 => Origin::Best(population.best().edges.clone()),
            _ if work == 0.0 || rng.random_bool(FRESH) => Origin::Hints,
            _ => Origin::Edges(population.union_of_two(&mut rng)),
        };
        let origins: Vec<Origin> = (0..ANNEALERS).map(origin).collect();
        let run = |(annealer, origin): (&mut Annealer<'_>, Origin)| {
            annealer
                .state
                .work
                .allow((limits.work * RUN_SHARE).ceil() as u64);
            annealer.anneal(&origin, limits.goal)
        };
        let results: Vec<Found> = annealers.par_iter_mut().zip(origins).map(run).collect();
        let before = population.best().cost;
        results
            .into_iter()
            .for_each(|found| population.insert(found));
        idle = if population.best().cost < before * (1.0 - 1e-12) {
            0.0
        } else {
            idle + 1.0
        };
        work = annealers
            .iter()
            .map(|annealer| (annealer.state.work.spent - state.work.spent) as f64)
            .sum();
        stopped = annealers
            .iter()
            .find_map(|annealer| annealer.state.work.stopped);
    }
    (population.best().edges.clone(), stopped)
}
