//! What the edges of a view use of the limits on a route, in integers.

use std::ops::Add;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Instance, Limits};

use super::reduction::{Reduction, SpanId};
use crate::grid::power_of_two_below;

/// The largest limit on the metric is at least 2 to this power of units. So a metric of a millionth of a
/// millionth of it is still a whole number of them, and millions of links add up within 128 bits.
const BITS: i32 = 96;
/// More than any limit, in units.
const BEYOND: i128 = 4 << BITS;

/// Links and metric, of an edge, a path or a limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Usage {
    pub(crate) metric: i128,
    pub(crate) hops: i64,
}

impl Usage {
    pub(crate) fn is_within(self, other: Self) -> bool {
        self.metric <= other.metric && self.hops <= other.hops
    }
}

impl Add for Usage {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            metric: self.metric + other.metric,
            hops: self.hops + other.hops,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Usages {
    /// For each edge of the view and each direction, with each link's metric rounded down.
    each_way: Vec<[Usage; 2]>,
    unit: f64,
    /// Whether nothing was rounded. Otherwise a path may break a limit that it seems to keep.
    pub(crate) is_exact: bool,
}

/// The limits of one pair.
#[derive(Clone, Copy)]
pub(crate) struct Allowance<'a> {
    usages: &'a Usages,
    pub(crate) limits: Limits,
    /// 0 where there is no limit.
    pub(crate) most: Usage,
}

impl Usages {
    /// None if no pair has a limit.
    pub(super) fn new(instance: &Instance, reduction: &Reduction) -> Option<Self> {
        let limits = instance.pairs().iter().map(|pair| instance.limits_of(pair));
        limits.clone().find(|own| own.is_some())?;
        let largest = limits.filter_map(|own| own.metric).reduce(f64::max);
        let unit = largest.map_or(f64::INFINITY, |most| {
            power_of_two_below(most) * 2_f64.powi(-BITS)
        });
        let of_span = |span: SpanId, backwards: bool| {
            let start = reduction.origins[reduction.graph.ends(span)[0].index()];
            let links = &reduction.spans[span.index()];
            let units = instance.steps(start, links).map(|(link, against)| {
                ((instance[link].metrics()[usize::from(against != backwards)] / unit) as i128)
                    .min(BEYOND)
            });
            Usage {
                metric: units.sum::<i128>().min(BEYOND),
                hops: links.len() as i64,
            }
        };
        let mut metrics = instance.edges().iter().flat_map(|edge| edge.metrics());
        Some(Self {
            each_way: reduction.view.each_way(Usage::default(), of_span),
            unit,
            is_exact: metrics.all(|metric| (metric / unit).fract() == 0.0),
        })
    }

    /// None if these are no limits.
    pub(super) fn allowance(&self, limits: Limits) -> Option<Allowance<'_>> {
        limits.is_some().then(|| Allowance {
            usages: self,
            limits,
            most: Usage {
                metric: limits
                    .allowed_metric()
                    .map_or(0, |most| (most / self.unit) as i128),
                hops: limits.hops.map_or(0, i64::from),
            },
        })
    }
}

impl Allowance<'_> {
    /// What an edge uses from its first end (`side` 0) or its second. What has no limit counts as 0.
    #[inline]
    pub(crate) fn usage(&self, edge: ViewEdgeId, side: usize) -> Usage {
        let Usage { metric, hops } = self.usages.each_way[edge.index()][side];
        Usage {
            metric: if self.limits.metric.is_some() {
                metric
            } else {
                0
            },
            hops: if self.limits.hops.is_some() { hops } else { 0 },
        }
    }
}
