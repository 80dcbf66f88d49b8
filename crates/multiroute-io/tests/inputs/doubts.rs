//! Files that could be read in two ways, or that hide something: each is read with less protection
//! and a warning, or refused with its cell.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use multiroute_graph::{Direction, Instance};
use multiroute_io::{
    Arcs, Capacity, Directions, Error, Network, OutputFormat, PairSelection, ReadOptions, Risks,
    read_path,
};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    assert_note, assert_warning, edges, pairs, read, read_with, try_read, with_file, with_pair_file,
};

fn new() -> ReadOptions {
    ReadOptions::new()
}

fn column(name: &str) -> ReadOptions {
    new().with_risks(Risks::Column(name.into()))
}

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/faults")
        .join(name)
}

fn try_open(name: &str, options: &ReadOptions) -> Result<Network, Error> {
    let mut network = read_path(path(name), options)?;
    PairSelection::new().apply(&mut network)?;
    Ok(network)
}

#[track_caller]
fn open(name: &str, options: &ReadOptions) -> Network {
    try_open(name, options).unwrap()
}

/// The groups as "x: 0 2, y: 1".
fn groups(network: &Network) -> String {
    let risks = network.instance.risks().iter().map(|risk| {
        let edges = risk.edges.iter().map(|edge| format!(" {}", edge.index()));
        format!("{}:{}", risk.name, edges.collect::<String>())
    });
    risks.collect::<Vec<_>>().join(", ")
}

fn metrics(network: &Network) -> Vec<f64> {
    let edges = network.instance.edges().iter();
    edges
        .map(|edge| (edge.metric * 10.0).round() / 10.0)
        .collect()
}

#[test]
fn a_shared_group_is_found() {
    let table = new().with_risks(Risks::File(path("risk-names-alike/nbsp.csv")));
    let split = "107: 0 2, 108: 0, 109: 2";
    for (name, options, expected, warning) in [
        (
            "risk-cell-separators/comma.csv",
            column("srlg"),
            split,
            "for several risk groups",
        ),
        (
            "risk-cell-separators/space.csv",
            column("srlg"),
            split,
            "for several risk groups",
        ),
        (
            "risk-cell-separators/bar.csv",
            column("srlg"),
            split,
            "with_literal_risks",
        ),
        (
            "risk-names-alike/case.csv",
            column("srlg"),
            "Duct 7: 0 2",
            "looks the same",
        ),
        (
            "risk-names-alike/float.csv",
            column("srlg"),
            "7.0: 0 2, 9: 2",
            "looks the same",
        ),
        (
            "risk-names-alike/links.csv",
            table,
            "river bridge: 0 2",
            "looks the same",
        ),
        (
            "risk-placeholder/links.csv",
            column("srlg"),
            "d1: 0, d2: 2",
            "\"-\" for no risk group",
        ),
    ] {
        let network = open(name, &options);
        assert_eq!(groups(&network).replace('\u{a0}', " "), expected, "{name}");
        assert_warning(&network, warning);
    }
    for name in ["merged-cells/duct.xlsx", "merged-cells/duct.ods"] {
        assert_eq!(groups(&open(name, &column("duct"))), "bridge: 0 1, east: 2");
    }
}

#[test]
fn a_name_is_split_only_where_that_could_matter() {
    let read = |cells: [&str; 2], options: &ReadOptions| {
        let [one, other] = cells.map(|cell| cell.replace('"', "\"\""));
        read_with(
            format!("u,v,cap,srlg\na,b,1,\"{one}\"\nb,c,1,\"{other}\"\n"),
            options,
        )
    };
    for (cells, expected, is_guess) in [
        (
            ["Main St, north", "river bridge"],
            "Main St, north: 0, river bridge: 1",
            false,
        ),
        (["Duct 7", "Duct 8"], "Duct 7: 0, Duct 8: 1", false),
        (["ge-0/0/1", "ge-0/0/2"], "ge-0/0/1: 0, ge-0/0/2: 1", false),
        (["007", "7"], "007: 0, 7: 1", false),
        (
            ["['Main St, north']", "north"],
            "Main St, north: 0, north: 1",
            false,
        ),
        (["{'x', 'y'}", "('x',)"], "x: 0 1, y: 0", false),
        (
            ["Main St, north", "Main St, south"],
            "Main St: 0 1, north: 0, south: 1",
            true,
        ),
        (["north south", "north"], "north: 0 1, south: 0", true),
        (
            ["Duct 7\nDuct 8", "Duct 7 / Duct 9"],
            "Duct 7: 0 1, Duct 8: 0, Duct 9: 1",
            true,
        ),
        (["[1 2]", "2/3"], "1: 0, 2: 0 1, 3: 1", true),
        (["None", "n/a"], "", true),
        (["x", "NaN"], "x: 0", false),
        (["Duct 7.", "duct-7"], "Duct 7.: 0 1", true),
        (["f1-23", "f12-3"], "f1-23: 0, f12-3: 1", false),
    ] {
        let network = read(cells, &column("srlg"));
        assert_eq!(
            (&*groups(&network), !network.warnings.is_empty()),
            (expected, is_guess)
        );
    }
    let literal = read(
        ["Main St, north;-", "main st, north"],
        &column("srlg").with_literal_risks(true),
    );
    assert_eq!(
        groups(&literal),
        "Main St, north: 0, -: 0, main st, north: 1"
    );
    let written = OutputFormat::Csv.render(&literal.instance).unwrap();
    assert!(written.notes.concat().contains("with_literal_risks"));

    let from = |table| {
        with_file(table, |path| {
            try_read(
                "id,u,v\nL1,a,b\nL2,b,c\n",
                &new().with_risks(Risks::File(path.into())),
            )
        })
    };
    let named = from("risk;link\nMain St, north;l1\nMain St, south;L2\n").unwrap();
    assert_eq!(groups(&named), "Main St, north: 0, Main St, south: 1");
    assert_eq!(
        groups(&from("risk;link\n1, 2;L1\n2;L2\n").unwrap()),
        "1: 0, 2: 0 1"
    );
    assert_eq!(
        from("risk,link\nx,L1\n#N/A,L2\n").unwrap_err().line(),
        Some(3)
    );
}

#[test]
fn the_links_are_right() {
    let optional = || new().with_optional_capacity(true);
    let square = "A-B 1, B-C 1, A-D 1, D-C 1";
    for (name, options, expected, warning) in [
        (
            "merged-cells/active.xlsx",
            new(),
            "A-C 10, C-B 10, A-B 10",
            "left out 2 links",
        ),
        (
            "active-unknown-word/links.csv",
            new(),
            "A-B 10, B-C 10, D-C 4",
            "left out 1 link",
        ),
        (
            "gmns-allowed-uses/link.csv",
            new(),
            "1-2 2000, 1-2 0, 2-3 2000",
            "with_where(\"allowed_uses\", \"auto\")",
        ),
        (
            "gmns-allowed-uses/link.csv",
            new().with_where("allowed_uses", "auto"),
            "1-2 2000, 2-3 2000",
            "shared",
        ),
        (
            "parallel-arcs-mismatched/arcs.csv",
            new(),
            "A-B 20, A-B 200",
            "shared",
        ),
        (
            "named-cables-merged/net.xlsx",
            new(),
            "A-B 1, A-B 1, B-C 1, C-B 1",
            "\"c3\" and \"c4\"",
        ),
        (
            "second-link-sheet-dropped/grid.xlsx",
            new(),
            "0-1 5, 1-2 5",
            "with_sheet(\"trafo\")",
        ),
        (
            "parallel-column-ignored/line.csv",
            new().with_capacity(Capacity::Named("max_i_ka".into())),
            "0-1 0.5, 1-2 0.5",
            "\"parallel\" counts circuits",
        ),
        (
            "date-as-node/net.xlsx",
            new(),
            "A-date 45536 10, SEP1-B 10, A-B 10",
            "such as B2",
        ),
        (
            "date-as-node/net.ods",
            new(),
            "A-2024-09-01 10, SEP1-B 10, A-B 10",
            "a date",
        ),
        (
            "sheet-quiet-losses/filter.xlsx",
            new(),
            "A-B 10, A-C 10, C-B 10",
            "1 hidden row",
        ),
        (
            "sheet-quiet-losses/format.xlsx",
            new(),
            "A-B 10, A-C 400, C-B 10",
            "number format",
        ),
        (
            "format1-ignores-rules/net.json",
            new(),
            "A-B 10, B-C 10, C-D 4, D-A 7, A-C 5",
            "ignored \"transit\"",
        ),
        (
            "routes-needs-capacity/links.csv",
            optional(),
            square,
            "4 of 4 edges",
        ),
        (
            "routes-needs-capacity/inf.csv",
            optional(),
            square,
            "1 of 4 edges",
        ),
        (
            "gmns-nan/link.csv",
            new().with_default_capacity(5.0),
            "1-2 1005",
            "shared",
        ),
        ("gmns-nan/link.csv", optional(), "1-2 2", "1 of 2 edges"),
    ] {
        let network = open(name, &options);
        assert_eq!(edges(&network), expected, "{name}");
        assert_warning(&network, warning);
    }
    assert_warning(
        &open("sheet-quiet-losses/bigid.xlsx", &new()),
        "more digits",
    );
    assert_note(
        &open("risks-sheet-unmentioned/net.xlsx", &new()),
        "the sheet \"Risks\", which looks like risk groups",
    );
    let with_risks = new().with_risks(Risks::File(path("risks-sheet-unmentioned/net.xlsx")));
    assert!(
        !open("risks-sheet-unmentioned/net.xlsx", &with_risks)
            .notes
            .concat()
            .contains("left out")
    );
    let picked = open(
        "second-link-sheet-dropped/grid.xlsx",
        &new().with_sheet("trafo"),
    );
    assert_eq!(
        (&*edges(&picked), picked.warnings.len()),
        ("0-3 5, 2-3 5", 0)
    );
    assert_eq!(
        edges(&open("rustworkx-json-data/net.json", &new())),
        "0-2 10, 2-3 10, 0-4 7, 4-3 4"
    );
    assert_eq!(
        edges(&open("gzip-zero-padding/net.csv.gz", &new())),
        "A-B 1"
    );
}

#[test]
fn a_cell_that_says_nothing_is_refused_by_name() {
    for (name, options, message) in [
        (
            "formula-without-value/duct.xlsx",
            column("duct"),
            "the formula in D3",
        ),
        (
            "formula-without-value/active.xlsx",
            new(),
            "the formula in D2",
        ),
        (
            "formula-without-value/matrix.xlsx",
            new(),
            "the formula in D2",
        ),
        ("formula-without-value/row.xlsx", new(), "the formula in A3"),
        (
            "formula-without-value/xlsxwriter.xlsx",
            new(),
            "the formula in C3",
        ),
        ("error-cell-as-value/active.xlsx", new(), "\"#N/A\" in D2"),
        (
            "error-cell-as-value/duct.xlsx",
            column("duct"),
            "\"#N/A\" in D2",
        ),
        ("routes-needs-capacity/inf.csv", new(), "is infinite"),
        (
            "duplicate-heading-dead-end/links.csv",
            new().with_metric("Distance (km)"),
            "with_metric(3)",
        ),
    ] {
        let error = try_open(name, &options).unwrap_err();
        assert!(error.to_string().contains(message), "{name}: {error}");
    }
    assert_eq!(edges(&read("#NVLink ports\na b 1\n")), "a-b 1");
    // A column that is not used may hold anything.
    assert_note(
        &open("error-cell-as-value/duct.xlsx", &new()),
        "did not use 1 column",
    );
    assert_eq!(
        edges(&read("u,v,cap,active\na,b,1,up\nb,c,#N/A,down\n")),
        "a-b 1"
    );
    for text in [
        "u,v,active\na,b,maybe\n",
        "{\"edges\": [\n{\"source\": 1, \"target\": 2, \"active\": \"maybe\"}]}",
    ] {
        assert_eq!(try_read(text, &new()).unwrap_err().line(), Some(2));
    }
    assert_warning(&read("u,v,active\na,b,yes\nb,c,\n"), "blank \"active\"");
    assert_warning(&read("u,v,oneway\na,b,reversible\n"), "\"reversible\"");
}

#[test]
fn the_demands_are_right() {
    for (name, expected) in [
        ("sndlib-routing-unit/net.txt", "A-B 620"),
        ("sndlib-routing-unit/net.xml", "A-B 620"),
        ("sndlib-comment/net.txt", "A-B 4"),
        ("gmns-blank-demand/net", "1-3 4"),
        ("gmns-zone-as-node", "3-2 5"),
    ] {
        assert_eq!(pairs(&open(name, &new())), expected, "{name}");
    }
    assert_warning(
        &open("gmns-zone-as-node", &new()),
        "guessed the node of 2 zones",
    );
    for (links, demands, expected) in [("links", "pairs", "A-B 5000"), ("gbps", "bytes", "A-B 4")] {
        let mut network = open(&format!("unit-in-heading-unknown/{links}.csv"), &new());
        let demands = path(&format!("unit-in-heading-unknown/{demands}.csv"));
        PairSelection::new()
            .file(demands)
            .apply(&mut network)
            .unwrap();
        assert_eq!((&*pairs(&network), network.warnings.len()), (expected, 0));
    }
    for (capacity, demand, warnings) in [
        ("MW", "Gbps", 1),
        ("Mibps", "Gbps", 1),
        ("TEU", "teu", 0),
        ("Gbps", "2030 peak", 0),
    ] {
        let network = read(format!("u,v,Capacity ({capacity})\na,b,1\n"));
        let network = with_pair_file(network, format!("u,v,Demand ({demand})\na,b,5\n")).unwrap();
        assert_eq!(
            (&*pairs(&network), network.warnings.len()),
            ("a-b 5", warnings)
        );
    }
    let nodes = new().with_nodes(path("nodes-table-label-clash/vertices.csv"));
    let mut network = open("nodes-table-label-clash/edges.csv", &nodes);
    PairSelection::new()
        .pair("3", "0")
        .apply(&mut network)
        .unwrap();
    assert_eq!(pairs(&network), "3-0 1");
    assert_warning(&network, "took such names for ids");
}

#[test]
fn the_metrics_are_right() {
    let distance = || new().with_metric("distance");
    for (nodes, expected) in [("whole", 111.2), ("east", 357.7), ("grid", 170.0)] {
        let options = distance().with_nodes(path(&format!("distance-guess/{nodes}.csv")));
        assert_eq!(
            metrics(&open("distance-guess/links.csv", &options)),
            [expected]
        );
    }
    assert_eq!(
        metrics(&open("distance-guess/pixel.xml", &distance()))[2..],
        [80.2; 2]
    );
    for (name, column, expected) in [
        (
            "duplicate-heading-dead-end/links.csv",
            "3",
            [10.0, 20.0, 30.0, 40.0],
        ),
        (
            "named-cables-merged/net.xlsx",
            "Distance (km)",
            [50.0, 80.0, 20.0, 30.0],
        ),
    ] {
        let network = open(name, &new().with_metric(column));
        assert_eq!(
            (metrics(&network), network.instance.metric_name()),
            (expected.into(), Some("Distance (km)"))
        );
    }
}

#[test]
fn a_guarded_name_reads_back() {
    let network = read("source,target\n\"'007\",\"'10.0.0.1\"\n's-Hertogenbosch,''007\n");
    assert_eq!(edges(&network), "007-10.0.0.1 1, 's-Hertogenbosch-'007 1");
    let written = OutputFormat::Csv.render(&network.instance).unwrap();
    assert_eq!(edges(&read(written.text)), edges(&network));
}

#[test]
fn a_foreign_file_gets_no_advice_on_another_format() {
    for name in ["case.m", "lab.yml", "net.inp", "net.n2p", "optical.json"] {
        let error = try_open(&format!("foreign-formats-misnamed/{name}"), &new()).unwrap_err();
        assert!(
            error
                .message()
                .ends_with("a format that multiroute does not read"),
            "{error}"
        );
        assert!(!error.message().contains("Cytoscape"));
    }
}

#[test]
fn whatever_is_not_read_is_named() {
    assert_note(&read("u,v,cap,,x\na,b,1,y,\n"), "\"column 4\", \"x\"");
    assert_note(
        &with_pair_file(read("a b"), "u,v,demand,class\na,b,1,gold\n").unwrap(),
        "\"class\"",
    );
    let gml = read(
        "graph [ node [ id 1 down 1 ] node [ id 2 ] edge [ source 1 target 2 capacity 1 duct 7 ] ]",
    );
    assert_eq!(
        gml.notes,
        [
            "did not use 1 attribute of the links: \"duct\"",
            "did not use 1 attribute of the nodes: \"down\""
        ]
    );
    assert_note(
        &read("u,v,cap,reverse_cap\na,b,1,2\n"),
        "added the capacities",
    );
    assert_warning(
        &read_with("u,v,srlg1,srlg2\na,b,1,2\n", &column("srlg1")),
        "\"srlg2\" looks like more",
    );

    assert_warning(&read("a x 1\nx b 1\na X 1\nX b 1\n"), "\"X\" and \"x\"");
}

#[test]
fn rows_with_one_id_are_one_link() {
    let ducts = "id,u,v,cap,duct\nL1,a,b,5,x\nL1,a,b,5,y\nL2,b,c,1,\n";
    let network = read_with(ducts, &column("duct"));
    assert_eq!(
        (&*edges(&network), &*groups(&network)),
        ("a-b 5, b-c 1", "x: 0, y: 0")
    );
    assert_eq!(
        edges(&read_with(ducts, &new().with_arcs(Arcs::Keep))),
        "a-b 5, a-b 5, b-c 1"
    );
    let whole = read("id,u,v,directed\nL1,a,b,no\nL1,b,a,no\n");
    assert_eq!(edges(&whole), "a-b 1, b-a 1");
    assert_warning(&whole, "for a further link");
    let reversed = read("id,u,v\nL1,a,b\nL1,b,a\nL2,b,c\nL3,c,d\nL4,d,e\n");
    assert_eq!(edges(&reversed), "a-b 2, b-c 1, c-d 1, d-e 1");
    let options = column("srlg").with_directions(Directions::Directed);
    assert_eq!(
        groups(&open("parallel-arcs-mismatched/arcs.csv", &options)),
        "north: 0, south: 1"
    );
}

/// Everything about the links that an answer can depend on, in an order of its own.
fn links(instance: &Instance) -> Vec<String> {
    let describe = |(index, edge): (usize, &multiroute_graph::Edge)| {
        let mut ends =
            [edge.source, edge.target].map(|node| instance.nodes()[node.index()].name.as_str());
        let mut capacities = match edge.direction {
            Direction::Duplex(capacities) => capacities,
            Direction::OneWay => [edge.capacity, -1.0],
            _ => [edge.capacity; 2],
        };
        let mut metrics = edge.metrics();
        if !ends.is_sorted() {
            ends.reverse();
            metrics.reverse();
            capacities.reverse();
        }
        let risks = instance
            .risks()
            .iter()
            .filter(|risk| risk.edges.iter().any(|edge| edge.index() == index));
        let risks: BTreeSet<_> = risks.map(|risk| risk.name.to_lowercase()).collect();
        format!("{ends:?} {capacities:?} {metrics:?} {risks:?}")
    };
    let mut links: Vec<_> = instance.edges().iter().enumerate().map(describe).collect();
    links.sort();
    links
}

#[test]
fn the_order_of_rows_changes_nothing() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..600 {
        let mut pick = |cells: &[&'static str]| *cells.choose(&mut random).unwrap();
        let heading = pick(&["id", "cable_id", "name", "remark"]);
        let direction = pick(&["oneway", "directed", "note"]);
        let cells: [&[&str]; 6] = [
            &["a,b", "b,a", "a,b", "b,a", "b,c", "c,b"],
            &["1", "2", "3", "4", "5", "6", ""],
            &["1", "2", "10"],
            &["5", "7"],
            &["", "x", "X", "y", "x y", "y;z", "p|q", "q|r"],
            &["true", "false", "", ""],
        ];
        let mut row = || {
            cells
                .map(|cells| *cells.choose(&mut random).unwrap())
                .join(",")
        };
        let mut rows: Vec<_> = (0..8).map(|_| row()).collect();
        rows.truncate(random.random_range(2..=8));
        let directions = [None, Some(Directions::Directed), Some(Directions::Duplex)];
        let options = column("srlg")
            .with_metric("km")
            .with_directions(*directions.choose(&mut random).unwrap());
        let read = |rows: &[String]| {
            let text = format!(
                "source,target,{heading},capacity,km,srlg,{direction}\n{}",
                rows.join("\n")
            );
            let network = read_with(text, &options);
            (links(&network.instance), network.warnings.len())
        };
        let expected = read(&rows);
        for _ in 0..4 {
            rows.shuffle(&mut random);
            assert_eq!(read(&rows), expected, "{heading} {direction} {rows:#?}");
        }
    }
}
