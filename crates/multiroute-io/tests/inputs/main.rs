//! Tests of the crate as its users call it.

mod columns;
mod conventions;
mod doubts;
mod errors;
mod exports;
mod formats;
mod generators;
mod limits;
mod mutations;
mod packed;
mod pairs;
mod results;
mod route_limits;
mod rules;
mod tables;
mod writers;

use std::path::{Path, PathBuf};

use multiroute_graph::{Instance, NodeId};
use multiroute_io::{Error, Format, Network, PairSelection, ReadOptions, read_bytes};

/// One file per format. Each is a triangle with a doubled side and capacities 2.5, 1200, 3 and 4.
const SAMPLES: [(&str, Format); 10] = [
    ("triangle.json", Format::Json),
    ("triangle.node-link.json", Format::NodeLink),
    ("triangle.csv", Format::Csv),
    ("triangle.sndlib.txt", Format::Sndlib),
    ("triangle.sndlib.xml", Format::SndlibXml),
    ("triangle_net.tntp", Format::Tntp),
    ("triangle.graphml", Format::Graphml),
    ("triangle.gml", Format::Gml),
    ("triangle.graph", Format::Repetita),
    ("triangle.max", Format::Dimacs),
];

fn sample_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/samples")
        .join(name)
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(sample_path(name)).unwrap()
}

fn try_read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Network, Error> {
    read_bytes(bytes.as_ref(), "input", options)
}

#[track_caller]
fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Network {
    try_read(bytes, options).unwrap()
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Network {
    read_with(bytes, &ReadOptions::new())
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    try_read(bytes, &ReadOptions::new()).unwrap_err()
}

/// Does something with a file that holds these bytes.
fn with_file<T>(bytes: impl AsRef<[u8]>, work: impl FnOnce(&Path) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    work(file.path())
}

/// The network with the pairs of a file that holds these bytes.
fn with_pair_file(mut network: Network, bytes: impl AsRef<[u8]>) -> Result<Network, Error> {
    with_file(bytes, |path| {
        PairSelection::new().file(path).apply(&mut network)
    })?;
    Ok(network)
}

fn describe(instance: &Instance, items: impl Iterator<Item = (NodeId, NodeId, f64)>) -> String {
    let name = |node: NodeId| &instance.nodes()[node.index()].name;
    let items = items.map(|(from, to, amount)| format!("{}-{} {amount}", name(from), name(to)));
    items.collect::<Vec<_>>().join(", ")
}

/// The edges as "a-b 3, b-c 1".
fn edges(network: &Network) -> String {
    let edges = network.instance.edges().iter();
    describe(
        &network.instance,
        edges.map(|e| (e.source, e.target, e.capacity)),
    )
}

/// The pairs as "a-b 3, b-c 1".
fn pairs(network: &Network) -> String {
    let pairs = network.instance.pairs().iter();
    describe(
        &network.instance,
        pairs.map(|p| (p.source, p.target, p.demand)),
    )
}

#[track_caller]
fn assert_note(network: &Network, part: &str) {
    let notes = &network.notes;
    assert!(
        notes.iter().any(|note| note.contains(part)),
        "no {part:?} in {notes:?}"
    );
}

#[track_caller]
fn assert_warning(network: &Network, part: &str) {
    let warnings = &network.warnings;
    assert!(
        warnings.iter().any(|warning| warning.contains(part)),
        "no {part:?} in {warnings:?}"
    );
}
