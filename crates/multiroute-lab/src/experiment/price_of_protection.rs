//! How much traffic one network carries as each demand must ride on more routes.

use anyhow::Result;
use multiroute::Program;
use multiroute_io::generate::{Family, GenerateOptions, generate};

use super::Store;
use super::optimum::{figure, optimum};
use crate::table::Table;

/// Every pair has this many routes, so all rows are about the same pairs.
const DEGREE: usize = 5;

pub(super) fn run(_: &mut Store) -> Result<Table> {
    let mut table = Table::new(["h", "f", "f/h", "λ", "price", "price/h"]);
    let network = GenerateOptions::new(Family::Regular)
        .with_size(20)
        .with_degree(DEGREE);
    let instance = generate(
        &network
            .with_pairs(12)
            .with_max_capacity(20)
            .with_max_demand(5),
    )?;
    let unprotected = optimum(&instance, Program::Concurrent, 1)?;
    for routes in 1..=DEGREE {
        let flow = optimum(&instance, Program::Flow, routes)?;
        let factor = optimum(&instance, Program::Concurrent, routes)?;
        let (routes, price) = (routes as f64, unprotected / factor);
        table.row([routes, flow, flow / routes, factor, price, price / routes].map(figure));
    }
    Ok(table)
}
