//! Small results, worked out by hand, and ways to read a report back.

use multiroute_graph::{
    Answer, Ball, Bundle, Duality, EdgeId, Inequality, Instance, NodeId, PairId, Problem,
    Relaxation, Status,
};
use multiroute_report::{Format, Report};
use serde_json::Value;

pub const FORMATS: [Format; 3] = [Format::Html, Format::Svg, Format::Dot];
pub const PLAIN: [&str; 5] = ["West", "North", "East", "South", "Spur"];

pub fn edges(positions: &[usize]) -> Vec<EdgeId> {
    positions.iter().copied().map(EdgeId::new).collect()
}

/// ```text
///          North           Pairs: West–East, North–South, West–Spur.
///       4╱   │   ╲╲ 2, 3
///    West    │1    East ─9─ Spur
///       5╲   │   ╱6
///          South
/// ```
pub fn kite(names: [&str; 5]) -> Instance {
    let mut instance = Instance::new();
    let nodes = names.map(|name| instance.add_node(name));
    let places = [[0.0, 0.0], [2.0, 1.0], [4.0, 0.0], [2.0, -1.0], [6.0, 0.0]];
    for (node, place) in nodes.into_iter().zip(places) {
        instance.set_position(node, place).unwrap();
    }
    let links = [
        (0, 1, 4),
        (1, 2, 2),
        (2, 1, 3),
        (0, 3, 5),
        (3, 2, 6),
        (1, 3, 1),
        (2, 4, 9),
    ];
    for (source, target, capacity) in links {
        instance
            .add_edge(nodes[source], nodes[target], f64::from(capacity))
            .unwrap();
    }
    for (source, target, demand) in [(0, 2, 10.0), (1, 3, 167_738.6), (0, 4, 2.5e-9)] {
        instance
            .add_pair(nodes[source], nodes[target], demand)
            .unwrap();
    }
    instance
}

pub fn answer(problem: Problem, value: f64, bound: f64) -> Answer {
    let mut answer = Answer::new(problem, 2);
    (answer.value, answer.bound) = (Some(value), Some(bound));
    answer.status = Status::of(value, bound, None);
    answer.set_aside = vec![PairId::new(2)];
    answer.lengths = vec![1.0, 0.0, 0.0, 0.0, 0.0, 0.5, 0.0];
    answer.bundles = vec![
        Bundle::new(PairId::new(0), 3.0, vec![edges(&[0, 2]), edges(&[3, 4])]),
        Bundle::new(PairId::new(0), 1.0, vec![edges(&[0, 1]), edges(&[3, 4])]),
        Bundle::new(PairId::new(1), 1.0, vec![edges(&[5]), edges(&[1, 4])]),
    ];
    answer
}

pub fn flow() -> Answer {
    answer(Problem::Flow, 10.0, 10.0)
}

/// Leaves every pair of the kite with one route.
pub fn cut() -> Answer {
    let mut cut = answer(Problem::Cut, 7.0, 5.0);
    cut.cut = Some(edges(&[0, 1, 5]));
    cut.relaxation = Some(Relaxation::new(5.0, 6.0));
    let ball = |centre, kept: &[usize], removed: &[usize]| {
        let mut ball = Ball::new(NodeId::new(centre));
        (ball.nodes, ball.kept, ball.cut) = (vec![ball.centre], edges(kept), edges(removed));
        ball
    };
    cut.trace = Some(vec![ball(0, &[3], &[0]), ball(1, &[2], &[1, 5])]);
    cut
}

pub fn sparsest() -> Answer {
    let mut sparsest = answer(Problem::Sparsest, 0.4, 0.4);
    sparsest.cut = Some(edges(&[0]));
    sparsest.separated = Some(vec![PairId::new(0)]);
    sparsest
}

pub fn duality() -> Duality {
    let checks = vec![
        Inequality::new("O2 <= O1", 5.0, 6.0),
        Inequality::new("O1 <= cut", 5.0, 7.0),
    ];
    Duality::new(flow(), cut(), checks)
}

/// The text between the first `start` and the next `end`.
pub fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let (_, rest) = text.split_once(start).expect(start);
    rest.split_once(end).expect(end).0
}

/// The data that the page's script draws from.
pub fn page_data(report: &Report) -> Value {
    let page = report.render(Format::Html).unwrap();
    serde_json::from_str(between(&page, "type=\"application/json\">", "</script>")).unwrap()
}
