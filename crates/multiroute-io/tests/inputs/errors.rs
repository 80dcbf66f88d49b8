//! Errors show the file, the line with its text, and what to do.

use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::{
    Capacity, Error, Format, OutputFormat, PairSelection, ReadOptions, ResultFile, read_bytes,
    read_path,
};

use crate::{read, refusal, sample, try_read};

fn report(errors: impl IntoIterator<Item = Error>) -> String {
    errors
        .into_iter()
        .map(|error| format!("{error}\n\n"))
        .collect()
}

/// The error for a sample with one part replaced.
fn spoiled(name: &str, part: &str, replacement: &str) -> Error {
    let text = sample(name).replacen(part, replacement, 1);
    read_bytes(text.as_bytes(), name, &ReadOptions::new()).unwrap_err()
}

/// The error for a sample that stops before `part`.
fn cut(name: &str, part: &str) -> Error {
    let text = sample(name);
    let (kept, _) = text.split_once(part).unwrap();
    read_bytes(kept.as_bytes(), name, &ReadOptions::new()).unwrap_err()
}

#[test]
fn tables() {
    let texts: [&[u8]; 19] = [
        b"",
        b"just-one-word\n",
        b"source,target,capacity\na,b,1\nb,c,fast\n",
        b"source,target,capacity\na,b,1\nb,c,\n",
        b"source;target;capacity\na;b;1,000\n",
        b"source,target,capacity\na,b,1,5\n",
        b"source,target,capacity\na,b,1\nTotal,,1\n",
        b"source,target,capacity\na,\"b,1\nb,c,2\n",
        b"source,target,capacity,Capacity\na,b,1,2\n",
        b"a,b,1\nsource,target,capacity\nt,u,2\n",
        b"source target capacity length\na b 7\n",
        b"Von;Nach;Menge\na;b;1\n",
        b"0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n",
        b"u,v,cap\na,b,\x1b[31mred\n",
        b"u,v\n\xc5\x81\xc3\xb3d\xc5\xba,a\nb,\xff\n",
        b"u,v\na,\0\n",
        b"\xff\xfea\0 \0b",
        b"PK\x03\x04",
        b"\x1f\x8b\x08",
    ];
    insta::assert_snapshot!(report(texts.map(refusal)));
}

#[test]
fn structured_formats() {
    insta::assert_snapshot!(report([
        spoiled("triangle.json", "\"target\": \"b\"", "\"target\": \"B\""),
        spoiled("triangle.json", "{\"id\": \"b\"}", "{\"id\": \"3\"}"),
        spoiled("triangle.json", "1200", "NaN"),
        spoiled("triangle.json", "1200", "1200, \"capacity\": 5"),
        spoiled("triangle.json", "7}]", "7},]"),
        spoiled("triangle.json", "\"demand\"", "\"volume\""),
        spoiled("triangle.json", "\"b\", \"demand\"", "\"a\", \"demand\""),
        spoiled("triangle.json", "instance/1", "instance/9"),
        spoiled("triangle.node-link.json", "links", "arcs"),
        spoiled("triangle.sndlib.txt", "( b c ) 0 0", "( b c ) 0"),
        spoiled("triangle.sndlib.txt", "( b a.1 )", "( b a.2 )"),
        spoiled("triangle.sndlib.xml", "<target>b</target>", ""),
        spoiled("triangle_net.tntp", "1200", "1,200"),
        spoiled("triangle.graphml", "S&#227;o", "&laughs;"),
        spoiled("triangle.graphml", "</node>", "</nod>"),
        spoiled(
            "triangle.graphml",
            "<edge source=\"2\" target=\"0\"/>",
            "<hyperedge/>"
        ),
        spoiled("triangle.gml", "2.5 ]", "2.5"),
        spoiled("triangle.gml", "2.5", "2,5"),
        spoiled("triangle.graph", "EDGES 5", "EDGES 4"),
        spoiled("triangle.max", "a 2 3", "a 2 4"),
        refusal(sample("triangle_trips.tntp")),
        refusal("<?xml version=\"1.0\"?>\n<gexf/>"),
        refusal(format!(
            "{{\"edges\": [{}{{\"source\": 1}}]}}",
            "{\"source\": 1, \"target\": 2}, ".repeat(9)
        )),
    ]));
}

#[test]
fn truncated_files() {
    insta::assert_snapshot!(report([
        cut("triangle.json", "00}"),
        cut("triangle.csv", ",4"),
        cut("triangle.sndlib.txt", "  L3"),
        cut("triangle.sndlib.xml", " <demands>"),
        cut("triangle_net.tntp", "00\t"),
        cut("triangle.graphml", "  </graph>"),
        cut("triangle.gml", "  edge"),
        cut("triangle.graph", "L3"),
        cut("triangle.max", "a 3 1 4"),
    ]));
}

#[test]
fn options() {
    let select = |selection: PairSelection| {
        selection
            .apply(&mut read(sample("triangle.gml")))
            .unwrap_err()
    };
    let with = |options| try_read(sample("triangle.csv"), &options).unwrap_err();
    let make = |options| generate(&options).unwrap_err();
    insta::assert_snapshot!(report([
        read_path("no-such-file.csv", &ReadOptions::new()).unwrap_err(),
        with(ReadOptions::new().with_capacity(Capacity::Named("lanes".into()))),
        with(ReadOptions::new().with_default_capacity(-1.0)),
        with(ReadOptions::new().with_format(Format::Dimacs)),
        "xlsx".parse::<Format>().unwrap_err(),
        select(PairSelection::new().pair("0", "Łodz")),
        select(PairSelection::new().source("São Paulo")),
        select(PairSelection::new().top(0)),
        read("a b").require_pairs().unwrap_err(),
        OutputFormat::from_path("out.xlsx").unwrap_err(),
        ResultFile::from_json(sample("triangle.json"), "triangle.json").unwrap_err(),
        ResultFile::from_json(sample("triangle.csv"), "triangle.csv").unwrap_err(),
        make(GenerateOptions::new(Family::Ring).with_size(2)),
        make(GenerateOptions::new(Family::Ring).with_degree(2)),
        make(
            GenerateOptions::new(Family::Ring)
                .with_size(4)
                .with_pairs(7)
        ),
        make(
            GenerateOptions::new(Family::Regular)
                .with_size(7)
                .with_degree(3)
        ),
    ]));
}
