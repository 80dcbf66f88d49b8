//! Multilevel ball growing at three routes, ball by ball.
//!
//! Optimal lengths seldom make the algorithm nest, so this network comes with feasible lengths that
//! do. They are the `length` of each edge in its file.

use anyhow::{Result, ensure};
use multiroute::graph::{Ball, NodeId};
use multiroute::rounding::{Options, audit, round};
use multiroute_io::{ReadOptions, read_bytes};
use serde::Deserialize;

use super::Store;
use super::excused::determined;
use super::optimum::figure;
use crate::table::Table;

const NETWORK: &[u8] = include_bytes!("data/multilevel-trace.json");

#[derive(Deserialize)]
struct File {
    edges: Vec<Edge>,
}

#[derive(Deserialize)]
struct Edge {
    length: f64,
}

pub(super) fn run(_: &mut Store) -> Result<Table> {
    let instance = read_bytes(NETWORK, "multilevel-trace.json", &ReadOptions::new())?.instance;
    let file: File = serde_json::from_slice(NETWORK)?;
    let lengths: Vec<f64> = file.edges.iter().map(|edge| edge.length).collect();
    let fractional = determined(&instance, 3, &lengths)?;
    let rounding = round(&fractional, &Options::new().with_trace(true));
    ensure!(
        audit(&fractional, &rounding).iter().all(|step| step.holds),
        "an invariant fails"
    );

    let name = |node: &NodeId| instance.nodes()[node.index()].name.as_str();
    let mut table = Table::new([
        "ball",
        "depth",
        "centre",
        "radius",
        "nodes",
        "pairs inside",
        "price",
        "volume",
        "then",
    ]);
    for (position, ball) in rounding.trace.iter().enumerate() {
        let mut nodes: Vec<&str> = ball.nodes.iter().map(name).collect();
        nodes.sort_unstable();
        table.row([
            position.to_string(),
            ball.depth.to_string(),
            name(&ball.centre).into(),
            figure(ball.radius),
            nodes.join(" "),
            ball.inner_pairs.to_string(),
            figure(ball.price),
            figure(ball.volume),
            outcome(ball),
        ]);
    }
    Ok(table)
}

/// What became of the ball and its two kept edges.
fn outcome(ball: &Ball) -> String {
    match ball
        .extension
        .as_ref()
        .and_then(|extension| extension.price)
    {
        _ if ball.closing => "closing 2-route cut".into(),
        _ if ball.level > 0 => format!("super edge of level {}", ball.level),
        Some(price) => format!("cut through for {}", figure(price)),
        None => "dropped".into(),
    }
}
