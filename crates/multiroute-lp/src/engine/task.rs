//! What is to be packed: demands, into the channels of a reduced network.

use multiroute_graph::ExactSum;
use multiroute_routing::internal::{Column, Network};

/// Bundles with their amounts.
pub(crate) type Packing = Vec<(Column, f64)>;

/// A network with the demands and capacities that a program gives it, which need not be the instance's.
#[derive(Clone, Debug)]
pub(crate) struct Task<'a> {
    pub(crate) network: &'a Network<'a>,
    /// By commodity.
    pub(crate) demands: Vec<f64>,
    /// By channel. All are positive, unless more is for sale.
    pub(crate) capacities: Vec<f64>,
}

impl<'a> Task<'a> {
    /// The instance's own demands and capacities.
    pub(crate) fn new(network: &'a Network) -> Self {
        let pairs = network.commodities.iter().map(|commodity| commodity.pair);
        Self {
            network,
            demands: pairs.map(|pair| network.instance[pair].demand).collect(),
            capacities: network.reduction.capacities.clone(),
        }
    }

    /// The metric of each channel.
    pub(crate) fn metrics(&self) -> &'a [f64] {
        &self.network.reduction.metrics
    }

    /// A load that is typical of a channel without capacity.
    pub(crate) fn mean_demand(&self) -> f64 {
        self.demands.iter().sum::<f64>() / self.demands.len() as f64
    }

    pub(crate) fn least_capacity(&self) -> f64 {
        self.capacities
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    }

    /// Σ capacity × length over the channels.
    pub(crate) fn volume(&self, lengths: &[f64]) -> f64 {
        self.capacities
            .iter()
            .zip(lengths)
            .map(|(capacity, length)| capacity * length)
            .sum()
    }

    /// Each channel's load.
    pub(crate) fn loads<'c>(
        &self,
        packing: impl IntoIterator<Item = (&'c Column, f64)>,
    ) -> Vec<f64> {
        let mut loads = vec![0.0; self.capacities.len()];
        for (column, amount) in packing {
            for channel in column.channels.iter() {
                loads[channel.index()] += amount;
            }
        }
        loads
    }

    /// Each channel's load as a fraction of its capacity, which may be infinite.
    pub(crate) fn usage<'c>(
        &self,
        packing: impl IntoIterator<Item = (&'c Column, f64)>,
    ) -> Vec<f64> {
        let mut usage = self.loads(packing);
        for (load, capacity) in usage.iter_mut().zip(&self.capacities) {
            *load = if *load > 0.0 { *load / capacity } else { 0.0 };
        }
        usage
    }

    /// Each channel's load, without rounding.
    pub(crate) fn exact_loads(&self, packing: &[(Column, f64)]) -> Vec<ExactSum> {
        let mut loads = vec![ExactSum::new(); self.capacities.len()];
        for (column, amount) in packing {
            for channel in column.channels.iter() {
                loads[channel.index()].add(*amount);
            }
        }
        loads
    }
}

/// A packing as the task's sums take it.
pub(crate) fn entries(packing: &[(Column, f64)]) -> impl Iterator<Item = (&Column, f64)> + Clone {
    packing.iter().map(|(column, amount)| (column, *amount))
}
