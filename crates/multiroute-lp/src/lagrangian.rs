//! The first-order engine: an augmented Lagrangian over bundles.
//!
//! **Problem.** Reach a given gap on instances whose master program is too slow for the simplex
//! method, and give that method a good start on the others.
//!
//! **Method.** Capacities become penalties: a link's length is max(0, μ + ρ·(usage − 1)), where μ
//! is its multiplier. A round prices all commodities at these lengths, then sweeps over the bundles
//! several times. A sweep moves flow to each commodity's best bundle and resizes each bundle, and
//! between sweeps the multipliers move towards the lengths. For (11) the amounts stay at the
//! demands, and the "1" is the congestion, at the level that keeps the lengths' volume fixed.
//!
//! **Guarantee.** None on the number of rounds. Every round offers both sides to the
//! [`Incumbent`], which makes them feasible, so the gap is always a proven one.
//!
//! **Complexity.** A round is one pass of the oracle, and time linear in the live bundles a sweep.

use multiroute_graph::EdgeId;

use crate::incumbent::Incumbent;
use crate::penalty::{Penalty, Spring};
use crate::problem::{Column, Goal, Problem, scramble};
use crate::tie_break::break_ties;
use crate::tune;

#[derive(Debug)]
struct Live {
    column: Column,
    amount: f64,
}

pub(crate) struct Lagrangian<'a> {
    problem: &'a Problem<'a>,
    /// The bundles in use, by commodity.
    live: Vec<Vec<Live>>,
    multipliers: Vec<f64>,
    penalty: Penalty,
    /// ρ: the length that a link gains from a load equal to its capacity.
    rate: f64,
    /// The usage that counts as full.
    level: f64,
    difference: Difference,
    rounds: usize,
}

impl<'a> Lagrangian<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let links = problem.capacities.len();
        let mut engine = Self {
            problem,
            live: problem.commodities.iter().map(|_| Vec::new()).collect(),
            multipliers: vec![0.0; links],
            penalty: Penalty::new(links),
            rate: tune("RHO", 0.3),
            level: 1.0,
            difference: Difference::new(links),
            rounds: 0,
        };
        engine.set_springs(&vec![0.0; links]);
        engine
    }

    pub(crate) fn packing(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.live
            .iter()
            .flatten()
            .map(|live| (&live.column, live.amount))
    }

    /// Prices once and improves the packing. `None` means that the run was stopped.
    pub(crate) fn round(&mut self, best: &mut Incumbent) -> Option<()> {
        let columns = best.price(&self.pricing_lengths(best.gap()))?;
        self.admit(columns);
        let mut order: Vec<usize> = (0..self.live.len())
            .filter(|&at| !self.live[at].is_empty())
            .collect();
        order.sort_by_cached_key(|&at| scramble((self.rounds * self.live.len() + at) as u64));
        self.update_multipliers(tune("STEP", 0.5));
        for outer in 0..tune("OUTER", 1.0) as usize {
            if outer > 0 {
                self.update_multipliers(tune("STEP", 0.5));
            }
            for _ in 0..tune("SWEEPS", 10.0) as usize {
                if best.control.stop().is_some() {
                    break;
                }
                order.iter().for_each(|&commodity| self.improve(commodity));
                if self.problem.goal == Goal::Share {
                    self.settle_level();
                }
            }
        }
        self.live
            .iter_mut()
            .for_each(|bundles| bundles.retain(|live| live.amount > 0.0));
        best.offer(self.packing());
        self.rounds += 1;
        tracing::debug!(
            round = self.rounds,
            lower = best.lower,
            upper = best.upper,
            gap = best.gap(),
            bundles = self.packing().count()
        );
        Some(())
    }

    fn lengths(&self) -> Vec<f64> {
        self.penalty
            .springs
            .iter()
            .map(|spring| spring.length())
            .collect()
    }

    fn usage(&self) -> Vec<f64> {
        let springs = self.penalty.springs.iter().zip(&self.multipliers);
        springs
            .map(|(spring, multiplier)| (spring.pressure - multiplier) / self.rate + self.level)
            .collect()
    }

    fn pricing_lengths(&self, gap: f64) -> Vec<f64> {
        let mut lengths = self.lengths();
        let narrowest = self
            .problem
            .capacities
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min);
        let volume = self.problem.volume(&lengths);
        let budget = if volume > 0.0 {
            tune("ETA", 0.1) * gap * volume
        } else {
            1e-3 * narrowest
        };
        let usage: Vec<f64> = self
            .usage()
            .iter()
            .map(|usage| usage / self.level)
            .collect();
        break_ties(self.problem, &mut lengths, &usage, budget);
        lengths
    }

    /// Adds the bundles that are new, empty. For (11) a commodity's first takes its whole demand.
    fn admit(&mut self, columns: Vec<Column>) {
        for column in columns {
            let bundles = &mut self.live[column.commodity];
            if bundles
                .iter()
                .all(|live| live.column.fingerprint != column.fingerprint)
            {
                let first = self.problem.goal == Goal::Share && bundles.is_empty();
                let amount = if first {
                    self.problem.commodities[column.commodity].demand
                } else {
                    0.0
                };
                bundles.push(Live { column, amount });
            }
        }
    }

    fn update_multipliers(&mut self, step: f64) {
        let usage = self.problem.usage(self.packing());
        for (multiplier, spring) in self.multipliers.iter_mut().zip(&self.penalty.springs) {
            *multiplier += step * (spring.length() - *multiplier);
        }
        if self.problem.goal == Goal::Share {
            self.rescale(&usage);
        }
        self.set_springs(&usage);
    }

    /// Keeps a typical multiplier of (11) at 1, and the rate in step with the congestion.
    fn rescale(&mut self, usage: &[f64]) {
        if self.rounds == 0 {
            self.level = usage.iter().copied().fold(0.0, f64::max);
            let squares = usage
                .iter()
                .map(|usage| (usage / self.level).powi(tune("IP", 2.0) as i32));
            self.multipliers = squares.collect();
        }
        let squares: Vec<f64> = self
            .multipliers
            .iter()
            .map(|multiplier| multiplier * multiplier)
            .collect();
        let typical = self.problem.volume(&squares) / self.problem.volume(&self.multipliers);
        self.multipliers
            .iter_mut()
            .for_each(|multiplier| *multiplier /= typical);
        let weighted: Vec<f64> = self
            .multipliers
            .iter()
            .zip(usage)
            .map(|(multiplier, usage)| multiplier * usage)
            .collect();
        self.level = self.problem.volume(&weighted) / self.problem.volume(&self.multipliers);
        self.rate = tune("RHOC", 1.0) / self.level;
    }

    fn set_springs(&mut self, usage: &[f64]) {
        for (link, spring) in self.penalty.springs.iter_mut().enumerate() {
            *spring = Spring {
                pressure: self.multipliers[link] + self.rate * (usage[link] - self.level),
                stiffness: self.rate / self.problem.capacities[link],
            };
        }
        if self.problem.goal == Goal::Share {
            self.settle_level();
        }
    }

    /// Moves the level of (11) to where the lengths have the volume of the multipliers.
    fn settle_level(&mut self) {
        let target = self.problem.volume(&self.multipliers);
        // Newton's method on a convex function, from a side where it never overshoots.
        let links = || self.penalty.springs.iter().zip(&self.problem.capacities);
        let mut drop = links()
            .map(|(spring, capacity)| spring.pressure - target / capacity)
            .fold(f64::NEG_INFINITY, f64::max);
        for _ in 0..50 {
            let (mut volume, mut width) = (0.0, 0.0);
            for (spring, capacity) in links().filter(|(spring, _)| spring.pressure > drop) {
                volume += capacity * (spring.pressure - drop);
                width += capacity;
            }
            if volume <= target * (1.0 + 1e-9) {
                break;
            }
            drop += (volume - target) / width;
        }
        self.penalty
            .springs
            .iter_mut()
            .for_each(|spring| spring.pressure -= drop);
        self.level += drop / self.rate;
    }

    /// Moves one commodity's flow towards its best bundle, and resizes each bundle.
    fn improve(&mut self, commodity: usize) {
        let (penalty, bundles) = (&mut self.penalty, &mut self.live[commodity]);
        if bundles.len() > 1 {
            let profits = bundles
                .iter()
                .map(|live| live.column.worth - penalty.length(&live.column.links));
            let (best, _) = profits
                .enumerate()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .expect("there are several");
            bundles.swap(0, best);
        }
        let Some((best, others)) = bundles.split_first_mut() else {
            return;
        };
        for other in others.iter_mut().filter(|other| other.amount > 0.0) {
            let [from, to] = self
                .difference
                .between(&other.column.links, &best.column.links);
            let moved = penalty.shift(
                from,
                to,
                best.column.worth - other.column.worth,
                other.amount,
            );
            other.amount -= moved;
            best.amount += moved;
        }
        if self.problem.goal != Goal::Share {
            bundles.iter_mut().for_each(|live| resize(penalty, live));
        }
    }
}

/// Grows or shrinks a bundle until it is as long as its worth.
fn resize(penalty: &mut Penalty, Live { column, amount }: &mut Live) {
    let (links, worth) = (&column.links, column.worth);
    if penalty.length(links) < worth {
        *amount += penalty.shift(&[], links, worth, penalty.room(links, worth));
    } else if *amount > 0.0 {
        *amount -= penalty.shift(links, &[], -worth, *amount);
    }
}

/// Work space for the links that only one of two bundles uses.
struct Difference {
    marks: Vec<bool>,
    only: [Vec<EdgeId>; 2],
}

impl Difference {
    fn new(link_count: usize) -> Self {
        Self {
            marks: vec![false; link_count],
            only: [Vec::new(), Vec::new()],
        }
    }

    fn between(&mut self, first: &[EdgeId], second: &[EdgeId]) -> [&[EdgeId]; 2] {
        let Self {
            marks,
            only: [only_first, only_second],
        } = self;
        only_first.clear();
        only_second.clear();
        first.iter().for_each(|link| marks[link.index()] = true);
        only_second.extend(
            second
                .iter()
                .filter(|link| !std::mem::take(&mut marks[link.index()])),
        );
        only_first.extend(
            first
                .iter()
                .filter(|link| std::mem::take(&mut marks[link.index()])),
        );
        [only_first, only_second]
    }
}
