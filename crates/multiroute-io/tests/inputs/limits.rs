//! Each limit is refused by name.

use multiroute_io::generate::{Family, GenerateOptions, generate};
use multiroute_io::limits::{MAX_DEPTH, MAX_FILE_BYTES, MAX_ITEMS};
use multiroute_io::{Error, Network, PairSelection, ReadOptions, read_path};

use crate::{read, refusal};

#[track_caller]
fn assert_names(error: &Error, limit: &str) {
    assert!(
        error.message().contains(&format!("limit of {limit}")),
        "{error}"
    );
}

#[test]
fn a_file_past_a_gibibyte() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_FILE_BYTES + 1).unwrap();
    assert_names(&read_path(&file, &ReadOptions::new()).unwrap_err(), "1 GiB");
}

#[test]
fn headers_that_declare_too_much() {
    for text in [
        "p max 1000000000000 1\na 1 2 3\n",
        "p max 2 1000000000000\na 1 2 3\n",
        "NODES 1000000000000\nlabel x y\n",
        "NODES 9999999999999999999999999999999999999999999\nlabel x y\n",
        "<NUMBER OF NODES> 1000000000000\n1 2 3;\n",
        "<NUMBER OF LINKS> 5000001\n1 2 3;\n",
    ] {
        assert_names(&refusal(text), "5,000,000");
    }
}

#[test]
fn one_edge_too_many() {
    let error = refusal("a,b\n".repeat(MAX_ITEMS + 1));
    assert_names(&error, "5,000,000");
    assert_eq!(error.line(), Some(MAX_ITEMS + 1));
}

#[test]
fn all_pairs_of_thirteen_thousand_nodes() {
    let ring = generate(&GenerateOptions::new(Family::Ring).with_size(13_000)).unwrap();
    let error = PairSelection::new()
        .all_pairs()
        .apply(&mut Network::from(ring))
        .unwrap_err();
    assert!(error.message().contains("84,493,500 pairs"), "{error}");
    assert_names(&error, "5,000,000");
}

#[test]
fn nesting() {
    for [start, open, close, end] in [
        ["{\"edges\": [], \"x\": ", "[", "]", "}"],
        ["graph [ ", "x [ ", "] ", "]"],
        ["<graphml><graph/>", "<x>", "</x>", "</graphml>"],
        [
            "NODES (\n)\nLINKS (\n)\nADMISSIBLE_PATHS (",
            "( ",
            ") ",
            ")",
        ],
    ] {
        let nested = |depth: usize| {
            format!(
                "{start}{}{}{end}",
                open.repeat(depth - 1),
                close.repeat(depth - 1)
            )
        };
        assert!(read(nested(MAX_DEPTH)).instance.edges().is_empty());
        assert_names(&refusal(nested(MAX_DEPTH + 1)), "64 levels");
    }
}

#[test]
fn generated_networks() {
    for &family in Family::ALL {
        for size in [MAX_ITEMS + 1, usize::MAX - 1] {
            let options = GenerateOptions::new(family).with_size(size);
            assert_names(&generate(&options).unwrap_err(), "5,000,000");
        }
        let copies = GenerateOptions::new(family).with_copies(usize::MAX);
        assert_names(&generate(&copies).unwrap_err(), "5,000,000");
    }
    let star = GenerateOptions::new(Family::Star).with_size(13_000);
    assert_names(&generate(&star).unwrap_err(), "5,000,000");
}
