//! Changes to an instance, for asking "what if?".

use super::checked_amount;
use crate::{Direction, EdgeId, Instance, InstanceError, PairId};

impl Instance {
    /// Sets an edge's capacity. Each direction of a duplex edge gets that much.
    ///
    /// A capacity of 0 carries nothing but is still a route. [`without_edges`](Self::without_edges)
    /// takes a link away.
    ///
    /// # Errors
    ///
    /// If the edge is unknown, or the capacity is neither 0 nor between 1e-100 and 1e100.
    pub fn set_capacity(&mut self, edge: EdgeId, capacity: f64) -> Result<(), InstanceError> {
        let edge = self.edge_mut(edge)?;
        let checked = |value: f64| checked_amount(value).ok_or(InstanceError::Capacity(value));
        let capacity = checked(capacity)?;
        (edge.capacity, edge.direction) = match edge.direction {
            Direction::Duplex(_) => (checked(2.0 * capacity)?, Direction::Duplex([capacity; 2])),
            direction => (capacity, direction),
        };
        Ok(())
    }

    /// Sets a pair's demand.
    ///
    /// # Errors
    ///
    /// If the pair is unknown, or the demand is neither 0 nor between 1e-100 and 1e100.
    pub fn set_demand(&mut self, pair: PairId, demand: f64) -> Result<(), InstanceError> {
        self.pair_mut(pair)?.demand =
            checked_amount(demand).ok_or(InstanceError::Demand(demand))?;
        Ok(())
    }

    /// The same network, pairs and rules without these edges. The ids of nodes, pairs and risk groups carry
    /// over. The other edges keep their order and their names, and close the gaps.
    ///
    /// ```
    /// use multiroute_graph::Instance;
    ///
    /// let mut instance = Instance::new();
    /// let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
    /// let [old, new] = [instance.add_edge(a, b, 10.0)?, instance.add_edge(a, b, 40.0)?];
    /// instance.set_capacity(new, 100.0)?;
    /// assert_eq!(instance.without_edges(&[old])?.capacities(), [100.0]);
    /// # Ok::<(), multiroute_graph::InstanceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an edge is unknown.
    pub fn without_edges(&self, edges: &[EdgeId]) -> Result<Self, InstanceError> {
        let mut gone = edges.to_vec();
        gone.sort_unstable();
        gone.dedup();
        if let Some(&unknown) = gone.last().filter(|last| last.index() >= self.edges.len()) {
            return Err(InstanceError::UnknownEdge(unknown));
        }
        let new_id = |old: EdgeId| Some(EdgeId::new(old.index() - gone.binary_search(&old).err()?));
        let (mut result, mut ids) = (self.clone(), (0..self.edges.len()).map(EdgeId::new));
        result
            .edges
            .retain(|_| ids.next().and_then(new_id).is_some());
        for risk in &mut result.risks {
            risk.edges = risk.edges.iter().copied().filter_map(new_id).collect();
        }
        Ok(result)
    }
}
