//! What more capacity on a link costs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::checked_amount;
use crate::{Edge, EdgeId, Instance, InstanceError};

/// A piece of equipment that adds capacity. On a duplex edge it adds its size to each direction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Module {
    /// The capacity that it adds.
    pub size: f64,
    /// What one costs.
    pub price: f64,
}

impl Module {
    /// A module as given. [`Instance::set_offer`] checks it.
    pub fn new(size: f64, price: f64) -> Self {
        Self { size, price }
    }
}

/// The terms on which an upgrade may add capacity to an edge. By default any amount is for sale, at the
/// edge's metric for each unit.
///
/// ```
/// use multiroute_graph::{Instance, Module, Offer};
///
/// let mut instance = Instance::new();
/// let [a, b] = ["a", "b"].map(|name| instance.add_node(name));
/// let candidate = instance.add_edge(a, b, 0.0)?;
/// let cards = [Module::new(10.0, 7.0), Module::new(40.0, 9.0)];
/// instance.set_offer(candidate, Offer::new().with_modules(cards).with_setup(1000.0))?;
/// assert_eq!(instance[candidate].offer().setup, 1000.0);
/// # Ok::<(), multiroute_graph::InstanceError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// What a unit costs, if that is not the metric. It plays no part where there are `modules`.
    pub price: Option<f64>,
    /// If present, the edge may take any whole combination of these and nothing else. With none it cannot grow.
    pub modules: Option<Vec<Module>>,
    /// What is paid once if the edge has capacity 0 and gets any.
    pub setup: f64,
}

static BY_METRIC: Offer = Offer::new();

impl Offer {
    /// Any amount, at the edge's metric for each unit.
    pub const fn new() -> Self {
        Self {
            price: None,
            modules: None,
            setup: 0.0,
        }
    }

    /// With this price for each unit.
    #[must_use]
    pub fn with_price(mut self, price: f64) -> Self {
        self.price = Some(price);
        self
    }

    /// With only these modules for sale.
    #[must_use]
    pub fn with_modules(mut self, modules: impl IntoIterator<Item = Module>) -> Self {
        self.modules = Some(modules.into_iter().collect());
        self
    }

    /// With this cost for building the edge.
    #[must_use]
    pub fn with_setup(mut self, setup: f64) -> Self {
        self.setup = setup;
        self
    }
}

impl Edge {
    /// The terms on which it may get more capacity.
    pub fn offer(&self) -> &Offer {
        self.offer.as_deref().unwrap_or(&BY_METRIC)
    }

    /// What a unit costs from the source to the target and the other way, where it is not sold in modules.
    #[doc(hidden)]
    pub fn unit_prices(&self) -> [f64; 2] {
        (self.offer().price).map_or(self.metrics(), |price| [price; 2])
    }

    /// Whether any capacity is for sale.
    #[doc(hidden)]
    pub fn can_grow(&self) -> bool {
        (self.offer().modules.as_ref()).is_none_or(|modules| !modules.is_empty())
    }
}

impl Instance {
    /// Sets the terms on which an upgrade may add capacity to an edge. No other question reads them.
    ///
    /// # Errors
    ///
    /// If the edge is unknown, a size is not between 1e-100 and 1e100, or a price is neither that nor 0.
    pub fn set_offer(&mut self, edge: EdgeId, mut offer: Offer) -> Result<(), InstanceError> {
        let checked = |price: f64| checked_amount(price).ok_or(InstanceError::Price(price));
        offer.price = offer.price.map(checked).transpose()?;
        offer.setup = checked(offer.setup)?;
        for module in offer.modules.iter_mut().flatten() {
            module.price = checked(module.price)?;
            let size = checked_amount(module.size).filter(|&size| size > 0.0);
            size.ok_or(InstanceError::ModuleSize(module.size))?;
        }
        self.edge_mut(edge)?.offer = (offer != BY_METRIC).then(|| Box::new(offer));
        Ok(())
    }
}
