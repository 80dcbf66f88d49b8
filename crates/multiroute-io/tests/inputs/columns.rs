//! Headers, the flags that name columns, units, tables of nodes, and GMNS.

use std::fs;

use multiroute_graph::Direction;
use multiroute_io::{Directions, Error, Format, Network, PairSelection, ReadOptions, read_path};

use crate::{
    assert_note, assert_warning, edges, pairs, read, read_with, refusal, try_read, with_file,
    with_pair_file,
};

const TRIANGLE: &str = "Oslo,Bergen\nBergen,Bodø\nBodø,Oslo\n";

fn new() -> ReadOptions {
    ReadOptions::new()
}

fn with_list(mut network: Network, list: &str, selection: PairSelection) -> Result<Network, Error> {
    with_file(list, |path| selection.file(path).apply(&mut network))?;
    Ok(network)
}

#[test]
fn headings_that_differ_in_a_side_name_the_ends() {
    for header in [
        "A_NODE,B_NODE",
        "fbus,tbus",
        "A-End,Z-End",
        "Start Node,End Node",
        "srcRouter,dstRouter",
        "From City,To City",
    ] {
        let network = read(format!("{header},Link capacity\na,b,3\nb,c,4\n"));
        assert_eq!(edges(&network), "a-b 3, b-c 4", "{header}");
    }
    assert_eq!(edges(&read("v1 v2\nv2 v3\n")), "v1-v2 1, v2-v3 1");
    assert_eq!(
        edges(&read("x,y\nsiteA,siteB\nx,z\n")),
        "x-y 1, siteA-siteB 1, x-z 1"
    );
    assert_warning(
        &read("Site A,Site Z,Device A,Device Z\nx,y,r1,r2\n"),
        "with_ends",
    );
}

#[test]
fn a_first_row_that_is_no_link_is_refused_with_its_columns() {
    for (source, target) in [("Von", "Nach"), ("0", "1")] {
        let text = format!("{source},{target}\n{TRIANGLE}");
        let error = refusal(&text);
        assert!(
            error
                .help()
                .contains(&format!("`with_ends` two of \"{source}\", \"{target}\"")),
            "{error}"
        );
        let links = |options| read_with(&text, &options).instance.edges().len();
        assert_eq!(
            (
                links(new().with_ends(source, target)),
                links(new().with_ends("1", "2"))
            ),
            (3, 4)
        );
    }
    assert_eq!(edges(&read("a b\nc d\n")), "a-b 1, c-d 1");
    assert_warning(&read("x y\na b\nb c\n"), "with_ends(\"x\", \"y\")");
    let error = try_read("u,v\na,b\n", &new().with_ends("u", "w")).unwrap_err();
    assert!(error.help().contains("two of \"u\", \"v\""), "{error}");
    assert!(try_read("p max 2 1\na 1 2 3\n", &new().with_ends("1", "2")).is_err());
}

#[test]
fn a_count_line_is_told_from_a_link() {
    assert_eq!(edges(&read("3 3\n1 2\n2 3\n3 1\n")), "1-2 1, 2-3 1, 3-1 1");
    let ring = read("4 3\n1 2\n2 3\n1 4\n");
    assert_eq!(ring.instance.edges().len(), 4);
    assert_warning(&ring, "could be a count line");
    assert!(read("1 2\n2 3\n3 1\n").warnings.is_empty());
}

#[test]
fn flags_name_the_columns_of_a_pair_list() {
    let list = "Von,Nach,2025,2030\nOslo,Bodø,4,9\n";
    assert!(
        with_pair_file(read(TRIANGLE), list)
            .unwrap_err()
            .help()
            .contains("end_columns")
    );
    let ends = || PairSelection::new().end_columns("Von", "Nach");
    assert_warning(
        &with_list(read(TRIANGLE), list, ends()).unwrap(),
        "demand_column",
    );
    assert_eq!(
        pairs(&with_list(read(TRIANGLE), list, ends().demand_column("2030")).unwrap()),
        "Oslo-Bodø 9"
    );
    let error = with_list(read(TRIANGLE), list, ends().demand_column("2040")).unwrap_err();
    assert!(
        error.help().contains("demand_column` one of \"Von\""),
        "{error}"
    );
    assert!(ends().all_pairs().apply(&mut read(TRIANGLE)).is_err());
}

#[test]
fn conditions_pick_links_or_else_pairs() {
    let links =
        "u,v,cap,kV,state\na,b,1,380.0,live\nb,c,2,220,Live\nc,a,tbd,380,planned\nc,d,4,110,live\n";
    let live = || new().with_where("state", "live");
    let picked = read_with(
        links,
        &live().with_where("kv", "380").with_where("kv", "220"),
    );
    assert_eq!(
        (edges(&picked).as_str(), picked.instance.nodes().len()),
        ("a-b 1, b-c 2", 4)
    );
    let error = try_read(links, &new().with_where("state", "alive")).unwrap_err();
    assert!(error.help().contains("\"live\", \"planned\""), "{error}");

    let mut network = read_with(links, &live().with_where("hour", "8"));
    let morning = with_list(
        network.clone(),
        "u,v,demand,hour\na,b,5,8\na,b,7,17\n",
        PairSelection::new(),
    )
    .unwrap();
    assert_eq!(
        (pairs(&morning).as_str(), morning.warnings.len()),
        ("a-b 5", 0)
    );
    for selection in [PairSelection::new(), PairSelection::new().all_pairs()] {
        assert!(
            selection
                .apply(&mut network)
                .unwrap_err()
                .message()
                .contains("`with_where` names \"hour\"")
        );
    }

    let json = r#"{"links": [{"source": 1, "target": 2, "in_service": false}, {"source": 2, "target": 3, "state": "live"}, {"source": 3, "target": 1}]}"#;
    assert_eq!(edges(&read(json)), "2-3 1, 3-1 1");
    assert_eq!(edges(&read_with(json, &live())), "2-3 1");
}

#[test]
fn numbers_with_units_are_brought_to_one() {
    for (heading, cells, expected) in [
        ("capacity", ["10 Gbps", "400 Mbps"], [10_000.0, 400.0]),
        ("capacity", ["2,5 Gbit/s", "100G"], [2.5, 100.0]),
        ("capacity", ["1 MB/s", "1 Mb/s"], [8.0, 1.0]),
        ("Capacity (Gbit/s)", ["10", "400 Mbps"], [10.0, 0.4]),
        ("speed_mbps", ["0", "1 GbE"], [0.0, 1000.0]),
        ("s_nom", ["1.5 GW", "700 MW"], [1500.0, 700.0]),
    ] {
        let network = read(format!(
            "u;v;{heading}\na;b;{}\nb;c;{}\n",
            cells[0], cells[1]
        ));
        assert_eq!(network.instance.capacities(), expected, "{cells:?}");
        assert_note(&network, "read each capacity under");
    }
    for (cells, problem) in [
        (["10 Gbps", "400"], "has no unit"),
        (["1 Gbps", "4 MW"], "where others are in"),
        (["1 km", "2 km"], "cannot be in km"),
    ] {
        let error = refusal(format!("u,v,cap\na,b,{}\nb,c,{}\n", cells[0], cells[1]));
        assert!(error.message().contains(problem), "{error}");
    }
    assert_eq!(
        edges(&read("a b {'bw': '1 Gbps'}\nb c {'bw': '5 Mbps'}\n")),
        "a-b 1000, b-c 5"
    );
    for list in [
        "u,v,demand\na,b,500 Mbps\n",
        "u,v,demand_mbps\na,b,500\n",
        "u,v,demand\na,b,0.5\n",
        ",a,b\na,,500M\n",
    ] {
        assert_eq!(
            pairs(&with_pair_file(read("u,v,capacity_gbps\na,b,10\n"), list).unwrap()),
            "a-b 0.5",
            "{list}"
        );
    }
}

#[test]
fn streets_say_whether_they_are_one_way() {
    let streets = "u,v,oneway\n1,2,no\n2,3,yes\n3,4,-1\n4,1,False\n1,4,False\n";
    let network = read_with(streets, &new().with_directions(Directions::Directed));
    let directions: Vec<_> = network
        .instance
        .edges()
        .iter()
        .map(|edge| edge.direction == Direction::OneWay)
        .collect();
    assert_eq!(
        (edges(&network).as_str(), directions),
        ("1-2 2, 2-3 1, 4-3 1, 4-1 2", vec![false, true, true, false])
    );
}

#[test]
fn a_drawing_in_gml_is_read_as_it_looks() {
    let network = read(
        "Creator \"yFiles\" graph [ directed 1 node [ id 0 graphics [ x 1 y 2 ] ] node [ id 1 ]
        edge [ source 0 target 1 graphics [ fill \"#0\" ] ] edge [ source 1 target 0 ] ]",
    );
    assert_eq!(
        (
            edges(&network).as_str(),
            network.instance.nodes()[0].position
        ),
        ("0-1 1, 1-0 1", Some([1.0, -2.0]))
    );
}

#[test]
fn a_table_of_nodes_gives_labels_and_coordinates() {
    let with = |table| with_file(table, |path| try_read("OSL,BGO\n", &new().with_nodes(path)));
    let network = with("id;Code;Name;Latitude;Longitude\n1;OSL;Oslo;59,9;10,7\n2;BGO;;;\n3;TRD;Trondheim;63,4;10,4\n").unwrap();
    let nodes: Vec<_> = network
        .instance
        .nodes()
        .iter()
        .map(|node| (node.label.as_deref(), node.position))
        .collect();
    assert_eq!(nodes, [(Some("Oslo"), Some([10.7, 59.9])), (None, None)]);
    assert_eq!(
        with("BGO;-1.200,5;60,125\n").unwrap().instance.nodes()[1].position,
        Some([-1200.5, 60.125])
    );
    assert!(
        with("id,x,y\nA,1,2\n")
            .unwrap_err()
            .message()
            .contains("names no node")
    );
    assert_eq!(
        with("id,x,y\nOSL,1,2\nOSL,3,4\n").unwrap_err().line(),
        Some(3)
    );
}

#[test]
fn gmns_has_lanes_directions_zones_and_demands() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write(
        "link.csv",
        "link_id,from_node_id,to_node_id,directed,capacity,lanes\n1,1,2,,100,2\n2,2,1,true,100,1\n3,2,3,false,50,\n4,3,4,1,10,3\n5,4,5,,10,1\n",
    );
    // Zone 7 has a centroid, zone 8 one node, and zone 5 neither.
    write(
        "node.csv",
        "node_id,zone_id,node_type,x_coord,y_coord\n1,7,,0,0\n2,7,centroid,1,0\n3,8,,2,0\n4,5,,3,0\n5,5,,4,0\n",
    );
    write(
        "demand.csv",
        "o_zone_id,d_zone_id,volume,peak\n7,8,10,1\n8,5,20,2\n",
    );
    let mut network = read_path(
        &folder,
        &new().with_zones(true).with_directions(Directions::Directed),
    )
    .unwrap();
    assert_eq!(
        (edges(&network), pairs(&network)),
        (
            "1-2 300, 2-3 100, 3-4 30, 4-5 10".into(),
            "2-3 10, 3-5 20".into()
        )
    );
    let node = &network.instance.nodes()[1];
    assert_eq!((node.transit, node.position), (false, Some([1.0, 0.0])));
    assert_eq!(
        pairs(&with_pair_file(network.clone(), "from_zone,to_zone\n8,7\n").unwrap()),
        "3-2 1"
    );
    PairSelection::new()
        .demand_column("peak")
        .apply(&mut network)
        .unwrap();
    assert_eq!(pairs(&network), "2-3 1, 3-5 2");
    let plain = read_path(
        folder.path().join("link.csv"),
        &new().with_format(Format::Csv),
    )
    .unwrap();
    assert_eq!(
        (plain.instance.capacities()[0], plain.instance.pairs().len()),
        (200.0, 0)
    );

    // Zone 3 has one node, and is also the id of another.
    write("demand.csv", "o_zone_id,d_zone_id,volume\n1,3,10\n");
    for (zones, expected) in [
        ("1,1\n2,\n4,4\n5,3\n", "1-5 10"),
        ("1,1\n2,1\n3,4\n4,4\n5,3\n", "1-5 10"),
    ] {
        write("node.csv", &format!("node_id,zone_id\n{zones}"));
        assert_eq!(pairs(&read_path(&folder, &new()).unwrap()), expected);
    }

    // Node 2 lies in zone 1, so it cannot stand for zone 2.
    write("demand.csv", "o_zone_id,d_zone_id,volume\n2,3,10\n");
    assert_warning(
        &read_path(&folder, &new()).unwrap(),
        "no node lies in the zone \"2\"",
    );

    write("demand.csv", "o_zone_id,d_zone_id,volume\n1,9,10\n");
    let mut network = read_path(&folder, &new()).unwrap();
    assert_warning(&network, "could not read the pairs");
    assert_eq!(network.require_pairs().unwrap_err().line(), Some(2));
    assert_eq!(
        PairSelection::new().apply(&mut network),
        network.require_pairs()
    );
    PairSelection::new()
        .pair("1", "5")
        .apply(&mut network)
        .unwrap();
    assert!(!network.warnings.concat().contains("could not"));
}

#[test]
fn another_file_may_spell_a_name_otherwise() {
    let network = with_pair_file(read("u,v\nÉvora,2\n"), "u,v\nE\u{301}vora,2.0\n").unwrap();
    assert_eq!(pairs(&network), "Évora-2 1");
}
