//! Small inputs that each reach named branches of the algorithms. Several break the printed text of
//! the paper, as their notes say.

mod common;

use multiroute_graph::EdgeId;
use multiroute_rounding::{
    Fractional, Options, three_routes_any_pairs, three_routes_one_source, two_routes_any_pairs,
    two_routes_one_source,
};
use multiroute_testkit::branches::taken;
use multiroute_testkit::random::build;
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    name: String,
    algorithm: char,
    h: usize,
    nodes: usize,
    /// Two ends, capacity and length.
    edges: Vec<(usize, usize, f64, f64)>,
    pairs: Vec<(usize, usize)>,
    x_i: Vec<Vec<f64>>,
    reaches: Vec<String>,
    /// Given where it does not depend on how ties are broken.
    cost: Option<f64>,
}

fn faults(case: &Case) -> Vec<String> {
    let edges: Vec<_> = case
        .edges
        .iter()
        .map(|&(u, v, capacity, _)| (u, v, capacity))
        .collect();
    let pairs: Vec<_> = case
        .pairs
        .iter()
        .map(|&(source, target)| (source, target, 1.0))
        .collect();
    let instance = build(case.nodes, &edges, &pairs);
    let lengths: Vec<f64> = case.edges.iter().map(|edge| edge.3).collect();
    let by_edge = |dense: &Vec<f64>| (0..).map(EdgeId::new).zip(dense.iter().copied()).collect();
    let excused: Vec<_> = case.x_i.iter().map(by_edge).collect();
    let fractional =
        Fractional::with_excused_lengths(&instance, case.h, &lengths, &excused).unwrap();
    let round = match case.algorithm {
        'A' => two_routes_one_source::round,
        'B' => three_routes_one_source::round,
        'C' => two_routes_any_pairs::round,
        _ => three_routes_any_pairs::round,
    };
    let rounding = round(&fractional, &Options::new().with_trace(true)).unwrap();

    let taken = taken(&instance, case.h, &rounding.trace);
    let missed = case
        .reaches
        .iter()
        .filter(|name| !taken.contains(name.as_str()));
    let mut faults: Vec<String> = missed.map(|name| format!("misses {name}")).collect();
    faults.extend(common::check(&instance, case.h, &lengths, &fractional, &rounding).err());
    if case.cost.is_some_and(|cost| cost != rounding.cut.capacity) {
        faults.push(format!("costs {}", rounding.cut.capacity));
    }
    faults
        .iter()
        .map(|fault| format!("{}: {fault}", case.name))
        .collect()
}

#[test]
fn each_case_is_valid_takes_its_branches_and_has_its_cost() {
    let cases: Vec<Case> = serde_json::from_str(include_str!("data/cases.json")).unwrap();
    assert_eq!(cases.len(), 23);
    let faults: Vec<String> = cases.iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}
