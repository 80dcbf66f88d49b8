//! How long a single route may be.

use super::checked_amount;
use crate::{EdgeId, ExactSum, Instance, InstanceError, NodeId, Pair, PairId};

/// The most links and the most metric that each single route may have. The default has no limit.
///
/// ```
/// use multiroute_graph::{Instance, Limits};
///
/// let mut instance = Instance::new();
/// let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
/// let pair = instance.add_pair(a, b, 1.0)?;
/// instance.set_limits(Limits::new().with_hops(7))?;
/// instance.set_pair_limits(pair, Limits::new().with_hops(9).with_metric(800.0))?;
/// assert_eq!(instance.limits_of(&instance[pair]), Limits::new().with_hops(7).with_metric(800.0));
/// # Ok::<(), multiroute_graph::InstanceError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The most links.
    pub hops: Option<u32>,
    /// The most metric. The exact sum may exceed it by two floats, so that decimal metrics which add up to
    /// a decimal limit keep it.
    pub metric: Option<f64>,
}

impl Limits {
    /// No limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// With at most so many links.
    #[must_use]
    pub fn with_hops(mut self, hops: u32) -> Self {
        self.hops = Some(hops);
        self
    }

    /// With at most this metric.
    #[must_use]
    pub fn with_metric(mut self, metric: f64) -> Self {
        self.metric = Some(metric);
        self
    }

    /// Whether there is any limit.
    pub fn is_some(self) -> bool {
        self.hops.is_some() || self.metric.is_some()
    }

    /// What the exact sum of a route's metrics may reach.
    #[doc(hidden)]
    pub fn allowed_metric(self) -> Option<f64> {
        self.metric.map(|metric| metric.next_up().next_up())
    }

    fn checked(self) -> Result<Self, InstanceError> {
        let is_bad = |&metric: &f64| checked_amount(metric).is_none_or(|metric| metric == 0.0);
        let bad = self.hops.filter(|&hops| hops == 0).map(f64::from);
        bad.or(self.metric.filter(is_bad))
            .map_or(Ok(self), |bad| Err(InstanceError::Limit(bad)))
    }
}

impl Instance {
    /// Limits the routes of every pair, those that are added later included.
    ///
    /// # Errors
    ///
    /// If the hops are 0, or the metric is not between 1e-100 and 1e100.
    pub fn set_limits(&mut self, limits: Limits) -> Result<(), InstanceError> {
        self.limits = limits.checked()?;
        Ok(())
    }

    /// Limits the routes of one pair. The limits of every pair hold for it too.
    ///
    /// # Errors
    ///
    /// If the pair is unknown, the hops are 0, or the metric is not between 1e-100 and 1e100.
    pub fn set_pair_limits(&mut self, pair: PairId, limits: Limits) -> Result<(), InstanceError> {
        self.pair_mut(pair)?.limits = limits.checked()?;
        Ok(())
    }

    /// Removes the limits of every pair, and each pair's own.
    pub fn clear_limits(&mut self) {
        self.limits = Limits::new();
        self.pairs
            .iter_mut()
            .for_each(|pair| pair.limits = Limits::new());
    }

    /// The limits that were set for every pair.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// What a pair's routes must keep: the tighter of its own limits and those of every pair.
    pub fn limits_of(&self, pair: &Pair) -> Limits {
        let both = [self.limits, pair.limits].into_iter();
        Limits {
            hops: both.clone().filter_map(|limits| limits.hops).min(),
            metric: both.filter_map(|limits| limits.metric).reduce(f64::min),
        }
    }

    /// The exact metric of a path that leaves `start`, with each link's in the direction used.
    pub fn path_metric(&self, start: NodeId, path: &[EdgeId]) -> ExactSum {
        let steps = self.steps(start, path);
        steps
            .map(|(edge, against)| self[edge].metrics()[usize::from(against)])
            .collect()
    }

    /// Whether a path from a pair's source keeps that pair's limits.
    pub fn keeps_limits(&self, pair: &Pair, path: &[EdgeId]) -> bool {
        let limits = self.limits_of(pair);
        let metric = || self.path_metric(pair.source, path).round_up();
        limits.hops.is_none_or(|most| path.len() <= most as usize)
            && limits.allowed_metric().is_none_or(|most| metric() <= most)
    }
}
