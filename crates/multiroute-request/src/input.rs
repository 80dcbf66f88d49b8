//! The network, how to read it, and which pairs to take.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use multiroute::graph::Disjoint;
use multiroute_io::{Arcs, Capacity, Directions, Format, Limit, PairSelection, ReadOptions, Risks};

use crate::values;

/// The settings that every command has which reads a network. Their comments are its help.
#[derive(Clone, Default, clap::Args)]
pub struct Input {
    /// The network file or GMNS folder, or - for standard input
    pub network: PathBuf,

    /// Take the pairs from a list, a demand matrix or another network
    #[arg(long = "pairs", value_name = "FILE", help_heading = "Pairs")]
    pub pair_files: Vec<PathBuf>,

    /// Take this pair; repeat for more
    #[arg(long, num_args = 2, value_names = ["A", "B"], help_heading = "Pairs")]
    #[arg(allow_negative_numbers = true)]
    pub pair: Vec<String>,

    /// Pair every two nodes
    #[arg(long, help_heading = "Pairs")]
    pub all_pairs: bool,

    /// Pair this node with every other
    #[arg(long, value_name = "A", help_heading = "Pairs")]
    #[arg(allow_negative_numbers = true)]
    pub source: Vec<String>,

    /// Keep the K largest demands
    #[arg(long, value_name = "K", help_heading = "Pairs")]
    #[arg(value_parser = values::top, allow_negative_numbers = true)]
    pub top: Option<usize>,

    /// The columns of the pair list that hold the two ends
    #[arg(long, num_args = 2, value_names = ["A", "B"], help_heading = "Pairs", action = clap::ArgAction::Set)]
    pub pair_ends: Vec<String>,

    /// The column of the pair list that holds the demands
    #[arg(long, value_name = "NAME", help_heading = "Pairs")]
    pub demand: Option<String>,

    /// Move pairs out of dead ends, to where these join the rest
    #[arg(long, help_heading = "Pairs")]
    pub fold_spurs: bool,

    /// Rows are arcs: each direction has its own capacity, and a lone arc is one-way
    #[arg(long, conflicts_with = "duplex", help_heading = "Rules")]
    pub directed: bool,

    /// Rows are links, each with its capacity in both directions
    #[arg(long, help_heading = "Rules")]
    pub duplex: bool,

    /// What the routes of a pair must not share [default: links]
    #[arg(long, value_name = "links|nodes", help_heading = "Rules")]
    #[arg(value_parser = disjoint(), hide_possible_values = true)]
    pub disjoint: Option<Disjoint>,

    /// No route may pass through this node; repeat for more
    #[arg(long, value_name = "NODE", help_heading = "Rules")]
    #[arg(allow_negative_numbers = true)]
    pub no_transit: Vec<String>,

    /// No route may pass through the file's zones
    #[arg(long, help_heading = "Rules")]
    pub zones: bool,

    /// The column of the pair list that holds each pair's number of routes
    #[arg(long, value_name = "NAME", help_heading = "Rules")]
    pub pair_routes: Option<String>,

    /// The column that holds what a unit of traffic costs on a link, or distance
    #[arg(long, value_name = "NAME", help_heading = "Rules")]
    pub metric: Option<String>,

    /// The most links on each route: a number, a column of the pair list, or none
    #[arg(long, value_name = "N|NAME", help_heading = "Rules")]
    #[arg(allow_negative_numbers = true)]
    pub max_hops: Option<Limit>,

    /// The most metric of each route: a number, a column of the pair list, or none
    #[arg(long, value_name = "X|NAME", help_heading = "Rules")]
    #[arg(allow_negative_numbers = true)]
    pub max_metric: Option<Limit>,

    /// Groups that fail together: a column of the links, a table, or none
    #[arg(long, value_name = "NAME|FILE", help_heading = "Rules")]
    pub risks: Option<Risks>,

    /// Take the names of groups as written, with only ; between them
    #[arg(long, requires = "risks", help_heading = "Rules")]
    pub literal_risks: bool,

    /// The columns that hold the two ends of the links, by heading or number
    #[arg(long, num_args = 2, value_names = ["A", "B"], help_heading = "Reading", action = clap::ArgAction::Set)]
    pub ends: Vec<String>,

    /// Keep only the rows with this value; repeat for more
    #[arg(long = "where", value_name = "NAME=VALUE", help_heading = "Reading", value_parser = values::condition)]
    pub conditions: Vec<(String, String)>,

    /// Take labels and coordinates from this table
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    pub nodes: Option<PathBuf>,

    /// The sheet of a workbook that holds the links; repeat for that of the demands
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub sheet: Vec<String>,

    /// The column or attribute that holds capacities, or unit for 1 on every link
    #[arg(long, value_name = "NAME|unit", help_heading = "Reading")]
    pub capacity: Option<Capacity>,

    /// The capacity of links that have none
    #[arg(long, value_name = "X", help_heading = "Reading")]
    #[arg(allow_negative_numbers = true)]
    pub default_capacity: Option<f64>,

    /// Whether opposite arcs are one link or two [default: told from the file]
    #[arg(long, value_name = "merge|keep", help_heading = "Reading")]
    pub arcs: Option<Arcs>,

    /// The format of the network.
    #[arg(long, value_name = "NAME", help = format_help(), help_heading = "Reading")]
    pub format: Option<Format>,

    /// The tables of a GMNS network, which are read without being named.
    #[arg(skip)]
    tables: OnceLock<Vec<PathBuf>>,
}

fn disjoint() -> impl TypedValueParser<Value = Disjoint> {
    PossibleValuesParser::new(["links", "nodes"]).map(|kind| match kind.as_str() {
        "nodes" => Disjoint::Nodes,
        _ => Disjoint::Links,
    })
}

fn format_help() -> String {
    let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
    format!("One of {} [default: told from the file]", names.join(", "))
}

impl Input {
    /// The files that are read.
    pub fn paths(&self) -> Vec<&Path> {
        let tables = self
            .tables
            .get_or_init(|| multiroute_io::gmns_tables(&self.network));
        let tables = tables.iter().map(PathBuf::as_path);
        self.named_paths().chain(tables).collect()
    }

    /// Those of them that a setting names.
    pub(crate) fn named_paths(&self) -> impl Iterator<Item = &Path> {
        let risks = match &self.risks {
            Some(Risks::File(path)) => Some(path),
            _ => None,
        };
        let paths = [&self.network].into_iter().chain(&self.pair_files);
        paths.chain(risks).chain(&self.nodes).map(PathBuf::as_path)
    }

    pub(crate) fn options(&self) -> ReadOptions {
        let directed = self.directed.then_some(Directions::Directed);
        let mut options = ReadOptions::new()
            .with_format(self.format)
            .with_capacity(self.capacity.clone())
            .with_default_capacity(self.default_capacity)
            .with_arcs(self.arcs)
            .with_directions(directed.or(self.duplex.then_some(Directions::Duplex)))
            .with_disjoint(self.disjoint)
            .with_zones(self.zones)
            .with_literal_risks(self.literal_risks)
            .with_risks(self.risks.clone());
        if let [source, target] = &self.ends[..] {
            options = options.with_ends(source, target);
        }
        for (name, value) in &self.conditions {
            options = options.with_where(name, value);
        }
        options = self.nodes.iter().fold(options, ReadOptions::with_nodes);
        options = self.sheet.iter().fold(options, ReadOptions::with_sheet);
        options = self
            .no_transit
            .iter()
            .fold(options, ReadOptions::with_no_transit);
        self.metric.iter().fold(options, ReadOptions::with_metric)
    }

    pub(crate) fn selection(&self) -> PairSelection {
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
        if let [source, target] = &self.pair_ends[..] {
            selection = selection.end_columns(source, target);
        }
        selection = self
            .demand
            .iter()
            .fold(selection, PairSelection::demand_column);
        if self.fold_spurs {
            selection = selection.fold_spurs();
        }
        selection = self
            .max_hops
            .clone()
            .into_iter()
            .fold(selection, PairSelection::max_hops);
        selection = self
            .max_metric
            .clone()
            .into_iter()
            .fold(selection, PairSelection::max_metric);
        self.pair_routes
            .iter()
            .fold(selection, PairSelection::routes_column)
    }
}
