//! The fallbacks of the pairs that are set aside.
//!
//! **Method.** What the routes share is counted anew. For a bound, every edge of the split network gets
//! copies that are dearer than any routes are long. The cheapest h disjoint paths then have the fewest
//! repeated uses, and among those the least metric.
//!
//! **Complexity.** One minimum-cost flow for each bound, in a network h times the size.

use std::slice;

use dashu_int::UBig;
use multiroute_graph::{Disjoint, Element, Fallback};

use crate::Rejection;
use crate::exact::Dyadic;
use crate::rejection::require;
use crate::search::limits::Ruler;
use crate::search::paths::{Cheapest, Next, cheapest};
use crate::submission::Submission;
use crate::walker::Walker;

/// No bound is confirmed if h times the links and nodes are more than this, which would take gigabytes.
const LARGEST: usize = 1 << 23;

pub(super) fn check(given: &Submission) -> Result<(), Rejection> {
    let (Some(ruler), fallbacks @ [_, ..]) = (&given.ruler, &given.answer.fallbacks[..]) else {
        return Ok(());
    };
    let mut walker = Walker::new(given);
    for fallback in fallbacks {
        let holds = given.answer.set_aside.binary_search(&fallback.pair).is_ok()
            && fallback.paths.len() == given.routes(fallback.pair)
            && shares_as_listed(given, &mut walker, fallback);
        require(holds, || Rejection::WrongFallback(fallback.pair))?;
    }
    let bounded: Vec<&Fallback> = fallbacks.iter().filter(|own| own.bound.is_some()).collect();
    check_bounds(given, ruler, &bounded)
}

/// Whether each path obeys the rules by itself, and together they share what the fallback says.
fn shares_as_listed(given: &Submission, walker: &mut Walker, fallback: &Fallback) -> bool {
    let (pair, mut touched) = (fallback.pair, Vec::new());
    for path in fallback.paths.iter().map(slice::from_ref) {
        if walker.walk(0, pair, path).is_err() || walker.check_limits(0, pair, path).is_err() {
            return false;
        }
        touched.extend(path[0].iter().copied().map(Element::Edge));
        if given.instance.disjoint() == Disjoint::Nodes {
            touched.extend(walker.passed.iter().copied().map(Element::Node));
        }
        if let Some(elements) = &given.elements {
            let risks = elements.risks(given.pair(pair), path[0].iter().map(|link| link.index()));
            touched.extend(risks.into_iter().map(Element::Risk));
        }
    }
    touched.sort_unstable();
    let uses = || touched.chunk_by(|a, b| a == b);
    let shared = uses().filter(|uses| uses.len() > 1).map(|uses| &uses[0]);
    shared.eq(&fallback.shared) && fallback.repeated_uses == touched.len() - uses().count()
}

/// The flows ignore groups and limits, which can only add to what routes must share.
fn check_bounds(
    given: &Submission,
    ruler: &Ruler,
    fallbacks: &[&Fallback],
) -> Result<(), Rejection> {
    let Some(widest) = fallbacks.iter().max_by_key(|own| own.paths.len()) else {
        return Ok(());
    };
    let (instance, most) = (given.instance, widest.paths.len());
    let size = most * (instance.edges().len() + instance.nodes().len());
    require(size <= LARGEST, || Rejection::WrongFallback(widest.pair))?;
    let mut lengths = given
        .network
        .by_way(|link, against| ruler.metric(link, against).clone());
    let penalty = lengths.iter().sum::<UBig>() * most + UBig::ONE;
    let dear: Vec<UBig> = lengths.iter().map(|metric| metric + &penalty).collect();
    (1..most).for_each(|_| lengths.extend_from_slice(&dear));
    let ends = fallbacks
        .iter()
        .map(|own| given.network.ends(given.pair(own.pair)));
    let rule = |at: usize, found: &Cheapest| match found.paths < fallbacks[at].paths.len() {
        true => Next::Any,
        false => Next::Stop,
    };
    let network = given.network.adjacency.repeated(most);
    let found = cheapest(&network, &lengths, &Vec::from_iter(ends), &rule);
    fallbacks
        .iter()
        .zip(found)
        .try_for_each(|(fallback, found)| {
            let (repeats, metric) = (&found.length / &penalty, &found.length % &penalty);
            let holds = repeats == UBig::from(fallback.repeated_uses)
                && Dyadic::of(fallback.bound.unwrap_or_default()) <= ruler.value(metric);
            require(holds, || Rejection::WrongFallback(fallback.pair))
        })
}
