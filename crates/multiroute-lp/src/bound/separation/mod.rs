//! Finding rows that a point breaks.
//!
//! Which family of rows helps depends on the network and its pairs, and most are found by
//! heuristics that cost as much when they fail. So a family may use a small share of all work, and
//! beyond that its share of the rows that have earned a multiplier.

mod bundles;
mod cactus;
mod chains;
mod forests;
mod growth;
mod overload;
mod paths;
mod simple;
mod stars;
mod subgraph;
#[cfg(test)]
mod tests;
mod trees;
mod weights;

use std::collections::HashSet;
use std::rc::Rc;

use multiroute_graph::{EdgeId, ProofRow};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::dual::Dual;
use super::goal::Goal;
use super::row::{Point, Row};
use super::skeleton::Skeleton;

/// A row must be broken by this much to be looked at.
const BROKEN: f64 = 1e-4;
/// The work of looking along one span in a search.
const STEP: u64 = 14;
/// The most noise on all spans together: for the cheapest cut, and where a pair may be exposed by a
/// small share.
const NOISE: [f64; 2] = [0.02, 2e-4];
/// The share of all work that a family need not earn, in a brief look and in a long one.
const FREE_SHARES: [f64; 2] = [0.04, 0.3];
/// The steps after which a family ends its look, so that a large network cannot stall a round.
const MOST_STEPS: usize = 10_000_000;

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    /// Briefly, as in a case below the root.
    Quick,
    /// As briefly, but at every pair until a row is found.
    Pairs,
    /// At length.
    Thorough,
    /// With every family, and at every pair until a row is found.
    Complete,
}

impl Care {
    fn is_brief(self) -> bool {
        matches!(self, Self::Quick | Self::Pairs)
    }
}

/// Where to look.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub(super) care: Care,
    /// Whether to look for rows that hold z.
    pub(super) groups: bool,
    /// The work of the whole search so far.
    pub(super) work: u64,
}

impl Scope {
    /// Whether the pairs' rows over x are left out. With a row for most pairs they are dear, and at two
    /// routes the paths under z and the forests do their work.
    fn relies_on_z(self, skeleton: &Skeleton) -> bool {
        self.groups && skeleton.routes == 2 && skeleton.goal != Goal::Cheapest
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Paths,
    Chains,
    Stars,
    Cacti,
    Simple,
    Trees,
    Detours,
    Forests,
}

impl Family {
    const ALL: [Self; 8] = [
        Self::Paths,
        Self::Chains,
        Self::Stars,
        Self::Cacti,
        Self::Simple,
        Self::Trees,
        Self::Detours,
        Self::Forests,
    ];

    fn of(row: &ProofRow) -> Self {
        match row {
            ProofRow::Exposed { row, .. } => Self::of(row),
            ProofRow::Chain { .. } => Self::Chains,
            ProofRow::Star { .. } => Self::Stars,
            ProofRow::Cactus { .. } => Self::Cacti,
            ProofRow::Simple { .. } => Self::Simple,
            ProofRow::Tree { terminals, .. } if terminals.len() > 2 => Self::Trees,
            ProofRow::Detour { .. } => Self::Detours,
            ProofRow::Forest { .. } => Self::Forests,
            _ => Self::Paths,
        }
    }

    fn applies(self, skeleton: &Skeleton, scope: Scope) -> bool {
        let routes = skeleton.routes;
        match self {
            Self::Paths => true,
            _ if !skeleton.has_groups => false,
            Self::Chains => routes > 1 && !scope.care.is_brief() && !scope.relies_on_z(skeleton),
            Self::Detours | Self::Forests => routes > 1 && scope.groups,
            // The others need many pairs apart at once.
            _ if skeleton.goal != Goal::Cheapest => false,
            Self::Stars => routes > 1,
            Self::Cacti => routes == 3,
            Self::Simple => routes > 3,
            Self::Trees => scope.groups,
        }
    }
}

/// What a family has cost and brought.
#[derive(Clone, Copy, Default)]
struct Account {
    work: u64,
    hits: u64,
}

pub(super) struct Separator {
    random: ChaCha8Rng,
    /// The pair at which the next look at the pairs starts.
    next_pair: usize,
    accounts: [Account; Family::ALL.len()],
    pub(super) work: u64,
}

/// One look for rows.
struct Round<'a> {
    skeleton: &'a Skeleton,
    point: &'a Point,
    scope: Scope,
    random: &'a mut ChaCha8Rng,
    rows: Vec<Row>,
    steps: usize,
}

impl Round<'_> {
    /// Lengths with a little noise on top, so that of equal paths a short one wins.
    fn lengths(&mut self, length: impl Fn(EdgeId) -> f64) -> Vec<f64> {
        let noise = self.skeleton.by_goal(NOISE) / self.skeleton.span_count() as f64;
        let spans = self.skeleton.span_ids();
        self.steps += self.skeleton.span_count();
        spans
            .map(|span| length(span) + noise * self.random.random_range(0.5..1.0))
            .collect()
    }

    fn is_spent(&self) -> bool {
        self.steps > MOST_STEPS
    }

    /// The first number for a brief look, and otherwise the second.
    fn attempts(&self, [quick, thorough]: [usize; 2]) -> usize {
        if self.scope.care.is_brief() {
            quick
        } else {
            thorough
        }
    }
}

impl Separator {
    pub(super) fn new() -> Self {
        Self {
            random: ChaCha8Rng::seed_from_u64(0),
            next_pair: 0,
            accounts: Default::default(),
            work: 0,
        }
    }

    /// Rows that `point` breaks and that cut off `optimum`, the best of each family.
    pub(super) fn rows(
        &mut self,
        skeleton: &Skeleton,
        point: &Point,
        optimum: &Point,
        scope: Scope,
    ) -> Vec<Rc<Row>> {
        let mut seen = HashSet::new();
        let found = self.find(skeleton, point, scope).into_iter();
        let useful =
            found.filter(|row| row.distance(optimum) > BROKEN && seen.insert(row.fingerprint));
        let spans_per_row = if scope.care.is_brief() { 20 } else { 2 };
        let most = 10 + skeleton.span_count() / spans_per_row + skeleton.free_needs();
        let ranked = ranked(useful.collect(), point);
        ranked.take(most).map(Rc::new).collect()
    }

    /// Counts the rows that have a multiplier for the first time.
    pub(super) fn credit(&mut self, dual: &Dual) {
        for (row, _) in &dual.multipliers {
            self.accounts[Family::of(&row.form) as usize].hits +=
                u64::from(!row.credited.replace(true));
        }
    }

    fn is_due(&self, family: Family, scope: Scope) -> bool {
        let hits: u64 = self.accounts.iter().map(|account| account.hits).sum();
        let own = self.accounts[family as usize];
        let share =
            FREE_SHARES[usize::from(!scope.care.is_brief())] + own.hits as f64 / hits.max(1) as f64;
        matches!(family, Family::Paths | Family::Forests)
            || scope.care == Care::Complete
            || own.work as f64 <= share * scope.work as f64
    }

    fn find(&mut self, skeleton: &Skeleton, point: &Point, scope: Scope) -> Vec<Row> {
        let mut rows = Vec::new();
        for family in Family::ALL {
            if !family.applies(skeleton, scope) || !self.is_due(family, scope) {
                continue;
            }
            let mut round = Round {
                skeleton,
                point,
                scope,
                random: &mut self.random,
                rows: Vec::new(),
                steps: 0,
            };
            match family {
                Family::Paths => round.find_paths(&mut self.next_pair),
                Family::Chains => round.find_chains(),
                Family::Stars => round.find_stars(),
                Family::Cacti => round.find_cacti(),
                Family::Simple => round.find_simple(),
                Family::Trees => round.find_trees(),
                Family::Detours => round.find_detours(),
                Family::Forests => round.find_forests(),
            }
            let entries: usize = round.rows.iter().map(|row| row.terms.len() + 10).sum();
            let work = STEP * (round.steps + 4 * entries) as u64;
            self.accounts[family as usize].work += work;
            self.work += work;
            rows.append(&mut round.rows);
        }
        rows
    }
}

/// The rows with each family's best first. Short rows are the furthest from the point and long ones
/// lack the most, and a bound needs both, so a row counts by the better of its two ranks.
fn ranked(rows: Vec<Row>, point: &Point) -> impl Iterator<Item = Row> {
    let mut ranks = vec![usize::MAX; rows.len()];
    for measure in [Row::distance, Row::shortfall] {
        let measures = rows.iter().map(|row| measure(row, point));
        let mut order: Vec<(usize, f64)> = measures.enumerate().collect();
        order.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut counts = [0; Family::ALL.len()];
        for (position, _) in order {
            let count = &mut counts[Family::of(&rows[position].form) as usize];
            ranks[position] = ranks[position].min(*count);
            *count += 1;
        }
    }
    let mut rows: Vec<(usize, Row)> = ranks.into_iter().zip(rows).collect();
    rows.sort_by_key(|row| row.0);
    rows.into_iter().map(|row| row.1)
}
