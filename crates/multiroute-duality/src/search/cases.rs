//! What a [`RiskProof`] proves about a pair's shortest bundle.
//!
//! **Method.** No two routes touch an element, so at most one does, and the subtrees below it cover all
//! bundles. Routes that were given no element yet are alike, so one subtree stands for them all. In a
//! leaf, each route avoids what was given to the others, and is no shorter than the shortest such path.
//!
//! **Complexity.** One shortest path for each leaf and each route that differs from the rest.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use multiroute_graph::{Element, Pair, RiskProof};
use rayon::prelude::*;

use super::adjacency::Arc;
use super::dijkstra::{Dijkstra, Whole};
use super::elements::Elements;
use super::split::SplitNetwork;

/// The elements given on the way to a case, each with its route.
type Given = [(Element, usize)];

/// Calls `leaf` for each leaf, and says whether the cases are exactly one tree.
pub(crate) fn walk(proof: &RiskProof, mut leaf: impl FnMut(&Given)) -> bool {
    let (mut pending, mut given) = (vec![(0, None)], Vec::new());
    for case in &proof.cases {
        let Some((depth, last)) = pending.pop() else {
            return false;
        };
        given.truncate(depth);
        given.extend(last);
        match *case {
            Some(element) => {
                let routes = (0..proof.routes.min(owners(&given) + 1)).rev();
                pending.extend(routes.map(|route| (given.len(), Some((element, route)))));
            }
            None => leaf(&given),
        }
    }
    pending.is_empty()
}

/// How many routes were given something. They are the first so many.
fn owners(given: &Given) -> usize {
    given.iter().map(|&(_, route)| route + 1).max().unwrap_or(0)
}

/// For each pair and its well-formed proof, a length that none of its bundles is below, or `None` if it
/// has no bundle. The lengths are by [`Arc::way`].
pub(crate) fn least(
    network: &SplitNetwork,
    elements: &Elements,
    lengths: &[UBig],
    proofs: &[(&Pair, &RiskProof)],
) -> Vec<Option<UBig>> {
    match lengths.iter().sum::<UBig>().bit_len() {
        ..=110 => least_in::<i128>(network, elements, lengths, proofs),
        _ => least_in::<IBig>(network, elements, lengths, proofs),
    }
}

fn least_in<T: Whole>(
    network: &SplitNetwork,
    elements: &Elements,
    lengths: &[UBig],
    proofs: &[(&Pair, &RiskProof)],
) -> Vec<Option<UBig>> {
    let narrow = |length: &UBig| T::narrowed(length.clone()).expect("the type holds the total");
    let lengths: Vec<T> = lengths.iter().map(narrow).collect();
    let adjacency = &network.adjacency;
    let work_space = || {
        (
            Dijkstra::<T>::new(adjacency.node_count()),
            vec![false; lengths.len()],
        )
    };
    let of_proof = |(search, barred): &mut (Dijkstra<T>, Vec<bool>),
                    &(pair, proof): &(&Pair, &RiskProof)| {
        let [start, end] = network.ends(pair);
        let mut shortest = |given: &Given, route: usize, limit: Option<T>| {
            let others = given.iter().filter(|given| given.1 != route);
            let links: Vec<usize> = others.flat_map(|given| elements.links(given.0)).collect();
            links.iter().for_each(|&link| barred[link] = true);
            let step = |_, arc: Arc| {
                let is_barred = network
                    .link(arc.way())
                    .is_some_and(|(link, _)| barred[link]);
                (adjacency.is_open(arc.way()) && !is_barred).then(|| lengths[arc.way()].clone())
            };
            search.restart(start);
            let found = search.run_to(adjacency, end, limit.as_ref(), step);
            links.iter().for_each(|&link| barred[link] = false);
            search.distances[end].clone().filter(|_| found)
        };
        let mut least: Option<T> = None;
        walk(proof, |given| {
            let (mut total, mut last, owners) = (T::default(), None, owners(given));
            for route in 0..proof.routes {
                if route <= owners {
                    last = shortest(given, route, least.clone().map(|least| least - &total));
                }
                let Some(length) = &last else { return };
                total = total + length;
            }
            least = least.take().into_iter().chain([total]).min();
        });
        least.map(|least| Into::<IBig>::into(least).unsigned_abs())
    };
    proofs.par_iter().map_init(work_space, of_proof).collect()
}
