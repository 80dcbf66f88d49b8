//! The network, how to read it, and which pairs to take.

use std::path::{Path, PathBuf};

use multiroute_io::{Arcs, Capacity, Format, Network, PairSelection, ReadOptions, read_path};

use super::values;
use crate::console::is_standard_stream;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Input {
    /// The network file, or - for standard input
    pub network: PathBuf,

    /// Take the pairs from a list, a demand matrix or another network
    #[arg(long = "pairs", value_name = "FILE", help_heading = "Pairs")]
    pair_files: Vec<PathBuf>,

    /// Take this pair; repeat for more
    #[arg(long, num_args = 2, value_names = ["A", "B"], help_heading = "Pairs")]
    #[arg(allow_negative_numbers = true)]
    pair: Vec<String>,

    /// Pair every two nodes
    #[arg(long, help_heading = "Pairs")]
    all_pairs: bool,

    /// Pair this node with every other
    #[arg(long, value_name = "A", help_heading = "Pairs")]
    #[arg(allow_negative_numbers = true)]
    source: Vec<String>,

    /// Keep the K largest demands
    #[arg(long, value_name = "K", help_heading = "Pairs")]
    #[arg(value_parser = values::top, allow_negative_numbers = true)]
    top: Option<usize>,

    /// The column or attribute that holds capacities, or unit for 1 on every link
    #[arg(long, value_name = "NAME|unit", help_heading = "Reading")]
    capacity: Option<Capacity>,

    /// The capacity of links that have none
    #[arg(long, value_name = "X", help_heading = "Reading")]
    #[arg(allow_negative_numbers = true)]
    default_capacity: Option<f64>,

    /// Whether opposite arcs are one link or two [default: told from the file]
    #[arg(long, value_name = "merge|keep", help_heading = "Reading")]
    arcs: Option<Arcs>,

    #[arg(long, value_name = "NAME", help = format_help(), help_heading = "Reading")]
    format: Option<Format>,
}

fn format_help() -> String {
    let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
    format!("One of {} [default: told from the file]", names.join(", "))
}

impl Input {
    /// The files named on the command line.
    pub fn paths(&self) -> Vec<&Path> {
        let paths = [&self.network].into_iter().chain(&self.pair_files);
        paths.map(PathBuf::as_path).collect()
    }

    /// The network with the chosen pairs.
    pub fn read(&self) -> Result<Network, Failure> {
        let piped = self.paths().into_iter().filter(|p| is_standard_stream(p));
        if piped.count() > 1 {
            return Err(Failure::usage(
                "standard input can be read only once",
                "give the network or the pairs as a file",
            ));
        }
        let options = ReadOptions::new()
            .with_format(self.format)
            .with_capacity(self.capacity.clone())
            .with_default_capacity(self.default_capacity)
            .with_arcs(self.arcs);
        let mut network = read_path(&self.network, &options)?;
        self.selection().apply(&mut network)?;
        Ok(network)
    }

    fn selection(&self) -> PairSelection {
        let mut selection = PairSelection::new();
        for file in &self.pair_files {
            selection = selection.file(file);
        }
        for [source, target] in self.pair.as_chunks().0 {
            selection = selection.pair(source, target);
        }
        for source in &self.source {
            selection = selection.source(source);
        }
        if self.all_pairs {
            selection = selection.all_pairs();
        }
        if let Some(count) = self.top {
            selection = selection.top(count);
        }
        selection
    }
}
