//! The generated instances of the default sweep.
//!
//! Sizes, multiplicities and capacities turn over with the seed at different periods. Low seeds
//! thus mix instances that brute force can solve with ones that have four routes.

use anyhow::Result;
use multiroute::Instance;
use multiroute_io::generate::Family::{
    Blobs, Geometric, Grid, Ladder, Parallel, Regular, Ring, Star,
};
use multiroute_io::generate::{self, GenerateOptions, generate};
use multiroute_io::{Network, PairSelection};
use multiroute_testkit::random;

pub(super) struct Family {
    pub(super) name: &'static str,
    pub(super) build: fn(usize) -> Result<Instance>,
}

pub(super) static FAMILIES: [Family; 10] = [
    Family {
        name: "parallel",
        build: |seed| Ok(generate(&member(Parallel, 2 + seed % 11, seed))?),
    },
    Family {
        name: "ring",
        build: |seed| {
            Ok(generate(
                &member(Ring, 4 + seed % 7, seed).with_copies(1 + seed % 2),
            )?)
        },
    },
    Family {
        name: "ladder",
        build: |seed| {
            Ok(generate(
                &member(Ladder, 3 + seed % 7, seed).with_copies(1 + seed / 2 % 2),
            )?)
        },
    },
    Family {
        name: "grid",
        build: |seed| Ok(generate(&member(Grid, 3 + seed % 4, seed))?),
    },
    Family {
        name: "star",
        build: |seed| {
            Ok(generate(
                &member(Star, 3 + seed % 5, seed).with_copies(1 + (seed + 2) % 4),
            )?)
        },
    },
    Family {
        name: "regular",
        build: |seed| {
            Ok(generate(
                &member(Regular, 6 + 2 * (seed % 10), seed).with_degree(3 + seed % 3),
            )?)
        },
    },
    Family {
        name: "geometric",
        build: |seed| {
            Ok(generate(
                &member(Geometric, 10 + 4 * (seed % 7), seed).with_pairs(20),
            )?)
        },
    },
    Family {
        name: "blobs",
        build: |seed| {
            Ok(generate(
                &member(Blobs, 12 + 5 * (seed % 7), seed)
                    .with_degree(1 + seed % 2)
                    .with_pairs(30),
            )?)
        },
    },
    Family {
        name: "one-source",
        build: one_source,
    },
    Family {
        name: "multigraph",
        build: |seed| Ok(random::multigraph(&mut random::rng(seed as u64), 5, 13, 6)),
    },
];

fn member(family: generate::Family, size: usize, seed: usize) -> GenerateOptions {
    GenerateOptions::new(family)
        .with_size(size)
        .with_max_capacity([1, 9, 1000][seed % 3])
        .with_max_demand([1, 20][seed % 2])
        .with_seed(seed as u64)
}

/// One node paired with every other, which selects the single-source roundings.
fn one_source(seed: usize) -> Result<Instance> {
    let mut network = Network::from(generate(&member(Geometric, 8 + 3 * (seed % 7), seed))?);
    PairSelection::new().source("0").apply(&mut network)?;
    Ok(network.instance)
}
