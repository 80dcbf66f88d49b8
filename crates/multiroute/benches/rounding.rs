//! Times the rounding and the search, with the linear program solved beforehand.
//!
//! The network is a generated grid. If `MULTIROUTE_DATA` names a folder with `tntp/Anaheim_net.tntp` and
//! `pairs/Anaheim-100.csv`, it is that network with those pairs.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use divan::Bencher;
use multiroute_graph::{Control, Instance, Program};
use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::{PairSelection, ReadOptions, read_path};
use multiroute_rounding::{Options, best_cut, best_sparsest_cut, paper_cut};

const ROUTES: usize = 3;

fn grid(side: usize, pairs: usize) -> Instance {
    generate(
        &GenerateOptions::new(Family::Grid)
            .with_size(side)
            .with_pairs(pairs)
            .with_max_capacity(20),
    )
    .unwrap()
}

fn network() -> Instance {
    let Some(data) = std::env::var_os("MULTIROUTE_DATA").map(PathBuf::from) else {
        return grid(18, 100);
    };
    let mut network = read_path(data.join("tntp/Anaheim_net.tntp"), &ReadOptions::new()).unwrap();
    PairSelection::new()
        .file(data.join("pairs/Anaheim-100.csv"))
        .apply(&mut network)
        .unwrap();
    network.instance
}

static SOLVED: LazyLock<(Instance, Vec<f64>)> = LazyLock::new(|| {
    let instance = network();
    let solution = multiroute_lp::solve(
        &instance,
        Program::Cut,
        ROUTES,
        &multiroute_lp::Options::new(),
    );
    (instance, solution.unwrap().lengths)
});

/// The check of the lengths and multilevel ball growing.
#[divan::bench(sample_count = 20)]
fn paper(bencher: Bencher<'_, '_>) {
    let (instance, lengths) = &*SOLVED;
    bencher.bench(|| paper_cut(instance, ROUTES, lengths, &Options::new()).unwrap());
}

#[divan::bench(args = [0.0, 1.0], sample_count = 1)]
fn best_at_effort(bencher: Bencher<'_, '_>, effort: f64) {
    let (instance, lengths) = &*SOLVED;
    bencher.bench(|| {
        best_cut(
            instance,
            ROUTES,
            lengths,
            &Options::new().with_effort(effort),
        )
        .unwrap()
    });
}

/// A cut and a sparsest cut once time has run out, on 20,000 edges with 50,000 pairs.
#[divan::bench(args = [3, 4], sample_count = 1)]
fn stopped_with_routes(bencher: Bencher<'_, '_>, routes: usize) {
    let instance = grid(100, 50_000);
    let lengths = vec![1.0; instance.edges().len()];
    let late = Options::new().with_control(Control::new().with_time_limit(Duration::ZERO));
    bencher.bench(|| {
        let cut = best_cut(&instance, routes, &lengths, &late).unwrap();
        (
            cut,
            best_sparsest_cut(&instance, routes, &lengths, &late).unwrap(),
        )
    });
}

fn main() {
    divan::main();
}
