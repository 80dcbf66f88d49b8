//! Small files in `tests/faults/`, shaped as other programs export them, with their right values.

use std::path::{Path, PathBuf};

use multiroute_graph::Direction;
use multiroute_io::{
    Arcs, Capacity, Directions, Error, Network, PairSelection, ReadOptions, read_path,
};

use crate::{assert_note, assert_warning, edges, pairs};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/faults")
        .join(name)
}

fn new() -> ReadOptions {
    ReadOptions::new()
}

#[track_caller]
fn open_with(name: &str, options: ReadOptions) -> Network {
    read_path(path(name), &options).unwrap()
}

#[track_caller]
fn open(name: &str) -> Network {
    open_with(name, new())
}

#[track_caller]
fn refused(name: &str) -> Error {
    read_path(path(name), &new()).unwrap_err()
}

fn named(name: &str) -> ReadOptions {
    new().with_capacity(Capacity::Named(name.into()))
}

#[test]
fn the_links_are_right() {
    for (name, expected) in [
        (
            "street-counted-twice/link.csv",
            "1-2 1800, 2-3 1800, 3-4 900, 4-2 900",
        ),
        (
            "street-counted-twice/edges.csv",
            "1-2 2, 2-3 2, 3-4 1, 4-1 1, 4-5 2",
        ),
        ("capacity-per-lane/link.csv", "1-2 7200, 2-3 2000"),
        ("capacity-per-lane", "1-2 7200, 2-3 2000"),
        (
            "capacity-suffix/net.csv",
            "Oslo-Bergen 100, Bergen-Bodo 200, Bodo-Oslo 300",
        ),
        ("out-of-service-counted/lines.csv", "A-B 100, B-C 100"),
        ("out-of-service-counted/pandapower.csv", "0-1 1, 1-2 1"),
        (
            "reverse-capacity-ignored/edges.csv",
            "1-2 210, 2-3 150, 3-1 150",
        ),
        (
            "reverse-capacity-ignored/oneway.csv",
            "1-2 210, 3-2 100, 3-1 130",
        ),
        ("header-becomes-link/r.csv", "A-B 1, B-C 1, C-A 1"),
        (
            "header-becomes-link/sites.csv",
            "Oslo-Bergen 1, Bergen-Bodo 1, Bodo-Oslo 1",
        ),
        (
            "count-line-becomes-link/g.txt",
            "1-2 10, 2-3 20, 3-4 30, 4-1 40, 1-3 5",
        ),
        (
            "float-ids-split/links.csv",
            "1-2 10, 2-3 20, 3-4 30, 4-1 40",
        ),
        ("yed-edge-labels/net.graphml", "n0-n1 1, n1-n0 1, n1-n2 1"),
        ("zero-means-unlimited/branch.csv", "1-2 0, 2-3 150, 3-1 0"),
        (
            "unknown-header-message/cables.csv",
            "r1-r2 1, r2-r3 1, r3-r1 1",
        ),
        (
            "unknown-header-message/import.csv",
            "r1-r2 1, r2-r3 1, r3-r1 1",
        ),
        (
            "unknown-header-message/circuits.csv",
            "Oslo-Bergen 10, Bergen-Bodo 10, Bodo-Oslo 100",
        ),
        (
            "pypsa-eur-single-quotes/lines.csv",
            "way/1-380-way/2-380 1700, way/2-380-way/3-380 1700, way/3-380-way/1-380 3400",
        ),
        ("node-link-index/nx1.json", "a-b 3, b-c 4, c-a 5"),
        ("node-link-index/d3name.json", "0-1 1, 1-2 1, 2-0 1"),
        (
            "numpy-repr/net.edgelist",
            "a-b 10, a-c 30, a-d 50, b-c 20, c-d 40",
        ),
        (
            "numpy-repr/net.gml",
            "0-1 10, 0-2 30, 0-3 50, 1-2 20, 2-3 40",
        ),
        ("sndlib-empty-brackets/net.txt", "a-b 5"),
    ] {
        assert_eq!(edges(&open(name)), expected, "{name}");
    }
}

#[test]
fn a_guess_names_the_flag_that_overrides_it() {
    for (name, flag, options, expected) in [
        (
            "capacity-per-lane",
            "Capacity::Named(capacity)",
            named("capacity"),
            "1-2 1800, 2-3 2000",
        ),
        (
            "out-of-service-counted/lines.csv",
            "with_where(\"active\", \"*\")",
            new().with_where("active", "*"),
            "A-B 100, B-C 100, C-A 100",
        ),
        (
            "unknown-header-message/import.csv",
            "with_where(\"status\", \"connected\")",
            new().with_where("status", "connected"),
            "r1-r2 1, r2-r3 1",
        ),
        (
            "count-line-becomes-link/g.txt",
            "with_ends(1, 2)",
            new().with_ends("1", "2").with_default_capacity(1.0),
            "4-5 1, 1-2 10, 2-3 20, 3-4 30, 4-1 40, 1-3 5",
        ),
        (
            "yed-edge-labels/net.graphml",
            "`with_capacity` picks one of \"label\"",
            named("label"),
            "n0-n1 40, n1-n0 10, n1-n2 10",
        ),
        (
            "node-link-index/d3name.json",
            "`with_capacity` picks one of \"value\"",
            named("value"),
            "0-1 3, 1-2 4, 2-0 5",
        ),
    ] {
        assert_warning(&open(name), flag);
        assert_eq!(edges(&open_with(name, options)), expected);
    }
    let kept = open_with(
        "street-counted-twice/edges.csv",
        new().with_arcs(Arcs::Keep),
    );
    assert_eq!(kept.instance.edges().len(), 8);
    assert_note(
        &open("zero-means-unlimited/branch.csv"),
        "capacity 0 at its word on 2 links",
    );
}

#[test]
fn a_reverse_capacity_is_the_other_direction() {
    let network = open_with(
        "reverse-capacity-ignored/oneway.csv",
        new()
            .with_directions(Directions::Directed)
            .with_metric("cost"),
    );
    let gap = crate::refusal("u,v,capacity,reverse_capacity\na,b,,5\n");
    assert!(gap.message().contains("is missing"), "{gap}");
    let found: Vec<_> = network
        .instance
        .edges()
        .iter()
        .map(|edge| (edge.direction, edge.metric))
        .collect();
    assert_eq!(
        found,
        [
            (Direction::Duplex([80.0, 130.0]), 1.0),
            (Direction::OneWay, 1.0),
            (Direction::OneWay, 1.0)
        ]
    );
}

#[test]
fn a_label_is_meant_in_gml() {
    for (name, ends, warnings) in [
        ("gml-integer-labels/net.gml", "0-1 1", 1),
        ("gml-integer-labels/net.graphml", "1-2 1", 0),
    ] {
        let mut network = open(name);
        PairSelection::new()
            .pair("1", "2")
            .apply(&mut network)
            .unwrap();
        assert_eq!(
            (pairs(&network).as_str(), network.warnings.len()),
            (ends, warnings)
        );
        assert_eq!(
            network.instance.pairs()[0].ends().map(|node| node.index()),
            [0, 1]
        );
    }
}

#[test]
fn two_tables_in_one_file_are_both_named() {
    let name = "demand-table-read-as-network/model.csv";
    let error = refused(name);
    assert!(
        error.message().contains("\"node_object_name\"") && error.message().contains("\"traffic\"")
    );
    assert!(error.help().contains("with_ends"));
    let mut network = open_with(
        name,
        new().with_ends("node_object_name", "remote_node_object_name"),
    );
    PairSelection::new()
        .file(path(name))
        .end_columns("source", "dest")
        .apply(&mut network)
        .unwrap();
    assert_eq!(
        (edges(&network), pairs(&network)),
        ("P-Q 800, Q-R 800, R-P 800".into(), "P-R 35".into())
    );
}

#[test]
fn north_is_up_in_a_drawing() {
    let network = open("yed-upside-down/net.graphml");
    let height = |node: usize| network.instance.nodes()[node].position.unwrap()[1];
    assert!(height(0) > height(2) && height(2) > height(1));
}

#[test]
fn the_pairs_are_right() {
    for (folder, file, expected) in [
        ("od-headers-refused", "demand.csv", "1-3 40"),
        ("od-headers-refused", "od.csv", "1-3 40"),
        ("od-headers-refused", "taz.csv", "1-3 40"),
        ("od-matrix-shapes", "pivot.csv", "A-B 4, A-C 5, B-C 2"),
        ("od-matrix-shapes", "rect.csv", "A-C 4, A-D 5, B-C 1, B-D 2"),
        ("od-matrix-shapes", "totals.csv", "A-B 5, A-C 5, B-C 2"),
    ] {
        let mut network = open(&format!("{folder}/links.csv"));
        PairSelection::new()
            .file(path(folder).join(file))
            .apply(&mut network)
            .unwrap();
        assert_eq!(pairs(&network), expected, "{file}");
    }
    assert_eq!(pairs(&open("sndlib-empty-brackets/net.txt")), "a-b 3");
    assert_eq!(
        pairs(&open("tntp-tripswork/Town_network_2016.tntp")),
        "1-2 7, 1-3 1.5, 3-2 4"
    );
}

#[test]
fn our_graphml_opens_after_igraph_has_saved_it() {
    let [own, resaved] = ["own", "net"].map(|name| open(&format!("igraph-resave/{name}.graphml")));
    assert_eq!(resaved.instance.nodes(), own.instance.nodes());
    assert_eq!(
        (edges(&resaved), pairs(&resaved)),
        ("a-b 10, b-c 20, a-c 30".into(), "a-b 1".into())
    );
}

#[test]
fn a_foreign_format_is_named() {
    for (name, format) in [
        ("metis-misread/ring.metis", "METIS"),
        ("foreign-text-messages/k4.graph", "METIS"),
        ("foreign-text-messages/adj.csv", "adjacency matrix"),
        ("foreign-text-messages/as-rel.txt", "AS relationships"),
        ("foreign-text-messages/g.geojson", "GeoJSON"),
        ("foreign-text-messages/g.net", "Pajek"),
        ("foreign-text-messages/p.mtx", "Matrix Market"),
        ("foreign-xml-taken-for-sndlib/a.n2p", "Net2Plan"),
        ("foreign-xml-taken-for-sndlib/network.xml", "MATSim"),
    ] {
        let error = refused(name);
        assert!(error.message().contains(format), "{error}");
    }
}
