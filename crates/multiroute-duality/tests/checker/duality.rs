//! The chain, and forgeries of it.

use multiroute_duality::{Claim, Rejection, chain, verify_duality};
use multiroute_graph::{Duality, Inequality, PairId, Problem, Program, Relaxation};

use crate::examples::{cut, edges, flow, lp, network};

fn forged(forge: impl FnOnce(&mut Duality)) -> Rejection {
    let mut duality = Duality::new(flow(), cut(), chain(&flow(), &cut()));
    verify_duality(&network(), &duality).expect("the duality starts out true");
    forge(&mut duality);
    verify_duality(&network(), &duality).expect_err("the forgery is noticed")
}

#[test]
fn each_side_takes_the_end_that_makes_a_failure_real() {
    let (mut flow, mut cut) = (flow(), cut());
    (flow.value, flow.bound) = (Some(10.0), Some(13.0));
    cut.relaxation = Some(Relaxation::new(6.0, 8.0));
    let mut expected = vec![
        Inequality::new("f/h <= O2", 5.0, 6.5),
        Inequality::new("O2 <= O1", 5.0, 8.0),
        Inequality::new("O1 <= h*O2", 6.0, 13.0),
        Inequality::new("O1 <= cut", 6.0, 7.0),
        Inequality::new("cut <= factor*O1", 7.0, 32.0),
    ];
    assert_eq!(chain(&flow, &cut), expected);
    cut.proven_factor = None;
    expected.pop();
    assert_eq!(chain(&flow, &cut), expected);
}

#[test]
fn rows_without_usable_figures_are_left_out() {
    let (mut flow, mut cut) = (flow(), cut());
    (flow.routes, flow.bound, cut.proven_factor) = (0, Some(f64::NAN), Some(f64::INFINITY));
    assert_eq!(chain(&flow, &cut), [Inequality::new("O1 <= cut", 7.0, 7.0)]);
}

#[test]
fn the_parts_must_be_true_and_belong_together() {
    assert_eq!(
        forged(|d| d.cut.routes = 3),
        Rejection::PartsDiffer(Claim::Routes)
    );
    assert_eq!(
        forged(|d| d.flow.set_aside.clear()),
        Rejection::PartsDiffer(Claim::SetAside)
    );
    assert_eq!(
        forged(|d| d.cut = lp(Program::Cut)),
        Rejection::WrongProblem(Problem::Cut)
    );
    assert_eq!(
        forged(|d| d.cut.cut = Some(edges(&[0]))),
        Rejection::Part {
            problem: Problem::Cut,
            reason: Box::new(Rejection::PairNotCut(PairId::new(0)))
        }
    );
}

#[test]
fn the_checks_must_be_the_chain() {
    let links = chain(&flow(), &cut());
    let wrong = |position| Rejection::WrongLink {
        position,
        expected: links.get(position).cloned(),
    };
    assert_eq!(forged(|d| d.checks[1].right = 6.0), wrong(1));
    assert_eq!(forged(|d| d.checks[2].holds = false), wrong(2));
    assert_eq!(forged(|d| d.checks.truncate(4)), wrong(4));
    assert_eq!(forged(|d| d.checks.push(links[0].clone())), wrong(5));
    assert_eq!(forged(|d| d.holds = false), Rejection::WrongVerdict);
}
