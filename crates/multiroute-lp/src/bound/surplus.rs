//! A bound on the sparsest cut for networks of any size: program (11) with the rows of (1).
//!
//! **Problem.** With y the share by which a pair is exposed, find the least c·x such that Σ d·y = 1
//! and x(q) ≥ (j − h + 1)·y for each j-bundle q of a pair.
//!
//! **Method.** The engines solve its packing side, in which every pair gets the same share of its demand
//! in Σ (j − h + 1)·amount. The amounts are then the multipliers of a proof with one case.
//!
//! **Complexity.** That of program (11).

use std::collections::HashMap;

use multiroute_graph::{
    BoundProof, Bundle, EdgeId, ExactSum, Instance, Link, LinkId, Program, ProofCase, ProofRow,
    Stop,
};
use multiroute_routing::internal::{Capacities, Network};

use super::objective::DemandTotals;
use crate::engine::goal::concurrent::Concurrent;
use crate::engine::incumbent::Incumbent;
use crate::engine::optimise;
use crate::engine::task::Task;
use crate::engine::witness::witnesses;
use crate::{Error, Options};

/// A bound on the ratio of every cut, which is at least that of program (11) once the gap is closed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurplusBound {
    /// No cut is sparser.
    pub ratio: f64,
    /// The witness of that.
    pub proof: BoundProof,
    /// The packing that it is made of, which is a good start for a [`BranchAndCut`](crate::BranchAndCut).
    pub bundles: Vec<Bundle>,
    /// One for each edge, to guide a search for cuts.
    pub lengths: Vec<f64>,
    /// Why the run ended short of its gap, if it was stopped.
    pub stopped: Option<Stop>,
    /// Why it ended short of its gap, if HiGHS failed.
    pub failure: Option<String>,
}

impl SurplusBound {
    /// Solves the program for all pairs of the instance, under its rules.
    ///
    /// # Errors
    ///
    /// If `routes` is 0, the gap is out of range, no pair has demand, or there are risk groups or limits.
    pub fn new(instance: &Instance, routes: usize, options: &Options) -> Result<Self, Error> {
        crate::check_question(instance, Program::Cut, routes)?;
        crate::check_question(instance, Program::Concurrent, routes)?;
        let _span = tracing::info_span!("surplus bound", routes).entered();
        let gap = options.checked_gap(instance, routes)?;
        let network = Network::new(instance, routes, Capacities::Pooled, |pair| {
            pair.demand > 0.0
        });
        let goal = Concurrent {
            task: Task::new(&network),
            counts_surplus: true,
        };
        let report = |_, _| options.control.report("packing wider bundles", None, None);
        let mut best = Incumbent::new(&goal, options.control.clone(), &report);
        let solution = optimise(&mut best, options.engine, gap).complete(witnesses(&goal, best));
        Ok(Self {
            ratio: solution.relaxation.lower,
            proof: proof(instance, &solution.bundles, solution.relaxation.lower),
            bundles: solution.bundles,
            lengths: solution.lengths,
            stopped: solution.stopped,
            failure: solution.failure,
        })
    }

    /// The most demand of the same instance that edges of this total capacity can expose, by the same
    /// witness.
    pub fn most_exposed(&self, instance: &Instance, budget: f64) -> f64 {
        let totals = DemandTotals::new(instance);
        let mut protected = totals.total.clone();
        if self.ratio * protected.round_down() <= budget {
            return totals.exposed(0.0);
        }
        protected.add(-ExactSum::from(budget).divide_up(&self.ratio.into()));
        totals.exposed(totals.divisor.round_up(protected.round_down().max(0.0)))
    }
}

/// Each edge that the bundles use is a span of its own.
fn proof(instance: &Instance, bundles: &[Bundle], price: f64) -> BoundProof {
    let (mut spans, mut positions) = (Vec::new(), HashMap::new());
    let mut span = |&id: &EdgeId| {
        *positions.entry(id).or_insert_with(|| {
            let edge = &instance.edges()[id.index()];
            spans.push(Link::new([edge.source, edge.target], vec![id]));
            LinkId::new(spans.len() - 1)
        })
    };
    let row = |bundle: &Bundle| ProofRow::Exposed {
        pair: bundle.pair,
        row: Box::new(ProofRow::Bundle {
            ends: instance.pairs()[bundle.pair.index()].ends(),
            paths: Vec::from_iter(
                bundle
                    .paths
                    .iter()
                    .map(|path| path.iter().map(&mut span).collect()),
            ),
        }),
    };
    let rows = bundles.iter().map(row).collect();
    let amounts = bundles.iter().map(|bundle| bundle.amount);
    let case = ProofCase::new(amounts.enumerate().collect(), None);
    let ceiling = (price * DemandTotals::new(instance).total.round_up()).next_up();
    let mut proof = BoundProof::new(spans, rows, ceiling, vec![case]);
    proof.price = Some(price);
    proof
}
