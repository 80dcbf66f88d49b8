//! Bundles for all demands under a cost for each link's load: whole modules and setup costs, or a capacity
//! that nothing may exceed.
//!
//! **Problem.** Leave out the least demand, and then pay the least. Both are NP-hard.
//!
//! **Method.** Ruin and recreate. An attempt takes demands off a few links until each needs a module less, or
//! pushes in a demand that was left out (`ruin`). It lays them again on the bundles that need least bought, and
//! may push others aside for them (`recreate`). Annealing accepts the result or not (`annealer`). Two chains of
//! different temperaments run side by side, and the one that does better is kept.
//!
//! The constants of these modules were chosen in short runs on the SNDlib networks, with their own modules.
//!
//! **Guarantee.** Every bundle obeys all rules, and loads fit exactly. The plan is no worse than the start. Work
//! is counted, so the result does not depend on the machine or the number of threads.
//!
//! **Complexity.** A fixed amount of work times the effort, and less on a small network. Laying a demand is one
//! search of the oracle, and one look at each channel.

pub(crate) mod market;

mod annealer;
mod catalogue;
mod dice;
mod ledger;
mod plan;
mod recreate;
mod ruin;

use multiroute_graph::Control;
use rayon::prelude::*;

use self::annealer::Annealer;
use self::market::Market;
use crate::network::column::Column;

/// The work of one chain at effort 1, which takes some seconds.
const WORK: f64 = 1e9;
/// A small network gets this much for the square of demands times channels, and no less than the second.
const WORK_BY_SIZE: [f64; 2] = [600.0, 3e5];
/// Each round has this share of the work. The leading chain and the other start it at these parts of the full heat.
const ROUNDS: [(f64, [f64; 2]); 3] = [(0.35, [1.0, 1.0]), (0.35, [0.3, 1.0]), (0.3, [0.15, 0.5])];
/// Progress is reported so many times in a round.
const REPORTS: usize = 4;

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Provisioning<'a> {
    /// Whether a demand may ride on several bundles.
    pub splits: bool,
    /// Whether a plan that leaves demands out is an answer.
    pub may_leave_out: bool,
    /// Bundles to start from. If demands may be split, each one's amounts add up to it exactly.
    pub start: &'a [(Column, f64)],
    /// By channel, about what a unit of load costs in the long run.
    pub guide: &'a [f64],
    /// The search ends at this cost or, if it may leave demands out, at so much of them.
    pub bound: f64,
    /// Seeds the search.
    pub seed: u64,
    /// Multiplies its work.
    pub effort: f64,
    /// Stops it.
    pub control: &'a Control,
}

/// The best plan that was found.
#[derive(Clone, Debug)]
pub struct Provision {
    /// The bundles of the demands that are carried, with their amounts.
    pub packing: Vec<(Column, f64)>,
    /// The commodities that found no room.
    pub left_out: Vec<usize>,
}

/// Searches for the best plan, and tells `report` now and then how much that leaves out and what it costs.
pub fn provision(market: &Market, settings: &Provisioning, report: impl Fn(f64, f64)) -> Provision {
    let size = (market.demands.len() * market.places.len()) as f64;
    let work = settings.effort * (WORK_BY_SIZE[0] * size * size).clamp(WORK_BY_SIZE[1], WORK);
    let start = |chain: usize| Annealer::new(market, settings, chain);
    let mut chains: [Annealer; 2] = rayon::join(|| start(0), || start(1)).into();
    let is_over = |chains: &[Annealer; 2]| {
        work * size == 0.0
            || chains.iter().any(Annealer::is_done)
            || settings.control.stop().is_some()
    };
    let leader =
        |chains: &[Annealer; 2]| usize::from(chains[1].best().score < chains[0].best().score);
    for (round, (share, heat)) in ROUNDS.into_iter().enumerate() {
        // The better temperament goes on alone, from the best plan and at first also from the other's.
        let best = leader(&chains);
        if round > 0 {
            let (plan, temperament) = (chains[best].best().clone(), chains[best].temperament);
            for (at, chain) in chains.iter_mut().enumerate() {
                chain.temperament = temperament;
                if at == best || round + 1 == ROUNDS.len() {
                    chain.adopt(plan.clone());
                }
            }
        }
        for (at, chain) in chains.iter_mut().enumerate() {
            chain.reheat(share * work, heat[usize::from(at != best)]);
        }
        for part in 1..=REPORTS {
            if is_over(&chains) {
                break;
            }
            chains.par_iter_mut().enumerate().for_each(|(at, chain)| {
                if (round, part, at) == (0, 1, 0) {
                    chain.start_greedily();
                }
                chain.run(part as f64 / REPORTS as f64);
            });
            let score = chains[leader(&chains)].best().score;
            report(score.left_out, score.cost);
        }
    }
    let (best, [first, second]) = (leader(&chains), chains);
    let plan = if best == 0 { first } else { second }.finish();
    let mut packing: Vec<(Column, f64)> = plan.pieces.into_iter().flatten().collect();
    packing.sort_by_key(|(column, _)| (column.commodity, column.fingerprint));
    packing.dedup_by(|later, first| {
        let is_same =
            later.0.commodity == first.0.commodity && later.0.channels == first.0.channels;
        first.1 += if is_same { later.1 } else { 0.0 };
        is_same
    });
    Provision {
        packing,
        left_out: plan.left_out,
    }
}
