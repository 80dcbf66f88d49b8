//! Simple rows, for four routes or more: subgraphs without parallel links that keep more than h / 2
//! links for each node but one.

use std::collections::HashSet;

use multiroute_graph::EdgeId;

use super::Round;
use super::overload::Loads;
use crate::bound::row::Row;

/// What rounding the right side is expected to gain.
const PROMISE: f64 = 1.03;

impl Round<'_> {
    pub(super) fn find_simple(&mut self) {
        let (network, point) = (self.network, self.point);
        for _ in 0..self.attempts([2, 8]) {
            let (mut links, mut joined) = (self.subgraph(), HashSet::new());
            links.sort_by(|&a, &b| point.x(a).total_cmp(&point.x(b)));
            links.retain(|&link| {
                let [u, v] = network.graph.ends(link);
                joined.insert([u.min(v), u.max(v)])
            });
            self.rows.push(Row::simple(network, &links));
            let mut loads = Loads::new(&network.graph);
            for &link in &links {
                let weight = PROMISE * 2.0 * (1.0 - point.x(link)) / network.routes as f64;
                if let Some((nodes, _)) = loads.add(link, weight) {
                    let inside = |link: &EdgeId| {
                        network
                            .graph
                            .ends(*link)
                            .iter()
                            .all(|end| nodes.contains(end))
                    };
                    let part: Vec<EdgeId> = links.iter().copied().filter(inside).collect();
                    self.steps += links.len() * nodes.len() / 8;
                    self.rows.push(Row::simple(network, &part));
                }
            }
            self.steps += loads.steps;
        }
    }
}
