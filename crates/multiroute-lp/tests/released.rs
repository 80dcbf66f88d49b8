//! What this crate released and now re-exports, which `cargo xtask compat` cannot follow.

use multiroute_graph::{Control, Cut, Instance, PairProof, Stop};
use multiroute_lp::{PairCut, one_pair_cut};
use multiroute_testkit::random;

#[test]
fn the_cut_of_one_pair_keeps_its_paths_its_signature_and_its_fields() {
    fn has_its_traits<T: Clone + std::fmt::Debug + Send + Sync + Unpin>(value: T) -> T {
        value
    }
    let find: fn(&Instance, usize, f64, &Control) -> Option<PairCut> = one_pair_cut;
    let instance = random::build(2, &[(0, 1, 3.0), (0, 1, 5.0)], &[(0, 1, 1.0)]);
    let found = has_its_traits(find(&instance, 2, 1.0, &Control::new()).unwrap());
    let (cut, bound, proof, stopped): (Cut, f64, PairProof, Option<Stop>) =
        (found.cut, found.bound, found.proof, found.stopped);
    assert_eq!(
        (cut.capacity, bound, proof.pair.index(), stopped),
        (3.0, 3.0, 0, None)
    );
}
