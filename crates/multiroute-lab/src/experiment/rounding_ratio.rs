//! What each of the paper's algorithms pays over O1, beside what its proof allows.

use anyhow::{Context, Result};
use multiroute::Instance;
use multiroute::rounding::{Options, round};
use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::{Network, PairSelection};

use super::Store;
use super::optimum::figure;
use crate::table::Table;

pub(super) fn run(store: &mut Store) -> Result<Table> {
    let mut table = Table::new(["network", "k", "h", "O1", "cut", "cut/O1", "proven factor"]);
    for (name, instance) in networks()? {
        for routes in 1..=3 {
            let (o1, lengths) = store.optimal(name, &instance, routes)?;
            let rounding = round(&lengths, &Options::new());
            let (cut, factor) = (rounding.cut.capacity, rounding.factor.context("no factor")?);
            let figures = [
                instance.pairs().len() as f64,
                routes as f64,
                o1,
                cut,
                cut / o1,
            ]
            .map(figure);
            table.row(
                [name.to_owned()]
                    .into_iter()
                    .chain(figures)
                    .chain([format!("{factor:.1}")]),
            );
        }
    }
    Ok(table)
}

/// Every pair of these has three routes, so none is set aside.
fn networks() -> Result<[(&'static str, Instance); 5]> {
    let member = |family, size| {
        GenerateOptions::new(family)
            .with_size(size)
            .with_max_capacity(9)
    };
    let regular = generate(&member(Family::Regular, 24).with_pairs(30))?;
    let mut one_source = Network::from(regular.clone());
    PairSelection::new().source("0").apply(&mut one_source)?;
    Ok([
        ("regular, one source", one_source.instance),
        ("regular", regular),
        (
            "star, tripled",
            generate(
                &GenerateOptions::new(Family::Star)
                    .with_size(8)
                    .with_copies(3),
            )?,
        ),
        (
            "grid, doubled",
            generate(&member(Family::Grid, 4).with_copies(2).with_pairs(20))?,
        ),
        (
            "blobs",
            generate(&member(Family::Blobs, 18).with_degree(3).with_pairs(20))?,
        ),
    ])
}
