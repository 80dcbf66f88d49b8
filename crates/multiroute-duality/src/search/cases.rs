//! What a [`RiskProof`] proves about a pair's shortest bundle.
//!
//! **Method.** No two routes touch an element, so at most one does, and the subtrees below it cover all
//! bundles. Routes that were given no element yet are alike, so one subtree stands for them all. In a
//! leaf, each route avoids what was given to the others, and is no shorter than the shortest such path
//! within its limits.
//!
//! **Complexity.** One shortest path for each leaf and each route that differs from the rest.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use multiroute_graph::{Element, Pair, RiskProof};
use rayon::prelude::*;

use super::adjacency::Arc;
use super::dijkstra::{Dijkstra, Whole};
use super::elements::Elements;
use super::limits::{Labels, Ruler, Usage};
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

/// A well-formed proof about a pair, and the limits that it may count on.
pub(crate) struct Asked<'a> {
    pub(crate) pair: &'a Pair,
    pub(crate) proof: &'a RiskProof,
    pub(crate) allowed: Usage<Option<UBig>>,
}

/// For each proof, a length that no bundle of its pair is below, or `None` if it has no bundle. The lengths
/// are by [`Arc::way`].
pub(crate) fn least(
    network: &SplitNetwork,
    elements: &Elements,
    ruler: Option<&Ruler>,
    lengths: &[UBig],
    proofs: &[Asked],
) -> Vec<Option<UBig>> {
    let usage = ruler.map_or(Vec::new(), |ruler| ruler.by_way(network));
    match lengths
        .iter()
        .chain(usage.as_flattened())
        .sum::<UBig>()
        .bit_len()
    {
        ..=110 => least_in::<i128>(network, elements, lengths, &usage, proofs),
        _ => least_in::<IBig>(network, elements, lengths, &usage, proofs),
    }
}

fn least_in<T: Whole>(
    network: &SplitNetwork,
    elements: &Elements,
    lengths: &[UBig],
    usage: &[Usage<UBig>],
    proofs: &[Asked],
) -> Vec<Option<UBig>> {
    let narrow = |number: &UBig| T::narrowed(number.clone()).expect("the type holds the total");
    let lengths: Vec<T> = lengths.iter().map(narrow).collect();
    let usage: Vec<Usage<T>> = usage
        .iter()
        .map(|both| both.each_ref().map(narrow))
        .collect();
    let adjacency = &network.adjacency;
    let work_space = || {
        (
            Dijkstra::<T>::new(adjacency.node_count()),
            vec![false; lengths.len()],
        )
    };
    let of_proof = |(search, barred): &mut (Dijkstra<T>, Vec<bool>), asked: &Asked| {
        let ends @ [start, end] = network.ends(asked.pair);
        // A limit beyond the type is beyond every path.
        let allowed = asked.allowed.clone().map(|most| most.and_then(T::narrowed));
        let mut labels = (allowed != [None, None])
            .then(|| Labels::new(adjacency, ends, &lengths, &usage, allowed, search));
        let mut shortest = |given: &Given, route: usize, limit: Option<T>| {
            let others = given.iter().filter(|given| given.1 != route);
            let links: Vec<usize> = others.flat_map(|given| elements.links(given.0)).collect();
            links.iter().for_each(|&link| barred[link] = true);
            let open = |way| {
                adjacency.is_open(way) && network.link(way).is_none_or(|(link, _)| !barred[link])
            };
            let found = if let Some(labels) = &mut labels {
                labels.shortest(open, limit.as_ref())
            } else {
                let step = |_, arc: Arc| open(arc.way()).then(|| lengths[arc.way()].clone());
                search.restart(start);
                let found = search.run_to(adjacency, end, limit.as_ref(), step);
                search.distances[end].clone().filter(|_| found)
            };
            links.iter().for_each(|&link| barred[link] = false);
            found
        };
        let mut least: Option<T> = None;
        walk(asked.proof, |given| {
            let (mut total, mut last, owners) = (T::default(), None, owners(given));
            for route in 0..asked.proof.routes {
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
