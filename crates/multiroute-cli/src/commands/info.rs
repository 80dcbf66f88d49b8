//! `multiroute info`.

use std::time::Instant;

use multiroute::graph::PairId;
use multiroute::{Control, Instance};
use multiroute_io::Network;
use multiroute_report::internal::{self, Inventory, Reading, RouteCounts};

use crate::args::{Input, JsonOutput, Routes, TimeLimit};
use crate::failure::Failure;
use crate::{console, interrupt};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    routes: Routes,
    #[command(flatten)]
    pub limit: TimeLimit,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: JsonOutput,
}

pub fn run(args: &Args, started: Instant) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = args.read()?;
    let control = || args.limit.control(started).with_cancel(interrupt::catch());
    let info = args.count(&network, control)?;
    let title = console::title(&args.input.network);
    target.deliver(&info, &summary(&title, &network, &info))
}

pub fn summary(title: &str, network: &Network, info: &Inventory) -> String {
    internal::info(title, &network.format.to_string(), &network.instance, info)
}

impl Args {
    pub fn read(&self) -> Result<Network, Failure> {
        self.input.read_for(self.routes.count)
    }

    /// Only counting under risk groups or limits can take long, and asks for the control.
    pub fn count(
        &self,
        network: &Network,
        control: impl FnOnce() -> Control,
    ) -> Result<Inventory, Failure> {
        let (instance, routes) = (&network.instance, self.routes.count);
        let counts = route_counts(instance, routes, control)?;
        let reading = Reading {
            read_as: network.format.name(),
            notes: &network.notes,
            warnings: &network.warnings,
            hints: &network.hints,
        };
        Ok(Inventory::new(instance, reading, routes, counts))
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
