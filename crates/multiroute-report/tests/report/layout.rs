//! Where nodes and parallel links are drawn.

use multiroute_graph::{Answer, Instance, NodeId, Problem};
use multiroute_report::Report;

use crate::examples::{PLAIN, flow, kite, page_data};

type Place = [f64; 2];

fn network(places: &[Option<Place>], links: &[[usize; 2]]) -> Instance {
    let mut instance = Instance::new();
    for (index, place) in places.iter().enumerate() {
        let node = instance.add_node(index.to_string());
        if let Some(place) = place {
            instance.set_position(node, *place).unwrap();
        }
    }
    for [source, target] in links.iter().map(|ends| ends.map(NodeId::new)) {
        instance.add_edge(source, target, 1.0).unwrap();
    }
    instance
}

fn drawn(instance: &Instance, seed: u64) -> Vec<Place> {
    let answer = Answer::new(Problem::Concurrent, 2);
    let mut data = page_data(&Report::new(instance, &answer).with_seed(seed));
    serde_json::from_value(data["nodes"]["at"].take()).unwrap()
}

fn mapped(places: &[Place]) -> Vec<Place> {
    let places: Vec<_> = places.iter().copied().map(Some).collect();
    drawn(&network(&places, &[]), 0)
}

fn distance(a: Place, b: Place) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn least_distance(places: &[Place]) -> f64 {
    let from = |a: usize| (0..a).map(move |b| distance(places[a], places[b]));
    (0..places.len())
        .flat_map(from)
        .fold(f64::INFINITY, f64::min)
}

fn grid_links(side: usize) -> Vec<[usize; 2]> {
    let across = (0..side * side)
        .filter(|at| at % side > 0)
        .map(|at| [at - 1, at]);
    across
        .chain((side..side * side).map(|at| [at - side, at]))
        .collect()
}

#[test]
fn north_is_up_and_degrees_are_not_squashed() {
    // At 60° north, two degrees of longitude are as long as one of latitude.
    let at = mapped(&[[10.0, 59.5], [12.0, 59.5], [10.0, 60.5]]);
    assert!(at[1][0] > at[0][0] && at[2][1] < at[0][1]);
    assert!((distance(at[0], at[1]) - distance(at[0], at[2])).abs() < 0.01);
}

#[test]
fn other_coordinates_keep_their_proportions() {
    for [x, y] in [[10.0, 60.0], [700_000.5, 1_800_000.5]] {
        let at = mapped(&[[x, y], [x + 2.0, y], [x, y + 1.0]]);
        assert!((distance(at[0], at[1]) - 2.0 * distance(at[0], at[2])).abs() < 0.01);
    }
}

#[test]
fn a_network_across_the_date_line_stays_together() {
    let at = mapped(&[[174.8, -36.8], [178.4, -18.1], [-171.8, -13.8]]);
    assert!(at[0][0] < at[1][0] && at[1][0] < at[2][0]);
}

#[test]
fn awkward_coordinates_leave_every_node_a_place_of_its_own() {
    let cases = [
        [[0.0, 0.0]; 3],
        [[1.0, 1.0], [1.0, 1.0], [5.0, 1.0]],
        [[f64::MIN, 0.0], [f64::MAX, 0.0], [0.0, f64::MAX]],
        [[0.0, 0.0], [1e-300, 0.0], [0.0, 1e-300]],
    ];
    for places in cases {
        assert!(least_distance(&mapped(&places)) > 10.0, "{places:?}");
    }
}

#[test]
fn a_grid_without_coordinates_is_drawn_as_a_grid() {
    for (side, seed) in [(4, 0), (4, 1), (10, 2), (25, 3)] {
        let links = grid_links(side);
        let at = drawn(&network(&vec![None; side * side], &links), seed);
        let longest = links
            .iter()
            .map(|&[a, b]| distance(at[a], at[b]))
            .fold(0.0, f64::max);
        assert!(
            least_distance(&at) > 0.4 * longest,
            "side {side}, seed {seed}"
        );
    }
}

#[test]
fn the_seed_fixes_the_layout() {
    let instance = network(&[None; 16], &grid_links(4));
    assert_eq!(drawn(&instance, 7), drawn(&instance, 7));
    assert_ne!(drawn(&instance, 7), drawn(&instance, 8));
}

#[test]
fn nodes_without_coordinates_fall_in_among_the_others() {
    let place = |at: usize| [(at % 5) as f64, (at / 5) as f64];
    let corners: Vec<_> = (0..25)
        .map(|at| [0, 4, 20, 24].contains(&at).then(|| place(at)))
        .collect();
    let all: Vec<_> = (0..25).map(place).collect();
    let truth = mapped(&all);
    let at = drawn(&network(&corners, &grid_links(5)), 0);
    let step = distance(truth[0], truth[1]);
    for (&found, &right) in at.iter().zip(&truth) {
        assert!(
            distance(found, right) < 0.6 * step,
            "{found:?} should be near {right:?}"
        );
    }
}

#[test]
fn separate_pieces_do_not_overlap() {
    let mut places = vec![None; 10];
    (places[0], places[1]) = (Some([0.0, 0.0]), Some([5.0, 5.0]));
    let links = [[0, 1], [1, 2], [3, 4], [4, 5], [5, 3], [6, 7]];
    assert!(least_distance(&drawn(&network(&places, &links), 0)) > 40.0);
}

#[test]
fn parallel_links_are_apart_whichever_way_they_are_listed() {
    let mut data = page_data(&Report::new(&kite(PLAIN), &flow()));
    let bends: Vec<(usize, Place)> = serde_json::from_value(data["links"]["bends"].take()).unwrap();
    let [(1, first), (2, second)] = bends[..] else {
        panic!("the two parallel links should be bent, not {bends:?}");
    };
    assert!(distance(first, second) > 10.0);
}
