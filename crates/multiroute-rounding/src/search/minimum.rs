//! The search for a cheaper cut of all pairs.
//!
//! Short annealing runs start from a first cut, from the lengths, and from unions of two earlier
//! results. They go in rounds, one run for each of a fixed number of annealers, so the result does not depend
//! on how many threads share them.

use multiroute_graph::{Control, EdgeId, Graph, Instance, Pair, Stop};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::annealer::{Annealer, Origin};
use super::meter::Meter;
use super::population::{Found, Population};
use super::state::State;
use super::terrain::Terrain;
use crate::Options;
use crate::isolate::isolate;

const ANNEALERS: u64 = 4;
/// No run gets more than this share of the work.
const RUN_SHARE: f64 = 1.0 / 20.0;
/// How often a run after the first round starts afresh from the lengths.
const FRESH: f64 = 0.3;

/// What a search may spend and when it may end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan<'a> {
    pub(super) work: f64,
    /// How many rounds may pass without a cheaper cut.
    pub(super) patience: f64,
    /// A capacity or ratio that is good enough.
    pub(super) goal: f64,
    pub(super) seed: u64,
    pub(super) control: &'a Control,
}

impl<'a> Plan<'a> {
    pub(super) fn new(graph: &Graph, options: &'a Options) -> Self {
        let edges = graph.edge_count() as f64;
        Self {
            work: options.effort * (2e8 + 2e5 * edges).min(1.2e9),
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
pub(super) fn first_cut(instance: &Instance, terrain: &Terrain, control: &Control) -> Vec<EdgeId> {
    let pairs = instance.pairs().iter();
    let pairs = pairs.map(|pair| (pair.ends(), pair.routes_or(terrain.routes)));
    let isolating = isolate(instance, pairs, vec![false; instance.edges().len()]);
    let isolates = |link: &EdgeId| isolating[link.index()];
    let hint = |link: &EdgeId| terrain.hints[link.index()];
    let quick: Vec<EdgeId> = terrain.edges().filter(isolates).collect();

    let all = terrain
        .edges()
        .filter(|link| isolates(link) || hint(link) > 0.0);
    let mut links: Vec<EdgeId> = all.collect();
    terrain.sort_dearest_first(&mut links);
    links.sort_by(|first, second| hint(first).total_cmp(&hint(second)));
    let needs = terrain.needs(instance.pairs());
    let Some(mut state) = State::new(terrain, &needs, &links, Meter::new(control)) else {
        return quick;
    };
    state.put_back_in_order(links);
    match state.cost() < terrain.total(&quick) {
        true => state.cut().to_vec(),
        false => quick,
    }
}

/// A cut that is no dearer than `cut`, and the reason if the search was stopped.
pub(super) fn improve(
    terrain: &Terrain,
    pairs: &[Pair],
    cut: &[EdgeId],
    plan: Plan<'_>,
) -> (Vec<EdgeId>, Option<Stop>) {
    let needs = terrain.needs(pairs);
    let Some(mut state) = State::new(terrain, &needs, cut, Meter::new(plan.control)) else {
        return (cut.to_vec(), plan.control.stop());
    };
    state.put_back();
    let mut population = Population::new(Found::new(state.cost(), state.cut().to_vec()));
    let partners = Graph::new(terrain.graph.node_count(), pairs.iter().map(Pair::ends));
    let stream = |number| {
        let mut rng = ChaCha8Rng::seed_from_u64(plan.seed);
        rng.set_stream(number);
        rng
    };
    let mut annealers: Vec<_> = (0..ANNEALERS)
        .map(|number| Annealer::new(state.clone(), &partners, stream(number)))
        .collect();
    let (mut rng, mut stopped) = (stream(ANNEALERS), state.meter.stopped);
    let (mut idle, mut work) = (0.0, 0.0);
    while work < plan.work
        && idle < plan.patience
        && population.best().cost > plan.goal
        && stopped.is_none()
    {
        plan.control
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
                .meter
                .allow((plan.work * RUN_SHARE).ceil() as u64);
            annealer.anneal(&origin, plan.goal)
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
            .map(|annealer| (annealer.state.meter.work - state.meter.work) as f64)
            .sum();
        stopped = annealers
            .iter()
            .find_map(|annealer| annealer.state.meter.stopped);
    }
    (population.best().edges.clone(), stopped)
}
