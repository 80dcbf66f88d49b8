//! Finding rows that a point breaks.

mod cactus;
mod forests;
mod growth;
mod overload;
mod paths;
mod stars;
mod trees;
mod weights;

use std::collections::HashSet;
use std::rc::Rc;

use multiroute_graph::EdgeId;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::network::Network;
use super::row::{Point, Row};
use super::tune;

/// A row must be broken by this much to be looked at.
const BROKEN: f64 = 1e-4;
/// The work of looking along one link in a search.
const STEP: u64 = 14;

pub(super) struct Separator {
    random: ChaCha8Rng,
    /// The pair at which the next look at the pairs starts.
    next_pair: usize,
    pub(super) work: u64,
    pub(super) time: f64,
}

/// Where to look.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// Whether to look harder, and at every pair until a row is found.
    pub(super) thorough: bool,
    /// Whether to look for rows that hold z.
    pub(super) groups: bool,
}

/// One look for rows.
struct Round<'a> {
    network: &'a Network,
    point: &'a Point,
    scope: Scope,
    random: &'a mut ChaCha8Rng,
    rows: Vec<Row>,
    steps: usize,
}

impl Round<'_> {
    /// Lengths with a little noise on top, so that of equal paths a short one wins.
    fn lengths(&mut self, length: impl Fn(EdgeId) -> f64) -> Vec<f64> {
        let noise = tune("NOISE", 0.02) / self.network.link_count() as f64;
        let links = self.network.link_ids();
        links
            .map(|link| length(link) + noise * self.random.random_range(0.5..1.0))
            .collect()
    }
}

impl Separator {
    pub(super) fn new(_network: &Network) -> Self {
        Self {
            random: ChaCha8Rng::seed_from_u64(0),
            next_pair: 0,
            work: 0,
            time: 0.0,
        }
    }

    /// Rows that `point` breaks and that cut off `optimum`, the deepest first.
    pub(super) fn rows(
        &mut self,
        network: &Network,
        point: &Point,
        optimum: &Point,
        scope: Scope,
    ) -> Vec<Rc<Row>> {
        let t = std::time::Instant::now();
        let mut round = Round {
            network,
            point,
            scope,
            random: &mut self.random,
            rows: Vec::new(),
            steps: 0,
        };
        round.find_paths(&mut self.next_pair);
        if scope.groups && tune("TREES", 1.0) > 0.0 {
            round.find_trees();
        }
        if network.routes > 1 && (!scope.groups || tune("ZSTARS", 1.0) > 0.0) {
            round.find_stars();
        }
        if network.routes > 1 && scope.groups && tune("DETOURS", 1.0) > 0.0 {
            round.find_detours();
        }
        if network.routes > 1 && scope.groups && tune("FORESTS", 1.0) > 0.0 {
            round.find_forests();
        }
        if network.routes == 3 && tune("CACTI", 1.0) > 0.0 {
            round.find_cacti();
        }
        let entries: usize = round.rows.iter().map(|row| row.terms.len() + 10).sum();
        self.work += STEP * (round.steps + 4 * entries) as u64;
        let most = (tune("MOST", 0.5) * network.link_count() as f64) as usize + 10;
        let rows = deepest(round.rows, point, optimum, most);
        self.time += t.elapsed().as_secs_f64();
        rows
    }
}

fn deepest(rows: Vec<Row>, point: &Point, optimum: &Point, most: usize) -> Vec<Rc<Row>> {
    let mut seen = HashSet::new();
    let useful = rows
        .into_iter()
        .filter(|row| row.distance(optimum) > BROKEN && seen.insert(row.fingerprint));
    let mut rows: Vec<_> = useful.map(|row| (row.distance(point), row)).collect();
    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    rows.into_iter()
        .take(most)
        .map(|(_, row)| Rc::new(row))
        .collect()
}
