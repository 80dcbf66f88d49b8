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
use multiroute_routing::internal::scramble;

use super::purchase::{Purchase, UNCERTAIN, enlarged};
use super::rerouter::Rerouter;
use crate::Error;
use crate::engine::goal::serve::Serve;
use crate::engine::simplex::master::{Master, ROUGH};
use crate::engine::task::{Packing, entries};

/// The work of the search, in the units of a master.
const WORK: usize = 160_000_000;
/// It also ends after this many dives for each channel that bring no gain.
const PATIENCE: usize = 10;
/// The most rounds of column generation for one solve.
const ROUNDS: usize = 8;
/// A last module that is this full is bought without waiting for its turn.
const FULL: f64 = 0.9;
/// The searches that may be spent on emptying one module.
const SEARCHES: usize = 30;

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

/// Puts the packing of each cheaper purchase that it finds into `best`, where a failure of HiGHS leaves
/// it. It ends early at the cost `bound`.
pub(super) fn search(
    goal: &Serve,
    best: &mut Packing,
    module: f64,
    bound: f64,
    control: &Control,
) -> Result<(), Error> {
    let start = Purchase::new(goal, best.clone(), Some(module));
    let mut cost = start.needed_cost;
    let mut diver = Diver {
        goal,
        module,
        control,
        master: Master::new(goal, &start.packing, cost)?,
        bought: vec![0.0; goal.prices.len()],
        draws: 0,
    };
    let mut current: Vec<f64> = start
        .needed
        .iter()
        .map(|needed| (needed / module).round())
        .collect();
    let (mut plan, mut dear, mut idle) = (diver.bought.clone(), None, 0);
    while cost > bound * (1.0 + UNCERTAIN) && idle < PATIENCE * current.len() && diver.goes_on() {
        idle += 1;
        if let Some(found) = diver.dive(&plan, dear, cost * (1.0 + UNCERTAIN))? {
            if diver.cost(&found) < cost * (1.0 - UNCERTAIN) {
                (*best, cost, idle) = (diver.master.to_packing(), diver.cost(&found), 0);
                control.report("filling the modules", Some(cost), Some(bound));
            }
            current = found;
        }
        (plan, dear) = diver.give_back(&current);
    }
    Ok(())
}

struct Diver<'a> {
    goal: &'a Serve<'a>,
    module: f64,
    control: &'a Control,
    master: Master<'a>,
    /// The modules that the master counts as paid for, by channel.
    bought: Vec<f64>,
    draws: u64,
}

impl Diver<'_> {
    fn goes_on(&self) -> bool {
        self.master.work < WORK && self.control.stop().is_none()
    }

    /// A number below `end`, from a fixed sequence.
    fn draw(&mut self, end: usize) -> usize {
        self.draws += 1;
        (scramble(self.draws) % end as u64) as usize
    }

    fn cost(&self, modules: &[f64]) -> f64 {
        modules
            .iter()
            .zip(&self.goal.prices)
            .map(|(count, price)| count * self.module * price)
            .sum()
    }

    /// The same purchase less a few modules, and the channel of one of them.
    fn give_back(&mut self, modules: &[f64]) -> (Vec<f64>, Option<usize>) {
        let (mut plan, mut last) = (modules.to_vec(), None);
        for _ in 0..=self.draw(6) {
            let held: Vec<usize> = (0..plan.len())
                .filter(|&at| plan[at] * self.goal.prices[at] > 0.0)
                .collect();
            if !held.is_empty() {
                let channel = held[self.draw(held.len())];
                plan[channel] -= 1.0;
                last = Some(channel);
            }
        }
        (plan, last)
    }

    fn buy(&mut self, channel: usize, count: f64, markup: f64) -> Result<(), Error> {
        self.bought[channel] = count;
        self.master.set_purchase(
            channel,
            count * self.module,
            markup * self.goal.prices[channel],
        )
    }

    /// From these modules on, buys whole ones until all traffic fits, with one channel `dear`. Returns
    /// the modules that are in use then, unless they come to cost more than `limit`.
    fn dive(
        &mut self,
        plan: &[f64],
        dear: Option<usize>,
        limit: f64,
    ) -> Result<Option<Vec<f64>>, Error> {
        for (channel, &count) in plan.iter().enumerate() {
            self.buy(
                channel,
                count,
                if dear == Some(channel) { 8.0 } else { 1.0 },
            )?;
        }
        while self.goes_on()
            && self
                .master
                .solve_in_full(ROUNDS, WORK, ROUGH, self.control)?
        {
            let loads = self.goal.task.loads(entries(&self.master.to_packing()));
            let excess = |(load, capacity): (&f64, &f64)| {
                (load * (1.0 - 0.1 * UNCERTAIN) - capacity).max(0.0) / self.module
            };
            let used: Vec<f64> = loads
                .iter()
                .zip(&self.goal.task.capacities)
                .map(excess)
                .collect();
            let whole: Vec<f64> = used.iter().map(|used| used.ceil()).collect();
            let mut open: Vec<usize> = (0..used.len())
                .filter(|&at| whole[at] > self.bought[at])
                .collect();
            if open.is_empty() {
                return Ok((self.cost(&whole) <= limit).then_some(whole));
            }
            let paid: Vec<f64> = used
                .iter()
                .zip(&self.bought)
                .map(|(used, bought)| used.max(*bought))
                .collect();
            if self.cost(&paid) > limit && self.cost(&whole) > limit {
                break;
            }
            let fill = |at: usize| used[at] - whole[at] + 1.0;
            open.sort_by(|&a, &b| fill(b).total_cmp(&fill(a)));
            // A long dive takes longer steps, so that it ends within the work.
            let stride = 1 + open.len() / 20;
            for (rank, at) in open.into_iter().enumerate() {
                if rank < stride || fill(at) > FULL {
                    self.buy(at, whole[at], 1.0)?;
                }
            }
        }
        Ok(None)
    }
}
