//! The words and tables of a planner's questions claim no more than their witnesses.

use multiroute_graph::{
    Answer, Bundle, EdgeId, Element, Instance, PairId, Problem, RiskId, Upgrade, WeakPoints,
};
use multiroute_report::{Cell, Format, Report, Rows, headline, rankings, remarks};

use crate::examples::edges;

const PAIR: PairId = PairId::new(0);

/// So many links of capacity 10 between two nodes, which have this demand.
pub fn parallel(links: usize, demand: f64) -> Instance {
    let mut instance = Instance::new();
    let [a, b] = ["=1+1", "007"].map(|name| instance.add_node(name));
    for _ in 0..links {
        instance.add_edge(a, b, 10.0).unwrap();
    }
    instance.add_pair(a, b, demand).unwrap();
    instance
}

pub fn on_two_links(problem: Problem, amount: f64, [value, bound]: [f64; 2]) -> Answer {
    let mut answer = Answer::new(problem, 2);
    answer.bundles = vec![Bundle::new(PAIR, amount, vec![edges(&[0]), edges(&[1])])];
    answer.claim(value, bound, None);
    answer
}

/// Two links in one duct, and the answer that gives their pair one route.
pub fn ducted() -> (Instance, Answer) {
    let mut instance = parallel(2, 3.0);
    instance.add_risk("<duct>", &edges(&[0, 1]), &[]).unwrap();
    let mut answer = on_two_links(Problem::Routes, 3.0, [0.0; 2]);
    answer.bundles[0].paths.pop();
    answer.set_aside = vec![PAIR];
    let failures = vec![vec![Element::Risk(RiskId::new(0))]];
    answer.weak_points = Some(vec![WeakPoints::new(PAIR, failures)]);
    (instance, answer)
}

#[test]
fn a_crumb_is_nothing_to_buy() {
    for (added, opening) in [(1e-9, "There is nothing to buy"), (1e-4, "Adding capacity")] {
        let instance = parallel(2, 10.0 + added);
        let mut answer = on_two_links(Problem::Upgrade, 10.0 + added, [2.0 * added, 0.0]);
        answer.upgrade = Some(Upgrade::new(1.0, None, vec![added; 2], None));
        let (text, is_crumb) = (headline(&instance, &answer), added < 1e-6);
        assert!(text.starts_with(opening), "{text}");
        assert_eq!(text.contains("one part in ten million"), is_crumb);
        assert_eq!(rankings(&instance, &answer).is_empty(), is_crumb);
        let table = Report::new(&instance, &answer).table(Rows::Links).unwrap();
        let column = table.columns.iter().position(|name| name == "added");
        let shown = if is_crumb { 0.0 } else { added };
        assert_eq!(table.rows[0][column.unwrap()], Cell::Number(shown));
    }
}

#[test]
fn only_the_bound_shows_that_a_demand_does_not_fit() {
    let instance = parallel(2, 10.0);
    for (value, bound, opening) in [
        (10_f64.next_down(), 10.0, "All the demand, 10, fits"),
        (9.0, 10.0, "It is not known whether the demands all fit"),
        (9.0, 9.5, "The demands do not all fit"),
    ] {
        let answer = on_two_links(Problem::Capped, value, [value, bound]);
        let text = headline(&instance, &answer);
        assert!(text.starts_with(opening), "{text}");
        assert_eq!(rankings(&instance, &answer).is_empty(), value > 9.0);
    }
}

#[test]
fn without_a_weak_point_survival_is_known_for_two_failures_only() {
    let (instance, mut answer) = ducted();
    answer.weak_points = Some(vec![WeakPoints::new(PAIR, Vec::new())]);
    answer.routes = 3;
    assert!(headline(&instance, &answer).contains("The pair survives any 2 failures"));
    answer.routes = 4;
    assert!(headline(&instance, &answer).contains("No pair is known to survive any 3"));
    assert!(
        remarks(&instance, &[&answer])
            .concat()
            .contains("three or more failures may yet disconnect")
    );
    let rows = [[1, 1, 0, 0], [2, 1, 0, 0], [3, 0, 0, 1]].map(|row| row.map(Cell::Count));
    assert_eq!(rankings(&instance, &answer)[0].1.rows, rows);
}

#[test]
fn cells_hold_the_names_and_their_csv_keeps_them_text() {
    let (instance, answer) = ducted();
    let table = Report::new(&instance, &answer).table(Rows::Routes).unwrap();
    assert_eq!(table.rows[0][1..3], ["=1+1", "007"].map(Cell::from));
    assert_eq!(
        table.to_csv(),
        "pair,source,target,bundle,route,amount,hops,metric,nodes,links\n\
         0,\"'=1+1\",\"'007\",0,1,3,1,1,\"'=1+1 > 007\",\"#0\"\n"
    );
}

#[test]
fn a_plan_for_another_network_is_refused() {
    let (instance, good) = ducted();
    let forgeries: [fn(&mut Answer); 4] = [
        |answer| answer.undecided = vec![PairId::new(1)],
        |answer| answer.upgrade = Some(Upgrade::new(1.0, None, vec![1.0], None)),
        |answer| answer.idle_bundles = vec![Bundle::new(PAIR, 0.0, vec![edges(&[2])])],
        |answer| {
            let failures = vec![vec![Element::Edge(EdgeId::new(2))]];
            answer.weak_points = Some(vec![WeakPoints::new(PAIR, failures)]);
        },
    ];
    for forge in forgeries {
        let mut answer = good.clone();
        forge(&mut answer);
        let report = Report::new(&instance, &answer);
        assert!(report.render(Format::Svg).is_err() && report.table(Rows::Pairs).is_err());
        assert!(rankings(&instance, &answer).is_empty());
    }
}

#[test]
fn routes_that_do_not_join_their_pair_are_not_called_protection() {
    let instance = parallel(2, 3.0);
    let mut answer = on_two_links(Problem::Routes, 3.0, [0.0; 2]);
    assert!(headline(&instance, &answer).contains("survive"));
    answer.bundles[0].paths[0].clear();
    assert!(!headline(&instance, &answer).contains("survive"));
}

#[test]
fn only_a_load_beyond_the_capacity_looks_overloaded() {
    for (demand, is_over) in [(9.95, false), (10.0, false), (10.001, true)] {
        let (instance, answer) = (
            parallel(2, demand),
            on_two_links(Problem::Routes, demand, [2.0 * demand; 2]),
        );
        for format in [Format::Svg, Format::Dot] {
            let text = Report::new(&instance, &answer).render(format).unwrap();
            assert_eq!(text.contains("overloaded"), is_over, "{demand}");
            assert_eq!(
                text.contains("#d55e00\" stroke-width") || text.contains("#d55e00\", pen"),
                is_over
            );
        }
    }
}
