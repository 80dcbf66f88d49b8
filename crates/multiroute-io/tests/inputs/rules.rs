//! Directions, transit, routes per pair, metrics and risk groups: read, written and read again.

use multiroute_graph::{Answer, Direction, Disjoint, Instance, Name, Problem};
use multiroute_io::{
    Arcs, Capacity, Directions, Network, OutputFormat, PairSelection, ReadOptions, ResultFile,
    Risks, instance_to_json, read_path,
};

use crate::{
    SAMPLES, assert_note, assert_warning, pairs, read, read_with, refusal, sample_path, try_read,
    with_file,
};

const ROADS: &str =
    "id,from,to,capacity,km,ducts\nab,a,b,3,10,x\nba,b,a,5,20,y; x\nbc,b,c,7,1,\ncc,c,c,1,1,y\n";

fn new() -> ReadOptions {
    ReadOptions::new()
}

fn directed() -> ReadOptions {
    new().with_directions(Directions::Directed)
}

fn directions(network: &Network) -> Vec<Direction> {
    network
        .instance
        .edges()
        .iter()
        .map(|edge| edge.direction)
        .collect()
}

fn metrics(network: &Network) -> Vec<f64> {
    network
        .instance
        .edges()
        .iter()
        .map(|edge| edge.metric)
        .collect()
}

/// The groups as "name: edge positions / node positions".
fn risks(network: &Network) -> Vec<String> {
    let risks = network.instance.risks().iter();
    risks
        .map(|risk| {
            let edges: Vec<_> = risk.edges.iter().map(|edge| edge.index()).collect();
            let nodes: Vec<_> = risk.nodes.iter().map(|node| node.index()).collect();
            format!("{}: {edges:?} {nodes:?}", risk.name)
        })
        .collect()
}

fn routes(network: &Network) -> Vec<Option<usize>> {
    network
        .instance
        .pairs()
        .iter()
        .map(|pair| pair.routes)
        .collect()
}

fn selected(mut network: Network, selection: PairSelection) -> Network {
    selection.apply(&mut network).unwrap();
    network
}

#[test]
fn each_direction_keeps_its_capacity() {
    use Direction::{Duplex, OneWay};
    let duplex = || new().with_directions(Directions::Duplex);
    let undirected = "from,to,capacity,directed\na,b,3,false\nb,a,5,false\n";
    for (text, options, expected) in [
        (ROADS, directed(), vec![Duplex([3.0, 5.0]), OneWay]),
        (ROADS, directed().with_arcs(Arcs::Keep), vec![OneWay; 3]),
        (
            ROADS,
            directed().with_capacity(Capacity::Unit),
            vec![Duplex([1.0; 2]), OneWay],
        ),
        (
            undirected,
            directed(),
            vec![Duplex([3.0; 2]), Duplex([5.0; 2])],
        ),
        (
            "a b 3\nb c 4\n",
            duplex(),
            vec![Duplex([3.0; 2]), Duplex([4.0; 2])],
        ),
        ("a b 3\nb a 4\n", duplex(), vec![Duplex([3.0, 4.0])]),
    ] {
        let network = read_with(text, &options);
        assert_eq!(directions(&network), expected, "{text}");
        assert!(!network.warnings.concat().contains("shared capacities"));
    }
    assert_warning(
        &read("a b 3\nb a 4\n"),
        "shared capacities; `with_directions(Directions::Directed)`",
    );
    assert!(read_with("a b\nb c\n", &directed()).warnings[0].contains("Directions::Duplex"));
}

#[test]
fn every_format_takes_the_rules() {
    for (name, _) in SAMPLES {
        let path = sample_path(name);
        let attributes = ["capacity", "bw", "bandwidth", "LinkSpeedRaw", "weight"];
        let options = |metric| {
            directed()
                .with_disjoint(Disjoint::Nodes)
                .with_metric(metric)
        };
        let network = attributes
            .into_iter()
            .find_map(|metric| read_path(&path, &options(metric)).ok());
        let instance = network.expect(name).instance;
        assert!(
            instance.is_directed() && instance.disjoint() == Disjoint::Nodes,
            "{name}"
        );
        assert!(
            instance.metric_name().is_some()
                && instance.edges().iter().any(|edge| edge.metric != 1.0),
            "{name}"
        );
    }
}

#[test]
fn directions_order_the_pairs_from_every_source() {
    let network = || read_with(ROADS, &directed());
    let chosen = |selection| pairs(&selected(network(), selection));
    assert_eq!(
        chosen(PairSelection::new().pair("b", "a").all_pairs()),
        "b-a 1, a-b 1, a-c 1, b-c 1, c-a 1, c-b 1"
    );
    assert_eq!(
        chosen(PairSelection::new().source("a").source("b")),
        "a-b 1, a-c 1, b-a 1, b-c 1"
    );
    let other = r#"{"graph": {"demands": {"a": {"b": 1}, "b": {"a": 2}}}, "links": [{"source": "a", "target": "b"}]}"#;
    for text in ["a b 1\nb a 1.5\nb a 0.5\n", ",a,b\na,0,1\nb,2,0\n", other] {
        assert_eq!(
            with_file(text, |path| chosen(PairSelection::new().file(path))),
            "a-b 1, b-a 2"
        );
    }
    assert_eq!(pairs(&read_with(other, &directed())), "a-b 1, b-a 2");
}

#[test]
fn zones_and_named_nodes_bar_transit() {
    let text = "<FIRST THRU NODE> 3\n<END OF METADATA>\n4 3 9 ;\n3 2 9 ;\n2 1 9 ;\n";
    let network = read_with(text, &new().with_zones(true).with_no_transit("4"));
    let transit: Vec<_> = network
        .instance
        .nodes()
        .iter()
        .map(|node| node.transit)
        .collect();
    assert_eq!(transit, [false, false, true, false]);
    assert!(
        read(text)
            .hints
            .iter()
            .any(|hint| hint.contains("with_zones"))
    );
}

#[test]
fn a_flag_that_cannot_apply_is_an_error() {
    for (text, options, message) in [
        (
            ROADS,
            new().with_zones(true),
            "`with_zones(true)` does not apply",
        ),
        (ROADS, new().with_no_transit("z"), "there is no node \"z\""),
        (ROADS, new().with_metric("miles"), "no edge has \"miles\""),
        (ROADS, new().with_metric("distance"), "has no coordinates"),
        (
            ROADS,
            new().with_metric("id"),
            "the metric \"ab\" is not a number",
        ),
        (
            "u,v,km\na,b,1\nb,c,\n",
            new().with_metric("km"),
            "missing on 1 of 2 edges",
        ),
        (
            ROADS,
            new().with_risks("srlg".parse().ok()),
            "no edge has \"srlg\"",
        ),
    ] {
        let error = try_read(text, &options).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
    let selection = PairSelection::new().all_pairs().routes_column("h");
    assert!(
        selection
            .apply(&mut read(ROADS))
            .unwrap_err()
            .message()
            .contains("routes_column")
    );
}

#[test]
fn metrics_come_from_columns_costs_and_coordinates() {
    let network = read_with(ROADS, &directed().with_metric("KM"));
    assert_eq!(
        (metrics(&network), network.instance.metric_name()),
        (vec![10.0, 1.0], Some("km"))
    );
    assert!(
        read(ROADS)
            .hints
            .iter()
            .any(|hint| hint.contains("with_metric(\"km\")"))
    );

    let sndlib = |places: &str| {
        format!("NODES (\n{places}\n)\nLINKS (\nL ( a b ) 0 1 2 3 ( 40 8 10 5 )\n)\n")
    };
    let xml = "<network><networkStructure><nodes><node id='a'/><node id='b'/></nodes><links><link><source>a</source><target>b</target>\
        <routingCost>2</routingCost><additionalModules><addModule><capacity>10</capacity><cost>5</cost></addModule></additionalModules></link></links></networkStructure></network>";
    let metric = |text: &str, name: &str| metrics(&read_with(text, &new().with_metric(name)))[0];
    let plane = sndlib("a ( 0 0 ) b ( 3 4 )");
    let names = ["routing_cost", "setup_cost", "module_cost", "distance"];
    assert_eq!(names.map(|name| metric(&plane, name)), [2.0, 3.0, 0.5, 5.0]);
    assert_eq!(
        [0, 1, 2].map(|index| metric(xml, names[index])),
        [2.0, 0.0, 0.5]
    );
    // A quarter of a meridian.
    assert_eq!(
        metric(&sndlib("a ( 0.5 0 ) b ( 7 90 )"), "distance").round(),
        10_008.0
    );
}

#[test]
fn risks_come_from_a_column_or_a_table() {
    let column = directed().with_risks(Risks::Column("ducts".into()));
    assert_eq!(
        risks(&read_with(ROADS, &column)),
        ["x: [0] []", "y: [0] []"]
    );
    let lists = r#"{"edges": [{"source": 1, "target": 2, "ducts": ["x", 7]}, {"source": 2, "target": 3, "ducts": []}]}"#;
    assert_eq!(
        risks(&read_with(lists, &column)),
        ["x: [0] []", "7: [0] []"]
    );
    assert!(
        read(ROADS)
            .hints
            .iter()
            .any(|hint| hint.contains("Risks::Column(\"ducts\")"))
    );

    let from = |table| {
        with_file(table, |path| {
            try_read(ROADS, &directed().with_risks(Risks::File(path.into())))
        })
    };
    let network = from("risk,link,node\nx,ba,\ny,,c\nx,bc,a\nx,cc,\n").unwrap();
    assert_eq!(risks(&network), ["x: [0, 1] [0]", "y: [] [2]"]);
    assert_eq!(
        risks(&from("srlg;from;to\nx;c;b\n").unwrap()),
        ["x: [1] []"]
    );
    for (table, line, message) in [
        ("risk,link\nx,ab\nx,ac\n", 3, "there is no link \"ac\""),
        ("risk,node\nx,d\n", 2, "there is no node \"d\""),
        ("risk,from,to\nx,a,c\n", 2, "no link joins \"a\" and \"c\""),
        (
            "risk,link\nx,\n",
            2,
            "this row does not name a risk and a link or node",
        ),
        ("x,ab\n", 1, "this is not a table of risk groups"),
    ] {
        let error = from(table).unwrap_err();
        assert_eq!((error.line(), error.message()), (Some(line), message));
    }
}

#[test]
fn a_pair_listed_twice_takes_the_larger_number_of_routes() {
    let list = "u,v,h\na,b,3\nb,a,1\na,c,1\na,c,\nb,c,\n";
    let with = |default| {
        with_file(list, |path| {
            routes(&selected(
                read(ROADS),
                PairSelection::new()
                    .file(path)
                    .routes_column("h")
                    .default_routes(default),
            ))
        })
    };
    assert_eq!(
        (with(1), with(2)),
        (vec![Some(3), Some(1), None], vec![Some(3), None, None])
    );

    let own = read(
        r#"{"edges": [{"source": 1, "target": 2}], "pairs": [{"source": 1, "target": 2, "demand": 1, "routes": 3}]}"#,
    );
    assert_eq!(routes(&own), [None]);
    assert_eq!(
        routes(&selected(own, PairSelection::new().routes_column("routes"))),
        [Some(3)]
    );
    for cell in ["0", "1.5", "1001", "two"] {
        let applied = with_file(format!("u,v,h\na,b,{cell}\n"), |path| {
            PairSelection::new()
                .file(path)
                .routes_column("h")
                .apply(&mut read(ROADS))
        });
        assert_eq!(applied.unwrap_err().line(), Some(2));
    }
}

#[test]
fn terminals_move_out_of_dead_ends() {
    // A triangle with a forked dead end at a and a doubled link at b, and a lone link.
    let network = read("a b\nb c\nc a\nq p\np a\nr p\nb s\nb s\nx y\n");
    let selection = PairSelection::new()
        .pair("q", "s")
        .pair("s", "r")
        .pair("q", "r")
        .pair("x", "y");
    let network = selected(network, selection.fold_spurs());
    assert_eq!(
        (pairs(&network).as_str(), network.instance.edges().len()),
        ("a-s 2", 9)
    );
    assert_note(&network, "dropped 2 pairs whose ends met");
}

fn with_every_rule() -> Instance {
    let mut instance = Instance::new();
    let [a, b] = ["<a>", "7"].map(|name| instance.add_node(name));
    let c = instance.add_node(Name::integer(3));
    let edges = [
        instance.add_one_way(a, b, 2.0),
        instance.add_one_way(b, a, 3.0),
        instance.add_duplex(c, b, [0.1, 0.2]),
        instance.add_edge(a, c, 4.0),
    ]
    .map(Result::unwrap);
    instance.set_metric(edges[1], 0.0).unwrap();
    instance.set_metric_name("km & more");
    instance.set_transit(b, false).unwrap();
    instance.set_disjoint(Disjoint::Nodes);
    let pair = instance.add_pair(a, c, 1.0).unwrap();
    instance.set_pair_routes(pair, 3).unwrap();
    instance.add_risk("duct", &edges[1..3], &[c]).unwrap();
    instance.add_risk("duct", &[], &[]).unwrap();
    instance
}

#[test]
fn json_and_graphml_keep_every_rule() {
    let instance = with_every_rule();
    for format in [OutputFormat::Json, OutputFormat::Graphml] {
        let text = format.render(&instance).unwrap().text;
        assert!(text.contains("multiroute-instance/2"));
        let back = read(&text);
        assert_eq!(
            (&back.instance, back.notes, back.warnings),
            (&instance, vec![], vec![])
        );
        let plainer = read_with(
            &text,
            &new()
                .with_risks(Risks::None)
                .with_disjoint(Disjoint::Links)
                .with_metric("km & more"),
        );
        assert_eq!(
            (
                risks(&plainer).len(),
                plainer.instance.disjoint(),
                metrics(&plainer)[1]
            ),
            (0, Disjoint::Links, 0.0)
        );
    }
    let text = OutputFormat::Graphml.render(&instance).unwrap().text;
    let swapped = text.replace(
        r#"<edge source="3" target="7">"#,
        r#"<edge source="7" target="3">"#,
    );
    assert!(swapped != text && read(swapped).instance == instance);
}

#[test]
fn format_2_is_written_only_for_rules_and_format_1_has_none() {
    let ruled = ResultFile::new(with_every_rule(), Answer::new(Problem::Flow, 2));
    let text = ruled.to_json();
    assert!(text.contains("multiroute-result/2"));
    assert_eq!(ResultFile::from_json(&text, "result").unwrap(), ruled);
    assert!(ResultFile::from_json(text.replace("result/2", "result/1"), "result").is_err());

    let json = instance_to_json(&ruled.instance);
    for first in ["\"format\": \"multiroute-instance/1\",", ""] {
        let plain = read(json.replace("\"format\": \"multiroute-instance/2\",", first)).instance;
        assert_eq!(
            (plain.rules(), plain.capacities()),
            (vec![], ruled.instance.capacities())
        );
        assert!(
            !ResultFile::new(plain, Answer::new(Problem::Flow, 2))
                .to_json()
                .contains("/2")
        );
    }
}

#[test]
fn bad_rules_are_refused_at_their_line() {
    let json = instance_to_json(&with_every_rule());
    for (good, bad) in [
        ("\"nodes\",", "\"paths\","),
        ("\"transit\": false", "\"transit\": \"no\""),
        ("[0.1, 0.2]", "[0.1, 0.3]"),
        ("[0.1, 0.2]", "[0.3]"),
        ("[0.1, 0.2]", "[0.1, 0.2], \"one_way\": true"),
        ("\"routes\": 3", "\"routes\": 0"),
        ("[1, 2]", "[1, 4]"),
        ("\"nodes\": [3]", "\"nodes\": [4]"),
    ] {
        let line = json.lines().position(|line| line.contains(good)).unwrap() + 1;
        assert_eq!(
            refusal(json.replacen(good, bad, 1)).line(),
            Some(line),
            "{bad}"
        );
    }
}

#[test]
fn csv_keeps_what_it_can_and_says_what_it_drops() {
    let rules = |column: &str, metric| {
        directed()
            .with_metric(metric)
            .with_risks(Risks::Column(column.into()))
    };
    let network = read_with(ROADS, &rules("ducts", "km").with_no_transit("b"));
    let written = OutputFormat::Csv.render(&network.instance).unwrap();
    let back = read_with(&written.text, &rules("risks", "metric"));
    assert_eq!(
        (back.instance.edges(), risks(&back)),
        (network.instance.edges(), risks(&network))
    );
    assert!(written.notes[0].ends_with("left out nodes that bar transit"));
    assert!(written.notes[1].ends_with("`with_directions(Directions::Directed)` `with_arcs(Arcs::Keep)` `with_risks(Risks::Column(risks))` `with_metric(metric)`"));

    let notes = OutputFormat::Csv.render(&with_every_rule()).unwrap().notes;
    assert!(notes[1].contains("one-way links") && notes[1].contains("2 risk groups"));
}
