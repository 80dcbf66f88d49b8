//! The flags of the `multiroute` command that choose pairs and rules, as reference tables give them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;
use multiroute::Instance;
use multiroute::graph::Disjoint;
use multiroute_io::{Directions, Modules, PairSelection, ReadOptions, Risks, read_path};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Parser, Serialize, Deserialize)]
#[command(no_binary_name = true)]
pub(crate) struct Flags {
    #[arg(short, long, default_value_t = 2)]
    pub(crate) routes: usize,
    #[arg(long)]
    pub(crate) pairs: Option<PathBuf>,
    #[arg(long)]
    all_pairs: bool,
    #[arg(long)]
    pub(crate) fold_spurs: bool,
    #[arg(long)]
    pub(crate) directed: bool,
    #[arg(long, conflicts_with = "directed")]
    duplex: bool,
    #[arg(long, value_parser = ["links", "nodes"])]
    pub(crate) disjoint: Option<String>,
    #[arg(long)]
    no_transit: Vec<String>,
    #[arg(long)]
    zones: bool,
    #[arg(long)]
    pair_routes: Option<String>,
    #[arg(long)]
    pub(crate) metric: Option<String>,
    #[arg(long)]
    max_hops: Option<String>,
    #[arg(long)]
    max_metric: Option<String>,
    #[arg(long)]
    risks: Option<String>,
    #[arg(long)]
    pub(crate) unsplit: bool,
    #[arg(long, value_parser = ["own"])]
    modules: Option<String>,
    #[arg(long)]
    setup: Option<String>,
}

impl Flags {
    /// So many routes, for the pairs of a file or else the network's own, and no rule.
    pub(crate) fn plain(routes: usize, pairs: Option<PathBuf>) -> Self {
        Self {
            routes,
            pairs,
            ..Self::default()
        }
    }

    /// Reads a network under these flags. Their paths are relative to `folder`.
    pub(crate) fn read(&self, network: &Path, folder: &Path) -> Result<Instance> {
        let risks = self.risks.as_ref().map(|name| match folder.join(name) {
            file if file.is_file() => Ok(Risks::File(file)),
            _ => name.parse(),
        });
        let directed = self.directed.then_some(Directions::Directed);
        let mut options = ReadOptions::new()
            .with_directions(directed.or(self.duplex.then_some(Directions::Duplex)))
            .with_disjoint((self.disjoint.as_deref() == Some("nodes")).then_some(Disjoint::Nodes))
            .with_zones(self.zones)
            .with_separate_demands(self.unsplit)
            .with_modules(self.modules.as_ref().map(|_| Modules::Own))
            .with_risks(risks.transpose()?);
        options = self
            .no_transit
            .iter()
            .fold(options, ReadOptions::with_no_transit);
        options = self.setup.iter().fold(options, ReadOptions::with_setup);
        options = self.metric.iter().fold(options, ReadOptions::with_metric);

        let mut selection = PairSelection::new().default_routes(self.routes);
        selection = self
            .pairs
            .iter()
            .fold(selection, |own, file| own.file(folder.join(file)));
        selection = self
            .pair_routes
            .iter()
            .fold(selection, PairSelection::routes_column);
        if let Some(limit) = &self.max_hops {
            selection = selection.max_hops(limit.parse()?);
        }
        if let Some(limit) = &self.max_metric {
            selection = selection.max_metric(limit.parse()?);
        }
        if self.all_pairs {
            selection = selection.all_pairs();
        }
        if self.fold_spurs {
            selection = selection.fold_spurs();
        }
        let mut network = read_path(network, &options)?;
        selection.apply(&mut network)?;
        Ok(network.instance)
    }
}
