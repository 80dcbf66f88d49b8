//! The search for many failures: fail too much, and put back what hurts least.
//!
//! **Method.** Simulated annealing. A move fails one more candidate, all links of a node, or a cheap cut of one
//! pair. Then the others come back, those with least damage for their cost first, until the set fits its budget.
//! Nothing comes back before that, so the budget fills up.
//!
//! **Guarantee.** None but that it keeps the worst sets that it has seen.

use multiroute_graph::{EdgeId, NodeId};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::gauge::Gauge;
use super::outage::Outage;
use super::ranking::Ranking;
use super::scenario::Weight;

/// The temperature at the start and at the end, as a share of what a move for the worse typically loses. They are
/// judgements, which met the published values that were tried, and were not tuned.
const TEMPERATURES: [f64; 2] = [0.5, 0.03];
/// The weight of the latest such move in the running mean of their logarithms. A judgement.
const MEMORY: f64 = 0.01;
/// The weight in a cut of an edge that cannot fail, and the most of one that can.
const UNCUT: u8 = 63;
const DEAREST: f64 = 16.0;

/// Wanders from the outage until the work is used up, and ranks what it passes. Those sets may hold candidates
/// that add nothing.
pub(super) fn anneal(
    gauge: Gauge,
    outage: &mut Outage,
    ranking: &mut Ranking,
    seed: u64,
) -> Option<()> {
    let (start, work) = (outage.work.spent, outage.work.left());
    let mut run = Run {
        gauge,
        outage,
        rng: ChaCha8Rng::seed_from_u64(seed),
        loaded: Vec::new(),
    };
    let (mut current, mut value) = (run.outage.failed.clone(), run.gauge.survey(run.outage)?);
    let mut typical_loss: Option<f64> = None;
    run.find_loaded()?;
    while ranking.floor() < run.outage.scenario.total {
        run.outage.go_on()?;
        run.outage.work.add(50 + current.len());
        run.fail_more();
        if run.outage.failed.len() == current.len() {
            continue;
        }
        let reached = run.shed(current.len())?;
        ranking.offer(reached, &run.outage.failed);
        let mut is_taken = reached >= value;
        if !is_taken {
            let loss = (value - reached) as f64;
            let mean = typical_loss.get_or_insert(loss.ln());
            *mean += MEMORY * (loss.ln() - *mean);
            let [hot, cold] = TEMPERATURES;
            let done = (run.outage.work.spent - start) as f64 / work as f64;
            let temperature = mean.exp() * hot * (cold / hot).powf(done);
            is_taken = run.rng.random::<f64>() < (-loss / temperature).exp();
        }
        if is_taken {
            (current, value) = (run.outage.failed.clone(), reached);
            run.find_loaded()?;
        } else {
            run.outage.set_to(&current);
        }
    }
    Some(())
}

struct Run<'r, 'a> {
    gauge: Gauge<'r>,
    outage: &'r mut Outage<'a>,
    rng: ChaCha8Rng,
    /// The candidates that may add damage to the current set, each with its load.
    loaded: Vec<(Weight, usize)>,
}

impl Run<'_, '_> {
    fn find_loaded(&mut self) -> Option<()> {
        let loads = self.gauge.loads(self.outage, 1)?.into_iter().zip(0..);
        let loaded = loads.filter(|&(load, at)| load > 0 && !self.outage.has_failed[at]);
        self.loaded = loaded.collect();
        Some(())
    }

    /// One move's failures. A node fails whole where it can, so there the moves of several are rare. The odds are
    /// judgements.
    fn fail_more(&mut self) {
        let draws = if self.outage.scenario.only_links {
            6
        } else {
            24
        };
        match self.rng.random_range(0..draws) {
            0 => self.cut_a_pair(),
            1 => self.close_nearby(usize::MAX),
            draw if draw % 2 == 0 => self.close_nearby(1),
            _ => self.fail_loaded(),
        };
    }

    /// Fails the heaviest of a few loaded candidates.
    fn fail_loaded(&mut self) -> Option<()> {
        let draws = 1 << self.rng.random_range(0..5);
        let drawn = (0..draws).filter_map(|_| self.loaded.choose(&mut self.rng));
        self.outage.fail(drawn.max_by_key(|own| own.0)?.1);
        Some(())
    }

    /// Closes so many links of a node that a failed candidate touches.
    fn close_nearby(&mut self, links: usize) -> Option<()> {
        let scenario = self.outage.scenario;
        let failed = &scenario.candidates[*self.outage.failed.choose(&mut self.rng)?];
        let link = scenario.view.link(*failed.edges.choose(&mut self.rng)?)?;
        let graph = &scenario.elements.graph;
        let node: NodeId = graph.ends(link)[self.rng.random_range(0..2)];
        let at_node = graph.neighbours(node).map(|(link, _)| link);
        let open = Vec::from_iter(at_node.filter(|&link| self.outage.is_open(link)));
        let chosen = open.choose_multiple(&mut self.rng, links.min(open.len()));
        self.close(&Vec::from_iter(chosen.copied()));
        Some(())
    }

    /// Closes a cheap cut of a pair, but for the h − 1 edges that it may keep. Heavy pairs come up more often.
    fn cut_a_pair(&mut self) -> Option<()> {
        let (scenario, rng) = (self.outage.scenario, &mut self.rng);
        let drawn = [(); 2].map(|()| rng.random_range(0..scenario.demands.len()));
        let demand = &scenario.demands[drawn[0].min(drawn[1])];
        (self.outage.count(demand.ends, demand.routes) == demand.routes).then_some(())?;
        let Outage {
            counter,
            closures,
            work,
            ..
        } = &mut *self.outage;
        let dearest = scenario.candidates[*scenario.by_cost.last()?].cost;
        let unit = scenario.candidates[*scenario.by_cost.choose(rng)?].cost;
        let unit = unit.max(dearest / DEAREST).max(f64::MIN_POSITIVE);
        let weight = |edge: EdgeId| match scenario.takers[edge.index()].first() {
            _ if closures[edge.index()] > 0 => 0,
            Some(&at) => ((scenario.candidates[at as usize].cost / unit).ceil() as u8).max(1),
            // The way through a node that routes must not share.
            None if scenario.view.link(edge).is_none() && demand.routes > 1 => 2,
            None => UNCUT,
        };
        // Turned round, the search finds the cut nearest to the other end.
        let mut ends = demand.ends;
        if scenario.view.is_symmetric() && rng.random() {
            ends.reverse();
        }
        let mut cut = counter.minimum_cut(ends, weight, |done| {
            work.add(done);
            !work.halted()
        })?;
        cut.sort_by_cached_key(|&edge| (weight(edge), rng.random::<u8>()));
        cut.truncate((cut.len() + 1).saturating_sub(demand.routes));
        self.close(&cut);
        Some(())
    }

    /// Fails a random taker of each edge that is still open.
    fn close(&mut self, edges: &[EdgeId]) {
        for &edge in edges {
            let takers = &self.outage.scenario.takers[edge.index()];
            if let Some(&at) = takers.choose(&mut self.rng)
                && self.outage.is_open(edge)
            {
                self.outage.fail(at as usize);
            }
        }
    }

    /// Puts candidates back until the set fits, and returns its damage. Those after the first `old` are the move's
    /// own, and come back last.
    fn shed(&mut self, mut old: usize) -> Option<Weight> {
        if self.outage.left() >= 0.0 {
            return self.gauge.survey(self.outage);
        }
        loop {
            let (value, losses) = self.gauge.losses(self.outage)?;
            let (candidates, failed) = (&self.outage.scenario.candidates, &self.outage.failed);
            let price = |&place: &usize| match candidates[failed[place]].cost {
                0.0 => f64::INFINITY,
                cost => losses[place] as f64 / cost,
            };
            // Ties go to the one that failed first, so a move is not undone soon.
            let cheapest = |count| (0..count).min_by(|a, b| price(a).total_cmp(&price(b)));
            let place = cheapest(old).or_else(|| cheapest(failed.len()))?;
            old = old.saturating_sub(1);
            self.outage.restore(self.outage.failed[place]);
            if self.outage.left() >= 0.0 {
                return Some(value - losses[place]);
            }
        }
    }
}
