//! Simulated annealing over cuts that need all their edges, with moves that ruin and recreate.
//!
//! A move first perturbs the cut, in one of two ways, and then puts edges back in a noisy order:
//!
//! - *Ruin*: remove the edges around a few nodes beside the cut. The nodes are then free to join other
//!   groups, and the edges that stay between groups are chosen anew.
//! - *Re-cut*: restore a few edges of the cut, and separate each pair that regains its routes by a
//!   minimum cut in what is left. This moves a whole boundary at once.
//!
//! The constants are judgements, which `cargo xtask cut-quality` tests together. Which kind and size of
//! move suits a network is not known in advance, so both are drawn from a wide range.

use std::ops::Range;

use multiroute_graph::{EdgeId, Graph, NodeId};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::cheap_cut::Bias;
use super::context::NeedId;
use super::core::Core;
use super::population::Found;
use super::state::State;

/// The moves of one run, for each edge of its first cut. Runs are short, since the population gains from
/// having many.
const MOVES_PER_EDGE: usize = 10;
/// The range of a run's first temperature, in mean capacities of a cut edge.
const TEMPERATURES: Range<f64> = 0.15..1.0;
/// The first temperature of a run that polishes the best cut. It is below that range, so the run stays near
/// the cut.
const POLISHING_TEMPERATURE: f64 = 0.08;

/// How often a move reopens the cut instead of ruining it.
const REOPEN: f64 = 0.6;
/// How often a move grows a core, and how often one that does not favours the edge that it starts from.
const FAVOURING: f64 = 0.3;
/// The most nodes of a core, of a patch that is reopened, and of one that is ruined.
const CORE_SIZE: f64 = 16.0;
const REOPENED_SIZE: f64 = 24.0;
const RUINED_SIZE: f64 = 4.0;
/// How much dearer an edge within the core looks to a re-cut.
const FAVOUR: f64 = 4.0;

/// What an annealing run starts from.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    /// Every edge that has a hint, put back with the smallest hints first.
    Hints,
    /// These edges, put back with the dearest first.
    Edges(Vec<EdgeId>),
    /// The best cut so far, which is only warmed a little.
    Best(Vec<EdgeId>),
}

#[derive(Debug)]
pub(super) struct Annealer<'a> {
    pub(super) state: State<'a>,
    core: Core<'a>,
    rng: ChaCha8Rng,
    candidates: Vec<(f64, EdgeId)>,
}

impl<'a> Annealer<'a> {
    /// `demand_graph` has the state's pairs as its edges.
    pub(super) fn new(state: State<'a>, demand_graph: &'a Graph<NeedId>, rng: ChaCha8Rng) -> Self {
        Self {
            core: Core::new(&state.context.graph, demand_graph),
            state,
            rng,
            candidates: Vec::new(),
        }
    }

    /// The cheapest cut of one run. It cools from a random temperature, and ends after some moves for each
    /// edge of the cut, at the `goal`, or when the work budget ends.
    pub(super) fn anneal(&mut self, origin: &Origin, goal: f64) -> Found {
        self.restart(origin);
        let mut best = self.found();
        let mut cost = best.cost;
        let temperature = match origin {
            Origin::Best(_) => POLISHING_TEMPERATURE,
            _ => {
                TEMPERATURES.start * (TEMPERATURES.end / TEMPERATURES.start).powf(self.rng.random())
            }
        };
        let temperature = temperature * cost / best.edges.len() as f64;
        let moves = MOVES_PER_EDGE * best.edges.len();
        let work = self.state.work.left();
        for done in 0..moves {
            if best.cost <= goal || self.state.work.halted() {
                break;
            }
            let left =
                (1.0 - done as f64 / moves as f64).min(self.state.work.left() as f64 / work as f64);
            let allowed =
                cost * (1.0 + 1e-12) - temperature * left * (1.0 - self.rng.random::<f64>()).ln();
            let accepted = self.try_move(allowed);
            self.state.commit_or_undo(accepted);
            cost = self.state.cost();
            if cost < best.cost {
                best = self.found();
            }
        }
        best
    }

    fn found(&self) -> Found {
        Found::new(self.state.cost(), self.state.cut().to_vec())
    }

    /// If the work budget ends before the new cut is complete, the old one stays.
    fn restart(&mut self, origin: &Origin) {
        let (context, bias) = (self.state.context, Bias::random(&mut self.rng));
        let hint = |edge: EdgeId| context.hints[edge.index()];
        let power = self.rng.random::<f64>();
        match origin {
            Origin::Hints => self
                .state
                .replace(context.edges().filter(|&edge| hint(edge) > 0.0)),
            Origin::Edges(edges) | Origin::Best(edges) => self.state.replace(edges.iter().copied()),
        }
        let worth = |edge| match origin {
            Origin::Hints => context.capacity(edge).powf(power) / (hint(edge) + 0.01),
            _ => context.capacity(edge),
        };
        self.core.clear();
        let complete = self.separate_all(bias)
            && self.put_back(f64::INFINITY, |edge| worth(edge) * bias.of(context, edge));
        self.state.commit_or_undo(complete);
    }

    /// False if the move led to no cut that costs at most `allowed`.
    fn try_move(&mut self, allowed: f64) -> bool {
        let context = self.state.context;
        let &seed = self
            .state
            .cut()
            .choose(&mut self.rng)
            .expect("an empty cut meets every goal");
        let bias = Bias::random(&mut self.rng);
        self.state.work.add(50);
        self.perturb(seed);
        self.separate_all(bias)
            && self.put_back(allowed, |edge| {
                context.capacity(edge) * bias.of(context, edge)
            })
    }

    /// Ruins or reopens the cut near one of its edges, around a core or around a plain patch of nodes.
    fn perturb(&mut self, seed: EdgeId) {
        let ends = self.state.context.graph.ends(seed);
        let centre = ends[self.rng.random_range(0..2)];
        let reopen = self.rng.random_bool(REOPEN);
        self.core.clear();
        if self.rng.random_bool(FAVOURING) {
            let size = 1 + self.random_size(CORE_SIZE);
            self.core.add(centre);
            self.core.grow(size, &mut self.rng, &mut self.state.work);
            for edge in self
                .core
                .edges()
                .filter(|&edge| !reopen || self.core.holds(edge))
            {
                self.state.set_removed(edge, !self.core.holds(edge));
            }
            return;
        }
        if self.rng.random_bool(FAVOURING) {
            ends.into_iter().for_each(|end| self.core.add(end));
        }
        if reopen {
            let size = self.random_size(REOPENED_SIZE) - 1;
            self.state.set_removed(seed, false);
            self.set_patch(centre, size, false);
        } else {
            let size = self.random_size(RUINED_SIZE);
            self.set_patch(centre, size, true);
        }
    }

    /// A size from 1 to `most`, with each doubling as likely as the next.
    fn random_size(&mut self, most: f64) -> usize {
        (most + 1.0).powf(self.rng.random()) as usize
    }

    fn set_patch(&mut self, centre: NodeId, size: usize, removed: bool) {
        let context = self.state.context;
        for node in context.patch(centre, size).into_iter().take(size) {
            context
                .graph
                .neighbours(node)
                .for_each(|(edge, _)| self.state.set_removed(edge, removed));
        }
    }

    /// Makes the cut valid again. False if the work budget ends first. The cost on the way says little,
    /// since a later cut may let the dear edges of an earlier one go back.
    fn separate_all(&mut self, bias: Bias) -> bool {
        let context = self.state.context;
        let bias = |edge| {
            if self.core.holds(edge) {
                FAVOUR
            } else {
                bias.of(context, edge)
            }
        };
        while let Some(pair) = self.state.connected_pair() {
            if self.state.work.halted() {
                return false;
            }
            self.state.separate(pair, bias, &mut self.rng);
        }
        true
    }

    /// Tries to restore each edge: those within the core, then the others by falling priority. False as
    /// soon as those that must stay cost more than `allowed`.
    fn put_back(&mut self, allowed: f64, priority: impl Fn(EdgeId) -> f64) -> bool {
        let (state, mut needed) = (&mut self.state, 0.0);
        self.candidates.clear();
        for place in 0..state.cut().len() {
            let edge = state.cut()[place];
            if state.is_needed(edge) {
                needed += state.context.capacity(edge);
            } else {
                self.candidates.push((
                    if self.core.holds(edge) {
                        f64::INFINITY
                    } else {
                        priority(edge)
                    },
                    edge,
                ));
            }
        }
        self.candidates.sort_unstable_by(|first, second| {
            second.0.total_cmp(&first.0).then(first.1.cmp(&second.1))
        });
        state.work.add(8 * self.candidates.len());
        for &(_, edge) in &self.candidates {
            if state.is_needed(edge) || !state.try_restore(edge) {
                needed += state.context.capacity(edge);
            }
            if needed > allowed || state.work.halted() {
                return false;
            }
        }
        needed <= allowed
    }
}
