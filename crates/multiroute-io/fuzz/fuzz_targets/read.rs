//! Feeds bytes to the parser that `PARSER` names: a format, `pairs` or `result`. Without it, the
//! format is detected.
//!
//! Nothing may panic, and whatever is read must survive every writer.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use multiroute_io::{OutputFormat, PairSelection, ReadOptions, ResultFile, read_bytes};

static PARSER: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("PARSER").ok());

fuzz_target!(|bytes: &[u8]| match PARSER.as_deref() {
    Some("pairs") => pairs(bytes),
    Some("result") => result(bytes),
    format => network(bytes, format),
});

fn network(bytes: &[u8], format: Option<&str>) {
    let options = ReadOptions::new().with_format(format.map(|name| name.parse().unwrap()));
    let Ok(network) = read_bytes(bytes, "input", &options) else {
        return;
    };
    let instance = network.instance;
    for format in [OutputFormat::Json, OutputFormat::Graphml, OutputFormat::Csv] {
        let Ok(written) = format.render(&instance) else {
            continue;
        };
        let back = read_bytes(written.text.as_bytes(), "output", &ReadOptions::new());
        let back = back.unwrap().instance;
        if format != OutputFormat::Csv {
            assert_eq!(back, instance);
        } else if instance.edges().iter().all(|e| e.source != e.target) {
            assert_eq!(format.render(&back).unwrap().text, written.text);
        }
    }
}

fn pairs(bytes: &[u8]) {
    let path = std::env::temp_dir().join(format!("multiroute-fuzz-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let edges = b"a b\nb c\nc 1\n1 2\n2 3\n3 0\n";
    let mut network = read_bytes(edges, "edges", &ReadOptions::new()).unwrap();
    let applied = PairSelection::new().file(&path).apply(&mut network);
    assert!(applied.is_ok() || network.instance.pairs().is_empty());
    std::fs::remove_file(path).unwrap();
}

fn result(bytes: &[u8]) {
    if let Ok(result) = ResultFile::from_json(bytes, "input") {
        assert_eq!(
            ResultFile::from_json(result.to_json(), "output"),
            Ok(result)
        );
    }
}
