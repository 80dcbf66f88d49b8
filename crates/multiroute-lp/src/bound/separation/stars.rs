//! Star rows: a centre that is too near to several terminals that are all apart.
//!
//! A terminal's *nearness* is 1 less the length of its shortest bundle to the centre for each path
//! that must be cut. The centre can share a group with only one of them, so a row is broken if their
//! nearnesses add up to more than 1. Centres are drawn at random, and terminals chosen greedily.

use multiroute_graph::{NodeId, Oracle, PathSearch};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::round::{BROKEN, Round};
use crate::bound::reduced::SpanId;
use crate::bound::row::Row;

/// The most terminals that are measured from one centre. Each costs a search.
const MOST_TERMINALS: usize = 60;
/// The sets of terminals that are tried for one centre.
const CHOICES: usize = 4;
/// A leg that is no nearer than this makes a row longer for next to nothing.
const LEAST_NEARNESS: f64 = 0.05;

/// A terminal's bundles to the centre, by the number of paths that must be cut, from 1 up.
struct Leg {
    end: NodeId,
    bundles: Vec<(f64, Vec<Vec<SpanId>>)>,
}

impl Leg {
    /// The best bundle with its nearness, in a row whose largest surplus is `most`.
    fn best(&self, most: usize) -> (f64, &[Vec<SpanId>]) {
        let bundles = self
            .bundles
            .iter()
            .zip(1..=most)
            .filter(|(_, surplus)| most.is_multiple_of(*surplus));
        let rated =
            bundles.map(|((length, paths), surplus)| (1.0 - length / surplus as f64, &paths[..]));
        rated
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .expect("a leg has a bundle")
    }
}

impl Round<'_> {
    pub(super) fn find_stars(&mut self) {
        let (reduced, point) = (self.reduced, self.point);
        let in_many_pairs = |node: &NodeId| reduced.partners[node.index()].len() > 1;
        let terminals: Vec<NodeId> = reduced.node_ids().filter(in_many_pairs).collect();
        if terminals.len() < 3 {
            return;
        }
        let lengths = self.lengths(|span| point.x(span));
        let mut oracle = Oracle::new(&reduced.graph);
        for _ in 0..self.attempts(1, 8) {
            if self.is_spent() {
                break;
            }
            let centre = NodeId::new(self.random.random_range(0..reduced.graph.node_count()));
            let mut tree = oracle.towards(centre, &lengths);
            let ends: Vec<NodeId> = terminals
                .choose_multiple(self.random, MOST_TERMINALS)
                .copied()
                .collect();
            let legs: Vec<Leg> = ends
                .into_iter()
                .filter_map(|end| self.leg(end, tree.search(end)))
                .collect();
            for _ in 0..CHOICES {
                let most = if self.random.random() { 2 } else { 1 };
                self.add_star(centre, &legs, most);
            }
        }
    }

    fn leg(&mut self, end: NodeId, mut search: PathSearch<f64, SpanId>) -> Option<Leg> {
        let mut bundles = Vec::new();
        while bundles.len() < 2 && search.add_path_below(1.0).is_some() {
            self.steps += self.reduced.span_count();
            if search.count() >= self.reduced.routes {
                bundles.push((search.cost(), search.paths()));
            }
        }
        (!bundles.is_empty()).then_some(Leg { end, bundles })
    }

    fn add_star(&mut self, centre: NodeId, legs: &[Leg], most: usize) {
        let mut ranked: Vec<_> = legs
            .iter()
            .map(|leg| {
                let (nearness, paths) = leg.best(most);
                (
                    nearness * self.random.random::<f64>(),
                    nearness,
                    leg.end,
                    paths,
                )
            })
            .filter(|leg| leg.1 > LEAST_NEARNESS)
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut chosen, mut total) = (Vec::<(NodeId, &[Vec<SpanId>])>::new(), 0.0);
        for (_, nearness, end, paths) in ranked {
            self.steps += 2 + chosen.len();
            if chosen
                .iter()
                .all(|other| self.reduced.are_apart([end, other.0]))
            {
                chosen.push((end, paths));
                total += nearness;
            }
        }
        if total > 1.0 + BROKEN {
            self.rows.push(Row::star(self.reduced, centre, &chosen));
        }
    }
}
