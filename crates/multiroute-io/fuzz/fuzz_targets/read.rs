//! Feeds bytes to the parser that `PARSER` names: a format, or one of [`MODES`]. With `all`, the
//! first byte picks the mode and the second the options. Without it, the format is detected.
//!
//! Nothing may panic, and whatever is read must survive every writer.

#![no_main]

use std::io::{Cursor, Write};
use std::path::PathBuf;
use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use multiroute_io::{
    Directions, Error, Network, OutputFormat, PairSelection, ReadOptions, ResultFile, Risks,
    read_bytes, read_path,
};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const MODES: [&str; 8] = [
    "detect", "pairs", "result", "risks", "nodes", "gmns", "xlsx", "ods",
];

const EDGES: &[u8] = b"id,u,v\nL1,a,b\nL2,b,c\nL3,c,1\nL4,1,2\nL5,2,3\nL6,3,0\n";

static PARSER: LazyLock<String> =
    LazyLock::new(|| std::env::var("PARSER").unwrap_or("detect".into()));

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("multiroute-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    folder
});

fuzz_target!(|bytes: &[u8]| match (PARSER.as_str(), bytes) {
    ("all", [mode, flags, rest @ ..]) => run(MODES[usize::from(*mode) % MODES.len()], *flags, rest),
    ("all", _) => {}
    (mode, _) => run(mode, 0, bytes),
});

fn run(mode: &str, flags: u8, bytes: &[u8]) {
    let options = options(flags);
    check(match mode {
        "detect" => read_bytes(bytes, "input", &options),
        "pairs" => pairs(bytes, flags),
        "result" => return result(bytes),
        "risks" => read_bytes(
            EDGES,
            "edges",
            &options.with_risks(Risks::File(file("risks", bytes))),
        ),
        "nodes" => read_bytes(EDGES, "edges", &options.with_nodes(file("nodes", bytes))),
        "gmns" => {
            for (name, table) in parts(["link.csv", "node.csv", "demand.csv"], bytes) {
                file(name, table);
            }
            read_path(&*FOLDER, &options)
        }
        "xlsx" => {
            let names = [
                "_rels/.rels",
                "xl/workbook.xml",
                "xl/_rels/workbook.xml.rels",
                "xl/sharedStrings.xml",
                "xl/styles.xml",
                "xl/worksheets/sheet1.xml",
                "xl/worksheets/sheet2.xml",
            ];
            read_bytes(&zip(parts(names, bytes)), "input", &options)
        }
        "ods" => {
            let names = ["mimetype", "META-INF/manifest.xml", "content.xml"];
            read_bytes(&zip(parts(names, bytes)), "input", &options)
        }
        format => read_bytes(
            bytes,
            "input",
            &options.with_format(Some(format.parse().unwrap())),
        ),
    });
}

/// One option for each bit.
fn options(flags: u8) -> ReadOptions {
    let choices: [fn(ReadOptions) -> ReadOptions; 8] = [
        |options| options.with_directions(Directions::Directed),
        |options| options.with_directions(Directions::Duplex),
        |options| options.with_metric("distance"),
        |options| options.with_metric("cost"),
        |options| options.with_risks(Risks::Column("srlg".into())),
        |options| options.with_where("status", "active").with_optional_capacity(true),
        |options| options.with_ends("2", "1"),
        |options| options.with_zones(true),
    ];
    let chosen = (0..).zip(choices).filter(|(bit, _)| flags >> bit & 1 == 1);
    chosen.fold(ReadOptions::new(), |options, (_, choose)| choose(options))
}

/// Several files in one input, with a form feed between them. A checksum would stop every mutation
/// of a whole archive.
fn parts<'a, const N: usize>(names: [&'a str; N], bytes: &'a [u8]) -> [(&'a str, &'a [u8]); N] {
    let mut contents = bytes.split(|&byte| byte == b'\x0c');
    names.map(|name| (name, contents.next().unwrap_or_default()))
}

fn zip<const N: usize>(parts: [(&str, &[u8]); N]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in parts.into_iter().filter(|part| !part.1.is_empty()) {
        writer.start_file(name, options).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

fn check(read: Result<Network, Error>) {
    let Ok(Network { instance, .. }) = read else {
        return;
    };
    for format in [OutputFormat::Json, OutputFormat::Graphml, OutputFormat::Csv] {
        let Ok(written) = format.render(&instance) else {
            continue;
        };
        let back = read_bytes(written.text.as_bytes(), "output", &ReadOptions::new());
        let back = back.unwrap().instance;
        if format != OutputFormat::Csv {
            assert_eq!(back, instance);
        } else if instance.rules().is_empty()
            && instance.edges().iter().all(|e| e.source != e.target)
        {
            assert_eq!(format.render(&back).unwrap().text, written.text);
        }
    }
}

fn pairs(bytes: &[u8], flags: u8) -> Result<Network, Error> {
    let mut network = read_bytes(EDGES, "edges", &options(flags & 0x23))?;
    let mut selection = PairSelection::new().file(file("pairs", bytes));
    if flags & 4 != 0 {
        selection = selection.routes_column("routes").fold_spurs();
    }
    let applied = selection.apply(&mut network);
    assert!(applied.is_ok() || network.instance.pairs().is_empty());
    Ok(network)
}

fn result(bytes: &[u8]) {
    if let Ok(result) = ResultFile::from_json(bytes, "input") {
        assert_eq!(
            ResultFile::from_json(result.to_json(), "output"),
            Ok(result)
        );
    }
}
