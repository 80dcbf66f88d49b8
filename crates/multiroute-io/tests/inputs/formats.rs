//! What real files of each format do.

use multiroute_io::{Capacity, Format, ReadOptions, read_bytes, read_path};

use crate::{SAMPLES, assert_note, edges, pairs, read, read_with, refusal, sample, sample_path};

/// All that a caller sees of a network. It may also keep its file, to read the pairs again.
fn seen(network: crate::Network) -> impl PartialEq + std::fmt::Debug {
    (
        network.instance,
        network.format,
        network.listed,
        [network.notes, network.warnings, network.hints],
    )
}

#[test]
fn every_format_is_told_from_its_content() {
    for (name, format) in SAMPLES {
        let network = read(sample(name));
        assert_eq!(network.format, format);
        assert_eq!(
            network.instance.capacities(),
            [2.5, 1200.0, 3.0, 4.0],
            "{name}"
        );
        let misnamed = read_bytes(sample(name).as_bytes(), "misnamed.csv", &ReadOptions::new());
        assert_eq!(seen(misnamed.unwrap()), seen(network.clone()));
        assert_eq!(
            seen(read_with(
                sample(name),
                &ReadOptions::new().with_format(format)
            )),
            seen(network)
        );
        assert_eq!(format.name().parse(), Ok(format));
    }
    assert_eq!(SAMPLES.map(|(_, format)| format), Format::ALL);
}

#[test]
fn every_format_survives_encodings_and_line_ends() {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for (name, _) in SAMPLES {
        let text = sample(name);
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 7] = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "  \n\n").into(),
            marked.into(),
        ];
        for variant in variants {
            assert_eq!(seen(read(variant)), seen(read(&text)), "{name}");
        }
    }
}

#[test]
fn demands_and_coordinates_are_kept() {
    for (name, format) in SAMPLES {
        let instance = read_path(sample_path(name), &ReadOptions::new())
            .unwrap()
            .instance;
        let demands: Vec<_> = instance.pairs().iter().map(|pair| pair.demand).collect();
        let expected: &[f64] = match format {
            Format::Csv | Format::Gml | Format::Graphml => &[],
            Format::Dimacs => &[1.0],
            _ => &[7.0],
        };
        assert_eq!(demands, expected, "{name}");
        let is_drawn = !matches!(format, Format::Csv | Format::Dimacs);
        assert_eq!(
            instance.nodes()[0].position,
            is_drawn.then_some([0.0, 1.5]),
            "{name}"
        );
    }
}

#[test]
fn the_two_forms_of_sndlib_agree() {
    let (native, xml) = (
        read(sample("triangle.sndlib.txt")),
        read(sample("triangle.sndlib.xml")),
    );
    assert_eq!(
        (&native.instance, &native.notes),
        (&xml.instance, &xml.notes)
    );
    assert_note(&native, "smallest module for 2 links");
    assert_note(&native, "hop limit of 1 demand");
    assert_note(&native, "2 admissible paths");
}

#[test]
fn sndlib_links_listed_both_ways_are_one_link() {
    let network = read(
        "META ( unit = MBIT )\nNODES (\na b\n)\nLINKS (\nf ( a b ) 5 0 0 0 ( )\nr ( b a ) 6 0 0 0 ( )\n)",
    );
    assert_eq!(edges(&network), "a-b 11");
    assert_note(&network, "no DEMANDS");
}

#[test]
fn a_declared_encoding_is_followed() {
    let text = sample("triangle.sndlib.xml")
        .replace("a.1", "Łódź")
        .replace("8859-1", "8859-2");
    let network = read(encoding_rs::ISO_8859_2.encode(&text).0);
    assert_eq!(pairs(&network), "Łódź-b 7");
}

#[test]
fn gml_and_graphml_agree_on_labels_and_repeated_ids() {
    let instance = read(sample("triangle.gml")).instance;
    assert_eq!(instance, read(sample("triangle.graphml")).instance);
    let labels: Vec<_> = instance
        .nodes()
        .iter()
        .flat_map(|node| &node.label)
        .collect();
    assert_eq!(labels, ["Łódź", "São Paulo", "São Paulo"]);
}

#[test]
fn gml_is_undirected_unless_it_says() {
    let gml = |flag| {
        read(format!(
            "graph [ edge [ source 1 target 2 ] edge [ source 2 target 1 ] {flag}
             node [ id 1 label \"AT&T; &amp;co\" graphics [ x 3 y 4 fill [ r 1 ] ] ] node [ id 2 ] ]"
        ))
    };
    assert_eq!(edges(&gml("")), "1-2 1, 2-1 1");
    assert_eq!(edges(&gml("directed 1")), "1-2 2");
    let node = gml("").instance.nodes()[0].clone();
    assert_eq!(
        (node.label.unwrap().as_str(), node.position),
        ("AT&T; &co", Some([3.0, 4.0]))
    );
}

#[test]
fn graphml_from_yed_has_groups_labels_and_mixed_directions() {
    let network = read(
        r#"<graphml xmlns:y="y"><key id="g" for="node"/><graph edgedefault="directed">
        <node id="a"><data key="g"><y:ShapeNode><y:Geometry x="3" y="4"/>
          <y:NodeLabel>R &amp; D<y:LabelModel>no</y:LabelModel></y:NodeLabel></y:ShapeNode></data>
          <graph edgedefault="undirected"><node id="a::b"/><edge source="a::b" target="a"/></graph>
        </node>
        <edge source="a" target="a::b"/><edge source="a::b" target="a"/>
        <edge source="a" target="a::b" directed="false"/></graph></graphml>"#,
    );
    assert_eq!(edges(&network), "a::b-a 1, a-a::b 2, a-a::b 1");
    let [group, inner] = network.instance.nodes() else {
        panic!("two nodes")
    };
    assert_eq!(
        (group.label.as_deref(), group.position),
        (Some("R & D"), Some([3.0, -4.0]))
    );
    assert_eq!(inner.label, None);
}

#[test]
fn node_link_takes_links_or_edges() {
    let text = sample("triangle.node-link.json");
    assert_eq!(read(text.replace("links", "edges")), read(&text));
    assert_eq!(
        read(&text).instance.nodes()[0].label.as_deref(),
        Some("Łódź")
    );
}

#[test]
fn node_link_as_python_and_d3_write_it() {
    let python = r#"{"directed": true, "nodes": [{"id": [0, 0], "h": NaN}, {"id": [0, 1]}],
        "edges": [{"source": [0,0], "target": [0,1], "weight": 2, "slope": -Infinity},
                  {"source": [0,1], "target": [0,0], "weight": "3"}]}"#;
    assert_eq!(edges(&read(python)), "[0,0]-[0,1] 5");
    let d3 = r#"{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 1, "target": 0}]}"#;
    assert_eq!(edges(&read(d3)), "1-0 1");
}

#[test]
fn our_own_json_is_taken_as_listed() {
    let network = read(
        r#"{"format": "multiroute-instance/1", "nodes": [{"id": "a"}, {"id": "b"}],
        "edges": [{"source": "a", "target": "b", "weight": 9}, {"source": "b", "target": "a", "capacity": 0},
                  {"source": "a", "target": "a"}],
        "pairs": [{"source": "a", "target": "b"}, {"source": "b", "target": "a", "demand": 0}]}"#,
    );
    assert_eq!(edges(&network), "a-b 1, b-a 0, a-a 1");
    assert_eq!(pairs(&network), "a-b 1, b-a 0");
}

#[test]
fn tntp_rows_come_in_many_shapes() {
    let text = "<NUMBER OF NODES> 9\r\n<NUMBER OF LINKS> 2\r\n<END OF METADATA>\r\n\
        ~ Init node \tTerm node \tCapacity (veh/h)\tLength\tToll\t;\r\n\
        \t3000000000\t2\t5\t\t7\t;\r\n 2 10 6 1 8;\r\n10\t2\t1\t1\t9\r\n";
    let network = read(text);
    assert_eq!(edges(&network), "3000000000-2 5, 2-10 7");
    assert_eq!(
        network.instance.nodes()[2].name.as_integer(),
        Some(3_000_000_000)
    );
    assert_note(&network, "declares 2 links, but the rows have 3");
    let tolls = ReadOptions::new().with_capacity(Capacity::Named("toll".into()));
    assert_eq!(edges(&read_with(text, &tolls)), "3000000000-2 7, 2-10 17");
    assert_note(
        &read(sample("triangle_net.tntp")),
        "2 zones below FIRST THRU NODE",
    );
}

#[test]
fn an_empty_tntp_capacity_is_not_filled_from_the_next_field() {
    let error = refusal(sample("triangle_net.tntp").replace("\t1200\t", "\t\t"));
    assert!(
        error.message().contains("missing on 1 of 5 edges"),
        "{error}"
    );
}

#[test]
fn a_fault_in_a_file_beside_the_network_names_that_file() {
    let folder = tempfile::tempdir().unwrap();
    let net = folder.path().join("x_net.tntp");
    std::fs::write(&net, sample("triangle_net.tntp")).unwrap();
    assert_note(
        &read_path(&net, &ReadOptions::new()).unwrap(),
        "found no x_trips.tntp",
    );
    for (trips, message) in [
        ("Origin 1\n9 : 0; 8 : 2;\n", "there is no node \"8\""),
        (
            "<TOTAL OD FLOW> 25\nOrigin 1\n2 : 2",
            "the file ends before its last trips",
        ),
    ] {
        std::fs::write(folder.path().join("x_trips.tntp"), trips).unwrap();
        let error = read_path(&net, &ReadOptions::new()).unwrap_err();
        assert!(error.file().unwrap().ends_with("x_trips.tntp"));
        assert_eq!(
            (error.message(), error.line()),
            (message, Some(trips.lines().count()))
        );
    }
}

#[test]
fn a_dimacs_header_creates_no_nodes() {
    let network = read("p max 5000000 1\nn 9 s\nn 2 t\na 9 2 4\n");
    assert_eq!(
        (edges(&network), pairs(&network)),
        ("9-2 4".into(), "9-2 1".into())
    );
    assert_note(&network, "4,999,998 declared nodes");
}

#[test]
fn the_manual_has_a_working_example_of_every_format() {
    let manual = std::fs::read_to_string(sample_path("../../../../docs/inputs.md")).unwrap();
    let blocks = manual
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'));
    let examples = blocks.filter(|(language, _)| !matches!(language.trim(), "sh" | "text"));
    let formats: Vec<_> = examples.map(|(_, example)| read(example).format).collect();
    assert!(
        Format::ALL.iter().all(|format| formats.contains(format)),
        "{formats:?}"
    );
}
