//! The gap between cut and flow on one random regular graph, as more pairs are drawn.

use anyhow::Result;
use multiroute::graph::EdgeId;
use multiroute::rounding::{Options, round};
use multiroute::{Instance, Program};
use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_testkit::brute;

use super::Store;
use super::optimum::{figure, optimum};
use crate::table::Table;

pub(super) fn run(store: &mut Store) -> Result<Table> {
    let mut table = Table::new(["h", "k", "f/h", "O1", "cut", "O1/(f/h)", "cut/(f/h)"]);
    let graph = GenerateOptions::new(Family::Regular)
        .with_size(32)
        .with_degree(4);
    for routes in 1..=3 {
        for pairs in [1, 4, 16, 64] {
            let instance = generate(&graph.clone().with_pairs(pairs))?;
            let share = optimum(&instance, Program::Flow, routes)? / routes as f64;
            let (o1, lengths) = store.optimal(&format!("k = {pairs}"), &instance, routes)?;
            let rounded = round(&lengths, &Options::new()).cut;
            let cut = brute::capacity(&instance, &pruned(&instance, routes, rounded.edges));
            table.row(
                [
                    routes as f64,
                    pairs as f64,
                    share,
                    o1,
                    cut,
                    o1 / share,
                    cut / share,
                ]
                .map(figure),
            );
        }
    }
    Ok(table)
}

/// The cut without the edges that it does not need, tried from the last. The order is fixed here so
/// that the table does not depend on how the search breaks ties.
fn pruned(instance: &Instance, routes: usize, mut cut: Vec<EdgeId>) -> Vec<EdgeId> {
    for position in (0..cut.len()).rev() {
        let edge = cut.remove(position);
        if !brute::is_cut(instance, routes, &cut) {
            cut.insert(position, edge);
        }
    }
    cut
}
