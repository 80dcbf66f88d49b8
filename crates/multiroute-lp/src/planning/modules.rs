//! Capacity in whole modules, with traffic rerouted to fill what is bought.
//!
//! **Problem.** NP-hard. Rounding the linear program up leaves most last modules nearly empty.
//!
//! **Method.** On a small instance, a *dive* buys the fullest last module, solves again with that paid
//! for, and goes on until all purchases are whole. A search then gives back a few modules at a time,
//! makes one of them dear, and dives again. On a large instance each last module is emptied, if other
//! bundles have room for its traffic.
//!
//! **Guarantee.** None beyond serving all demands. Work is counted, so the result is the same on every run.
//! The constants were tuned on the reference rows whose optimum in modules is known.
//!
//! **Complexity.** A fixed amount of work, or a few searches for each channel that gains capacity.

use multiroute_graph::Control;
use multiroute_routing::internal::{Rung, scramble};

use super::purchase::{Purchase, UNCERTAIN, enlarged};
use super::rerouter::Rerouter;
use crate::Error;
use crate::engine::goal::serve::Serve;
use crate::engine::simplex::master::{Master, ROUGH};
use crate::engine::task::{Packing, entries};

/// The work of the search at effort 1, in the units of a master.
const WORK: f64 = 1.6e8;
/// It also ends after this many dives for each channel that bring no gain.
const PATIENCE: usize = 10;
/// The most rounds of column generation for one solve.
const ROUNDS: usize = 8;
/// A last module that is this full is bought without waiting for its turn.
const FULL: f64 = 0.9;
/// The searches that may be spent on emptying one module.
pub(super) const SEARCHES: usize = 30;

/// Empties the last modules of these channels one by one, those with the least traffic for their price first.
pub(super) fn drain(
    goal: &Serve,
    start: &Purchase,
    module: f64,
    channels: impl Iterator<Item = usize>,
    control: &Control,
) -> Packing {
    let limits = enlarged(goal, &start.added);
    let mut rerouter = Rerouter::new(&goal.task, start.packing.clone(), &limits, control);
    let mut bought: Vec<usize> = channels
        .filter(|&at| start.added[at] * goal.prices[at] > 0.0)
        .collect();
    let load = |at: usize| (module - rerouter.room[at]) / goal.prices[at];
    bought.sort_by(|&a, &b| load(a).total_cmp(&load(b)));
    for channel in bought.into_iter().take_while(|_| control.stop().is_none()) {
        let amount = (module - rerouter.room[channel]).max(UNCERTAIN * module);
        if rerouter.drain(channel, amount, SEARCHES) {
            rerouter.room[channel] -= module;
        }
    }
    rerouter.into_packing()
}

/// For any load beyond each channel's capacity, the purchase that holds it.
pub(super) type Cover<'a> = &'a (dyn Fn(&[f64]) -> Vec<Rung> + Sync);

/// The cover by multiples of one size.
pub(super) fn multiples(goal: &Serve, module: f64) -> impl Fn(&[f64]) -> Vec<Rung> + Sync {
    let rung = move |(excess, price): (&f64, &f64)| {
        // A multiple of the module may be a last place above its exact value.
        let count = (excess / module * (1.0 - 4.0 * f64::EPSILON)).ceil();
        Rung {
            added: count * module,
            below: (count - 1.0).max(0.0) * module,
            price: count * module * price,
            twin: None,
        }
    };
    move |excess| excess.iter().zip(&goal.prices).map(rung).collect()
}

/// How a search by dives goes about it.
#[derive(Clone, Copy)]
pub(super) struct Dives<'a> {
    pub(super) goal: &'a Serve<'a>,
    pub(super) cover: Cover<'a>,
    /// It ends early at this cost.
    pub(super) bound: f64,
    pub(super) seed: u64,
    pub(super) effort: f64,
    pub(super) control: &'a Control,
}

impl Dives<'_> {
    /// What a packing needs, crumbs aside.
    pub(super) fn needed(&self, packing: &Packing) -> Vec<Rung> {
        (self.cover)(&self.excess(packing))
    }

    fn excess(&self, packing: &Packing) -> Vec<f64> {
        let task = &self.goal.task;
        let excess =
            |(load, capacity): (f64, &f64)| (load * (1.0 - 0.1 * UNCERTAIN) - capacity).max(0.0);
        let loads = task.loads(entries(packing)).into_iter();
        loads.zip(&task.capacities).map(excess).collect()
    }

    /// Puts the packing of each cheaper purchase that it finds into `best`, where a failure of HiGHS leaves it.
    pub(super) fn search(self, best: &mut Packing) -> Result<(), Error> {
        let start = Purchase::new(self.goal, best.clone(), None).packing;
        let mut current = self.needed(&start);
        let mut least = cost(&current);
        if !least.is_normal() {
            return Ok(());
        }
        let mut diver = Diver {
            of: self,
            master: Master::new(self.goal, &start, least)?,
            bought: vec![0.0; current.len()],
            work: (self.effort * WORK) as usize,
            draws: self.seed,
        };
        let (mut plan, mut dear, mut idle) = (diver.bought.clone(), None, 0);
        while least > self.bound * (1.0 + UNCERTAIN)
            && idle < PATIENCE * current.len()
            && diver.goes_on()
        {
            idle += 1;
            if let Some(found) = diver.dive(&plan, dear, least * (1.0 + UNCERTAIN))? {
                if cost(&found) < least * (1.0 - UNCERTAIN) {
                    (*best, least, idle) = (diver.master.to_packing(), cost(&found), 0);
                    (self.control).report("filling the modules", Some(least), Some(self.bound));
                }
                current = found;
            }
            (plan, dear) = diver.give_back(&current);
        }
        Ok(())
    }
}

pub(super) fn cost(purchase: &[Rung]) -> f64 {
    purchase.iter().map(|rung| rung.price).sum()
}

struct Diver<'a> {
    of: Dives<'a>,
    master: Master<'a>,
    /// The capacity that the master counts as paid for, by channel.
    bought: Vec<f64>,
    work: usize,
    draws: u64,
}

impl Diver<'_> {
    fn goes_on(&self) -> bool {
        self.master.work < self.work && self.of.control.stop().is_none()
    }

    /// A number below `end`, from a fixed sequence.
    fn draw(&mut self, end: usize) -> usize {
        self.draws = self.draws.wrapping_add(1);
        (scramble(self.draws) % end as u64) as usize
    }

    /// What the same purchase adds less a few modules, and the channel of one of them.
    fn give_back(&mut self, purchase: &[Rung]) -> (Vec<f64>, Option<usize>) {
        let mut plan: Vec<f64> = purchase.iter().map(|rung| rung.added).collect();
        let mut last = None;
        for _ in 0..=self.draw(6) {
            let rungs = (self.of.cover)(&plan);
            let held: Vec<usize> = (0..plan.len())
                .filter(|&at| rungs[at].price > 0.0)
                .collect();
            if !held.is_empty() {
                let channel = held[self.draw(held.len())];
                for at in [channel].into_iter().chain(rungs[channel].twin) {
                    plan[at] = rungs[at].below;
                }
                last = Some(channel);
            }
        }
        (plan, last)
    }

    fn buy(&mut self, channel: usize, amount: f64, markup: f64) -> Result<(), Error> {
        self.bought[channel] = amount;
        (self.master).set_purchase(channel, amount, markup * self.of.goal.prices[channel])
    }

    /// From this capacity on, buys whole modules until all traffic fits, with one channel `dear`. Returns
    /// the modules that are in use then, unless they come to cost more than `limit`.
    fn dive(
        &mut self,
        plan: &[f64],
        dear: Option<usize>,
        limit: f64,
    ) -> Result<Option<Vec<Rung>>, Error> {
        for (channel, &amount) in plan.iter().enumerate() {
            self.buy(
                channel,
                amount,
                if dear == Some(channel) { 8.0 } else { 1.0 },
            )?;
        }
        while self.goes_on()
            && (self.master).solve_in_full(ROUNDS, self.work, ROUGH, self.of.control)?
        {
            let used = self.of.excess(&self.master.to_packing());
            let whole = (self.of.cover)(&used);
            let mut open: Vec<usize> = (0..used.len())
                .filter(|&at| used[at] > self.bought[at])
                .collect();
            if open.is_empty() {
                return Ok((cost(&whole) <= limit).then_some(whole));
            }
            let beyond = |&at: &usize| (used[at] - self.bought[at]) * self.of.goal.prices[at];
            let paid = cost(&(self.of.cover)(&self.bought)) + open.iter().map(beyond).sum::<f64>();
            if paid > limit && cost(&whole) > limit {
                break;
            }
            let fill =
                |at: usize| (used[at] - whole[at].below) / (whole[at].added - whole[at].below);
            open.sort_by(|&a, &b| fill(b).total_cmp(&fill(a)));
            // A long dive takes longer steps, so that it ends within the work.
            let stride = 1 + open.len() / 20;
            for (rank, at) in open.into_iter().enumerate() {
                if rank < stride || fill(at) > FULL {
                    for at in [at].into_iter().chain(whole[at].twin) {
                        self.buy(at, whole[at].added.max(used[at]).max(self.bought[at]), 1.0)?;
                    }
                }
            }
        }
        Ok(None)
    }
}
