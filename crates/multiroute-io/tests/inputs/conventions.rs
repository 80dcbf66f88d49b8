//! The conventions that all formats share.

use multiroute_io::{Arcs, Capacity, ReadOptions};

use crate::{assert_note, assert_warning, edges, read, read_with, refusal, sample, try_read};

#[test]
fn a_doubled_edge_stays_two_routes() {
    assert_eq!(edges(&read("a b\na b\n")), "a-b 1, a-b 1");
}

#[test]
fn loops_are_dropped_before_capacities_are_needed() {
    let network = read("source,target,capacity\na,a,\na,b,2\n");
    assert_eq!(edges(&network), "a-b 2");
    assert_eq!(network.notes, ["dropped 1 self-loop"]);
}

#[test]
fn unequal_arcs_are_matched_by_rank() {
    let arcs = "p max 2 6\na 1 2 1\na 1 2 2\na 2 1 10\na 2 1 20\na 2 1 40\na 2 1 80\n";
    let network = read(arcs);
    assert_eq!(edges(&network), "1-2 11, 1-2 22, 2-1 40, 2-1 80");
    assert_note(&network, "merged 2 pairs");
    assert_note(&network, "2 arcs without an opposite");
    let kept = read_with(arcs, &ReadOptions::new().with_arcs(Arcs::Keep));
    assert_eq!(kept.instance.edges().len(), 6);
}

#[test]
fn a_list_is_directed_if_half_its_rows_have_an_opposite() {
    assert_eq!(edges(&read("a b 1\nb a 2\nc c 1\n")), "a-b 3");
    let half = read("a b 1\nb a 2\nb c 4\nc d 5\n");
    assert_eq!(edges(&half), "a-b 3, b-c 4, c-d 5");
    assert_warning(&half, "Arcs::Keep");
    let fewer = "a b 1\nb a 2\nb c 4\nc d 5\nd a 6\n";
    assert_eq!(edges(&read(fewer)), "a-b 1, b-a 2, b-c 4, c-d 5, d-a 6");
    assert_warning(&read(fewer), "Arcs::Merge");
    let merged = read_with(fewer, &ReadOptions::new().with_arcs(Arcs::Merge));
    assert_eq!(edges(&merged), "a-b 3, b-c 4, c-d 5, d-a 6");
}

#[test]
fn a_list_may_state_its_direction() {
    let gephi = "Source,Target,Type\na,b,Directed\nb,a,Directed\nb,c,Directed\n";
    assert_eq!(edges(&read(gephi)), "a-b 2, b-c 1");
    assert_eq!(
        edges(&read("u,v,directed\na,b,false\nb,a,false\n")),
        "a-b 1, b-a 1"
    );
    assert_eq!(edges(&read("u,v,type\na,b,0\nb,a,0\n")), "a-b 2");
}

#[test]
fn capacity_names_have_an_order() {
    let names = [
        "CAPACITY",
        "Cap",
        "bandwidth",
        "BW",
        "s_nom",
        "linkspeedraw",
        "Weight",
    ];
    for first in 0..names.len() {
        let present = || (first..names.len()).rev();
        let header: String = present()
            .map(|index| format!(",{}", names[index]))
            .collect();
        let row: String = present().map(|index| format!(",{index}")).collect();
        let csv = read(format!("u,v{header}\na,b{row}\n"));
        let attributes: String = present()
            .map(|index| format!("{} {index} ", names[index]))
            .collect();
        let gml = read(format!(
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 {attributes}] ]"
        ));
        assert_eq!(csv.instance.capacities(), [first as f64]);
        assert_eq!(gml.instance.capacities(), [first as f64]);
    }
}

#[test]
fn one_attribute_serves_the_whole_file() {
    let mixed = "a b {'weight': 'heavy', 'capacity': 2}\nb c {'weight': 5}\n";
    assert!(
        refusal(mixed)
            .message()
            .starts_with("\"capacity\" is missing on 1 of 2")
    );
    let filled = read_with(mixed, &ReadOptions::new().with_default_capacity(9.0));
    assert_eq!(edges(&filled), "a-b 2, b-c 9");
}

#[test]
fn an_incomplete_link_speed_falls_back_unless_it_was_asked_for() {
    let gml = sample("triangle.gml").replace("LinkSpeedRaw 3", "");
    assert_eq!(read(&gml).instance.capacities(), [1.0; 4]);
    assert_warning(
        &read(&gml),
        "dropped all speeds and gave every edge capacity 1 (`with_default_capacity",
    );
    let filled = read_with(&gml, &ReadOptions::new().with_default_capacity(8.0));
    assert_eq!(filled.instance.capacities(), [2.5, 1200.0, 8.0, 4.0]);
    let asked = ReadOptions::new().with_capacity(Capacity::Named("LinkSpeedRaw".into()));
    assert_eq!(try_read(&gml, &asked).unwrap_err().line(), Some(9));
}

#[test]
fn unit_capacities_count_links() {
    let unit = ReadOptions::new().with_capacity(Capacity::Unit);
    assert_eq!(
        edges(&read_with("u,v,cap\na,b,fast\nb,a,\n", &unit)),
        "a-b 1"
    );
    let own = read_with(sample("triangle.json"), &unit);
    assert_eq!(own.instance.capacities(), [1.0; 4]);
}

#[test]
fn bad_capacities_are_refused() {
    for (value, problem) in [
        ("-1", "is negative"),
        ("inf", "is infinite"),
        ("1e999", "is infinite"),
        ("1e101", "is out of range"),
        ("1e-999", "is out of range"),
        ("10x", "is not a number"),
    ] {
        let error = refusal(format!("u,v,cap\na,b,{value}\n"));
        assert_eq!(
            error.message(),
            format!("the capacity \"{value}\" {problem}")
        );
    }
}

#[test]
fn nan_is_an_empty_cell() {
    let text = "u,v,cap\na,b,NaN\n";
    assert!(refusal(text).message().contains("is missing"));
    assert_eq!(
        edges(&read_with(
            text,
            &ReadOptions::new().with_default_capacity(2.0)
        )),
        "a-b 2"
    );
}

#[test]
fn names_are_text() {
    let network = read("source,target\nNA,007\n007,7\n7,NA\n");
    let nodes = network.instance.nodes().iter();
    let names: Vec<_> = nodes
        .map(|node| (node.name.as_str(), node.name.as_integer()))
        .collect();
    assert_eq!(names, [("NA", None), ("007", None), ("7", Some(7))]);
}

#[test]
fn names_that_look_alike_are_pointed_out() {
    for names in [
        "Oslo,OSLO",
        "oslo,Oslo",
        "7,7.0",
        "New York,New\u{a0}York",
        "Évora,E\u{301}vora",
    ] {
        let network = read(format!("source,target\n{names}\n"));
        assert_eq!(network.instance.nodes().len(), 2);
        assert_note(&network, "kept 1 node apart");
    }
    assert!(
        read("source,target,capacity\nOslo,Bergen,1\nÉvora,Ávora,1\n")
            .notes
            .is_empty()
    );
}
