//! Chain rows: a pair's bundle, made wider than the degrees of its terminals allow.
//!
//! A bundle of j paths must lose j − h + 1 of them, so each of its spans counts for that much less.
//! A terminal has few spans, but a *cluster* of nodes around it has many. Each terminal grows a
//! cluster, in which every node is tied to those before it by a small bundle. One wide bundle then
//! joins the clusters of a pair, and the row keeps the ties that it needs. A span that is in several
//! bundles counts only once.

use std::collections::HashMap;

use multiroute_graph::NodeId;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::disjoint_paths::{DisjointPaths, Path};
use super::round::{BROKEN, Round};
use crate::bound::reduced::{Need, SpanId};
use crate::bound::row::Row;

/// The pairs that one round looks at, and the wide bundles that it tries for each.
const PAIRS: usize = 40;
const JOINS: usize = 4;
/// The neighbours that are compared for each place in a cluster, and the most places.
const CANDIDATES: usize = 3;
const MOST_TIES: usize = 24;
/// A tie that adds this much to a row's left side leaves too little for the wide bundle.
const DEAREST_TIE: f64 = 0.5;

/// Nodes around a terminal, which comes first.
struct Cluster {
    nodes: Vec<NodeId>,
    /// For each node after the first, its paths to earlier ones.
    ties: Vec<Vec<Path>>,
}

impl Cluster {
    /// The ties that put these nodes into the terminal's group, each after those that it needs.
    fn ties_for(&self, nodes: impl Iterator<Item = NodeId>) -> Vec<([NodeId; 2], &[Path])> {
        let mut needed: Vec<NodeId> = nodes.collect();
        let mut ties = Vec::new();
        for (&node, tie) in self.nodes[1..].iter().zip(&self.ties).rev() {
            if needed.contains(&node) {
                needed.extend(tie.iter().map(|path| path.ends[1]));
                ties.push(([node, self.nodes[0]], &tie[..]));
            }
        }
        ties.reverse();
        ties
    }
}

/// Work space for bundles that share spans.
struct Chains<'a> {
    routes: usize,
    bundles: DisjointPaths<'a>,
    lengths: &'a [f64],
    /// For each span, what it counts for in the bundles so far.
    weights: Vec<f64>,
    weighted: Vec<SpanId>,
}

impl Chains<'_> {
    fn share(&self, paths: &[Path]) -> f64 {
        1.0 / (paths.len() + 1 - self.routes) as f64
    }

    fn pay(&mut self, paths: &[Path]) {
        let share = self.share(paths);
        for &span in paths.iter().flat_map(|path| &path.spans) {
            self.weights[span.index()] = self.weights[span.index()].max(share);
            self.weighted.push(span);
        }
    }

    fn forget(&mut self) {
        self.weighted
            .drain(..)
            .for_each(|span| self.weights[span.index()] = 0.0);
    }

    /// The bundle between the sets that adds least to the row, with that amount. Spans count as paid
    /// for from the weight `full` up.
    fn cheapest(
        &mut self,
        sets: [&[NodeId]; 2],
        full: f64,
        mut limit: f64,
    ) -> Option<(f64, Vec<Path>)> {
        self.bundles.clear();
        let (lengths, weights) = (self.lengths, &self.weights);
        let length =
            |span: SpanId| lengths[span.index()] * (1.0 - weights[span.index()] / full).max(0.01);
        let (mut count, mut best) = (0, None);
        while self.bundles.add_path(sets, length, limit) {
            count += 1;
            if count < self.routes {
                continue;
            }
            let paths = self.bundles.paths(sets);
            let share = self.share(&paths);
            let spans = paths.iter().flat_map(|path| &path.spans);
            let cost: f64 = spans
                .map(|span| lengths[span.index()] * (share - weights[span.index()]).max(0.0))
                .sum();
            if best.is_some() && cost >= limit {
                break;
            }
            (limit, best) = (cost, Some((cost, paths)));
        }
        best
    }
}

impl Round<'_> {
    pub(super) fn find_chains(&mut self) {
        let (reduced, point) = (self.reduced, self.point);
        let lengths = self.lengths(|span| point.x(span));
        let mut chains = Chains {
            routes: reduced.routes,
            bundles: DisjointPaths::new(&reduced.graph),
            lengths: &lengths,
            weights: vec![0.0; reduced.span_count()],
            weighted: Vec::new(),
        };
        let mut needs = reduced.needs.clone();
        needs.retain(|need| point.y(need) > BROKEN);
        let needs: Vec<&Need> = needs.choose_multiple(self.random, PAIRS).collect();
        let size = (reduced.graph.node_count().isqrt() * 4 / 5).clamp(2, MOST_TIES);
        let mut clusters = HashMap::new();
        for need in needs {
            self.steps += 2 * std::mem::take(&mut chains.bundles.steps);
            if self.is_spent() {
                break;
            }
            for end in need.ends {
                clusters
                    .entry(end)
                    .or_insert_with(|| self.cluster(&mut chains, end, size));
            }
            for _ in 0..JOINS {
                self.join(&mut chains, need, need.ends.map(|end| &clusters[&end]));
            }
        }
        self.steps += 2 * chains.bundles.steps;
    }

    /// Adds the cheapest of a few neighbours, again and again.
    fn cluster(&mut self, chains: &mut Chains, terminal: NodeId, size: usize) -> Cluster {
        let graph = &self.reduced.graph;
        let mut cluster = Cluster {
            nodes: vec![terminal],
            ties: Vec::new(),
        };
        for _ in 0..size {
            let around = cluster
                .nodes
                .iter()
                .flat_map(|&node| graph.neighbours(node));
            let mut around: Vec<NodeId> = around
                .map(|step| step.1)
                .filter(|node| !cluster.nodes.contains(node))
                .collect();
            around.sort_unstable();
            around.dedup();
            let mut best: Option<(f64, NodeId, Vec<Path>)> = None;
            for &node in around.choose_multiple(self.random, CANDIDATES) {
                let limit = best.as_ref().map_or(DEAREST_TIE, |best| best.0);
                let tie = chains.cheapest([&[node], &cluster.nodes], 1.0, limit);
                if let Some((cost, paths)) = tie.filter(|tie| tie.0 < limit) {
                    best = Some((cost, node, paths));
                }
            }
            if let Some((_, node, paths)) = best {
                chains.pay(&paths);
                cluster.nodes.push(node);
                cluster.ties.push(paths);
            }
        }
        chains.forget();
        cluster
    }

    /// Tries the wide bundle between a random start of each cluster.
    fn join(&mut self, chains: &mut Chains, need: &Need, clusters: [&Cluster; 2]) {
        let share = self.random.random_range(0.1..1.0);
        let mut sets = clusters
            .map(|cluster| &cluster.nodes[..(share * cluster.nodes.len() as f64).ceil() as usize]);
        while sets[0].iter().any(|node| sets[1].contains(node)) {
            let larger = usize::from(sets[1].len() > sets[0].len());
            sets[larger] = &sets[larger][..sets[larger].len() - 1];
        }
        for (cluster, set) in clusters.iter().zip(sets) {
            cluster.ties[..set.len() - 1]
                .iter()
                .for_each(|tie| chains.pay(tie));
        }
        let wide = chains.cheapest(sets, 0.5, self.point.y(need));
        chains.forget();
        let Some((_, wide)) = wide else { return };
        let ties =
            [0, 1].map(|side| clusters[side].ties_for(wide.iter().map(|path| path.ends[side])));
        let ends = clusters.map(|cluster| cluster.nodes[0]);
        let plain = |(ends, paths): ([NodeId; 2], &[Path])| {
            (ends, paths.iter().map(|path| path.spans.clone()).collect())
        };
        let steps: Vec<_> = ties
            .into_iter()
            .flatten()
            .chain([(ends, &wide[..])])
            .map(plain)
            .collect();
        let row = Row::chain(self.reduced, &steps).if_exposed(need);
        self.steps += 4 * row.terms.len();
        if row.distance(self.point) > BROKEN {
            self.rows.push(row);
        }
    }
}
