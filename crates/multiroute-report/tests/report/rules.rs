//! Words and drawings under the rules of real networks.

use multiroute_graph::{Answer, Bundle, Disjoint, EdgeId, Instance, PairId, Problem};
use multiroute_report::{Format, Names, Report, ReportError, headline};
use serde_json::json;

use crate::examples::{FORMATS, between, edges, page_data};

/// ```text
///      B          A–B is duplex, 8 from A and 2 back, and A–C with 5 and 5.
///    ╱   ╲        B → D and D → C are one-way. A–Z and Z–D are shared, and Z bars transit.
///   A ─Z─ D       Pairs: A → D and D → A with 1 route each, and B → A with 2.
///    ╲   ╱
///      C
/// ```
pub fn town() -> Instance {
    let mut town = Instance::new();
    let places = [
        ("A", 0, 0),
        ("B", 2, 1),
        ("C", 2, -1),
        ("D", 4, 0),
        ("Z", 2, 0),
    ];
    let [a, b, c, d, z] = places.map(|(name, x, y)| {
        let node = town.add_node(name);
        town.set_position(node, [x, y].map(f64::from)).unwrap();
        node
    });
    town.add_duplex(a, b, [8.0, 2.0]).unwrap();
    town.add_duplex(a, c, [5.0, 5.0]).unwrap();
    town.add_one_way(b, d, 6.0).unwrap();
    town.add_one_way(d, c, 7.0).unwrap();
    town.add_edge(a, z, 9.0).unwrap();
    town.add_edge(z, d, 9.0).unwrap();
    town.set_transit(z, false).unwrap();
    for (source, target, routes) in [(a, d, 1), (d, a, 1), (b, a, 2)] {
        let pair = town.add_pair(source, target, 1.0).unwrap();
        town.set_pair_routes(pair, routes).unwrap();
    }
    town
}

pub fn flow() -> Answer {
    let mut flow = Answer::new(Problem::Flow, 2);
    (flow.value, flow.bound) = (Some(8.0), Some(20.0));
    flow.bundles = vec![
        Bundle::new(PairId::new(0), 4.0, vec![edges(&[0, 2])]),
        Bundle::new(PairId::new(2), 2.0, vec![edges(&[0]), edges(&[2, 3, 1])]),
    ];
    flow.lengths = vec![0.0, 0.0, 1.0, 0.0, 0.0, 0.0];
    flow.reverse_lengths = Some(vec![0.5, 0.0, 0.0, 0.0, 0.0, 0.0]);
    flow
}

fn cut(links: &[usize], capacity: f64) -> Answer {
    let mut cut = Answer::new(Problem::Cut, 2);
    (cut.cut, cut.value) = (Some(edges(links)), Some(capacity));
    cut
}

#[test]
fn headlines_and_names_state_the_rules() {
    let mut town = town();
    town.set_disjoint(Disjoint::Nodes);
    town.set_metric_name("k\nm");
    let rules = " Rules: ordered pairs, one-way links, node-disjoint routes, no transit at 1 node, \
                 a number of routes for each pair.";
    assert_eq!(
        multiroute_report::Terms::new(&town, 2)
            .rules()
            .last()
            .unwrap(),
        "the metric k\\nm"
    );
    assert_eq!(
        headline(&town, &cut(&[2, 3], 13.0)).strip_suffix(rules),
        Some(
            "Cutting 2 links of total capacity 13 leaves every pair with too few node-disjoint routes."
        )
    );
    assert!(headline(&town, &flow()).contains("on each pair's 1 to 2 node-disjoint routes;"));
    let only_one_route = town.with_pairs(&[PairId::new(0)]).unwrap();
    assert!(headline(&only_one_route, &cut(&[2], 6.0)).contains("with no route."));

    let (names, [duplex, one_way]) = (Names::new(&town), [0, 2].map(EdgeId::new));
    assert_eq!(
        [names.link(duplex), names.link(one_way)],
        ["A – B", "B → D"]
    );
    assert_eq!(names.direction(duplex, true), "B → A");
    assert_eq!(names.pair(PairId::new(1)), "D → A");
}

#[test]
fn each_direction_has_its_own_load_and_length() {
    let data = page_data(&Report::new(&town(), &flow()));
    assert_eq!(
        data["links"]["load"],
        json!([4.0, 0.0, 6.0, 2.0, 0.0, 0.0, 2.0, 2.0])
    );
    assert_eq!(
        data["layers"][0]["shares"],
        json!([0.5, 0.0, 1.0, 0.286, 0.0, 0.0, 1.0, 0.4])
    );
    assert_eq!(
        data["layers"][1]["shares"],
        json!([0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.5, 0.0])
    );
    assert_eq!(data["pairs"]["before"], json!([1, 1, 2]));
}

#[test]
fn still_pictures_show_arrows_directions_and_barred_nodes() {
    let (town, flow) = (town(), flow());
    let [_, picture, source] = FORMATS.map(|to| Report::new(&town, &flow).render(to).unwrap());
    let tips_lie_east = picture.split("class=\"arrow\" d=\"M").skip(1).map(|arrow| {
        let corners = between(arrow, "", "Z").split('L');
        let x: Vec<f64> = corners
            .map(|at| between(at, "", " ").parse().unwrap())
            .collect();
        x[0] > x[1].max(x[2])
    });
    assert_eq!(tips_lie_east.collect::<Vec<_>>(), [true, false]);
    assert_eq!(
        between(&picture, "class=\"cores\"", "</g>")
            .matches("<path")
            .count(),
        5
    );
    assert!(picture.contains("A – B, capacity 8, load 4, capacity back 2, load back 2"));
    assert!(between(&picture, "<rect class=\"barred\"", "\n").contains("Z, no transit"));
    insta::assert_snapshot!("town_dot", source);
}

#[test]
fn a_result_must_fit_under_the_rules() {
    let refusal = |answer: &Answer| match Report::new(&town(), answer).render(Format::Dot) {
        Err(ReportError::Mismatch(reason)) => Some(reason),
        _ => None,
    };
    assert_eq!(refusal(&cut(&[2, 3], 13.0)), None);
    assert_eq!(
        refusal(&cut(&[2], 6.0)).unwrap(),
        "its cut leaves the pair D → A with 1 route"
    );
    let mut wrong_way = flow();
    wrong_way.bundles[0].paths = vec![edges(&[1, 3])];
    assert!(refusal(&wrong_way).unwrap().contains("does not join"));
    let mut short = flow();
    short.reverse_lengths = Some(vec![1.0]);
    assert_eq!(refusal(&short).unwrap(), "it has 1 length for 6 links");
}
