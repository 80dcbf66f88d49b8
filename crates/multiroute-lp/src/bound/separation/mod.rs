//! Finding rows that a point breaks.
//!
//! Which family of rows helps depends on the network and its pairs, and most are found by
//! heuristics that cost as much when they fail. So a family may use a small share of all work, and
//! beyond that its share of the rows that have earned a multiplier.
//!
//! The families' sizes and numbers of tries are judgements, which `cargo xtask cut-quality` tests
//! together. They decide which rows are found. Every row that is found holds.

mod cactus;
mod chains;
mod disjoint_paths;
mod forests;
mod overload;
mod paths;
mod round;
mod simple;
mod stars;
mod steiner_tree;
mod subgraph;
#[cfg(test)]
mod tests;
mod trees;
mod weights;

use std::collections::HashSet;
use std::rc::Rc;

use multiroute_graph::ProofRow;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::round::{BROKEN, Round};
pub(super) use self::round::{Care, Scope};
use super::dual::Dual;
use super::objective::Objective;
use super::reduced::ReducedInstance;
use super::row::{Point, Row};

/// The work of looking along one span in a search. Like that of a pivot it is meant as nanoseconds, and is
/// a rough fit.
const STEP: u64 = 14;
/// The share of all work that a family need not earn, in a brief look and in a long one. Without it, a
/// family that fails at first would never be tried again.
const BRIEF_FREE_SHARE: f64 = 0.04;
const LONG_FREE_SHARE: f64 = 0.3;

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

    fn applies(self, reduced: &ReducedInstance, scope: Scope) -> bool {
        let routes = reduced.routes;
        match self {
            Self::Paths => true,
            _ if !reduced.has_groups => false,
            Self::Chains => routes > 1 && !scope.care.is_brief() && !scope.relies_on_z(reduced),
            Self::Detours | Self::Forests => routes > 1 && scope.groups,
            // The others need many pairs apart at once.
            _ if reduced.objective != Objective::Cheapest => false,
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
        reduced: &ReducedInstance,
        point: &Point,
        optimum: &Point,
        scope: Scope,
    ) -> Vec<Rc<Row>> {
        let mut seen = HashSet::new();
        let found = self.find(reduced, point, scope).into_iter();
        let useful =
            found.filter(|row| row.distance(optimum) > BROKEN && seen.insert(row.fingerprint));
        let spans_per_row = if scope.care.is_brief() { 20 } else { 2 };
        let most = 10 + reduced.span_count() / spans_per_row + reduced.free_needs();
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
        let free = if scope.care.is_brief() {
            BRIEF_FREE_SHARE
        } else {
            LONG_FREE_SHARE
        };
        let share = free + own.hits as f64 / hits.max(1) as f64;
        matches!(family, Family::Paths | Family::Forests)
            || scope.care == Care::Complete
            || own.work as f64 <= share * scope.work as f64
    }

    fn find(&mut self, reduced: &ReducedInstance, point: &Point, scope: Scope) -> Vec<Row> {
        let mut rows = Vec::new();
        for family in Family::ALL {
            if !family.applies(reduced, scope) || !self.is_due(family, scope) {
                continue;
            }
            let mut round = Round {
                reduced,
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
