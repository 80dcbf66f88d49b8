//! Limits on a route and a metric for each direction: read, written and read again.

use multiroute_graph::{Answer, Fallback, PairId, Problem};
use multiroute_io::{
    Arcs, Directions, Error, Limit, Network, OutputFormat, PairSelection, ReadOptions, ResultFile,
    instance_to_json,
};

use crate::{assert_note, assert_warning, read, read_with, refusal, sample, with_file};

const ARCS: &str = "from,to,capacity,km\na,b,1,1\nb,a,1,99\nb,c,1,2\nc,b,1,2\nc,a,1,7\n";

fn km() -> ReadOptions {
    ReadOptions::new().with_metric("km")
}

fn directed() -> ReadOptions {
    km().with_directions(Directions::Directed)
}

fn limit(text: &str) -> Limit {
    text.parse().unwrap()
}

fn metrics(network: &Network) -> Vec<[f64; 2]> {
    let edges = network.instance.edges().iter();
    edges.map(|edge| edge.metrics()).collect()
}

/// What each pair's routes must keep.
fn limits(network: &Network) -> Vec<(Option<u32>, Option<f64>)> {
    let instance = &network.instance;
    let limits = instance.pairs().iter().map(|pair| instance.limits_of(pair));
    limits.map(|own| (own.hops, own.metric)).collect()
}

fn select(mut network: Network, selection: PairSelection) -> Result<Network, Error> {
    selection.apply(&mut network).map(|()| network)
}

/// The arcs, with the pairs of this list and its columns `hops` and `reach`.
fn listed(options: &ReadOptions, list: &str) -> Result<Network, Error> {
    let columns = PairSelection::new()
        .max_hops(limit("hops"))
        .max_metric(limit("reach"));
    with_file(list, |path| {
        select(read_with(ARCS, options), columns.file(path))
    })
}

#[test]
fn each_direction_keeps_its_metric_unless_the_link_is_shared() {
    let apart = read_with(ARCS, &directed());
    assert_eq!(metrics(&apart), [[1.0, 99.0], [2.0; 2], [7.0; 2]]);
    assert!(apart.warnings.is_empty(), "{:?}", apart.warnings);
    let shared = read_with(ARCS, &km());
    assert_eq!(metrics(&shared), [[50.0; 2], [2.0; 2], [7.0; 2]]);
    assert_warning(
        &shared,
        "mean metric of 1 link whose two directions differ, such as 1 from \"a\" to \"b\" and 99 back",
    );

    let sides =
        "u,v,capacity,reverse_capacity,km,reverse_km\na,b,1,1,3,4\nb,c,1,-1,5,6\nc,a,-1,1,7,8\n";
    assert_eq!(
        metrics(&read_with(sides, &directed())),
        [[3.0, 4.0], [5.0; 2], [8.0; 2]]
    );
    let units = "u,v,km\na,b,500 m\nb,a,2 km\n";
    assert_eq!(metrics(&read_with(units, &directed())), [[0.5, 2.0]]);
}

#[test]
fn a_column_limits_each_pair_and_merged_pairs_take_the_tighter() {
    let list =
        "source,target,hops,reach,demand\na,b,3,,1\nb,c,,2.5,1\nb,a,5,80,1\na,c,,,1\nc,b,,,1\n";
    let merged = listed(&km(), list).unwrap();
    assert_eq!(
        limits(&merged),
        [(Some(3), Some(80.0)), (None, Some(2.5)), (None, None)]
    );
    assert_warning(
        &merged,
        "added 2 demands to one of the same pair with other limits",
    );
    assert_eq!(limits(&listed(&directed(), list).unwrap()).len(), 5);

    let json = r#"[{"source": "a", "target": "b", "hops": 2}, {"source": "a", "target": "c", "reach": 9}]"#;
    assert_eq!(
        limits(&listed(&km(), json).unwrap()),
        [(Some(2), None), (None, Some(9.0))]
    );
    let metres = listed(&km(), "source,target,hops,reach\na,b,2.0,1500 m\n").unwrap();
    assert_eq!(limits(&metres), [(Some(2), Some(1.5))]);
    assert_eq!(metres.instance.pairs()[0].demand, 1.0);

    let unasked =
        crate::with_pair_file(read(ARCS), "source,target,demand,Max hops\na,b,1,2\n").unwrap();
    assert!(
        unasked
            .hints
            .iter()
            .any(|hint| hint.contains("max_hops(\"Max hops\")"))
    );
}

#[test]
fn a_bad_limit_is_refused_with_its_line() {
    for (cells, message) in [
        ("0,", "\"0\" is not a limit on hops"),
        ("2.5,", "\"2.5\" is not a limit on hops"),
        ("3 km,", "\"3 km\" is not a limit on hops"),
        ("many,", "\"many\" is not a limit on hops"),
        (",0", "\"0\" is not a limit on the metric"),
        (",-4", "\"-4\" is not a limit on the metric"),
        (",inf", "\"inf\" is not a limit on the metric"),
    ] {
        let list = format!("source,target,hops,reach\na,b,1,1\na,c,{cells}\n");
        let error = listed(&km(), &list).unwrap_err().to_string();
        assert!(error.contains(&format!(":3: {message}")), "{error}");
    }
    let every = || PairSelection::new().all_pairs();
    for (refused, message) in [
        (
            select(read(ARCS), every().max_metric(limit("5"))),
            "the links have no metric",
        ),
        (
            select(read(ARCS), every().max_hops(limit("-1"))),
            "\"-1\" is not a limit",
        ),
        (
            select(read(ARCS), every().max_hops(limit("nan"))),
            "is not a limit",
        ),
        (
            select(read(ARCS), every().max_hops(limit("hops"))),
            "no table of pairs has \"hops\"",
        ),
        (
            listed(&km(), "source,target,hops\na,b,1\n"),
            "there is no column \"reach\"",
        ),
        (
            listed(&km(), "source,target,hops,reach\na,b,1,5 ms\n"),
            "in ms, and the metric is in km",
        ),
    ] {
        let error = refused.unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn the_path_length_of_sndlib_is_a_column() {
    let asked = || PairSelection::new().max_hops(limit("max_hops"));
    let native = "?SNDlib native format\nNODES ( a b c ) LINKS ( ab ( a b ) 1 0 0 0 ( ) )\nDEMANDS ( x ( a b ) 1 1 4\ny ( a c ) 1 1 UNLIMITED )";
    let xml = sample("triangle.sndlib.xml").replace("<maxPathLength>2", "<maxPathLength>4");
    for text in [native, &xml] {
        let plain = read(text);
        assert_eq!(limits(&plain)[0], (None, None));
        assert_warning(&plain, "did not apply the hop limit of 1 demand");
        let limited = select(plain.clone(), asked()).unwrap();
        assert_eq!(limits(&limited)[0], (Some(4), None));
        assert!(
            !limited
                .notes
                .iter()
                .any(|note| note.contains("did not apply"))
        );
        assert!(select(plain, PairSelection::new().max_hops(limit("other"))).is_err());
    }
    assert!(select(read(native.replace(" 4\n", " UNLIMITED\n")), asked()).is_ok());
    let zero = select(read(native.replace(" 4\n", " 0\n")), asked()).unwrap_err();
    assert!(
        zero.to_string().contains(":3: \"0\" is not a limit"),
        "{zero}"
    );
}

fn limited() -> Network {
    let own = listed(&directed(), "source,target,hops,reach\na,b,2,\nb,c,,0.1\n").unwrap();
    select(own, PairSelection::new().max_hops(limit("3"))).unwrap()
}

#[test]
fn every_writer_keeps_the_rules_or_says_what_it_lost() {
    let instance = limited().instance;
    for format in [OutputFormat::Json, OutputFormat::Graphml] {
        let text = format.render(&instance).unwrap().text;
        assert!(text.contains("multiroute-instance/3"));
        assert_eq!(read(text).instance, instance);
    }
    let csv = OutputFormat::Csv.render(&instance).unwrap();
    let options = directed().with_metric("metric").with_arcs(Arcs::Keep);
    assert_eq!(
        metrics(&read_with(&csv.text, &options)),
        metrics(&limited())
    );
    let notes = csv.notes.join("\n");
    assert!(
        notes.contains("left out the limit on hops of 1 pair, the limit on the metric of 1 pair"),
        "{notes}"
    );
    assert!(notes.contains("max_hops(3)"), "{notes}");
}

#[test]
fn limits_follow_their_pairs_until_they_are_lifted() {
    let saved = || read(instance_to_json(&limited().instance));
    let with = |selection| select(saved(), selection).unwrap();
    let new = PairSelection::new;
    assert_eq!(limits(&with(new().top(1))), [(Some(2), None)]);
    assert_eq!(limits(&with(new().pair("c", "a"))), [(Some(3), None)]);
    assert_eq!(
        limits(&with(new().max_hops(limit("9")))),
        [(Some(2), None), (Some(9), Some(0.1))]
    );
    let lifted = with(new().max_hops(Limit::None).max_metric(Limit::None));
    assert_eq!(limits(&lifted), [(None, None); 2]);
    assert_note(&lifted, "left out the file's own limit on hops");

    let spur = select(
        read("a b\nb c\nc a\nc d\n"),
        new().pair("a", "d").fold_spurs().max_hops(limit("2")),
    );
    assert_warning(&spur.unwrap(), "count from their new ends");
}

#[test]
fn only_format_3_has_the_new_members() {
    let text = instance_to_json(&limited().instance);
    let older = read(text.replace("instance/3", "instance/2"));
    assert_eq!(limits(&older), [(None, None); 2]);
    assert_warning(
        &older,
        "ignored \"max_hops\", \"reverse_metric\": rules apply only where \"format\" is \"multiroute-instance/3\"",
    );
    assert_warning(&older, "ignored \"max_hops\", \"max_metric\"");
    assert!(
        refusal(text.replace("\"max_hops\": 2", "\"max_hops\": 0"))
            .message()
            .contains("not a limit")
    );

    let mut answer = Answer::new(Problem::Routes, 2);
    let result = |answer: &Answer| ResultFile::new(read(ARCS).instance, answer.clone()).to_json();
    assert!(result(&answer).contains("multiroute-result/2"));
    answer
        .fallbacks
        .push(Fallback::new(PairId::new(0), Vec::new(), Vec::new(), 0));
    assert!(result(&answer).contains("multiroute-result/3"));
    let saved = ResultFile::new(limited().instance, answer);
    assert_eq!(
        ResultFile::from_json(saved.to_json(), "result").unwrap(),
        saved
    );
    assert!(
        ResultFile::from_json(saved.to_json().replace("result/3", "result/2"), "result").is_err()
    );
}
