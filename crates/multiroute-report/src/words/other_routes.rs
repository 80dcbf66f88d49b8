//! The routes that `routes` shows for a pair that is set aside, beside those that it has: the ones that it
//! would have without its limits, and its fallback.

use multiroute_graph::{Answer, EdgeId, Element, Fallback, Instance, PairId, Problem};

use super::terms::Terms;
use crate::analysis::plan;
use crate::number::{about, count};

/// Such routes of one pair, in an answer that fits its instance.
#[derive(Clone, Copy)]
pub(crate) struct OtherRoutes<'a> {
    pub(crate) pair: PairId,
    pub(crate) paths: &'a [Vec<EdgeId>],
    /// Absent for the routes without limits.
    pub(crate) fallback: Option<&'a Fallback>,
}

impl<'a> OtherRoutes<'a> {
    /// Those without limits, and then the fallbacks.
    pub(crate) fn all(answer: &'a Answer) -> impl Iterator<Item = Self> {
        let shown = answer
            .over_limit
            .iter()
            .filter(|_| answer.problem == Problem::Routes);
        let over = shown.map(|own| Self {
            pair: own.pair,
            paths: &own.paths,
            fallback: None,
        });
        over.chain(answer.fallbacks.iter().map(|own| Self {
            pair: own.pair,
            paths: &own.paths,
            fallback: Some(own),
        }))
    }

    pub(crate) fn kind(&self) -> &'static str {
        self.fallback.map_or("without limits", |_| "fallback")
    }

    /// What two or more of them touch.
    pub(crate) fn shared(&self) -> &'a [Element] {
        self.fallback.map_or(&[], |fallback| &fallback.shared)
    }

    /// How much a fallback's routes share. Only its bound shows that no others share less.
    pub(crate) fn sharing(&self) -> Option<String> {
        let fallback = self.fallback?;
        let uses = count(fallback.repeated_uses, "repeated use");
        Some(match fallback.bound {
            Some(_) => format!("{uses}, the fewest possible"),
            None => format!("{uses}, the best that was found"),
        })
    }

    /// For a route without limits, its hops and by how much it breaks each limit.
    pub(crate) fn excess(&self, terms: &Terms, path: &[EdgeId]) -> Option<String> {
        let (instance, pair) = (terms.instance, &terms.instance[self.pair]);
        let limits = instance.limits_of(pair);
        let mut parts = vec![count(path.len(), "hop")];
        if let Some(most) = limits
            .hops
            .map(|most| most as usize)
            .filter(|&most| path.len() > most)
        {
            parts.push(format!("{} too many", path.len() - most));
        }
        let metric = instance.path_metric(pair.source, path).round_up();
        if let Some(most) = limits
            .metric
            .filter(|_| limits.allowed_metric() < Some(metric))
        {
            parts.push(format!(
                "{} {} too long",
                about(metric - most),
                terms.metric()
            ));
        }
        self.fallback.is_none().then(|| parts.join(", "))
    }
}

/// The paths of a pair with their metric, the shortest first.
pub(crate) fn by_metric<'a>(
    instance: &Instance,
    pair: PairId,
    paths: &'a [Vec<EdgeId>],
) -> Vec<(f64, &'a [EdgeId])> {
    let measured = paths
        .iter()
        .map(|path| (plan::metric(instance, pair, &[path]), &path[..]));
    let mut measured: Vec<_> = measured.collect();
    measured.sort_by(|a, b| a.0.total_cmp(&b.0));
    measured
}

/// How many pairs have a fallback, and what is known of these.
pub(super) fn fallback_remark(answer: &Answer) -> Option<String> {
    let all = answer.fallbacks.len();
    let unproven = answer
        .fallbacks
        .iter()
        .filter(|own| own.bound.is_none())
        .count();
    let quality = match unproven {
        0 => "No routes have fewer repeated uses.".to_owned(),
        _ => format!(
            "For {}, routes that share less may exist.",
            count(unproven, "pair")
        ),
    };
    let verb = if all == 1 { "has" } else { "have" };
    (all > 0).then(|| format!(
        "{} set aside {verb} a fallback: routes that are not disjoint, and add nothing to the total. {quality}",
        count(all, "pair")
    ))
}
