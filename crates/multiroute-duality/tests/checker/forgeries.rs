//! Each kind of forgery, rejected for its own reason.

use multiroute_duality::{Claim, Place, Rejection};
use multiroute_graph::{Answer, Ball, EdgeId, Method, NodeId, PairId, Program, Relaxation, Status};

use crate::examples::{
    all, bundle, concurrent, cut, edges, flow, forged, lp, network, pairs, sparsest,
};

const fn edge(position: usize) -> EdgeId {
    EdgeId::new(position)
}

const fn pair(position: usize) -> PairId {
    PairId::new(position)
}

fn unproven(claim: Claim, claimed: f64, proven: f64) -> Rejection {
    Rejection::Unproven {
        claim,
        claimed,
        proven,
    }
}

#[test]
fn an_overload_of_one_unit_in_the_last_place() {
    let expected = Rejection::Overload {
        edge: edge(0),
        load: 3.0_f64.next_up(),
        capacity: 3.0,
    };
    // In floats, both of these loads would sum to exactly 3.
    assert_eq!(
        forged(flow(), |a| a.bundles[0].amount = 1.0_f64.next_up()),
        expected
    );
    assert_eq!(
        forged(flow(), |a| a.bundles.push(bundle(0, 5e-324, &[&[0], &[3]]))),
        expected
    );
}

#[test]
fn a_shared_edge_within_a_bundle() {
    let shared = |id| Rejection::SharedEdge {
        bundle: 1,
        edge: edge(id),
    };
    assert_eq!(
        forged(flow(), |a| a.bundles[1] = bundle(0, 0.0, &[&[3], &[3]])),
        shared(3)
    );
    assert_eq!(
        forged(flow(), |a| a.bundles[1].paths[0] = edges(&[0, 4, 4])),
        shared(4)
    );
}

#[test]
fn a_broken_path() {
    for (path, at) in [
        (&[2, 1][..], Some(2)),
        (&[1, 4], Some(4)),
        (&[1], None),
        (&[], None),
    ] {
        assert_eq!(
            forged(flow(), |a| a.bundles[0].paths[1] = edges(path)),
            Rejection::BrokenPath {
                bundle: 0,
                path: 1,
                pair: pair(0),
                edge: at.map(edge)
            }
        );
    }
}

#[test]
fn a_bundle_of_the_wrong_size() {
    let size = |paths| Rejection::BundleSize {
        bundle: 0,
        paths,
        routes: 2,
    };
    assert_eq!(forged(cut(), |a| a.bundles[0].paths.truncate(1)), size(1));
    assert_eq!(
        forged(flow(), |a| a.bundles[0].paths.push(edges(&[3]))),
        size(3)
    );
}

#[test]
fn a_cut_that_misses_a_pair() {
    assert_eq!(
        forged(cut(), |a| a.cut = Some(edges(&[1]))),
        Rejection::PairNotCut(pair(0))
    );
}

#[test]
fn lengths_scaled_down() {
    let factor = 1.0_f64.next_down();
    let shrink = |a: &mut Answer| a.lengths.iter_mut().for_each(|length| *length *= factor);
    let short = Rejection::ShortBundle {
        pair: pair(0),
        paths: 2,
        length: factor,
        required: 1,
    };
    assert_eq!(forged(flow(), shrink), short);
    assert_eq!(forged(cut(), shrink), short);
    assert_eq!(
        forged(concurrent(), shrink),
        Rejection::ShortDemands { total: factor }
    );
}

#[test]
fn lengths_that_cover_only_the_h_bundles_do_not_prove_a_cut() {
    assert_eq!(
        forged(cut(), |a| a.lengths = flow().lengths),
        Rejection::ShortBundle {
            pair: pair(0),
            paths: 3,
            length: 1.5,
            required: 2
        }
    );
}

#[test]
fn a_value_that_is_off_in_either_direction() {
    for answer in all() {
        let actual = answer.value.unwrap();
        for claimed in [actual.next_up(), actual.next_down()] {
            let rejection = forged(answer.clone(), |a| a.value = Some(claimed));
            assert_eq!(rejection, Rejection::WrongValue { claimed, actual });
        }
    }
}

#[test]
fn an_inflated_bound() {
    let upper = [flow(), concurrent(), lp(Program::Flow)];
    for answer in all() {
        let proven = answer.bound.unwrap();
        let claimed = if upper.contains(&answer) {
            proven.next_down()
        } else {
            proven.next_up()
        };
        assert_eq!(
            forged(answer, |a| a.bound = Some(claimed)),
            unproven(Claim::Bound, claimed, proven)
        );
    }
}

#[test]
fn a_narrowed_relaxation() {
    let (above, below) = (7.0_f64.next_up(), 7.0_f64.next_down());
    let with = |lower, upper| {
        forged(cut(), |a| {
            a.relaxation = Some(Relaxation::new(lower, upper))
        })
    };
    assert_eq!(
        with(above, 8.0),
        unproven(Claim::RelaxationLower, above, 7.0)
    );
    assert_eq!(
        with(6.0, below),
        unproven(Claim::RelaxationUpper, below, 7.0)
    );
}

#[test]
fn a_pair_wrongly_set_aside() {
    assert_eq!(
        forged(cut(), |a| a.set_aside = pairs(&[1, 2])),
        Rejection::WronglySetAside(pair(2))
    );
    assert_eq!(
        forged(cut(), |a| a.strict = true),
        Rejection::WronglySetAside(pair(1))
    );
    assert_eq!(
        forged(cut(), |a| a.set_aside.clear()),
        Rejection::NotSetAside(pair(1))
    );
}

#[test]
fn a_changed_number_of_routes() {
    assert_eq!(
        forged(cut(), |a| a.routes = 1),
        Rejection::WronglySetAside(pair(1))
    );
    assert_eq!(
        forged(cut(), |a| a.routes = 3),
        Rejection::NotSetAside(pair(2))
    );
    assert_eq!(
        forged(flow(), |a| (a.routes, a.set_aside) = (3, pairs(&[1, 2]))),
        Rejection::BundleSize {
            bundle: 0,
            paths: 2,
            routes: 3
        }
    );
    for routes in [0, 1001, usize::MAX] {
        assert_eq!(
            forged(flow(), |a| a.routes = routes),
            Rejection::Routes(routes)
        );
    }
}

#[test]
fn an_index_out_of_range() {
    let beyond = |claim, place| Rejection::OutOfRange { claim, place };
    let (no_edge, no_pair) = (Place::Edge(edge(5)), Place::Pair(pair(3)));
    assert_eq!(
        forged(cut(), |a| a.cut = Some(edges(&[0, 5]))),
        beyond(Claim::Cut, no_edge)
    );
    assert_eq!(
        forged(cut(), |a| a.bundles[1].paths[0][0] = edge(5)),
        beyond(Claim::Bundle(1), no_edge)
    );
    assert_eq!(
        forged(cut(), |a| a.bundles[1].pair = pair(3)),
        beyond(Claim::Bundle(1), no_pair)
    );
    assert_eq!(
        forged(cut(), |a| a.set_aside.push(pair(3))),
        beyond(Claim::SetAside, no_pair)
    );
    assert_eq!(
        forged(sparsest(), |a| a.separated = Some(pairs(&[3]))),
        beyond(Claim::Separated, no_pair)
    );
    let node = NodeId::new(4);
    assert_eq!(
        forged(cut(), |a| a.trace = Some(vec![Ball::new(node)])),
        beyond(Claim::Trace, Place::Node(node))
    );
    assert_eq!(
        forged(cut(), |a| a.lengths.push(0.0)),
        Rejection::LengthCount {
            lengths: 6,
            edges: 5
        }
    );
}

#[test]
fn a_repeated_or_unsorted_entry() {
    let unsorted = |claim, place| Rejection::NotAscending { claim, place };
    for list in [[0, 0], [1, 0]] {
        assert_eq!(
            forged(cut(), |a| a.cut = Some(edges(&list))),
            unsorted(Claim::Cut, Place::Edge(edge(0)))
        );
    }
    // A repeat here would count the pair's demand twice.
    assert_eq!(
        forged(sparsest(), |a| a.separated = Some(pairs(&[0, 0, 2]))),
        unsorted(Claim::Separated, Place::Pair(pair(0)))
    );
}

#[test]
fn a_number_that_is_negative_or_not_finite() {
    type Set = fn(&mut Answer, f64);
    let fields: [(Claim, Set); 8] = [
        (Claim::Value, |a, x| a.value = Some(x)),
        (Claim::Bound, |a, x| a.bound = Some(x)),
        (Claim::Gap, |a, x| a.gap = Some(x)),
        (Claim::ProvenFactor, |a, x| a.proven_factor = Some(x)),
        (Claim::RelaxationLower, |a, x| {
            a.relaxation = Some(Relaxation::new(x, 7.0))
        }),
        (Claim::RelaxationUpper, |a, x| {
            a.relaxation = Some(Relaxation::new(7.0, x))
        }),
        (Claim::Amount(1), |a, x| a.bundles[1].amount = x),
        (Claim::Length(edge(4)), |a, x| a.lengths[4] = x),
    ];
    for (field, set) in fields {
        for bad in [-5e-324, f64::NAN, f64::INFINITY] {
            let rejection = forged(cut(), |a| set(a, bad));
            assert!(
                matches!(rejection, Rejection::BadNumber { claim, .. } if claim == field),
                "{rejection}"
            );
        }
    }
}

#[test]
fn a_missing_field() {
    let missing = Rejection::Missing;
    assert_eq!(forged(cut(), |a| a.cut = None), missing(Claim::Cut));
    assert_eq!(
        forged(sparsest(), |a| a.separated = None),
        missing(Claim::Separated)
    );
    assert_eq!(
        forged(lp(Program::Cut), |a| a.program = None),
        missing(Claim::Program)
    );
    assert_eq!(
        forged(concurrent(), |a| a.value = None),
        missing(Claim::Value)
    );
    assert_eq!(forged(flow(), |a| a.bound = None), missing(Claim::Bound));
    for answer in [cut(), sparsest(), lp(Program::Flow)] {
        assert_eq!(
            forged(answer, |a| a.relaxation = None),
            missing(Claim::Relaxation)
        );
    }
}

#[test]
fn a_field_that_nothing_would_check() {
    let unexpected = Rejection::Unexpected;
    assert_eq!(
        forged(flow(), |a| a.cut = cut().cut),
        unexpected(Claim::Cut)
    );
    assert_eq!(
        forged(flow(), |a| a.proven_factor = Some(1.0)),
        unexpected(Claim::ProvenFactor)
    );
    for answer in [flow(), sparsest()] {
        assert_eq!(
            forged(answer, |a| a.bound_certified = false),
            unexpected(Claim::UncertifiedBound)
        );
    }
    assert_eq!(
        forged(cut(), |a| a.program = Some(Program::Flow)),
        unexpected(Claim::Program)
    );
    assert_eq!(
        forged(cut(), |a| a.separated = Some(Vec::new())),
        unexpected(Claim::Separated)
    );
}

#[test]
fn a_wrong_status() {
    for (answer, status) in [(sparsest(), Status::Optimal), (cut(), Status::Bounded)] {
        assert_eq!(
            forged(answer, |a| a.status = status),
            Rejection::WrongStatus(status)
        );
    }
}

#[test]
fn a_wrong_list_of_separated_pairs() {
    let listing = |list: &[usize]| forged(sparsest(), |a| a.separated = Some(pairs(list)));
    assert_eq!(listing(&[0, 1, 2]), Rejection::WronglySeparated(pair(1)));
    assert_eq!(listing(&[0]), Rejection::NotListedAsSeparated(pair(2)));
    assert_eq!(
        forged(sparsest(), |a| a.cut = Some(edges(&[1]))),
        Rejection::WronglySeparated(pair(0))
    );
    assert_eq!(
        forged(sparsest(), |a| (a.cut, a.separated) =
            (Some(Vec::new()), Some(Vec::new()))),
        Rejection::NothingSeparated
    );
}

#[test]
fn a_factor_that_the_cut_exceeds() {
    let factor = 1.0_f64.next_down();
    assert_eq!(
        forged(cut(), |a| a.proven_factor = Some(factor)),
        Rejection::FactorExceeded {
            value: 7.0,
            factor,
            upper: 7.0
        }
    );
}

#[test]
fn an_uncertified_bound_of_a_method_that_certifies_all() {
    for method in [Method::Paper, Method::Best] {
        assert_eq!(
            forged(cut(), |a| (a.method, a.bound_certified) =
                (Some(method), false)),
            Rejection::Unexpected(Claim::UncertifiedBound)
        );
    }
}

#[test]
fn an_uncertified_bound_above_the_value() {
    assert_eq!(
        forged(cut(), |a| (a.bound, a.bound_certified) = (Some(8.0), false)),
        Rejection::BoundAboveValue {
            bound: 8.0,
            value: 7.0
        }
    );
}

#[test]
fn a_rejection_names_the_ends_when_given_the_instance() {
    let rejection = forged(flow(), |a| a.bundles[0].amount = 1.5);
    assert_eq!(
        rejection.to_string(),
        "edge 0 carries 3.5, more than its capacity of 3.0"
    );
    assert_eq!(
        rejection.describe(&network()),
        r#"edge 0 ("0" to "1") carries 3.5, more than its capacity of 3.0"#
    );
}
