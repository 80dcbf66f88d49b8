//! What is left when HiGHS fails.

use multiroute_graph::{Control, Cut};
use multiroute_testkit::{brute, random};

use super::BranchAndCut;

#[test]
fn a_failure_of_the_solver_at_any_moment_leaves_true_bounds() {
    let (mut failures, mut raised) = (0, 0);
    for seed in 0..150 {
        let (rng, routes) = (&mut random::rng(seed), 1 + seed as usize % 3);
        let plain = random::multigraph(rng, 6, 12, 12);
        let instance = [random::with_rules(rng, &plain), plain][seed as usize % 2].clone();
        let optimum = brute::minimum_cut(&instance, routes) * (1.0 + 1e-14);
        for fails_at in (0..20).map(|solves| solves * 80_000) {
            let mut search = BranchAndCut::new(&instance, routes, &Cut::default(), &[]).unwrap();
            search.tree.planes.lp.fails_at = fails_at;
            let found = search.solve(1.0, &Control::new()).unwrap();
            assert!(brute::is_cut(&instance, routes, &found.cut.edges));
            assert!(found.bound <= optimum, "seed {seed}");
            if found.failure.is_none() {
                assert!(found.cut.capacity <= optimum, "seed {seed}");
                break;
            }
            failures += 1;
            raised += usize::from(found.certified > 0.0);
        }
    }
    assert!(failures > 100 && raised > 30, "{failures} {raised}");
}

#[test]
fn a_failure_leaves_a_true_bound_on_the_ratio() {
    let mut failures = 0;
    for seed in 0..40 {
        let instance = random::multigraph(&mut random::rng(seed), 5, 11, 8);
        let optimum = brute::sparsest_cut(&instance, 2).unwrap() * (1.0 + 1e-14);
        for fails_at in (0..8).map(|solves| solves * 80_000) {
            let mut search = BranchAndCut::sparsest(&instance, 2, &Cut::default(), &[]).unwrap();
            search.tree.planes.lp.fails_at = fails_at;
            let found = search.certify(1.0, &Control::new()).unwrap();
            assert!(found.bound <= optimum, "seed {seed}");
            failures += usize::from(found.failure.is_some());
        }
    }
    assert!(failures > 20, "{failures}");
}
