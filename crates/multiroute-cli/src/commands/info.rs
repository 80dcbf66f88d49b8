//! `multiroute info`.

use std::collections::HashSet;

use multiroute::graph::{Edge, ExactSum, route_counts};
use multiroute::{Instance, Options};
use multiroute_io::Network;
use serde::Serialize;

use crate::args::{Input, JsonOutput, Routes};
use crate::failure::Failure;
use crate::{console, summary};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    routes: Routes,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: JsonOutput,
}

/// What was read. This is also the JSON document.
#[derive(Serialize)]
pub struct Info {
    format: &'static str,
    read_as: &'static str,
    pub nodes: usize,
    pub nodes_with_coordinates: usize,
    pub edges: usize,
    /// Edges that join the same two nodes as an earlier one.
    pub parallel_edges: usize,
    pub pairs: usize,
    pub total_capacity: f64,
    pub least_capacity: Option<f64>,
    pub largest_capacity: Option<f64>,
    pub total_demand: f64,
    /// At position j, how many pairs have j routes. Counting stops at the most that `-r` takes.
    pub pairs_by_routes: Vec<usize>,
    pub routes: usize,
    pub pairs_with_too_few_routes: usize,
    pub notes: Vec<String>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = args.output.check(&args.input.paths())?;
    let network = args.input.read_for(args.routes.count)?;
    let info = Info::new(&network, args.routes.count);
    let title = console::title(&args.input.network);
    target.deliver(&info, &summary::info(&title, network.format, &info))
}

impl Info {
    fn new(network: &Network, routes: usize) -> Self {
        let instance = &network.instance;
        let placed = instance.nodes().iter().filter(|n| n.position.is_some());
        let capacities = instance.edges().iter().map(|edge| edge.capacity);
        let demands = instance.pairs().iter().map(|pair| pair.demand);
        let pairs_by_routes = pairs_by_routes(instance);
        Self {
            format: "multiroute-info/1",
            read_as: network.format.name(),
            nodes: instance.nodes().len(),
            nodes_with_coordinates: placed.count(),
            edges: instance.edges().len(),
            parallel_edges: parallel_edges(instance.edges()),
            pairs: instance.pairs().len(),
            total_capacity: capacities.clone().collect::<ExactSum>().round_up(),
            least_capacity: capacities.clone().reduce(f64::min),
            largest_capacity: capacities.reduce(f64::max),
            total_demand: demands.collect::<ExactSum>().round_up(),
            routes,
            pairs_with_too_few_routes: pairs_by_routes.iter().take(routes).sum(),
            pairs_by_routes,
            notes: network.notes.clone(),
        }
    }
}

fn parallel_edges(edges: &[Edge]) -> usize {
    let ends = |edge: &Edge| (edge.source.min(edge.target), edge.source.max(edge.target));
    edges.len() - edges.iter().map(ends).collect::<HashSet<_>>().len()
}

fn pairs_by_routes(instance: &Instance) -> Vec<usize> {
    let (graph, pairs) = (instance.graph(), instance.pairs());
    let counts = route_counts(&graph, pairs, Options::MAX_ROUTES, |_| true);
    let mut tally = vec![0; counts.iter().max().map_or(0, |most| most + 1)];
    for count in counts {
        tally[count] += 1;
    }
    tally
}
