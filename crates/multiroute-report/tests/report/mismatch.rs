//! Results that cannot belong to their instance.

use multiroute_graph::{Answer, Duality, Instance, NodeId, PairId};
use multiroute_report::{Report, ReportError, headline};

use crate::examples::{FORMATS, PLAIN, cut, edges, flow, kite, sparsest};

fn assert_refused(report: &Report, reason: &str) {
    for format in FORMATS {
        assert_eq!(
            report.render(format),
            Err(ReportError::Mismatch(reason.to_owned()))
        );
    }
}

#[test]
fn each_misfit_is_named() {
    type Damage = fn(&mut Answer);
    let no_link = "it names the link at position 7, and there are 7 links";
    let no_pair = "it names the pair at position 3, and there are 3 pairs";
    let cases: [(Damage, &str); 15] = [
        (|a| a.routes = 0, "it is for 0 routes"),
        (|a| a.cut = Some(edges(&[7])), no_link),
        (|a| a.bundles[0].paths[1] = edges(&[7]), no_link),
        (|a| a.trace.as_mut().unwrap()[1].kept = edges(&[7]), no_link),
        (|a| a.set_aside = vec![PairId::new(3)], no_pair),
        (|a| a.separated = Some(vec![PairId::new(3)]), no_pair),
        (|a| a.bundles[2].pair = PairId::new(3), no_pair),
        (
            |a| a.trace.as_mut().unwrap()[0].centre = NodeId::new(5),
            "it names the node at position 5, and there are 5 nodes",
        ),
        (|a| a.lengths.truncate(1), "it has 1 length for 7 links"),
        (
            |a| a.bound = Some(f64::NAN),
            "it holds NaN, which is no value, amount or length",
        ),
        (
            |a| a.bundles[0].amount = -1.0,
            "it holds -1, which is no value, amount or length",
        ),
        (
            |a| a.bundles[1].paths[0] = edges(&[0, 4]),
            "a path of bundle 1 does not join the ends of its pair",
        ),
        (|a| a.cut = None, "it lists no cut"),
        (|a| a.value = Some(6.0), "its cut has capacity 7, not 6"),
        (
            |a| (a.cut, a.value) = (Some(edges(&[0, 1])), Some(6.0)),
            "its cut leaves the pair North – South with 2 routes",
        ),
    ];
    let instance = kite(PLAIN);
    for (damage, reason) in cases {
        let mut answer = cut();
        damage(&mut answer);
        assert_refused(&Report::new(&instance, &answer), reason);
    }
}

#[test]
fn a_sparsest_cut_must_separate_the_pairs_it_lists() {
    let mut answer = sparsest();
    answer.separated = Some(vec![PairId::new(1)]);
    let reason = "its cut leaves the pair North – South with 2 routes";
    assert_refused(&Report::new(&kite(PLAIN), &answer), reason);
}

#[test]
fn a_duality_needs_a_flow_and_a_cut_for_the_same_routes() {
    let instance = kite(PLAIN);
    let swapped = Duality::new(cut(), flow(), Vec::new());
    let reason = "a duality result needs one flow and one cut";
    assert_refused(&Report::duality(&instance, &swapped), reason);

    let mut uneven = Duality::new(flow(), cut(), Vec::new());
    uneven.flow.routes = 3;
    let reason = "the flow and the cut are for different numbers of routes";
    assert_refused(&Report::duality(&instance, &uneven), reason);
}

#[test]
fn an_answer_for_another_network_is_an_error() {
    let (empty, answer) = (Instance::new(), sparsest());
    let reason = "it names the link at position 5, and there are 0 links";
    assert_refused(&Report::new(&empty, &answer), reason);
    assert!(headline(&empty, &answer).starts_with("There are no pairs"));
}
