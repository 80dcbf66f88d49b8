//! What was read, and how many routes the pairs have.

use multiroute::{Control, Instance, PairId};
use multiroute_io::Network;
use multiroute_report::internal::{Inventory, Reading, RouteCounts};

use crate::{Error, Request};

impl Request {
    /// The inventory. Only counting under risk groups or limits can take long, and asks for the control.
    pub fn inventory(
        &self,
        network: &Network,
        control: impl FnOnce() -> Control,
    ) -> Result<Inventory, Error> {
        let counts = route_counts(&network.instance, self.routes, control)?;
        let reading = Reading {
            read_as: network.format.name(),
            notes: &network.notes,
            warnings: &network.warnings,
            hints: &network.hints,
        };
        Ok(Inventory::new(
            &network.instance,
            reading,
            self.routes,
            counts,
        ))
    }
}

fn route_counts(
    instance: &Instance,
    routes: usize,
    control: impl FnOnce() -> Control,
) -> Result<RouteCounts, multiroute::Error> {
    let pairs = instance.pairs();
    if instance.rule_beyond_view().is_none() {
        let counts = (instance.view()).route_counts(pairs, Inventory::MOST_ROUTES, |_| true);
        return Ok(RouteCounts {
            counts: counts.into_iter().map(Some).collect(),
            most: Inventory::MOST_ROUTES,
            without_limits: Vec::new(),
        });
    }
    let most = pairs.iter().map(|pair| pair.routes_or(routes)).max();
    let (most, mut alike) = (most.unwrap_or(routes), instance.clone());
    for pair in (0..pairs.len()).map(PairId::new) {
        (alike.set_pair_routes(pair, most)).expect("one of the pairs needs as many");
    }
    let mut counts = vec![None; pairs.len()];
    let found = multiroute::lp::any_routes(&alike, most, &control())?;
    for bundle in found.bundles {
        counts[bundle.pair.index()] = Some(bundle.paths.len());
    }
    let over = found
        .over_limit
        .iter()
        .map(|own| (own.pair, own.paths.len()));
    Ok(RouteCounts {
        counts,
        most,
        without_limits: over.collect(),
    })
}
