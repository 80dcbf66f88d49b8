//! What more capacity costs.

use std::path::Path;

use multiroute_io::{Modules, ReadOptions};

/// The settings that only an upgrade reads. Their comments are its help.
#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Prices")]
pub struct Prices {
    /// The column that holds what a unit of capacity costs on a link [default: its metric]
    #[arg(long, value_name = "NAME")]
    pub price: Option<String>,

    /// Buy only whole modules: those of a table with size, and price or price_per_metric, or the network file's own
    #[arg(long, value_name = "FILE|own|none", conflicts_with_all = ["price", "module"])]
    pub modules: Option<Modules>,

    /// The column that holds what it costs to build a link of capacity 0
    #[arg(long, value_name = "NAME")]
    pub setup: Option<String>,
}

impl Prices {
    /// The file that is read, if any.
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.modules {
            Some(Modules::File(path)) => Some(path),
            _ => None,
        }
    }

    pub(crate) fn apply(&self, mut options: ReadOptions) -> ReadOptions {
        options = self.price.iter().fold(options, ReadOptions::with_price);
        options = self.setup.iter().fold(options, ReadOptions::with_setup);
        options.with_modules(self.modules.clone()).minding_costs()
    }
}
