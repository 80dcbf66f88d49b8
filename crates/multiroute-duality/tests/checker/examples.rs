//! True answers at h = 2, worked out on paper, for one network.
//!
//! ```text
//!   ┌─── e0: 3 ───┐
//!   0 ── e3: 5 ── 1 ── e4: 1 ── 3      pair 0: 0 to 1, demand 3
//!   └ e1: 4 ─ 2 ─ e2: 4 ┘              pair 1: 0 to 3, one route only
//!                                      pair 2: 2 to 1, demand 1
//! ```

use multiroute_duality::{Rejection, verify};
use multiroute_graph::{
    Answer, Bundle, EdgeId, Instance, PairId, Problem, Program, Relaxation, Status,
};
use multiroute_testkit::random::build;

pub fn network() -> Instance {
    let edges = [
        (0, 1, 3.0),
        (0, 2, 4.0),
        (2, 1, 4.0),
        (0, 1, 5.0),
        (1, 3, 1.0),
    ];
    build(4, &edges, &[(0, 1, 3.0), (0, 3, 1.0), (2, 1, 1.0)])
}

pub fn edges(positions: &[usize]) -> Vec<EdgeId> {
    positions.iter().copied().map(EdgeId::new).collect()
}

pub fn pairs(positions: &[usize]) -> Vec<PairId> {
    positions.iter().copied().map(PairId::new).collect()
}

pub fn bundle(pair: usize, amount: f64, paths: &[&[usize]]) -> Bundle {
    Bundle::new(
        PairId::new(pair),
        amount,
        paths.iter().copied().map(edges).collect(),
    )
}

fn answer(problem: Problem, value: f64, lengths: [f64; 5], bundles: Vec<Bundle>) -> Answer {
    let mut answer = Answer::new(problem, 2);
    answer.set_aside = pairs(&[1]);
    (answer.value, answer.bound, answer.status) = (Some(value), Some(value), Status::Optimal);
    (answer.lengths, answer.bundles) = (lengths.to_vec(), bundles);
    answer
}

pub fn flow() -> Answer {
    let bundles = vec![
        bundle(0, 1.0, &[&[0], &[1, 2]]),
        bundle(0, 2.0, &[&[0], &[3]]),
        bundle(0, 3.0, &[&[1, 2], &[3]]),
    ];
    answer(Problem::Flow, 12.0, [0.5, 0.5, 0.0, 0.5, 0.0], bundles)
}

pub fn cut() -> Answer {
    let bundles = vec![
        bundle(0, 3.0, &[&[0], &[1, 2], &[3]]),
        bundle(0, 1.0, &[&[1, 2], &[3]]),
    ];
    let mut answer = answer(Problem::Cut, 7.0, [1.0, 1.0, 0.0, 0.0, 0.0], bundles);
    answer.cut = Some(edges(&[0, 1]));
    answer.relaxation = Some(Relaxation::new(7.0, 7.0));
    answer.proven_factor = Some(4.0);
    answer
}

pub fn concurrent() -> Answer {
    let bundles = vec![
        bundle(0, 1.0, &[&[0], &[1, 2]]),
        bundle(0, 2.0, &[&[0], &[3]]),
        bundle(0, 1.5, &[&[1, 2], &[3]]),
        bundle(2, 1.5, &[&[2], &[1, 3]]),
    ];
    answer(
        Problem::Concurrent,
        1.5,
        [0.125, 0.125, 0.0, 0.125, 0.0],
        bundles,
    )
}

pub fn sparsest() -> Answer {
    let mut answer = concurrent();
    (answer.problem, answer.value, answer.status) =
        (Problem::Sparsest, Some(1.75), Status::Bounded);
    (answer.cut, answer.separated) = (Some(edges(&[0, 1])), Some(pairs(&[0, 2])));
    answer.relaxation = Some(Relaxation::new(1.5, 1.5));
    answer
}

pub fn lp(program: Program) -> Answer {
    let mut answer = match program {
        Program::Cut => cut(),
        Program::Concurrent => concurrent(),
        _ => flow(),
    };
    (answer.problem, answer.program) = (Problem::Lp, Some(program));
    (answer.cut, answer.proven_factor) = (None, None);
    answer.relaxation = answer.value.map(|value| Relaxation::new(value, value));
    answer
}

pub fn all() -> Vec<Answer> {
    let programs = [
        Program::Cut,
        Program::Flow,
        Program::FlowDual,
        Program::Concurrent,
    ];
    [flow(), cut(), concurrent(), sparsest()]
        .into_iter()
        .chain(programs.map(lp))
        .collect()
}

/// Why the checker rejects a true answer once `forge` has changed it.
#[track_caller]
pub fn forged(mut answer: Answer, forge: impl FnOnce(&mut Answer)) -> Rejection {
    verify(&network(), &answer).expect("the answer starts out true");
    forge(&mut answer);
    verify(&network(), &answer).expect_err("the forgery is noticed")
}

#[test]
fn true_answers_verify() {
    for answer in all() {
        let verified = verify(&network(), &answer).unwrap();
        assert_eq!(
            (verified.value, verified.proven_bound),
            (answer.value, answer.bound)
        );
        assert!(verified.bound_certified);
    }
}
