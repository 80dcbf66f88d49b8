//! O2 ≤ O1 ≤ h·O2 on M parallel edges of capacity 1, where both ends are approached.

use anyhow::Result;
use multiroute::Program;
use multiroute_io::generate::{Family, GenerateOptions, generate};

use super::Store;
use super::optimum::{figure, optimum};
use crate::table::Table;

pub(super) fn run(_: &mut Store) -> Result<Table> {
    let mut table = Table::new(["h", "M", "O2", "O1", "O1/O2"]);
    for routes in 2..=4 {
        for edges in [routes, 8, 32, 128] {
            let instance = generate(&GenerateOptions::new(Family::Parallel).with_size(edges))?;
            let o2 = optimum(&instance, Program::FlowDual, routes)? / routes as f64;
            let o1 = optimum(&instance, Program::Cut, routes)?;
            table.row([routes as f64, edges as f64, o2, o1, o1 / o2].map(figure));
        }
    }
    Ok(table)
}
