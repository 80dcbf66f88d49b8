//! Choosing pairs.

use multiroute_io::{Network, PairSelection};

use crate::{assert_note, pairs, read, sample, with_pair_file};

fn path() -> Network {
    read("a b\nb c\nc d\n")
}

fn chosen(mut network: Network, selection: PairSelection) -> String {
    selection.apply(&mut network).unwrap();
    pairs(&network)
}

#[test]
fn lists_and_matrices_give_the_same_pairs() {
    for text in [
        "source,target,demand\na,b,1\nb,a,1.5\na,c,3\nb,c,0\nc,c,9\n",
        "Volume;Origin;Destination\n2,5;a;b\n3;a;c\n",
        "a b 2.5\na c 3\n",
        ",source,target,demand\nd,a,b,2.5\nc,a,c,3\n",
        ",a,b,c\na,0,1,3\nb,1.5,0,\nc,0,-,9\n",
        "Traffic;;;\nfrom/to;a;b;c\na;;2,5;3\nc;;;\nb;;;\n",
        "   a b c\na 0 2.5 3\nb 0 0 0\nc 0 0 0\n",
        r#"{"pairs": [{"source": "a", "target": "b", "demand": 2.5}, {"source": "a", "target": "c", "demand": 3}]}"#,
    ] {
        assert_eq!(
            pairs(&with_pair_file(path(), text).unwrap()),
            "a-b 2.5, a-c 3",
            "{text}"
        );
    }
}

#[test]
fn a_matrix_may_have_nodes_called_like_headings() {
    let network = with_pair_file(read("u w\nw v\n"), ",u,v\nu,0,2\nv,3,0\n").unwrap();
    assert_eq!(pairs(&network), "u-v 5");
}

#[test]
fn a_list_of_numbers_is_not_a_matrix() {
    let network = with_pair_file(read("1 2\n2 3\n"), "1,2,3\n2,3,5\n3,1,7\n").unwrap();
    assert_eq!(pairs(&network), "1-2 3, 2-3 5, 3-1 7");
}

#[test]
fn demands_come_from_other_formats() {
    for (network, file, expected) in [
        ("triangle_net.tntp", "triangle_trips.tntp", "1-2 7"),
        ("triangle.graph", "triangle.demands", "0-1 7"),
        ("triangle.sndlib.txt", "triangle.sndlib.xml", "a.1-b 7"),
    ] {
        assert_eq!(
            pairs(&with_pair_file(read(sample(network)), sample(file)).unwrap()),
            expected
        );
    }
}

#[test]
fn bad_pair_files_are_refused_at_their_line() {
    for (text, line, message) in [
        ("u,v\na,b\na,e\n", 3, "there is no node \"e\""),
        (",a,bb\na,0,1\nb,0,0\n", 1, "there is no node \"bb\""),
        (",a,b\nx,0,1\nb,0,0\n", 2, "there is no node \"x\""),
        ("u,v,demand\na,b,\n", 2, "this pair has no demand"),
        ("u,v,demand\na,b,-2\n", 2, "the demand \"-2\" is negative"),
        (",a,b,a\na,0,1,2\n", 1, "\"a\" heads two columns"),
        (
            ",a,b\na,0,1,5\nb,0,0\n",
            2,
            "this row has 3 values for 2 columns",
        ),
        (",a,b\na,0,1\na,0,0\n", 3, "\"a\" heads two rows"),
    ] {
        let error = with_pair_file(path(), text).unwrap_err();
        assert_eq!((error.line(), error.message()), (Some(line), message));
    }
}

#[test]
fn selections_give_their_union() {
    let new = PairSelection::new;
    assert_eq!(chosen(path(), new().source("b")), "b-a 1, b-c 1, b-d 1");
    assert_eq!(
        chosen(path(), new().source("b").source("a").source("b")),
        "b-a 1, b-c 1, b-d 1, a-c 1, a-d 1"
    );
    assert_eq!(
        chosen(path(), new().pair("d", "a").pair("a", "d").all_pairs()),
        "d-a 2, a-b 1, a-c 1, b-c 1, b-d 1, c-d 1"
    );
}

#[test]
fn top_keeps_the_largest_in_their_order() {
    let network = with_pair_file(path(), "a b 2\na c 1\na d 9\nb c 2\n").unwrap();
    assert_eq!(
        chosen(network.clone(), PairSelection::new().top(2)),
        "a-b 2, a-d 9"
    );
    assert_eq!(
        chosen(network.clone(), PairSelection::new().top(4)),
        pairs(&network)
    );
}

#[test]
fn an_id_wins_over_a_label() {
    let mut network = read(
        r#"{"nodes": [{"id": 1, "label": "2"}, {"id": 2}, {"id": 3, "label": "Faro"}], "edges": []}"#,
    );
    assert!(network.require_pairs().is_err());
    PairSelection::new()
        .pair("2", "Faro")
        .apply(&mut network)
        .unwrap();
    assert_eq!(pairs(&network), "2-3 1");
    assert_note(&network, "chose 1 pair");
    assert_note(&network, "one node's id and another's label");
    assert_eq!(network.require_pairs(), Ok(()));
}

#[test]
fn a_failed_selection_changes_nothing() {
    let before = read(sample("triangle.json"));
    let mut network = before.clone();
    assert!(
        PairSelection::new()
            .pair("a", "3")
            .pair("a", "z")
            .apply(&mut network)
            .is_err()
    );
    assert_eq!(network, before);
}
