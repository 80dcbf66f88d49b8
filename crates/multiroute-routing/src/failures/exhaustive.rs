//! Tries every set that can matter.
//!
//! **Method.** Depth-first branch and bound. A set that adds damage to an outage holds a candidate with a
//! [load](Gauge::loads). The search fails each of those in turn, the heaviest first, and bars it from the later
//! branches. It leaves an outage once the heaviest loads that remain cannot reach the ranking.
//!
//! **Guarantee.** If it ends, the ranking lacks no set above its floor in which every member adds damage.
//!
//! **Complexity.** With K failures, at most one look at each set of K candidates. With groups and one route, it
//! is one for each set of K − 1.

use std::cmp::Reverse;

use super::gauge::Gauge;
use super::outage::Outage;
use super::ranking::Ranking;
use super::scenario::{DEEPEST, Weight};

/// With three failures or more, the first branch is one of many like it. If it takes more than one part in so
/// many of the work, the search gives up. A judgement.
const FIRST_BRANCH: u64 = 8;

/// Fills the ranking, starting from an outage of nothing. False if the work did not suffice.
pub(super) fn search(gauge: &Gauge, outage: &mut Outage, ranking: &mut Ranking, work: u64) -> bool {
    let scenario = outage.scenario;
    let room = scenario.room(scenario.budget, |_| true);
    outage.work.allow(work);
    let mut search = Search {
        barred: vec![false; scenario.candidates.len()],
        limit: outage.work.limit,
        outage,
        ranking,
    };
    if room > 2 {
        search.outage.work.allow(work / FIRST_BRANCH);
    }
    let base = search.ranking.base;
    room <= DEEPEST && search.extend(&mut gauge.clone(), base).is_some()
}

struct Search<'s, 'a> {
    outage: &'s mut Outage<'a>,
    ranking: &'s mut Ranking,
    /// The candidates that have failed, or whose sets an earlier branch has covered.
    barred: Vec<bool>,
    /// The limit on work once the first branch is done.
    limit: u64,
}

impl Search<'_, '_> {
    /// Tries the sets that extend the outage, whose damage is `value`.
    fn extend(&mut self, gauge: &mut Gauge, value: Weight) -> Option<()> {
        let (scenario, left) = (self.outage.scenario, self.outage.left());
        let room = scenario.room(left, |at| !self.barred[at]);
        if room == 0 || value == scenario.total {
            return Some(());
        }
        let loads = gauge.loads(self.outage, room)?;
        let least = if room == 1 {
            (self.ranking.floor() - value).max(0)
        } else {
            0
        };
        let is_open = |&at: &usize| {
            loads[at] > least && !self.barred[at] && scenario.candidates[at].cost <= left
        };
        let mut open = Vec::from_iter((0..loads.len()).filter(is_open));
        open.sort_by_key(|&at| Reverse(loads[at]));
        for (place, &candidate) in open.iter().enumerate() {
            let heaviest: Weight = open[place..].iter().take(room).map(|&at| loads[at]).sum();
            if scenario.total.min(value + heaviest) <= self.ranking.floor() {
                break;
            }
            self.barred[candidate] = true;
            self.outage.go_on()?;
            if self.outage.is_harmless(candidate, room) {
                continue;
            }
            self.outage.fail(candidate);
            if room == 1 {
                let reached = gauge.probe(self.outage, self.ranking.floor())?;
                self.offer(gauge, value, reached)?;
            } else {
                let mut gauge = gauge.clone();
                let reached = gauge.survey(self.outage)?;
                self.offer(&gauge, value, reached)?;
                self.extend(&mut gauge, reached)?;
            }
            self.outage.restore(candidate);
            if self.outage.failed.is_empty() {
                self.outage.work.limit = self.limit;
            }
        }
        open.iter().for_each(|&at| self.barred[at] = false);
        Some(())
    }

    /// Ranks the outage, whose last failure took the damage from `before` to `value`.
    fn offer(&mut self, gauge: &Gauge, before: Weight, value: Weight) -> Option<()> {
        if value > self.ranking.floor().max(before) {
            let set = match self.outage.failed.len() {
                1 => self.outage.failed.clone(),
                _ => gauge.needed(self.outage, value)?,
            };
            self.ranking.offer(value, &set);
        }
        Some(())
    }
}
