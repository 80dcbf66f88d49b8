//! The network after an upgrade.

use super::checked_amount;
use crate::{Direction, EdgeId, ExactSum, Instance, InstanceError, Upgrade};

impl Instance {
    /// The same network and rules with the upgrade's capacity added and its demands grown. A sum that
    /// no capacity can hold exactly is rounded up, so whatever fitted in the upgrade fits here.
    ///
    /// # Errors
    ///
    /// If the upgrade has more edges than the instance, or a result is out of range.
    pub fn upgraded(&self, upgrade: &Upgrade) -> Result<Self, InstanceError> {
        let raised = |capacity: f64, added: f64| {
            let sum = [capacity, added]
                .into_iter()
                .collect::<ExactSum>()
                .round_up();
            let least = if sum > 0.0 {
                *super::AMOUNTS.start()
            } else {
                sum
            };
            checked_amount(sum.max(least)).ok_or(InstanceError::Capacity(sum))
        };
        let mut result = self.clone();
        for (index, &added) in upgrade.added.iter().enumerate() {
            let edge = result.edge_mut(EdgeId::new(index))?;
            if let Direction::Duplex([along, back]) = &mut edge.direction {
                let reverse = upgrade
                    .reverse_added
                    .as_ref()
                    .and_then(|added| added.get(index));
                *along = raised(*along, added)?;
                *back = raised(*back, reverse.copied().unwrap_or(0.0))?;
                edge.capacity = raised(*along + *back, 0.0)?;
            } else {
                edge.capacity = raised(edge.capacity, added)?;
            }
        }
        for pair in &mut result.pairs {
            let grown = pair.demand * upgrade.growth;
            pair.demand = checked_amount(grown).ok_or(InstanceError::Demand(grown))?;
        }
        Ok(result)
    }
}
